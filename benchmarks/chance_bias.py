"""The chance model's bias against independent references: `python -m benchmarks.chance_bias`.

It prints one table row for each comparison, and takes about two minutes on two cores.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from gcdash import Parameters, survival_probability
from gcdash.model.chance.centers import new_centers, run_isolated
from gcdash.model.chance.rules import tabulate
from gcdash.model.chance.step import Fate
from gcdash.model.notation import pretty
from gcdash.studies.ensemble.plan import EnsemblePlan
from gcdash.studies.ensemble.result import Ensemble
from gcdash.studies.parallel import in_order
from tests.model.chance_reference import empty_share, gillespie, mean_field

EXAMPLE = Parameters(n0=3000, x_in=0.5, t_max=365)
SEED = 100


class Estimate(NamedTuple):
    value: float
    error: float = 0.0


class Row(NamedTuple):
    what: str
    ours: Estimate
    reference: Estimate

    def __str__(self) -> str:
        ours, reference = self.ours, self.reference
        bias = 100 * (ours.value / reference.value - 1)
        error = 100 * np.hypot(ours.error, reference.error) / reference.value
        places = 3 if error < 0.1 else 1
        values = f"{pretty(ours.value, 4)} | {pretty(reference.value, 4)}"
        return f"| {self.what} | {values} | {bias:+.{places}f} ± {error:.{places}f} |".replace("| -", "| −")


def mean(values: ArrayLike) -> Estimate:
    numbers = np.asarray(values, dtype=float)
    return Estimate(numbers.mean(), stats.sem(numbers))


def name(changes: dict[str, float]) -> str:
    return ", ".join(f"{key} {pretty(value)}" for key, value in changes.items()) or "the example"


def run(parameters: Parameters, centers: int, seed: int = SEED, migration: float = 0) -> Ensemble:
    return EnsemblePlan(parameters, centers, seed, migration, kept=0).run(workers=1)


def branching(changes: dict[str, float], centers: int) -> Iterator[Row]:
    parameters = EXAMPLE.replace(**changes)
    ours = mean(run(parameters, centers).outcome == Fate.RECOVERED)
    yield Row(
        f"{name(changes)}: recovered share; branching process",
        ours,
        Estimate(survival_probability(parameters)),
    )


def backward(changes: dict[str, float], centers: int) -> Iterator[Row]:
    parameters = EXAMPLE.replace(**changes)
    ours, expected = (
        run(parameters, centers).outcome == Fate.EXTINCT,
        empty_share(parameters, parameters.t_max),
    )
    yield Row(f"{name(changes)}: empty share; backward equation", mean(ours), Estimate(expected))


def step_error(changes: dict[str, float], centers: int) -> Iterator[Row]:
    """With 10¹² cells chance all but vanishes, and what is left is the error of the time step."""
    parameters = EXAMPLE.replace(n0=1e12, **changes)
    expected = Estimate(mean_field(parameters, parameters.t_max)[2])
    for scale in (1.0, 2.0):
        rules = tabulate(parameters, scale)
        ends = new_centers(rules, SEED, 0, centers)
        run_isolated(rules, ends, np.arange(0), np.zeros((0, 0, 2), np.float32), np.inf)
        what = f"n0 10¹², {name(changes)}: mean improvement, {scale:g} × step; mean-field equation"
        yield Row(what, mean(ends["affinity"] / rules.founders), expected)


def exact(changes: dict[str, float], runs: int) -> Iterator[Row]:
    parameters = EXAMPLE.replace(**changes)
    fate, t_end, improvement = (values.ravel() for values in gillespie(parameters, runs, SEED))
    result = run(parameters, 2 * runs)
    ours, theirs = result.outcome == Fate.RECOVERED, fate == Fate.RECOVERED
    for what, first, second in (
        ("recovered share", ours, theirs),
        ("mean recovery day", result.t_end[ours], t_end[theirs]),
        ("mean improvement of the recovered", result.improvement[ours], improvement[theirs]),
    ):
        yield Row(f"{name(changes)}: {what}; Gillespie", mean(first), mean(second))
    if parameters.x_in <= 0:  # mean x starts beside 0, and noise alone can end a center at once
        late, their_late = ours & (result.t_end >= 1), theirs & (t_end >= 1)
        for what, first, second in (
            ("share recovered within a day", ours & ~late, theirs & ~their_late),
            ("mean recovery day of the later ones", result.t_end[late], t_end[their_late]),
            ("mean improvement of the later ones", result.improvement[late], improvement[their_late]),
        ):
            yield Row(f"{name(changes)}: {what}; Gillespie", mean(first), mean(second))


def exact_spleen(changes: dict[str, float], runs: int) -> Iterator[Row]:
    parameters = EXAMPLE.replace(**changes)
    for migration in (0.3, 10):
        theirs = gillespie(parameters, runs, SEED, 4, migration)[2].mean(axis=1)
        ours = [run(parameters, 4, seed, migration).spleen_improvement or 0 for seed in range(runs)]
        what = f"{name(changes)}, 4 centers, μ {migration:g}: spleen's improvement; Gillespie"
        yield Row(what, mean(ours), mean(theirs))


def pooled(changes: dict[str, float], runs: int) -> Iterator[Row]:
    parameters = EXAMPLE.replace(**changes)
    ours = [run(parameters, 30, seed, 1000).spleen_improvement or 0 for seed in range(runs)]
    theirs = run(parameters.replace(n0=30 * parameters.n0), 5 * runs).improvement
    yield Row(
        f"{name(changes)}, 30 centers, μ 1000: spleen's improvement; one pool", mean(ours), mean(theirs)
    )


CHECKS = [
    (branching, {}, 30_000),
    (branching, {"n0": 1e5, "x_in": 1.5}, 8000),
    (branching, {"n0": 1e9, "x_in": 3.0, "b": 1.5}, 20_000),
    (backward, {"t_max": 10}, 40_000),
    (backward, {"n0": 1e8, "x_in": 6.0, "b": 5.0, "t_max": 0.65}, 30_000),
    (step_error, {"x_in": 1.0, "t_max": 8}, 200),
    (step_error, {"b": 2.0, "m_total": 10, "t_max": 3}, 200),
    (step_error, {"b": 5.0, "x_in": 1.0, "t_max": 2}, 200),
    (exact, {}, 2500),
    (exact, {"n0": 300, "x_in": 0.3, "b": 2.0}, 15_000),
    (exact, {"n0": 100, "x_in": 0.2}, 40_000),
    (exact, {"n0": 10, "x_in": 0.2}, 100_000),
    (exact, {"n0": 500, "x_in": 0.0}, 4000),
    (exact, {"n0": 500, "x_in": -0.1}, 2000),
    (exact_spleen, {"n0": 200, "x_in": 0.3, "b": 1.5}, 4000),
    (pooled, {}, 500),
    (pooled, {"n0": 100}, 1500),
]


def main() -> None:
    print("| Case: measure; reference | gcdash | Reference | Bias ± standard error, % |\n|---|---|---|---|")
    for rows in in_order(lambda check: list(check[0](*check[1:])), CHECKS, None):
        print(*rows, sep="\n", flush=True)


if __name__ == "__main__":
    main()
