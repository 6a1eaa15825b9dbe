"""The paper's numerical claims, recomputed.

Tolerances follow from how the paper states a number: half a unit of its last digit, half a step of its
grid, or a tenth of a figure that it reads off a colour map. A claim of "more than" has an open end.
"""

import math
from dataclasses import dataclass

import numpy as np

from gcdash.model.infinite import infinite_log_total
from gcdash.model.notation import pretty
from gcdash.model.parameters import Parameters
from gcdash.model.run import Result, simulate
from gcdash.model.spectrum import BIN_WIDTH
from gcdash.model.survival import lethal_m_total
from gcdash.studies.axes import Axis
from gcdash.studies.ensemble.all_or_none import typical_shares
from gcdash.studies.maps import ParameterMap, compute_map
from gcdash.studies.presets import ONE_CENTER, PAPER_MAPS, PRESETS, m_total_at


@dataclass(frozen=True, kw_only=True)
class Claim:
    """`ours` must lie within `tolerance` of `paper`; without a tolerance, it must exceed `paper`."""

    text: str
    source: str
    paper: float
    ours: float
    tolerance: float | None
    parameters: Parameters
    map: str | None = None
    """The key in `PAPER_MAPS` of the map that shows it, where one run does not."""

    @property
    def difference(self) -> float:
        return self.ours - self.paper

    @property
    def holds(self) -> bool:
        return self.difference > 0 if self.tolerance is None else abs(self.difference) <= self.tolerance

    def row(self) -> list[str]:
        """The cells under `CLAIM_COLUMNS`."""
        difference = round(self.difference, 6)
        return [
            self.text,
            self.source,
            "over " * (self.tolerance is None) + pretty(self.paper),
            pretty(self.ours),
            "+" * (difference > 0) + pretty(difference, 2),
            "none" if self.tolerance is None else f"±{pretty(self.tolerance)}",
            "yes" if self.holds else "NO",
        ]


CLAIM_COLUMNS = ("Claim", "Where", "Paper", "Ours", "Difference", "Tolerance", "Holds")


def check_claims() -> list[Claim]:
    """Every claim, computed afresh."""
    claims: list[Claim] = []

    def claim(
        text: str,
        source: str,
        paper: float,
        tolerance: float | None,
        ours: float,
        at: Parameters,
        on: str | None = None,
    ) -> None:
        claims.append(
            Claim(
                text=text,
                source=source,
                paper=paper,
                ours=float(ours),
                tolerance=tolerance,
                parameters=at,
                map=on,
            )
        )

    p = Parameters()
    half = p.replace(m_total=p.m_total_for(0.5))
    beneficial = 100 * p.affinity_share * p.spectrum.beneficial_share
    claim("Mutations a day at 50% of daughters mutated", "Methods", 2.8, 0.05, half.m_total, half)
    claim("Affinity-changing mutations a day at 50%", "Fig. S4", 0.55, 0.005, half.m, half)
    claim("Beneficial share of all mutations (%)", "Methods", 1, 0.5, beneficial, p)
    claim("Change in Ka across one bin (fold)", "Fig. 1", 2.3, 0.05, math.exp(BIN_WIDTH / p.kt), p)
    claim("Ka/Ka* of the founders", "Fig. 2", 0.18, 0.005, p.ka_ratio, p)
    claim("Recycling time (days)", "Results", 2.4, 0.05, p.recycling_time, p)

    run = simulate(p)
    course, unhurried = run.course, PAPER_MAPS["3b"].parameters
    early = np.interp(4, course.t, course.population) / math.exp(infinite_log_total(p, 4))
    at_bottleneck = np.interp(run.bottleneck_day, course.t, course.mean_x)
    many, fewer, few = (simulate(unhurried.replace(n0=n0)) for n0 in (1e7, 1e5, 1e2))
    claim("Eq. 14 fits the decline: stepper ÷ Eq. 14 on day 4", "Fig. 2", 1, 0.05, early, p)
    claim("Mean X − X* at the bottleneck (kcal/mol)", "Results", 0, BIN_WIDTH / 2, at_bottleneck, p)
    claim(
        "Fewer founders recover later: 10⁵ against 10⁷ (days)",
        "Fig. 2",
        0,
        None,
        fewer.t_end - many.t_end,
        fewer.parameters,
    )
    claim("100 founders die out: cells left", "Fig. 2", 0, 0.5, few.final_size, few.parameters)

    grid = paper_map("S3", "paper")
    best = _best(grid)
    at, gain = best.parameters, best.improvement or math.nan
    claim("Best share of daughters mutated (%)", "Fig. 3a", 50, 5, 100 * at.mutated_share, at, "3a")
    claim("Best Xᵢₙ − X* (kcal/mol)", "Fig. 3a", 1, 0.25, at.x_in, at, "3a")
    claim("Best b", "Fig. S3", 0.7, 0.05, at.b, at, "S3")
    claim("Minor peak in b", "Fig. S3", 1.2, 0.05, _minor_peak(grid), at, "S3")
    claim("Greatest improvement (fold)", "Fig. 3a", 450, 45, gain, at)
    claim("Days to the greatest improvement", "Fig. 3a", 14, 0.5, best.recovery_day or math.nan, at)
    claim("Gain in binding energy (kcal/mol)", "Results", 3.6, 0.05, p.kt * math.log(gain), at)
    claim("Mutations per cell", "Results", 9, 0.5, best.estimated_mutations or math.nan, at)

    weak, border = simulate(PRESETS["barely"].parameters), p.replace(m_total=lethal_m_total(p))
    claim(
        "Improvement from Xᵢₙ − X* = 1.5 (fold)",
        "Fig. 3b",
        1000,
        None,
        weak.improvement or 0,
        weak.parameters,
    )
    claim("Days to recover from Xᵢₙ − X* = 1.5", "Fig. 3b", 14, None, weak.t_end, weak.parameters)
    claim(
        "Lethal mutagenesis from (% mutated)", "Fig. 3b", 80, 5, 100 * border.mutated_share, unhurried, "3b"
    )

    alone = _best(compute_map(ONE_CENTER, Axis.grid("mutated", "paper"), Axis("x_in", (ONE_CENTER.x_in,))))
    one, small = alone.parameters, alone.improvement or math.nan
    pooled = simulate(one.replace(n0=p.n0))
    between = pooled.improvement or math.nan
    claim(
        "Isolated center at Xᵢₙ − X* = 0.5: best share mutated (%)",
        "Fig. 4",
        60,
        5,
        100 * one.mutated_share,
        one,
        "4",
    )
    claim("Isolated center: improvement (fold)", "Fig. 4", 70, 7, small, one)
    claim("Isolated center: days to recover", "Fig. 4", 16, 1.6, alone.t_end, one)
    claim("Pooled spleen over isolated center (fold)", "Results", 6.5, 0.5, gain / small, at)
    claim(
        "Spleen over center: the part due to a weaker start",
        "Results",
        3,
        0.5,
        gain / between,
        pooled.parameters,
    )
    claim(
        "Spleen over center: the part due to pooling", "Results", 2, 0.5, between / small, pooled.parameters
    )

    typical = figure_5_run()
    shares = typical_shares(typical)
    seen = shares[shares > 0]
    u_shape = min(seen[0], seen[-1]) / seen[len(seen) // 2]
    claim(
        "Strong fraction at recovery (%)",
        "Fig. 5",
        85,
        5,
        100 * (typical.strong_fraction or 0),
        typical.parameters,
    )
    claim(
        "All or none: how much commoner each extreme is than a mix",
        "Fig. 5",
        1,
        None,
        u_shape,
        typical.parameters,
    )
    return claims


def figure_5_run() -> Result:
    return simulate(ONE_CENTER.replace(m_total=m_total_at(50)))


def paper_map(key: str, grid: str) -> ParameterMap:
    plan = PAPER_MAPS[key].plan(grid)
    return compute_map(plan.parameters, plan.x, plan.y, best_x_in=plan.best_x_in)


def _best(found: ParameterMap) -> Result:
    return simulate(found.parameters_at(*found.best or (0, 0)))


def _minor_peak(found: ParameterMap) -> float:
    """The b of the second-highest peak along the best cell's column of Fig. S3."""
    gains = np.nan_to_num(found.cells["improvement"][:, (found.best or (0, 0))[1]])
    peaks = [i for i in range(1, len(gains) - 1) if gains[i - 1] < gains[i] > gains[i + 1]]
    peaks.sort(key=lambda i: -gains[i])
    return found.plan.y.values[peaks[1]] if len(peaks) > 1 else math.nan
