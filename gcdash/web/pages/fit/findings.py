"""The long work of the Fit page: the fit as it closes in and what it found, and the table of rival models."""

import json
from typing import Any

from dash import html
from dash.development.base_component import Component

from gcdash.figures.captions import caption
from gcdash.figures.fit import plots, scrutiny, words
from gcdash.io import fits
from gcdash.io.exports import Table
from gcdash.io.links import View, brief_scenario
from gcdash.io.scenario import SCENARIO_KEYS
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.studies.fit.checks import dewitt_checks
from gcdash.studies.fit.result import Fit
from gcdash.studies.fit.rivals import rank, rival_plans
from gcdash.studies.fit.series import prepare
from gcdash.studies.fit.space import FREEABLE
from gcdash.web.pages.fit.work import courses_of, finished_fit, own_fit, plan_of, rival_fits
from gcdash.web.parts import elements, live
from gcdash.web.parts.live import Reply
from gcdash.web.parts.page import Ask, Site
from gcdash.web.server.work import Work

COURSE_PLOTS = ("experiment", "other")
"""The plot of the first time course; and that of the other measure, which may have one too."""
_INVITATION = (
    "Which parameters do these data imply, and how sure is that?",
    "Try to lay the dashed curve through the points with the sliders. Then let the computer search.",
)
_WHY_CHECK = "A good fit to a few days proves little. The same study measured two other things."
_HIDDEN = ("start-fit", "stop-fit", "fit-closer", "fit-tests", "checks")


def _estimate_row(name: str, fit: Fit | None) -> Component:
    quantity, estimate = FREEABLE[name], fit and fit.estimates.get(name)
    value = html.B(pretty(fit.values[name]) if fit else "?", id=f"estimate-{name}")
    unit = html.Span("" if name == "first_day" else quantity.unit, className="unit")
    sure: list[Any] = []
    if estimate:
        certainty = html.Span(words.certainty(estimate), className=estimate.certainty.value)
        ends = words.interval(estimate).replace(" ", "\u00a0")
        sure = [certainty, f": {ends}" * ((estimate.low, estimate.high) != (None, None))]
    named = html.P([html.Span(words.short_label(quantity), title=quantity.help), " ", value, " ", unit])
    return html.Li([named, html.P(sure, id=f"interval-{name}", className="note")])


def _check(passed: bool, why: str) -> Component:
    word = "Passed" if passed else "Failed"
    return html.P([html.B(f"{word}. ", className=word.lower()), why])


def _add_findings(reply: Reply, fit: Fit) -> None:
    warnings, predictions, checks = words.warnings(fit), words.predictions(fit), dewitt_checks(fit)
    evidence = words.evidence(fit)
    remarks = [*predictions[1:], *words.relations(fit), *map(words.errors, fit.matches)]
    if checks:
        found = scrutiny.findings(checks)
        evidence += f" It passes {sum(passed for passed, _ in found)} of 2 further checks, below."
        reply.children["fit-checks"] = [elements.note(_WHY_CHECK), *(_check(*each) for each in found)]
        reply.figures["variance"] = plots.variance_figure(checks)
    reply.announce = words.verdict(fit)
    reply.children |= {
        "readout-fit": words.verdict(fit),
        "fit-evidence": [evidence, *map(html.Span, [*predictions[:1], *warnings])],
        "fit-remarks": [html.Li(remark) for remark in remarks],
    }
    tone = "bad" if fit.within_errors is False else "good" if fit.within_errors and not warnings else "doubt"
    values = dict.fromkeys(SCENARIO_KEYS) | brief_scenario(fit.parameters) | {"first_day": fit.first_day}
    reply.props["fit-verdict"] = {"className": f"verdict {tone}"}
    reply.props["use-fit"] |= {"data-argument": json.dumps(elements.link_changes(values))}
    reply.props["checks"] = {"hidden": checks is None}


def _draw(answers: list[Fit | str | None], ask: Ask) -> Reply:
    (answer,), view = answers, ask.view
    fit = answer if isinstance(answer, Fit) else None
    done = fit is not None and fit.finished
    busy = not done and not isinstance(answer, str)
    first, *second = (prepare(course, set(map(float, view["leave_out"]))) for course in courses_of(ask))
    figures = {
        "experiment": plots.course_figure(first.kind, first, fit),
        "estimates": plots.profiles_figure(fit if done else None),
    }
    if second or done:
        figures["other"] = plots.course_figure(1 - first.kind, second[0] if second else None, fit)
    headline, evidence = _INVITATION
    if busy:
        headline = (
            "Finding how far each value can move…" if fit and fit.runs > fit.search_runs else "Searching…"
        )
        evidence = words.progress(fit) if fit else ""
    elif isinstance(answer, str) and answer:
        headline, evidence = "This cannot be fitted.", answer
    hidden = (answer != "", not busy, not (done or second), not done, True)
    reply = Reply(
        figures=figures,
        children={
            "readout-fit": headline,
            "fit-evidence": evidence,
            "fit-estimates": [_estimate_row(name, fit) for name in view["fit_free"]],
            "fit-remarks": [],
            "other-title": "The cells on the way" if first.of_affinity else "The affinity on the way",
        },
        props={
            **{identifier: {"hidden": value} for identifier, value in zip(_HIDDEN, hidden, strict=True)},
            **{identifier: {"disabled": not done} for identifier in ("use-fit", "pin-fit")},
            "fit-verdict": {"className": "verdict bad" if answer and not fit else "verdict"},
        },
    )
    if fit and done:
        _add_findings(reply, fit)
    return reply


def _draw_rivals(answers: list[Fit | str | None], ask: Ask, work: Work) -> Reply:
    """Only finished fits are ranked. The ranking waits for all of them."""
    plan, others = plan_of(ask), iter(answers)
    plans = rival_plans(plan)
    found = {
        name: finished_fit(ask, work) if rival == plan else next(others) for name, rival in plans.items()
    }
    ready = {name: fit for name, fit in found.items() if isinstance(fit, str) or (fit and fit.finished)}
    if len(ready) < len(found):
        return Reply(
            children={"fit-rivals": elements.note(f"Fitting {len(ready) + 1} of {len(found)} models…")}
        )
    rivals = rank(ready)
    (head, *rows), verdict = scrutiny.rival_rows(rivals), scrutiny.rival_verdict(rivals)
    table = elements.simple_table("The models compared", head, rows)
    return Reply(children={"fit-rivals": [html.P(verdict, className="lead"), table]}, announce=verdict)


def variance_table(ask: Ask, work: Work) -> Table:
    fit = finished_fit(ask, work)
    if not (checks := dewitt_checks(fit)):
        raise InputError("The variances were measured in DeWitt's mice alone.")
    return fits.variance_table(checks, fit, plan_of(ask))


def caption_of(ask: Ask, work: Work) -> list[str]:
    """A picture may show two scenarios, so it names both."""
    own = ["My scenario:", *caption(ask.view, ["first_day"])]
    (fit,) = work.finish(own_fit(ask))
    if not isinstance(fit, Fit):
        return own
    fitted = caption(View(parameters=fit.parameters, options={"first_day": fit.first_day}), ["first_day"])
    left_out = [f"without day {day}" for day in ask.view["leave_out"]]
    how = [*(f"{name} free" for name in fit.free), *left_out, f"seed {ask.view['fit_seed']}"]
    return [f"Fit to {fit.matches[0].series.course.name}:", *how, *fitted, *own]


def register(site: Site) -> None:
    outputs = [
        *live.figures(*COURSE_PLOTS, "estimates", "variance"),
        *live.children("readout-fit", "other-title"),
        *live.children(*(f"fit-{part}" for part in ("evidence", "estimates", "remarks", "checks"))),
        *(live.output(identifier, "hidden") for identifier in _HIDDEN),
        *(live.output(identifier, "disabled") for identifier in ("use-fit", "pin-fit")),
        live.output("use-fit", "data-argument"),
        live.output("fit-verdict", "className"),
    ]
    live.follow_plan(site, "fit", own_fit, _draw, outputs, ["fit_free"])
    live.follow_plan(
        site,
        "rivals",
        rival_fits,
        lambda found, ask: _draw_rivals(found, ask, site.work),
        live.children("fit-rivals"),
    )
