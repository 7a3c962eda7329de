"""The console's page and the output's stream, as plain HTTP."""
import http.client
import re
import shutil
import socket
import subprocess

import numpy as np
import pytest

from harness import PATIENCE, RATE, RUNNELD, sharpest_bend, strongest_frequency


def get(port, path, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    connection.request("GET", path, headers=headers)
    return connection.getresponse()


@pytest.mark.parametrize("path", ["/", "/listen.wav"])
def test_the_rules_of_access_hold(start_daemon, path):
    port = start_daemon("--token", "secret").port
    assert [get(port, path + query).status for query in ("", "?token=wrong", "?token=secret")] == [401, 401, 200]
    assert get(port, path + "?token=secret", Host="example.com").status == 403
    assert get(port, path + "?token=secret", Origin="http://example.com").status == 403


def test_a_missing_page_is_explained(start_daemon, tmp_path):
    (tmp_path / "bin").mkdir()
    response = get(start_daemon(program=shutil.copy(RUNNELD, tmp_path / "bin")).port, "/")
    assert response.status == 503 and b"npm" in response.read()


def test_a_player_hears_the_broadcast_which_offers_nothing_else(start_daemon):
    daemon = start_daemon("--token", "secret", "--broadcast", 0, "--broadcast-host", "127.0.0.1")
    url, port = re.search(r"listen at (http://127.0.0.1:(\d+)/listen.wav)", daemon.log()).groups()
    daemon.osc(b"/play\0\0\0,ss\0main\0\0\0\0(channels (* 0.5 (sine 440)) (* 0.25 (sine 660)))\0\0\0")
    decoded = subprocess.run(["ffmpeg", "-v", "error", "-i", url, "-t", "1", "-f", "f32le", "-"],
                             capture_output=True, check=True, timeout=PATIENCE).stdout
    left, right = np.frombuffer(decoded, "<f4").reshape(-1, 2).T
    assert (strongest_frequency(left), strongest_frequency(right)) == (440, 660)
    assert (left.max(), right.max()) == pytest.approx((0.5, 0.25), abs=1e-3) and sharpest_bend(left) < 0.002
    assert get(int(port), "/rpc").status == 404


def test_a_listener_that_stops_reading_is_dropped_and_holds_up_no_other(start_daemon):
    daemon = start_daemon("--rate", 16 * RATE, "--block", 8192, record=False)
    daemon.call("play", text="(* 0.5 (sine 440))")
    with socket.socket() as stalled:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        stalled.settimeout(PATIENCE)
        stalled.connect(("127.0.0.1", daemon.port))
        stalled.sendall(b"GET /listen.wav HTTP/1.1\r\nHost: localhost\r\n\r\n")
        wanted = 12 << 20  # more than the system and the daemon together will hold for the stalled one
        assert len(get(daemon.port, "/listen.wav").read(wanted)) == wanted
        assert len(stalled.makefile("rb").read(wanted)) < wanted
