"""Puts a full hall on a daemon, over loopback, and prints each figure beside its target."""
import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))
from harness import RUNNEL, Daemon  # noqa: E402

VOICE = '(* 0.0005 (sine (member-input "hz" 220 m)))'
LISTEN = ("--audience", "127.0.0.1:0")


def audio_thread_seconds(daemon: Any) -> float:
    threads = Path(f"/proc/{daemon.process.pid}/task").iterdir()
    audio = next(thread for thread in threads if "audio" in (thread / "comm").read_text())
    return int((audio / "schedstat").read_text().split()[0]) / 1e9


def peak_megabytes(daemon: Any) -> float:
    status = Path(f"/proc/{daemon.process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def start_crowd(daemon: Any, *flags: object) -> "subprocess.Popen[bytes]":
    return subprocess.Popen([RUNNEL, "crowd", daemon.audience, "--json", *map(str, flags)], stdout=subprocess.PIPE)


def await_members(daemon: Any, count: int, crowd: "subprocess.Popen[bytes]") -> None:
    while daemon.call("status")["audience"]["members"] < count and crowd.poll() is None:
        time.sleep(0.01)


def report(what: str, figure: float, target: str, met: bool) -> bool:
    print(f"{what:<52}{figure:>10.2f}   {target:<14}{'' if met else 'MISSED'}", flush=True)
    return met


def full_hall(daemon: Any, members: int, voices: int, seconds: float) -> list[bool]:
    """Those who come last get the voices, and they are the ones who send."""
    started = time.monotonic()
    listeners = start_crowd(daemon, "--members", members - voices, "--senders", 0, "--seconds", seconds + 4)
    await_members(daemon, members - voices, listeners)
    players = start_crowd(daemon, "--members", voices, "--seconds", seconds + 1)
    await_members(daemon, members, players)
    joined = time.monotonic() - started

    before, used = daemon.call("status"), audio_thread_seconds(daemon)
    time.sleep(seconds)
    after, used = daemon.call("status"), audio_thread_seconds(daemon) - used
    played = (after["frame"] - before["frame"]) / after["rate"]
    inputs = (after["audience"]["inputs"] - before["audience"]["inputs"]) / played
    figures = json.loads(players.communicate()[0])
    listeners.communicate()
    latency = figures["latency_ms"]["p99"]
    stayed = after["audience"]["members"]
    return [
        report(f"{members} load the page and join, s", joined, "under 10", joined < 10),
        report("members still there", stayed, f"{members}", stayed == members),
        report("voices", after["voices"], f"{voices}", after["voices"] >= voices),
        report("values a second", inputs, f"{10 * voices}", inputs > 9.8 * voices),
        report("input to sound and back, median, ms", figures["latency_ms"]["median"], "", True),
        report("input to sound and back, 99th percentile, ms", latency, "under 20", latency < 20),
        report("timed values without an answer", figures["unanswered"], "0", figures["unanswered"] == 0),
        report("audio thread, % of its period", 100 * used / played, "under 50", used / played < 0.5),
        report("late blocks", after["xruns"] - before["xruns"], "", True),
    ]


def churn(daemon: Any, members: int, rounds: int) -> list[bool]:
    sizes = []
    for _ in range(rounds):
        crowd = start_crowd(daemon, "--members", members, "--senders", members // 10, "--seconds", 0.5)
        crowd.communicate()
        assert crowd.returncode == 0
        while daemon.call("status")["audience"]["members"]:
            time.sleep(0.01)
        sizes.append(daemon.resident_megabytes() * 2**20 / 1e6)
    print("MB after each round of everyone joining and leaving:", " ".join(f"{size:.1f}" for size in sizes))
    growth, peak = sizes[-1] - sizes[0], peak_megabytes(daemon)
    return [report(f"growth over {rounds} rounds, MB", growth, "under 5", growth < 5),
            report("most memory at any time, MB", peak, "under 300", peak < 300)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to runneld.")
    parser.add_argument("--members", type=int, default=5000)
    parser.add_argument("--voices", type=int, default=2000)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--rounds", type=int, default=10)
    options, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        daemon = Daemon(Path(folder), *LISTEN, *flags, record=False)
        try:
            has_voice = f"(>= (mod (- m 1) {options.members}) {options.members - options.voices})"
            daemon.call("play", text=f"(audience (fn (m) (if {has_voice} {VOICE} (empty))))")
            met = full_hall(daemon, options.members, options.voices, options.seconds)
            met += churn(daemon, options.members, options.rounds)
        finally:
            daemon.stop()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
