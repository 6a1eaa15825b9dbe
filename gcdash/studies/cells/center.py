"""One center that has been followed to its end: its last cells, their ancestry, and its clones."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gcdash.model.chance.ancestry import FAMILY, Records, node_names, prune
from gcdash.model.chance.colony import Colony
from gcdash.model.compiled import Floats, Ints, frozen
from gcdash.model.ending import Outcome
from gcdash.model.errors import InputError
from gcdash.model.parameters import Parameters
from gcdash.model.run import BENEFIT_PER_MUTATION
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.model.stepper import STRONG_BELOW

MOMENTS = 161
"""The days on which clones are counted, unless others are asked for."""


@dataclass(frozen=True, kw_only=True)
class Clone:
    """All the cells that descend from one founder, or from one beneficial mutation."""

    name: str
    parent: int | None
    """The row of the clone that it arose in."""
    family: int
    day: float
    delta_x: float
    """What its mutation did to the binding energy, kcal/mol; 0 for a family."""
    x: float
    """X − X* of its first cell, from the X* of that day."""
    population: int
    """The cells of the whole center on that day."""
    peak: int
    """The most cells that it had, counted every six hours and at the end."""
    cells: int
    """At the end, with those of the clones within it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Tree:
    """The lines of descent of some of the last cells: their forks, founders and beneficial mutations."""

    nodes: Records
    """Of the type `ancestry.NODE`."""
    tips: Ints
    """Rows of `FollowedCenter.cells`."""
    tip_parents: Ints
    """Rows of `nodes`."""
    t_end: float

    def newick(self) -> str:
        """With every node named, and lengths in days. The root is the center, on day 0."""
        days = self.nodes["day"].round(6).tolist()  # rounded first, so that lengths add up to the depth
        below: list[list[str]] = [[] for _ in days]
        for tip, parent in zip(self.tips.tolist(), self.tip_parents.tolist(), strict=True):
            below[parent].append(f"cell{tip + 1}:{round(self.t_end, 6) - days[parent]:.6f}")
        names, parents = node_names(self.nodes), self.nodes["parent"].tolist()
        for row in range(len(days) - 1, 0, -1):
            length = days[row] - days[parents[row]]
            below[parents[row]].append(f"({','.join(below.pop())}){names[row]}:{length:.6f}")
        return f"({','.join(below[0])}){names[0]};\n" if below[0] else f"{names[0]};\n"


@dataclass(frozen=True, kw_only=True, eq=False)
class FollowedCenter:
    """A share or a mean is over the last cells, and None if the center died."""

    parameters: Parameters
    seed: int
    outcome: Outcome
    t_end: float
    recovery_day: float | None
    bottleneck_size: int
    bottleneck_day: float
    cell_days: float
    """The population summed over time, which is what a center costs to follow."""
    cells: Records = field(repr=False)
    """The last cells, of the type `ancestry.CELL`. Each one's `clone` is a row of `clones`."""
    _nodes: Records = field(repr=False)
    _clones: Records = field(repr=False)

    @property
    def final_size(self) -> int:
        return len(self.cells)

    @property
    def families(self) -> int:
        """The founders that still have descendants."""
        return len(np.unique(self.cells["family"]))

    @property
    def largest_family_share(self) -> float | None:
        return int(np.bincount(self.cells["family"]).max()) / self.final_size if self.final_size else None

    @property
    def mutations(self) -> float | None:
        return self._mean("beneficial", "neutral", "harmful", "silent")

    @property
    def affinity_mutations(self) -> float | None:
        """Those drawn from the spectrum: beneficial, harmful, or too slight to leave the bin."""
        return self._mean("beneficial", "neutral", "harmful")

    @property
    def beneficial_mutations(self) -> float | None:
        return self._mean("beneficial")

    @property
    def harmful_mutations(self) -> float | None:
        return self._mean("harmful")

    @property
    def silent_mutations(self) -> float | None:
        return self._mean("silent")

    @property
    def improvement(self) -> float | None:
        """Σ Ka at the end over Σ Ka at the start; 0 if it died, None if it met no bottleneck."""
        if self.outcome is Outcome.NO_BOTTLENECK:
            return None
        affinity = np.exp(-self.cells["bin"] * BIN_WIDTH / self.parameters.kt)
        return float(affinity.sum() / self.founders)

    @property
    def estimated_mutations(self) -> float | None:
        """What the paper would estimate from this center's improvement."""
        gain = self.improvement or 0
        return self.parameters.kt * math.log(gain) / BENEFIT_PER_MUTATION if gain >= 1 else None

    @property
    def founders(self) -> int:
        return int(self._clones[0]["population"])

    def x(self, bins: ArrayLike, day: ArrayLike) -> Floats:
        """X − X* of cells in these bins, from the X* of `day`."""
        p = self.parameters
        return p.x_in + np.asarray(bins) * BIN_WIDTH + p.drift * np.asarray(day)

    @cached_property
    def clones(self) -> tuple[Clone, ...]:
        """Those large enough to show, each after its parent. The first is the whole center."""
        clones: list[Clone] = []
        for node, name in zip(self._clones, node_names(self._clones), strict=True):
            parent = int(node["parent"]) if clones else None
            inherited = 0 if parent is None else clones[parent].family
            clone = Clone(
                name=name,
                parent=parent,
                family=int(node["number"]) if node["kind"] == FAMILY else inherited,
                day=float(node["day"]),
                delta_x=int(node["step"]) * BIN_WIDTH,
                x=float(self.x(node["bin"], node["day"])),
                **{key: int(node[key]) for key in ("population", "peak", "cells")},
            )
            clones.append(clone)
        return tuple(clones)

    @cached_property
    def winner(self) -> Clone | None:
        """Of the mutations that left their cell strong, the one that most of the last cells carry."""
        strong = [clone for clone in self.clones if clone.delta_x and clone.x < STRONG_BELOW and clone.cells]
        return max(strong, key=lambda clone: clone.cells, default=None)

    def within(self, clone: Clone) -> NDArray[np.bool_]:
        """Which of `clones` are this one, or are nested in it."""
        found: list[bool] = []
        for other in self.clones:
            found.append(other is clone or (other.parent is not None and found[other.parent]))
        return np.array(found)

    @property
    def days(self) -> Floats:
        return np.linspace(0, self.t_end, MOMENTS)

    def replay(self, days: ArrayLike) -> Iterator[Records]:
        """The living cells on each of `days`. It runs the center again, and each array lasts to the next."""
        days = np.array(days, dtype=float, ndmin=1)
        if not np.all(np.diff(days, prepend=0, append=self.t_end) >= 0):
            raise InputError(f"Days must rise from 0 to the end of the run, day {self.t_end:g}.")
        colony = Colony(self.parameters, self.seed, self._clones)
        for day in days.tolist():
            colony.advance(day)
            yield colony.cells

    def clone_sizes(self, days: ArrayLike | None = None) -> Ints:
        """By day and row of `clones`, the cells that are in that clone and in none within it.

        So each day adds up to the population, and the first column holds the families too small to show.
        """
        seen = self.replay(self.days if days is None else days)
        counts = [np.bincount(cells["clone"], minlength=len(self._clones)) for cells in seen]
        return frozen(np.array(counts, dtype=np.int64).reshape(-1, len(self._clones)))

    def with_nested(self, sizes: Ints) -> Ints:
        """`clone_sizes`, with the cells of each clone counted in those around it too."""
        whole = sizes.copy()
        for row in range(len(self._clones) - 1, 0, -1):
            whole[..., self._clones["parent"][row]] += whole[..., row]
        return whole

    def tree(self, sample: int | None = None, also: Sequence[int] = ()) -> Tree:
        """The family tree of all the last cells, or of so many of them, picked at random by the seed.

        The rows `also` of `cells` join the sample.
        """
        if sample is not None and sample < 1:
            raise InputError(f"A sample must have at least 1 cell, not {sample}.")
        tips = np.union1d(
            np.random.default_rng(self.seed).permutation(self.final_size)[:sample], np.array(also, int)
        )
        nodes, cells = self._nodes.copy(), self.cells[tips]
        nodes = nodes[: prune(nodes, cells, math.inf)]
        return Tree(nodes=frozen(nodes), tips=tips, tip_parents=cells["node"].astype(int), t_end=self.t_end)

    def _mean(self, *kinds: str) -> float | None:
        return sum(float(self.cells[kind].mean()) for kind in kinds) if self.final_size else None
