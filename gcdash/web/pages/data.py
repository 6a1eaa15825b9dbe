"""Data: the model on measured spectra, and against measured time courses."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from gcdash.figures.data import comparison_figure, spectrum_figure
from gcdash.figures.population import Other, population_figure
from gcdash.figures.readouts import COMPARED, NONE, OUTCOME_LABELS, verdict
from gcdash.io import exports
from gcdash.io.links import View
from gcdash.io.options import FIRST_DAY
from gcdash.io.scenario import SPECTRUM_KEYS, dump_spectrum, family_settings
from gcdash.measured.spectra import (
    BENEFICIAL_SHARE,
    DEWITT_SPECTRUM,
    LARGEST_BENEFIT,
    SKEMPI_SPECTRUM,
    family_spectrum,
)
from gcdash.measured.time_courses import DEWITT_TIME_COURSE, Point
from gcdash.model.notation import percent, pretty
from gcdash.model.run import Result, simulate
from gcdash.model.spectrum import PAPER_SPECTRUM, Spectrum
from gcdash.studies.comparison import Comparison, compare
from gcdash.studies.reliance import reliance
from gcdash.web.pages import data_tables
from gcdash.web.parts import elements
from gcdash.web.parts.controls import dropdown, number_field, slider, watch
from gcdash.web.parts.live import Ask, Reply, quick_channel
from gcdash.web.parts.page import Page, Site
from gcdash.web.parts.sidebar import sidebar_reply

_SOURCES = {
    "paper": (
        "The paper's",
        PAPER_SPECTRUM,
        "Our reconstruction of Fig. 1 from the paper's text and fits. It comes from protein complexes in "
        "general (the PINT database), not from antibodies.",
    ),
    "skempi": (
        "SKEMPI",
        SKEMPI_SPECTRUM,
        "Single mutations of antibody–antigen complexes in SKEMPI 2.0 (Jankauskaitė et al. 2019). "
        "Experimenters chose these mutations; they are not a random sample.",
    ),
    "dewitt": (
        "DeWitt scan",
        DEWITT_SPECTRUM,
        "Every change one nucleotide away from one naive antibody, in the deep mutational scan of DeWitt et "
        "al. 2025.",
    ),
    "family": ("Adjustable", family_spectrum(), "The paper's spectrum, with a beneficial tail that you set."),
}
_FAMILY = (BENEFICIAL_SHARE, LARGEST_BENEFIT)
_PAPER_SLOT = 1
_MOST_LISTED_DAYS = 40


def layout(_site: Site, _view: View) -> list[Component]:
    sources = [
        elements.change_button(
            label, dict.fromkeys(SPECTRUM_KEYS) | dump_spectrum(spectrum), id=f"source-{key}"
        )
        for key, (label, spectrum, _) in _SOURCES.items()
    ]
    own = elements.action_button("Your own table ↓", "show", "spectrum-form", className="quiet")
    family = [
        html.Div([html.Span([f"{q.label}: ", html.B(id=f"value-{q.name}")], title=q.help), slider(q)])
        for q in _FAMILY
    ]
    spectrum = elements.card(
        elements.plot(
            "spectrum", "What mutations do", "The share of mutations by their change in binding energy"
        ),
        html.Div(family, id="family", className="family", hidden=True),
        html.Div([dropdown("cut"), html.P(id="spectrum-rows")], id="cut", className="cut", hidden=True),
        html.P(id="spectrum-warning", className="warning"),
        html.P(id="spectrum-credit", className="note"),
    )
    outcome = elements.card(
        elements.plot(
            "population", "What follows", "Living B cells over time, under this spectrum and the paper's"
        ),
        html.Div(id="spectrum-readouts"),
    )
    example = elements.action_button(
        "Back to the example", "dropHeld", id="show-example", className="quiet", hidden=True
    )
    experiment = [
        elements.card(
            elements.plot(
                "experiment",
                "The model against an experiment",
                "The model's course and measured values",
                example,
            ),
            number_field(FIRST_DAY),
        ),
        elements.card(
            html.P(id="experiment-verdict", className="lead"),
            html.Div(id="experiment-days"),
            html.Div(id="experiment-notes"),
        ),
    ]
    return [
        html.Div([html.Span("Spectrum"), *sources, own], className="toolbar"),
        elements.problem("data"),
        elements.live(
            "data",
            html.Div([spectrum, outcome], className="pair"),
            data_tables.SPECTRUM_FORM.layout(),
            html.Div(experiment, className="pair"),
            data_tables.COURSE_FORM.layout(),
            className="stack",
            **elements.attrs(data_held=""),
        ),
    ]


def _runs(view: View) -> dict[str, Result]:
    """The scenario under its own spectrum, and under the paper's if that is another."""
    runs = {"This spectrum": simulate(view.parameters)}
    if view.parameters.spectrum != PAPER_SPECTRUM:
        runs["The paper's"] = simulate(view.parameters.replace(spectrum=PAPER_SPECTRUM))
    return runs


def _comparison(ask: Ask, result: Result) -> Comparison:
    course = DEWITT_TIME_COURSE if ask.held is None else data_tables.held_course(ask.held)
    return compare(result, course, ask.view["first_day"])


def _rows_sentence(spectrum: Spectrum) -> str:
    total = sum(spectrum.weights)
    if not spectrum.counted:
        return f"The cut removes {percent(spectrum.weight_cut / total)} of this spectrum."
    removed = f"The cut removes {spectrum.weight_cut:,.0f} of {total:,.0f} rows."
    return f"{removed} Of the rest, {percent(spectrum.beneficial_share, 2)} improve binding."


def _day_row(comparison: Comparison, point: Point) -> list[str]:
    model, factor = comparison.model_on(point.day), comparison.factor(point)
    miss = f"{pretty(max(factor, 1 / factor))}× too {'high' if factor > 1 else 'low'}" if factor else NONE
    error = f" ± {pretty(point.error, 2)}" if point.error else ""
    return [
        pretty(point.day),
        pretty(point.value) + error,
        "outside its run" if model is None else pretty(model),
        miss,
    ]


def _experiment_children(comparison: Comparison) -> dict[str, Any]:
    course = comparison.course
    rows = [_day_row(comparison, point) for point in course.points[:_MOST_LISTED_DAYS]]
    head = ("Day", "Measured", "Model", "The model's Ka is" if comparison.of_affinity else "The model is")
    notes: list[Any] = [
        html.P(course.credit or f"Measured: {course.label}, from {course.name}.", className="note")
    ]
    if course.caveats:
        caveats = html.Ul([html.Li(caveat) for caveat in course.caveats], className="note")
        notes.append(html.Details([html.Summary("Caveats"), caveats], open=True))
    return {
        "experiment-verdict": comparison.sentence,
        "experiment-days": elements.simple_table("The model and the measurements by day", head, rows),
        "experiment-notes": notes,
    }


def draw(ask: Ask) -> Reply:
    parameters, runs = ask.view.parameters, _runs(ask.view)
    spectrum, (result, *paper) = parameters.spectrum, runs.values()
    source = str(dump_spectrum(spectrum).get("spectrum", "paper")).partition(":")[0]
    family, rests, comparison = family_settings(spectrum), reliance(result), _comparison(ask, result)
    readouts = [
        ["Outcome", *(OUTCOME_LABELS[run.outcome] for run in runs.values())],
        *([readout.label, *map(readout.text, runs.values())] for readout in COMPARED),
    ]
    others = [Other(_PAPER_SLOT, "The paper's", run) for run in paper]
    reply = sidebar_reply(parameters)
    reply.figures = {
        "spectrum": spectrum_figure(spectrum),
        "population": population_figure(result, others, name="This spectrum", compact=True),
        "experiment": comparison_figure(comparison),
    }
    reply.children |= {
        "spectrum-rows": _rows_sentence(spectrum),
        "spectrum-warning": rests.sentence if rests and rests.fragile else "",
        "spectrum-credit": _SOURCES[source][2]
        if source in _SOURCES
        else "Your own spectrum. The link holds its bins.",
        "spectrum-readouts": elements.simple_table(
            "Readouts under each spectrum", ["Readout", *runs], readouts
        ),
        **_experiment_children(comparison),
    }
    reply.props = {
        **{f"source-{key}": {"aria-pressed": str(key == source).lower()} for key in _SOURCES},
        "family": {"hidden": family is None},
        "cut": {"hidden": source in ("paper", "family") and spectrum.cut is None},
        "show-example": {"hidden": ask.held is None},
    }
    if family:
        reply.children |= {
            "value-beneficial_share": percent(family[0]),
            "value-largest_benefit": f"{pretty(family[1])} kcal/mol",
        }
    reply.announce = verdict(result)
    return reply


def register(site: Site) -> None:
    quick_channel(site.app, site.work, "data", draw)
    for quantity in _FAMILY:
        watch(site.app, f"slider-{quantity.name}")
    for form in data_tables.FORMS:
        form.register(site)


PAGE = Page(
    name="data",
    layout=layout,
    register=register,
    tables={
        "spectrum": lambda ask, _: exports.spectrum_table(ask.view.parameters),
        "population": lambda ask, _: exports.course_table(list(_runs(ask.view).items())),
        "experiment": lambda ask, _: exports.comparison_table(
            _comparison(ask, simulate(ask.view.parameters)), ask.view.parameters, ask.view["first_day"]
        ),
    },
)
