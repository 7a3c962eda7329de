"""Overload, wrong clocks, and what a monitor sees."""
import socket
import time
import urllib.error
import urllib.request

import pytest

from harness import PATIENCE, osc_bundle, osc_message, read_wav, wait_for

HIGH_RATE = 384000  # at which no processor keeps up with these
TOO_MANY = "(simrep 16000 (fn (i) (* 0.0001 (lowpass (+ 900 (* 99 (sine i))) (saw (+ 50 i))))))"
PILING_UP = "(def (f) (sim (* 0.001 (reverb (saw 100))) (at 0.002 (f)))) (f)"
BYSTANDER = "(simrep 8 (fn (i) (* 0.01 (lowpass 900 (saw (+ 50 i))))))"


def test_overload_sheds_from_the_costly_slot_and_the_journal_holds_that(start_daemon, runnel, tmp_path):
    daemon = start_daemon("--journal", tmp_path / "journal", "--rate", HIGH_RATE)
    with daemon.connect() as client:
        client.call("subscribe")
        client.call("play", slot="bystander", text=BYSTANDER)
        client.call("play", text=TOO_MANY)
        assert wait_for(lambda: client.notification("overload").get("slot")) == "main"
        wait_for(lambda: client.call("status")["voices"] < 16000)
        assert client.call("status")["slots"]["bystander"]["voices"] == 8
        client.call("panic")
        wait_for(lambda: not client.call("status")["slots"])
    played = daemon.recording()
    runnel("render", "--journal", "journal", "-o", "replay.wav")
    assert played.any() and read_wav(tmp_path / "replay.wav").tobytes() == played.tobytes()


def test_recursion_that_piles_up_voices_stops_only_its_own_slot(start_daemon):
    daemon = start_daemon("--rate", HIGH_RATE, record=False)
    with daemon.connect() as client:
        client.call("subscribe")
        client.call("play", slot="bystander", text=BYSTANDER)
        client.call("play", text=PILING_UP)
        fault = client.notification("fault")
        assert fault["slot"] == "main" and "too heavy" in fault["message"]
        assert client.notification("ended")["reason"] == "fault"
        assert list(client.call("status")["slots"]) == ["bystander"]


def test_a_wrong_clock_is_reported(daemon):
    with daemon.connect() as client:
        before = time.time()
        answer = client.call("clock", time=before - 3600)
        assert 3600 <= answer["offset"] <= 3600 + time.time() - before and answer["correction"] == 0
        daemon.run_for(1.1)
        assert client.call("clock", time=time.time() - 7200)["drift"] > 0


def test_a_wrong_clock_is_corrected(daemon):
    def play_ahead(slot):
        udp.send(osc_bundle(time.time() - 3600 + 300, osc_message("/play", slot, "(sine 440)")))
        return wait_for(lambda: daemon.call("status")["slots"].get(slot))["state"]

    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.settimeout(PATIENCE)
        udp.connect(("127.0.0.1", daemon.osc_udp))
        play_ahead("late")
        wait_for(lambda: "s in the past" in daemon.log())
        udp.send(osc_message("/clock", time.time() - 3600, 1))
        wait_for(lambda: b"correction" in udp.recv(65536))
        daemon.run_for(0.05)
        assert play_ahead("in time") == "waiting"
        daemon.run_for(0.1)
        assert daemon.call("status")["slots"]["in time"]["state"] == "waiting"


def scrape(daemon, **headers):
    request = urllib.request.Request(f"http://{daemon.address}/metrics", headers=headers)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=PATIENCE) as response:
        assert response.headers["Content-Type"].startswith("text/plain; version=0.0.4")
        lines = response.read().decode().splitlines()
    return {name: float(value) for name, value in (line.split() for line in lines if not line.startswith("#"))}


def test_metrics(daemon):
    frame = daemon.call("play", text="(sine 440)")["frame"]
    metrics = scrape(daemon)
    assert (metrics["runnel_slots"], metrics["runnel_voices"], metrics["runnel_sample_rate_hertz"]) == (1, 1, 48000)
    assert metrics["runnel_frames_total"] > frame


def test_metrics_need_the_token(start_daemon):
    daemon = start_daemon("--token", "open-sesame-0123456789")
    with pytest.raises(urllib.error.HTTPError, match="401"):
        scrape(daemon)
    assert scrape(daemon, Authorization="Bearer open-sesame-0123456789")["runnel_slots"] == 0


def test_resuming_keeps_the_earlier_recordings(start_daemon, journal, tmp_path):
    takes = []
    for _ in range(3):
        daemon = start_daemon("--journal", journal, "--resume")
        daemon.call("play", text="(* 0.1 (noise))")
        daemon.run_for(0.1)
        takes.append(daemon.recording().tobytes())
    assert [read_wav(tmp_path / f"recording{part}.wav").tobytes() for part in (".1", ".2", "")] == takes
