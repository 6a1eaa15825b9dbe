"""gcdash installed somewhere else, away from its checkout."""

import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.support.servers import ROOT, Server


def run(*command, cwd=None):
    subprocess.run(command, check=True, cwd=cwd, capture_output=True)


def lend_machine_code(site):
    """Spare the copy a minute of compiling. numba takes code only for a source file of the same date."""
    for source in (ROOT / "gcdash").rglob("*.py"):
        shutil.copystat(source, site / source.relative_to(ROOT))  # which fails if the package lacks a module
    for code in (ROOT / "gcdash").rglob("*.nb[ic]"):
        (site / code.relative_to(ROOT)).parent.mkdir(exist_ok=True)
        shutil.copy(code, site / code.relative_to(ROOT))


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_the_styled_page(visit, tmp_path, source):
    clone, site = tmp_path / "clone", tmp_path / "site"
    shutil.copytree(
        ROOT, clone, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests", "dist", "node_modules")
    )
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", cwd=clone)  # the wheel is built from the sdist
        (package,) = map(str, clone.glob("dist/*.whl"))
    else:
        for words in ("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m all"):
            run("git", *words.split(), cwd=clone)
        package = f"git+{clone.as_uri()}"
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-compile",
        "--no-build-isolation",
        "--target",
        str(site),
        package,
    )
    shutil.rmtree(clone)
    lend_machine_code(site)
    server = Server(tmp_path / "server", (str(site / "bin" / "gcdash"), "serve"), cwd=tmp_path)
    server.environment |= {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": ""}
    with server:
        page = visit(server.url + "?lesson=mutation")
        expect(page.locator("#plot-population")).to_have_css("contain", "strict")
        expect(page.locator("#readout-improvement")).to_contain_text("-fold")
    assert list(site.glob("gcdash/model/__pycache__/*.pyc")), "the checkout ran, not the installed copy"
