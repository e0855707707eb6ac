"""Who gets in: one user with the link's token, or a team with their PostgreSQL roles."""

import secrets
import threading
import time
from collections import deque
from typing import Any

import psycopg
from psycopg import pq
from psycopg.conninfo import make_conninfo

from dfjsp.board.connections import CONNECT_SECONDS, Lease, Login, open_lease
from dfjsp.board.problems import FORBIDDEN, SIGN_IN, TOO_MANY, TRY_AGAIN, Problem
from dfjsp.database import value_of
from dfjsp.refusal import Refusal

# A terminal asks every few seconds, so this ends only sessions whose page is closed.
IDLE_SECONDS = 12 * 3600
MOST_SESSIONS_OF_A_ROLE = 200
# Within a minute, for one role and for all together.
MOST_FAILURES, MOST_FAILURES_IN_ALL = 5, 100

WRONG_LOGIN = "The name or the password is wrong."
_NOT_THE_ROLES_FAULT = ("too many", "slots are reserved", "not currently accepting")


def new_secret() -> str:
    return secrets.token_urlsafe(32)


class TokenDoor:
    """Everybody who has the token works as the role that started the board."""

    def __init__(self, where: dict[str, Any]) -> None:
        self.token = new_secret()
        self._login = Login(where)

    def login_of(self, secret: str) -> Login | None:
        return self._login if secrets.compare_digest(secret.encode(), self.token.encode()) else None

    def connect(self, login: Login) -> Lease:
        return open_lease(login)


def _is_refused_login(error: psycopg.OperationalError, login: Login) -> bool:
    """libpq gives no SQLSTATE for a failed connection, and the server may speak any language.

    One that is going down or is full must not sign the whole floor out.
    """
    text = str(error)
    if any(words in text for words in _NOT_THE_ROLES_FAULT):
        return False
    was_asked = error.pgconn is not None and error.pgconn.used_password
    if not (was_asked or "pg_hba.conf" in text or 'role "' in text):
        return False
    conninfo = make_conninfo("", **{"connect_timeout": CONNECT_SECONDS} | login.where)
    return pq.PGconn.ping(conninfo.encode()) == pq.Ping.OK


def _objection(lease: Lease) -> str | None:
    if not lease.connection.pgconn.used_password:
        return (
            "The database let this role in without checking its password, so the board cannot"
            " know who you are. Its pg_hba.conf must ask for one, with scram-sha-256."
        )
    is_superuser, may_view = value_of(
        lease.connection,
        """SELECT ARRAY[EXISTS (SELECT FROM pg_catalog.pg_roles
                                WHERE rolsuper AND pg_has_role(session_user, oid, 'MEMBER')),
                        has_schema_privilege('dfjsp', 'USAGE')]""",
    )
    if is_superuser:
        return "A superuser may not sign in. Use a role that dfjsp_grant() has given access."
    return None if may_view else "This role has no access. dfjsp_grant() gives it."


class TeamDoor:
    """A password stays in this process's memory, to connect again after a database's restart."""

    def __init__(self, where: dict[str, Any]) -> None:
        self._where = where
        self._sessions: dict[str, Login] = {}
        self._attempts: deque[tuple[float, str]] = deque()  # failed, or still being tried
        self._lock = threading.Lock()

    def login_of(self, secret: str) -> Login | None:
        login = self._sessions.get(secret)
        if login is None or time.monotonic() - login.last_seen > IDLE_SECONDS:
            return None
        login.last_seen = time.monotonic()
        return login

    def connect(self, login: Login) -> Lease:
        try:
            lease = open_lease(login)
        except psycopg.OperationalError as error:
            if not _is_refused_login(error, login):
                raise
            self._forget(login)
            raise Problem(SIGN_IN, WRONG_LOGIN) from error
        except Refusal as refusal:
            raise Problem(TRY_AGAIN, str(refusal)) from refusal
        if objection := _objection(lease):
            lease.connection.close()
            self._forget(login)
            raise Problem(FORBIDDEN, objection)
        return lease

    def _forget(self, login: Login) -> None:
        with self._lock:
            self._sessions = {key: one for key, one in self._sessions.items() if one is not login}

    def _count_attempt(self, role: str) -> tuple[float, str]:
        with self._lock:
            while self._attempts and self._attempts[0][0] < time.monotonic() - 60:
                self._attempts.popleft()
            of_role = sum(name == role for _, name in self._attempts)
            if of_role >= MOST_FAILURES or len(self._attempts) >= MOST_FAILURES_IN_ALL:
                raise Problem(TOO_MANY, "There were too many wrong tries. Wait a minute.")
            self._attempts.append((time.monotonic(), role))
            return self._attempts[-1]

    def sign_in(self, role: str, password: str) -> str:
        """Returns the session's secret. Without a password, libpq would use the board's own."""
        if not (role and password):
            raise Problem(SIGN_IN, WRONG_LOGIN)
        attempt = self._count_attempt(role)
        login = Login(self._where | {"user": role, "password": password})
        self.connect(login).connection.close()
        secret = new_secret()
        with self._lock:
            if attempt in self._attempts:
                self._attempts.remove(attempt)
            own = [key for key, one in self._sessions.items() if one.where["user"] == role]
            own.sort(key=lambda key: self._sessions[key].last_seen)
            for key in own[:-MOST_SESSIONS_OF_A_ROLE]:
                del self._sessions[key]
            self._sessions[secret] = login
        return secret

    def sign_out(self, secret: str) -> None:
        with self._lock:
            self._sessions.pop(secret, None)
