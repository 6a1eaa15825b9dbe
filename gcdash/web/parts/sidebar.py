"""The scenario's controls, which stand beside every page that computes."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from gcdash.figures.readouts import spectrum_label
from gcdash.io.scenario import SCENARIO_KEYS
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import ADVANCED, BEYOND, MAIN, NO_TIME_LIMIT, QUANTITIES, SETTINGS, Parameters
from gcdash.studies.presets import BEYOND_PRESETS, PRESETS, Preset
from gcdash.web.parts import live
from gcdash.web.parts.controls import number_field, switches
from gcdash.web.parts.elements import attrs, change_button


def scenario_changes(parameters: Parameters) -> dict[str, Any]:
    """The changes to the link that load these parameters, and show their whole run. The spectrum stays."""
    return dict.fromkeys([*SETTINGS, "day"]) | parameters.brief_numbers()


def _presets(presets: Mapping[str, Preset]) -> Component:
    buttons = [
        change_button(
            preset.label, scenario_changes(preset.parameters), id=f"preset-{key}", title=preset.about
        )
        for key, preset in presets.items()
    ]
    return html.Div(buttons, className="presets")


def _beyond(unfolded: bool) -> Component:
    stop = SETTINGS["stop"]
    return html.Details(
        [
            html.Summary("Beyond the paper", title="Our additions. The paper's model has none of them."),
            *(number_field(QUANTITIES[name]) for name in BEYOND if name in QUANTITIES),
            html.Div([html.Span(stop.label, title=stop.help), switches(stop.name)], className="field-stop"),
            _presets(BEYOND_PRESETS),
        ],
        id="beyond",
        open=unfolded,
    )


def beyond_badge() -> Component:
    """For the header. `data-while` shows it as long as the link sets any of those keys."""
    return change_button(
        ["Beyond the paper", html.Span("Turn off")],
        dict.fromkeys(BEYOND),
        id="beyond-badge",
        hidden=True,
        title="This scenario uses additions of ours. Turn them all off to return to the paper's model.",
        **attrs(data_while=" ".join(BEYOND)),
    )


def sidebar(parameters: Parameters) -> Component:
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
                    _beyond(bool(parameters.beyond())),
                    html.Div([html.H2("The paper's cases"), reset], className="row-head"),
                    _presets(PRESETS),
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
        **_beyond_texts(parameters),
        "advanced-changed": f" ({changed} changed)" if changed else "",
        "spectrum-badge": spectrum_label(parameters.spectrum),
    }


def _beyond_texts(p: Parameters) -> dict[str, str]:
    room, fading, strong = "no crowding", "the antigen lasts", "all cells mutate alike"
    if p.capacity is not None:
        room = f"the founders fill {percent(p.n0 / p.capacity, 2)}"
    if p.antigen_half_life is not None:
        fading = f"{percent(0.5 ** (p.t_max / p.antigen_half_life), 2)} left at the time limit"
    if p.strong_mutation != 1:
        strong = f"{pretty(p.strong_mutation * p.m_total)} per day beyond X₀"
    return {"meaning-capacity": room, "meaning-antigen_half_life": fading, "meaning-strong_mutation": strong}


OUTPUTS = live.children(*texts(Parameters()))
