import asyncio
import itertools
import signal
import socket
import sys
import threading

import numpy as np
import pytest

import runnel as rn
from harness import PATIENCE, RATE, RpcError, sine, wait_for


@pytest.fixture
def client(daemon):
    with rn.Client(daemon.address) as client:
        yield client


@pytest.fixture
def closed_address():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


def heard(daemon, playback, frames):
    playback.wait(PATIENCE)
    return daemon.recording()[playback.frame:playback.frame + frames, 0]


def test_the_idiom_plays(daemon, client):
    playback = client.play((rn.sine(440)[:0.1] >> rn.osc(660)[:0.1]) * 0.2)
    expected = 0.2 * np.concatenate([sine(440, 4800), sine(660, 4800)])
    assert np.abs(heard(daemon, playback, 9600) - expected).max() < 1e-4


def test_a_sum_of_ten_thousand_terms_plays(daemon, client):
    total = 0
    for _ in range(10000):
        total += rn.sine(440) * 0.00005
    assert np.abs(heard(daemon, client.play(total[:0.02]), 960) - 0.5 * sine(440, 960)).max() < 1e-3


def test_a_string_is_no_piece(client):
    with pytest.raises(TypeError, match="mini.*text="):
        client.play("bd sn")


def test_errors_point_at_the_python_line(client):
    wrong, line = rn.lowpass("high", rn.noise()), sys._getframe().f_lineno
    with pytest.raises(rn.ServerError, match='rn.lowpass\\("high"') as caught:
        client.play(wrong * 0.1)
    assert caught.value.origin == (__file__, line)

    late, line = rn.count().map(lambda x: rn.if_(x > 5000, x["a"], 0)), sys._getframe().f_lineno
    with pytest.raises(rn.ServerError) as caught:
        client.run(late[:1.0])
    assert caught.value.origin == (__file__, line)


def test_controls_definitions_and_arrays(client):
    client.set("hz", np.float32(3))
    client.define("double", lambda x: x * 2)
    assert client.evaluate(rn.var("double")(rn.control("hz")), 1) == [6]
    assert client.evaluate(np.array([0.5, 0.25])) == [0.5, 0.25]
    assert client.volume(0.5) == 0.5


def test_a_generator_is_heard_sample_for_sample(daemon, client):
    samples = sine(330, RATE // 2) / 2
    assert np.abs(heard(daemon, client.play(iter(samples)), len(samples)) - samples).max() < 1e-6


def test_an_iterable_gives_any_data_to_all_its_readers(client):
    items = [1, "é" * 9, "", True, [], {"a": [1, {"b": False}]}, [0.1, 2]]
    assert client.evaluate(iter(items)) == items
    numbers = rn.stream(itertools.count(), ahead=3)
    assert client.evaluate(numbers * numbers, 10) == [n * n for n in range(10)]
    assert client.evaluate(rn.stream(iter(range(200000)), ahead=10**6).last()) == 199999


def test_a_generator_function_can_loop_and_be_played_again(client):
    @rn.stream
    def motif(root):
        yield from (root, root + 4)

    looped = (motif(59) + 1).cycle()
    assert client.evaluate(looped, 5) == client.evaluate(looped, 5) == [60, 64, 60, 64, 60]


def test_an_iterable_runs_only_so_far_ahead(daemon, client):
    made = itertools.count()
    client.play(rn.stream((0 * n for n in made), ahead=5).hold(1000))
    daemon.run_for(0.3)
    assert 5 <= next(made) <= 7


@pytest.mark.parametrize("options, gap", [({"filler": 0.125}, 0.125), ({"hold": True}, 0.5), ({}, 0)])
def test_a_gap_is_filled(daemon, client, options, gap):
    resume = threading.Event()

    def late():
        yield 0.5
        resume.wait()
        yield 0.25

    playback = client.play(rn.stream(late, **options)())
    daemon.run_until(playback.frame + 1000)
    resume.set()
    samples = heard(daemon, playback, 10**7)
    end = samples.tolist().index(0.25)
    assert samples[0] == 0.5 and end >= 1000 and (samples[1:end] == gap).all()


def test_an_iterables_exception_reaches_the_caller(client):
    with pytest.raises(ZeroDivisionError):
        client.run(rn.stream((1 / x for x in (4, 3, 2, 0)), ahead=1).hold(0.05))
    with pytest.raises(TypeError, match="gave None"):
        client.run(iter([None]))


def test_feeds_are_reused_and_bounded(daemon):
    for number in range(300):
        daemon.call("feed", name=f"done {number}", close=True)
    with pytest.raises(RpcError, match="element 1 holds null"):
        daemon.call("feed", name="x", values=[1, [None]])
    state = daemon.call("feed", name="x", values=[7] * 200000, end=True)
    assert state == {"accepted": 2**17, "queued": 2**17, "missed": 0, "ended": False}
    assert daemon.call("eval", text='(feed "x")', take=2)["value"] == [7, 7]
    with pytest.raises(RpcError, match="limit of 256 feeds"):
        for number in range(256):
            daemon.call("feed", name=f"open {number}")


def test_a_broken_feed_file_is_reported(runnel, tmp_path):
    for encoding in ("utf-8-sig", "utf-16"):
        (tmp_path / "notes").write_text('{"values": [1]}\r\n\r\n{"values": [2]}\r{"values": [3]}', encoding)
        assert runnel("eval", "-e", '(feed "n")', "--feed", "n=notes").stdout == "[1,2,3]\n"
    (tmp_path / "notes").write_text('{"values": [1]}\n60\n')
    assert "notes:2: expected an object" in runnel("eval", "-e", '(feed "n")', "--feed", "n=notes", status=1).stderr


def test_asyncio(daemon):
    async def steps():
        for step in (1, 2, 3):
            yield step

    async def session():
        async with rn.AsyncClient(daemon.address) as client:
            messages = await client.subscribe("message")
            assert await client.run(rn.stream(steps()).each(lambda x: rn.emit("step", x)) * 0) == "finished"
            return [(await anext(messages))["value"] for _ in range(3)]

    assert asyncio.run(asyncio.wait_for(session(), PATIENCE)) == [1, 2, 3]


def test_a_missing_daemon_is_an_exception(closed_address, monkeypatch):
    monkeypatch.setenv("RUNNEL_SERVER", closed_address)
    with pytest.raises(rn.DaemonUnavailable, match=closed_address):
        rn.Client().status()


def test_a_private_daemon_stands_in(closed_address, monkeypatch, tmp_path):
    monkeypatch.delenv("RUNNEL_SERVER", raising=False)
    monkeypatch.setattr(rn.aio, "DEFAULT_SERVER", closed_address)
    monkeypatch.chdir(tmp_path)
    rn.render([0.5], "here.wav")
    with rn.Client() as client:
        assert client.run(rn.sample("here.wav") * 0) == "finished"
    assert not client._client._private.running()
    monkeypatch.setenv("RUNNELD", str(tmp_path / "nothing"))
    with pytest.raises(rn.DaemonUnavailable, match="not a program"):
        rn.Client().status()


def test_tokens(start_daemon):
    daemon = start_daemon("--token", "open sesame")
    with pytest.raises(rn.AccessDenied, match="refused the token"):
        rn.Client(daemon.address, token="wrong").status()
    with rn.Client(daemon.address, token="open sesame") as client:
        assert client.status()["rate"] == RATE


def test_a_restart_is_an_exception_and_then_mends(daemon, client, start_daemon, tmp_path):
    events = client.subscribe("connected", "disconnected", "started")
    playback = client.play(rn.stream(itertools.repeat(0)) * np.zeros(10).astype("float32") >> rn.const(0))
    daemon.stop()
    with pytest.raises(rn.ConnectionLost):
        playback.wait(PATIENCE)
    with pytest.raises(rn.DaemonUnavailable):
        client.status()
    start_daemon(port=daemon.port)
    wait_for(lambda: events.get(PATIENCE)["event"] == "connected")
    assert client.run(np.zeros(10).astype("float32")) == "finished"
    assert events.get(PATIENCE)["event"] == "started"


def test_a_frozen_daemon_is_an_exception(daemon):
    with rn.Client(daemon.address, timeout=2) as client:
        daemon.process.send_signal(signal.SIGSTOP)
        try:
            with pytest.raises(rn.ConnectionLost):
                client.status()
        finally:
            daemon.process.send_signal(signal.SIGCONT)


def test_a_message_past_the_limit_is_an_exception(start_daemon):
    with rn.Client(start_daemon("--max-message", 2000).address) as client:
        with pytest.raises(rn.RunnelError, match="max-message"):
            client.play([0] * 5000)
        assert client.evaluate(1) == 1
