"""runnel render and eval."""
import os
import pty
import subprocess
import wave

import numpy as np
import pytest

from harness import RATE, ROOT, RUNNEL, read_wav, sine, write_wav


def test_a_piece_lasts_until_it_ends_or_exactly_as_long_as_asked(render):
    assert render("(take 1000 (sine 440))").shape == (1000, 1)
    assert np.abs(render("(sine 440)", "--seconds", 0.5, "--rate", 8000)[:, 0] - sine(440, 4000, 8000)).max() < 1e-5
    padded = render("(take 10 (const 0.5))", "--seconds", 0.25)
    assert len(padded) == RATE // 4 and padded.sum() == 5
    assert len(render("(empty)")) == 0


def test_the_file_widens_with_the_piece(render):
    sound = render("(seq (take 40000 (const 0.5)) (take 2 (channels (const 0.25) (const -0.25))))")
    assert (sound[:40000] == 0.5).all() and sound[40000:].tolist() == [[0.25, -0.25]] * 2


def test_threads_change_no_byte(runnel, tmp_path):
    voices = "(simrep 200 (fn (i) (* 0.004 (lowpass 900 (saw (+ 50 i))))))"
    piece = f"(seq (slice 0 1.5 {voices}) (slice 0 1.5 (pan 0.3 {voices})))"
    for threads in (1, 2):
        runnel("render", "-e", piece, "--threads", threads, "-o", f"{threads}.wav")
    assert read_wav(tmp_path / "2.wav").shape == (3 * RATE, 2)
    assert (tmp_path / "1.wav").read_bytes() == (tmp_path / "2.wav").read_bytes()


@pytest.mark.parametrize("threads", ["1", "2"])
def test_a_file_that_cannot_grow_is_named_and_removed(tmp_path, threads):
    command = [RUNNEL, "render", "-e", "(sine 440)", "--seconds", "9", "--threads", threads, "-o", "long.wav"]
    result = subprocess.run(["prlimit", "--fsize=300000", *command], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1 and "long.wav" in result.stderr and "too large" in result.stderr
    assert not list(tmp_path.iterdir())


def test_the_seed_decides_every_byte(runnel, tmp_path):
    def bytes_for(seed):
        runnel("render", "-e", "(* 0.5 (noise))", "--seconds", 0.1, "--seed", seed, "-o", "a.wav")
        return (tmp_path / "a.wav").read_bytes()

    assert bytes_for(1) == bytes_for(1) != bytes_for(2)


@pytest.mark.parametrize("name, width", [("s16", 2), ("s24", 3)])
def test_integer_files_are_plain_and_clip_with_a_warning(runnel, tmp_path, name, width):
    assert "clipped" in runnel("render", "-e", "[0.5 2 -2]", "--format", name, "-o", "a.wav").stderr
    with wave.open(str(tmp_path / "a.wav")) as file:
        values = [int.from_bytes(file.readframes(1), "little", signed=True) for _ in range(file.getnframes())]
    full = 2 ** (8 * width - 1)
    assert values == [full // 2, full - 1, -full]


@pytest.mark.parametrize("piece", ["(sine 440)", "(until (fn (x) (> x 2)) (sine 440))"])
def test_an_endless_piece_stops_with_advice(runnel, tmp_path, piece):
    assert "--seconds" in runnel("render", "-e", piece, "-o", "a.wav", "--max-seconds", 1, status=1).stderr
    assert not list(tmp_path.iterdir())


def test_a_fault_names_its_place_and_spares_the_older_file(runnel, tmp_path):
    (tmp_path / "piece.rnl").write_text('(seq (take 9600 (sine 440))\n (defer (fn () (sine (get "x" {})))))')
    (tmp_path / "a.wav").write_text("older")
    assert "piece.rnl:2:" in runnel("render", "piece.rnl", "-o", "a.wav", status=1).stderr
    assert (tmp_path / "a.wav").read_text() == "older"


def test_a_piece_finds_its_sounds_and_imports_in_its_own_folder(runnel, tmp_path):
    (tmp_path / "work/parts").mkdir(parents=True)
    write_wav(tmp_path / "work/hit.wav", [0.5, 0.25])
    (tmp_path / "work/parts/half.rnl").write_text("(def half 0.5)")
    (tmp_path / "work/parts/quiet.rnl").write_text('(import "half.rnl") (def (quiet s) (* half s))')
    (tmp_path / "work/piece.rnl").write_text('(import "parts/quiet.rnl") (quiet (sample "hit.wav"))')
    runnel("render", "work/piece.rnl", "-o", "a.wav")
    assert read_wav(tmp_path / "a.wav").tolist() == [[0.25], [0.125]]


def test_a_file_stands_for_the_input(render, tmp_path):
    write_wav(tmp_path / "in.wav", [0.5, 0.25])
    assert render("(take 3 (input))", "--input", "in.wav").tolist() == [[0.5], [0.25], [0]]


def test_the_sound_can_go_down_a_pipe(runnel, tmp_path):
    runnel("render", "-e", "[0.5]", "-o", "a.wav")
    assert subprocess.check_output([RUNNEL, "render", "-e", "[0.5]", "-o", "-"]) == (tmp_path / "a.wav").read_bytes()


def test_a_terminal_gets_a_progress_bar(tmp_path):
    screen, terminal = pty.openpty()
    command = [RUNNEL, "render", "-e", "(sine 1)", "--seconds", "1", "-o", tmp_path / "a.wav"]
    subprocess.run(command, stderr=terminal, check=True)
    assert b"of 1 s" in os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)


def test_eval_prints_one_line_of_json(runnel):
    assert runnel("eval", "-e", "(count)", "--take", 3).stdout.replace(" ", "") == "[0,1,2]\n"
    assert runnel("eval", "-", input='["ratio", 1, 4]').stdout == '"1/4"\n'


@pytest.mark.parametrize("arguments, status, words", [
    (["render", "-e", "1"], 2, "-o FILE"),
    (["render", "-o", "a.wav"], 2, "give one piece"),
    (["render", "-e", "1", "-o", "a.wav", "--seconds", "-1"], 2, "--seconds"),
    (["render", "-e", "1", "-o", "a.wav", "--format", "s8"], 2, "s24"),
    (["render", "-e", "[1]", "-o", "absent/a.wav"], 1, "absent/a.wav"),
    (["render", "-e", "[1]", "-o", "a.mid"], 1, "runnel export"),
    (["render", "-e", "[1]", "-o", "a.m4a"], 1, "name a .wav"),
    (["eval", "absent.rnl"], 1, "absent.rnl"),
    (["eval", "-e", "(sien 1)"], 1, '"sine"'),
])
def test_mistakes_are_explained(runnel, arguments, status, words):
    assert words in runnel(*arguments, status=status).stderr


def test_the_reference_is_up_to_date():
    subprocess.run([ROOT / "scripts/generate", "--check"], check=True)


def test_chance_beside_a_frozen_sound_follows_the_seed_alone(render, tmp_path):
    piece = '(+ (* (noise) (freeze (take 100 (* (control "x" 0.5) (sine 440))))) (* 0 (sample "other.wav")))'
    sounds = []
    for level in (0.1, 0.2):
        write_wav(tmp_path / "other.wav", np.full(10, level))
        sounds.append(render(piece))
    assert sounds[0].any() and (sounds[0] == sounds[1]).all()
