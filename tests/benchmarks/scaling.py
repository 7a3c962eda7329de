"""How rendering time changes with threads, voices, length and the way a piece is written."""
import filecmp
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
RUNNEL = HERE.parent.parent / "build" / "bin" / "runnel"
RUNS = 5
VOICES = {"sines": "1000", "fm": "256", "subtractive": "256", "recurrence": "64", "grains": "60000"}


class Times(NamedTuple):
    wall: float
    cpu: float


def best_times(text: str, output: Path, seconds: int = 30, threads: int = 1) -> Times:
    def once() -> Times:
        output.unlink(missing_ok=True)
        began = time.perf_counter()
        command = [RUNNEL, "render", "-e", text, "-o", output, "--seconds", str(seconds), "--threads", str(threads)]
        child = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise SystemExit(f"runnel could not render {text}")
        return Times(time.perf_counter() - began, usage.ru_utime + usage.ru_stime)

    return Times(*map(min, zip(*(once() for _ in range(RUNS)))))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        one, two = Path(folder) / "one.wav", Path(folder) / "two.wav"
        print(f"{'workload':<12} {'2 threads':>10} {'same bytes':>11} {'10x voices':>11} {'10x length':>11}")
        for name, count in VOICES.items():
            text = (HERE / "workloads" / f"{name}.rnl").read_text()
            alone, shared = best_times(text, one), best_times(text, two, threads=2)
            same = filecmp.cmp(one, two, shallow=False)
            more = text.replace(f"simrep {count}", f"simrep {count}0")
            # More grains make a longer piece, unless they also come faster.
            voices = best_times(more.replace("(/ i 2000)", "(/ i 20000)"), two).cpu / alone.cpu
            length = best_times(more if name == "grains" else text, two, seconds=300).cpu / alone.cpu
            print(f"{name:<12} {alone.wall / shared.wall:9.2f}x {str(same):>11} {voices:10.1f}x {length:10.1f}x")
        for piece in sorted((HERE / "others").glob("*.rnl")):
            print(f"{piece.stem:<12} {best_times(piece.read_text(), one).cpu:.3f} CPU s for 30 s")


if __name__ == "__main__":
    main()
