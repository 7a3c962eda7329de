import subprocess
import sys

import numpy as np

import soak
from harness import RATE, sine


def test_a_few_seconds_of_trouble_leave_the_daemon_unmoved():
    done = subprocess.run([sys.executable, soak.__file__, "--seconds", "3"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    for kind in "edits", "bad requests", "vanished", "joined":
        assert kind in done.stdout


def test_one_lost_sample_breaks_the_tone():
    tone = soak.LEVEL * sine(soak.HZ, 3 * RATE)
    assert soak.worst_error(tone)[0] < soak.TOLERANCE
    error, frame = soak.worst_error(np.delete(tone, 2 * RATE))
    assert error > soak.TOLERANCE and frame >= 2 * RATE
