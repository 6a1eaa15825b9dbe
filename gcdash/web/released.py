"""`POST /_live/NAME`: a channel's reply as plain JSON, for programs written against that route.

The pages do not use it.
"""

import dataclasses

from flask import Response, abort, jsonify, request

from gcdash.model.errors import InputError
from gcdash.web.parts.live import read_ask
from gcdash.web.parts.page import Site

_OF_CHANCE = ("settings", "ensemble", "curve")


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
            return Response(site.channels[name](ask), mimetype="application/json")
        except InputError as error:
            return jsonify(problem=str(error))
