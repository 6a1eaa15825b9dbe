"""Controls that are bound to a key of the link: sliders with their boxes, and choices.

Each carries its key as `data-key`, by which `assets/scripts/link.js` keeps it in step with the link.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, set_props
from dash.development.base_component import Component

from gcdash.io.links import link_values, load_view
from gcdash.io.numbers import exact, parse_number
from gcdash.io.options import DAY, OPTIONS, as_text
from gcdash.io.scenario import NO_CUT
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.parameters import NO_TIME_LIMIT, SETTINGS, Parameters
from gcdash.model.quantity import OFF, Choice, Quantity
from gcdash.model.spectrum import CUT
from gcdash.web.parts.elements import action_button, attrs, link_changes, rich

CUT_CHOICE = Choice(
    CUT.name,
    CUT.label,
    NO_CUT,
    {exact(-cut / 2): f"{pretty(-cut / 2)} {CUT.unit}" for cut in (1, 2, 3, 4, 5, 6, 8, 12)}
    | {NO_CUT: "No cut"},
)
_BOUND: dict[str, Choice | Quantity] = {**SETTINGS, **OPTIONS, CUT.name: CUT_CHOICE}
DEFAULTS = {
    key: as_text(bound.default)
    for key, bound in {**SETTINGS, **OPTIONS}.items()
    if key not in Parameters().brief_numbers()
}
"""The values that a link leaves out."""
_FILM_STEPS = 300


@cache
def stops(quantity: Quantity) -> tuple[float, tuple[str, ...]]:
    """A slider's left end, and the link's text at each of its steps.

    There is one more step for a value that lies apart: 0 on a log scale, "off", or no time limit.
    """
    low, high = map(math.log10 if quantity.log else float, quantity.slider or quantity.accepted)
    places = [low + step * quantity.step for step in range(round((high - low) / quantity.step) + 1)]
    texts = [exact(float(f"{10**place:.2g}") if quantity.log else round(place, 10) + 0) for place in places]
    if quantity.log and quantity.accepts(0):
        low, texts = low - quantity.step, ["0", *texts]
    beyond = [OFF] * quantity.may_be_off + [exact(NO_TIME_LIMIT)] * (quantity.name == "t_max")
    return low, (*texts, *beyond)


def slider(quantity: Quantity, key: str | None = None) -> Component:
    """With another `key`, a callback must set its stops: `data-stops` of `stops-NAME`."""
    low, texts = stops(quantity)
    return _slider(
        quantity.name, quantity.label, key or quantity.name, low, quantity.step, texts, quantity.unit
    )


def _slider(name: str, label: str, key: str, low: float, step: float, texts: Sequence[str], unit: str) -> Any:
    high = round(low + step * (len(texts) - 1), 10)
    control = dcc.Slider(  # its own box for typing misreads what is typed
        low, high, step, value=low, id=f"slider-{name}", marks=None, allow_direct_input=False
    )
    facts = attrs(data_slider=label, data_key=key, data_stops=" ".join(texts), data_unit=unit)
    return html.Div(control, id=f"stops-{name}", className="slider", **facts)


def scrubber(*beside: Any) -> Component:
    """Play, pause and a slider for the key `day`. A channel sets `film_stops`, and the text `time-label`."""
    return html.Div(
        [
            action_button(None, "play", id="play", className="icon play", **attrs(aria_label="Play")),
            _slider("time", DAY.label, DAY.name, 0, 1, [DEFAULTS[DAY.name]] * (_FILM_STEPS + 1), DAY.unit),
            html.Span("", id="time-label"),
            *beside,
        ],
        className="scrubber",
    )


SCRUBBER_OUTPUTS = [
    Output("stops-time", "data-stops", allow_duplicate=True),
    Output("stops-time", "data-seconds", allow_duplicate=True),
    Output("slider-time", "max", allow_duplicate=True),
    Output("time-label", "children", allow_duplicate=True),
]


def film_stops(last_day: float, steps: int = _FILM_STEPS, seconds: float = 7) -> dict[str, dict[str, Any]]:
    """The `props` of a reply that spread the scrubber over a run, which Play shows in so many seconds."""
    days = [f"{last_day * step / steps:.4g}" for step in range(steps)]
    facts = attrs(data_stops=" ".join([*days, DEFAULTS[DAY.name]]), data_seconds=seconds)
    return {"stops-time": facts, "slider-time": {"max": steps}}


def day_label(day: float, last_day: float) -> str:
    day = min(day, last_day)
    return f"Day {day:.{1 if last_day >= 2 else 2}f}" if day < 100 else f"Day {pretty(day)}"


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
    meaning = [html.Span("", id=f"meaning-{name}"), html.Span(quantity.unit, className="unit")]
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
        **attrs(data_key=name, data_box=""),
    )


def _choice(name: str) -> Choice:
    choice = _BOUND[name]
    assert isinstance(choice, Choice)
    return choice


def switches(name: str) -> Component:
    """A choice among a few words. Dash's own radio items have roles that confuse screen readers."""
    choice = _choice(name)
    buttons = [
        action_button(label, "tick" if choice.many else "choose", word, **attrs(data_key=name))
        for word, label in choice.choices.items()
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
    return labelled_dropdown(f"option-{name}", choice.label, choice.choices, key=name, value=choice.default)


def labelled_dropdown(
    identifier: str, label: str, choices: Mapping[str, str], key: str | None = None, **props: Any
) -> Component:
    settings: dict[str, Any] = {"clearable": False, "searchable": False, "maxHeight": 320, **props}
    options: Any = [{"label": words, "value": word} for word, words in choices.items()]
    control = dcc.Dropdown(id=identifier, options=options, **settings)
    facts = attrs(data_dropdown=props.get("value", ""), data_key=key)
    return html.Div([html.Label(label, htmlFor=identifier), control], className="choice", **facts)


def change_link(changes: Mapping[str, Any], *, undoable: bool = False) -> None:
    """From inside a callback: have the browser change keys of its link. `undoable` adds a step to Back."""
    act("change" if undoable else "set", link_changes(changes))


def act(action: str, argument: Any = None) -> None:
    """From inside a callback, once: have the browser run one of `gcdash.actions`, such as "reveal"."""
    set_props("act", {"data": [action, argument]})


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("gcdash", "act"), Input("act", "data"), prevent_initial_call=True
    )
    for key, bound in _BOUND.items():
        if isinstance(bound, Quantity):
            _register_box(app, bound)
        else:
            chosen, control = ClientsideFunction("gcdash", "chosen"), f"option-{key}"
            app.clientside_callback(
                chosen, Input(control, "value"), State(control, "id"), prevent_initial_call=True
            )


def _register_box(app: Dash, quantity: Quantity) -> None:
    """What is typed is read here, so that the page and the command line read numbers alike."""
    name = quantity.name

    @app.callback(
        Output(f"message-{name}", "children"),
        Input(f"typed-{name}", "data"),
        State("link", "data"),
        prevent_initial_call=True,
    )
    def read_box(text: object, link: object) -> str:
        try:
            value = as_text(parse_number(str(text), quantity))
            load_view({**link_values(link), name: value})  # it must also fit the other values
        except InputError as error:
            return str(error).replace(name, quantity.label, 1) if str(error).startswith(name) else str(error)
        change_link({name: value})
        return ""
