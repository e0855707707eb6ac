"""Puts the board's parts together."""

from flask import Flask, Response, current_app, jsonify, make_response, render_template, request

from dfjsp.board import changing, files, jobs, pages, plan, runs, sign_in, site, terminal
from dfjsp.board.doors import TeamDoor
from dfjsp.board.problems import SIGN_IN, Problem, problem_of


def _answer(error: Exception) -> Response:
    problem = problem_of(error)
    if problem is None:
        current_app.logger.exception("%s %s failed", request.method, request.path, exc_info=error)
        problem = Problem(500, "The board has a fault. Its log has the details.")
    if request.path.startswith("/api/"):
        return make_response(jsonify(message=problem.message, lines=problem.lines), problem.status)
    is_team = isinstance(site.site().door, TeamDoor)
    page = "sign_in.html" if is_team and problem.status == SIGN_IN else "problem.html"
    return make_response(render_template(page, problem=problem, is_team=is_team), problem.status)


def create_app(shared: site.Site) -> Flask:
    app = Flask(__name__)
    app.extensions["dfjsp"] = shared
    app.config["MAX_CONTENT_LENGTH"] = files.LARGEST_UPLOAD
    app.before_request(site.admit)
    app.after_request(site.seal)
    app.teardown_request(site.release)
    app.register_error_handler(Exception, _answer)
    for part in (changing, files, jobs, pages, plan, runs, sign_in, terminal):
        app.register_blueprint(part.routes)
    return app
