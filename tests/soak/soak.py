"""Troubles a daemon of its own, beside a reference tone, and fails unless the daemon is unmoved."""
import argparse
import asyncio
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from clients import CAST, Show, stock  # noqa: E402
from harness import RATE, RUNNELD, Daemon, read_wav, result_of, wait_for  # noqa: E402
from pieces import FEW  # noqa: E402

HZ, LEVEL = 441, 0.25
TOLERANCE = 1e-4  # a single sample lost or doubled makes a difference of 0.014
MOST_GROWTH = 4  # MiB, from the third tenth of the run to the last
LONG_ENOUGH = 600  # seconds; memory grows at first, as each part of the daemon comes into use
# Small, so that what is bounded reaches its bound early, and runaways cost little.
LIMITS = ["--cache", 2, "--max-members", 100, "--max-heap", 16, "--patience", 0.05]


def worst_error(samples):
    """How far the tone is from its closed form, and at which frame."""
    second = LEVEL * np.sin(2 * np.pi * HZ * np.arange(RATE) / RATE)
    worst = 0, 0
    for start in range(0, len(samples), RATE):
        part = samples[start:start + RATE]
        errors = np.nan_to_num(np.abs(part - second[:len(part)]), nan=np.inf)
        worst = max(worst, (errors.max(), start + errors.argmax()))
    return worst


def open_files(daemon):
    return len(os.listdir(f"/proc/{daemon.process.pid}/fd"))


async def trouble(show, seconds, seed):
    """Returns the daemon's resident memory at even steps."""
    async def visit_again_and_again(number, client):
        chance = random.Random(f"{seed} {number}")
        while show.seconds_left():
            await client(show, chance)

    async def watch():
        memory = []
        for _ in range(200):
            await asyncio.sleep(seconds / 200)
            memory.append(show.daemon.resident_megabytes())
        return memory

    return (await asyncio.gather(watch(), *(visit_again_and_again(*each) for each in enumerate(CAST))))[0]


def check_nothing_is_left(daemon, files_before):
    daemon.call("stop", fade=0)
    wait_for(lambda: daemon.call("status")["pool"]["used"] == 0)
    wait_for(lambda: daemon.call("status")["audience"]["members"] == 0)
    wait_for(lambda: open_files(daemon) <= files_before)


def soak(daemon, seconds, seed):
    for number in FEW:
        for message in stock(random.Random(seed), number):
            result_of(daemon.post(message))
    first = daemon.call("play", slot="tone", text=f"(channels (* {LEVEL} (sine {HZ})) 0)", fade=0)["frame"]
    files = open_files(daemon)
    show = Show(daemon, seconds)
    memory = np.median(np.reshape(asyncio.run(trouble(show, seconds, seed)), (10, -1)), axis=1)
    status = daemon.call("status")
    check_nothing_is_left(daemon, files)
    daemon.stop()
    recording = read_wav(daemon.recording_path)[first:status["frame"]]
    error, frame = worst_error(recording[:, 0])

    print(", ".join(f"{count:,} {kind}" for kind, count in sorted(show.counts.items())))
    print(f"every request was answered, the slowest in {show.slowest:.2f} s")
    print("resident MiB, in each tenth of the run:", *memory.round(1))
    print(f"tone: {len(recording) / RATE:.0f} s, within {error:.1e} of its formula; {status['xruns']} xruns")
    assert len(recording) == status["frame"] - first, "the recording is cut short"
    assert error < TOLERANCE, f"the tone is broken at frame {first + frame}"
    assert recording[:, 1].any(), "the edits made no sound"
    assert seconds < LONG_ENOUGH or memory[-1] - memory[2] < MOST_GROWTH, "memory grew"


def main():
    parser = argparse.ArgumentParser(prog="scripts/soak", description=__doc__)
    parser.add_argument("--seconds", type=float, default=1800,
                        help=f"default 1800; memory is judged from {LONG_ENOUGH}")
    parser.add_argument("--seed", type=int, default=1, help="decides what each client does, but not when")
    parser.add_argument("--daemon", default=RUNNELD, help="another build of runneld")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="runnel-soak-") as name:
        folder = Path(name)
        daemon = Daemon(folder, "--audience", "127.0.0.1:0", "--journal", folder / "journal", *LIMITS,
                        program=options.daemon)
        try:
            soak(daemon, options.seconds, options.seed)
        except Exception:
            print(f"The daemon's exit status is {daemon.process.poll()}, and its log ends:\n{daemon.log()[-3000:]}")
            subprocess.run(["ps", "-L", "-o", "comm,stat,time,rss", str(daemon.process.pid)])
            raise
        finally:
            daemon.process.kill()


if __name__ == "__main__":
    main()
