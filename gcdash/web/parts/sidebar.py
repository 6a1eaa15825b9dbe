"""The scenario's controls, which stand beside every page that computes."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from gcdash.figures.readouts import spectrum_label
from gcdash.io.scenario import SCENARIO_KEYS
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import ADVANCED, MAIN, NO_TIME_LIMIT, QUANTITIES, SETTINGS, Parameters
from gcdash.studies.presets import PRESETS
from gcdash.web.parts import live
from gcdash.web.parts.controls import number_field
from gcdash.web.parts.elements import attrs, change_button


def scenario_changes(parameters: Parameters) -> dict[str, Any]:
    """The changes to the link that load these parameters, and show their whole run. The spectrum stays."""
    return dict.fromkeys([*SETTINGS, "day"]) | parameters.brief_numbers()


def sidebar() -> Component:
    presets = [
        change_button(
            preset.label, scenario_changes(preset.parameters), id=f"preset-{key}", title=preset.about
        )
        for key, preset in PRESETS.items()
    ]
    reset = change_button(
        "Reset", dict.fromkeys(SCENARIO_KEYS) | scenario_changes(Parameters()), id="reset", className="quiet"
    )
    advanced = [html.Summary(["Advanced constants", html.Span("", id="advanced-changed")])]
    return html.Aside(
        [
            html.Div([number_field(QUANTITIES[name]) for name in MAIN], className="dock"),
            html.Div(
                [
                    number_field(QUANTITIES["t_max"]),
                    html.Div([html.H2("The paper's cases"), reset], className="row-head"),
                    html.Div(presets, className="presets"),
                    html.Details(
                        advanced + [number_field(QUANTITIES[name]) for name in ADVANCED], id="advanced"
                    ),
                ],
                className="more",
            ),
        ],
        className="sidebar",
        **attrs(aria_label="Scenario"),
    )


def texts(parameters: Parameters) -> dict[str, str]:
    """The words beside the sliders. One channel of each page sends them, and declares `OUTPUTS`."""
    changed = len(parameters.changed_constants())
    centers = parameters.n0 / PRESETS["isolated"].parameters.n0
    return {
        "meaning-m_total": f"{percent(parameters.mutated_share)} of daughters mutated",
        "meaning-b": f"recycling every {pretty(parameters.recycling_time, 2)} days",
        "meaning-x_in": f"affinity Ka/Ka* = {pretty(parameters.ka_ratio)}",
        "meaning-n0": f"enough for {pretty(centers, 2)} centers" if centers >= 1.05 else "in one center",
        "meaning-t_max": "no limit" if parameters.t_max == NO_TIME_LIMIT else "",
        "advanced-changed": f" ({changed} changed)" if changed else "",
        "spectrum-badge": spectrum_label(parameters.spectrum),
    }


OUTPUTS = live.children(*texts(Parameters()))
