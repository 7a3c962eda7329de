"""A journal gives back the very samples that were played, and the state that they were played in."""
import json
import shutil
import socket
import subprocess
import time

import numpy as np
import pytest

from harness import (ROOT, RUNNELD, Daemon, assert_same_bytes, osc_bundle, osc_message, read_wav, sine,
                     strongest_frequency, wait_for, write_wav)
from phones import LISTEN, SINES, Member

FIXTURE = ROOT / "tests/end_to_end/version_1.journal"


def test_every_kind_of_command(start_daemon, journal, replay):
    daemon = start_daemon("--journal", journal, "--block", 100)
    now = daemon.call("status")["frame"]
    requests = [
        ("def", {"name": "voice", "text": "(fn (hz) (* 0.2 (lowpass hz (noise))))"}),
        ("play", {"slot": "a", "text": '(voice (control "hz" 300))'}),
        ("play", {"slot": "beat", "text": '(sound #"bd [hh sn]? hh*3")', "quantize": 0.05}),
        ("set", {"name": "hz", "value": 900, "at": now + 20011}),
        ("tempo", {"cps": 2.5, "nudge": 0.1}),
        ("def", {"name": "voice", "text": "(fn (hz) (* 3 (saw hz)))"}),
        ("play", {"slot": "a", "text": '(voice (control "hz" 300))', "fade": 0.3}),
        ("inspect", {"slot": "a"}),
        ("eval", {"text": '(set-control "hz" 123)'}),
        ("volume", {"value": 0.7}),
        ("mute", {"slot": "beat"}),
        ("stop", {"slot": "a"}),
        ("mute", {"slot": "beat", "muted": False}),
        ("panic", {}),
    ]
    for method, params in requests:
        daemon.call(method, **params)
        daemon.run_for(0.06)
    played = daemon.recording()
    assert_same_bytes(replay(), played)


def test_trees_come_back_as_they_were_sent(start_daemon, journal, replay):
    daemon = start_daemon("--journal", journal)
    daemon.call("play", text='(controls {note #"0 4 7 9" gain #"0.5" s "pluck"})')  # the order of fields is heard
    odd = 'a "b"\n(é'
    tone = ["sine", ["ratio", 881, 2]]
    daemon.call("play", slot="json", expr=["do", ["def", odd, 0.1], ["*", ["var", odd], tone]])
    daemon.run_for(1.1)
    played = daemon.recording()
    assert_same_bytes(replay(), played)


def test_advance_finds_its_sequence(start_daemon, journal, replay):
    daemon = start_daemon("--journal", journal)
    daemon.call("play", text="(def low 220) (* 0.2 (seq (take 960000 (sine low)) (sine 880)))")
    tree = json.dumps(daemon.call("inspect"))
    daemon.call("advance", site=int(float(tree.split('"advance": ')[1].split(",")[0].strip("}"))))
    daemon.run_for(0.3)
    played = daemon.recording()
    assert strongest_frequency(played[-9600:, 0]) == 880
    assert_same_bytes(replay(), played)


def test_uploads_imports_and_sounds_that_change_or_move(start_daemon, journal, replay, runnel, tmp_path):
    for name, hz in (("low", 200), ("high", 900)):
        write_wav(tmp_path / f"{name}.wav", 0.2 * sine(hz, 4000))
    daemon = start_daemon("--journal", journal)
    for hz in (300, 500):
        (tmp_path / "parts.rnl").write_text(f"(def hz {hz})")
        daemon.call("upload", name="sent", samples=list(0.1 * sine(hz, 999)), rate=22050)
        mix = '(+ (* 0.1 (sine hz)) (cycle (sample "sent")) (sample "low.wav"))'
        daemon.call("play", text='(import "parts.rnl") ' + mix)
        daemon.run_for(0.1)
    daemon.call("play", slot="late", text='(join (map (fn (name) (sample name)) (feed "names" "low.wav")))')
    daemon.call("feed", name="names", values=["high.wav"] * 3)
    daemon.run_for(0.5)
    played = daemon.recording()
    (tmp_path / "parts.rnl").unlink()
    (tmp_path / "moved").mkdir()
    (tmp_path / "high.wav").rename(tmp_path / "moved/other name.wav")
    write_wav(tmp_path / "high.wav", 0.2 * sine(901, 4000))
    assert 'high.wav" (' in runnel("render", "--journal", journal, "-o", "replay.wav", status=1).stderr
    assert_same_bytes(replay("--media", "moved"), played)


def test_feeds_live_input_and_sent_events(start_daemon, journal, replay, tmp_path):
    write_wav(tmp_path / "microphone.wav", 0.1 * sine(333, 7001))
    daemon = start_daemon("--journal", journal, "--input", tmp_path / "microphone.wav", "--dirt", 0)
    wait_for(lambda: "dirt" in daemon.call("status")["slots"])
    daemon.call("play", slot="heard", text="(input)")
    daemon.call("play", slot="fed", text='(feed "samples")')
    with socket.socket(type=socket.SOCK_DGRAM) as tidal:
        for hz in range(300, 800, 100):
            daemon.call("feed", name="samples", values=list(0.1 * sine(hz, 3000)))
            tidal.sendto(osc_bundle(time.time() + 0.1, osc_message("/dirt/play", "s", "sn")),
                         ("127.0.0.1", daemon.dirt_port))
            daemon.run_for(0.1)
    played = daemon.recording()
    (tmp_path / "microphone.wav").unlink()
    assert_same_bytes(replay("--stems"), played)
    assert all(read_wav(tmp_path / f"replay-{slot}.wav").any() for slot in ("heard", "fed", "dirt"))


def test_an_audience(start_daemon, journal, replay):
    daemon = start_daemon("--journal", journal, *LISTEN)
    daemon.call("play", text=SINES)
    with Member(daemon.audience) as first, Member(daemon.audience) as second:
        for hz in range(300, 800, 100):
            first.tell("hz", hz)
            second.tell("hz", 2 * hz)
            daemon.run_for(0.05)
    daemon.run_for(0.1)
    played = daemon.recording()
    assert first.token not in journal.read_text()
    assert_same_bytes(replay(), played)


def test_a_span_and_one_file_a_slot(start_daemon, journal, replay, tmp_path):
    daemon = start_daemon("--journal", journal)
    daemon.call("play", slot="low", text="(* 0.2 (sine 220))")
    start = daemon.call("play", slot="../high", text="(* 0.2 (sine 880))")["frame"] + 7
    daemon.run_until(start + 30000)
    played = daemon.recording()[start:start + 24000]
    assert_same_bytes(replay("--from", repr(start / 48000), "--seconds", 0.5, "--stems"), played)
    low, high = read_wav(tmp_path / "replay-low.wav"), read_wav(tmp_path / "replay-.._high.wav")
    assert (strongest_frequency(low[:, 0]), strongest_frequency(high[:, 0])) == (220, 880)
    assert_same_bytes(low + high, played)


def test_after_a_kill_it_replays_and_resumes(start_daemon, journal, replay, tmp_path):
    first = Daemon(tmp_path, "--journal", journal, "--resume")
    try:
        first.call("def", name="voice", text="(fn (hz) (* 0.2 (sine hz)))")
        first.call("upload", name="hush", samples=[0, 0])
        first.call("set", name="hz", value=660)
        first.call("tempo", cps=1.5, cycle=100)
        first.call("volume", value=0.5)
        first.call("play", slot="tone", text='(+ (sample "hush") (voice (control "hz" 220)))', seed=7)
        first.call("play", slot="muted", text="(noise)")
        first.call("mute", slot="muted")
        first.call("play", slot="stopped", text="(* 0.1 (noise))")
        first.call("stop", slot="stopped", fade=60)
        first.call("play", slot="over", text="(take 10 (noise))")
        first.run_for(1)
    finally:
        first.process.kill()
        first.process.wait()
    with journal.open("a") as file:
        file.write('{"type":"ma')
    before, recorded = replay(), read_wav(first.recording_path)
    both = min(len(before), len(recorded))
    assert_same_bytes(before[:both], recorded[:both])

    second = start_daemon("--journal", journal, "--resume")
    wait_for(lambda: "resumed" in second.log())
    status = second.call("status")
    assert {slot: about["muted"] for slot, about in status["slots"].items()} == {"tone": False, "muted": True}
    assert (status["cps"], status["volume"], status["slots"]["tone"]["seed"]) == (1.5, 0.5, 7)
    assert status["cycle"] > 100
    second.run_for(0.3)
    after = second.recording()
    assert strongest_frequency(after[-9600:, 0]) == 660
    assert_same_bytes(replay(), np.concatenate([before, after]))


def test_no_token_is_kept_and_no_file_is_lost(start_daemon, journal, tmp_path):
    def refusal(path):
        return subprocess.run([RUNNELD, "--device", "null", "--port", "0", "--journal", path], capture_output=True,
                              text=True, timeout=60).stderr

    shutil.copy(FIXTURE, journal)
    daemon = start_daemon("--journal", journal, "--token", "open-sesame-0123456789")
    assert "another daemon" in refusal(journal)
    daemon.stop()
    assert "sesame" not in journal.read_text()
    assert (tmp_path / "show.journal.1").read_bytes() == FIXTURE.read_bytes()
    (tmp_path / "piece.rnl").write_text("(sine 440)")
    assert "another kind of file" in refusal(tmp_path / "piece.rnl")


def test_a_full_disk_stops_only_the_journal(start_daemon):
    daemon = start_daemon("--journal", "/dev/full")
    wait_for(lambda: "has stopped: No space" in daemon.log())
    daemon.call("play", text="(sine 440)")
    daemon.run_for(0.1)
    assert daemon.recording().any()


@pytest.mark.parametrize("save", [
    str.encode, lambda text: text.replace("\n", "\r\n").encode("utf-16"), lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r").encode(), lambda text: ("\n" + text.strip()).encode(),
    lambda text: f"# Friday's show\n```json\n{text}```\n".encode()])
def test_version_1_opens_and_resumes(journal, replay, start_daemon, save):
    """Its piece is 0.5 * the control "level" + an upload of 0.125s, which is exact on any processor."""
    journal.write_bytes(save(FIXTURE.read_text()))
    before = replay()[:, 0]
    assert list(before[np.flatnonzero(np.diff(before)) + 1]) == [0.375, 0.25, 0.5, 0]
    daemon = start_daemon("--journal", journal, "--resume", "--channels", 1)
    wait_for(lambda: "resumed" in daemon.log())
    daemon.call("play", text="(* half (sine 440))")
    after = daemon.recording()[:, 0]
    assert_same_bytes(replay()[:, 0], np.concatenate([before, after]))


def test_a_cut_through_a_character_spoils_no_other(journal, replay, tmp_path):
    journal.write_bytes(FIXTURE.read_text().replace('"main"', '"é"').encode() + b'{"slot":"\xc3')
    replay("--stems")
    assert read_wav(tmp_path / "replay-é.wav").any()


@pytest.mark.parametrize("old, new, complaint", [
    ('"version":1', '"version":2', "version 2"),
    ('"type":"runnel-journal"', '"type":"other"', "not a file that runneld --journal wrote"),
    ('"type":"library"', '"type":"library', "line 3 is damaged"),
    ('"block":256', '"block":null', "line 10 is damaged: type must be number"),
    ('"numbers":[1]', '"numbers":[4e81]', "line 4 is damaged: expected a whole number"),
    ('"id":1,', '"id":-1e30,', "line 5 is damaged: expected a whole number"),
    ('"block":256', '"block":0', '"block" must be from 1'),
    ('"do":"stop"', '"do":"volume","value":0.5', "is not what was played"),
])
def test_what_cannot_be_replayed_says_why(journal, runnel, tmp_path, old, new, complaint):
    journal.write_text(FIXTURE.read_text().replace(old, new))
    assert complaint in runnel("render", "--journal", journal, "-o", "replay.wav", status=1).stderr
    assert not (tmp_path / "replay.wav").exists()
