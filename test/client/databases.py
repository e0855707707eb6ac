"""Each test gets a database of its own, on the cluster that PGHOST names."""

import itertools
import os

import psycopg
import pytest
from shop import Shop

_numbers = itertools.count()


@pytest.fixture(scope="session")
def server():
    with psycopg.connect(autocommit=True) as connection:
        name = f"empty_{os.getpid()}"
        connection.execute(f"CREATE DATABASE {name}")
        with psycopg.connect(dbname=name) as empty:
            empty.execute("CREATE EXTENSION dfjsp")
        yield connection, name
        connection.execute(f"DROP DATABASE {name}")


@pytest.fixture
def shop(server, tmp_path):
    connection, empty = server
    name = f"shop_{os.getpid()}_{next(_numbers)}"
    connection.execute(f"CREATE DATABASE {name} TEMPLATE {empty} STRATEGY file_copy")
    connection.execute(f"ALTER DATABASE {name} SET dfjsp.generations = 2")
    connection.execute(f"ALTER DATABASE {name} SET dfjsp.now = '2027-03-01 08:00+00'")
    shop = Shop(name, tmp_path)
    yield shop
    shop.connection.close()
    connection.execute(f"DROP DATABASE {name} (FORCE)")
