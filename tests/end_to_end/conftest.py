import os
import subprocess
from contextlib import ExitStack

import pytest

from harness import PATIENCE, ROOT, RUNNEL, Daemon, read_wav, wait_for
from terminal import Terminal


@pytest.fixture
def start_daemon(tmp_path):
    """start_daemon(*flags, **options) gives a Daemon, which must exit cleanly when the test is over."""
    with ExitStack() as cleanup:
        def start(*flags, folder=tmp_path, **options):
            daemon = Daemon(folder, *flags, **options)
            cleanup.callback(daemon.stop)
            return daemon

        yield start


@pytest.fixture
def daemon(start_daemon):
    """Records all it plays, and has tmp_path for its media."""
    return start_daemon()


@pytest.fixture
def runnel(tmp_path):
    """runnel(*arguments, status=0) runs the command in tmp_path, checks its status, and gives the process."""
    def run(*arguments, status=0, env=None, **options):
        done = subprocess.run([RUNNEL, *map(str, arguments)], cwd=tmp_path, capture_output=True, text=True,
                              timeout=PATIENCE, env={**os.environ, **(env or {})}, **options)
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def render(runnel, tmp_path):
    """render(text, *flags) gives the samples as [frame, channel]."""
    def run(text, *flags):
        runnel("render", "-", "-o", "rendered.wav", *flags, input=text)
        return read_wav(tmp_path / "rendered.wav")

    return run


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "show.journal"


@pytest.fixture
def replay(runnel, journal, tmp_path):
    """replay(*flags) gives the samples of `journal`."""
    def run(*flags):
        runnel("render", "--journal", journal, "-o", "replay.wav", *flags)
        return read_wav(tmp_path / "replay.wav")

    return run


@pytest.fixture
def terminal(tmp_path):
    """terminal(*arguments) starts runnel, or another `program`, on a Terminal in tmp_path."""
    with ExitStack() as cleanup:
        def start(*arguments, program=RUNNEL, env=None):
            started = Terminal([program, *arguments], tmp_path, env)
            cleanup.callback(started.close)
            return started

        yield start


@pytest.fixture(scope="session")
def js_package():
    """The folder of the TypeScript client, built."""
    folder = ROOT / "clients/js"
    subprocess.run(["npm", "run", "build"] if (folder / "node_modules").exists() else ["npm", "ci"], cwd=folder,
                   check=True)
    return folder


@pytest.fixture
def jack():
    # Always one name: JACK has room for few, and forgets a name only when it is used again.
    env = {"JACK_DEFAULT_SERVER": "runnel-test", "JACK_NO_START_SERVER": "1", "JACK_NO_AUDIO_RESERVATION": "1"}
    quiet = {"env": {**os.environ, **env}, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    # In real time where that is allowed; otherwise a busy machine stalls it for tenths of a second.
    command = "jackd -n runnel-test -S -d dummy -r 48000 -p 1024".split()
    with subprocess.Popen(command, **quiet) as server:
        try:
            wait_for(lambda: subprocess.run(["jack_lsp"], **quiet).returncode == 0)
            yield server, quiet
        finally:
            server.terminate()
