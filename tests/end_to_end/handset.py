"""Chromium with a phone's screen and touch, driven by its DevTools protocol."""
import base64
import json
import os
import shutil
import subprocess
from pathlib import Path

from harness import Connection, wait_for
from phones import get

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--no-proxy-server", "--remote-debugging-port=0",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


class Handset(Connection):
    """Use it in a `with`. With RUNNEL_SCREENSHOTS set to a folder, `photograph` saves pictures there."""

    def __init__(self, folder):
        command = [shutil.which("chromium"), *FLAGS, f"--user-data-dir={folder}", "about:blank"]
        self._browser = subprocess.Popen(command + ["--no-sandbox"] * (os.geteuid() == 0), stderr=subprocess.DEVNULL)
        announced = folder / "DevToolsActivePort"
        port = wait_for(lambda: announced.exists() and announced.read_text().split())[0]
        pages = wait_for(lambda: [page for page in json.loads(get(f"http://127.0.0.1:{port}/json")[1])
                                  if page["type"] == "page"])
        super().__init__(pages[0]["webSocketDebuggerUrl"])
        self.resize(375, 667)
        self.call("Emulation.setTouchEmulationEnabled", enabled=True)

    def __exit__(self, *_):
        try:
            super().__exit__()
        finally:
            self._browser.terminate()
            self._browser.wait()

    def send(self, method, **params):
        self._last_id += 1
        self._run(self._socket.send(json.dumps({"id": self._last_id, "method": method, "params": params})))
        return self._last_id

    def resize(self, width, height):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=True)

    def value(self, script):
        return self.call("Runtime.evaluate", expression=script, returnByValue=True)["result"].get("value")

    def until(self, script):
        return wait_for(lambda: self.value(script))

    def visit(self, url):
        self.value("window.old = true")
        self.call("Page.navigate", url=url)
        self.until("!window.old && document.readyState == 'complete'")

    def touch(self, selector, *places):
        """Puts a finger down, moves it, and lifts it. Places are shares of the element's width and height."""
        box = self.until(f"(e => e && (e.scrollIntoView({{block: 'nearest'}}), e.getBoundingClientRect().toJSON()))"
                         f"(document.querySelector({json.dumps(selector)}))")
        for i, (x, y) in enumerate(places or [(0.5, 0.5)]):
            point = {"x": box["x"] + x * box["width"], "y": box["y"] + y * box["height"]}
            self.call("Input.dispatchTouchEvent", type="touchMove" if i else "touchStart", touchPoints=[point])
        self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])

    def photograph(self, name):
        if folder := os.environ.get("RUNNEL_SCREENSHOTS"):
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
