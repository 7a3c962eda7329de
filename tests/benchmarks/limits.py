"""How soon input past each limit is refused, by a daemon under a memory cap that plays a tone meanwhile."""
import re
import resource
import sys
import tempfile
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from threading import Event

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "end_to_end"))
from excesses import KINDS, Excess, Limits, prepare, seconds_to_refuse  # noqa: E402
from harness import Connection, Daemon, sine  # noqa: E402
from phones import LISTEN  # noqa: E402

CAP_MIB = 512
ROUNDS = 3
TARGET_MS = 100


def longest_wait(other: Connection, refused: Event) -> float:
    """Asks again and again until the refusal has come."""
    waits: list[float] = []
    while not (waits and refused.wait(0.001)):
        began = time.perf_counter()
        assert "main" in other.call("status")["slots"]
        waits.append(time.perf_counter() - began)
    return max(waits)


def measure(daemon: Daemon, other: Connection, excess: Excess) -> tuple[float, float, float]:
    """Milliseconds to the refusal, the longest that another client waited meanwhile, and peak MiB."""
    process = Path(f"/proc/{daemon.process.pid}")
    (process / "clear_refs").write_text("5")  # starts the peak afresh
    answers: list[Future[float]] = []
    refused = Event()
    with ThreadPoolExecutor(1) as beside:
        try:
            refusal = seconds_to_refuse(daemon, excess,
                                        lambda: answers.append(beside.submit(longest_wait, other, refused)),
                                        refused.set)
        finally:
            refused.set()
    peak = re.findall(r"VmHWM:\s*(\d+)", (process / "status").read_text())[0]
    return 1000 * refusal, 1000 * answers[0].result(), int(peak) / 1024


def main() -> None:
    """Arguments choose limits by name, such as `nodes`."""
    descriptors = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (descriptors, descriptors))
    limits = Limits(members=1000)
    with tempfile.TemporaryDirectory() as folder:
        daemon = Daemon(Path(folder), *LISTEN, *limits.flags())
        resource.prlimit(daemon.process.pid, resource.RLIMIT_DATA, (CAP_MIB << 20, CAP_MIB << 20))
        print(f"under a cap of {CAP_MIB} MiB, from {daemon.resident_megabytes():.0f} MiB; the median of {ROUNDS}")
        print(f"{'limit':20}{'how far past':48}{'by':10}{'MB':>7}"
              f"{'refused, ms':>13}{'another, ms':>13}{'peak MiB':>10}")
        with daemon.connect() as other:
            start = other.call("play", text="(* 0.5 (sine 440))")["frame"]
            for excess in (each for kind in KINDS for each in kind(limits)):
                if sys.argv[1:] and excess.limit not in sys.argv[1:]:
                    continue
                prepare(daemon, excess)
                refusal, answer, peak = np.median([measure(daemon, other, excess) for _ in range(ROUNDS)], axis=0)
                print(f"{excess.limit:20}{excess.case:48}{excess.transport:10}{len(excess.message) / 1e6:7.2f}"
                      f"{refusal:13.1f}{answer:13.1f}{peak:10.0f}{'  slow' * int(refusal > TARGET_MS)}", flush=True)
            xruns = other.call("status")["xruns"]
        tone = daemon.recording()[start:, 0]
    error = np.abs(tone - 0.5 * sine(440, len(tone))).max()
    print(f"the tone strayed by at most {error:.1e} over {len(tone)} frames, with {xruns} late blocks")
    assert error < 1e-3


if __name__ == "__main__":
    main()
