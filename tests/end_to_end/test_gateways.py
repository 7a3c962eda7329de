"""Two gateways and a daemon around a real nats-server, with each of them stopped in mid-piece."""
import json
import shutil
import socket
import subprocess
from contextlib import ExitStack

import pytest

from harness import PATIENCE, RUNNELD, wait_for
from phones import LISTEN, SINES, Member, await_members, get, level, moment, value_of


class Network:
    def __init__(self, cleanup):
        self._cleanup = cleanup
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self._port = free.getsockname()[1]
        self.flags = ["--nats", f"nats://127.0.0.1:{self._port}"]

    def _start(self, *command, **options):
        process = self._cleanup.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL, **options))
        self._cleanup.callback(process.kill)
        return process

    def broker(self, *flags):
        program = shutil.which("nats-server") or "/usr/sbin/nats-server"
        return self._start(program, "--addr", "127.0.0.1", "--port", str(self._port), *flags)

    def gateway(self):
        process = self._start(RUNNELD, "--gateway", *LISTEN, *self.flags, "--ready-fd", "1", stdout=subprocess.PIPE)
        process.address = f"127.0.0.1:{json.loads(process.stdout.readline())['audience']}"
        return process


@pytest.fixture
def network():
    with ExitStack() as cleanup:
        yield Network(cleanup)


def test_the_piece_outlives_a_gateway_and_the_broker(network, start_daemon):
    daemon = start_daemon(*network.flags)  # before the broker is there
    daemon.call("play", text=f"(+ (* 0.1 (sine 1000)) {SINES})")
    broker, east, west = network.broker(), network.gateway(), network.gateway()
    with Member(east.address) as first, Member(west.address) as second:
        first.controls("hz")
        first.tell("hz", 300)
        second.tell("hz", 500)
        both = moment(daemon)
        assert daemon.call("status")["audience"]["gateways"] == 2
        wait_for(lambda: get(f"http://{east.address}/count")[1] == "2")

        east.kill()
        await_members(daemon, 1)
        one = moment(daemon)
        with Member(west.address, first.token) as moved:
            assert moved.id == first.id

            broker.kill()
            await_members(daemon, 0)
            nobody = moment(daemon)
            network.broker()
            second.await_welcome()
            assert second.id == 3 - first.id
            await_members(daemon, 2)
            moved.tell("hz", 700)
            again = moment(daemon)
    await_members(daemon, 0)
    west.terminate()
    assert west.wait(PATIENCE) == 0

    sound = daemon.recording()[:, 0]
    sounding = [[hz for hz in (300, 500, 700, 1000) if level(sound[when], hz) > 0.09]
                for when in (both, one, nobody, again)]
    assert sounding == [[300, 500, 1000], [500, 1000], [1000], [500, 700, 1000]]


def test_limits_hold_through_a_gateway_and_its_phones_find_a_new_daemon(network, start_daemon):
    network.broker()
    gateway, daemon = network.gateway(), start_daemon(*network.flags, record=False)
    with Member(gateway.address) as member:
        member.write("x" * 5000)
        assert "4096" in member.error()["message"]
        for value in range(1, 1001):
            member.write({"method": "input", "params": {"name": "hz", "value": value}})
        wait_for(lambda: value_of(daemon, '(crowd-mean "hz")') == 1000)

        daemon.stop()
        daemon = start_daemon(*network.flags, record=False)
        member.await_welcome()
        daemon.call("audience", action="remove", member=member.id)
        assert member.notification("bye")["reason"] == "removed"


def test_a_message_too_large_for_the_broker_is_reported_and_the_show_goes_on(network, start_daemon, tmp_path):
    (tmp_path / "nats.conf").write_text("max_payload: 1024\n")
    network.broker("--config", tmp_path / "nats.conf")
    gateway, daemon = network.gateway(), start_daemon(*network.flags, record=False)
    with Member(gateway.address) as member:
        member.write({"id": "x" * 950, "method": "nosuch"})  # only the refusal is too large
        wait_for(lambda: "max_payload of 1024" in daemon.log())
        member.tell("hz", 300)
