"""Finds the rows behind an error of the database, which the checks before it did not foresee."""

import psycopg

from dfjsp.database import Connection, plain_message
from dfjsp.loading.store import store_rows
from dfjsp.reading.block import Block, Row
from dfjsp.reading.faults import MOST_SHOWN_OF_ONE_KIND, Fault, Faults
from dfjsp.reading.tables import ROUTING

# Errors that are about a row, and not about the connection or the role.
REFUSED = (
    psycopg.DataError,
    psycopg.IntegrityError,
    psycopg.errors.CardinalityViolation,
    psycopg.errors.ObjectNotInPrerequisiteState,
    psycopg.errors.RaiseException,
    psycopg.errors.ProgramLimitExceeded,
)

Sent = list[tuple[Block, Row]]


def _fault(block: Block, row: Row, error: psycopg.Error) -> Fault:
    told = error.diag
    cause = f"{told.message_primary}. {told.message_hint or ''}".strip()
    if isinstance(error, psycopg.errors.NotNullViolation) and told.column_name:
        return block.fault(row.line, told.column_name, f"is new, so it needs {told.column_name}")
    words = f"{told.constraint_name} {told.message_primary}"
    name = max((name for name in block.header.taken if name in words), key=len, default=None)
    return block.fault(row.line, name, f"is refused: {cause}")


def _in_routing(sent: Sent, error: psycopg.Error) -> list[Fault]:
    """The view's errors name the job, and mostly the step or the operation."""
    message = f"{error.diag.message_primary} {error.diag.message_detail}"

    def fit(item: tuple[Block, Row]) -> tuple[bool, bool, bool]:
        values = item[1].values
        return (
            f'"{values["job_id"]}"' in message,
            f'"{values.get("operation_id")}"' in message,
            any(f"step {values['step']}{end}" in message for end in ",)"),
        )

    best = max(sent, key=fit)
    return [_fault(*best, error)] if any(fit(best)) else []


def _by_halves(connection: Connection, sent: Sent, found: list[Fault]) -> None:
    if not sent or len(found) >= MOST_SHOWN_OF_ONE_KIND:
        return
    try:
        with connection.transaction():
            store_rows(connection, sent[0][0].table, [row.values for _, row in sent])
    except REFUSED as error:
        if len(sent) == 1:
            found.append(_fault(*sent[0], error))
        else:
            _by_halves(connection, sent[: len(sent) // 2], found)
            _by_halves(connection, sent[len(sent) // 2 :], found)


def blame(connection: Connection, sent: Sent, error: psycopg.Error, faults: Faults) -> None:
    """It writes, so the caller must roll back."""
    found: list[Fault] = []
    if sent[0][0].table is ROUTING:
        found = _in_routing(sent, error)
    else:
        connection.execute("SET LOCAL dfjsp.on_event = 'off'")
        _by_halves(connection, sent, found)
    for fault in found or [Fault(sent[0][0].source, plain_message(error))]:
        faults.add(fault)
