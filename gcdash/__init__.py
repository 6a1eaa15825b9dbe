"""Affinity maturation in germinal centers, after Zhang & Shakhnovich (2010).

>>> import gcdash
>>> gcdash.simulate(gcdash.Parameters(m_total=2.8, b=0.7, x_in=1.0, n0=1e6, t_max=14)).outcome
<Outcome.RECOVERED: 'recovered'>
"""

from gcdash._version import __version__
from gcdash.io.links import View, dump_link, load_link
from gcdash.io.scenario_file import dump_scenario_file, load_scenario_file
from gcdash.io.tables import Filter, read_spectrum
from gcdash.measured.spectra import DEWITT_SPECTRUM, SKEMPI_SPECTRUM, family_spectrum
from gcdash.measured.time_courses import DEWITT_TIME_COURSE, Point, TimeCourse
from gcdash.model.errors import InputError, OffScaleError
from gcdash.model.infinite import infinite_distribution, infinite_log_total
from gcdash.model.parameters import NO_TIME_LIMIT, Parameters
from gcdash.model.run import Outcome, Result, simulate
from gcdash.model.spectrum import PAPER_SPECTRUM, Spectrum
from gcdash.model.survival import lethal_m_total, survival_probability
from gcdash.studies.axes import Axis
from gcdash.studies.cells.center import FollowedCenter
from gcdash.studies.cells.follow import follow_center, one_center
from gcdash.studies.claims import check_claims
from gcdash.studies.ensemble.migration import migration_curve, with_spread
from gcdash.studies.ensemble.plan import run_ensemble
from gcdash.studies.ensemble.result import Ensemble
from gcdash.studies.fit.plan import fit
from gcdash.studies.fit.result import Fit
from gcdash.studies.maps import ParameterMap, compute_map
from gcdash.studies.optimum import Optimum, find_optimum

__all__ = [
    "DEWITT_SPECTRUM",
    "DEWITT_TIME_COURSE",
    "NO_TIME_LIMIT",
    "PAPER_SPECTRUM",
    "SKEMPI_SPECTRUM",
    "Axis",
    "Ensemble",
    "Filter",
    "Fit",
    "FollowedCenter",
    "InputError",
    "OffScaleError",
    "Optimum",
    "Outcome",
    "ParameterMap",
    "Parameters",
    "Point",
    "Result",
    "Spectrum",
    "TimeCourse",
    "View",
    "__version__",
    "check_claims",
    "compute_map",
    "dump_link",
    "dump_scenario_file",
    "family_spectrum",
    "find_optimum",
    "fit",
    "follow_center",
    "infinite_distribution",
    "infinite_log_total",
    "lethal_m_total",
    "load_link",
    "load_scenario_file",
    "migration_curve",
    "one_center",
    "read_spectrum",
    "run_ensemble",
    "simulate",
    "survival_probability",
    "with_spread",
]
