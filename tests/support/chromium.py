"""Finds a real Chromium, or installs one. If neither works, that is an error and never a skip."""

import fcntl
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
]
# A profile's pages share their compiled scripts, and no core parses or optimises them again meanwhile.
_THRIFTY = [
    "--process-per-site",
    "--js-flags=--no-script-streaming --no-maglev --no-enable-lazy-source-positions",
]


def _find(playwright):
    paths = [
        os.environ.get("CHROMIUM"),
        *map(shutil.which, _NAMES),
        _MAC_CHROME,
        playwright.chromium.executable_path,
    ]
    return next((path for path in paths if path and Path(path).exists()), None)


def _installers():
    if shutil.which("apt-get") and os.geteuid() == 0 and Path("/etc/debian_version").exists():
        yield ["sh", "-c", "apt-get update -qq && apt-get install -y -qq chromium fonts-liberation"]
    yield [sys.executable, "-m", "playwright", "install", "chromium"]


@contextmanager
def chromium(*, thrifty=False):
    with sync_playwright() as playwright:
        with open(__file__) as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)  # several test processes may come here at once
            for installer in _installers():
                if _find(playwright):
                    break
                subprocess.run(installer, check=False, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})
        if not (path := _find(playwright)):
            raise RuntimeError(
                "No Chromium was found or could be installed. Install one, or set CHROMIUM to its path."
            )
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET + _THRIFTY * thrifty)
        try:
            yield browser
        finally:
            browser.close()
