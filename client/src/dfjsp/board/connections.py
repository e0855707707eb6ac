"""Connections that wait between requests, each for the login that made it.

A pool for each role would hold idle connections and threads for every person on the floor.
"""

import threading
import time
from dataclasses import dataclass, field
from typing import Any

import psycopg
from psycopg.pq import TransactionStatus

from dfjsp import database
from dfjsp.database import Connection

# Well below PostgreSQL's default of 100 connections, together with those at work.
MOST_IDLE = 40
# After this the server is asked for the password again, so a role that is locked out is out.
LIFETIME_SECONDS = 300
CONNECT_SECONDS = 5


@dataclass(eq=False)
class Login:
    where: dict[str, Any] = field(repr=False)
    last_seen: float = field(default_factory=time.monotonic)


@dataclass(eq=False)
class Lease:
    login: Login
    connection: Connection
    made_at: float = field(default_factory=time.monotonic)

    def is_old(self) -> bool:
        return time.monotonic() - self.made_at > LIFETIME_SECONDS


def open_lease(login: Login) -> Lease:
    connection = database.connect({"connect_timeout": CONNECT_SECONDS} | login.where)
    # A request must not wait for long behind somebody's open transaction. Compiling these short
    # queries would take longer than running them.
    connection.execute("SET lock_timeout = '10s'; SET jit = off; SET extra_float_digits = 1")
    return Lease(login, connection)


def _is_alive(connection: Connection) -> bool:
    try:
        connection.execute("")
    except psycopg.Error:
        return False
    return True


class Connections:
    def __init__(self) -> None:
        self._idle: list[Lease] = []  # the longest idle first
        self._lock = threading.Lock()

    def take_idle(self, login: Login) -> Lease | None:
        while True:
            with self._lock:
                lease = next((one for one in reversed(self._idle) if one.login is login), None)
                if lease is None:
                    return None
                self._idle.remove(lease)
            if not lease.is_old() and _is_alive(lease.connection):
                return lease
            lease.connection.close()

    def give_back(self, lease: Lease) -> None:
        """One that is still in a transaction is closed, which ends that."""
        if lease.connection.info.transaction_status != TransactionStatus.IDLE:
            lease.connection.close()
            return
        with self._lock:
            leases = [*self._idle, lease]
            self._idle = [one for one in leases if not one.is_old()][-MOST_IDLE:]
            surplus = [one for one in leases if one not in self._idle]
        for one in surplus:
            one.connection.close()
