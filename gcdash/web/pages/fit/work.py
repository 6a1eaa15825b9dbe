"""Fits as the server makes them: one after another, each within a limit, and with refusals as answers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gcdash.cache import cache_key
from gcdash.io.fits import plan_in
from gcdash.measured.time_courses import DEWITT_TIME_COURSE, TimeCourse
from gcdash.model.errors import InputError
from gcdash.studies.fit.plan import FitPlan
from gcdash.studies.fit.result import Fit
from gcdash.studies.fit.rivals import rival_plans
from gcdash.studies.pieces import CARRIED, Piece
from gcdash.web.pages import data_tables
from gcdash.web.parts.page import Ask
from gcdash.web.server.work import Work

MOST_WORK = 150_000_000_000
LIMIT = "On this server a fit may take about six times the work of the example."
_TOO_LONG = f"{LIMIT} This one takes more. Set a capacity, free fewer parameters, or use “gcdash fit”."


@dataclass(frozen=True)
class Fits:
    """A `Plan`. A text among `plans` is a refusal. Each answer is a fit so far, a refusal, or None."""

    plans: tuple[FitPlan | str, ...]
    shown: str = ""
    """Where there is no fit to make: a key for the measurements that are drawn in its place."""

    def compute(self, index: int, previous: Piece | None) -> Piece:
        place = 0 if previous is None else int(previous["place"])
        if previous is not None and previous["share"] == 1:
            place, previous = place + 1, None
        try:
            if isinstance(plan := self.plans[place], str):
                raise InputError(plan)
            if previous is not None and previous[CARRIED]["work"].sum() > MOST_WORK:
                raise InputError(_TOO_LONG)
            piece = plan.compute(index, previous)
            share = plan.share_done(piece)
        except InputError as error:
            piece, share = {"refusal": np.array(str(error))}, 1
        if share == 1 and CARRIED in piece:  # it must outlast the pieces of the next fit
            piece["records"] = piece.pop(CARRIED)
        return piece | {"place": np.array(place), "share": np.array(share)}

    def share_done(self, piece: Piece) -> float:
        return float(piece["place"] + piece["share"]) / len(self.plans)

    def assemble(self, pieces: Sequence[Piece]) -> list[Fit | str | None]:
        answers: list[Fit | str | None] = []
        for place, plan in enumerate(self.plans):
            *earlier, last = [piece for piece in pieces if piece["place"] == place] or [{}]
            if isinstance(plan, str) or "refusal" in last or not last:
                answers.append(str(last["refusal"]) if last else None)
            else:
                answers.append(plan.assemble([*earlier, {CARRIED: last.get("records", np.empty(0)), **last}]))
        return answers


def courses_of(ask: Ask) -> tuple[TimeCourse, ...]:
    """Affinity comes first."""
    courses = (DEWITT_TIME_COURSE,) if ask.held is None else data_tables.held_courses(ask.held)
    return tuple(sorted(courses, key=lambda course: str(course.plot)))


def plan_of(ask: Ask) -> FitPlan:
    return plan_in(ask.view, courses_of(ask))


def own_fit(ask: Ask) -> Fits:
    """Until Fit is pressed, the answer is an empty refusal."""
    try:
        plan = plan_of(ask)
    except InputError as error:
        refusal = str(error)
    else:
        if ask.view["fitting"] == "on":
            return Fits((plan,))
        refusal = ""
    return Fits((refusal,), cache_key(ask.held, ask.view["leave_out"]))


def finished_fit(ask: Ask, work: Work) -> Fit:
    """Call it in the lane."""
    (fit,) = work.finish(own_fit(ask))
    if not isinstance(fit, Fit):
        raise InputError(fit or "Press Fit first.")
    return fit


def rival_fits(ask: Ask) -> Fits:
    """All but the page's own fit, which is not made twice."""
    plan = plan_of(ask)
    return Fits(tuple(rival for rival in rival_plans(plan).values() if rival != plan), cache_key(plan))
