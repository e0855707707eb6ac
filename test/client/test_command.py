"""The command as a user meets it: its messages, `make plan`, and installed from a package."""

import os
import shutil
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import openpyxl
import pytest
from shop import HEADER

from dfjsp.progress import shown_progress

TOP = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("load none.csv", "none.csv: it cannot be read: No such file"),
        ("load book.csv -d postgres", 'The database "postgres" has no dfjsp'),
        ("load book.csv -d none", 'database "none" does not exist'),
        ("load book.csv --day-first --month-first", "only one of --day-first and --month-first"),
        ("load book.csv --time-zone UTC+8", "is not the name of a time zone"),
        ("load book.csv --encoding rot13", "is not an encoding"),
        ("load book.csv --map a=nothing", "is not THEIRS=ours"),
        ("export plan.pdf", "ends in one of .xlsx, .csv, .html"),
        ("export none/plan.csv", "cannot be written: No such file"),
    ],
)
def test_a_failure_is_one_plain_message(shop, arguments, message):
    shop.text(HEADER + "a,10,m,1\n")
    done = shop.run(*arguments.split())
    assert (done.returncode != 0, done.stdout) == (True, "")
    assert message in done.stderr
    assert len(done.stderr.splitlines()) <= 2


def test_a_planner_loads_and_an_operator_does_not(shop):
    shop.sql('DROP EXTENSION dfjsp; CREATE SCHEMA "Shop Floor"')
    shop.sql('CREATE EXTENSION dfjsp SCHEMA "Shop Floor"')
    shop.sql(f"CREATE ROLE {shop.name} LOGIN; ALTER ROLE {shop.name} SET DateStyle = German")
    shop.text(HEADER + "型芯,10,m,1\n")
    plain = os.environ | {
        "PGUSER": shop.name,
        "LC_ALL": "C",
        "PYTHONCOERCECLOCALE": "0",
        "PYTHONUTF8": "0",
    }
    for access, status in (("operator", 1), ("planner", 0)):
        shop.sql('SELECT "Shop Floor".dfjsp_grant(%s, %s)', shop.name, access)
        done = shop.run("load", "book.csv", env=plain)
        assert (done.returncode, "dfjsp_grant()" in done.stderr) == (status, status == 1)
    assert shop.shown("job_id") == ["型芯"]
    shop.run("export", "plan.xlsx", env=plain, check=True)


def test_a_long_command_shows_its_progress(capsys):
    with shown_progress(pause=0.01) as progress:
        progress.begin("Sending", 2000)
        progress.done = 1500
        for _ in range(3000):
            if "Sending: 1,500 of 2,000 rows" in capsys.readouterr().err:
                return
            time.sleep(0.01)
    pytest.fail("no progress was shown")


def test_make_plan(tmp_path):
    file = tmp_path / "my shop's orders.xlsx"
    for target in ("template", "plan"):
        done = subprocess.run(
            ["make", "-s", target, f"FILE={file}"], cwd=TOP, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
    assert "Planned: " in done.stdout
    plan = openpyxl.load_workbook(tmp_path / "my shop's orders-plan.xlsx")["Plan"]
    assert {row[12] for row in plan.iter_rows(min_row=2, values_only=True)} == {"scheduled"}
    assert "Drive shaft" in (tmp_path / "my shop's orders-plan.html").read_text()


def a_wheel(folder):
    command = [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", TOP / "client"]
    subprocess.run(command, cwd=folder, check=True)
    return next(folder.glob("dfjsp-*.whl"))


def a_git_url(folder):
    """Of the tree as it is, committed or not."""
    repository = folder / "repository"
    shutil.copytree(TOP / "client", repository / "client")
    shutil.copy(TOP / ".gitignore", repository)
    for command in (
        "init -q",
        "add .",
        "-c user.name=test -c user.email=test@localhost commit -qm test",
    ):
        subprocess.run(["git", *command.split()], cwd=repository, check=True)
    return f"git+file://{repository}#subdirectory=client"


@pytest.mark.parametrize("source", [a_wheel, a_git_url])
def test_installed_outside_the_checkout(shop, source):
    """With only the packages that it asks for."""
    venv = shop.folder / "venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    install = [sys.executable, "-m", "pip", "--python", venv / "bin/python", "install", "-q"]
    pinned = ["--no-compile", "--constraint", TOP / "client/requirements.txt"]
    subprocess.run([*install, *pinned, source(shop.folder)], check=True)

    def dfjsp(*arguments):
        environment = os.environ | {"PGDATABASE": shop.name, "PYTHONPATH": ""}
        subprocess.run([venv / "bin/dfjsp", *arguments], cwd=venv, env=environment, check=True)

    dfjsp("template", "shop.xlsx")
    dfjsp("load", "shop.xlsx")
    shop.sql("SELECT dfjsp_reschedule('initial')")
    dfjsp("export", "plan.xlsx")
    board = [venv / "bin/dfjsp", "board", "--port", "0", "-d", shop.name]
    with subprocess.Popen(board, cwd=venv, stdout=subprocess.PIPE, text=True) as server:
        try:
            link = server.stdout.readline().split()[-1]
            fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
            assert b"Drive shaft" in fetch(link).read()
            assert fetch(link.partition("?")[0] + "static/board/layout.js").status == 200
        finally:
            server.terminate()
    assert openpyxl.load_workbook(venv / "plan.xlsx")["saw"]["F4"].value in ("0041/10", "0042/10")
