"""Effects in a running daemon."""
import numpy as np

from harness import RATE


def test_a_reverbs_tail_outlives_a_swap_of_its_input(daemon, runnel):
    def play(sound):
        runnel("play", "--server", daemon.address, "-e", f"(reverb {sound} {{decay 100 mix 1 damping 0}})")

    play("(* 0.5 (noise))")
    daemon.run_for(0.5)
    play("(* 0 (noise))")
    daemon.run_for(1)
    end = daemon.call("status")["frame"]
    assert np.std(daemon.recording()[end - RATE // 4:end]) > 0.03
