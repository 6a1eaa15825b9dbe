"""The yardstick for a drag: one slider and three plain plots in Dash, with next to nothing to compute."""

import os
from typing import Any

import numpy as np
import waitress
from dash import Dash, Input, Output, dcc, html

PLOTS = ("population", "second", "third")

app = Dash(__name__)
graphs = [dcc.Graph(id=f"plot-{name}", style={"height": "220px"}) for name in PLOTS]
slider = dcc.Slider(
    0, 10, 0.05, value=3, id="slider-m_total", marks=None, updatemode="drag", allow_direct_input=False
)
app.layout = html.Div([slider, *graphs])


@app.callback([Output(f"plot-{name}", "figure") for name in PLOTS], Input("slider-m_total", "value"))
def draw(value: float) -> list[dict[str, Any]]:
    t = np.linspace(0, 14, 140)
    return [
        {"data": [{"x": t, "y": np.sin(t + value)}], "layout": {"margin": {"t": 10, "b": 30}}} for _ in PLOTS
    ]


if __name__ == "__main__":
    port = int(os.environ["GCDASH_PORT"])
    server = waitress.create_server(app.server, host="127.0.0.1", port=port)
    print(f"gcdash is at http://127.0.0.1:{port}/", flush=True)  # the line that `Server` waits for
    server.run()
