"""A musical property of each piece in examples/scores, under several seeds where it has chance."""
import json
import re

import numpy as np
import pytest

from harness import RATE, ROOT, read_wav

EXAMPLES = ROOT / "examples/scores"
MANUAL_PIECES = re.findall(r"```runnel\n(.*?)```", (ROOT / "docs/scores.md").read_text(), re.DOTALL)
with_seeds = pytest.mark.parametrize("seed", [0, 1, 2])


@pytest.fixture
def sound_of(runnel, tmp_path):
    def run(name, seed=0):
        assert runnel("render", EXAMPLES / f"{name}.rnl", "--seed", seed, "-o", "a.wav").stderr == ""
        return read_wav(tmp_path / "a.wav")[:, 0]

    return run


@pytest.fixture
def notes_of(runnel):
    return lambda name, seed=0: json.loads(runnel("export", EXAMPLES / f"{name}.rnl", "--seed", seed, "-o", "-").stdout)


def column(notes, field):
    return np.array([note[field] for note in notes])


def between(sound, start, end):
    return sound[round(start * RATE):round(end * RATE)]


def hz_of(pitch):
    return 440 * 2 ** ((pitch - 69) / 12)


def cycle_frequencies(sound):
    rising = np.flatnonzero((sound[:-1] < 0) & (sound[1:] >= 0))
    return RATE / np.diff(rising + sound[rising] / (sound[rising] - sound[rising + 1]))


def likeness_after(sound, lag):
    return np.corrcoef(sound[:-lag], sound[lag:])[0, 1]


def fundamental(sound, lowest, highest):
    return RATE / max(range(RATE // highest, RATE // lowest), key=lambda lag: likeness_after(sound, lag))


def test_vibrato_keeps_its_speed_and_depth_under_stretch(notes_of, sound_of):
    assert [(n["start"], n["dur"], n["pitch"]) for n in notes_of("vibrato")] == [(0, 2, 57), (2, 1, 64)]
    sound = sound_of("vibrato")
    assert len(sound) == 3 * RATE
    for start, end, pitch, wobbles in (0.04, 1.96, 57, 12), (2.04, 2.96, 64, 6):
        bend = cycle_frequencies(between(sound, start, end)) / hz_of(pitch) - 1
        assert (bend.min(), bend.max()) == pytest.approx((-0.01, 0.01), abs=0.001)
        assert np.sum((bend[:-1] > 0) & (bend[1:] <= 0)) == wobbles


def test_the_motive_never_stretches_its_first_note(notes_of, sound_of):
    notes = notes_of("motive")
    assert column(notes, "dur") == pytest.approx([0.1, 0.2, 0.2, 0.1, 0.45, 0.45, 0.1, 1.2, 1.2])
    assert column(notes, "pitch") == pytest.approx([74, 77, 76, 69, 72, 71, 62, 65, 64])
    assert len(sound_of("motive")) == 4 * RATE


def test_the_necklace_has_eight_rising_pebbles_of_twenty_grains(notes_of, sound_of):
    assert column(notes_of("necklace"), "pitch") == pytest.approx(np.repeat(np.arange(64, 72), 20))
    sound = sound_of("necklace")
    assert len(sound) == 8 * RATE
    for pebble in range(8):
        grain = between(sound, pebble + 0.5, pebble + 0.55)
        assert fundamental(grain, 300, 550) == pytest.approx(hz_of(64 + pebble), rel=0.01)


@with_seeds
def test_twenty_sections_have_thirty_notes_each_in_a_band_of_their_own(notes_of, seed):
    notes = notes_of("sections", seed)
    assert column(notes, "section").tolist() == np.repeat(np.arange(1, 21), 30).tolist()
    assert column(notes, "start") == pytest.approx(np.arange(600) / 10)
    bands = column(notes, "freq").reshape(20, 30)
    assert (bands.max(axis=1) / bands.min(axis=1) <= 2.5).all() and bands.max() / bands.min() > 4


@with_seeds
def test_the_piano_study_stays_within_its_masks_and_its_matrix(notes_of, seed):
    notes = notes_of("piano-study", seed)
    positions, pitches = column(notes, "start") / 40, column(notes, "pitch")
    delays = [0.08, 0.1, 0.13, 0.17, 0.22, 0.28, 0.36, 0.47, 0.6, 0.78, 1, 1.3]
    chosen = np.array([delays.index(delay) for delay in np.diff(column(notes, "start")).round(6)])
    thirds = np.linspace(0, 1, 4)
    assert (chosen >= np.interp(positions[:-1], thirds, [0, 0, 4, 8]) - 0.5).all()
    assert (chosen <= np.interp(positions[:-1], thirds, [1, 4, 8, 11]) + 0.5).all()
    assert (pitches >= np.interp(positions, [0, 0.5, 1], [72, 60, 36])).all()
    assert (pitches <= np.interp(positions, [0, 0.5, 1], [84, 96, 84])).all()
    assert 38.7 / 40 <= positions[-1] < 1
    intervals = (np.diff(pitches) % 12).tolist()
    neighbours = {frozenset(pair) for pair in [(1, 3), (3, 2), (2, 1), (1, 1), (11, 9), (9, 10), (10, 11), (11, 11)]}
    assert all(frozenset(pair) in neighbours for pair in zip(intervals, intervals[1:]))


@with_seeds
def test_shared_delays_make_each_note_last_until_the_next(notes_of, seed):
    notes = notes_of("shared-delays", seed)
    delays = np.diff(column(notes, "start"))
    assert len(notes) == 60 and (delays == 0).any()
    assert column(notes, "dur")[:-1] == pytest.approx(np.maximum(delays, 0.1))


@with_seeds
def test_sub_events_are_heard_as_they_are_written(notes_of, sound_of, seed):
    notes = notes_of("sub-events", seed)
    assert len(notes) == 12 and all(2 <= len(note["changes"]) <= 5 for note in notes)
    sound, first = sound_of("sub-events", seed), notes[0]["changes"][0]
    for start, hz in (0.03, 400), (first["at"] * 2 + 0.03, 425), (first["at"] * 4 + 0.03, 450):
        assert cycle_frequencies(between(sound, start, start + 0.12)) == pytest.approx(hz, abs=0.1)


@with_seeds
def test_gendy_is_pitched_within_its_bounds_and_wanders(sound_of, seed):
    sound = sound_of("gendy", seed)
    assert len(sound) == 10 * RATE and np.abs(sound).max() <= 0.3001
    glimpses = [between(sound, second, second + 0.03) for second in range(1, 9)]
    pitches = [fundamental(glimpse, 108, 445) for glimpse in glimpses]
    assert np.median([likeness_after(glimpse, round(RATE / hz)) for glimpse, hz in zip(glimpses, pitches)]) > 0.9
    assert max(pitches) / min(pitches) > 1.2


@with_seeds
def test_interleaved_gendys_repeat_after_all_three_cycles(sound_of, seed):
    sound = sound_of("interleaved-gendys", seed)
    for second in 1, 4, 7:
        assert 97 <= fundamental(between(sound, second, second + 0.1), 70, 700) <= 104


@with_seeds
def test_the_ssp_permutation_turns_a_tone_into_noise(sound_of, seed):
    sound = sound_of("ssp", seed)
    start, end = (max(likeness_after(part, lag) for lag in range(48, 400)) for part in (sound[:9600], sound[-9600:]))
    assert start > 0.99 and end < 0.4


def test_the_gendy_benchmark_has_the_pitch_range_it_claims(render):
    piece = (ROOT / "tests/benchmarks/workloads/gendy.rnl").read_text()
    segments = render(piece.replace("(interpolate", '(map (fn (s) (/ 1 (get "seconds" s)))')
                      .replace("(/ (simrep 64 gendy) 64)", "(/ (gendy 0) 1000)"), "--seconds", 0.1) * 1000
    assert (segments.min(), segments.max()) == pytest.approx((200, 400), abs=2)


@pytest.mark.parametrize("piece", MANUAL_PIECES, ids=range(len(MANUAL_PIECES)))
def test_each_piece_in_the_manual_sounds_and_ends(render, piece):
    assert 0.05 < np.abs(render(piece)).max() <= 1
