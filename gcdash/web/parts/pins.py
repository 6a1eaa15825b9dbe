"""Pinned scenarios: their names, their table, and their runs for the plots."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from gcdash.figures.captions import pin_names
from gcdash.figures.population import Other
from gcdash.figures.readouts import COMPARED, spectrum_label
from gcdash.figures.verdicts import judge
from gcdash.io.links import MAX_PINS, Pin, View, brief_scenario
from gcdash.io.scenario import SCENARIO_KEYS
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.parameters import QUANTITIES, Parameters
from gcdash.model.run import Result, simulate
from gcdash.model.spectrum import MAX_NAME_LENGTH
from gcdash.web.parts import live
from gcdash.web.parts.elements import action_button, attrs, card, change_button, rich, table, table_row

_COLUMNS = [quantity for quantity in QUANTITIES.values() if not quantity.group]
OUTPUTS = live.children("pins")


def pin_button() -> Component:
    about = f"Keep this scenario on the plot, to compare (up to {MAX_PINS})"
    return action_button("Pin", "pin", " ".join(SCENARIO_KEYS), id="pin", title=about)


def pins_place() -> Component:
    return html.Div(id="pins")


@lru_cache(maxsize=16)  # pins stay the same through a drag
def _pinned_run(parameters: Parameters, _spectrum_name: str) -> Result:
    return simulate(parameters)


def pinned_runs(view: View, *, named: bool = True) -> list[Other]:
    runs = []
    for pin, name in zip(view.pins, pin_names(view) if named else [""] * len(view.pins), strict=True):
        try:
            runs.append(Other(pin.slot, name, _pinned_run(pin.parameters, pin.parameters.spectrum.name)))
        except InputError as error:
            raise InputError(f"Pin {pin.slot}: {error}") from None
    return runs


def _cells(run: Result) -> list[str]:
    changed = run.parameters.changed_constants() | run.parameters.beyond()
    others = [f"{key} {value if isinstance(value, str) else pretty(value)}" for key, value in changed.items()]
    return [
        *(pretty(getattr(run.parameters, quantity.name), 4) for quantity in _COLUMNS),
        judge(run).label,
        *(readout.text(run) for readout in COMPARED),
        "; ".join(filter(None, [*others, spectrum_label(run.parameters.spectrum)])),
    ]


def now_texts(view: View, result: Result) -> dict[str, str]:
    """The table's first row, for a frame."""
    return {f"now-{place}": text for place, text in enumerate(_cells(result) if view.pins else [])}


def _chip(pin: Pin, name: str) -> Component:
    slot, own_name = pin.slot, pin.name != f"Pin {pin.slot}"
    load = dict.fromkeys(SCENARIO_KEYS) | brief_scenario(pin.parameters)
    remove = {f"pin{slot}.{key}": None for key in ("name", *SCENARIO_KEYS)}
    box = dcc.Input(
        id=f"name-pin{slot}",
        name=f"pin{slot}.name",  # the key of the link that it sets
        type="text",
        value=pin.name * own_name,
        placeholder=name,
        debounce=True,
        maxLength=MAX_NAME_LENGTH,
    )
    buttons = [
        change_button(word, changes, className="quiet", **attrs(aria_label=f"{word} pin {slot}", **more))
        for word, changes, more in (("Load", load, {}), ("Remove", remove, {"data_reveal": "pin"}))
    ]
    label = html.Label(f"Name of pin {slot}", htmlFor=f"name-pin{slot}", className="unseen")
    return html.Div([label, box, *buttons], id=f"chip-pin{slot}", className=f"pin pin-{slot}")


def pins_card(view: View, result: Result, pinned: Sequence[Other]) -> dict[str, Any]:
    """The children of `pins_place`; and its rows apart, which `/_live` has always given."""
    if not pinned:
        return {"pins": [], "pins-now": [], "pins-kept": []}
    symbols, labels = [rich(q.symbol) for q in _COLUMNS], [readout.label for readout in COMPARED]
    now = [html.Span(text, id=identifier) for identifier, text in now_texts(view, result).items()]
    kept = [table_row([name, *_cells(run)], className=f"pin-{slot}") for slot, name, run in pinned]
    rows = {"pins-now": [table_row(["Now", *now], className="pin-0")], "pins-kept": kept}
    bodies = [html.Tbody(content, id=identifier) for identifier, content in rows.items()]
    chips = [_chip(pin, other.name) for pin, other in zip(view.pins, pinned, strict=True)]
    return rows | {
        "pins": card(
            html.H2("Pinned scenarios"),
            html.Div(chips, className="pins"),
            table("Pinned scenarios", ["Scenario", *symbols, "Outcome", *labels, "Also differs in"], *bodies),
        )
    }
