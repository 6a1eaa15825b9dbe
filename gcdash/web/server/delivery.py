"""Bundles, compression, and how long a browser may keep each kind of reply."""

import gzip
import mimetypes
import re
import zlib
from functools import partial
from pathlib import Path

from dash import Dash
from flask import Flask, Response, request

_YEAR, _HOUR = 365 * 86400, 3600
_COMPRESSIBLE = ("text/", "application/json", "application/javascript", "image/svg+xml")
_SMALL = 600
BUNDLED = r"^(?!too-old).*\.(js|css)$"
"""The names of the assets that go into bundles. A browser that cannot read those must still be told so."""


def bundle_assets(app: Dash, prefix: str) -> None:
    """Serve the scripts as one file and the styles as another, which spares a new browser 17 requests."""
    kinds = {
        "scripts/all.js": ("text/javascript", app.config.external_scripts),
        "styles/all.css": ("text/css", app.config.external_stylesheets),
    }
    for name, (kind, listed) in kinds.items():
        files = sorted(Path(app.config.assets_folder, name).parent.iterdir())
        body = b"\n".join(file.read_bytes() for file in files if re.match(BUNDLED, file.name))
        app.server.add_url_rule(f"{prefix}assets/{name}", name, partial(Response, body, mimetype=kind))
        listed.append(f"{prefix}assets/{name}?m={zlib.crc32(body)}")


def compress_and_cache(server: Flask, prefix: str, *, private: bool) -> None:
    """Static files are compressed once, and replies each time. `private` bars shared caches."""
    # Some Windows machines call these plain text, which a browser would refuse to run.
    for suffix, kind in ((".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml")):
        mimetypes.add_type(kind, suffix)
    compressed: dict[tuple[int, int], bytes] = {}  # bounded by the files that ship

    @server.after_request
    def deliver(response: Response) -> Response:
        static = request.path.startswith((f"{prefix}assets/", f"{prefix}_dash-component-suites/"))
        if static and response.status_code in (200, 304):
            versioned = "m" in request.args or response.cache_control.max_age == _YEAR
            audience = "private" if private else "public"
            response.headers["Cache-Control"] = f"{audience}, max-age={_YEAR if versioned else _HOUR}"
        else:
            response.headers["Cache-Control"] = "no-store"
        if response.status_code != 200 or not (response.mimetype or "").startswith(_COMPRESSIBLE):
            return response
        if response.content_encoding:
            return response
        response.vary.add("Accept-Encoding")
        response.direct_passthrough = False
        if static and "async-markdown" in request.path:
            # Lookbehind is a syntax error before Safari 16.4. Here it only makes links of bare addresses.
            response.set_data(response.get_data().replace(b"(?<!", b"(?!"))
        if static and request.path.endswith("/plotly.min.js"):
            # Chrome then compiles it on another core as it arrives, while Dash starts.
            response.set_data(b"//# allFunctionsCalledOnLoad\n" + response.get_data())
        if not request.accept_encodings["gzip"] or len(body := response.get_data()) < _SMALL:
            return response
        if static and (key := (len(body), zlib.crc32(body))) not in compressed:
            compressed[key] = gzip.compress(body, 3)
        response.set_data(compressed[key] if static else gzip.compress(body, 1))
        response.content_encoding = "gzip"
        return response
