"""Pinned scenarios: their names, their table, and their runs for the plots."""

from functools import lru_cache
from typing import Any

from dash import ClientsideFunction, Dash, Input, State, dcc, html
from dash.development.base_component import Component

from gcdash.figures.population import Other
from gcdash.figures.readouts import COMPARED, OUTCOME_LABELS, spectrum_label
from gcdash.io.links import MAX_PINS, View
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.parameters import QUANTITIES, Parameters
from gcdash.model.run import Result, simulate
from gcdash.model.spectrum import MAX_NAME_LENGTH
from gcdash.web.parts.elements import action_button, attrs, card, rich, table, table_row, when

_SLOTS = range(1, MAX_PINS + 1)
_COLUMNS = [quantity for quantity in QUANTITIES.values() if not quantity.group]


def pin_button() -> Component:
    return action_button(
        "Pin", "pin", id="pin", title=f"Keep this scenario on the plot, to compare (up to {MAX_PINS})"
    )


def pins_card() -> Component:
    def chip(slot: int) -> Component:
        name = dcc.Input(
            id=f"name-pin{slot}", type="text", value="", debounce=True, maxLength=MAX_NAME_LENGTH
        )
        return when(
            f"pin{slot}!=",
            html.Label(f"Name of pin {slot}", htmlFor=f"name-pin{slot}", className="unseen"),
            name,
            action_button(
                "Load", "loadPin", str(slot), className="quiet", **attrs(aria_label=f"Load pin {slot}")
            ),
            action_button(
                "Remove", "removePin", str(slot), className="quiet", **attrs(aria_label=f"Remove pin {slot}")
            ),
            className=f"pin pin-{slot}",
        )

    head = [
        "Scenario",
        *(rich(q.symbol) for q in _COLUMNS),
        "Outcome",
        *(r.label for r in COMPARED),
        "Also differs in",
    ]
    return when(
        "pins!=",
        card(
            html.H2("Pinned scenarios"),
            html.Div([chip(slot) for slot in _SLOTS], className="pins"),
            table("Pinned scenarios", head, html.Tbody(id="pins-now"), html.Tbody(id="pins-kept")),
        ),
        id="pins",
    )


@lru_cache(maxsize=8)  # pins stay the same through a drag
def _pinned_run(parameters: Parameters, _spectrum_name: str) -> Result:
    return simulate(parameters)


def pinned_runs(view: View) -> list[Other]:
    runs = []
    for pin in view.pins:
        try:
            runs.append(Other(pin.slot, pin.name, _pinned_run(pin.parameters, pin.parameters.spectrum.name)))
        except InputError as error:
            raise InputError(f"Pin {pin.slot}: {error}") from None
    return runs


def pin_rows(result: Result, pinned: list[Other]) -> dict[str, Any]:
    """The children of the table's two bodies."""

    def row(name: str, run: Result, slot: int) -> Component:
        values = run.parameters.numbers()
        others = [f"{key} {pretty(value)}" for key, value in run.parameters.changed_constants().items()]
        cells = [
            name,
            *(pretty(values[quantity.name], 4) for quantity in _COLUMNS),
            OUTCOME_LABELS[run.outcome],
            *(readout.text(run) for readout in COMPARED),
            "; ".join(filter(None, [*others, spectrum_label(run.parameters.spectrum)])),
        ]
        return table_row(cells, className=f"pin-{slot}")

    return {
        "pins-now": [row("Now", result, 0)] if pinned else [],
        "pins-kept": [row(other.name, other.result, other.slot) for other in pinned],
    }


def register(app: Dash) -> None:
    for slot in _SLOTS:
        name = f"name-pin{slot}"
        renamed = ClientsideFunction("gcdash", "pinRenamed")
        app.clientside_callback(renamed, Input(name, "value"), State(name, "id"), prevent_initial_call=True)
