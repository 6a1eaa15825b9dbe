"""The paper's cases and its maps, and a case for each mechanism beyond it, by name."""

from dataclasses import dataclass

from gcdash.model.parameters import NO_TIME_LIMIT, Parameters
from gcdash.studies.axes import PAPER_X_IN, Axis
from gcdash.studies.maps import MapPlan


def m_total_at(percent_mutated: float) -> float:
    """The mutation rate for this share of daughters mutated, to four figures."""
    return round(Parameters().m_total_for(percent_mutated / 100), 3)


@dataclass(frozen=True)
class Preset:
    label: str
    about: str
    parameters: Parameters


_UNHURRIED = Parameters(t_max=NO_TIME_LIMIT)
CHANCE_EXAMPLE = {"n0": 3000.0, "x_in": 0.5, "t_max": NO_TIME_LIMIT}
ONE_CENTER = Parameters().replace(**CHANCE_EXAMPLE)

PRESETS = {
    "optimum": Preset("Optimum", "The best that a whole spleen does in 14 days (Fig. 3a).", Parameters()),
    "isolated": Preset(
        "Isolated center",
        "One center of 3000 cells at its best mutation rate (Fig. 4).",
        ONE_CENTER.replace(m_total=m_total_at(60)),
    ),
    "extinction": Preset("Extinction", "A hundred founders are too few (Fig. 2).", Parameters(n0=100)),
    "barely": Preset(
        "Barely surviving",
        "A weaker start: slow and risky, but over 1000-fold (Fig. 3b).",
        _UNHURRIED.replace(x_in=1.5),
    ),
    "no_bottleneck": Preset("No bottleneck", "Founders that bind well from the start.", Parameters(x_in=-1)),
    "lethal": Preset(
        "Lethal mutagenesis",
        "So many mutations that no line lasts (Fig. 3b).",
        _UNHURRIED.replace(m_total=m_total_at(88)),
    ),
}

_CROWDED = Parameters(x_in=-1, n0=300, t_max=60, capacity=5000, stop="time_limit")
BEYOND_PRESETS = {
    "crowded": Preset("Crowded center", "A center with room for 5000 cells fills up, and stalls.", _CROWDED),
    "fading": Preset(
        "Fading antigen",
        "The same center keeps improving, because the antigen halves every 10 days.",
        _CROWDED.replace(antigen_half_life=10),
    ),
    "careful": Preset(
        "Careful winners",
        "Losers mutate fast and the best binders not at all: several times the paper's best, in 14 days.",
        Parameters(m_total=5.8, b=0.3, x_in=1.6, strong_mutation=0),
    ),
}


@dataclass(frozen=True)
class PaperMap:
    """One of the paper's maps. `parameters` is also the point on it that the paper discusses."""

    label: str
    about: str
    parameters: Parameters
    x: str = "mutated"
    y: str = "x_in"
    best_start: bool = False

    def plan(self, grid: str) -> MapPlan:
        x, y = Axis.grid(self.x, grid), Axis.grid(self.y, grid)
        return MapPlan(parameters=self.parameters, x=x, y=y, best_x_in=PAPER_X_IN if self.best_start else ())


PAPER_MAPS = {
    "3a": PaperMap(
        "Fig. 3a", "A spleen of a million cells, stopped at recovery or after 14 days.", Parameters()
    ),
    "3b": PaperMap("Fig. 3b", "A spleen of a million cells, with no time limit.", _UNHURRIED),
    "4": PaperMap(
        "Fig. 4",
        "One isolated center of 3000 cells, with no time limit. The paper takes its best along a start of "
        "0.5; a weaker one can gain more, but seldom survives.",
        PRESETS["isolated"].parameters,
    ),
    "S3": PaperMap(
        "Fig. S3",
        "Mutation against selection, each cell at its best start.",
        Parameters(),
        y="b",
        best_start=True,
    ),
    "S4": PaperMap(
        "Fig. S4",
        "Selection against the start, at 50% of daughters mutated.",
        Parameters(m_total=m_total_at(50)),
        x="b",
    ),
}
