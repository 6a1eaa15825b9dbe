"""What the Chance page is made of."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from gcdash.io.links import View
from gcdash.studies.ensemble.plan import CENTERS, MIGRATION, SEED
from gcdash.studies.presets import CHANCE_EXAMPLE
from gcdash.web.parts import controls, days, elements, live
from gcdash.web.parts.controls import number_field
from gcdash.web.parts.page import Site

READOUTS = {
    "recovered": (
        "Recovered",
        "Centers that are back at their starting size, with a mean affinity beyond neutral.",
    ),
    "extinct": (
        "Extinct",
        "Centers that lost their last cell. With migration an empty center can be refilled.",
    ),
    "undecided": ("Undecided", "Centers that were still under way at the time limit."),
    "recovered_share": (
        "Recovered (95% interval)",
        "The share that recovered, with Wilson's interval. Migration ties the centers' fates together, so "
        "that no interval applies.",
    ),
    "survival_probability": (
        "Survival if isolated",
        "The branching process's chance that one isolated center survives, with no time limit. Without "
        "migration, the recovered share should come close to it once none is undecided. With crowding or "
        "fading antigen there is no such formula, and that share is the answer.",
    ),
    "median_improvement": ("Median improvement", "Of the recovered centers: the gain in total affinity."),
    "spleen_improvement": (
        "Spleen's improvement",
        "Ka summed over all centers, each at its own end, divided by the same at the start. A dead center "
        "counts with its founders at the start and as nothing at the end. A few lucky lines make it noisy, "
        "so beneath it is a 95% interval for its mean over many spleens.",
    ),
}


def layout(_site: Site, _view: View) -> list[Component]:
    example = elements.change_button(
        "One center",
        CHANCE_EXAMPLE | {"day": None},
        id="preset-center",
        title="3000 founders, 0.5 kcal/mol weak, with no time limit (Fig. 5)",
    )
    start = html.Div(
        [html.Span("Centers start from", className="name"), html.Span("", id="meaning-start"), example],
        className="choice start",
    )
    roll = html.Button("Roll again", id="roll-again", type="button", className="primary")
    settings = [
        start,
        number_field(CENTERS),
        number_field(MIGRATION),
        html.Div([number_field(SEED), roll], className="seed"),
    ]
    courses = elements.plot("ensemble", "Same start, different luck", "Cells in each center over time")
    spleen = elements.plot(
        "spleen",
        "The spleen",
        "One dot for each center, sized by its cells and coloured by its strong fraction",
    )
    legend = elements.note("One dot is one center, and its volume shows its cells. Grey specks are empty.")
    spreads = [
        elements.card(
            elements.plot(
                "improvements", "Spread of improvement", "Histogram of the recovered centers' improvement"
            )
        ),
        elements.card(
            elements.plot(
                "days", "Spread of recovery day", "Histogram of the recovered centers' day of recovery"
            )
        ),
    ]
    all_or_nothing = elements.card(
        elements.plot("all-or-none", "All or none", "Histogram of the strong fraction across centers"),
        elements.note(
            "Centers that started on random days, seen at one moment. Most of those under way are nearly all "
            "weak or mostly strong, because the takeover is quick. Empty and finished centers are left out."
        ),
    )
    curve = elements.card(
        live.part(
            "curve",
            elements.plot(
                "migration", "What migration is worth", "The spleen's improvement against the migration rate"
            ),
            elements.progress("curve", "Progress of the migration curve"),
            **elements.attrs(data_after="ensemble"),
        ),
        elements.note(
            "The spleen's improvement is Ka summed over all centers at their ends, over the same at the "
            "start. A dead center counts as 0, so with no migration it lies below the paper's typical "
            "survivor."
        ),
    )
    readouts: list[Any] = [elements.readout(key, *words) for key, words in READOUTS.items()]
    spread = [html.Span("", id="spleen-spread"), elements.progress("spread", "Progress of further spleens")]
    readouts[-1].children.append(live.part("spread", *spread, **elements.attrs(data_after="ensemble")))
    return [
        live.part("settings", *settings, frames=True, className="card chance-settings"),
        live.part(
            "ensemble",
            html.Div(
                [html.P(id="chance-verdict"), elements.progress("ensemble", "Progress of the ensemble")],
                className="verdict plain",
            ),
            html.Div(readouts, className="readouts"),
            html.Div(
                [
                    elements.card(
                        courses,
                        elements.note(
                            "The stepper is the paper's typical course, as on Explore. A center that has "
                            "recovered stops, and keeps its size, unless “Stop at” is the time limit."
                        ),
                    ),
                    elements.card(spleen, legend, controls.scrubber()),
                ],
                className="pair tall",
            ),
            html.Div([all_or_nothing, curve, *spreads], className="pair"),
            days.card(),
            film=True,
            className="stack",
        ),
    ]
