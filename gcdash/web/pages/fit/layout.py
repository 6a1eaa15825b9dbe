"""The Fit page's layout: the question and its answer on the first screen, and the rest folded away."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from gcdash.figures.fit.words import short_label
from gcdash.io.links import View
from gcdash.io.options import FIT_SEED
from gcdash.studies.fit.plan import EXAMPLE_FREE
from gcdash.studies.fit.space import FIRST_DAY, FREEABLE
from gcdash.web.pages import data_tables
from gcdash.web.pages.fit.work import LIMIT
from gcdash.web.parts import elements, live, pins
from gcdash.web.parts.controls import number_field, switches
from gcdash.web.parts.elements import action_button, attrs, card, change_button, note, plot
from gcdash.web.parts.page import Site

_INTERVALS = (
    "Each small curve shows how much worse the best fit gets (χ²) when that parameter is held at another "
    "value. The shaded values fit well enough to stay in its 95% interval."
)
_RIVALS = (
    "Each model is fitted to the same days. AIC rewards a close fit and charges for each free parameter. "
    "ΔAIC is the gap to the best: under 2 is as good, and over 10 has next to no support."
)


def _ticks(names: list[str], label: str) -> Component:
    ticks = [
        action_button(
            short_label(FREEABLE[name]),
            "tick",
            name,
            id=f"free-{name}",
            title=FREEABLE[name].help,
            **attrs(data_key="fit_free"),
        )
        for name in names
    ]
    return html.Div(ticks, className="ticks", role="group", **attrs(aria_label=label))


def _set_up() -> Component:
    example = html.Button(
        "Back to the example", id="show-example", type="button", className="quiet", hidden=True
    )
    own = action_button("Your own table ↓", "reveal", "course-form", className="quiet")
    more = html.Details(
        [
            html.Summary(["More", html.Span("", id="more-free")]),
            _ticks([name for name in FREEABLE if name not in EXAMPLE_FREE], "More parameters to free"),
            html.Div([number_field(FIT_SEED), note(f"Another seed starts the search elsewhere. {LIMIT}")]),
        ],
        className="more-free",
    )
    return card(
        html.Span("Data", className="name"),
        html.Div([html.B("", id="fit-data"), example, own], className="toolbar"),
        html.Span("Free", className="name"),
        html.Div([_ticks(list(EXAMPLE_FREE), "Parameters to free"), more], className="toolbar"),
        html.Span("Fixed", className="name"),
        html.Div([switches("fit_from"), html.P("", id="fit-fixed", className="note")], className="fixed"),
        kind="set-up",
    )


def _fold(title: Any, *children: Any, **props: Any) -> Component:
    return html.Details(
        [html.Summary(html.H2(title)), html.Div(list(children))], className="card fold", **props
    )


def _answer() -> list[Component]:
    buttons = [
        change_button(
            "Fit", {"fitting": "on"}, id="start-fit", className="primary", **attrs(data_reveal="fit-verdict")
        ),
        change_button(
            "Stop", {"fitting": None}, id="stop-fit", hidden=True, **attrs(data_reveal="start-fit")
        ),
    ]
    verdict = html.Div(
        [html.P("", id="readout-fit"), html.P("", id="fit-evidence"), html.Div(buttons)],
        id="fit-verdict",
        className="verdict",
        tabIndex=-1,
    )
    course = card(
        plot(
            "experiment",
            "The model against an experiment",
            "The model's course and measured values",
            note("Click a day to leave it out"),
        ),
        number_field(FIRST_DAY),
    )
    use = [
        change_button("Use these values", {}, id="use-fit", className="primary"),
        html.Button("Pin them", id="pin-fit", type="button"),
        action_button("Python", "openShare", className="quiet"),
    ]
    estimates = card(
        plot("estimates", "What the data say, at 95%", "The profile of χ² along each free parameter"),
        html.Ul(id="fit-estimates"),
        html.Div(use, id="fit-uses", className="toolbar"),
        html.P("", id="pin-problem", className="problem", role="alert"),
        kind="estimates",
    )
    return [
        html.Div([verdict, elements.progress("fit", "Progress of the fit")], className="fit-verdict"),
        html.Div([course, estimates], className="pair fill"),
    ]


def _details() -> list[Component]:
    compare = change_button(
        "Compare the models", {"rivals": "on"}, id="compare-models", **attrs(data_reveal="fit-rivals")
    )
    rivals = live.part(
        "rivals",
        html.Div(id="fit-rivals", tabIndex=-1),
        elements.progress("rivals", "Progress of the comparison"),
        **attrs(data_after="fit"),
    )
    closer = card(html.H2("Reading the fit"), html.Ul(id="fit-remarks"), note(_INTERVALS))
    other = card(plot("other", html.Span("", id="other-title"), "The same fit's other measure, by day"))
    variance = plot("variance", "Spread of affinities in a mouse", "Predicted and measured variance by day")
    checks = html.Div([html.Div(id="fit-checks"), variance], className="pair")
    return [
        html.Div([closer, other], id="fit-closer", className="pair", hidden=True),
        html.Div(
            [
                card(
                    html.Div([html.H2("Which mechanism do the data need?"), compare], className="row-head"),
                    html.Div([rivals, note(_RIVALS)], id="rivals", hidden=True),
                ),
                _fold("Two checks that the fit never saw", checks, id="checks", open=True),
            ],
            id="fit-tests",
            className="stack",
            hidden=True,
        ),
    ]


def layout(_site: Site, _view: View) -> list[Component]:
    days = _fold(
        "Day by day, against my scenario",
        html.P("", id="experiment-verdict", className="lead"),
        html.Div(id="experiment-days"),
    )
    fit = live.part(
        "fit", html.Div([_set_up(), *_answer()], className="first-screen"), *_details(), className="stack"
    )
    rest = [days, _fold("About these data", html.Div(id="experiment-notes")), pins.pins_place()]
    return [
        fit,
        live.part("experiment", *rest, className="stack", frames=True),
        data_tables.COURSE_FORM.layout(),
    ]
