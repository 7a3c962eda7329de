"""Members of an audience, and what their sound is measured by."""
import json
import urllib.error
import urllib.request
from contextlib import suppress

import numpy as np
from websockets.exceptions import ConnectionClosed

from harness import PATIENCE, Connection, wait_for

LISTEN = ("--audience", "127.0.0.1:0")
SINES = '(audience (fn (m) (* 0.1 (sine (member-input "hz" 220 m)))))'


class Member(Connection):
    """Joins at once. `tell` waits until the daemon has made a block of sound with what it was told."""

    def __init__(self, address, token="", scheme="ws", welcomed=True, **options):
        super().__init__(f"{scheme}://{address}/audience?token={token}", **options)
        if welcomed:
            self.await_welcome()

    def __exit__(self, *_):
        with suppress(ConnectionClosed):  # the other end may have gone first
            super().__exit__()

    def await_welcome(self):
        self.welcome = self.notification("welcome")
        self.id, self.token = self.welcome["member"], self.welcome["token"]

    def tell(self, name, value, method="input"):
        self.call(method, name=name, value=value)

    def write(self, message):
        self._run(self._socket.send(message if isinstance(message, (str, bytes)) else json.dumps(message)))

    def error(self):
        return self._receive(lambda message: "error" in message)["error"]

    def controls(self, *names):
        """Waits until the phone is told to show just these."""
        while True:
            controls = [entry["control"] for entry in self.notification("controls")["controls"]]
            if [control["name"] for control in controls] == list(names):
                return controls


def get(url, context=None):
    """The status and the text."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context))
    try:
        response = opener.open(url, timeout=PATIENCE)
    except urllib.error.HTTPError as refusal:
        response = refusal
    with response:
        return response.status, response.read().decode()


def await_members(daemon, count):
    wait_for(lambda: daemon.call("status")["audience"]["members"] == count)


def value_of(daemon, text):
    return daemon.call("eval", text=text, take=1)["value"][0]


def moment(daemon):
    """Lets slides and fades finish and a steady quarter second play, and gives that stretch."""
    daemon.run_for(0.2)
    start = daemon.call("status")["frame"]
    daemon.run_until(start + 12000)
    return slice(start, start + 12000)


def level(samples, hz):
    """The amplitude at one frequency."""
    window = np.hanning(len(samples))
    return 2 * abs(np.sum(samples * window * np.exp(-2j * np.pi * hz * np.arange(len(samples)) / 48000))) / window.sum()
