"""Connecting to the shop's database, and putting its errors into plain words."""

from collections.abc import Mapping
from typing import Any

import psycopg
from psycopg import sql
from psycopg.abc import Params, QueryNoTemplate
from psycopg.conninfo import conninfo_to_dict
from psycopg.rows import dict_row

from dfjsp.refusal import Refusal, quoted

Connection = psycopg.Connection[tuple[Any, ...]]
Record = dict[str, Any]

OLDEST_EXTENSION = (0, 2)


def address(dbname: str | None, **given: str | None) -> dict[str, Any]:
    """As in psql, the name of the database may be a whole connection string or URI."""
    parts: dict[str, Any] = {name: value for name, value in given.items() if value}
    if dbname and ("=" in dbname or dbname.startswith(("postgres://", "postgresql://"))):
        return parts | conninfo_to_dict(dbname)
    return parts | ({"dbname": dbname} if dbname else {})


def connect(where: Mapping[str, Any]) -> Connection:
    """Each statement commits by itself, unless it is in a `transaction()` block."""
    settings = {"fallback_application_name": "dfjsp", **where, "client_encoding": "UTF8"}
    connection = psycopg.connect(autocommit=True, prepare_threshold=None, **settings)
    try:
        _find_extension(connection)
        # psycopg reads times and lengths in these styles only.
        connection.execute("SET DateStyle = ISO; SET IntervalStyle = postgres")
    except BaseException:
        connection.close()
        raise
    return connection


def _find_extension(connection: Connection) -> None:
    found = connection.execute(
        "SELECT extversion, extnamespace::pg_catalog.regnamespace::text"
        " FROM pg_catalog.pg_extension WHERE extname = 'dfjsp'"
    ).fetchone()
    database = f"The database {quoted(connection.info.dbname)}"
    if found is None:
        raise Refusal(f"{database} has no dfjsp. Name another with -d, or CREATE EXTENSION dfjsp.")
    version, schema = found
    if tuple(int(part) for part in version.split(".")[:2]) < OLDEST_EXTENSION:
        raise Refusal(f"{database} has dfjsp {version}. Run ALTER EXTENSION dfjsp UPDATE.")
    connection.execute(
        "SELECT set_config('search_path',"
        " concat_ws(', ', %s::text, nullif(current_setting('search_path'), '')), false)",
        [schema],
    )


def value_of(connection: Connection, query: QueryNoTemplate, params: Params | None = None) -> Any:  # noqa: ANN401
    row = connection.execute(query, params).fetchone()
    return None if row is None else row[0]


def records(
    connection: Connection, query: QueryNoTemplate, params: Params | None = None
) -> list[Record]:
    return connection.cursor(row_factory=dict_row).execute(query, params).fetchall()


def now(connection: Connection) -> float:
    """The scheduler's clock, in Unix seconds."""
    return float(value_of(connection, "SELECT date_part('epoch', dfjsp_now())"))


def applied_plan(connection: Connection) -> int | None:
    plan: int | None = value_of(connection, "SELECT dfjsp_applied_plan()")
    return plan


def seconds(*columns: str) -> str:
    """For a SELECT: instants as Unix seconds and lengths as seconds, under their own names."""
    return ", ".join(f"date_part('epoch', {column}) AS {column}" for column in columns)


def relation(name: str) -> sql.Identifier:
    return sql.Identifier("dfjsp", name)


def use_time_zone(connection: Connection, wanted: str | None = None) -> str:
    """Until the transaction ends, times without a zone are in that zone, or else in the shop's."""
    query = "SELECT set_config('TimeZone', coalesce(%s, dfjsp_time_zone()), true)"
    return str(value_of(connection, query, [wanted]))


def zone_name(zone: str) -> str | None:
    """The pictures take only a zone's name, and a session's zone may be a bare offset."""
    return zone if "/" in zone or zone.isalpha() else None


def shops_zone_name(connection: Connection) -> str | None:
    return zone_name(value_of(connection, "SELECT dfjsp_time_zone()"))


def report_page(connection: Connection) -> str:
    """In the session's zone."""
    zone = connection.info.parameter_status("TimeZone") or ""
    return str(value_of(connection, "SELECT dfjsp_report(NULL, %s)", [zone_name(zone)]))


def plain_message(error: psycopg.Error) -> str:
    told = error.diag
    if told.message_primary is None:
        return "The database cannot be reached: " + " ".join(str(error).split())
    hint = told.message_hint
    if isinstance(error, psycopg.errors.InsufficientPrivilege):
        hint = hint or "A superuser gives access with dfjsp_grant()."
    first = told.message_primary[:1].upper() + told.message_primary[1:] + "."
    return " ".join(part for part in (first, told.message_detail, hint) if part)
