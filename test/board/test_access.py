"""Who gets in, what each role may do, and what another site can make a browser do."""

import http.client
import re
import time
from pathlib import Path

import pytest
from pages import DESK, PHONE, until

from dfjsp.board.app import create_app
from dfjsp.board.doors import TokenDoor
from dfjsp.board.site import Site

HOLD = {"kind": "set", "table": "jobs", "key": "core", "was": {}, "to": {"on_hold": True}}
BREAKDOWN = {"kind": "stretch", "table": "breakdowns", "key": "mill-2"}


def every_route():
    for rule in create_app(Site(TokenDoor({}))).url_map.iter_rules():
        if rule.endpoint not in ("static", "sign_in.sign_in"):
            yield rule.rule[1:] + "?id=core&machine=saw", {} if "POST" in rule.methods else None


def signed_in(team, access):
    client = team.client("")
    client.ok("api/sign-in", {"role": team.role(access), "password": team.password})
    return client


def sign_in(page, team, access, url="", size=DESK):
    page.open(team.url + url, size)
    page.one("[name=role]").send_keys(team.role(access))
    page.fill("[name=password]", team.password)
    page.press("Sign in")
    until(lambda: page.driver.title != "Sign in")


def test_without_the_token_a_request_learns_nothing(board, small_shop):
    routes = list(every_route())
    assert len(routes) > 20
    for secret in ("", "wrong", board.token[:-1]):
        for path, body in routes:
            status, answer = board.client(secret).ask(f"{path}&token={secret}%C3%A4", body)
            assert (path, status) == (path, 401)
            assert not re.search("core|saw|shop_", str(answer))


def test_the_cookie_and_the_policy(board, small_shop):
    client = board.client("")
    assert b"core" in client.ok(f"?token={board.token}")
    assert "HttpOnly" in client.headers["Set-Cookie"]
    assert "SameSite=Strict" in client.headers["Set-Cookie"]
    policy = client.headers["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in re.search("script-src[^;]*", policy)[0]
    assert client.ok("api/job?id=core")["job_id"] == "core"


@pytest.mark.parametrize(
    "headers",
    [
        {"X_Dfjsp": None},
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec_Fetch_Site": "same-site"},
        {"Host": "rebound.example"},
    ],
    ids=str,
)
def test_another_site_cannot_act(board, small_shop, headers):
    before = small_shop.row_versions()
    assert board.client().ask("api/change", {"change": HOLD}, **headers)[0] == 403
    assert small_shop.row_versions() == before


def test_another_site_cannot_read(board, small_shop):
    client = board.client()
    assert client.ask("api/plan", Sec_Fetch_Site="cross-site")[0] == 403
    assert client.ask("api/plan", Host="rebound.example")[0] == 403
    assert client.ask("", Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="iframe")[0] == 403
    assert client.ask("", Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="document")[0] == 200
    assert "Access-Control-Allow-Origin" not in client.headers


def test_bad_and_oversized_requests(board, small_shop):
    client, before = board.client(), small_shop.row_versions()
    for path, body, status in [
        ("api/change", b"{", 400),
        ("api/change", b"[" * 15_000, 400),
        ("api/change", {"change": HOLD | {"table": "settings"}}, 400),
        ("api/change", {"change": HOLD | {"to": {"job_id = job_id; --": 1}}}, 400),
        ("api/change", {"change": HOLD | {"key": "a\0"}}, 400),
        ("api/change", {"change": HOLD | {"was": {"weight": 1}, "to": {"weight": -1}}}, 422),
        ("api/change", {"change": HOLD | {"to": {"due_at": float("nan")}}}, 400),
        ("api/change", {"change": BREAKDOWN | {"ends_at": 5}}, 422),
        ("api/change", {"change": {"kind": "approve", "plan": 999}}, 404),
        ("api/report", {"kind": "start", "pad": "x" * 30_000}, 413),
        ("api/load?name=a.csv", b"", 422),
        ("api/terminal?machine=none", None, 404),
    ]:
        assert (body, client.ask(path, body)[0]) == (body, status)
    assert small_shop.row_versions() == before

    connection = http.client.HTTPConnection("127.0.0.1", board.port)
    connection.request("POST", "/api/load?name=a.csv", headers={"Content-Length": "21000000"})
    assert connection.getresponse().status == 413


def test_logins_that_are_refused(team, small_shop, passwords):
    def attempt(role, password=team.password):
        client = team.client("")
        status, answer = client.ask("api/sign-in", {"role": role, "password": password})
        assert client.ask("api/plan")[0] == 401
        return status, answer["message"]

    planner = team.role("planner")
    assert attempt(planner, "")[0] == 400
    assert (
        attempt(planner, "wrong")
        == attempt("nobody")
        == (401, "The name or the password is wrong.")
    )
    assert "without checking its password" in attempt(team.role("planner", ""))[1]
    assert "superuser may not" in attempt(team.role("planner", f"SUPERUSER IN ROLE {passwords}"))[1]
    assert "superuser may not" in attempt(team.role("planner", f"IN ROLE {passwords}, postgres"))[1]
    assert "has no access" in attempt(team.role("none"))[1]
    assert [attempt(planner, "wrong")[0] for _ in range(5)] == [401] * 4 + [429]


def test_a_session_outlasts_the_database_but_not_its_password(team, small_shop, server):
    client = signed_in(team, "operator")
    server[0].execute(f"ALTER DATABASE {small_shop.name} ALLOW_CONNECTIONS false")
    small_shop.drop_connections()
    assert client.ask("api/jobs")[0] == 503
    server[0].execute(f"ALTER DATABASE {small_shop.name} ALLOW_CONNECTIONS true")
    assert client.ask("api/jobs")[0] == 200
    small_shop.sql(f"ALTER ROLE operator_{small_shop.name}_0 PASSWORD 'another'")
    small_shop.drop_connections()
    assert client.ask("api/jobs")[0] == 401


def test_each_role_is_refused_what_is_not_its_own(team, small_shop):
    report = {"kind": "start", "operation": "core/10", "machine": "saw", "at": int(time.time())}
    deeds = [
        ("viewer", "", None),
        ("viewer", "api/plan?details=1", None),
        ("viewer", "api/jobs", None),
        ("viewer", "api/job?id=core", None),
        ("viewer", "api/reasons?id=core", None),
        ("viewer", "api/forecast?id=core", None),
        ("viewer", "plan.xlsx", None),
        ("operator", "terminals", None),
        ("operator", "api/terminal?machine=saw", None),
        ("operator", "api/stretches", None),
        ("operator", "api/report", report),
        ("operator", "api/change", {"change": BREAKDOWN}),
        ("planner", "api/preview", {"change": HOLD}),
        ("planner", "api/change", {"change": HOLD}),
        ("planner", "api/quotation", {"id": "core"}),
        (
            "planner",
            "api/undo",
            {"change": HOLD | {"was": {"on_hold": True}, "to": {"on_hold": 0}}},
        ),
        ("planner", "api/load?name=a.csv", b"job,step,machine,hours\nnew,10,saw,1\n"),
        ("planner", "api/runs", {}),
    ]
    levels = ["viewer", "operator", "planner"]
    clients = {access: signed_in(team, access) for access in levels}
    for needed, path, body in deeds:
        before = small_shop.row_versions()
        for access in levels[: levels.index(needed)]:
            assert (access, path, clients[access].ask(path, body)[0]) == (access, path, 403)
        assert small_shop.row_versions() == before
        clients[needed].ok(path, body)
    assert small_shop.column("SELECT reported_by FROM dfjsp.reports")[0].startswith("operator_")

    clients["viewer"].ok("api/sign-out", {})
    assert clients["viewer"].ask("api/jobs")[0] == 401


def test_a_viewer_only_looks(page, team, small_shop):
    before = small_shop.row_versions()
    sign_in(page, team, "viewer")
    page.click_bar("core/20")
    page.sees("#panel", "Why it ends then")
    assert page.text("#panel button") == "Close"
    assert page.text("#menu > *").split("\n")[:2] == ["Jobs", "Export"]
    page.drag("core/20", "mill-2", 1)
    assert page.text("#panel.preview") == ""
    page.open(team.url + "terminal?machine=saw", PHONE)
    page.sees("#offline", "Your role may not do this")
    assert page.text("button") == ""
    assert small_shop.row_versions() == before


def test_an_operator_reports_but_does_not_plan(page, team, small_shop):
    sign_in(page, team, "operator", "terminal?machine=saw", PHONE)
    page.tap("Start")
    until(lambda: small_shop.shown("kind", "dfjsp.reports") == ["start"])
    page.open(team.url)
    page.click_bar("core/20")
    page.sees("#panel", "running")
    assert page.text("#panel button") == "Close"
    assert not page.button("Replan")
    page.press("Breakdown")
    page.fill("[name=owner]", "mill-1")
    assert not page.button("What if")
    page.press("Enter it for real")
    page.sees("#panel", "mill-2")
    page.press("Sign out")
    page.sees("h1", "Sign in")
    sign_in(page, team, "planner")
    assert not page.one("#undo").is_enabled()


def test_no_script_takes_a_name_of_another():
    """They share one scope, where a second function of a name silently replaces the first."""
    top = Path(__file__).parents[2]
    static = top / "client/src/dfjsp/board/static"
    for folders in ([top / "src/report", static / "board"], [static / "terminal"]):
        scripts = [static / "ask.js", *(file for f in folders for file in f.glob("*.js"))]
        declared = r"^(?:async function|function|const|let|class) (\w+)"
        names = [name for s in scripts for name in re.findall(declared, s.read_text(), re.M)]
        assert len(names) > 30
        assert sorted(names) == sorted(set(names))
