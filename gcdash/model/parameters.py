"""The model's parameters, each defined once, and the rates that follow from them."""

import dataclasses
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gcdash.model.compiled import Floats
from gcdash.model.errors import InputError, quoted
from gcdash.model.notation import pretty
from gcdash.model.quantity import OFF, Choice, Quantity
from gcdash.model.spectrum import PAPER_SPECTRUM, Spectrum

NO_TIME_LIMIT = 365.0
"""The days that stand for the paper's "no matter how long it takes"."""


def _define(default: float | str | None, **facts: Any) -> Any:
    return dataclasses.field(default=default, metadata=facts)


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """One scenario. The defaults are the paper's optimum; a value out of range raises `InputError`."""

    m_total: float = _define(
        2.8,
        label="Mutation rate",
        symbol="m<sub>total</sub>",
        unit="per day",
        accepted=(0, 20),
        slider=(0, 10),
        step=0.05,
        help="Mutations per cell per day: silent, lethal and affinity-changing together.",
    )
    b: float = _define(
        0.7,
        label="Selection strength",
        symbol="b",
        unit="per day per kcal/mol",
        accepted=(0.05, 5),
        slider=(0.1, 2),
        help="How much faster a cell dies for each kcal/mol by which it binds more weakly.",
    )
    x_in: float = _define(
        1.0,
        label="Starting weakness",
        symbol="X<sub>in</sub> − X*",
        unit="kcal/mol",
        accepted=(-3, 6),
        slider=(-1, 3),
        step=0.02,
        help="The founders' binding energy less the neutral one, at which a line that never mutates just "
        "holds its number. Positive is weaker.",
    )
    n0: float = _define(
        1e6,
        label="Founder cells",
        symbol="N<sub>0</sub>",
        unit="cells",
        accepted=(1, 1e12),
        slider=(10, 1e8),
        step=0.05,
        log=True,
        help="B cells on day 0: about 3000 in one germinal center, and a million in a spleen.",
    )
    t_max: float = _define(
        14.0,
        label="Time limit",
        symbol="t<sub>max</sub>",
        unit="days",
        accepted=(0.1, NO_TIME_LIMIT),
        slider=(1, 60),
        step=0.5,
        help="The day on which the run stops if the population has not recovered. 365 stands for no limit.",
    )
    r: float = _define(
        4 * math.log(2),
        label="Division rate",
        symbol="r",
        unit="per day",
        accepted=(0.1, 10),
        group="advanced",
        help="The exponential birth rate. Four divisions a day make 4 ln 2.",
    )
    kt: float = _define(
        0.59,
        label="Thermal energy",
        symbol="kT",
        unit="kcal/mol",
        accepted=(0.2, 2),
        group="advanced",
        help="Turns binding energy into affinity: Ka is proportional to exp(−X/kT).",
    )
    lethal_share: float = _define(
        0.3,
        label="Lethal share",
        accepted=(0, 1),
        group="advanced",
        help="The share of mutations that kill the cell.",
    )
    affinity_share: float = _define(
        0.2,
        label="Affinity-changing share",
        accepted=(0, 1),
        group="advanced",
        help="The share of mutations that change affinity. The rest are silent.",
    )
    spectrum: Spectrum = PAPER_SPECTRUM
    capacity: float | None = _define(
        None,
        label="Capacity",
        symbol="K",
        unit="cells",
        accepted=(10, 1e15),
        slider=(1e3, 1e8),
        step=0.05,
        log=True,
        typical=1e7,
        group="beyond",
        help="The number of cells at which crowding kills as fast as cells divide. "
        "A center settles below it.",
    )
    antigen_half_life: float | None = _define(
        None,
        label="Antigen half-life",
        symbol="t<sub>½</sub>",
        unit="days",
        accepted=(0.5, 1000),
        slider=(1, 100),
        step=0.05,
        log=True,
        typical=10,
        group="beyond",
        help="The days in which the antigen halves. With each halving, a cell needs twice the affinity "
        "to do as well as before.",
    )
    strong_mutation: float = _define(
        1.0,
        label="Best binders' mutation",
        symbol="φ<sub>0</sub>",
        unit="× the full rate",
        accepted=(0, 2),
        slider=(0, 2),
        step=0.05,
        group="beyond",
        help="The mutation rate of the best binders, as a multiple of the full rate. Below 1, a cell mutates "
        "less as it starts to win.",
    )
    stop: str = _define(
        "recovery",
        label="Stop at",
        choices={"recovery": "Recovery", "time_limit": "Time limit"},
        group="beyond",
        help="The paper stops when the population is back at its starting size. It can run on instead.",
    )

    def __post_init__(self) -> None:
        for name, setting in SETTINGS.items():
            if (value := getattr(self, name)) is not setting.default:
                object.__setattr__(self, name, setting.check(value))
        if self.capacity is not None and self.n0 > self.capacity:
            raise InputError(
                f"The {pretty(self.n0, 12)} founder cells do not fit in a capacity of "
                f"{pretty(self.capacity, 12)}. Lower n0, raise the capacity, or set it to {OFF}."
            )
        if self.lethal_share + self.affinity_share > 1 + 1e-12:
            raise InputError(
                f"lethal_share ({self.lethal_share:g}) and affinity_share ({self.affinity_share:g}) "
                "must not add up to more than 1."
            )
        if not isinstance(self.spectrum, Spectrum):
            raise InputError(f"spectrum must be a Spectrum, not {quoted(self.spectrum)}.")

    def replace(self, **changes: Any) -> "Parameters":
        """A checked copy with some values changed."""
        return dataclasses.replace(self, **changes)

    def without(self, names: Iterable[str]) -> "Parameters":
        """A copy with these parameters at their defaults; n0 at the capacity, where that is less."""
        defaults = {name: SETTINGS[name].default for name in names}
        if "n0" in defaults:
            defaults["n0"] = min(defaults["n0"], defaults.get("capacity", self.capacity) or math.inf)
        return self.replace(**defaults)

    def numbers(self) -> dict[str, Any]:
        """The paper's parameters but the spectrum, and those beyond the paper that are on, by name."""
        return {name: getattr(self, name) for name in SETTINGS if name not in BEYOND} | self.beyond()

    def beyond(self) -> dict[str, Any]:
        """The parameters beyond the paper that are on. It is empty for the paper's model."""
        return self._changed(BEYOND)

    def changed_constants(self) -> dict[str, float]:
        """The advanced constants that are not at their defaults."""
        return self._changed(ADVANCED)

    def brief_numbers(self) -> dict[str, Any]:
        """`numbers`, less the advanced constants that are at their defaults."""
        shown = {name: getattr(self, name) for name, setting in SETTINGS.items() if not setting.group}
        return shown | self.changed_constants() | self.beyond()

    def _changed(self, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if getattr(self, name) != SETTINGS[name].default}

    @property
    def follows_paper(self) -> bool:
        """Whether the cells obey the paper's equations. Where the run stops does not change those."""
        return self.capacity is None and self.antigen_half_life is None and self.strong_mutation == 1

    @property
    def runs_on(self) -> bool:
        """Whether the run passes recovery."""
        return self.stop == "time_limit"

    @property
    def drift(self) -> float:
        """The kcal/mol by which fading antigen lowers X* and X0 each day."""
        return 0.0 if self.antigen_half_life is None else self.kt * math.log(2) / self.antigen_half_life

    @property
    def m(self) -> float:
        """The rate of affinity-changing mutations, per day."""
        return self.affinity_share * self.m_total

    @property
    def jumps(self) -> tuple[Floats, int]:
        """m W: the daily rate of each mutation, for consecutive bins; and the number of the first bin."""
        return self.m * self.spectrum.share, int(self.spectrum.steps[0])

    @property
    def g(self) -> float:
        """The greatest growth rate, per day: divisions less lethal mutations."""
        return self.r - self.lethal_share * self.m_total

    @property
    def x_saturation(self) -> float:
        """X0 − X*, kcal/mol. Binding more strongly than this brings no further growth."""
        return -self.g / self.b

    @property
    def mutated_share(self) -> float:
        """The share of daughter cells that carry a new mutation."""
        return -math.expm1(-self.m_total * math.log(2) / self.r)

    @property
    def recycling_time(self) -> float:
        """τ, the days that one round of selection takes."""
        return 1 / (self.kt * self.b)

    @property
    def ka_ratio(self) -> float:
        """The founders' Ka/Ka*."""
        return math.exp(-self.x_in / self.kt)

    def m_total_for(self, mutated_share: float) -> float:
        """The mutation rate at which this share of daughter cells is mutated."""
        if not 0 <= mutated_share < 1:
            raise InputError(
                f"The share of daughters mutated must be from 0 to below 1, not {mutated_share}."
            )
        return -math.log1p(-mutated_share) * self.r / math.log(2)

    def growth_rate(self, x: Floats) -> Floats:
        """B(x) of Eq. 1, per day."""
        return np.minimum(-self.b * x, self.g)


SETTINGS: dict[str, Quantity | Choice] = {
    field.name: (Choice if "choices" in field.metadata else Quantity)(
        name=field.name,
        default=field.default,  # type: ignore[arg-type]
        **field.metadata,
    )
    for field in dataclasses.fields(Parameters)
    if field.metadata
}
"""Every parameter but the spectrum."""
QUANTITIES = {name: setting for name, setting in SETTINGS.items() if isinstance(setting, Quantity)}
"""Those that are numbers."""
MAIN = ("m_total", "b", "x_in", "n0")
"""The four parameters that the paper explores."""
ADVANCED = tuple(name for name, setting in SETTINGS.items() if setting.group == "advanced")
BEYOND = tuple(name for name, setting in SETTINGS.items() if setting.group == "beyond")
"""What gcdash adds to the paper's model. Each is off at its default."""
