"""`gcdash ensemble`."""

import json

import pytest
from click.testing import CliRunner

from gcdash import InputError, Parameters
from gcdash.cli.ensemble import ensemble
from gcdash.studies.ensemble.plan import run_ensemble

EXAMPLE = "--n0 3000 --x-in 0.5 --t-max 365 --centers 40"


def invoke(flags):
    return CliRunner().invoke(ensemble, flags.split(), catch_exceptions=False)


@pytest.mark.parametrize("migration", [0, 0.5])
def test_json_is_the_python_result(migration):
    printed = json.loads(invoke(f"{EXAMPLE} --seed 4 --migration {migration} --json").stdout)
    result = run_ensemble(Parameters(n0=3000, x_in=0.5, t_max=365), centers=40, seed=4, migration=migration)
    for key in (
        "recovered",
        "extinct",
        "undecided",
        "median_improvement",
        "median_t_end",
        "spleen_improvement",
    ):
        assert printed[key] == getattr(result, key)
    assert (printed["centers"], printed["seed"], printed["migration"]) == (40, 4, migration)
    assert printed["parameters"]["n0"] == 3000


def test_the_share_has_an_interval_only_for_independent_centers_and_the_spleen_always():
    assert invoke(EXAMPLE).stdout.count("95% interval") == 2
    migrating = invoke(f"{EXAMPLE} --migration 1").stdout
    assert "40 (100%)" in migrating
    assert migrating.count("interval") == migrating.count("-fold (95% interval") == 1


@pytest.mark.parametrize("flags", ["--n0 10 --x-in 6", "--x-in -3"])
def test_missing_medians(flags):
    printed = json.loads(invoke(f"{flags} --centers 5 --json").stdout)
    assert printed["median_improvement"] is printed["median_t_end"] is None
    assert "—" in invoke(f"{flags} --centers 5").stdout


@pytest.mark.parametrize("flags", ["--centers 0", "--centers 1.5", "--seed -1", "--migration fast"])
def test_bad_flags_are_named(flags):
    result = invoke(flags)
    assert result.exit_code == 2
    assert flags.split()[0] in result.stderr


def test_too_much_work_is_refused():
    with pytest.raises(InputError, match="the limit is 600 s"):
        invoke("--centers 1000000")
