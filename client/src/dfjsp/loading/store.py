"""Writes rows so that an empty cell keeps what is stored, and an unchanged row is not touched."""

import json
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from psycopg import sql

from dfjsp.database import Connection, relation
from dfjsp.progress import Progress
from dfjsp.reading.tables import ROUTING, Kind, Table

Values = dict[str, Any]

# Above this many rows, matching each against the table one by one could take quadratic time.
MANY_ROWS = 1000

# For a new row, where the table has no default of its own.
_FALLBACKS = {
    ("calendars", "time_zone"): "current_setting('TimeZone')",
    ("operation_machines", "duration"): "CASE WHEN n.per_piece IS NOT NULL THEN interval '0' END",
}
_OPTIONAL_KEYS = {("setups", "from_family"), ("needs", "operation_id"), ("needs", "machine_id")}


class Changes(NamedTuple):
    new: int = 0
    changed: int = 0
    removed: int = 0


def _for_sql(value: object, is_length: bool) -> object:
    if isinstance(value, Decimal):
        return f"{value:f} seconds" if is_length else f"{value.normalize():f}"
    return value.isoformat() if isinstance(value, datetime) else value


def _as_json(table: Table, rows: Iterable[Values]) -> str:
    """Rows with the same key become one."""
    merged: dict[object, Values] = {}
    for values in rows:
        merged.setdefault(tuple(map(values.get, table.key)), {}).update(
            (name, _for_sql(value, table.by_name[name].kind is Kind.LENGTH))
            for name, value in values.items()
        )
    return json.dumps(list(merged.values()), ensure_ascii=False)


def _same_row(table: Table) -> sql.Composable:
    tests: list[sql.Composable] = [sql.SQL("true")]
    for name in table.key:
        if (table.name, name) in _OPTIONAL_KEYS:
            test = sql.SQL("coalesce(t.{0}, '') = coalesce(n.{0}, '')")
        elif name == "starts_at" and "reason" in table.by_name:
            # One that begins "now" has another start each time that it is sent.
            test = sql.SQL(
                "coalesce(t.{0} = n.{0},"
                " (t.ends_at, t.reason) IS NOT DISTINCT FROM (n.ends_at, n.reason))"
            )
        else:
            test = sql.SQL("t.{0} = n.{0}")
        tests.append(test.format(sql.Identifier(name)))
    return sql.SQL(" AND ").join(tests)


def _defaults(connection: Connection, table: Table) -> dict[str, str]:
    found = connection.execute(
        "SELECT a.attname, pg_get_expr(d.adbin, d.adrelid) FROM pg_catalog.pg_attrdef d"
        " JOIN pg_catalog.pg_attribute a ON (a.attrelid, a.attnum) = (d.adrelid, d.adnum)"
        " WHERE d.adrelid = %s::regclass",
        [f"dfjsp.{table.name}"],
    )
    ours = {name: value for (owner, name), value in _FALLBACKS.items() if owner == table.name}
    return dict(found.fetchall()) | ours


def _upsert(table: Table, names: list[str], defaults: dict[str, str]) -> sql.Composed:
    def each(pattern: str, of: list[str]) -> sql.Composable:
        return sql.SQL(", ").join(
            sql.SQL(pattern).format(sql.Identifier(name), sql.SQL(defaults.get(name, "NULL")))
            for name in of
        )

    facts = [name for name in names if name not in table.key]
    change = "SELECT WHERE false"
    if facts:
        change = """UPDATE {table} t SET ({facts}) = ROW({merged}) FROM n
                    WHERE {same} AND ROW({merged}) IS DISTINCT FROM ROW({stored}) RETURNING 1"""
    # A calendar's shifts on one weekday are a whole: new hours replace the old ones.
    remove = "SELECT WHERE false"
    if table.name == "shifts":
        remove = """DELETE FROM {table} t
                    WHERE (t.calendar_id, t.weekday) IN (SELECT calendar_id, weekday FROM n)
                      AND NOT EXISTS (SELECT FROM n WHERE {same}) RETURNING 1"""
    return sql.SQL(
        f"""WITH n AS MATERIALIZED (SELECT * FROM json_populate_recordset(NULL::{{table}}, %s)),
            new AS (INSERT INTO {{table}} ({{names}}) SELECT {{completed}} FROM n
                    WHERE NOT EXISTS (SELECT FROM {{table}} t WHERE {{same}}) RETURNING 1),
            changed AS ({change}), removed AS ({remove})
            SELECT (SELECT count(*) FROM new), (SELECT count(*) FROM changed),
                   (SELECT count(*) FROM removed)"""
    ).format(
        table=relation(table.name),
        same=_same_row(table),
        names=each("{0}", names),
        completed=each("coalesce(n.{0}, {1})", names),
        facts=each("{0}", facts),
        merged=each("coalesce(n.{0}, t.{0})", facts),
        stored=each("t.{0}", facts),
    )


def _names_in(table: Table, rows: list[Values]) -> list[str]:
    given = set().union(*rows) | {name for owner, name in _FALLBACKS if owner == table.name}
    return [column.name for column in table.columns if column.name in given]


def store_rows(connection: Connection, table: Table, rows: list[Values]) -> Changes:
    if not rows:
        return Changes()
    query = _upsert(table, _names_in(table, rows), _defaults(connection, table))
    if len(rows) > MANY_ROWS:
        connection.execute("SET LOCAL enable_nestloop = off; SET LOCAL jit = off")
    (changes,) = connection.execute(query, [_as_json(table, rows)])
    if len(rows) > MANY_ROWS:
        connection.execute("SET LOCAL enable_nestloop TO DEFAULT")
    return Changes(*changes)


def store_routing(connection: Connection, rows: list[Values], progress: Progress) -> None:
    """In one statement, so that a part may come before its assembly."""
    names = _names_in(ROUTING, rows)
    written = lru_cache(maxsize=100_000, typed=True)(_for_sql)
    special = [
        (place, ROUTING.by_name[name].kind is Kind.LENGTH)
        for place, name in enumerate(names)
        if ROUTING.by_name[name].kind in (Kind.LENGTH, Kind.NUMBER, Kind.START, Kind.END)
    ]
    query = sql.SQL("COPY dfjsp.routing ({}) FROM STDIN").format(
        sql.SQL(", ").join(map(sql.Identifier, names))
    )
    progress.begin("Sending the order book", len(rows))
    with connection.cursor().copy(query) as copy:
        for progress.done, values in enumerate(rows, 1):  # noqa: B020
            cells = list(map(values.get, names))
            for place, is_length in special:
                cells[place] = written(cells[place], is_length)
            copy.write_row(cells)
        progress.begin("Storing the order book")
