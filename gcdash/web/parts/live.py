"""Callbacks that keep a part of a page in step with the link. `docs/pages.md` shows how to use them.

Such a part is a **channel**. Its callback's input is the store `ask-NAME`, which the gate
(`assets/scripts/gate.js`) sets to the newest link whenever the last answer has come.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import orjson
from dash import ClientsideFunction, Input, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from gcdash.cache import cache_key
from gcdash.figures.style import Figure, Trace
from gcdash.io.links import load_link
from gcdash.lessons.goals import draw_goals
from gcdash.model.errors import InputError
from gcdash.web.parts.elements import attrs, walk
from gcdash.web.parts.page import Ask, Channel, Site

_IN_THE_SHELL = {"announcement", "spectrum-badge"}
"""Never declared: with an output outside its page, Dash would call a channel as it mounts, with no link."""


@dataclass(kw_only=True)
class Reply:
    """What a channel shows. Only what it has declared among its outputs reaches the page."""

    figures: dict[str, Figure] = field(default_factory=dict)
    """By the name of the plot."""
    overlays: dict[str, list[Trace]] = field(default_factory=dict)
    """Traces that lie on another channel's figure."""
    children: dict[str, Any] = field(default_factory=dict)
    """By the id of the element."""
    props: dict[str, dict[str, Any]] = field(default_factory=dict)
    announce: str = ""
    """For screen readers."""
    done: float = 1.0
    """Below 1, the browser shows progress and asks again."""
    drawn: str | None = None


def part(name: str, *children: Any, frames: bool = False, film: bool = False, **props: Any) -> Component:
    """What the channel `name` fills, which it does only while this is shown.

    `frames` and `film` say that `frames.follow` moves it with the sliders, and with the scrubber.
    """
    stores = ["ask", "answer", *["ask-frames", "frames"] * (frames or film)]
    problem = html.P("", id=f"problem-{name}", className="problem cause", role="alert")
    facts = attrs(data_channel=name, data_frames="" if frames else None, data_film="" if film else None)
    return html.Div([problem, *children, *(dcc.Store(id=f"{s}-{name}") for s in stores)], **props, **facts)


def output(identifier: Any, prop: str) -> Output:
    """Pages share ids, such as those of the sidebar, so each output may have several callbacks."""
    return Output(identifier, prop, allow_duplicate=True)


def figures(*plots: str) -> list[Output]:
    return [output({"plot": plot, "part": "figure"}, "data") for plot in plots]


def overlays(*plots: str) -> list[Output]:
    return [output({"plot": plot, "part": "overlay"}, "data") for plot in plots]


def children(*identifiers: str) -> list[Output]:
    return [output(identifier, "children") for identifier in identifiers if identifier not in _IN_THE_SHELL]


def follow(site: Site, name: str, draw: Callable[[Ask], Reply], outputs: Sequence[Output]) -> None:
    """A channel whose answer takes milliseconds, and is cached whole."""

    def answer(ask: Ask) -> bytes:
        key = cache_key(name, ask.view, ask.held, site.lessons.find(ask.view.lesson))
        return site.work.cache.remember(key, lambda: encoded(draw(ask)))

    _register(site, name, answer, outputs)


def follow_plan(
    site: Site,
    name: str,
    plan_for: Callable[[Ask], Any],
    draw: Callable[[Any, Ask], Reply],
    outputs: Sequence[Output],
    shaped_by: Iterable[str] = (),
) -> None:
    """A channel that works through a `Plan`, a slice each call, and draws the answer so far.

    Its part holds an `elements.progress`. `shaped_by` names options that change the drawing, not the plan.
    """

    def answer(ask: Ask) -> bytes:
        plan = plan_for(ask)
        pieces = site.work.advance(plan)
        done = plan.share_done(pieces[-1])
        subject = cache_key(plan, [ask.view[option] for option in shaped_by])
        shown_subject, _, shown_pieces = str(ask.drawn).partition(":")
        # Another worker or replica may be ahead of this one, and the picture should not step back.
        behind = shown_pieces >= f"{len(pieces):06d}"
        if shown_subject == subject and (behind or (ask.hurried and done < 1)):
            return encoded(Reply(done=done, drawn=ask.drawn))
        reply = draw(plan.assemble(pieces), ask)
        reply.done, reply.drawn = done, f"{subject}:{len(pieces):06d}"
        return encoded(reply)

    progress = output(f"progress-{name}", "value")
    _register(site, name, lambda ask: site.work.in_lane(lambda: answer(ask)), [*outputs, progress])


def fill(site: Site, name: str, page: Component, link: str) -> None:
    """Put a channel's first answer into its page's layout, so that it need not wait for plotly to load."""
    channel = site.channels[name]
    by_id = {str(node.id): node for node in walk(page) if hasattr(node, "id")}
    for declared, value in zip(channel.outputs, channel.callback({"link": link}, None), strict=True):
        if value is not no_update:
            setattr(by_id[str(declared.component_id)], declared.component_property, value)


def read_ask(asked: object, held: object) -> Ask:
    if not isinstance(asked, dict):
        raise InputError("The request holds no link.")
    return Ask(load_link(asked.get("link")), held, asked.get("drawn"), bool(asked.get("hurried")))


def encoded(value: Reply | Component) -> bytes:
    """As JSON, several times faster than by Dash's own way."""
    return orjson.dumps(value, Component.to_plotly_json, orjson.OPT_SERIALIZE_NUMPY)


def _register(site: Site, name: str, answer: Callable[[Ask], bytes], outputs: Sequence[Output]) -> None:
    own = [Output(f"answer-{name}", "data"), Output(f"problem-{name}", "children")]

    @site.app.callback(
        [*own, *outputs], Input(f"ask-{name}", "data"), State("held", "data"), prevent_initial_call=True
    )
    def respond(asked: object, held: object) -> list[Any]:
        try:
            ask = read_ask(asked, held)
            reply = Reply(**orjson.loads(answer(ask)))
            if lesson := site.lessons.find(ask.view.lesson):
                draw_goals(reply.figures, lesson, ask.view)
        except InputError as error:
            reply, problem = Reply(), str(error)
        else:
            problem = ""
        if reply.announce:
            reply.children["announcement"] = reply.announce
        for identifier in _IN_THE_SHELL & reply.children.keys():
            set_props(identifier, {"children": reply.children[identifier]})
        reply.props[f"progress-{name}"] = {"value": f"{reply.done:.3f}".removesuffix(".000")}
        status = {"channel": name, "done": reply.done, "drawn": reply.drawn}
        return [status, problem, *(_value(reply, declared) for declared in outputs)]

    site.channels[name] = Channel(answer, respond, [*own, *outputs])
    answered = ClientsideFunction("gcdash", "answered")
    site.app.clientside_callback(answered, Input(f"answer-{name}", "data"), prevent_initial_call=True)


def _value(reply: Reply, declared: Output) -> Any:
    match declared.component_id, declared.component_property:
        case {"plot": str(plot), "part": "figure"}, _:
            return reply.figures.get(plot, no_update)
        case {"plot": str(plot), "part": "overlay"}, _:
            return reply.overlays.get(plot, no_update)
        case str(identifier), "children":
            return reply.children.get(identifier, no_update)
        case identifier, prop:
            return reply.props.get(str(identifier), {}).get(prop, no_update)
    raise AssertionError
