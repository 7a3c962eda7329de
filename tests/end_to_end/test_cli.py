"""The commands that make one request, and how runnel finds its daemon."""
import asyncio
import json
import shutil
import socket
import subprocess

import numpy as np
import pytest
import websockets

from harness import RATE, RUNNEL, read_wav, sine, strongest_frequency, wait_for, write_wav


@pytest.fixture
def ask(runnel, daemon):
    return lambda *arguments, **options: runnel(*arguments, env={"RUNNEL_SERVER": daemon.address}, **options)


@pytest.mark.parametrize("arguments, advice", [
    ([], "Usage: runnel COMMAND"),
    (["paly"], 'did you mean "play"'),
    (["piece.rnl"], 'put "play" before it'),
    (["play"], "give one piece"),
    (["play", "(sine 440)"], "put -e before it"),
    (["eval", '#"bd sn"'], "put -e before it"),
    (["play", "a.rnl", "-e", "1"], "give one piece"),
    (["play", "-e", "sine", "440"], "single quotes"),
    (["play", "kick.WAV"], '(sample "kick.WAV")'),
    (["render", "tune.mid", "-o", "a.wav"], '(midi-file "tune.mid")'),
    (["render", "show.journal", "-o", "a.wav"], "--journal FILE"),
    (["help", "lowpass"], ":help lowpass"),
    (["tempo", "--bpm"], "--bpm needs a value"),
    (["play", "a.rnl", "--slot", "a", "--slot", "b"], "--slot is given more than once"),
    (["set", "0.5", "hz"], 'VALUE must be a number, not "hz"'),
    (["play", "-e", "1", "--watch"], "--watch needs a file"),
    (["play", "a.rnl", "--wacth"], 'did you mean "--watch"'),
    (["play", "a.rnl", "--fade", "-1"], "--fade must be a number from 0"),
    (["set", "hz"], "give a name and a number"),
    (["set", "hz", "nan"], "VALUE must be a number"),
    (["tempo", "1", "--bpm", "90"], "not both"),
    (["upload", "-"], "needs --name"),
    (["status", "--server", "127.0.0.1:70000"], "--server must be like"),
    (["status", "--token", "a\r\nHost: b"], "control characters"),
])
def test_a_wrong_call_gets_advice(runnel, arguments, advice):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        done = runnel(*arguments, status=2, env={"RUNNEL_SERVER": str(unused.getsockname()[1])})
    assert advice in done.stderr and not done.stdout


@pytest.mark.parametrize("command", [["eval"], ["play", "--private", "--device", "null"]])
@pytest.mark.parametrize("typed, saved", [
    ("nocturn.rnl", "nocturne.rnl"), ("a", "a.rnl"), ("a.rnl", "a.rnl.txt"), ("Étude 1.RNL", "Étude 1.rnl"),
])
def test_a_missing_file_is_answered_with_its_neighbour(runnel, tmp_path, command, typed, saved):
    (tmp_path / saved).write_text("0")
    assert f'did you mean "{saved}"' in runnel(*command, typed, status=1).stderr


def test_help_and_version(runnel):
    assert runnel("--version").stdout.startswith("runnel 0.")
    assert runnel("help", "play").stdout == runnel("play", "--help").stdout
    assert "--seconds" in runnel("help", "render").stdout


@pytest.mark.parametrize("spelling", ["127.0.0.1:{}", "localhost:{}", "{}", ":{}", "ws://127.0.0.1:{}/rpc"])
def test_the_flag_names_the_daemon_and_wins_over_the_variable(runnel, daemon, spelling):
    done = runnel("status", "--server", spelling.format(daemon.port), env={"RUNNEL_SERVER": "not an address"})
    assert "nothing is playing" in done.stdout


@pytest.mark.parametrize("listens, cause", [(False, "there is no daemon at"), (True, "does not answer")])
def test_a_missing_or_mute_daemon_is_an_error(runnel, listens, cause):
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        if listens:
            server.listen()
        address = f"127.0.0.1:{server.getsockname()[1]}"
        said = runnel("play", "-e", "0", "--server", address, status=1).stderr
    assert cause in said and address in said


def test_a_token_is_sent_and_its_refusal_explained(runnel, start_daemon):
    server = ["--server", start_daemon("--token", "open-sesame-0123456789").address]
    assert "needs a token" in runnel("status", *server, status=1).stderr
    assert "refused the token" in runnel("status", *server, "--token", "wrong", status=1).stderr
    runnel("status", *server, "--token", "open-sesame-0123456789")
    runnel("status", *server, env={"RUNNEL_TOKEN": "open-sesame-0123456789\r\n"})


def test_a_message_past_the_daemons_limit_names_the_flag(runnel, start_daemon):
    server = start_daemon("--max-message", 4096).address
    assert "--max-message" in runnel("play", "-", "--server", server, input="0" + " " * 2**20, status=1).stderr


def test_status_stop_and_panic(ask, daemon):
    for slot in "a", "b", "c":
        ask("play", "-e", "(* 0.1 (sine 440))", "--slot", slot, "--seed", 7)
    wait_for(lambda: "c: playing" in ask("status").stdout)
    assert json.loads(ask("status", "--json").stdout)["slots"]["a"]["seed"] == 7
    assert "nothing was playing" in ask("stop", "d").stderr
    assert ask("stop", "a").stderr == ""
    wait_for(lambda: set(daemon.call("status")["slots"]) == {"b", "c"})
    ask("panic")
    wait_for(lambda: not daemon.call("status")["slots"])


def test_a_name_from_another_client_cannot_drive_the_terminal(ask, daemon):
    daemon.call("play", expr=["sine", 1], slot="a\x1b[2Jb")
    assert "a?[2Jb" in ask("status").stdout


def test_set_and_volume_are_heard(ask, daemon):
    ask("play", "-e", '(control "level" 0)')
    ask("set", "level", "-.5")
    assert ask("volume", 0.5).stdout == "0.5\n"
    daemon.run_for(0.5)
    assert ask("volume").stdout == "0.5\n"
    assert daemon.recording()[-1] == pytest.approx(-0.25, abs=1e-3)


def test_set_warns_only_of_a_near_miss(ask, daemon):
    ask("play", "-e", '(control "level" 0)')
    wait_for(lambda: daemon.call("controls")["controls"])
    assert 'did you mean "level"' in ask("set", "levl", 1).stderr
    assert ask("set", "level", 0).stderr == ask("set", "cutoff", 800).stderr == ""


def test_tempo_in_cycles_or_beats(ask, daemon):
    assert ask("tempo", 0.75).stdout.startswith("0.75 cps")
    ask("tempo", "--bpm", 90)
    wait_for(lambda: daemon.call("clock")["cps"] == 0.375)


def test_def_and_upload_serve_later_pieces(ask, daemon, tmp_path):
    ask("def", "twice", "-e", "(fn (x) (* 2 x))")
    write_wav(tmp_path / "steps.wav", [0.125, 0.25])
    assert "2 frames of 1 channel" in ask("upload", "steps.wav", "--name", "steps").stdout
    assert daemon.call("eval", text='(twice (sample "steps"))')["value"] == [0.25, 0.5]


def test_record_starts_and_stops(runnel, start_daemon, tmp_path):
    daemon = start_daemon(record=False)
    server = ["--server", daemon.address]
    runnel("play", "-e", "(* 0.5 (sine 330))", *server)
    assert str(tmp_path / "take.wav") in runnel("record", "take.wav", *server).stdout
    daemon.run_for(0.3)
    assert "recorded" in runnel("record", "--stop", *server).stdout
    assert strongest_frequency(read_wav(tmp_path / "take.wav")[:, 0]) == 330
    assert "exists already" in runnel("record", "take.wav", *server, status=1).stderr


def test_at_starts_a_piece_on_its_frame(ask, daemon):
    frame = daemon.call("status")["frame"] + RATE
    said = ask("play", "-e", "(take 100 (* 0.5 (sine 440)))", "--at", frame, "--wait").stdout
    started = int(said.split("frame ")[1].split(",")[0])
    assert started >= frame
    np.testing.assert_allclose(daemon.recording()[started:started + 100, 0], 0.5 * sine(440, 100), atol=1e-5)


def test_offline_commands_reach_the_daemon_program_untouched(tmp_path):
    copy = shutil.copy(RUNNEL, tmp_path)
    lonely = subprocess.run([copy, "eval"], capture_output=True, text=True, env={"PATH": str(tmp_path)})
    assert lonely.returncode == 1 and "cannot run runneld" in lonely.stderr
    (tmp_path / "runneld").write_text('#!/bin/sh\nprintf "[%s]" "$@"\nexit 7\n')
    (tmp_path / "runneld").chmod(0o755)
    for command in "render", "eval", "devices", "describe", "plot", "export", "profile":
        done = subprocess.run([copy, command, "", "a b", "--help"], capture_output=True, text=True)
        assert (done.returncode, done.stdout) == (7, f"[{command}][][a b][--help]")


def test_an_offline_fault_has_a_caret_too(runnel):
    _, line, caret = runnel("eval", "-e", "(+ 1\n   sien)", status=1).stderr.splitlines()
    assert line[caret.index("^"):] == "sien)"


def test_inspect_prints_an_indented_tree(runnel):
    leaf = {"op": "sine", "path": "/2", "count": 100, "cpu": 0.75, "facts": {"lanes": 8}, "children": []}
    tree = {"op": "add", "source": "/a/p.rnl", "line": 3, "column": 2, "count": 1, "cpu": 1, "children": [leaf]}

    async def answer(client):
        async for text in client:
            asked = json.loads(text)
            await client.send(json.dumps({"id": asked["id"], "result": {**asked["params"], "tree": tree}}))

    async def inspect():
        async with websockets.serve(answer, "127.0.0.1", 0) as server:
            return await asyncio.to_thread(runnel, "inspect", "pad", "--server", server.sockets[0].getsockname()[1])

    assert asyncio.run(inspect()).stdout.splitlines() == [
        "   cpu  slot pad", "100.0%  add  (p.rnl:3:2)", " 75.0%    sine x100  lanes=8  (at /2)"]
