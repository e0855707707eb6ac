"""The pages. The board's is the report's own, with the board's parts added."""

import json
import re

from flask import Blueprint, render_template
from markupsafe import escape

from dfjsp.board.doors import TeamDoor
from dfjsp.board.files import LARGEST_UPLOAD
from dfjsp.board.plan import plan_as_json
from dfjsp.board.site import connection, require, rights, script_nonce, site
from dfjsp.database import records, value_of

routes = Blueprint("pages", __name__)


def _who() -> dict[str, object]:
    return {
        "role": connection().info.user,
        "is_team": isinstance(site().door, TeamDoor),
        "may": rights(),
    }


@routes.get("/")
def board() -> str:
    who = _who()
    report, beside = plan_as_json(connection(), None, details=False)
    facts = json.dumps(who | {"largest_upload": LARGEST_UPLOAD, "beside": beside})

    # All is put into the extension's own page before any of the shop's text is there.
    page: str = value_of(connection(), "SELECT dfjsp_report_page()")
    page = re.sub(r'<meta http-equiv="Content-Security-Policy"[^>]*>', "", page)
    page = page.replace("<script>", f'<script nonce="{script_nonce()}">')
    page = page.replace("</head>", render_template("board_head.html") + "</head>")
    before, _, after = page.partition("{{data}}")
    after = after.replace("</body>", render_template("board.html", facts=facts, **who) + "</body>")
    return before + str(escape(report)) + after


@routes.get("/terminals")
def terminals() -> str:
    require("report")
    stations = records(
        connection(),
        """SELECT 'machine' AS sort, machine_id AS id, name,
                  coalesce(work_center, initcap(kind) || 's') AS place, kind = 'fitter' AS is_last
           FROM dfjsp.machines
           UNION ALL
           SELECT 'person', resource_id, name, 'People', true
           FROM dfjsp.resources WHERE kind = 'operator'
           ORDER BY is_last, place, id""",
    )
    places: dict[str, list[dict[str, object]]] = {}
    for station in stations:
        places.setdefault(station["place"], []).append(station)
    return render_template("terminals.html", places=places, **_who())


@routes.get("/terminal")
def terminal() -> str:
    """It has nothing of the shop in it, so that it opens while the database is away."""
    return render_template("terminal.html")
