"""The center that a link names, and its film, which is computed once and then looked at many times."""

import io
from functools import lru_cache

import numpy as np

from gcdash.cache import cache_key
from gcdash.figures.cells.colours import Colours
from gcdash.figures.cells.descent import descent_of
from gcdash.figures.cells.dots import Dots
from gcdash.figures.cells.film import FILM_LIMITS, Film, shoot
from gcdash.io.links import View
from gcdash.model.parameters import Parameters
from gcdash.studies.cells.center import FollowedCenter
from gcdash.studies.cells.follow import follow_center, one_center
from gcdash.web.server.work import Work


def subject(scenario: Parameters, seed: int) -> str:
    """Tells one center from another."""
    return cache_key("center", one_center(scenario), seed)


def center_of(view: View) -> FollowedCenter:
    return _center(one_center(view.parameters), view["seed"])


def dots_of(work: Work, view: View) -> Dots:
    center = center_of(view)
    film = _film(work, center)
    return Dots(center, film, Colours(center, view["paint"]), descent_of(center, film, view["pick"]))


@lru_cache(maxsize=16)
def _center(parameters: Parameters, seed: int) -> FollowedCenter:
    return follow_center(parameters, seed=seed, limits=FILM_LIMITS)


@lru_cache(maxsize=4)  # each is some 5 MB, and at most 8
def _film(work: Work, center: FollowedCenter) -> Film:
    """It is made in the lane, where sliders do not wait for it, and a class that asks at once makes one."""

    def packed() -> bytes:
        np.savez(file := io.BytesIO(), allow_pickle=False, **vars(shoot(center)))
        return file.getvalue()

    key = subject(center.parameters, center.seed)
    stored = work.cache.get(key) or work.in_lane(lambda: work.cache.remember(key, packed))
    with np.load(io.BytesIO(stored), allow_pickle=False) as arrays:
        return Film(**arrays)
