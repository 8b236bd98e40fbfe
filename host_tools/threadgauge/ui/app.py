"""The Flask application: its pages, and what is the same for all of them."""

import mimetypes

import jinja2
from flask import Flask, Response, g
from werkzeug.exceptions import HTTPException

from threadgauge import __version__
from threadgauge.errors import Refusal
from threadgauge.messages import in_window
from threadgauge.ui import guard, text, uploads
from threadgauge.ui.desk import Desk
from threadgauge.ui.pages import frame, gauge, jobs, lookup, measurements, practice, shop
from threadgauge.ui.tasks import Busy, explained
from threadgauge.workflows.look_up import shown

# Windows takes the type of a file from its registry, where other programs are known to spoil these.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(desk: Desk) -> Flask:
    app = Flask(__package__)
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)
    for page in (frame, lookup, jobs, gauge, measurements, shop, practice):
        app.register_blueprint(page.blueprint)

    def worded(message: object) -> str:
        return uploads.without_folders(in_window(message), desk.scratch)

    def sentence(message: object) -> str:
        return text.sentence(worded(message))

    pages = app.jinja_env
    pages.undefined, pages.trim_blocks, pages.lstrip_blocks = jinja2.StrictUndefined, True, True
    pages.filters.update(worded=worded, sentence=sentence, shown=shown, table_title=text.table_title)
    pages.globals.update(desk=desk, version=__version__, most_bytes=uploads.MAX_REQUEST_BYTES)

    @app.before_request
    def lay_out_desk() -> None:
        g.desk = desk

    @app.after_request
    def protect(response: Response) -> Response:
        for name, value in guard.HEADERS.items():
            response.headers.setdefault(name, value)
        return response

    @app.errorhandler(Exception)
    def refuse(error: Exception) -> Response | HTTPException:
        if isinstance(error, HTTPException):
            return error
        status = 409 if isinstance(error, Busy) else 422 if isinstance(error, Refusal) else 500
        return Response(sentence(explained(error)), status, mimetype="text/plain")

    return app
