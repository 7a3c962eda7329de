"""runnel play: faults, waiting, watching, the piece's folder and the private daemon."""
import errno
import signal
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest

from harness import read_wav, sine, wait_for, write_wav
from terminal import CTRL_C

PRIVATE = ["--private", "--device", "null"]
FAULTS_LATER = '(seq (take 4800 (const 0)) (map (fn (x) (* x 0.1)) [1 "two"]))'


def slots(daemon):
    return daemon.call("status")["slots"]


def levels(samples):
    """The values that are held for at least a millisecond, in order."""
    runs = np.split(samples, np.flatnonzero(np.diff(samples)) + 1)
    return [round(float(run[0]), 4) for run in runs if len(run) >= 48 and run[0] != 0]


@pytest.mark.parametrize("encoding, newline",
                         [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_a_fault_shows_its_line_with_a_caret(runnel, daemon, tmp_path, encoding, newline):
    (tmp_path / "p.rnl").write_bytes(f"; étude{newline}(def é 1)\t(* é sien){newline}".encode(encoding))
    first, line, caret = runnel("play", "p.rnl", "--server", daemon.address, status=1).stderr.splitlines()
    assert first.startswith("runnel: p.rnl:2:16: ") and '"sine"' in first
    assert line[caret.index("^"):] == "sien)"


def test_only_part_of_a_long_line_is_shown(runnel, daemon):
    text = "(+ " + "1 " * 5000 + "sien " + "1 " * 5000 + ")"
    _, line, caret = runnel("play", "-", "--server", daemon.address, input=text, status=1).stderr.splitlines()
    assert len(line) < 140 and line[caret.index("^"):].startswith("sien")


def test_json_plays_and_its_faults_have_a_path(runnel, daemon, tmp_path):
    runnel("play", "-", "--server", daemon.address, input='["sine", 440]')
    (tmp_path / "p.json").write_text('["mul", 0.1, ["sien", 440]]')
    assert "p.json at /2" in runnel("play", "p.json", "--server", daemon.address, status=1).stderr
    assert "main" in slots(daemon)


def test_wait_reports_a_fault_that_comes_while_playing(runnel, daemon):
    said = runnel("play", "-e", FAULTS_LATER, "--wait", "--server", daemon.address, status=1).stderr
    assert "<expr>:1:" in said and "^" in said


def test_ctrl_c_stops_the_sound_but_a_kill_does_not(terminal, daemon):
    flags = ["-e", "0.1", "--wait", "--server", daemon.address]
    players = {slot: terminal("play", *flags, "--slot", slot) for slot in "ab"}
    for player in players.values():
        player.expect("playing")
    players["a"].type(CTRL_C)
    players["b"].process.terminate()
    assert [player.status() for player in players.values()] == [0, 0]
    assert set(slots(daemon)) == {"b"}


@pytest.mark.parametrize("how, cause", [(signal.SIGTERM, "has gone away"), (signal.SIGSTOP, "has stopped answering")])
def test_a_daemon_that_ends_or_freezes_is_noticed(terminal, daemon, how, cause):
    player = terminal("play", "-e", "0.1", "--wait", "--server", daemon.address)
    player.expect("playing")
    daemon.process.send_signal(how)
    try:
        player.expect(cause)
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    assert player.status() == 1
    if how == signal.SIGTERM:
        daemon.process.wait()


def test_watch_follows_every_way_of_saving_and_survives_a_broken_save(terminal, daemon, tmp_path):
    piece, real, other = tmp_path / "p.rnl", tmp_path / "real.rnl", tmp_path / "other"
    real.write_text("(oops")
    piece.symlink_to(real)
    player = terminal("play", "p.rnl", "--watch", "--server", daemon.address)
    player.expect("p.rnl:1:1")

    def heard():
        player.expect("playing")
        daemon.run_for(0.1)

    real.write_text("0.1")
    heard()
    other.write_text("0.2")
    other.rename(real)
    heard()
    piece.write_text("(sien 440)")
    player.expect("did you mean")
    piece.unlink()
    player.expect("cannot read")
    piece.write_text("0.3")
    heard()
    player.type(CTRL_C)
    assert player.status() == 0
    assert levels(daemon.recording()[:, 0]) == [0.1, 0.2, 0.3]


@pytest.mark.parametrize("place", ["media/song", "elsewhere"])
def test_a_piece_reaches_its_own_folder_and_watch_follows_it(terminal, start_daemon, tmp_path, place):
    folder = tmp_path / place
    (folder / "lib").mkdir(parents=True)
    (tmp_path / "media").mkdir(exist_ok=True)
    write_wav(tmp_path / "media/hit.wav", [0.9] * 100)
    daemon = start_daemon(folder=tmp_path / "media")
    write_wav(folder / "hit.wav", [0.5] * 100)
    (folder / "lib/gain.rnl").write_text("(def gain 0.2)")
    (folder / "lib/kit.rnl").write_text('(import "gain") (def hit (* gain (sample "hit.wav")))')
    (folder / "p.rnl").write_text('(import "lib/kit") (cycle hit)')
    player = terminal("play", f"{place}/p.rnl", "--watch", "--server", daemon.address)
    for change in (lambda: (folder / "lib/gain.rnl").write_text("(def gain 0.4)"),
                   lambda: write_wav(folder / "hit.wav", [1.0] * 100), lambda: None):
        player.expect("playing")
        daemon.run_for(0.1)
        change()
    assert daemon.call("eval", text='(sample "hit.wav")', take=1)["value"] == [pytest.approx(0.9)]
    assert levels(daemon.recording()[:, 0]) == [0.1, 0.2, 0.4]


def test_a_piece_does_not_reach_past_its_folder(runnel, start_daemon, tmp_path):
    for name in "media", "song":
        (tmp_path / name).mkdir()
    server = start_daemon(folder=tmp_path / "media").address
    write_wav(tmp_path / "secret.wav", [0.5])
    (tmp_path / "song/link.wav").symlink_to(tmp_path / "secret.wav")
    for name in "../secret.wav", "link.wav":
        (tmp_path / "song/p.rnl").write_text(f'(sample "{name}")')
        assert name in runnel("play", "song/p.rnl", "--server", server, status=1).stderr


def test_a_private_daemon_plays_the_whole_piece(runnel, tmp_path):
    (tmp_path / "song").mkdir()
    write_wav(tmp_path / "song/tone.wav", 0.5 * sine(440, 9600))
    (tmp_path / "song/p.rnl").write_text('(sample "tone.wav")')
    said = runnel("play", "song/p.rnl", *PRIVATE, "--record", "out.wav").stdout
    start = int(said.split("frame ")[1].split(",")[0])
    np.testing.assert_allclose(read_wav(tmp_path / "out.wav")[start:start + 9600, 0], 0.5 * sine(440, 9600), atol=1e-6)


def test_a_private_daemon_stands_in_at_the_default_address(runnel):
    with socket.socket() as reserved:
        try:
            reserved.bind(("127.0.0.1", 7770))  # without listening, so that runnel is refused
        except OSError as error:
            assert error.errno == errno.EADDRINUSE
            pytest.skip("the default port is in use")
        done = runnel("play", "-e", "(line 0 0 0.01)", "--device", "null", env={"RUNNEL_SERVER": ""})
    assert "private daemon" in done.stderr


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_private_daemon_ends_with_runnel(terminal, how):
    player = terminal("play", "-e", "0.1", *PRIVATE)
    player.expect("playing")
    daemon = int(subprocess.check_output(["pgrep", "--parent", str(player.process.pid)]))
    assert is_running(daemon)
    player.process.send_signal(how)
    wait_for(lambda: not is_running(daemon))


def is_running(process):
    try:
        return Path(f"/proc/{process}/cmdline").read_bytes() != b""
    except OSError:
        return False


def test_a_private_daemon_that_cannot_start_says_why(runnel):
    assert "no-such-folder" in runnel("play", "-e", "0", *PRIVATE, "--media", "no-such-folder", status=1).stderr
