"""Chance: an ensemble of centers with whole cells, and a spleen with migration."""

import random
from collections.abc import Callable

from dash import Input

from gcdash.figures import chance as figures
from gcdash.figures.days import ensemble_by_day
from gcdash.figures.fates import ensemble_verdict, spleen_spread
from gcdash.figures.motion import cursor_marks
from gcdash.figures.readouts import NONE, fold
from gcdash.io import exports
from gcdash.io.links import View
from gcdash.io.snippets import ensemble_snippet
from gcdash.model.errors import InputError
from gcdash.model.notation import percent, pretty
from gcdash.model.run import simulate
from gcdash.model.survival import survival_probability
from gcdash.studies.ensemble.all_or_none import all_or_none, typical_shares
from gcdash.studies.ensemble.migration import MigrationCurve
from gcdash.studies.ensemble.migration_pieces import CurvePlan, SpreadPlan
from gcdash.studies.ensemble.plan import KEPT_COURSES, EnsemblePlan
from gcdash.studies.ensemble.result import Ensemble
from gcdash.studies.presets import CHANCE_EXAMPLE
from gcdash.web.pages.chance_layout import READOUTS, layout
from gcdash.web.parts import controls, days, frames, live, sidebar
from gcdash.web.parts.frames import Frame
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Page, Site
from gcdash.web.server.work import Work

MAX_SECONDS = 20.0
"""The estimated computing time past which the page refuses an ensemble, or a curve of migration."""
_LOOKS = 10


def _centers(view: View) -> int:
    if view["centers"] > KEPT_COURSES:
        raise InputError(f"This page runs at most {KEPT_COURSES} centers. `gcdash ensemble` runs more.")
    return int(view["centers"])


def ensemble_plan(view: View) -> EnsemblePlan:
    return EnsemblePlan(view.parameters, _centers(view), view["seed"], view["migration"], limit=MAX_SECONDS)


def _curve_plan(view: View) -> CurvePlan:
    return CurvePlan(parameters=view.parameters, centers=_centers(view), seed=view["seed"], limit=MAX_SECONDS)


def _settings_texts(ask: Ask) -> dict[str, str]:
    parameters, rate = ask.view.parameters, ask.view["migration"]
    whole_spleen = parameters.n0 > 30 * CHANCE_EXAMPLE["n0"]
    return sidebar.texts(parameters) | {
        "meaning-migration": "none" if rate == 0 else "slow" if rate < 1 else "fast",
        "meaning-start": f"{pretty(parameters.n0)} cells each" + ": a whole spleen's worth" * whole_spleen,
    }


def _draw_ensemble(ensemble: Ensemble, ask: Ask) -> Reply:
    view = ask.view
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
    verdict = ensemble_verdict(ensemble, view["centers"])
    return Reply(
        figures={
            "ensemble": figures.courses_figure(ensemble, typical, view["day"]),
            "spleen": figures.spleen_figure(ensemble, view["centers"], view["day"]),
            "improvements": figures.spread_figure(ensemble, "improvement", typical),
            "days": figures.spread_figure(ensemble, "recovery_day", typical),
            "all-or-none": figures.all_or_none_figure(
                typical_shares(typical), all_or_none(ensemble, looks=_LOOKS)
            ),
        },
        overlays={"migration": figures.migration_marker(ensemble)},
        children={
            "chance-verdict": verdict,
            "time-label": _day_label(ensemble, view["day"]),
            "label-recovered_share": READOUTS["recovered_share"][0] if interval else "Share recovered",
            **{f"readout-{key}": text for key, text in readouts.items()},
            **(days.table(view, ensemble_by_day, ensemble) if ensemble.complete else {"by-day": ""}),
        },
        props=controls.film_stops(ensemble.days[-1]),
        announce=verdict if ensemble.complete else "",
    )


def _day_label(ensemble: Ensemble, day: float) -> str:
    return controls.day_label(ensemble.days[figures.moment_of(ensemble, day)], ensemble.days[-1])


def _film(work: Work, ask: Ask) -> Callable[[float], Frame]:
    ensemble = work.in_lane(lambda: work.finish(ensemble_plan(ask.view)))
    return lambda day: Frame(
        plots={
            "ensemble": cursor_marks(day, ensemble.days[-1]),
            "spleen": figures.spleen_marks(ensemble, day),
        },
        texts={"time-label": _day_label(ensemble, day)},
    )


def _spread_plan(ask: Ask) -> EnsemblePlan | SpreadPlan:
    """Isolated centers give the interval by themselves. With migration it takes further spleens."""
    plan = ensemble_plan(ask.view)
    return SpreadPlan(plan) if plan.migration else plan


def _draw_spread(ensemble: Ensemble, _ask: Ask) -> Reply:
    return Reply(children={"spleen-spread": spleen_spread(ensemble)})


def _draw_curve(curve: MigrationCurve | None, _ask: Ask) -> Reply:
    return Reply(figures={"migration": figures.migration_figure(curve)})


def register(site: Site) -> None:
    settings = [*sidebar.OUTPUTS, *live.children("meaning-migration", "meaning-start")]
    live.follow(site, "settings", lambda ask: Reply(children=_settings_texts(ask)), settings)
    frames.follow(site, "settings", lambda ask: Frame(texts=_settings_texts(ask)))
    outputs = [
        *live.figures("ensemble", "spleen", "improvements", "days", "all-or-none"),
        *live.overlays("migration"),
        *live.children("chance-verdict", "label-recovered_share", *(f"readout-{key}" for key in READOUTS)),
        *controls.SCRUBBER_OUTPUTS,
        *days.OUTPUTS,
    ]
    live.follow_plan(
        site, "ensemble", lambda ask: ensemble_plan(ask.view), _draw_ensemble, outputs, ["day", "table"]
    )
    live.follow_plan(site, "spread", _spread_plan, _draw_spread, live.children("spleen-spread"))
    frames.follow(site, "ensemble", film=lambda ask: _film(site.work, ask))
    live.follow_plan(site, "curve", lambda ask: _curve_plan(ask.view), _draw_curve, live.figures("migration"))

    @site.app.callback(Input("roll-again", "n_clicks"), prevent_initial_call=True)
    def roll_again(_clicks: object) -> None:
        controls.change_link({"seed": random.randint(1, 999_999)}, undoable=True)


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
    snippet=lambda view: ensemble_snippet(view.parameters, view["centers"], view["seed"], view["migration"]),
    options=("centers", "seed", "migration"),
)
