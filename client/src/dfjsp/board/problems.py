"""Every failure of a request becomes a status and a plain message."""

import psycopg
from psycopg import errors
from werkzeug.exceptions import HTTPException

from dfjsp.database import plain_message
from dfjsp.reading.faults import BadFiles
from dfjsp.refusal import Refusal

BAD_REQUEST, SIGN_IN, FORBIDDEN, NOT_FOUND, CONFLICT = 400, 401, 403, 404, 409
REFUSED, TOO_MANY = 422, 429
# A terminal keeps its report and sends it again after this, and after nothing less than 500.
TRY_AGAIN = 503

NOT_YOURS = "Your role may not do this."


class Problem(Exception):
    def __init__(self, status: int, message: str, lines: list[str] | None = None) -> None:
        super().__init__(message)
        self.status, self.message, self.lines = status, message, lines or []


def _of_the_database(error: psycopg.Error) -> Problem:
    told = error.diag
    if isinstance(error, errors.InsufficientPrivilege):
        return Problem(FORBIDDEN, NOT_YOURS)
    if isinstance(error, errors.LockNotAvailable | errors.TransactionRollback):
        return Problem(TRY_AGAIN, "A run or another change is under way. Try again in a moment.")
    # 08 is the connection, 53 the server's disk or memory, 57 its shutdown, 25 a standby.
    if (told.sqlstate or "")[:2] in ("08", "53", "57", "25") and told.sqlstate != "53400":
        return Problem(TRY_AGAIN, plain_message(error))
    if told.sqlstate is None:
        if isinstance(error, psycopg.DataError):
            return Problem(BAD_REQUEST, "A text or a number in the request cannot be stored.")
        return Problem(TRY_AGAIN, "The database cannot be reached just now.")
    # The hints name SQL, which nobody here writes.
    first = f"{told.message_primary}."
    message = f"{first[0].upper()}{first[1:]} {told.message_detail or ''}".strip()
    if isinstance(error, errors.ObjectNotInPrerequisiteState):
        return Problem(CONFLICT, f"{message} Replan, and approve one of the new plans.")
    return Problem(NOT_FOUND if isinstance(error, errors.NoDataFound) else REFUSED, message)


def problem_of(error: Exception) -> Problem | None:
    """None for a fault of our own."""
    if isinstance(error, Problem):
        return error
    if isinstance(error, psycopg.Error):
        return _of_the_database(error)
    if isinstance(error, BadFiles):
        return Problem(REFUSED, error.heading, error.lines)
    if isinstance(error, Refusal):
        return Problem(REFUSED, str(error))
    if isinstance(error, HTTPException):
        return Problem(error.code or BAD_REQUEST, error.description or error.name)
    return None
