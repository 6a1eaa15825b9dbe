"""Data: the model on measured spectra."""

from dash import html
from dash.development.base_component import Component

from gcdash.figures.data import spectrum_figure
from gcdash.figures.motion import marks_of, moving
from gcdash.figures.population import Other, population_figure
from gcdash.figures.readouts import COMPARED
from gcdash.figures.style import Figure
from gcdash.figures.verdicts import judge, verdict
from gcdash.io import exports
from gcdash.io.links import View
from gcdash.io.numbers import exact
from gcdash.io.scenario import SPECTRUM_KEYS, dump_spectrum, family_settings
from gcdash.measured.spectra import (
    BENEFICIAL_SHARE,
    DEWITT_SPECTRUM,
    LARGEST_BENEFIT,
    SKEMPI_SPECTRUM,
    family_spectrum,
)
from gcdash.model.notation import percent, pretty
from gcdash.model.parameters import Parameters
from gcdash.model.run import Result, simulate
from gcdash.model.spectrum import PAPER_SPECTRUM, Spectrum
from gcdash.studies.reliance import reliance
from gcdash.web.pages import data_tables
from gcdash.web.parts import elements, frames, live, sidebar
from gcdash.web.parts.controls import dropdown, slider, stops
from gcdash.web.parts.frames import Frame
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Page, Site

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


def layout(site: Site, _view: View) -> list[Component]:
    sources = [
        elements.change_button(
            label, dict.fromkeys(SPECTRUM_KEYS) | dump_spectrum(spectrum), id=f"source-{key}"
        )
        for key, (label, spectrum, _) in _SOURCES.items()
    ]
    own = elements.action_button("Your own table ↓", "reveal", "spectrum-form", className="quiet")
    family = [
        html.Div(
            [
                html.Span([f"{q.label}: ", html.B("", id=f"value-{q.name}")], title=q.help),
                slider(q, "spectrum"),
            ]
        )
        for q in _FAMILY
    ]
    spectrum = elements.card(
        elements.plot(
            "spectrum", "What mutations do", "The share of mutations by their change in binding energy"
        ),
        html.Div(family, id="family", className="family", hidden=True),
        html.Div([dropdown("cut"), html.P(id="spectrum-rows")], id="cut", className="cut", hidden=True),
        html.P("", id="spectrum-warning", className="warning"),
        html.P(id="spectrum-credit", className="note"),
    )
    outcome = elements.card(
        elements.plot(
            "population", "What follows", "Living B cells over time, under this spectrum and the paper's"
        ),
        html.Div(id="spectrum-readouts"),
    )
    fit = elements.page_link("Fit", site.address("fit"), id="to-fit", **elements.attrs(data_page="fit"))
    pointer = html.P(["The model against an experiment, and your own time course, are on ", fit, "."])
    return [
        html.Div([html.Span("Spectrum"), *sources, own], className="toolbar"),
        live.part(
            "data",
            html.Div([spectrum, outcome], className="pair"),
            data_tables.SPECTRUM_FORM.layout(),
            elements.card(pointer),
            className="stack",
            frames=True,
        ),
    ]


def _runs(view: View) -> dict[str, Result]:
    """The scenario under its own spectrum, and under the paper's if that is another."""
    runs = {"This spectrum": simulate(view.parameters)}
    if view.parameters.spectrum != PAPER_SPECTRUM:
        runs["The paper's"] = simulate(view.parameters.replace(spectrum=PAPER_SPECTRUM))
    return runs


def _rows_sentence(spectrum: Spectrum) -> str:
    total = sum(spectrum.weights)
    if not spectrum.counted:
        return f"The cut removes {percent(spectrum.weight_cut / total)} of this spectrum."
    removed = f"The cut removes {spectrum.weight_cut:,.0f} of {total:,.0f} rows."
    return f"{removed} Of the rest, {percent(spectrum.beneficial_share, 2)} improve binding."


def _figures(ask: Ask, runs: dict[str, Result]) -> dict[str, Figure]:
    result, *paper = runs.values()
    others = [Other(_PAPER_SLOT, "The paper's", run) for run in paper]
    population = population_figure(result, others, name="This spectrum", compact=True)
    for trace in population["data"]:
        if trace["name"] == "The paper's":  # unlike a pin, it follows the sliders
            trace |= moving("paper", trace)
    return {"spectrum": spectrum_figure(ask.view.parameters.spectrum), "population": population}


def _run_texts(runs: dict[str, Result]) -> dict[str, str]:
    """The cells of the table of readouts."""
    return {
        f"run-{column}-{row}": text
        for column, run in enumerate(runs.values())
        for row, text in enumerate([judge(run).label, *(readout.text(run) for readout in COMPARED)])
    }


def _texts(parameters: Parameters, result: Result) -> dict[str, str]:
    family, rests = family_settings(parameters.spectrum) or (0, 0), reliance(result)
    return sidebar.texts(parameters) | {
        "spectrum-warning": rests.sentence if rests and rests.fragile else "",
        "value-beneficial_share": percent(family[0]),
        "value-largest_benefit": f"{pretty(family[1])} kcal/mol",
    }


def _family_stops(family: tuple[float, float]) -> dict[str, dict[str, str]]:
    """The family's two sliders share the key `spectrum`, so each one's stops hold the other's value."""
    props = {}
    for place, quantity in enumerate(_FAMILY):
        values = list(stops(quantity)[1])
        values[min(range(len(values)), key=lambda i: abs(float(values[i]) - family[place]))] = exact(
            family[place]
        )
        pairs = [(value, exact(family[1])) if place == 0 else (exact(family[0]), value) for value in values]
        props[f"stops-{quantity.name}"] = {"data-stops": " ".join(f"family:{a}:{b}" for a, b in pairs)}
    return props


def draw(ask: Ask) -> Reply:
    parameters, runs = ask.view.parameters, _runs(ask.view)
    spectrum, result = parameters.spectrum, next(iter(runs.values()))
    source = str(dump_spectrum(spectrum).get("spectrum", "paper")).partition(":")[0]
    family, texts = family_settings(spectrum), _run_texts(runs)
    rows = [
        [label, *(html.Span(texts[key], id=key) for key in texts if key.endswith(f"-{row}"))]
        for row, label in enumerate(["Outcome", *(readout.label for readout in COMPARED)])
    ]
    credit = _SOURCES[source][2] if source in _SOURCES else "Your own spectrum. The link holds its bins."
    return Reply(
        figures=_figures(ask, runs),
        children={
            **_texts(parameters, result),
            "spectrum-rows": _rows_sentence(spectrum),
            "spectrum-credit": credit,
            "spectrum-readouts": elements.simple_table(
                "Readouts under each spectrum", ["Readout", *runs], rows
            ),
        },
        props={
            **{f"source-{key}": {"aria-pressed": str(key == source).lower()} for key in _SOURCES},
            "family": {"hidden": family is None},
            "cut": {"hidden": source in ("paper", "family") and spectrum.cut is None},
            **(_family_stops(family) if family else {}),
        },
        announce=verdict(result),
    )


def frame(ask: Ask) -> Frame:
    runs = _runs(ask.view)
    return Frame(
        plots={name: marks_of(figure) for name, figure in _figures(ask, runs).items()},
        texts=_texts(ask.view.parameters, next(iter(runs.values()))) | _run_texts(runs),
    )


def register(site: Site) -> None:
    outputs = [
        *live.figures("spectrum", "population"),
        *live.children(*(f"spectrum-{part}" for part in ("rows", "warning", "credit", "readouts"))),
        *live.children(*(f"value-{quantity.name}" for quantity in _FAMILY)),
        *(live.output(f"stops-{quantity.name}", "data-stops") for quantity in _FAMILY),
        *(live.output(f"source-{key}", "aria-pressed") for key in _SOURCES),
        *(live.output(identifier, "hidden") for identifier in ("family", "cut")),
        *sidebar.OUTPUTS,
    ]
    live.follow(site, "data", draw, outputs)
    frames.follow(site, "data", frame)
    data_tables.SPECTRUM_FORM.register(site)


PAGE = Page(
    name="data",
    layout=layout,
    register=register,
    tables={
        "spectrum": lambda ask, _: exports.spectrum_table(ask.view.parameters),
        "population": lambda ask, _: exports.course_table(list(_runs(ask.view).items())),
    },
)
