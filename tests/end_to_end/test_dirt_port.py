"""The daemon in SuperDirt's place, fed with packets that Tidal really sent."""
import socket
import struct
import time
from pathlib import Path

import numpy as np
import pytest

from harness import PATIENCE, RATE, osc_bundle, osc_message, read_wav, wait_for, write_wav

LINES = Path(__file__).with_name("tidal_packets.txt").read_text().splitlines()
PACKETS = [bytes.fromhex(line) for line in LINES if not line.startswith("#")]


@pytest.fixture
def dirt(start_daemon, tmp_path):
    """dirt(*flags) gives a daemon whose slot is playing, and a socket that is connected to its port."""
    (tmp_path / "tick").mkdir()
    write_wav(tmp_path / "tick/0.wav", [1])
    write_wav(tmp_path / "tick/1.wav", [-1])
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        def start(*flags):
            daemon = start_daemon("--dirt", 0, *flags)
            wait_for(lambda: "dirt" in daemon.call("status")["slots"])
            udp.settimeout(PATIENCE)
            udp.connect(("127.0.0.1", daemon.dirt_port))
            return daemon, udp

        yield start


def tag_of(bundle):
    return struct.unpack_from(">Q", bundle, 8)[0] / 2**32


def hits(daemon):
    sound = daemon.recording()
    frames = np.flatnonzero(np.abs(sound).max(axis=1) > 1e-4)
    return frames, sound[frames]


def test_tidals_events_land_on_their_samples(dirt):
    daemon, tidal = dirt()
    start = time.time() + 1
    for packet in PACKETS:
        tidal.send(osc_bundle(start + tag_of(packet) - tag_of(PACKETS[0]), packet[20:]))
    daemon.run_for(3.2)
    frames, levels = hits(daemon)
    assert (frames - frames[0]) / RATE == pytest.approx([0, .25, .5, .625, 1, 1.25, 1.5, 1.625], abs=1.1 / RATE)
    assert levels == pytest.approx(np.array([[0.4, 0], [0, -0.4 / 16], [0.4, 0], [0.4, 0]] * 2), abs=1e-6)
    assert daemon.log().count("no control") == daemon.log().count("`squiz`") == 1


def test_any_program_on_tidals_machine_can_correct_its_clock(dirt):
    daemon, tidal = dirt()
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.settimeout(PATIENCE)
        other.sendto(osc_message("/clock", time.time() + 3600, 1), tidal.getpeername())
        assert b'"correction":-3' in other.recv(1024)
    start = time.time() + 3600 + 1
    for later in 0, 0.25:
        tidal.send(osc_bundle(start + later, osc_message("/dirt/play", "s", "tick")))
    wait_for(lambda: np.count_nonzero(np.abs(read_wav(daemon.recording_path)[:, 0]) > 1e-4) == 2)
    assert np.diff(hits(daemon)[0]) == pytest.approx([RATE / 4], abs=1.1)


def test_the_handshake_is_answered(dirt):
    _, tidal = dirt()
    tidal.send(osc_message("/dirt/handshake"))
    assert tidal.recv(1024).startswith(b"/dirt/handshake/reply\0")


def test_bad_packets_are_named_and_the_sound_goes_on(dirt):
    daemon, tidal = dirt()
    for packet in (b"junk", osc_message("/dirt/play", "s"), osc_message("/dirt/play", 1, 2),
                   osc_message("/dirt/play", "gain", float("nan")), osc_message("/dirt/play", "s", "x" * 2000),
                   osc_message("/dirt/play", "s", "tick", "gain", "loud"),
                   osc_bundle(time.time() + 1000, osc_message("/dirt/play", "s", "tick")),
                   osc_bundle(time.time() - 10, osc_message("/dirt/play", "s", "tick", "n", 1))):
        tidal.send(packet)
    for words in ("incomplete", "name as argument 1", "finite number", "768 bytes", '"loud"', "minute ahead", "late"):
        wait_for(lambda: words in daemon.log())
    daemon.run_for(0.2)
    _, levels = hits(daemon)
    assert levels.shape == (1, 2) and levels.max() < 0


def test_the_slot_comes_back_after_a_panic_and_pans_round_all_the_speakers(dirt):
    daemon, tidal = dirt("--channels", 4)
    daemon.call("panic")
    wait_for(lambda: not daemon.call("status")["slots"])
    daemon.run_for(0.1)
    tidal.send(osc_bundle(time.time() + 1, osc_message("/dirt/play", "s", "tick", "pan", 0.5)))
    daemon.run_for(1.5)
    assert hits(daemon)[1] == pytest.approx(np.array([[0, 0, 0.4, 0]]), abs=1e-6)
