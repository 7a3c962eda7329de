"""How the daemon starts and ends, and what becomes of its recording."""
import resource
import signal
import socket
import subprocess

import numpy as np
import pytest

from harness import PATIENCE, RATE, RUNNEL, RUNNELD, Daemon, RpcError, read_wav, sine, wait_for


@pytest.mark.parametrize("flags, status, words", [
    (["--prot", "1"], 2, '"--port"'),
    (["--rate", "fast"], 2, "--rate must be a whole number"),
    (["--device", "no such card"], 1, 'no device "no such card"; the devices here are'),
    (["--device", "null", "--media", "absent"], 1, "absent"),
    (["--device", "null", "--record", "absent/a.wav"], 1, "absent/a.wav"),
])
def test_a_wrong_start_is_explained(flags, status, words, tmp_path):
    done = subprocess.run([RUNNELD, "--port", "0", *flags], cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert done.returncode == status and words in done.stderr


@pytest.mark.parametrize("kind, flag, value, advice", [
    (socket.SOCK_STREAM, "--port", "{port}", "another --port"),
    (socket.SOCK_DGRAM, "--port", "{port}", "another --port"),
    (socket.SOCK_STREAM, "--port", "{before}", "another --port"),
    (socket.SOCK_DGRAM, "--dirt", "{port}", "--dirt"),
    (socket.SOCK_STREAM, "--broadcast", "{port}", "--broadcast"),
    (socket.SOCK_STREAM, "--audience", "127.0.0.1:{port}", "audience"),
])
def test_a_busy_port_is_explained_and_costs_no_recording(kind, flag, value, advice, tmp_path):
    (tmp_path / "old.wav").write_text("precious")
    with socket.socket(type=kind) as holder:
        holder.bind(("127.0.0.1", 0))
        if kind == socket.SOCK_STREAM:
            holder.listen()
        port = holder.getsockname()[1]
        flags = {"--port": "0", flag: value.format(port=port, before=port - 1), "--record": tmp_path / "old.wav"}
        done = subprocess.run([RUNNELD, "--device", "null", *sum(flags.items(), ())], capture_output=True, text=True,
                              timeout=60)
    assert done.returncode == 1 and "in use" in done.stderr and advice in done.stderr
    assert str(port) in done.stderr or str(port - 1) in done.stderr
    assert (tmp_path / "old.wav").read_text() == "precious"


def test_a_recording_survives_kill(tmp_path):
    daemon = Daemon(tmp_path)
    try:
        start = daemon.call("play", text="(* 0.5 (sine 440))")["frame"]
        wait_for(lambda: daemon.call("status")["recording"]["frames"] > start + RATE // 10)
    finally:
        daemon.process.kill()
        daemon.process.wait()
    sound = read_wav(daemon.recording_path)[start:, 0]
    assert len(sound) > RATE // 10 and np.abs(sound - 0.5 * sine(440, len(sound))).max() < 1e-5


def test_a_full_disk_stops_the_recording_and_not_the_sound(start_daemon, tmp_path):
    daemon = start_daemon(record=False)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (100_000, 100_000))
    with daemon.connect() as client:
        client.call("subscribe")
        client.call("play", text="(sine 440)")
        client.call("record", path="take.wav")
        assert "take.wav" in client.notification("warning")["message"]
        status = client.call("status")
    assert status["recording"] is None and "main" in status["slots"]
    assert read_wav(tmp_path / "take.wav").shape[1] == 2


@pytest.mark.parametrize("name", ["a.wav", "a.flac"])
def test_a_full_disk_fails_a_render_and_spares_the_old_file(name, runnel, tmp_path):
    (tmp_path / name).write_text("precious")
    done = runnel("render", "-e", "(noise)", "--seconds", 5, "-o", name, status=1,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))
    assert f'cannot write "{name}"' in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_workers_give_back_the_stack_of_a_deep_recursion(start_daemon):
    daemon = start_daemon(record=False)
    daemon.call("eval", text="1")
    before = daemon.resident_megabytes()
    with daemon.connect() as client:
        for id in [client.send("eval", text="(do (def (f x) (+ 1 (f x))) (f 1))") for _ in range(8)]:
            with pytest.raises(RpcError, match="too deep"):
                client.result(id)
    wait_for(lambda: daemon.resident_megabytes() - before < 5)  # each recursion takes 6


@pytest.mark.parametrize("text", ["(sine 440)", '(cycle (take 9 (lv2 "MDA Overdrive" {} (sine 440))))'])
def test_memory_follows_what_is_playing(start_daemon, journal, text):
    daemon = start_daemon("--journal", journal, record=False)

    def play_and_stop(pieces):
        for slot in range(pieces):
            daemon.call("play", slot=str(slot), text=text)
            daemon.call("def", name=f"stays-{pieces}-{slot}", text=f'"{"x" * 9000}"')  # amid what will be freed
        daemon.call("stop", fade=0)
        wait_for(lambda: daemon.call("status")["pool"]["used"] == 0)

    play_and_stop(2)
    before = daemon.resident_megabytes()
    play_and_stop(12)
    wait_for(lambda: daemon.resident_megabytes() - before < 6)  # a piece's links take 10


def test_it_can_exit_with_its_parent():
    command = f"'{RUNNELD}' --device null --port 0 --ready-fd 1 --exit-with-parent & read _"
    with subprocess.Popen(["sh", "-c", command], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        assert b'"port"' in parent.stdout.readline()
        # The daemon shares this pipe, which therefore ends only when the daemon does.
        assert parent.communicate(b"\n", PATIENCE)[0] == b""


def test_an_interrupted_render_leaves_nothing_behind(tmp_path):
    piece = "(simrep 2000 (fn (i) (* 0.0001 (saw (+ 50 i)))))"
    command = [RUNNEL, "render", "-e", piece, "--seconds", "3000", "-o", tmp_path / "a.wav"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as render:
        wait_for(lambda: list(tmp_path.iterdir()))
        render.send_signal(signal.SIGINT)
        assert b"interrupted" in render.communicate(timeout=PATIENCE)[1]
    assert not list(tmp_path.iterdir())
