"""The ready sampler, its kit and its synths."""
import numpy as np
import pytest

from harness import RATE, sine, strongest_frequency, write_wav

CENTRE = 0.4 * np.sqrt(0.5)  # of a sound at gain 1, in each of two speakers


@pytest.fixture(autouse=True)
def samples(tmp_path):
    for name, sound in {"level/b.wav": np.full(4800, 0.2), "level/A.WAV": np.full(4800, 0.1),
                        "level/c.wav": np.full(4800, 0.3), "ramp/0.wav": np.arange(RATE) / RATE,
                        "tone/0.wav": sine(1000, RATE), "tick/0.wav": [1], "808/0.wav": [0.5]}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        write_wav(tmp_path / name, sound)
    (tmp_path / "level/._A.WAV").write_text("left by macOS")
    (tmp_path / "level/notes.txt").write_text("not a sound")


@pytest.fixture
def hit(render):
    """hit(name, controls) gives the left channel of one long step, scaled so that gain 1 is 1."""
    return lambda name, controls="", seconds=2: render(f'(sound #"{name}" {{{controls}}})', "--seconds",
                                                       seconds)[:, 0] / CENTRE


def length(sound):
    return np.flatnonzero(sound)[-1] + 1


def test_n_counts_through_a_folder_in_order_of_name(hit):
    sound = hit("level level:1 level:2 level:3 level:-1 808 ~ ~")
    assert sound[::12000] == pytest.approx([0.1, 0.2, 0.3, 0.1, 0.3, 0.5, 0, 0], abs=1e-6)
    assert sound[11999] == 0


def test_a_folder_comes_before_the_kit(hit, tmp_path):
    assert length(hit("bd")) > 10000
    (tmp_path / "tick").rename(tmp_path / "bd")
    assert length(hit("bd")) == 1


def test_speed_and_note_change_the_pitch(hit):
    assert strongest_frequency(hit("tone", "speed 1.5")[:24000]) == 1500
    assert strongest_frequency(hit("tone", "note -12")[:24000]) == 500
    assert hit("ramp", "speed -1")[12000] == pytest.approx(0.75, abs=1e-3)
    assert length(hit("tone", 'speed 2 unit "c"')) == pytest.approx(RATE, abs=20)


def test_begin_end_and_legato_shorten_a_sample(hit):
    part = hit("ramp", "begin 0.25 end 0.5")
    assert part[6000] == pytest.approx(0.375, abs=1e-4)
    assert length(part) == pytest.approx(12000, abs=2)
    assert length(hit("ramp", "legato 0.1")) == pytest.approx(9600, abs=50)


def test_gain_counts_to_the_fourth_power(hit):
    assert hit("tick", "gain 0.5")[0] == pytest.approx(1 / 16)


def test_pan_goes_round_any_number_of_speakers(render):
    assert render('(sound "tick" {pan 1})', "--seconds", 0.1)[0] == pytest.approx([0, 0.4], abs=1e-6)
    ring = render('(sound #"tick*4" {speakers 4 pan #"0 0.25 0.5 0.75"})', "--seconds", 2)
    assert ring[::24000] == pytest.approx(0.4 * np.eye(4), abs=1e-6)


def test_cutoff_and_resonance(hit):
    def level(controls):
        return np.abs(hit("tone", controls)[12000:24000]).max()
    assert level("cutoff 1000") == pytest.approx(np.sqrt(0.5), abs=0.01)
    assert level("cutoff 100") == pytest.approx(0.01, abs=0.001)
    assert level("hcutoff 10000") < 0.011
    assert level("cutoff 1000 resonance 0.3") > 2


def test_a_stream_is_a_control_at_audio_rate(hit):
    assert hit("level", "amp (* 0.4 (sine 300))")[:4800] == pytest.approx(0.1 * sine(300, 4800), abs=1e-5)


def test_a_note_cuts_only_its_own_group(render):
    def sound(groups, *flags):
        return render(f'(sound #"ramp tick ~ ~" {{cut #"{groups} ~ ~"}})', "--seconds", 2, *flags)[:, 0]
    assert 24000 < length(sound("1 1")) < 24400
    assert length(sound("1 2")) == length(sound("0 0")) == length(sound("-1 -1")) == RATE
    assert np.array_equal(sound("1 1", "--block", 37), sound("1 1", "--block", 1024))


def test_delay_repeats_on_the_exact_sample(hit):
    sound = hit("tick", "delay 0.5 delaytime 0.25 delayfeedback 0.5", 1)
    assert sound[::12000] == pytest.approx([1, 0.5, 0.25, 0.125], abs=1e-3)
    assert np.abs(sound).sum() == pytest.approx(1.875, abs=0.01)


def test_an_orbit_shares_its_delay(hit):
    def first_echo(orbits):
        sound = hit("tick tick ~ ~", f'delay 1 delayfeedback 0 delaytime #"0.9 0.7 ~ ~" orbit #"{orbits} ~ ~"')
        return 24001 + np.argmax(np.abs(sound[24001:]) > 0.01)
    assert first_echo("0 1") == 43200
    assert first_echo("0 0") != 43200


def test_a_room_rings_after_the_sound_and_then_ends(render):
    def tail(size):
        return render(f'(dirt {{s "level" room 1 size {size}}})')[4800:]
    assert np.abs(tail(0.1)).max() > 0.005
    assert RATE / 4 < len(tail(0.1)) < len(tail(0.5)) < 10 * RATE


@pytest.mark.parametrize("name", "sine triangle saw square pluck bass keys pad lead".split())
def test_a_synth_plays_in_tune(hit, name):
    assert strongest_frequency(hit(name, 'note #"a"')[:RATE]) == pytest.approx(440, abs=3)


def test_the_kit_needs_no_files_and_its_drums_lie_where_they_should(hit):
    for name, (low, high) in {"bd": (40, 90), "lt": (70, 120), "sn": (150, 400), "cp": (700, 2500),
                              "hh": (5000, 14000), "oh": (5000, 14000)}.items():
        sound = hit(name)
        assert low < np.abs(np.fft.rfft(sound, RATE)).argmax() < high, name
        assert 0.5 < np.abs(sound).max() < 1


def test_each_unknown_control_and_sound_is_reported_once(runnel):
    log = runnel("render", "-", "-o", "out.wav", "--seconds", 4,
                 input='(sound #"bd*4 nope*4" {squiz 2 waveloss 3})').stderr
    assert [log.count(words) for words in ("control `squiz`", "control `waveloss`", 'no sound "nope"')] == [1, 1, 1]


def test_folders_are_loaded_before_the_first_hit(daemon):
    start = daemon.call("play", text='(sound #"level:2")', quantize=0.25)["frame"]
    seek = daemon.call("tempo", cycle=0, at=start + RATE // 4)["frame"]
    daemon.run_until(seek + 1000)
    assert daemon.recording()[seek, 0] >= 0.3 * CENTRE - 1e-6
