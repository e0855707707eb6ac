"""A small shop on the real clock, its board, and one browser for all the tests."""

import os
from pathlib import Path

import pytest
from pages import Browser, Server, until

PASSWORD = "pass word'\"\\ü"

# "saw" has two jobs that are due after 3 and 20 hours. Only "core" can be milled, on either mill.
SMALL_SHOP = """
    INSERT INTO dfjsp.routing (job_id, step, machine_id, quantity, per_piece, due_at) VALUES
        ('core', 10, 'saw', 10, '6 min', now() + '7 hours'),
        ('core', 20, 'mill-1', 10, '12 min', NULL), ('core', 20, 'mill-2', 10, '18 min', NULL),
        ('plate', 10, 'saw', 1, '3 hours', now() + '20 hours');
    SELECT dfjsp_reschedule('initial');
"""


@pytest.fixture
def empty_shop(shop):
    shop.sql(f"ALTER DATABASE {shop.name} RESET dfjsp.now; SET dfjsp.now = ''")
    return shop


@pytest.fixture
def small_shop(empty_shop):
    empty_shop.sql(SMALL_SHOP)
    return empty_shop


@pytest.fixture
def board(empty_shop):
    with Server(empty_shop.name) as server:
        yield server


@pytest.fixture(scope="session")
def passwords(server):
    """The throwaway cluster trusts everybody. Members of this role have to give a password."""
    connection, _ = server
    group = f"with_password_{os.getpid()}"
    connection.execute(f"CREATE ROLE {group}")
    rules = Path(connection.execute("SHOW hba_file").fetchone()[0])
    before = rules.read_text()
    loaded = "SELECT pg_conf_load_time()"
    was = connection.execute(loaded).fetchone()
    rules.write_text(f"local all +{group} scram-sha-256\n{before}")
    connection.execute("SELECT pg_reload_conf()")
    until(lambda: connection.execute(loaded).fetchone() != was)
    yield group
    rules.write_text(before)


@pytest.fixture
def team(small_shop, passwords):
    """The board for a team. Its `role` gives the name of a new role with that access."""

    def role(access, options=f"IN ROLE {passwords}"):
        name = f"{access}_{small_shop.name}_{len(made)}"
        made.append(name)
        small_shop.sql(f"CREATE ROLE {name} LOGIN PASSWORD $${PASSWORD}$$ {options}")
        small_shop.sql("SELECT dfjsp_grant(%s, %s)", name, access)
        return name

    made = []
    with Server(small_shop.name, "--team") as server:
        server.role, server.password = role, PASSWORD
        yield server


@pytest.fixture(scope="session")
def chromium():
    browser = Browser()
    yield browser
    browser.driver.quit()


@pytest.fixture
def page(chromium):
    yield chromium
    faults = chromium.faults()
    chromium.driver.get("about:blank")
    chromium.go_offline(False)
    assert faults == []
