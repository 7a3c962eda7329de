"""Installs each client outside the checkout, as its users do, and plays."""
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from harness import PATIENCE, ROOT, sine

PYTHON_PIECE = """
from runnel import *
playback = play(sine(440)[:0.1] * 0.25)
playback.wait()
print(playback.frame)
"""
TYPESCRIPT_PIECE = """
import { connect, sine } from "runnel";
const client = await connect();
const playback = await client.play(sine(440).slice(0, 0.1).map((x) => x.mul(0.25)));
await playback.wait();
console.log(String(playback.frame));
await client.close();
// @ts-expect-error: a frequency is not text
export const wrong = () => sine("high");
"""
NPM = {"npm_config_prefer_offline": "true", "npm_config_audit": "false", "npm_config_fund": "false",
       "npm_config_update_notifier": "false"}


def run(folder, *command, **env):
    done = subprocess.run(list(map(str, command)), cwd=folder, env={**os.environ, **env}, capture_output=True,
                          text=True, timeout=10 * PATIENCE)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def repository(tmp_path):
    """The packages' files as they are now, committed or not."""
    copy = tmp_path / "repository"
    names = ["clients/python", "clients/js", "pyproject.toml", "package.json", ".gitignore", "LICENSE"]
    for name in run(ROOT, "git", "ls-files", "-co", "--exclude-standard", *names).splitlines():
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    run(copy, "git", "init")
    run(copy, "git", "add", ".")
    run(copy, "git", "-c", "user.name=Test", "-c", "user.email=test@localhost", "commit", "-m", "Copy")
    return copy


def check_tone(start_daemon, folder, *command):
    daemon = start_daemon()
    frame = int(run(folder, *command, RUNNEL_SERVER=daemon.address))
    assert np.abs(daemon.recording()[frame:frame + 4800, 0] - 0.25 * sine(440, 4800)).max() < 1e-4


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip(source, repository, tmp_path, start_daemon):
    run(tmp_path, sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv")
    python, offline = tmp_path / "venv/bin/python", ["--no-index", "--no-build-isolation"]
    package = f"git+{repository.as_uri()}"
    if source == "wheel":
        run(tmp_path, python, "-m", "pip", "wheel", *offline, "--no-deps", repository / "clients/python")
        package, = tmp_path.glob("*.whl")
    run(tmp_path, python, "-m", "pip", "install", *offline, package)
    assert list(tmp_path.glob("venv/lib/*/site-packages/runnel/py.typed"))
    check_tone(start_daemon, tmp_path, python, "-I", "-c", PYTHON_PIECE)


@pytest.mark.parametrize("source", ["tarball", "git"])
def test_npm(source, js_package, repository, tmp_path, start_daemon):
    project, package = tmp_path / "project", f"git+{repository.as_uri()}"
    project.mkdir()
    (project / "package.json").write_text('{"type": "module"}')
    (project / "piece.ts").write_text(TYPESCRIPT_PIECE)
    if source == "tarball":
        run(js_package, "npm", "pack", "--pack-destination", tmp_path, **NPM)
        package, = tmp_path.glob("*.tgz")
    run(project, "npm", "install", package, **NPM)
    run(project, js_package / "node_modules/.bin/tsc", "--strict", "--module", "nodenext", "--target", "es2022",
        "--skipDefaultLibCheck", "piece.ts")
    check_tone(start_daemon, project, "node", "piece.js")
