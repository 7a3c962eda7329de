"""Playing live in blocks of 64 frames: the cost of a block under swaps, and how soon a tree sounds."""
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "end_to_end"))
from harness import RATE, RUNNEL, Daemon  # noqa: E402

BLOCK = 64
SWAPPED = {
    "1000 sines": "(simrep 1000 (fn (i) (* 0.001 (sine (+ 100 swap (* 7.3 i))))))",
    "1000 swept saws": "(simrep 1000 (fn (i) (pan (/ i 999) (* 0.001 (lowpass (+ 1200 (* 800 (sine (/ i 1000))))"
                       " (saw (+ 55 i (mod swap 9))) {q 2})))))",
}


def delays(folder: Path) -> list[float]:
    """From just before a play is sent to the time of its first sample, in milliseconds."""
    found = []
    daemon = Daemon(folder, "--block", str(BLOCK), "--keep-voices", record=False)
    with daemon.connect() as connection:
        for turn in range(300):
            # Six nodes a voice: two calls, their two names and two numbers.
            voices = [["mul", 0.001, ["sine", 100 + turn + 7 * i]] for i in range(167)]
            tree = ["sim", *voices]
            time.sleep(0.03 + turn % 13 / 10000)
            clock = connection.call("clock")
            sent = time.time()
            frame = connection.call("play", expr=tree)["frame"]
            found.append(1000 * (clock["time"] + (frame - clock["frame"]) / RATE - sent))
    daemon.stop()
    return found


def main() -> None:
    for name, piece in SWAPPED.items():
        figures = subprocess.check_output([RUNNEL.with_name("block_benchmark"), piece, "10"], text=True)
        print(f"{name}: {figures}", end="")
    with tempfile.TemporaryDirectory() as folder:
        median, worst = np.percentile(delays(Path(folder)), [50, 99])
        print(f"a tree of 1,000 nodes sounds after {median:.2f} ms (median), {worst:.2f} ms (99%);"
              f" a block is {1000 * BLOCK / RATE:.2f} ms")
        for workload, voices in {"sines": 1000, "subtractive": 256}.items():
            render = [RUNNEL, "render", HERE / "workloads" / f"{workload}.rnl", "-o", f"{folder}/out.wav"]
            peer = [sys.executable, HERE / "peers" / "run-peer", "scsynth", workload, f"{folder}/out.wav"]
            timed = ["time", "-f", "%U %S", *render, "--seconds", "30", "--block", str(BLOCK)]
            ours = min(sum(map(float, subprocess.run(timed, capture_output=True).stderr.split())) for _ in range(3))
            theirs = min(float(subprocess.check_output(peer).split()[-2]) for _ in range(3))
            print(f"{workload}: one core holds real time for {voices * 30 / ours:,.0f} voices;"
                  f" scsynth {voices * 30 / theirs:,.0f}")


if __name__ == "__main__":
    main()
