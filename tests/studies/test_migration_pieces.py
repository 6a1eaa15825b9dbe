import numpy as np

from gcdash import Parameters, migration_curve
from gcdash.studies.ensemble.migration_pieces import CurvePlan
from gcdash.studies.pieces import chain, spent


def test_the_pieces_give_the_same_curve_even_without_their_carried_state():
    parameters = Parameters(n0=300, x_in=0.2, t_max=30)
    plan = CurvePlan(parameters=parameters, centers=10, seed=3, limit=20)
    curve = plan.assemble([spent(piece) for piece in chain(plan)])
    whole = migration_curve(parameters, centers=10, seed=3)
    assert whole.rates.tolist() == [0, 0.001, 0.01, 0.1, 1, 10, 100]  # as released; the page adds 0.0001
    assert np.delete(curve.improvement, 1).tolist() == whole.improvement.tolist()
