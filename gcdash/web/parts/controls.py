"""Controls that are bound to a key of the link: sliders with their boxes, and choices."""

import math
from collections.abc import Mapping
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, set_props
from dash.development.base_component import Component

from gcdash.io.links import link_values, load_view
from gcdash.io.numbers import exact, parse_number
from gcdash.io.options import OPTIONS, Choice, as_text
from gcdash.io.scenario import NO_CUT
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.parameters import QUANTITIES
from gcdash.model.quantity import Quantity
from gcdash.model.spectrum import CUT
from gcdash.web.parts.elements import action_button, attrs, link_changes, rich

CUT_CHOICE = Choice(
    CUT.name,
    CUT.label,
    NO_CUT,
    {exact(-cut / 2): f"{pretty(-cut / 2)} {CUT.unit}" for cut in (1, 2, 3, 4, 5, 6, 8, 12)}
    | {NO_CUT: "No cut"},
)
_BOUND: dict[str, Choice | Quantity] = {**QUANTITIES, **OPTIONS, CUT.name: CUT_CHOICE}


def _positions(quantity: Quantity) -> tuple[float, float]:
    """A slider's ends. A log slider whose quantity may be 0 has one more step at the left, for 0."""
    low, high = quantity.slider or quantity.accepted
    if quantity.log:
        return math.log10(low) - quantity.step * quantity.accepts(0), math.log10(high)
    return low, high


def bindings() -> dict[str, dict[str, Any]]:
    """What the browser needs to know of each key that has a control."""
    facts: dict[str, dict[str, Any]] = {}
    for key, bound in _BOUND.items():
        facts[key] = {"default": as_text(bound.default)}
        if isinstance(bound, Choice):
            facts[key]["many"] = bound.many
        else:
            facts[key] |= {
                "ends": _positions(bound),
                "log": bound.log,
                "zero": bound.accepts(0),
                "unit": bound.unit,
            }
    return facts


def slider(quantity: Quantity) -> Component:
    low, high = _positions(quantity)
    control = dcc.Slider(
        low,
        high,
        quantity.step,
        value=low,
        id=f"slider-{quantity.name}",
        marks=None,
        allow_direct_input=False,  # the slider's own box misreads what is typed
    )
    return html.Div(control, className="slider", **attrs(data_slider=quantity.label))


def number_field(quantity: Quantity) -> Component:
    """A name, a box to type in, a slider where the quantity has one, and a line for its unit and meaning."""
    name = quantity.name
    words: list[Any] = [
        html.Span(quantity.label, className="words"),
        " ",
        html.Span(rich(quantity.symbol), className="symbol"),
    ]
    box = dcc.Input(
        id=f"input-{name}", type="text", value="", autoComplete="off", spellCheck=False, maxLength=60
    )
    meaning = [html.Span(id=f"meaning-{name}"), html.Span(quantity.unit, className="unit")]
    return html.Div(
        [
            html.Label(words, htmlFor=f"input-{name}", title=quantity.help),
            box,
            dcc.Store(id=f"typed-{name}"),
            html.P(id=f"message-{name}", className="message", role="alert"),
            slider(quantity) if quantity.slider else None,
            html.Div(meaning, className="meaning"),
            html.Span(quantity.help, id=f"about-{name}", className="tip", role="tooltip"),
        ],
        className=f"field field-{name}",
    )


def _choice(name: str) -> Choice:
    choice = _BOUND[name]
    assert isinstance(choice, Choice)
    return choice


def switches(name: str) -> Component:
    """A choice among a few words. Dash's own radio items have roles that confuse screen readers."""
    choice = _choice(name)
    buttons = [
        action_button(label, "choose", word, **attrs(data_key=name)) for word, label in choice.choices.items()
    ]
    return html.Div(
        buttons,
        id=f"switches-{name}",
        className="ticks" if choice.many else "switches",
        role="group",
        **attrs(aria_label=choice.label),
    )


def dropdown(name: str) -> Component:
    choice = _choice(name)
    return labelled_dropdown(f"option-{name}", choice.label, choice.choices)


def labelled_dropdown(identifier: str, label: str, choices: Mapping[str, str], **props: Any) -> Component:
    settings: dict[str, Any] = {"clearable": False, "searchable": False, "maxHeight": 320, **props}
    options: Any = [{"label": words, "value": word} for word, words in choices.items()]
    control = dcc.Dropdown(id=identifier, options=options, **settings)
    return html.Div(
        [html.Label(label, htmlFor=identifier), control], className="choice", **attrs(data_dropdown="")
    )


def change_link(changes: Mapping[str, Any], *, undoable: bool = False) -> None:
    """From inside a callback: have the browser change keys of its link. `undoable` adds a step to Back."""
    set_props("changes", {"data": {"values": link_changes(changes), "undoable": undoable}})


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("gcdash", "applyChanges"), Input("changes", "data"), prevent_initial_call=True
    )
    watch(app, "slider-time")
    for key, bound in _BOUND.items():
        if isinstance(bound, Choice):
            watch(app, f"option-{key}")
            continue
        _register_box(app, bound)
        if bound.slider:
            watch(app, f"slider-{key}")


def watch(app: Dash, control: str) -> None:
    """Tell `assets/scripts/controls.js` when a control's value changes."""
    moved = ClientsideFunction("gcdash", "controlMoved")
    app.clientside_callback(moved, Input(control, "value"), State(control, "id"), prevent_initial_call=True)


def _register_box(app: Dash, quantity: Quantity) -> None:
    name = quantity.name

    @app.callback(
        Output(f"message-{name}", "children"),
        Input(f"typed-{name}", "data"),
        State("link", "data"),
        prevent_initial_call=True,
    )
    def read_box(text: object, link: object) -> str:
        try:
            value = parse_number(str(text), quantity)
            load_view({**link_values(link), name: value})  # it must also fit the other values
        except InputError as error:
            return str(error).replace(name, quantity.label, 1) if str(error).startswith(name) else str(error)
        change_link({name: value})
        return ""
