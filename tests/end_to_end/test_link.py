"""Ableton Link. It multicasts, so two daemons meet in a network namespace of their own."""
import subprocess
import sys
from pathlib import Path

import pytest

from harness import PATIENCE, ROOT, Daemon, wait_for

BUILT_WITH_LINK = "RUNNEL_LINK:BOOL=ON" in (ROOT / "build/CMakeCache.txt").read_text()
ISOLATED = ["unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up multicast on && exec "$@"', "sh"]


def cycles_apart(first, second):
    def cycle_at_zero(daemon):
        """Where its transport would have been in 1970, at a steady tempo."""
        clock = daemon.call("clock")
        return clock["cycle"] - clock["time"] * 0.75

    return abs((cycle_at_zero(first) - cycle_at_zero(second) + 0.5) % 1 - 0.5)


def meet(folder):
    daemons = []
    try:
        for name in "ab":
            (folder / name).mkdir()
            daemons.append(Daemon(folder / name, "--link", 4, record=False))
            daemons[-1].run_for(0.7)
        for leader, follower, cps in ((*daemons, 0.6), (*reversed(daemons), 0.75)):
            leader.call("tempo", cps=cps)
            wait_for(lambda: follower.call("tempo")["cps"] == pytest.approx(cps, rel=1e-4))
        daemons[0].call("tempo", cycle=100.4)
        wait_for(lambda: daemons[0].call("tempo")["cycle"] > 102 and cycles_apart(*daemons) < 0.002)
    finally:
        for daemon in daemons:
            daemon.stop()


@pytest.mark.skipif(not BUILT_WITH_LINK, reason="built without -DRUNNEL_LINK=ON")
def test_two_daemons_share_tempo_and_phase(tmp_path):
    if subprocess.run([*ISOLATED, "true"]).returncode:
        pytest.skip("cannot make a network namespace")
    subprocess.run([*ISOLATED, sys.executable, __file__, tmp_path], check=True, timeout=4 * PATIENCE)


@pytest.mark.skipif(BUILT_WITH_LINK, reason="built with Link")
def test_a_build_without_link_says_how_to_get_it(tmp_path):
    with pytest.raises(AssertionError, match="-DRUNNEL_LINK=ON"):
        Daemon(tmp_path, "--link", 4)


if __name__ == "__main__":
    meet(Path(sys.argv[1]))
