"""Pictures that follow the link while it changes: the server's half. `live.js` is the browser's.

A channel is a route that turns a link into a `Reply`. It is not a Dash callback, for two reasons. Dash drops
a reply as soon as a newer request exists, so on a slow network a drag would show nothing. And its bookkeeping
in the browser costs more for each frame than the drawing does.
"""

import gzip
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import orjson
from dash import Dash
from flask import Response, jsonify, request

from gcdash.cache import cache_key
from gcdash.figures.style import Figure, Trace
from gcdash.io.links import View, load_link
from gcdash.model.errors import InputError
from gcdash.web.server.work import Work


@dataclass(frozen=True)
class Ask:
    view: View
    held: Any = None
    """What the browser holds beside the link: a time course of the user's. Not yet checked."""
    drawn: Any = None
    """The `drawn` of the reply that is on the screen."""


@dataclass(kw_only=True)
class Reply:
    figures: dict[str, Figure] = field(default_factory=dict)
    """By the name of the plot."""
    overlays: dict[str, list[Trace]] = field(default_factory=dict)
    """Traces that lie on another channel's figure."""
    children: dict[str, Any] = field(default_factory=dict)
    """By the id of the element. One element takes either always text or never."""
    props: dict[str, dict[str, Any]] = field(default_factory=dict)
    announce: str = ""
    """For screen readers, once the link has settled."""
    done: float = 1.0
    """Below 1, the browser shows progress and asks again."""
    drawn: str | None = None


def quick_channel(app: Dash, work: Work, name: str, draw: Callable[[Ask], Reply]) -> None:
    """A channel whose answer takes milliseconds, and is cached whole."""

    def answer(ask: Ask) -> bytes:
        return work.cache.remember(cache_key(name, ask.view, ask.held), lambda: _encode(draw(ask)))

    _register(app, name, answer)


def long_channel(
    app: Dash,
    work: Work,
    name: str,
    plan_for: Callable[[View], Any],
    draw: Callable[[Any, View], Reply],
    shaped_by: tuple[str, ...] = (),
) -> None:
    """A channel that works through a `Plan`, a slice each request, and draws the answer so far.

    `shaped_by` names the options that change the drawing though not the plan.
    """

    def answer(ask: Ask) -> bytes:
        plan = plan_for(ask.view)
        pieces = work.advance(plan)
        subject = cache_key(plan, [ask.view[option] for option in shaped_by])
        shown_subject, _, shown_pieces = str(ask.drawn).partition(":")
        drawn = f"{subject}:{len(pieces):06d}"
        # Another worker or replica may be ahead of this one, and the picture should not step back.
        if shown_subject == subject and shown_pieces >= f"{len(pieces):06d}":
            return _encode(Reply(done=plan.share_done(pieces[-1]), drawn=ask.drawn))
        reply = draw(plan.assemble(pieces), ask.view)
        reply.done, reply.drawn = plan.share_done(pieces[-1]), drawn
        return _encode(reply)

    _register(app, name, lambda ask: work.in_lane(lambda: answer(ask)))


def _encode(reply: Reply) -> bytes:
    """Compressed here, so that the cache holds a quarter of the bytes and a hit costs no more work."""
    content = orjson.dumps(
        vars(reply), lambda component: component.to_plotly_json(), orjson.OPT_SERIALIZE_NUMPY
    )
    return gzip.compress(content, 1, mtime=0)


def _register(app: Dash, name: str, answer: Callable[[Ask], bytes]) -> None:
    def respond() -> Response:
        asked = request.get_json()  # the guards have made sure that it is an object
        try:
            content = answer(Ask(load_link(asked.get("link")), asked.get("held"), asked.get("drawn")))
        except InputError as error:
            return jsonify(problem=str(error))
        if request.accept_encodings["gzip"]:
            return Response(content, headers={"Content-Encoding": "gzip"}, mimetype="application/json")
        return Response(gzip.decompress(content), mimetype="application/json")

    app.server.add_url_rule(
        f"{app.config.url_base_pathname}_live/{name}", f"live-{name}", respond, methods=["POST"]
    )
