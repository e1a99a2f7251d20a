"""The routes, and the guards that keep filings on this computer."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from flask import Flask, Response, abort, jsonify, render_template, request, send_file
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from tariffcheck._formats.html import script_hash
from tariffcheck._run.registry import installed
from tariffcheck._serve.jobs import Job
from tariffcheck._serve.uploads import saved

MOST_BYTES, MOST_FILES = 128 * 2**20, 5000
TOO_LARGE = f"One upload may hold {MOST_BYTES >> 20} MB and {MOST_FILES:,} files at most."
_HOSTS = ("127.0.0.1", "localhost")


class Settings(NamedTuple):
    """What was chosen on the command line. No request can name a file."""

    root: str
    """The folder for uploads, while they are being checked."""
    config: str | None = None
    map: str | None = None


def make_app(settings: Settings) -> Flask:
    app, registry = Flask(__name__, template_folder="."), installed()
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES, MAX_FORM_PARTS=MOST_FILES + 10)
    maps = {found.name: found.name for found in registry.maps()}
    own_map = os.path.basename(settings.map) if settings.map else ""
    maps |= {own_map: settings.map} if settings.map else {}
    methodologies = {m.id: m.title for m in registry.methodologies()}
    app.before_request(_refuse_strangers)
    app.after_request(_with_headers)
    app.register_error_handler(HTTPException, _as_json)

    def order(job: Job, *fields: str) -> dict[str, Any]:
        name = request.form.get("map", own_map)
        if name and name not in maps:
            abort(400, f"There is no such map. Installed: {', '.join(maps)}.")
        inputs = []
        for field in fields:
            if not (files := request.files.getlist(field)):
                abort(400, f'Send the files as parts named "{field}".')
            inside = field * (len(fields) > 1)
            inputs += [os.path.join(inside, n) for n in saved(files, job.files / inside)]
        return {"inputs": inputs, "config": settings.config, "map": maps.get(name)}

    @app.get("/")
    def page() -> str:
        limits = {"bytes": MOST_BYTES, "files": MOST_FILES, "refusal": TOO_LARGE}
        config = settings.config and os.path.basename(settings.config)
        lists = {"maps": maps, "methodologies": methodologies}
        return render_template("page.html", own_map=own_map, config=config, **limits, **lists)

    @app.post("/check")
    def check() -> Response:
        format = request.form.get("format", "json")
        if format not in (*registry.formats, "xlsx"):
            abort(400, f"There is no such format. Installed: {', '.join(registry.formats)}, xlsx.")
        with closing(Job(settings.root)) as job:
            return _file(job, work="check", format=format, **order(job, "file"))

    @app.post("/report")
    def report() -> Response:
        """For the page: lines of progress, and last the HTML report."""
        job = Job(settings.root)
        try:
            events = job.events(work="check", format="html", **order(job, "file"))
        except BaseException:
            job.close()
            raise
        response = Response(_lines(job, events), mimetype="application/x-ndjson")
        response.call_on_close(job.close)
        return response

    @app.post("/diff")
    def diff() -> Response:
        with closing(Job(settings.root)) as job:
            wanted = order(job, "old", "new")
            if len(wanted["inputs"]) != 2:
                abort(400, "Choose one earlier and one later filing.")
            return _file(job, work="diff", **wanted)

    @app.get("/template")
    def template() -> Response:
        if (id := request.args.get("methodology")) not in methodologies:
            abort(404, "There is no such methodology.")
        with closing(Job(settings.root)) as job:
            return _file(job, work="template", id=id)

    @app.get("/example")
    def example() -> Response:
        with closing(Job(settings.root)) as job:
            return _file(job, work="example")

    return app


def _file(job: Job, **order: Any) -> Response:
    *_, last = job.events(**order)
    if "error" in last:
        abort(422, last["error"])
    return send_file(io.BytesIO(job.answer()), as_attachment=True, download_name=last["name"])


def _lines(job: Job, events: Iterator[dict[str, Any]]) -> Iterator[str]:
    for event in events:
        yield (
            json.dumps(event | ({"html": job.answer().decode()} if "name" in event else {})) + "\n"
        )


def _refuse_strangers() -> None:
    """Another site can reach this port through the user's own browser."""
    host, port = request.headers.get("Host", "").lower(), request.environ["SERVER_PORT"]
    own = [f"{name}:{port}" for name in _HOSTS] + list(_HOSTS) * (port == "80")
    origin = request.headers.get("Origin", f"http://{host}").lower()
    is_embedded = request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
    if host not in own or origin != f"http://{host}" or (is_embedded and request.path != "/"):
        abort(403, "This page answers only itself, on this computer.")


def _with_headers(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = (
        f"default-src 'none'; script-src 'self' 'sha256-{script_hash()}'; img-src data:; "
        "style-src 'self' 'unsafe-inline'; connect-src 'self'; frame-src blob:; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'self'"
    )
    response.headers.update({"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"})
    return response


def _as_json(error: HTTPException) -> tuple[Response, int]:
    is_large = isinstance(error, RequestEntityTooLarge)
    return jsonify(error=TOO_LARGE if is_large else error.description), error.code or 500
