"""Affinity maturation in germinal centers, after Zhang & Shakhnovich (2010).

>>> import gcdash
>>> gcdash.simulate(gcdash.Parameters(m_total=2.8, b=0.7, x_in=1.0, n0=1e6, t_max=14)).outcome
<Outcome.RECOVERED: 'recovered'>
"""

from gcdash._version import __version__
from gcdash.model.errors import InputError, OffScaleError
from gcdash.model.infinite import infinite_distribution, infinite_log_total
from gcdash.model.parameters import NO_TIME_LIMIT, Parameters
from gcdash.model.run import Outcome, Result, simulate
from gcdash.model.spectrum import PAPER_SPECTRUM, Spectrum
from gcdash.model.survival import lethal_m_total, survival_probability

__all__ = [
    "NO_TIME_LIMIT",
    "PAPER_SPECTRUM",
    "InputError",
    "OffScaleError",
    "Outcome",
    "Parameters",
    "Result",
    "Spectrum",
    "__version__",
    "infinite_distribution",
    "infinite_log_total",
    "lethal_m_total",
    "simulate",
    "survival_probability",
]
