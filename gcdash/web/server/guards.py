"""What stands between a request and the pages: the password, the limits, the headers and the log."""

import contextlib
import logging
import threading
import traceback
from collections.abc import Collection

from dash import Dash
from dash.exceptions import DependencyException, InvalidResourceError, PreventUpdate
from flask import Response, abort, g, jsonify, request
from werkzeug.exceptions import ClientDisconnected, HTTPException, TooManyRequests, default_exceptions

from gcdash._version import __version__
from gcdash.model.errors import InputError
from gcdash.web.server.password import Password
from gcdash.web.server.settings import Settings
from gcdash.web.server.work import BusyError, UnfinishedError

log = logging.getLogger(__name__)

MAX_CALLBACKS = 24
"""The callbacks that one process takes at once. Past that it says "busy"."""
MAX_BODY = 300_000
MAX_UPLOADS = 2


def guard(app: Dash, settings: Settings, *, upload_callbacks: Collection[str], max_upload_body: int) -> None:
    """Install the guards and `/healthz`. Only `upload_callbacks` take a body past `MAX_BODY`."""
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = max_upload_body
    for number, prefix in enumerate({"/", settings.url_prefix}):
        server.add_url_rule(
            f"{prefix}healthz", f"healthz{number}", lambda: jsonify(status="ok", version=__version__)
        )
    places, upload_places = threading.BoundedSemaphore(MAX_CALLBACKS), threading.BoundedSemaphore(MAX_UPLOADS)
    password = Password(settings.password, settings.url_prefix) if settings.password else None

    def take(semaphore: threading.BoundedSemaphore) -> None:
        if not semaphore.acquire(blocking=False):
            raise BusyError
        g.setdefault("places", []).append(semaphore)

    def admit() -> Response | None:
        if (request.endpoint or "").startswith("healthz"):
            return None
        if password and not password.admits():
            if request.authorization:
                _log(logging.WARNING, "wrong password")
            challenge = {"WWW-Authenticate": 'Basic realm="gcdash", charset="UTF-8"'}
            return _plain("This gcdash needs its password. Any user name will do.", 401, challenge)
        if request.method == "POST" and not request.routing_exception:
            if request.content_length is None or request.content_encoding:
                abort(400, "The body must have a stated length and no encoding.")
            large = request.content_length > MAX_BODY
            if large:
                take(upload_places)  # before it is read, since it fills memory
            _read_body()
            if not large:
                take(places)
            _check_body(app, upload_callbacks, large=large)
        return None

    server.before_request_funcs.setdefault(None, []).insert(0, admit)

    @server.teardown_request
    def give_back(_error: BaseException | None) -> None:
        for semaphore in g.pop("places", []):
            semaphore.release()

    headers = _security_headers(app)

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(headers)
        return response

    for kind in (Exception, InvalidResourceError):
        server.register_error_handler(kind, _answer_error)


def _read_body() -> None:
    with contextlib.suppress(ClientDisconnected):
        if len(request.get_data()) == request.content_length:
            return
    abort(408, "The request stopped arriving before its end. Check the network, and try again.")


def _check_body(app: Dash, upload_callbacks: Collection[str], *, large: bool) -> None:
    """Refuse a body that is neither a channel's request nor a call of a callback with its declared inputs."""
    too_large = f"This request is larger than the limit of {MAX_BODY // 1000} kB."
    for_channel = request.endpoint == "live"
    # A table is one long string. Millions of small values would take far more memory to parse.
    if large and (for_channel or sum(map(request.get_data().count, (b"[", b"{", b","))) > MAX_BODY):
        abort(413, too_large)
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        abort(400, "The body must be a JSON object.")
    if for_channel:
        return
    callback = app.callback_map.get(str(body.get("output")), {})
    if "callback" not in callback:
        abort(400, "This is not a call of one of the page's callbacks.")
    if large and body["output"] not in upload_callbacks:
        abort(413, too_large)
    for kind in ("inputs", "state"):
        given = body.get(kind, [])
        declared = callback[kind]
        if not (isinstance(given, list) and len(given) == len(declared) and all(map(_fits, given, declared))):
            abort(400, "This call does not match its callback's inputs.")


def _fits(given: object, declared: dict[str, str]) -> bool:
    """Whether an input is the declared one. One with a pattern for its id may be a list of them."""
    pattern = declared["id"].startswith("{")
    return all(
        isinstance(item, dict)
        and item.get("property") == declared["property"]
        and (isinstance(item.get("id"), dict) if pattern else item.get("id") == declared["id"])
        for item in (given if pattern and isinstance(given, list) else [given])
    )


def _answer_error(error: Exception) -> Response:
    if isinstance(error, PreventUpdate):
        return Response(status=204)
    if isinstance(error, UnfinishedError):
        return _plain("working", 503, {"Retry-After": "0"})
    if isinstance(error, BusyError):
        _log(logging.WARNING, "busy")
        return _plain("busy", 503, {"Retry-After": "1"})
    if isinstance(error, TooManyRequests):  # not logged: the guesses that fill the line are
        return _plain(
            "Too many passwords are being tried. Trying again…", 429, {"Retry-After": "2", "Refresh": "2"}
        )
    if isinstance(error, InputError):
        error = default_exceptions[400](str(error))
    elif isinstance(error, DependencyException | InvalidResourceError):
        error = default_exceptions[404]()
    if isinstance(error, HTTPException):
        _log(logging.WARNING, f"{error.code} {error.description}")
        return _plain(str(error.description), error.code or 500)
    place = traceback.extract_tb(error.__traceback__)[-1]
    _log(logging.ERROR, f"500 {error!r} at {place.filename}:{place.lineno}")
    return _plain("The server could not answer this request. Its log has the cause.", 500)


def _log(level: int, what: str) -> None:
    """One line, whatever the request holds."""
    log.log(level, "%s", " ".join(f"{request.method} {request.path[:100]!r}: {what[:400]}".split()))


def _plain(text: str, status: int, headers: dict[str, str] | None = None) -> Response:
    return Response(text.encode(errors="replace"), status, headers, mimetype="text/plain")


def _security_headers(app: Dash) -> dict[str, str]:
    policy = (
        "default-src 'self'",
        f"script-src 'self' {' '.join(app.csp_hashes())}",
        "style-src 'self' 'unsafe-inline'",  # Dash, plotly and MathJax write their styles into the page
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'self'",
    )
    return {
        "Content-Security-Policy": "; ".join(policy),
        "X-Content-Type-Options": "nosniff",
        "X-Frame-Options": "SAMEORIGIN",
        "Referrer-Policy": "strict-origin",  # a link holds the user's work, and can be long
    }
