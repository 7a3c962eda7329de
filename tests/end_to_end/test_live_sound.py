"""What the daemon plays, judged by its recording."""
import json
import subprocess
import time

import numpy as np
import pytest

from harness import (RATE, osc_bundle, osc_message, read_wav, request, sharpest_bend, sine, strongest_frequency,
                     wait_for, write_wav)

# The start of a full-scale 440 Hz sine is a bend of 0.058; a click is many times that.
CLICK = 0.06


def swap_a_tone_with_curl_and_oscsend(daemon):
    body = json.dumps(request("play", expr=["sine", 440]))
    reply = subprocess.check_output(["curl", "-sS", "--noproxy", "*", "-H", "Content-Type: application/json",
                                     "-d", body, f"http://{daemon.address}/rpc"])
    first = json.loads(reply)["result"]
    daemon.run_for(0.3)
    subprocess.run(["oscsend", "localhost", str(daemon.osc_udp), "/play", "ss", "main", "(sine 660)"], check=True)
    wait_for(lambda: daemon.call("status")["slots"]["main"]["id"] != first["id"])
    daemon.run_for(0.4)
    return first["frame"]


def assert_both_tones_and_no_click(samples):
    assert np.abs(samples[:RATE // 4] - sine(440, RATE // 4)).max() < 1e-4
    assert strongest_frequency(samples[-RATE // 4:]) == 660
    assert sharpest_bend(samples) < CLICK


def test_curl_starts_a_tone_and_oscsend_replaces_it(daemon):
    start = swap_a_tone_with_curl_and_oscsend(daemon)
    sound = daemon.recording()
    assert not sound[:start].any()
    assert np.array_equal(sound[:, 0], sound[:, 1])
    assert_both_tones_and_no_click(sound[start:, 0])


def test_the_same_is_heard_through_jack(jack, start_daemon, runnel, tmp_path):
    _, quiet = jack
    assert "jack:system" in runnel("devices", env=quiet["env"]).stdout
    daemon = start_daemon("--inputs", 2, device="jack", env=quiet["env"])
    assert daemon.call("status")["device"]["driver"] == "jack"

    path = tmp_path / "captured.wav"
    capture = ["jack_rec", "-f", path, "-d", "5", "-b", "32", "-B", "1000000", "runnel:outport 0"]
    with subprocess.Popen(capture, **quiet):
        wait_for(lambda: b"jackrec" in subprocess.check_output(["jack_lsp", "-c", "runnel"], env=quiet["env"]))
        daemon.run_for(0.2)
        swap_a_tone_with_curl_and_oscsend(daemon)
    daemon.stop()

    data = path.read_bytes()
    captured = np.frombuffer(data, "<i4", offset=data.index(b"data") + 8) / 2**31
    assert_both_tones_and_no_click(captured[np.flatnonzero(captured)[0] - 1:])


def test_it_goes_on_when_jack_stops(jack, start_daemon):
    server, quiet = jack
    daemon = start_daemon(device="jack", env=quiet["env"])
    daemon.call("play", text="(sine 440)")
    server.terminate()
    wait_for(lambda: daemon.call("status")["device"]["driver"] == "null")
    daemon.call("play", slot="other", text="(sine 660)")
    assert set(daemon.call("status")["slots"]) == {"main", "other"}


def test_the_log_loses_nothing_while_jack_is_sought(jack, start_daemon):
    server, quiet = jack
    daemon = start_daemon(device="jack", env=quiet["env"])
    server.terminate()
    wait_for(lambda: daemon.call("status")["device"]["driver"] == "null")
    sent, until = 0, time.monotonic() + 1.5
    while time.monotonic() < until:
        for _ in range(20):
            sent += 1
            daemon.osc(osc_message(f"/wrong{sent}"))
        wait_for(lambda: daemon.log().count('unknown method "wrong') == sent)


def test_it_returns_when_jack_does(jack, start_daemon, runnel, tmp_path):
    server, quiet = jack
    daemon = start_daemon("--journal", tmp_path / "journal", device="jack", env=quiet["env"])
    played = daemon.call("play", text="(* 0.5 (sine 440))")
    server.terminate()
    server.wait()
    wait_for(lambda: daemon.call("status")["device"]["driver"] == "null")
    with subprocess.Popen([*server.args[:-1], "512"], **quiet) as again:
        try:
            wait_for(lambda: "is back" in daemon.log())
            assert b"system:playback_1" in subprocess.check_output(["jack_lsp", "-c", "runnel"], env=quiet["env"])
            daemon.run_for(0.2)
            assert daemon.call("status")["device"]["driver"] == "jack"
            sound = daemon.recording()
        finally:
            again.terminate()
    tone = sound[played["frame"]:, 0]
    assert np.abs(tone - 0.5 * sine(440, len(tone))).max() < 1e-4
    runnel("render", "--journal", "journal", "-o", "replay.wav")
    assert read_wav(tmp_path / "replay.wav").tobytes() == sound.tobytes()


def test_it_follows_jack_to_another_buffer_size(jack, start_daemon):
    _, quiet = jack
    daemon = start_daemon(device="jack", env=quiet["env"])
    played = daemon.call("play", text="(* 0.5 (sine 440))")
    subprocess.run(["jack_bufsize", "4096"], check=True, **quiet)
    wait_for(lambda: "is back" in daemon.log())
    daemon.run_for(0.2)
    tone = daemon.recording()[played["frame"]:, 0]
    assert np.abs(tone - 0.5 * sine(440, len(tone))).max() < 1e-4


def test_live_equals_offline(daemon, render):
    piece = "(take 9000 (pan 0.3 (* 0.3 (lowpass 900 (noise)))))"
    played = daemon.call("play", text=piece)
    daemon.run_until(played["frame"] + 10000)
    live = daemon.recording()[played["frame"]:]
    assert np.abs(live[:9000] - render(piece, "--seed", played["seed"])).max() < 1e-5
    assert live[8999].any() and not live[9000:].any()


def test_a_batch_lands_on_one_sample(daemon):
    heavy = ["add", *[["sine", 0]] * 20, -0.5]
    replies = daemon.post([request("play", 1, slot="a", expr=["const", 0.5]), request("play", 2, slot="b", expr=heavy)])
    assert replies[0]["result"]["frame"] == replies[1]["result"]["frame"]
    daemon.run_for(0.05)
    assert not daemon.recording().any()


def test_time_tags_land_on_their_samples(daemon):
    clock = daemon.call("clock")
    frame = clock["frame"] + 2 * RATE + 7
    for offset, slot in [(1001, "b"), (0, "a")]:
        due = clock["time"] + (frame + offset - clock["frame"]) / RATE
        assert daemon.osc(osc_bundle(due, osc_message("/play", slot, "(take 1 (const 0.5))"))).startswith(b"/done")
    daemon.run_until(frame + 2000)
    assert list(np.flatnonzero(daemon.recording()[:, 0])) == [frame, frame + 1001]


def test_a_late_bundle_plays_at_once_and_is_counted(daemon):
    daemon.osc(osc_bundle(time.time() - 5, osc_message("/play", "main", "(sine 440)")))
    status = daemon.call("status")
    assert status["late"] == 1 and "main" in status["slots"]


def test_quantize_waits_for_the_cycle(daemon):
    start = daemon.call("tempo", cps=8, cycle=0)["frame"]
    frame = daemon.call("play", text="(take 1 (const 0.5))", quantize=2)["frame"]
    assert (frame - start) % (RATE // 4) == 0
    daemon.run_until(frame + 1000)
    assert list(np.flatnonzero(daemon.recording()[:, 0])) == [frame]


def test_set_volume_and_stop_move_smoothly(daemon):
    start = daemon.call("play", text='(control "level" 0.25)')["frame"]
    ends = []
    for method, params in [("set", {"name": "level", "value": 0.5}), ("volume", {"value": 0.25}), ("stop", {})]:
        daemon.call(method, **params)
        daemon.run_for(0.4)
        ends.append(daemon.call("status")["frame"] - 1)
    daemon.run_for(0.01)
    sound = daemon.recording()[:, 0]
    assert sound[ends] == pytest.approx([0.5, 0.125, 0], abs=1e-3)
    assert np.abs(np.diff(sound[start:])).max() < 0.01


def test_the_output_never_passes_full_scale(daemon):
    daemon.call("play", text="(* 50 (sine 100))")
    daemon.run_for(0.1)
    assert np.abs(daemon.recording()).max() == pytest.approx(1)


def test_the_null_device_takes_its_input_from_a_file(start_daemon, tmp_path):
    write_wav(tmp_path / "in.wav", 0.5 * sine(300, RATE // 10))
    daemon = start_daemon("--input", tmp_path / "in.wav")
    start = daemon.call("play", text="(input)")["frame"]
    daemon.run_for(0.25)
    sound = daemon.recording()[:, 0]
    assert np.abs(sound - 0.5 * sine(300, len(sound)))[start:].max() < 1e-6


def test_record_takes_what_lies_between_its_calls(start_daemon, tmp_path):
    daemon = start_daemon(record=False)
    with daemon.connect() as client:
        started, played = client.send("record", path="take.wav"), client.send("play", text="(take 5 (const 0.5))")
        offset = client.result(played)["frame"] - client.result(started)["frame"]
        daemon.run_for(0.05)
        take = client.call("record")
    sound = read_wav(tmp_path / "take.wav")
    assert len(sound) == take["frames"]
    assert list(np.flatnonzero(sound[:, 0])) == list(range(offset, offset + 5))
