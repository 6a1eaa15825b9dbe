"""`POST /_live/NAME`: a channel's reply as plain JSON, for programs written against that route.

The pages do not use it.
"""

import dataclasses

import orjson
from flask import Response, abort, jsonify, request

from gcdash.figures.fit.plots import course_figure
from gcdash.model.errors import InputError
from gcdash.studies.fit.series import prepare
from gcdash.web.pages.fit.work import courses_of
from gcdash.web.parts.live import read_ask
from gcdash.web.parts.page import Ask, Site

_OF_CHANCE = ("settings", "ensemble", "curve")


def _data(site: Site, ask: Ask) -> bytes:
    """This reply also holds the model against an experiment, which is now on the Fit page."""
    reply, moved = (orjson.loads(site.channels[name].answer(ask)) for name in ("data", "experiment"))
    series = prepare(courses_of(ask)[0])
    figure = reply["figures"]["experiment"] = course_figure(series.kind, series)
    figure["data"] += moved["overlays"]["experiment"]
    reply["children"] |= {key: value for key, value in moved["children"].items() if "experiment" in key}
    reply["props"]["show-example"] = moved["props"]["show-example"]
    return orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)


def register(site: Site) -> None:
    @site.app.server.post(f"{site.prefix}_live/<name>", endpoint="live")
    def respond(name: str) -> Response:
        asked = request.get_json()  # the guards have made sure that it is an object
        if name not in site.channels:
            abort(404)
        try:
            ask = read_ask(asked, asked.get("held"))
            if name in _OF_CHANCE:
                ask = dataclasses.replace(ask, view=ask.view.on_chance())
            reply = _data(site, ask) if name == "data" else site.channels[name].answer(ask)
            return Response(reply, mimetype="application/json")
        except InputError as error:
            return jsonify(problem=str(error))
