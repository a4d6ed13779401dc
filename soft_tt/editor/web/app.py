"""The web application: the page's own files, its requests and its downloads."""

import base64
from collections.abc import Callable
from functools import lru_cache
from importlib.resources import files
from pathlib import PurePosixPath
from typing import Any

from flask import Flask, Response, abort, request
from pydantic import ValidationError, validate_call
from werkzeug.exceptions import HTTPException

from soft_tt.editor.base import BaseEditor
from soft_tt.editor.editor import Editor
from soft_tt.editor.exams.editor import ExamEditor
from soft_tt.editor.web.actions import Actions
from soft_tt.editor.web.base_actions import CHANGES, OTHERS
from soft_tt.editor.web.base_presenter import Json
from soft_tt.editor.web.exams.actions import ExamActions
from soft_tt.editor.web.exams.presenter import ExamPresenter
from soft_tt.editor.web.exports import EXPORTS, export
from soft_tt.editor.web.guards import BODY_BYTES, HEADERS
from soft_tt.editor.web.presenter import Presenter
from soft_tt.editor.web.workspace import ChangedOnDisk, Workspace
from soft_tt.errors import InputError
from soft_tt.phrases import printable

# Windows takes types from its registry, where that of scripts is often wrong.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


def make_app(workspace: Workspace) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = BODY_BYTES
    assets = _assets()

    @lru_cache(1)  # Taking up unsaved work brings another editor.
    def handlers(editor: BaseEditor[Any, Any]) -> dict[str, Callable[..., Json]]:
        actions = _actions(workspace, editor)
        return {
            name: validate_call(getattr(actions, name))
            for name in (*CHANGES, *OTHERS)
            if hasattr(actions, name)
        }

    @app.get("/")
    @app.get("/<name>")
    def asset(name: str = "editor.html") -> Response:
        if name not in assets:
            abort(404)
        return Response(assets[name], mimetype=_TYPES[PurePosixPath(name).suffix])

    @app.post("/api/export")
    def download() -> Json:
        form = next((form for form in EXPORTS if form == _body().get("format")), None) or abort(400)
        with workspace.lock:
            report = workspace.editor.report()
        data, notes = export(report, form)
        return {"base64": base64.b64encode(data).decode(), "notes": [*map(printable, notes)]}

    @app.post("/api/<name>")
    def act(name: str) -> Json | tuple[Json, int]:
        body = _body()
        revision = body.pop("revision", None)
        with workspace.lock:
            editor = workspace.editor
            handler = handlers(editor).get(name) or abort(404)
            if name in CHANGES and workspace.mending:
                return _refusal("busy", "The search is running. Stop it, or wait for it to end.", 409)
            if name in CHANGES and revision != workspace.revision:
                text = "The timetable was changed in another tab, so nothing was done. It is up to date now."
                return _refusal("stale", text, 409)
            answer = handler(**body)
            return answer if workspace.editor is editor else handlers(workspace.editor)["state"]()

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(HEADERS)
        return response

    app.register_error_handler(InputError, lambda error: _refusal("refused", str(error), 422))
    app.register_error_handler(ValidationError, _malformed)
    app.register_error_handler(ChangedOnDisk, _changed_on_disk)
    app.register_error_handler(HTTPException, lambda error: _refusal("failed", error.description, error.code))
    return app


def _actions(workspace: Workspace, editor: BaseEditor[Any, Any]) -> Actions | ExamActions:
    if isinstance(editor, ExamEditor):
        return ExamActions(ExamPresenter(workspace, editor))
    assert isinstance(editor, Editor)
    return Actions(Presenter(workspace, editor))


def _assets() -> dict[str, bytes]:
    """Reads all that can be served, so that no request leads to the disk."""
    shared, own = files("soft_tt.reports") / "page", files("soft_tt.editor.web") / "static"
    found = [shared / "grid.css", shared / "grid.js", *own.iterdir()]
    return {file.name: file.read_bytes() for file in found if PurePosixPath(file.name).suffix in _TYPES}


def _body() -> dict[str, Any]:
    try:
        body = request.get_json()
    except RecursionError:
        abort(400, "The body is nested too deeply.")
    return body if isinstance(body, dict) else abort(400, "The body must be a JSON object.")


def _refusal(kind: str, text: str, status: int) -> tuple[Json, int]:
    return {"refusal": kind, "text": printable(text)}, status


def _malformed(error: ValidationError) -> tuple[Json, int]:
    first = error.errors()[0]
    return _refusal("failed", f"{'.'.join(map(str, first['loc']))}: {first['msg']}.", 400)


def _changed_on_disk(error: ChangedOnDisk) -> tuple[Json, int]:
    body, status = _refusal("changed on disk", "Nothing was saved, since a file has changed on disk.", 409)
    return body | {"files": [printable(path.name) for path in error.files]}, status
