"""Chance: an ensemble of centers with whole cells, and a spleen with migration."""

from collections.abc import Callable

from dash import html
from dash.development.base_component import Component

from gcdash.figures import chance as figures
from gcdash.figures.readouts import NONE, day, fold
from gcdash.io import exports
from gcdash.io.links import View
from gcdash.io.snippets import ensemble_snippet
from gcdash.model.errors import InputError
from gcdash.model.notation import percent
from gcdash.model.run import simulate
from gcdash.model.survival import survival_probability
from gcdash.studies.ensemble.all_or_none import all_or_none, typical_shares
from gcdash.studies.ensemble.migration import MigrationCurve
from gcdash.studies.ensemble.migration_pieces import CurvePlan
from gcdash.studies.ensemble.plan import CENTERS, KEPT_COURSES, MIGRATION, SEED, EnsemblePlan
from gcdash.studies.ensemble.result import Ensemble
from gcdash.studies.presets import CHANCE_EXAMPLE
from gcdash.web.parts import elements
from gcdash.web.parts.controls import number_field, switches
from gcdash.web.parts.live import Ask, Reply, long_channel, quick_channel
from gcdash.web.parts.page import Page, Site
from gcdash.web.parts.sidebar import sidebar_reply
from gcdash.web.server.work import Work

MAX_SECONDS = 20.0
"""The estimated computing time past which the page refuses an ensemble, or a curve of migration."""
_LOOKS = 10

_READOUTS = {
    "recovered": (
        "Recovered",
        "Centers that are back at their starting size, with a mean affinity beyond neutral. Each then stops.",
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
        "migration, the recovered share should come close to it once none is undecided.",
    ),
    "median_improvement": ("Median improvement", "Of the recovered centers: the gain in total affinity."),
    "spleen_improvement": (
        "Spleen's improvement",
        "Ka summed over all centers, each at its own end, divided by the same at the start. A dead center "
        "counts with its founders at the start and as nothing at the end.",
    ),
}


def layout(_site: Site, _view: View) -> list[Component]:
    start = html.Div(
        [
            html.Span("Centers start from", className="name"),
            switches("start"),
            html.Span(id="meaning-start", className="meaning"),
        ],
        className="choice start",
    )
    roll = elements.action_button("Roll again", "rollAgain", id="roll-again", className="primary")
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
            elements.plot("days", "Spread of recovery day", "Histogram of the recovered centers' last day")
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
        elements.problem("curve"),
        elements.live(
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
    return [
        elements.live("settings", *settings, className="card chance-settings"),
        elements.problem("settings"),
        elements.problem("ensemble"),
        elements.live(
            "ensemble",
            html.Div(
                [html.P(id="chance-verdict"), elements.progress("ensemble", "Progress of the ensemble")],
                className="verdict plain",
            ),
            html.Div(
                [elements.readout(key, *words) for key, words in _READOUTS.items()], className="readouts"
            ),
            html.Div(
                [
                    elements.card(
                        courses,
                        elements.note(
                            "The stepper is the paper's typical course, as on Explore. A center that has "
                            "recovered stops, and keeps its size."
                        ),
                    ),
                    elements.card(spleen, legend, elements.scrubber()),
                ],
                className="pair tall",
            ),
            html.Div([all_or_nothing, curve, *spreads], className="pair"),
            className="stack",
        ),
    ]


def _centers(view: View) -> int:
    if view["centers"] > KEPT_COURSES:
        raise InputError(f"This page runs at most {KEPT_COURSES} centers. `gcdash ensemble` runs more.")
    return int(view["centers"])


def ensemble_plan(view: View) -> EnsemblePlan:
    return EnsemblePlan(
        view.center_parameters, _centers(view), view["seed"], view["migration"], limit=MAX_SECONDS
    )


def _curve_plan(view: View) -> CurvePlan:
    return CurvePlan(
        parameters=view.center_parameters, centers=_centers(view), seed=view["seed"], limit=MAX_SECONDS
    )


def _draw_settings(ask: Ask) -> Reply:
    reply, rate = sidebar_reply(ask.view.center_parameters), ask.view["migration"]
    reply.children["meaning-migration"] = "none" if rate == 0 else "slow" if rate < 1 else "fast"
    example = ask.view["start"] == "example"
    reply.children["meaning-start"] = (
        "3000 cells, 0.5 weak, no time limit" if example else "each with all your founders"
    )
    return reply


def _verdict(ensemble: Ensemble, asked: int) -> str:
    if not ensemble.complete:
        return (
            f"Running: {day(ensemble.days[-1])}…"
            if ensemble.migration
            else f"Running: {ensemble.centers} of {asked} centers…"
        )
    words = [
        f"Of {ensemble.centers} centers with the same start, "
        f"{ensemble.recovered} recover and {ensemble.extinct} die out."
    ]
    if ensemble.undecided:
        words.append(f"Time runs out for {ensemble.undecided}.")
    elif ensemble.median_t_end is not None:
        words.append(f"Half of those that recover do so by {day(ensemble.median_t_end)}.")
    if ensemble.no_bottleneck:
        words.append(f"Another {ensemble.no_bottleneck} never meet a bottleneck, and are counted apart.")
    return " ".join(words)


def _draw_ensemble(ensemble: Ensemble, view: View) -> Reply:
    typical, share, interval = (
        simulate(ensemble.parameters),
        ensemble.recovered_share,
        ensemble.recovered_interval,
    )
    within = f" ({100 * interval[0]:.0f}–{100 * interval[1]:.0f})" if interval else ""
    gains = {key: getattr(ensemble, key) for key in ("median_improvement", "spleen_improvement")}
    readouts = {
        **{key: str(getattr(ensemble, key)) for key in ("recovered", "extinct", "undecided")},
        "recovered_share": NONE if share is None else percent(share) + within,
        "survival_probability": "—"
        if (odds := survival_probability(ensemble.parameters)) is None
        else percent(odds),
        **{key: NONE if gain is None else fold(gain) for key, gain in gains.items()},
    }
    verdict = _verdict(ensemble, view["centers"])
    return Reply(
        figures={
            "ensemble": figures.courses_figure(ensemble, typical),
            "spleen": figures.spleen_figure(ensemble, view["centers"]),
            "improvements": figures.spread_figure(ensemble, "improvement", typical),
            "days": figures.spread_figure(ensemble, "t_end", typical),
            "all-or-none": figures.all_or_none_figure(
                typical_shares(typical), all_or_none(ensemble, looks=_LOOKS)
            ),
        },
        overlays={"migration": figures.migration_marker(ensemble)},
        children={
            "chance-verdict": verdict,
            "label-recovered_share": _READOUTS["recovered_share"][0] if interval else "Share recovered",
            **{f"readout-{key}": text for key, text in readouts.items()},
        },
        announce=verdict if ensemble.complete else "",
    )


def _draw_curve(curve: MigrationCurve | None, _view: View) -> Reply:
    return Reply(figures={"migration": figures.migration_figure(curve)})


def register(site: Site) -> None:
    quick_channel(site.app, site.work, "settings", _draw_settings)
    long_channel(site.app, site.work, "ensemble", ensemble_plan, _draw_ensemble)
    long_channel(site.app, site.work, "curve", _curve_plan, _draw_curve)


def _of_ensemble(table: Callable[[Ensemble], exports.Table]) -> Callable[[Ask, Work], exports.Table]:
    return lambda ask, work: table(work.finish(ensemble_plan(ask.view)))


def _migration_table(ask: Ask, work: Work) -> exports.Table:
    plan = _curve_plan(ask.view)
    curve = work.finish(plan)
    assert curve is not None
    return exports.migration_table(curve, plan.parameters, plan.centers, plan.seed)


PAGE = Page(
    name="chance",
    layout=layout,
    register=register,
    tables={
        "ensemble": _of_ensemble(
            lambda e: exports.series_table(e, figures.course_series(e, simulate(e.parameters)))
        ),
        "spleen": _of_ensemble(lambda e: exports.centers_by_day_table(e, figures.moments(e))),
        "improvements": _of_ensemble(exports.centers_table),
        "days": _of_ensemble(exports.centers_table),
        "all-or-none": _of_ensemble(
            lambda e: exports.all_or_none_table(
                e, all_or_none(e, looks=_LOOKS), typical_shares(simulate(e.parameters))
            )
        ),
        "migration": _migration_table,
    },
    snippet=lambda view: ensemble_snippet(
        view.center_parameters, view["centers"], view["seed"], view["migration"]
    ),
    example=CHANCE_EXAMPLE,
)
