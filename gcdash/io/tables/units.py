"""The units in which a mutation's effect may come, and their conversion to ΔX in kcal/mol."""

import math
from dataclasses import dataclass

import numpy as np

from gcdash.model.compiled import Floats

SIGNS = ("positive", "negative")
"""Which values mean weaker binding. For a ratio, positive is above 1 and negative below."""
KD_UNITS = {"M": 1.0, "mM": 1e-3, "uM": 1e-6, "nM": 1e-9, "pM": 1e-12, "fM": 1e-15}
KJ_PER_KCAL = 4.184


@dataclass(frozen=True)
class Unit:
    key: str
    label: str
    sign: str = "positive"
    """Which values mean weaker binding, unless the table's owner says otherwise."""
    ratio: bool = False

    def weaker(self, sign: str) -> str:
        """The values that mean weaker binding, in words."""
        if self.key == "kd":
            return f"a Kd {'above' if sign == 'positive' else 'below'} the wild type's"
        return {"positive": "above 1", "negative": "below 1"}[sign] if self.ratio else sign

    def delta_x(self, values: Floats, wild_type: Floats | None, sign: str, kt: float) -> Floats:
        """ΔX of each value. Where a wild type is given, the values are not yet changes."""
        if self.ratio:
            values, wild_type = np.log(values), None if wild_type is None else np.log(wild_type)
        size = kt if self.ratio else {"kcal": 1, "kj": 1 / KJ_PER_KCAL}.get(self.key, kt * math.log(10))
        values = values.clip(-1e100, 1e100)
        change = values if wild_type is None else values - wild_type.clip(-1e100, 1e100)
        return change * (size if sign == "positive" else -size)


UNITS = {
    unit.key: unit
    for unit in (
        Unit("kcal", "ΔΔG in kcal/mol"),
        Unit("kj", "ΔΔG in kJ/mol"),
        Unit("log10ka", "Δlog₁₀ Ka (positive is tighter)", "negative"),
        Unit("log10kd", "Δlog₁₀ Kd (positive is weaker)"),
        Unit("fold", "Fold change in Kd, mutant ÷ wild type (above 1 is weaker)", ratio=True),
        Unit("fold_ka", "Fold change in Ka, or wild-type ÷ mutant Kd (above 1 is tighter)", "negative", True),
        Unit("kd", "Mutant Kd, against the wild type's", ratio=True),
    )
}
