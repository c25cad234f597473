"""Real Chromium, driven over its debugging pipe with the standard library alone."""

import base64
import json
import os
import select
import shutil
import subprocess

PATIENCE = 60  # seconds, after which a silent browser fails the test and does not hang it
FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
]
PAPERS = {"A4": (8.27, 11.69), "Letter": (8.5, 11)}  # in inches


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    assert found, f"{names[0]} is not on PATH; .ci/run shows how to install it"
    return found


class Chromium:
    """One tab. Its files go in `folder`."""

    def __init__(self, folder):
        self.folder, self.events = folder, []
        self._unread, self._calls, self._tab = b"", 0, {}
        command = [program("chromium", "chromium-browser"), *FLAGS]
        command.append(f"--user-data-dir={folder / 'profile'}")
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # it will not start as root otherwise
        # Chromium reads descriptor 3 and writes to 4.
        shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh"]
        self._process = subprocess.Popen(
            [*shell, *command], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        target = self.call("Target.createTarget", url="about:blank")
        self._tab = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Page.enable")
        self.call("Network.enable")

    def close(self):
        self._process.stdin.close()  # on which it quits
        try:
            self._process.wait(PATIENCE)
        finally:
            self._process.kill()
            self._process.stdout.close()

    def call(self, method, **params):
        self._calls += 1
        message = {"id": self._calls, "method": method, "params": params, **self._tab}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while (answer := self._receive()).get("id") != self._calls:
            self.events.append(answer)
        assert "error" not in answer, answer
        return answer["result"]

    def _receive(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], PATIENCE)[0], "Chromium is silent"
            more = os.read(self._process.stdout.fileno(), 1 << 20)
            assert more, "Chromium has quit"
            self._unread += more
        message, _, self._unread = self._unread.partition(b"\0")
        return json.loads(message)

    def open(self, html, width=1000, media="screen"):
        page = self.folder / f"page-{self._calls}.html"
        page.write_text(html, encoding="utf-8")
        screen = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **screen)
        self.call("Emulation.setEmulatedMedia", media=media)
        self.events.clear()
        self._url = page.as_uri()
        self.call("Page.navigate", url=self._url)
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events):
            self.events.append(self._receive())

    def value(self, script):
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def fetched(self):
        """What the open page has asked for, beside itself."""
        asked = [each for each in self.events if each.get("method") == "Network.requestWillBeSent"]
        return {each["params"]["request"]["url"] for each in asked} - {self._url}

    def pdf(self, paper):
        width, height = PAPERS[paper]
        self.call("Emulation.setEmulatedMedia", media="print")
        printed = self.call("Page.printToPDF", paperWidth=width, paperHeight=height)
        return base64.b64decode(printed["data"])
