"""Renders whose faults only a sanitizer may see. scripts/test runs these again on programs built with them."""
import os
import subprocess
from pathlib import Path

import pytest

from harness import RUNNELD

PROGRAM = os.environ.get("RUNNEL_SANITIZED_DAEMON", RUNNELD)
FINDINGS = sorted((Path(__file__).parent.parent / "fuzz" / "kept" / "render").iterdir())
LOOPS = "(simrep 50 (fn (i) (* 0.01 (feedback (fn (y) (sin (+ (* 6 (phasor (+ 110 i))) (* 0.7 y))))))))"
FILTERS = "(simrep 110 (fn (i) (* 0.001 (lowpass (+ 100 i) (saw (+ 50 i)) {q 30}))))"


def render(*arguments):
    done = subprocess.run([PROGRAM, "render", *map(str, arguments)], capture_output=True, text=True, timeout=120)
    assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
    return done


def test_threads_that_run_ahead_change_no_byte(tmp_path):
    notes = "(simrep 200 (fn (i) (at (/ i 400) (* 0.001 (line 1 0 0.3) (lowpass 900 (saw (+ 50 i)))))))"
    piece = f"(seq (slice 0 1.5 {LOOPS}) (bind (fn (rest) (+ rest rest {notes})) (take 30000 (pan 0.3 {FILTERS}))))"
    for threads in (1, 2):
        done = render("-e", piece, "--seconds", 3, "--threads", threads, "-o", tmp_path / f"{threads}.wav")
        assert done.returncode == 0, done.stderr
    assert (tmp_path / "1.wav").read_bytes() == (tmp_path / "2.wav").read_bytes()


@pytest.mark.parametrize("finding", FINDINGS, ids=lambda path: path.name)
def test_what_the_fuzzer_found_plays_or_is_refused(tmp_path, finding):
    done = render(finding, "--seconds", 0.3, "-o", tmp_path / "out.wav")
    assert done.returncode == 0 or (done.returncode == 1 and f"{finding.name}:1:" in done.stderr), done.stderr
