"""Queries workloads/pattern.json one cycle at a time, beside Tidal if libghc-tidal-dev is installed.

The CPU time is the whole process's. Runs are interleaved, and the best of each is kept.
"""
import argparse
import json
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Optional, Sequence, Union

HERE = Path(__file__).resolve().parent
RUNNEL = HERE.parent.parent / "build" / "bin" / "runnel"

Command = Sequence[Union[str, Path]]


def summing(count: object, cycles: int) -> str:
    """A piece that adds up `count` of the `events` that a query finds in each cycle."""
    pattern = json.loads((HERE / "workloads" / "pattern.json").read_text())
    query = ["query", ["var", "c"], ["add", ["var", "c"], 1], ["var", "p"]]
    step = ["fn", ["total", "c"], ["let", [["events", query]], ["add", ["var", "total"], count]]]
    return json.dumps(["do", ["def", "p", pattern], ["fold", step, 0, ["take", cycles, ["count"]]]])


def count_onsets(cycles: int) -> int:
    begins = [["get", 0, ["get", span, ["var", "e"]]] for span in ("whole", "part")]
    onsets = ["length", ["filter", ["fn", ["e"], ["eq", *begins]], ["var", "events"]]]
    return int(subprocess.check_output([RUNNEL, "eval", "-"], input=summing(onsets, cycles), text=True))


def cpu_seconds(command: Command) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def build_tidal(folder: Path) -> Optional[Path]:
    if not shutil.which("ghc") or subprocess.run(["ghc-pkg", "latest", "tidal"], capture_output=True).returncode:
        print("Tidal is not installed (apt install ghc libghc-tidal-dev), so Runnel runs alone")
        return None
    source = HERE / "peers" / "tidal" / "pattern.hs"
    subprocess.run(["ghc", "-v0", "-O2", "-outputdir", str(folder), "-o", str(folder / "tidal"), str(source)],
                   check=True)
    return folder / "tidal"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cycles", type=int, default=2000, help="default 2000")
    parser.add_argument("--runs", type=int, default=5, help="runs of each (default 5)")
    arguments = parser.parse_args()
    if min(arguments.cycles, arguments.runs) < 1:
        parser.error("--cycles and --runs must be at least 1")

    with tempfile.TemporaryDirectory() as folder:
        piece = Path(folder) / "queries.json"
        piece.write_text(summing(["length", ["var", "events"]], arguments.cycles))
        commands: dict[str, Command] = {"runnel": [RUNNEL, "eval", piece]}
        onsets = {"runnel": count_onsets(arguments.cycles)}
        if tidal := build_tidal(Path(folder)):
            commands["tidal"] = [tidal, str(arguments.cycles)]
            onsets["tidal"] = int(subprocess.check_output(commands["tidal"]))
        runs = [{name: cpu_seconds(command) for name, command in commands.items()} for _ in range(arguments.runs)]

    best = {name: min(run[name] for run in runs) for name in commands}
    print(f"{'system':<8} {'onsets':>8} {'CPU s':>7} {'onsets a second':>16}  CPU time over Runnel's")
    for name, seconds in best.items():
        print(f"{name:<8} {onsets[name]:8} {seconds:7.3f} {onsets[name] / seconds:16,.0f}  "
              f"{seconds / best['runnel']:.1f}x")


if __name__ == "__main__":
    main()
