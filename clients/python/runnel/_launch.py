"""Finds runneld, and starts one for this process alone."""
import json
import os
import select
import shutil
import subprocess
import tempfile
from pathlib import Path

from .errors import DaemonUnavailable

_SECONDS_TO_START = 60


def find_runneld() -> str:
    in_checkout = Path(__file__).resolve().parent / "../../../build/bin/runneld"
    chosen = os.environ.get("RUNNELD")
    found = shutil.which(chosen) if chosen else shutil.which("runneld") or shutil.which(str(in_checkout))
    if not found:
        raise DaemonUnavailable(f"RUNNELD is {chosen}, which is not a program" if chosen else
                                "runneld is not on the PATH; install Runnel, or set RUNNELD to the program's path")
    return found


class PrivateDaemon:
    """A daemon on a free port that may read the current folder. It stops when this process does."""

    def __init__(self) -> None:
        program = find_runneld()
        ready, ready_end = os.pipe()
        with os.fdopen(ready) as ports, tempfile.TemporaryFile("w+") as log:
            try:
                # In a session of its own, so that Ctrl-C at a prompt does not reach it.
                self._process = subprocess.Popen(
                    [program, "--port", "0", "--ready-fd", str(ready_end), "--exit-with-parent", "--media", "."],
                    pass_fds=[ready_end], stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)
            finally:
                os.close(ready_end)
            line = ports.readline() if select.select([ports], [], [], _SECONDS_TO_START)[0] else ""
            if not line:
                self.stop()
                log.seek(0)
                raise DaemonUnavailable(f"{program} did not start: {log.read().strip()}")
        self.address = f"127.0.0.1:{json.loads(line)['port']}"

    def running(self) -> bool:
        return self._process.poll() is None

    def stop(self) -> None:
        self._process.terminate()
        try:
            self._process.wait(5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
