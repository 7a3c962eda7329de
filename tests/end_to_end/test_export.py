"""runnel export, with each score read or rendered by the real thing."""
import json
import os
import subprocess

import mido
import numpy as np
import pytest

from harness import PATIENCE, RATE, read_wav, strongest_frequency

MELODY = "(events {start [0 0.5 1.25] dur [0.5 0.25 0.5] pitch [a4 a5 a3] amp [1 0.5 0.25]})"


@pytest.fixture
def export(runnel, tmp_path):
    def run(text, name, *flags):
        runnel("export", "-e", text, "-o", name, *flags)
        return tmp_path / name

    return run


@pytest.fixture
def notes_of(export):
    return lambda text, *flags: json.loads(export(text, "notes.json", *flags).read_text())


def midi_notes(path):
    """Each as (start, end, channel, key, velocity)."""
    now, down, notes = 0, {}, []
    for message in mido.MidiFile(path):
        now += message.time
        if message.type == "note_on":
            assert (message.channel, message.note) not in down
            down[message.channel, message.note] = now, message.velocity
        elif message.type == "note_off":
            start, velocity = down.pop((message.channel, message.note))
            notes.append((round(start, 3), round(now, 3), message.channel, message.note, velocity))
    assert not down
    return sorted(notes)


def run_peer(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=PATIENCE,
                          env={**os.environ, "HOME": str(folder)})
    assert done.returncode == 0 and "FAILURE" not in done.stdout, done.stdout + done.stderr
    return read_wav(folder / "peer.wav")[:, 0]


def csound(*files):
    return run_peer(files[0].parent, "csound", "-W", "-f", "-d", "-o", "peer.wav", *files)


def scsynth(score):
    return run_peer(score.parent, "scsynth", "-o", "1", "-N", score, "_", "peer.wav", str(RATE), "WAV", "float")


def between(sound, start, end):
    return sound[round(start * RATE):round(end * RATE)]


def assert_is_melody(sound):
    for start, end, hz, amp in [(0.02, 0.48, 440, 0.2), (0.52, 0.73, 880, 0.1), (1.27, 1.73, 220, 0.05)]:
        assert strongest_frequency(between(sound, start, end)) == hz
        assert between(sound, start, end).max() == pytest.approx(amp, rel=0.01)
    assert not between(sound, 0.77, 1.249).any()


def test_mido_reads_the_notes_at_any_tempo(export):
    for bpm in 120, 77:
        assert midi_notes(export(MELODY, "a.mid", "--bpm", bpm)) == [
            (0, 0.5, 0, 69, 127), (0.5, 0.75, 0, 81, 64), (1.25, 1.75, 0, 57, 32)]


def test_midi_has_channels_programs_and_every_velocity(export):
    path = export("(events {pitch 60 channel (cycle [3 10]) program 40 velocity (take 127 (count 1))})", "a.mid")
    assert [note[2::2] for note in midi_notes(path)] == [((2, 9)[i % 2], i + 1) for i in range(127)]
    assert [(m.channel, m.program) for m in mido.MidiFile(path) if m.type == "program_change"] == [(2, 40), (9, 40)]


def test_a_midi_file_keeps_its_channels_when_read_and_written_again(export):
    first = export("[{pitch 36 channel 10} {pitch 60 channel 16} {pitch 62}]", "a.mid")
    assert sorted(note[2] for note in midi_notes(first)) == [0, 9, 15]
    assert midi_notes(export('(midi-file "a.mid")', "b.mid")) == midi_notes(first)
    assert [(m.numerator, m.denominator) for m in mido.MidiFile(first) if m.type == "time_signature"] == [(4, 4)]


def test_a_midi_key_is_never_down_twice(export):
    path = export("(events {pitch 60 start [0 0 1] dur [0.5 3 1]})", "a.mid")
    assert [note[:2] for note in midi_notes(path)] == [(0, 1), (1, 3)]


def test_csound_renders_a_whole_piece(export):
    assert_is_melody(csound(export(MELODY, "a.csd")))


def test_csound_renders_a_score_with_ones_own_orchestra_and_fields(export, tmp_path):
    score = export('(events {instrument "Step" level [0.25 -0.5] word ["a b" "four"] dur 0.5})', "a.sco",
                   "--fields", "word,level")
    orchestra = tmp_path / "a.orc"
    orchestra.write_text("sr=48000\nksmps=1\n0dbfs=1\ninstr Step\nSword = p4\nout a(p5 * strlen(Sword) / 4)\nendin\n")
    assert csound(orchestra, score).tolist() == [0.1875] * 24000 + [-0.5] * 24000


def test_scsynth_renders_the_score(export):
    assert_is_melody(scsynth(export(MELODY, "a.osc")))


def test_scsynth_follows_sub_events(export):
    sound = scsynth(export("{start 1 dur 2 freq 300 changes [{at 0.25 freq 500} {at 0.5 pitch a5}]}", "a.osc"))
    assert [strongest_frequency(between(sound, t + 0.05, t + 0.45)) for t in (1, 1.5, 2)] == [300, 500, 880]


def test_scsynth_plays_an_embedded_definition_by_its_name(export, tmp_path):
    score = export(MELODY, "plain.osc").read_bytes()
    at = score.index(b"SCgf")
    definition = score[at:at + int.from_bytes(score[at - 4:at], "big")]
    (tmp_path / "own.scsyndef").write_bytes(definition.replace(b"runnel", b"my_own"))
    piece = MELODY.replace("{", '{instrument "my_own" ')
    assert_is_melody(scsynth(export(piece, "a.osc", "--synthdef", "own.scsyndef")))


def test_json_keeps_every_field_and_any_text(notes_of):
    assert notes_of('{wait 1/4 pitch a4 say "\\"é\\"" tags [1 2] changes [{at 0.5 amp 0}]}') == [
        {"start": 0.25, "dur": 1, "pitch": 69, "freq": 440, "amp": 1, "say": '"é"', "tags": [1, 2],
         "changes": [{"at": 0.5, "amp": 0}]}]


def test_a_behaviour_is_written_as_it_is_heard(notes_of):
    notes = notes_of("(stretch 2 (seq (note c4) (loud -20 (transpose 7 (sustain 0.5 (note c4))))))")
    assert [(n["start"], n["dur"], n["pitch"], n["amp"]) for n in notes] == [(0, 2, 60, 1), (2, 1, 67, 0.1)]


@pytest.mark.parametrize("text, expected", [
    ("(extract 1.5 2.5 SCALE)", [(0, 0.5, 62), (0.5, 0.5, 64)]),
    ("(seq (rest 1) (slice 1 2 (drop 48000 SCALE)) (note 70))", [(1, 1, 64), (2, 1, 70)]),
    ("(drop 120000 SCALE)", [(0, 0.5, 64), (0.5, 1, 65)]),
    ("(take 12000 (note 60))", [(0, 0.25, 60)]),
    ("(at -0.5 (note 60))", [(0, 0.5, 60)]),
    ("(table-note 50 2 (note 69 1/440))", [(0, 2, 50)]),
])
def test_only_what_is_heard_of_a_note_is_written(notes_of, text, expected):
    notes = notes_of(text.replace("SCALE", "(seq (note 60) (note 62) (note 64) (note 65))"))
    assert [(n["start"], n["dur"], n["pitch"]) for n in notes] == expected


def test_sub_events_keep_their_times_when_their_note_is_cut(notes_of):
    event = "{pitch 60 dur 4 changes [{at 0.5 pitch 62} {at 0.9 pitch 64}]}"
    assert notes_of(f"(slice 1.5 3.5 (transpose 1 (audition {event})))")[0]["changes"] == [{"at": 0.25, "pitch": 63}]


def test_a_performed_event_is_one_note_whatever_its_instrument_plays(notes_of):
    notes = notes_of('(def (pair e) (sim (note (get "pitch" e)) (note (+ 12 (get "pitch" e)))))'
                     "(transpose 2 (stretch 2 (perform pair (events {pitch [60 64] channel 3}))))")
    assert [(n["start"], n["dur"], n["pitch"], n["channel"]) for n in notes] == [(0, 2, 62, 3), (2, 2, 66, 3)]


def test_an_event_without_a_pitch_is_written_as_the_notes_it_plays(notes_of):
    notes = notes_of('(perform (fn (e) (seq (note (get "n" e) 0.5) (note 72 0.5))) [{n 60 channel 3}])')
    assert [(n["start"], n["pitch"], n["channel"]) for n in notes] == [(0, 60, 3), (0.5, 72, 3)]


def test_a_pattern_is_written_with_tidals_pitches(export):
    pattern = '(stack (ctl "note" (mini "0 e")) (ctl "midinote" (mini "~ 40")))'
    path = export(pattern, "a.mid", "--seconds", 1, "--cps", 1)
    assert [note[:4] for note in midi_notes(path)] == [(0, 0.5, 0, 60), (0.5, 1, 0, 40), (0.5, 1, 0, 64)]


def test_no_note_of_a_dense_score_is_lost(notes_of):
    notes = notes_of("(events {dur 0.0001 pitch 60})", "--seconds", 1)
    assert np.allclose([note["start"] for note in notes], np.arange(10000) / 10000)


@pytest.mark.parametrize("text, name, words", [
    ("(events {pitch 60})", "a.mid", ["never ends", "--seconds"]),
    ("(take 9 (sine 440))", "a.mid", ["plays no notes"]),
    ("[{pitch 60} {drum 1}]", "a.mid", ["event 2", '"drum": 1', "`pitch`"]),
    ("[{pitch 200}]", "a.mid", ["event 1", "0 to 127", "`pitch`"]),
    ("[{pitch 60 channel 0}]", "a.mid", ["event 1", "1 to 16", "`channel`"]),
    ('[{pitch 60} {pitch "high"}]', "a.json", ["event 2", '"pitch"']),
    ("[{drum 1}]", "a.sco", ["event 1", "no field `freq`"]),
    ('[{pitch 60 instrument "a\\nb"}]', "a.csd", ["event 1", "`instrument`"]),
    ("[{pitch 60 instrument 2}]", "a.osc", ["event 1", "`instrument`"]),
])
def test_a_mistake_is_named_and_leaves_an_older_file_alone(runnel, tmp_path, text, name, words):
    (tmp_path / name).write_text("older")
    message = runnel("export", "-e", text, "-o", name, status=1).stderr
    assert all(word in message for word in words), message
    assert (tmp_path / name).read_text() == "older"


def test_what_a_format_cannot_hold_is_warned_of(runnel):
    message = runnel("export", "-e", "{pitch 60.4 changes [{at 0.5 pitch 61}]}", "-o", "a.mid").stderr
    assert "rounded" in message and "sub-events" in message
