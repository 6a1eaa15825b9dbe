"""Profile likelihood: hold one parameter further and further out, and fit the others again each time.

Any point within the threshold proves that its values are allowed, whichever descent found it. So each walk
goes on from the furthest such point, and an interval spans every valley that has been seen.
"""

import math

import numpy as np

from gcdash.model.compiled import Floats
from gcdash.studies.fit.descent import Aim, Records
from gcdash.studies.fit.survey import Survey

_FIRST_STEP, _LONGEST_STEP = 0.1, 0.8
_AIMED_HEIGHT = 1.04  # just outside, so that one descent can close the interval
_AT_BOUND = 0.005
_TRIES = 3
_FILLED = 7
_RIDGE = 1.15


class Walk:
    """One side of one parameter's interval. Distances count outwards from the best point."""

    def __init__(self, survey: Survey, subject: int, side: int) -> None:
        self.survey, self.subject, self.side = survey, subject, side
        self.centre = survey.positions[survey.best, subject]
        self.out = side * (survey.positions[:, subject] - self.centre)
        self.room = side * (survey.problem.bounds[int(side > 0), subject] - self.centre)
        self.inner = int(survey.allowed[self.out[survey.allowed].argmax()])
        """The furthest allowed point."""
        beyond = survey.where(Aim.END, subject=subject)
        beyond = beyond[self.out[beyond] > self.out[self.inner]]
        self.tries = beyond[self.out[beyond] < self.out[beyond].min(initial=math.inf) + 1e-9]
        """The descents at the nearest distance that is not allowed."""
        self.outer = int(self.tries[survey.heights[self.tries].argmin()]) if self.tries.size else None

    @property
    def end(self) -> float | None:
        """The position at which the profile crosses the threshold; None if it has not."""
        if self.outer is None or self.out[self.inner] > self.room - _AT_BOUND:
            return None
        # The furthest point may be another walk's, and so lie above this profile.
        survey, heights = self.survey, self.survey.heights
        own = [survey.best, *(n for n in survey.where(Aim.END, subject=self.subject) if heights[n] <= 1)]
        pairs = [[inner, self.outer] for inner in (self.inner, max(own, key=lambda n: self.out[n]))]
        return float(self.centre + self.side * max(np.interp(1, heights[p], self.out[p]) for p in pairs))

    @property
    def last(self) -> int:
        """The descent that best stands for this end."""
        return self.inner if self.outer is None or self.survey.heights[self.outer] > 1.4 else self.outer

    def next_task(self) -> Records | None:
        """None once this end is found, or is known to be open."""
        heights, near = self.survey.heights, self.out[self.inner]
        if near > self.room - _AT_BOUND:
            return None
        if self.outer is None:
            wanted = near * (_AIMED_HEIGHT / max(heights[self.inner], 0.3) - 1)
            least = _FIRST_STEP if heights[self.inner] < 0.3 else 0.1 * near
            return self._held(min(near + min(max(wanted, least), _LONGEST_STEP), self.room))
        far, low, high = self.out[self.outer], heights[self.inner], heights[self.outer]
        if high - low > 0.3 and high > 1.1 and far - near > 0.04 * far + 1e-5:
            flat = low < 0.4 and self.survey.records["aim"][self.inner] == Aim.END
            share = 0.5 if flat else np.clip((_AIMED_HEIGHT - low) / (high - low), 0.1, 0.85)
            return self._held(near + share * (far - near))
        # A high point may only be a poor descent. It counts once a start from just inside and a
        # second opinion have confirmed it.
        confirming = self.survey.records[self.tries]
        confirming = confirming[confirming["parent"] == self.inner]
        if not confirming.size:
            return self._held(far, self.survey.positions[self.outer])
        if confirming.size >= _TRIES or (confirming.size > 1 and confirming["settled"][-1]):
            return None
        start, again = self.survey.positions[self.outer], confirming.size == 1
        return self.survey.task(Aim.END, self.inner, subject=self.subject, start=start, again=again)

    def _held(self, distance: float, guess: Floats | None = None) -> Records:
        """A descent from the furthest allowed point, which may also start along the line that led there."""
        survey, here = self.survey, self.survey.positions[self.inner]
        start = here.copy()
        start[self.subject] = self.centre + self.side * distance
        if guess is None:
            before = survey.records["parent"][self.inner]
            before = before if 0 <= self.out[before] < self.out[self.inner] - 1e-6 else survey.best
            gone = self.out[self.inner] - self.out[before]
            ahead = (distance - self.out[self.inner]) / gone if gone > 1e-6 else 0
            guess = here + ahead * (here - survey.positions[before])
        guess = guess.copy()
        guess[self.subject] = start[self.subject]
        return survey.task(Aim.END, self.inner, subject=self.subject, start=start, guess=guess)


class Profile:
    """Both walks of one parameter."""

    def __init__(self, survey: Survey, subject: int) -> None:
        self.survey, self.subject = survey, subject
        self.walks = Walk(survey, subject, -1), Walk(survey, subject, 1)
        self.along = survey.positions[:, subject]
        self.span = self.along[[walk.inner for walk in self.walks]]

    @property
    def points(self) -> np.ndarray:
        """The descents that trace the profile, in order; of several near one another, the lowest."""
        survey, (low, high) = self.survey, self.span
        held = survey.where(Aim.END, subject=self.subject)
        inside = [*held[survey.heights[held] <= 1], *survey.where(Aim.FILL, subject=self.subject)]
        inside = [n for n in inside if low <= self.along[n] <= high] + [survey.best]
        kept: list[int] = []
        for n in sorted([*inside, *(walk.inner for walk in self.walks)], key=lambda n: survey.heights[n]):
            if all(abs(self.along[n] - self.along[k]) > 0.03 * (high - low) for k in kept):
                kept.append(n)
        kept += [walk.outer for walk in self.walks if walk.end is not None and walk.outer is not None]
        return np.array(sorted(kept, key=lambda n: self.along[n]))

    def fills(self) -> list[Records]:
        """Descents for the gaps in the profile, and a second opinion on each hump."""
        survey, (low, high), points = self.survey, self.span, self.points
        filled = survey.where(Aim.FILL, subject=self.subject)
        known, gap = self.along[[*points, *filled]], 0.6 * (high - low) / (_FILLED + 1) + 1e-6
        places = np.linspace(low, high, _FILLED + 2)[1:-1]
        tasks = [self._fill(place) for place in places if np.abs(known - place).min() > gap]
        doubted = self.along[filled[survey.records["again"][filled]]]
        for before, point, after in zip(points, points[1:], points[2:], strict=False):
            outer = after if self.along[point] > self.along[survey.best] else before
            if survey.heights[point] > survey.heights[outer] + 0.03 and self.along[point] not in doubted:
                tasks.append(self._fill(self.along[point], again=True))
        return tasks

    def _fill(self, place: float, again: bool = False) -> Records:
        """It starts between the profile's allowed points on either side, or from any low point nearby."""
        survey, (low, high) = self.survey, self.span
        sides = np.array([*self.points[survey.heights[self.points] <= 1], *(w.inner for w in self.walks)])
        left = sides[np.where(self.along[sides] < place, self.along[sides], low - 1).argmax()]
        right = sides[np.where(self.along[sides] > place, self.along[sides], high + 1).argmin()]
        share = (place - self.along[left]) / max(self.along[right] - self.along[left], 1e-12)
        guess = (1 - share) * survey.positions[left] + share * survey.positions[right]
        promise = survey.heights + np.abs(self.along - place) * _FILLED / (high - low)
        start = survey.positions[promise.argmin()].copy()
        start[self.subject] = guess[self.subject] = place
        return survey.task(Aim.FILL, left, subject=self.subject, start=start, guess=guess, again=again)

    def other_valleys(self) -> list[int]:
        """On each side, the best allowed point that lies beyond a stretch which the data clearly rule out."""
        heights, allowed, found = self.survey.heights, self.survey.allowed, []
        for walk in self.walks:
            for ridge in sorted(walk.out[n] for n in self.points if heights[n] > _RIDGE and walk.out[n] > 0):
                beyond, before = allowed[walk.out[allowed] > ridge], allowed[walk.out[allowed] <= ridge]
                gap = walk.out[beyond].min() - walk.out[before].max() if beyond.size else 0
                if gap > max(_FIRST_STEP, 0.2 * np.ptp(self.span)):
                    found.append(int(beyond[heights[beyond].argmin()]))
                    break
        return found


def profiles_of(survey: Survey) -> list[Profile]:
    """Those that are worth tracing: a tied parameter's is flat, and with no errors to go by none ends."""
    problem = survey.problem
    subjects = [i for i, dimension in enumerate(problem.dimensions) if dimension.name not in problem.ties]
    return [Profile(survey, subject) for subject in subjects] if survey.threshold < math.inf else []
