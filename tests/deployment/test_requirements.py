"""What gcdash says that it needs is what it needs, and can be had without a compiler."""

import ast
import os
import subprocess
import sys
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scripts import find_python
from tests.support.servers import ROOT

# uv's name for the oldest of each system that we claim: its sys.platform, processor and glibc.
SYSTEMS = {
    "x86_64-pc-windows-msvc": ("win32", "AMD64", ()),
    "x86_64-apple-darwin": ("darwin", "x86_64", ()),
    "aarch64-apple-darwin": ("darwin", "arm64", ()),
    **{
        f"{machine}-manylinux_2_{glibc}": ("linux", machine, (2, glibc))
        for machine in ("x86_64", "aarch64")
        for glibc in (28, 39)
    },
}
DECLARED = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]


def names(requirements):
    return {canonicalize_name(Requirement(line).name) for line in requirements}


def pins(file):
    return [line for line in (ROOT / file).read_text(encoding="utf-8").splitlines() if "==" in line]


def test_the_declared_packages_are_those_imported():
    modules = set()
    for path in (ROOT / "gcdash").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                found = [node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
                modules.update(name.partition(".")[0] for name in found)
    packages = metadata.packages_distributions()
    imported = names(packages.get(name, [name])[0] for name in modules - sys.stdlib_module_names - {"gcdash"})
    assert imported | {"plotly"} == names(DECLARED)  # plotly holds plotly.js


def resolve(requirements, system, minor, macos):
    """The names of all that would be installed there from wheels alone."""
    uv = [sys.executable, "-m", "uv", "pip", "compile", "--no-python-downloads", f"--python={sys.executable}"]
    options = f"--python-platform={system} --python-version=3.{minor} --only-binary=:all: --no-annotate"
    done = subprocess.run(
        [*uv, *options.split(), "--no-header", "-"],
        input="\n".join(requirements),
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": macos},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return names(done.stdout.splitlines())


@pytest.mark.wheels
@pytest.mark.parametrize(
    ("system", "minor"),
    [
        (system, minor)
        for system, traits in SYSTEMS.items()
        for minor in range(find_python.OLDEST, find_python.newest_for(*traits) + 1)
    ],
)
def test_the_pins_are_whole_and_have_wheels(system, minor):
    run, tools = pins("requirements.txt"), pins("requirements-dev.txt")
    macos = "10.15" if system.startswith("x86_64") else "12.0"
    assert {"numba", "dash"} <= resolve(DECLARED + run, system, minor, macos) <= names(run)
    assert resolve(run + tools, system, minor, "13.0") <= names(run + tools)


def test_a_python_that_suits_is_found_and_one_that_does_not_is_refused(monkeypatch, capsys):
    find_python.main(["no-such-python", sys.executable])
    assert capsys.readouterr().out == f"{sys.executable}\n"

    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(find_python.platform, "machine", lambda: "x86_64")
    with pytest.raises(SystemExit, match=r"needs a Python from 3\.11 to 3\.13\."):
        find_python.main(["no-such-python"])
    for minor, refused in ((9, True), (13, False), (14, True)):
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
            patch.setattr(sys, "version_info", (3, minor))
            find_python.main(["--check"])
        assert stop.value.code == refused


def test_the_first_make_run_says_what_it_does_before_it_does_it(tmp_path):
    for name in ("Makefile", "requirements.txt", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    steps = subprocess.check_output(["make", "--dry-run", "run"], cwd=tmp_path, text=True)
    order = [
        steps.index(words) for words in ("Making .venv", "-m venv", "Installing", "pip install", "serve")
    ]
    assert order == sorted(order)
