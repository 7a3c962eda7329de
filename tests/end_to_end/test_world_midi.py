"""MIDI files and ports, SoundFonts, plug-ins and scsynth."""
import json
import os
import random
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

from harness import PATIENCE, RATE, RpcError, strongest_frequency, wait_for
from peers import echo, example, free_port, pitches, running, settle, wait_for_silence


def chunk(name, data):
    return name + struct.pack(">I", len(data)) + data


def midi_file(kind, *tracks, division=96):
    body = b"".join(chunk(b"XFIH", b"skip me") + chunk(b"MTrk", bytes.fromhex(track)) for track in tracks)
    return chunk(b"MThd", struct.pack(">HHH", kind, len(tracks), division)) + body


TEMPOS = "00 ff5103 07a120  60 ff5103 0f4240  00 ff2f00"  # 120 beats a minute, and then 60
NOTES = "00 c1 4f  00 91 45 64  00 f0 02 01 f7  8140 45 00  00 51 50  30 81 51 00  00 91 3c 40  60 ff2f00"
TUNE = midi_file(1, TEMPOS, NOTES)


@pytest.fixture
def read(runnel, tmp_path):
    def run(data, **options):
        (tmp_path / "a.mid").write_bytes(data)
        return runnel("eval", "-e", '(midi-file "a.mid")', **options)

    return run


def test_a_file_is_a_score(read):
    notes = json.loads(read(TUNE).stdout)
    assert notes[0] == {"start": 0, "dur": 1.5, "pitch": 69, "velocity": 100, "channel": 2, "track": 1, "program": 79}
    assert [(note["start"], note["dur"], note["pitch"]) for note in notes[1:]] == [(1.5, 0.5, 81), (2, 1, 60)]
    assert json.loads(read(midi_file(0, NOTES)).stdout)[0]["dur"] == 1
    assert json.loads(read(midi_file(0, NOTES, division=0xE728)).stdout)[0]["dur"] == pytest.approx(0.192)
    assert read(b"RIFF\0\0\0\0RMIDdata\0\0\0\0" + TUNE + b"\0\0").stdout == read(TUNE).stdout


def test_the_patterns_of_type_2_follow_each_other_with_their_own_tempos(read):
    note = "00 90 3c 40  60 80 3c 40  60 ff2f00"
    notes = json.loads(read(midi_file(2, "00 ff5103 0f4240" + note, note)).stdout)
    assert [(note["start"], note["dur"], note["track"]) for note in notes] == [(0, 1, 0), (2, 0.5, 1)]


def test_what_the_standard_allows_around_the_notes_is_passed_over(read):
    long_header = chunk(b"MThd", TUNE[8:14] + b"more") + TUNE[14:]
    late_in_riff = b"RIFF\0\0\0\0RMIDLIST" + struct.pack("<I", 1000) + bytes(1000) + b"data\0\0\0\0" + TUNE
    packets = midi_file(1, "00 ff5104 07a120ff" + TEMPOS[16:], "00 f0 01 43  00 f7 02 12 f7  00 ff60 01 90" + NOTES)
    assert {read(data).stdout for data in (long_header, late_in_riff, packets)} == {read(TUNE).stdout}
    drop_frame = json.loads(read(midi_file(0, NOTES, division=0xE304)).stdout)
    assert drop_frame[0]["dur"] == pytest.approx(192 / 4 / 29.97, rel=1e-5)


def test_a_damaged_file_is_explained(read, daemon, tmp_path):
    assert "damaged at byte" in read(TUNE[:-9], status=1).stderr
    assert "type 3" in read(midi_file(3, NOTES), status=1).stderr
    chance = random.Random(1)
    for _ in range(100):
        data = bytearray(TUNE)
        data[chance.randrange(len(data))] = chance.randrange(256)
        (tmp_path / "a.mid").write_bytes(data)
        try:
            assert isinstance(daemon.call("eval", text='(midi-file "a.mid" {messages true})')["value"], list)
        except RpcError as error:
            assert "midi-file a.mid: " in error.message


@pytest.mark.parametrize("player", [
    '(midi-poly (fn (n) (* 0.3 (sine (get "freq" n))))', '(midi-mono (fn (n) (* 0.3 (sine (get "freq" n))))',
    '(soundfont "default"', '(lv2-instrument "MDA ePiano" {}'])
def test_instruments_play_a_file_alike_live_and_offline(player, render, daemon, tmp_path):
    (tmp_path / "a.mid").write_bytes(TUNE)
    piece = player + ' (midi-file "a.mid" {messages true}))'
    sound = render(piece)[:, 0]
    assert strongest_frequency(sound[:RATE]) == pytest.approx(440, rel=0.01)
    assert strongest_frequency(sound[RATE * 16 // 10:2 * RATE]) == pytest.approx(880, rel=0.01)
    assert 3 * RATE <= len(sound) < 10 * RATE
    start = daemon.call("play", text=piece)["frame"]
    daemon.run_until(start + RATE)
    assert pitches(daemon, slice(start, start + RATE)) == [pytest.approx(440, rel=0.01)]


@pytest.mark.parametrize("wrap, score", [
    ("{}", '(midi-file "a.mid")'), ("(freeze {})", '(midi-file "a.mid")'),
    ("(freeze {})", '(join (map (fn (name) (midi-file name)) (seq ["a.mid"])))')])
def test_playing_a_piece_again_hears_its_changed_file(start_daemon, tmp_path, wrap, score):
    daemon = start_daemon("--media", tmp_path)
    piece = wrap.format(f'(perform (fn (e) (* 0.3 (note (get "pitch" e) 20))) {score})')
    for key in ("45", "51"):
        (tmp_path / "a.mid").write_bytes(midi_file(0, f"00 90 {key} 64  60 80 {key} 00  00 ff2f00"))
        frame = daemon.call("play", text=f"(slice 0 20 {piece})")["frame"]
    wait_for(lambda: daemon.call("clock")["frame"] > frame + RATE // 2)
    heard = daemon.recording()[frame + RATE // 4:frame + RATE // 2, 0]
    spectrum = np.abs(np.fft.rfft(heard))
    assert spectrum[880 // 4] > 0.2 * len(heard) / 2


def test_a_changed_soundfont_is_frozen_anew(start_daemon, tmp_path):
    daemon = start_daemon()
    font = Path("/usr/share/sounds/sf2/default-GM.sf2").read_bytes()
    start = font.index(b"smpl") + 8
    size, = struct.unpack_from("<I", font, start - 4)
    heard = []
    for content in font, font[:start] + bytes(size) + font[start + size:]:
        (tmp_path / "a.sf2").write_bytes(content)
        os.utime(tmp_path / "a.sf2", (len(heard), len(heard)))  # FluidSynth caches by the second
        text = '(take 9 (drop 900 (mono (freeze (take 999 (soundfont "a.sf2" [{pitch 60 dur 1}]))))))'
        heard.append(np.abs(daemon.call("eval", text=text)["value"]).max() > 1e-5)
    assert heard == [True, False]


def test_a_plugin_follows_a_stream(render, runnel):
    piece = '(lv2 "http://drobilla.net/plugins/mda/Overdrive" {drive (hold 1 [0 1])} (* 0.1 (sine 200)))'
    sound = render(piece)[:, 0]
    clean, driven = (np.abs(np.fft.rfft(second)) for second in sound.reshape(2, RATE))
    assert clean[600] < 1e-3 * clean[200] and driven[600] > 0.05 * driven[200]
    assert np.array_equal(sound, render(piece, "--block", 37)[:, 0])
    for wrong, complaint in [('"MDA Overdriv" {}', "did you mean"), ('"MDA Overdrive" {gain 1}', "it has drive"),
                             ('"MDA ePiano" {}', "lv2-instrument")]:
        assert complaint in runnel("eval", "-e", f"(lv2 {wrong} (sine 1))", status=1).stderr
    assert "not a SoundFont" in runnel("eval", "-e", '(soundfont "rendered.wav" [])', status=1).stderr


def ports(quiet):
    return subprocess.check_output(["jack_lsp"], env=quiet["env"], text=True)


def test_a_keyboard_plays_through_jack(jack, start_daemon):
    _, quiet = jack
    daemon = start_daemon(env=quiet["env"])
    with running(["jack_midiseq", "keys", 24000, 0, 69, 23000], **quiet):
        wait_for(lambda: "keys:out" in ports(quiet))
        with pytest.raises(RpcError, match="there are: keys:out"):
            daemon.call("play", text=example("keyboard").replace('(midi-in "")', '(midi-in "organ")'))
        daemon.call("play", text=example("keyboard").replace('(midi-in "")', '(midi-in "keys")'))
        settle(daemon)
        played = settle(daemon)
    daemon.call("stop")
    wait_for(lambda: "runnel-in" not in ports(quiet))
    assert pitches(daemon, played) == [pytest.approx(440, abs=3)]


def test_notes_and_clock_go_out_and_come_back(jack, start_daemon):
    _, quiet = jack
    daemon = start_daemon(env=quiet["env"])
    with daemon.connect() as client:
        client.call("subscribe")
        # After a stall JACK delivers more at once than a block may emit, so they are taken slowly.
        client.call("play", slot="ears", text="(hold 0.002 " + echo('(midi-in "" {clock true})') + ")")
        client.call("play", text='''(sim (midi-clock "runnel-in" (take 96000 (const 120)))
                                         (midi-play "runnel-in" [{pitch 60 dur 0.5 channel 3} {pitch 64 dur 600}]))''')
        messages = [client.notification("message")["value"] for _ in range(1 + 96 + 3)]
        client.call("stop", slot="main")
        endings = [client.notification("message")["value"] for _ in range(2)]
    ticks = [message for message in messages if message["type"] == "clock"]
    assert len(ticks) == 96 and ticks[-1]["bpm"] > 0
    assert [(m["type"], m["channel"], m["pitch"]) for m in messages if "pitch" in m] == [
        ("note-on", 3, 60), ("note-off", 3, 60), ("note-on", 1, 64)]
    assert sorted(message["type"] for message in endings) == ["note-off", "stop"]


def synth_definition():
    """The synth "default": Out.ar(0, SinOsc.ar(freq) * gate)."""
    def name(text):
        return bytes([len(text)]) + text.encode()

    def unit(kind, rate, inputs, outputs, special=0):
        return (name(kind) + struct.pack(">bhhh", rate, len(inputs), outputs, special)
                + b"".join(struct.pack(">hh", *wire) for wire in inputs) + bytes([rate] * outputs))

    zero = (-1, 0)
    units = [unit("Control", 1, [], 2), unit("SinOsc", 2, [(0, 0), zero], 1),
             unit("BinaryOpUGen", 2, [(1, 0), (0, 1)], 1, special=2), unit("Out", 2, [zero, (2, 0)], 0)]
    return (b"SCgf" + struct.pack(">ih", 1, 1) + name("default") + struct.pack(">hfhffh", 1, 0, 2, 440, 0.5, 2)
            + name("freq") + b"\0\0" + name("gate") + b"\0\1" + struct.pack(">h", len(units))
            + b"".join(units) + b"\0\0")


def test_events_drive_scsynth(jack, daemon, render, tmp_path):
    _, quiet = jack
    port = free_port()
    (tmp_path / "default.scsyndef").write_bytes(synth_definition())
    env = {**quiet["env"], "SC_SYNTHDEF_PATH": str(tmp_path), "HOME": str(tmp_path)}
    with running(["scsynth", "-u", port, "-B", "127.0.0.1", "-R", 0, "-i", 0, "-o", 1], env=env,
                 stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert any("server ready" in line for line in server.stdout)
        capture = ["jack_rec", "-f", tmp_path / "peer.wav", "-d", 5, "-B", 1000000, "SuperCollider:out_1"]
        with running(capture, **quiet) as recorder:
            wait_for(lambda: "jackrec:input1" in ports(quiet))
            daemon.call("play", text=example("scsynth", p57110=port))
            wait_for_silence(daemon)
            recorder.wait(PATIENCE)
    sound = render('(sample "peer.wav")')[:, 0]
    # JACK's dummy clock loses time on a busy machine, so the notes are found by the silences between them.
    loud = np.flatnonzero(np.abs(sound) > 0.1)
    notes = np.split(loud, np.flatnonzero(np.diff(loud) > 200) + 1)
    heard = [strongest_frequency(sound[note[0]:note[-1]]) for note in notes]
    assert heard == pytest.approx([440, 523, 659, 880], abs=3)
    assert not sound[-4800:].any()
