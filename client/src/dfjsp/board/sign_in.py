"""A team's way in and out."""

from flask import Blueprint, g

from dfjsp.board.asked import body
from dfjsp.board.doors import TeamDoor
from dfjsp.board.problems import NOT_FOUND, Problem
from dfjsp.board.site import secret, site

routes = Blueprint("sign_in", __name__)


def _door() -> TeamDoor:
    door = site().door
    if not isinstance(door, TeamDoor):
        raise Problem(NOT_FOUND, "This board is for one user, who has its link.")
    return door


@routes.post("/api/sign-in")
def sign_in() -> dict[str, str]:
    asked = body()
    g.new_secret = _door().sign_in(asked.text("role"), asked.text("password"))
    return {}


@routes.post("/api/sign-out")
def sign_out() -> dict[str, str]:
    _door().sign_out(secret())
    return {}
