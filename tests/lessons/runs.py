"""Ensembles that the lessons' tests share."""

from functools import cache

from gcdash import run_ensemble


@cache
def ensemble(parameters, centers=300, seed=0, migration=0.0):
    return run_ensemble(parameters, centers=centers, seed=seed, migration=migration)


def ensemble_of(view):
    return ensemble(view.parameters, view["centers"], view["seed"], view["migration"])
