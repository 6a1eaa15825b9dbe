"""An ordinary Firefox, driven through WebDriver BiDi. Playwright drives only a build of its own."""

import contextlib
import itertools
import json
import os
import re
import shutil
import subprocess

import websocket

from tests.support.pages import DRAWN, SETTLED
from tests.support.servers import wait_for

_PLACES = ("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox")
ENTER, RIGHT = "\ue007", "\ue014"


class Tab:
    """`faults` gathers the page's script errors."""

    def __init__(self, connection):
        self._connection, self._numbers, self.faults = connection, itertools.count(1), []
        self._send("session.new", capabilities={})
        self._context = self._send("browsingContext.create", type="tab")["context"]
        self._send("session.subscribe", events=["log.entryAdded"], contexts=[self._context])

    def _send(self, method, **parameters):
        number = next(self._numbers)
        self._connection.send(json.dumps({"id": number, "method": method, "params": parameters}))
        while (message := json.loads(self._connection.recv())).get("id") != number:
            if message["params"]["level"] == "error":
                self.faults.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def do(self, method, **parameters):
        return self._send(method, context=self._context, **parameters)

    def evaluate(self, expression):
        script = {"expression": f"JSON.stringify(({expression}) ?? null)", "awaitPromise": False}
        answer = self._send("script.evaluate", target={"context": self._context}, **script)
        assert answer["type"] == "success", answer["exceptionDetails"]["text"]
        return json.loads(answer["result"]["value"])

    def until(self, expression):
        try:
            wait_for(lambda: self.evaluate(f"Boolean({expression})"))
        except TimeoutError:
            raise AssertionError(f"Never true: {expression}. Script errors: {self.faults}") from None

    def settle(self):
        self.until(f"({SETTLED})(['curve']) && ({DRAWN})()")

    def open(self, address, size=(1366, 768)):
        self.do("browsingContext.setViewport", viewport={"width": size[0], "height": size[1]})
        self.do("browsingContext.navigate", url=address, wait="complete")
        self.settle()

    def text(self, selector):
        return self.evaluate(f"document.querySelector({selector!r}).textContent")

    def _pointer(self, kind, **details):
        action = {"type": f"pointer{kind}", **details}
        self.do("input.performActions", actions=[{"type": "pointer", "id": "mouse", "actions": [action]}])

    def move_to(self, selector, share=0.5):
        """To a share of the element's width."""
        element = f"document.querySelector({selector!r})"
        box = self.evaluate(
            f"{element}.scrollIntoView({{block: 'nearest'}}), {element}.getBoundingClientRect()"
        )
        self._pointer("Move", x=round(box["x"] + share * box["width"]), y=round(box["y"] + box["height"] / 2))

    def hold(self, selector):
        """Presses only once the pointer is on the element, which may still be moving or covered."""

        def aimed():
            self.move_to(selector)
            return self.evaluate(f"document.querySelector({selector!r}).matches(':hover')")

        wait_for(aimed, 30)
        self._pointer("Down", button=0)

    def release(self):
        self._pointer("Up", button=0)

    def click(self, selector):
        self.hold(selector)
        self.release()

    def press(self, keys):
        actions = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.do("input.performActions", actions=[{"type": "key", "id": "keys", "actions": actions}])

    def choose_file(self, selector, path):
        (node,) = self.do("browsingContext.locateNodes", locator={"type": "css", "value": selector})["nodes"]
        self.do("input.setFiles", element={"sharedId": node["sharedId"]}, files=[str(path)])


@contextlib.contextmanager
def firefox(folder):
    """A tab of a new profile in `folder`, where its downloads go too."""
    path = os.environ.get("FIREFOX") or next(filter(None, map(shutil.which, _PLACES)), None)
    if not path:
        raise RuntimeError("No Firefox was found. Install one, or set FIREFOX to its path.")
    preferences = {"browser.download.folderList": 2, "browser.download.dir": str(folder)}
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items())
    (folder / "user.js").write_text("".join(lines))
    command, log = [path, "--headless", "--profile", folder, "--remote-debugging-port=0"], folder / "log"
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as process:
        try:
            address = wait_for(lambda: re.search(r"listening on (ws://\S+)\s", log.read_text()))[1]
            connection = websocket.create_connection(f"{address}/session", timeout=120, suppress_origin=True)
            with contextlib.closing(connection):
                yield Tab(connection)
        finally:
            process.terminate()
