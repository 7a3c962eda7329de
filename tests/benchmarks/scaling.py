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
THREAD_RUNS = 15
VOICES = {"sines": "1000", "fm": "256", "subtractive": "256", "recurrence": "64", "grains": "60000", "gendy": "64"}


class Times(NamedTuple):
    wall: float
    cpu: float


def render(text: str, *outputs: Path, seconds: int = 30, threads: int = 1) -> Times:
    """One process for each output, all at once."""
    for output in outputs:
        output.unlink(missing_ok=True)
    began = time.perf_counter()
    command = [RUNNEL, "render", "-e", text, "--seconds", str(seconds), "--threads", str(threads), "-o"]
    cpu = 0.0
    for child in [subprocess.Popen([*command, output], stderr=subprocess.DEVNULL) for output in outputs]:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise SystemExit(f"runnel could not render {text}")
        cpu += usage.ru_utime + usage.ru_stime
    return Times(time.perf_counter() - began, cpu)


def best_cpu(text: str, output: Path, seconds: int = 30) -> float:
    return min(render(text, output, seconds=seconds).cpu for _ in range(RUNS))


def thread_gains(text: str, one: Path, two: Path) -> tuple[float, float]:
    """What a second thread gains, and the most that a second core can: two whole renders side by side."""
    runs = [(render(text, one, two), render(text, one), render(text, two, threads=2)) for _ in range(THREAD_RUNS)]
    both, alone, shared = (min(times.wall for times in kind) for kind in zip(*runs))
    return alone / shared, 2 * alone / both


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        one, two = Path(folder) / "one.wav", Path(folder) / "two.wav"
        print(f"{'workload':<12} 2 threads  2 processes  same bytes  10x voices  10x length")
        for name, count in VOICES.items():
            text = (HERE / "workloads" / f"{name}.rnl").read_text()
            threads, processes = thread_gains(text, one, two)
            same = filecmp.cmp(one, two, shallow=False)
            more = text.replace(f"simrep {count}", f"simrep {count}0")
            alone = best_cpu(text, one)
            # More grains make a longer piece, unless they also come faster.
            voices = best_cpu(more.replace("(/ i 2000)", "(/ i 20000)"), two) / alone
            length = best_cpu(more if name == "grains" else text, two, seconds=300) / alone
            print(f"{name:<12} {threads:8.2f}x {processes:11.2f}x {str(same):>11} {voices:10.1f}x {length:10.1f}x")
        for piece in sorted((HERE / "others").glob("*.rnl")):
            print(f"{piece.stem:<12} {best_cpu(piece.read_text(), one):.3f} CPU s for 30 s")


if __name__ == "__main__":
    main()
