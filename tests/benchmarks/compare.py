"""Renders each workload with Runnel and with its peers, on one thread, and prints CPU time and memory.

Runs are interleaved and the best of each is kept, since a shared machine varies from minute to minute.
"""
import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple, Optional

import numpy as np

HERE = Path(__file__).resolve().parent
RUNNEL = HERE.parent.parent / "build" / "bin" / "runnel"
WORKLOADS = sorted(path.stem for path in (HERE / "workloads").glob("*.rnl"))
PEERS = ["scsynth", "csound", "nyquist"]
RATE = 48000
SECONDS = {"grains": 30.02}
PEER_CANNOT = 3


class Cost(NamedTuple):
    cpu_seconds: float
    megabytes: float


def time_runnel(workload: str, output: Path, target: str = "") -> Cost:
    """Measured as run-peer measures: the whole process, with GNU time in between for its peak memory."""
    memory = output.with_suffix(".rss")
    piece = HERE / "workloads" / f"{workload}.rnl"
    render = [RUNNEL, "render", piece, "-o", output, "--seconds", str(SECONDS.get(workload, 30))]
    output.unlink(missing_ok=True)
    child = subprocess.Popen(["time", "-f", "%M", "-o", memory, *render],
                             env={**os.environ, "RUNNEL_VECTOR_TARGET": target})
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"runnel could not render {workload}")
    return Cost(usage.ru_utime + usage.ru_stime, int(memory.read_text()) / 1024)


def time_peer(peer: str, workload: str, output: Path) -> Optional[Cost]:
    command = [sys.executable, HERE / "peers" / "run-peer", peer, workload, output]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode not in (0, PEER_CANNOT):
        print(done.stderr, file=sys.stderr)
    return None if done.returncode else Cost(*map(float, done.stdout.split()[-2:]))


def best_costs(workload: str, peers: list[str], runs: int, folder: Path) -> dict[str, Cost]:
    costs: dict[str, list[Cost]] = {name: [] for name in ["runnel", "AVX2", *peers]}
    for _ in range(runs):
        costs["runnel"].append(time_runnel(workload, folder / "runnel.wav"))
        if "avx2" in Path("/proc/cpuinfo").read_text():
            costs["AVX2"].append(time_runnel(workload, folder / "avx2.wav", "AVX2"))
        for peer in peers:
            if cost := time_peer(peer, workload, folder / "peer.wav"):
                costs[peer].append(cost)
    return {name: min(measured) for name, measured in costs.items() if measured}


def sines_error_db(path: Path) -> float:
    """The largest distance from the exact sum in the last tenth of a second, relative to full scale."""
    count = RATE // 10
    samples = np.frombuffer(path.read_bytes()[-4 * count:], "<f4")
    times = np.arange(30 * RATE - count, 30 * RATE) / RATE
    exact = 0.001 * np.sin(2 * np.pi * np.outer(times, 100 + 7.3 * np.arange(1000))).sum(axis=1)
    return float(20 * np.log10(np.abs(samples - exact).max()))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=f"any of {', '.join(WORKLOADS)}")
    parser.add_argument("--runs", type=int, default=3, help="runs of each (default 3)")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS, help="default: all")
    arguments = parser.parse_args()
    if unknown := set(arguments.workloads) - set(WORKLOADS):
        parser.error(f"there is no workload {unknown.pop()}; choose from {', '.join(WORKLOADS)}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")

    print(f"{'workload':<12} {'system':<8} {'CPU s':>7} {'peak MB':>8}  CPU time over Runnel's, and over its AVX2's")
    with tempfile.TemporaryDirectory() as folder:
        for workload in arguments.workloads or WORKLOADS:
            costs = best_costs(workload, arguments.peers, arguments.runs, Path(folder))
            for name, cost in costs.items():
                ours = [costs[each] for each in ("runnel", "AVX2") if each in costs and name in PEERS]
                ratios = "  ".join(f"{cost.cpu_seconds / each.cpu_seconds:.1f}x" for each in ours)
                print(f"{workload:<12} {name:<8} {cost.cpu_seconds:7.3f} {cost.megabytes:8.1f}  {ratios}")
            if workload == "sines":
                print(f"{workload:<12} error after 30 s: {sines_error_db(Path(folder) / 'runnel.wav'):.1f} dB")
            sys.stdout.flush()


if __name__ == "__main__":
    main()
