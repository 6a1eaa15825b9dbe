"""The real Dockerfile, built and run with buildah, which needs no Docker engine."""

import json
import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from tests.support.servers import ROOT, Server

pytestmark = pytest.mark.container


@pytest.fixture
def buildah(tmp_path):
    """The command, with its images in a temporary folder."""
    command = [
        "env",
        "BUILDAH_ISOLATION=chroot",
        "buildah",
        "--storage-driver=vfs",
        f"--root={tmp_path}/images",
        f"--runroot={tmp_path}/run",
    ]
    yield command
    output(*command, "rm", "--all")
    output(*command, "rmi", "--all", "--force")


def output(*command):
    return subprocess.check_output([str(word) for word in command], text=True).strip()


def debootstrap_base(buildah):
    """A stand-in for the slim Python image: Debian's own Python, and the wheels in a folder."""
    container = output(*buildah, "from", "scratch")
    root = Path(output(*buildah, "mount", container))
    output("debootstrap", "--variant=minbase", "--include=python3,python3-venv", "bookworm", root)
    wheels = ["--python-version=3.11", "--only-binary=:all:", "-r", ROOT / "requirements.txt", "hatchling"]
    output(sys.executable, "-m", "pip", "download", "--quiet", "--dest", root / "wheels", *wheels)
    settings = ["PIP_NO_INDEX=1", "PIP_FIND_LINKS=/wheels", "PATH=/usr/sbin:/usr/bin:/sbin:/bin"]
    output(*buildah, "config", *(f"--env={setting}" for setting in settings), container)
    output(*buildah, "commit", "--rm", container, "localhost/base")
    return "localhost/base"


def test_the_image_serves_the_page_as_an_ordinary_user_and_stops_cleanly(buildah, tmp_path, visit):
    base = os.environ.get("BASE_IMAGE")
    chosen = (
        [f"--build-arg=BASE_IMAGE={debootstrap_base(buildah) if base == 'debootstrap' else base}"]
        if base
        else []
    )
    output(*buildah, "build", "--format=docker", "--tag=localhost/gcdash", *chosen, ROOT)
    image = json.loads(output(*buildah, "inspect", "--type=image", "localhost/gcdash"))["Docker"]["config"]
    container = output(*buildah, "from", "--pull-never", "localhost/gcdash")
    root = Path(output(*buildah, "mount", container))
    server = Server(tmp_path / "server")
    inside = [
        *buildah,
        "run",
        f"--env=GCDASH_PORT={server.port}",
        "--env=GCDASH_HOST=127.0.0.1",
        container,
        "--",
    ]
    assert output(*inside, "sh", "-c", "command -v cc gcc g++ || true") == ""
    health = [*inside, *image["Healthcheck"]["Test"][1:]]
    assert subprocess.run(health, capture_output=True).returncode != 0

    server.command = [*inside, *image["Entrypoint"], *image["Cmd"]]
    with server:
        page = visit(server.url)
        expect(page.locator("#readout-improvement")).to_have_text("445-fold")
        page.get_by_role("link", name="Chance", exact=True).click()
        expect(page.locator("#chance-verdict")).to_contain_text("Of 300 centers")
        output(*health)
        master, *workers = [
            p for p in psutil.Process(server.process.pid).children(recursive=True) if p.name() == "gcdash"
        ]
        assert len(workers) >= 2
        assert {process.uids().effective for process in (master, *workers)} == {10001}
        compiled = [
            {path.name: path.read_bytes() for path in (root / folder).rglob("*.nb?")}
            for folder in ("opt/gcdash/compiled", "tmp/compiled")
        ]
        assert compiled[0] == compiled[1] != {}, "loops were compiled at run time"
        master.terminate()
        assert server.process.wait(10) == 0
    written = output("find", root, "-type", "f", "-uid", 10001).splitlines()
    assert {Path(path).relative_to(root).parts[0] for path in written} <= {
        "tmp",
        "cache",
    }  # so the root may be read-only
    assert len(server.log.splitlines()) == 2, server.log
