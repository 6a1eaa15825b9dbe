"""The URL prefix and the password behind a real nginx, set up as the docs say."""

import contextlib
import re
import subprocess

import pytest
import requests
from playwright.sync_api import expect

from tests.support.pages import set_value, settle
from tests.support.servers import ROOT, Server, free_port, wait_for

pytestmark = pytest.mark.proxy


@contextlib.contextmanager
def nginx(folder, upstream):
    documented = re.search(
        r"```nginx\n(.*?)```", (ROOT / "docs/deployment.md").read_text(encoding="utf-8"), re.S
    )[1]
    port = free_port()
    folders = "".join(
        f"{kind}_temp_path {folder}/{kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ access_log off; {folders}"
        f"server {{ listen 127.0.0.1:{port};\n{documented.replace('8050', str(upstream))} }} }}"
    )
    process = subprocess.Popen(["nginx", "-e", f"{folder}/errors", "-c", f"{folder}/nginx.conf"])

    def answers():
        with contextlib.suppress(requests.ConnectionError):
            return requests.get(f"http://127.0.0.1:{port}/gcdash/healthz").ok

    try:
        wait_for(answers, 20)
        yield f"http://127.0.0.1:{port}/gcdash/"
    finally:
        process.terminate()
        process.wait()


def test_the_pages_work_under_a_prefix(visit, tmp_path):
    with (
        Server(tmp_path, url_prefix="/gcdash/", password="secret") as server,
        nginx(tmp_path, server.port) as url,
    ):
        assert requests.get(url).status_code == 401
        page = visit(url.rstrip("/"), http_credentials={"username": "class", "password": "secret"})
        failures = []
        page.on("response", lambda response: response.status >= 400 and failures.append(response.url))
        set_value(page, "x_in", "0.5")
        page.get_by_role("link", name="Learn", exact=True).click()
        expect(page.locator(".formula mjx-container > svg")).to_have_count(4)
        page.get_by_role("link", name="Best b", exact=True).click()
        expect(page.locator("#map-best")).to_contain_text("448-fold")
        page.get_by_role("link", name="Data", exact=True).click()
        table = b"ddG (kcal/mol),note\n" + b"0.5,a long remark about it\n" * 80_000
        page.set_input_files(
            "#spectrum-upload input", {"name": "big.csv", "mimeType": "text/csv", "buffer": table}
        )
        expect(page.locator("#spectrum-result")).to_contain_text("80,000 rows used")
        page.reload()
        settle(page)
        assert page.url.startswith(f"{url}data?")
        assert failures == []
