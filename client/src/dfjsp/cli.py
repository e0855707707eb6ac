"""The command `dfjsp`."""

import io
import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

import click
import psycopg
import tzlocal

from dfjsp import database
from dfjsp.loading.load import load as load_files
from dfjsp.progress import shown_progress
from dfjsp.reading.cells import read_zone
from dfjsp.reading.faults import BadValue
from dfjsp.reading.headers import is_a_column
from dfjsp.reading.read import File, Options
from dfjsp.reading.words import fold
from dfjsp.refusal import Refusal, quoted
from dfjsp.writing.export import EXPORTS
from dfjsp.writing.template import write_template
from dfjsp.writing.workbook import replacing

Command = TypeVar("Command", bound=Callable[..., Any])


def _remember(context: click.Context, option: click.Parameter, value: str | None) -> None:
    if value is not None:
        context.meta.setdefault("where", {})[str(option.name).removeprefix("db_")] = value


def connects(command: Command) -> Command:
    """psql's options, before the command's name or after it."""
    for *names, text in [
        ("-U", "db_user", "The role."),
        ("-p", "db_port", "The database server's port."),
        ("-h", "db_host", "The database server, or its socket's folder."),
        ("-d", "--dbname", "db_dbname", "The database, or a connection string."),
    ]:
        option = click.option(*names, help=text, expose_value=False, callback=_remember)
        command = option(command)
    return command


def _where() -> dict[str, Any]:
    given = click.get_current_context().meta.get("where", {})
    return database.address(**{"dbname": None} | given)


def _connect(where: dict[str, Any]) -> database.Connection:
    """A password that has to be asked for is kept in `where`."""
    try:
        return database.connect(where)
    except psycopg.OperationalError as error:
        if not (error.pgconn and error.pgconn.needs_password and sys.stdin.isatty()):
            raise
    where["password"] = click.prompt("Password", hide_input=True, err=True)
    return database.connect(where)


def _zone(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    try:
        return None if name is None else read_zone(name)
    except BadValue as bad:
        raise click.BadParameter(f"{quoted(name or '')} {bad}.") from None


def _encoding(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    try:
        io.TextIOWrapper(io.BytesIO(), name or "utf-8")
    except LookupError:
        raise click.BadParameter(f"{quoted(name or '')} is not an encoding.") from None
    return name


def _renames(_context: click.Context, _option: click.Parameter, pairs: list[str]) -> dict[str, str]:
    renames = {}
    for pair in pairs:
        theirs, equals, ours = pair.rpartition("=")
        if not equals or not fold(theirs) or (ours.strip() and not is_a_column(ours)):
            raise click.BadParameter(f"{quoted(pair)} is not THEIRS=ours, as in 'Ship by=due_at'.")
        renames[fold(theirs)] = ours.strip()
    return renames


def _one_of(**flags: bool) -> str | None:
    given = [name for name, is_set in flags.items() if is_set]
    if len(given) > 1:
        raise Refusal(f"Give only one of --{' and --'.join(given)}.".replace("_", "-"))
    return given[0] if given else None


@click.group(no_args_is_help=False)
@click.version_option(package_name="dfjsp")
@connects
def dfjsp() -> None:
    """Takes a planner's spreadsheets to and from the dfjsp scheduler in PostgreSQL.

    It connects as psql does, by these options or by PGHOST, PGDATABASE and the rest.
    """


@dfjsp.command()
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="FILE..."
)
@click.option("--dry-run", is_flag=True, help="Check everything, and store nothing.")
@click.option(
    *("--map", "renames"),
    multiple=True,
    callback=_renames,
    metavar="THEIRS=ours",
    help="Take a header for one of our columns, as in 'Cut=duration (min)'. 'Cut=' ignores it.",
)
@click.option("--day-first", is_flag=True, help="04/11/2027 is 4 November.")
@click.option("--month-first", is_flag=True, help="04/11/2027 is 11 April.")
@click.option("--decimal-point", is_flag=True, help="1.500 is one and a half.")
@click.option("--decimal-comma", is_flag=True, help="1,500 is one and a half.")
@click.option("--time-zone", callback=_zone, help="Of times without one. Default: the shop's.")
@click.option("--encoding", callback=_encoding, help="Of text files, such as cp1252 or gbk.")
@connects
def load(
    files: list[Path],
    dry_run: bool,
    renames: dict[str, str],
    day_first: bool,
    month_first: bool,
    decimal_point: bool,
    decimal_comma: bool,
    time_zone: str | None,
    encoding: str | None,
) -> None:
    """Load CSV, text, xlsx, xls or ods files, all or nothing.

    A sheet or file that is named after a table goes there, and any other is an order book.
    """
    order = _one_of(day_first=day_first, month_first=month_first)
    mark = _one_of(decimal_point=decimal_point, decimal_comma=decimal_comma)
    options = Options(
        renames,
        None if order is None else day_first,
        None if mark is None else "." if decimal_point else ",",
        time_zone,
        encoding,
    )
    with _connect(_where()) as connection, shown_progress() as progress:
        named = [File(path, click.format_filename(path)) for path in files]
        outcome = load_files(connection, named, options, dry_run, progress)
    print(*outcome.how_it_was_read, sep="\n")
    print("A dry run, so nothing is stored. It would be:" if dry_run else "Loaded:")
    print(*(f"  {line}" for line in outcome.stored), sep="\n")
    if outcome.to_check:
        print("To check:", *outcome.to_check, sep="\n  ")


@dfjsp.command()
@click.argument("file", type=click.Path(path_type=Path), metavar="FILE.xlsx")
@click.option("--time-zone", callback=_zone, help="Of the shop. Default: this computer's.")
@click.option("--force", is_flag=True, help="Replace the file if it is there.")
@connects
def template(file: Path, time_zone: str | None, force: bool) -> None:
    """Write a workbook to fill in, with a small shop in it."""
    if file.suffix.lower() != ".xlsx":
        raise Refusal(f"The template is a workbook, so its name must end in .xlsx, unlike {file}.")
    if file.exists() and file.stat().st_size and not force:
        raise Refusal(f"{file} is there already. Choose another name, or give --force.")
    with replacing(file) as new, new.open("wb") as target:
        write_template(target, date.today(), time_zone or local_zone())
    print(f"Wrote {file}.")


def local_zone() -> str:
    try:
        return read_zone(tzlocal.get_localzone_name() or "UTC")
    except (BadValue, LookupError):
        return "UTC"


@dfjsp.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--time-zone", callback=_zone, help="Of the times written. Default: the shop's.")
@connects
def export(file: Path, time_zone: str | None) -> None:
    """Write the plan.

    FILE.xlsx has the plan, the jobs, the warnings and the work lists, FILE.csv the plan alone, and
    FILE.html the report with its Gantt chart.
    """
    write = EXPORTS.get(file.suffix.lower())
    if write is None:
        raise Refusal(f"The name of an export ends in one of {', '.join(EXPORTS)}, unlike {file}.")
    with _connect(_where()) as connection, shown_progress() as progress:
        with replacing(file) as new, new.open("wb") as target:
            write(connection, target, time_zone, progress)
        is_planned = database.value_of(connection, "SELECT EXISTS (SELECT FROM dfjsp.runs)")
    hint = "" if is_planned else " There is no plan yet: run SELECT dfjsp_reschedule('initial')."
    print(f"Wrote {file}.{hint}")


@dfjsp.command()
@click.option("--port", type=click.IntRange(0, 65535), help="Default: 8470, or else a free one.")
@click.option("--listen", default="127.0.0.1", help="The address to listen on. Default: loopback.")
@click.option("--team", is_flag=True, help="People sign in with their own PostgreSQL role.")
@click.option("--url", help="Where people reach it through a proxy: https://plan.example.com.")
@connects
def board(port: int | None, listen: str, team: bool, url: str | None) -> None:
    """Serve the planner's board and the machines' terminals.

    Without --team it is for one user, who opens the link that it prints.
    """
    # The other commands start sooner without the web framework.
    from dfjsp.board.server import serve

    where = _where()
    if not team:
        _connect(where).close()
    serve(where, listen, port, team, url)


def main() -> None:
    # A terminal that cannot show a name must not turn a finished load into a failure.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        dfjsp.main(prog_name="dfjsp", standalone_mode=False)
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "dfjsp"
        print(f"{error.format_message()} See {command} --help.", file=sys.stderr)
        sys.exit(error.exit_code)
    except Refusal as refusal:
        sys.exit(str(refusal))
    except psycopg.Error as error:
        sys.exit(database.plain_message(error))
    except click.Abort:
        sys.exit("Stopped.")
    except MemoryError:
        sys.exit("There is not enough memory for this. Nothing was changed.")
