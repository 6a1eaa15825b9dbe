"""An ordinary Firefox, which Playwright drives through WebDriver BiDi."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

_PLACES = ("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox")


@contextmanager
def firefox():
    path = os.environ.get("FIREFOX") or next(filter(None, map(shutil.which, _PLACES)), None)
    if not path:
        raise RuntimeError("No Firefox was found. Install one, or set FIREFOX to its path.")
    with sync_playwright() as playwright:
        browser = playwright.firefox.launch(channel="moz-firefox", executable_path=path)
        try:
            yield browser
        finally:
            browser.close()
