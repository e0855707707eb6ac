"""What all requests share: the door, the connections, and the defences against other sites."""

import ipaddress
import socket
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from flask import Response, current_app, g, request

from dfjsp.board.connections import Connections, Lease, Login
from dfjsp.board.doors import TeamDoor, TokenDoor, new_secret
from dfjsp.board.problems import FORBIDDEN, NOT_YOURS, SIGN_IN, Problem
from dfjsp.database import Connection, records

# Only a script of our own origin can add a header, since we answer no CORS preflight.
OWN_HEADER = "X-Dfjsp"

_OPEN_TO_ALL = ("static", "sign_in.sign_in")


@dataclass
class Site:
    door: TokenDoor | TeamDoor
    public_url: str | None = None
    port: int = 0
    connections: Connections = field(default_factory=Connections)

    @property
    def cookie_name(self) -> str:
        """A browser gives a host's cookies to all of its ports."""
        return f"dfjsp_{self.port}"


def site() -> Site:
    found: Site = current_app.extensions["dfjsp"]
    return found


def _is_our_host(host: str) -> bool:
    """Another site can point a name of its own at our address, and so become our origin."""
    name = urlsplit(f"//{host}").hostname or ""
    own = socket.gethostname().lower()
    if name in ("localhost", own, f"{own}.local", urlsplit(site().public_url or "").hostname):
        return True
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _refuse_other_sites() -> None:
    if not _is_our_host(request.host):
        raise Problem(FORBIDDEN, "The board is not known by this name. Start it with --url.")
    is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if request.method in ("GET", "HEAD"):
        # A link may lead to a page.
        is_allowed = not is_foreign or (
            request.headers.get("Sec-Fetch-Dest") == "document" and request.blueprint == "pages"
        )
    else:
        ours = (request.host, urlsplit(site().public_url or "//").netloc or request.host)
        origin = urlsplit(request.headers.get("Origin", f"//{request.host}")).netloc
        is_allowed = OWN_HEADER in request.headers and not is_foreign and origin in ours
    if not is_allowed:
        raise Problem(FORBIDDEN, "This request does not come from the board's own pages.")


def secret() -> str:
    return request.cookies.get(site().cookie_name, "")


def admit() -> None:
    _refuse_other_sites()
    if request.endpoint in _OPEN_TO_ALL:
        return
    door = site().door
    token = request.args.get("token", "")
    if isinstance(door, TokenDoor) and door.login_of(token):
        g.new_secret = token
    g.login = door.login_of(g.get("new_secret") or secret())
    if g.login is None:
        is_team = isinstance(door, TeamDoor)
        raise Problem(SIGN_IN, "Sign in." if is_team else "Open the link that the board printed.")


def login() -> Login:
    found: Login = g.login
    return found


def connection() -> Connection:
    """The request's own, as the role of whoever asks."""
    if "lease" not in g:
        g.lease = site().connections.take_idle(login()) or site().door.connect(login())
    lease: Lease = g.lease
    return lease.connection


def release(_error: BaseException | None) -> None:
    if "lease" in g:
        site().connections.give_back(g.pop("lease"))


def rights() -> dict[str, bool]:
    """For what a page offers. The database itself refuses the rest."""
    if "rights" not in g:
        g.rights = records(
            connection(),
            """SELECT has_function_privilege('dfjsp_reschedule'::regproc, 'EXECUTE') AS plan,
                      has_function_privilege('dfjsp_start'::regproc, 'EXECUTE') AS report""",
        )[0]
    found: dict[str, bool] = g.rights
    return found


def require(right: str) -> None:
    if not rights()[right]:
        raise Problem(FORBIDDEN, NOT_YOURS)


def script_nonce() -> str:
    return str(g.setdefault("nonce", new_secret()))


def seal(response: Response) -> Response:
    scripts = f"'self' 'nonce-{g.nonce}'" if "nonce" in g else "'self'"
    response.headers.update(
        {
            "Content-Security-Policy": f"default-src 'none'; script-src {scripts};"
            " style-src 'self' 'unsafe-inline'; img-src 'self'; connect-src 'self';"
            " form-action 'none'; base-uri 'none'; frame-ancestors 'none'",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Referrer-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
            "X-Frame-Options": "DENY",
            "Cache-Control": "no-cache" if request.endpoint == "static" else "no-store",
        }
    )
    if "new_secret" in g:
        is_behind_tls = (site().public_url or "").startswith("https:")
        response.set_cookie(
            site().cookie_name, g.new_secret, httponly=True, samesite="Strict", secure=is_behind_tls
        )
    return response
