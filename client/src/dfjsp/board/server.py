"""Starts the board on waitress, and says where it is."""

import errno
import ipaddress
import logging
import os
import socket
from typing import Any
from urllib.parse import urlsplit

import waitress

from dfjsp.board.app import create_app
from dfjsp.board.doors import TeamDoor, TokenDoor
from dfjsp.board.files import LARGEST_UPLOAD
from dfjsp.board.site import Site
from dfjsp.refusal import Refusal, quoted

USUAL_PORT = 8470
# A request mostly waits for the database, and holds one connection meanwhile.
THREADS = 16
# A browser keeps a few open for each terminal.
MOST_SOCKETS = 500


def _listen(address: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        return socket.create_server((address, USUAL_PORT if port is None else port), family=family)
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _listen(address, 0)
        cause = os.strerror(error.errno or 0) if (error.errno or 0) > 0 else "no such address"
        raise Refusal(
            f"The board cannot listen on {address}:{port or USUAL_PORT}: {cause}."
        ) from error


def _own_url(listener: socket.socket) -> str:
    address, port = listener.getsockname()[:2]
    if ipaddress.ip_address(address).is_unspecified:
        return f"http://{socket.gethostname()}:{port}"
    return f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"


def serve(
    where: dict[str, Any], address: str, port: int | None, team: bool, url: str | None
) -> None:
    if url and not (urlsplit(url).scheme in ("http", "https") and urlsplit(url).hostname):
        raise Refusal(f"{quoted(url)} is not a URL, such as https://plan.example.com.")
    # Else each role would be taken to the database of its own name.
    if team and not ({"dbname", "service"} & where.keys() or os.environ.get("PGDATABASE")):
        raise Refusal("For a team, name the database with -d.")

    listener = _listen(address, port)
    own_address, own_port = listener.getsockname()[:2]
    door = TeamDoor(where) if team else TokenDoor(where)
    link = (url or _own_url(listener)).rstrip("/") + "/"
    if isinstance(door, TokenDoor):
        link += f"?token={door.token}"
    print(f"The board is at {link}")
    if not ipaddress.ip_address(own_address).is_loopback:
        print("Others on the network can read its traffic, passwords included. Put it behind TLS.")
    print("Ctrl+C stops it.", flush=True)

    # That a request had to wait for a thread is no news.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress.serve(
        create_app(Site(door, url, own_port)),
        sockets=[listener],
        threads=THREADS,
        connection_limit=MOST_SOCKETS,
        asyncore_use_poll=True,
        max_request_body_size=LARGEST_UPLOAD + 1,
        max_request_header_size=32_768,
        ident="",
    )
