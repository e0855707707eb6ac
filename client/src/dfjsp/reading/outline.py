"""An order book that names each job and order once, above or beside its first step."""

from typing import Any

from dfjsp.reading.block import UNREADABLE, Block, Row
from dfjsp.reading.tables import ROUTING
from dfjsp.refusal import quoted, some_of

_OF_THE_JOB = {
    column.name
    for column in ROUTING.columns
    if column.home and column.home[0] in ("jobs", "orders")
}
_OF_THE_ORDER = {"order_id", "order_name", "order_fitter_id"}


def _goes_on(above: dict[str, Any], values: dict[str, Any]) -> bool:
    """A step that starts again belongs to another job, whose name was forgotten."""
    step, step_above = values.get("step"), above.get("step")
    return not (isinstance(step, int) and isinstance(step_above, int)) or step >= step_above


def _lower_lone_orders(block: Block) -> None:
    """An order may have a row to itself, whose cells the job below it takes over."""
    kept: list[Row] = []
    for row in block.rows:
        above = kept[-1].values if kept else {}
        is_lone = "order_id" in above and above.keys() <= _OF_THE_ORDER
        if is_lone and "job_id" in row.values and "order_id" not in row.values:
            row.values.update(kept.pop().values | row.values)
        kept.append(row)
    block.rows = kept


def _carry_jobs_down(block: Block) -> None:
    kept: list[Row] = []
    above: dict[str, Any] = {}
    for row in block.rows:
        if "job_id" not in row.values and "job_id" in above and _goes_on(above, row.values):
            # The job had a row to itself, whose cells its first step takes over.
            if above.keys() <= _OF_THE_JOB:
                row.values.update(kept.pop().values | row.values)
            row.values["job_id"] = above["job_id"]
        kept.append(row)
        above = row.values
    block.rows = kept


def _carry_orders_down(block: Block) -> None:
    """Only where no job and no order is written twice. Else an empty cell means "no order"."""
    for name in ("order_id", "job_id"):
        written = [row.values[name] for row in block.rows if name in row.values]
        if len(set(written)) < len(written) or UNREADABLE in written:
            return
    order, joined = None, []
    for _, values in block.rows:
        if "job_id" in values and "order_id" not in values and order is not None:
            values["order_id"] = order
            joined.append(f"{quoted(values['job_id'])} in {quoted(order)}")
        order = values.get("order_id", order)
    if joined:
        block.notes.append(f"A job without an order is put in the one above: {some_of(joined)}.")


def fill_in_outline(block: Block) -> None:
    """The other cells of a job need no carrying: dfjsp.routing takes each from any of its rows."""
    if any("job_id" not in row.values for row in block.rows):
        if "order_id" in block.header.taken:
            _lower_lone_orders(block)
            _carry_orders_down(block)
        _carry_jobs_down(block)
    if "order_id" in block.header.taken:
        order_of = {
            v["job_id"]: v["order_id"] for _, v in block.rows if {"job_id", "order_id"} <= v.keys()
        }
        for _, values in block.rows:
            if "order_id" not in values and values.get("job_id") in order_of:
                values["order_id"] = order_of[values["job_id"]]
        if order_of and (alone := sorted(block.distinct("job_id") - order_of.keys())):
            block.notes.append(f"These jobs are in no order: {some_of(map(quoted, alone))}.")
