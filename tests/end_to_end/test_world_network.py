"""Pieces that hear the network and send to it."""
import json
import socket
import ssl
import subprocess
import time

import numpy as np
import pytest

from harness import (PATIENCE, RATE, ROOT, RpcError, osc_bundle, osc_message, sharpest_bend, sine,
                     strongest_frequency, wait_for, write_wav)
from peers import (STRANGER, echo, example, free_port, is_free, oscsend, pitches, running, send_datagram, settle,
                   tcp_listener, wait_for_silence, web_server, websocket_server)


@pytest.fixture
def client(daemon):
    with daemon.connect() as connection:
        connection.call("subscribe")
        yield connection


def heard(client, count):
    return [client.notification("message")["value"] for _ in range(count)]


def test_a_fader_is_followed_across_a_swap_and_its_port_then_closes(daemon):
    port = free_port()
    piece = example("fader", p9000=port)
    daemon.call("play", text=piece)
    first = settle(daemon)
    oscsend(port, "/freq", "f", 330)
    oscsend(port, "/other", "f", 999)
    moved = settle(daemon)
    daemon.call("play", text=piece.replace("0.2", "0.3"))
    swapped = settle(daemon)
    oscsend(port, "/freq")
    oscsend(port, "/freq", "s", "loud")
    send_datagram(port, b"/freq\0\0\0,f\0\0")
    oscsend(port, "/freq", "i", 550)
    last = settle(daemon)
    daemon.call("stop")
    wait_for(lambda: is_free(port))
    assert pitches(daemon, first, moved, swapped, last) == [200, 330, 330, 550]
    assert f"osc-in {port}: truncated OSC packet" in daemon.log()


def test_the_fader_and_chance_take_turns(daemon):
    port = free_port()
    start = daemon.call("play", text=example("fader-and-chance", p9000=port))["frame"]
    oscsend(port, "/freq", "f", 330)
    daemon.run_until(start + 5 * RATE)
    chance, fader = pitches(daemon, *(slice(start + n * RATE, start + (n + 1) * RATE) for n in (3, 4)))
    assert 600 <= chance <= 1000 and fader == 330


def test_a_port_closes_when_nothing_reads_it(daemon):
    port = free_port()
    daemon.call("play", text=f'(seq (latest 0 (map (fn (m) 0) (take 1 (osc-in {port})))) (sine 100))')
    assert not is_free(port)
    oscsend(port, "/go/on")
    wait_for(lambda: is_free(port))
    assert "main" in daemon.call("status")["slots"]


def test_osc_patterns_and_time_tags(client):
    port = free_port()
    client.call("play", text=echo(f'(osc-in {port} "/{{mix,fx}}/[1-3]/*")'))
    for address in "/mix/4/a", "/mix/1/a/b", "/aux/1/a", "/fx/2/wet":
        send_datagram(port, osc_message(address, 1.5, "é"))
    send_datagram(port, osc_bundle(time.time() + 2, osc_message("/mix/1/late")))
    send_datagram(port, osc_message("/mix/3/early"))
    assert heard(client, 3) == [{"address": "/fx/2/wet", "args": [1.5, "é"]},
                                {"address": "/mix/3/early", "args": []}, {"address": "/mix/1/late", "args": []}]


def test_an_unknown_osc_type_costs_only_its_own_message(daemon, client):
    port = free_port()
    client.call("play", text=echo(f"(osc-in {port})"))
    send_datagram(port, osc_bundle(0, b"/odd\0\0\0\0,Q\0\0", osc_message("/plain")))
    assert heard(client, 1) == [{"address": "/plain", "args": []}]
    wait_for(lambda: "unknown type tag 'Q'" in daemon.log())


@pytest.mark.parametrize("reading, data, value", [
    ("bytes", b"\0\xff", [0, 255]), ("text", b"caf\xc3\xa9\xff", "café\ufffd"),
    ("json", b'\xef\xbb\xbf{"a": [1, null]}', {"a": [1, False]})])
def test_datagrams(client, reading, data, value):
    port = free_port()
    client.call("play", text=echo(f'(udp-in {port} {{as "{reading}"}})'))
    send_datagram(port, data)
    assert heard(client, 1) == [value]


def test_a_computed_port_is_opened_while_playing(daemon):
    port = free_port()
    daemon.call("play", text=f'(join (map (fn (p) (if p (sine (latest 200 (udp-in p {{as "json"}}))) (rest 0.1))) '
                             f'[0 {port}]))')
    settle(daemon)
    send_datagram(port, b"300")
    assert pitches(daemon, settle(daemon)) == [300]


def test_a_piece_moves_on_when_its_tcp_peer_closes(daemon):
    with tcp_listener() as (server, port):
        daemon.call("play", text=example("bytes", p9001=port))
        with server.accept()[0] as peer:
            peer.sendall(bytes([21, 33]))
    wait_for_silence(daemon)
    sound = daemon.recording()[:, 0]
    sound = sound[np.flatnonzero(sound)[0]:]
    assert [strongest_frequency(sound[n * 9600:(n + 1) * 9600]) for n in (0, 1)] == [440, 880]
    assert strongest_frequency(sound[RATE // 2:RATE * 3 // 2]) in (262, 330, 392)


def test_tcp_loses_nothing_and_connects_again_for_each_play(client):
    with tcp_listener() as (server, port):
        client.call("play", text=echo(f'(repeatedly (fn () (fold + 0 (tcp-in {port}))))'))
        for count in 300_000, 5:
            with server.accept()[0] as peer:
                peer.sendall(b"\1" * count)
            assert heard(client, 1) == [count]


def test_tcp_lines(client):
    with tcp_listener() as (server, port):
        client.call("play", text=echo(f'(tcp-in {port} {{as "lines"}})'))
        with server.accept()[0] as peer:
            peer.sendall(b"one\r\n" + b"x" * 100_000 + b"\nlast")
    assert heard(client, 2) == ["one", "last"]


def test_a_websocket_carries_both_ways(client):
    async def converse(peer, *_):
        await peer.send('{"n": 1}')
        await peer.send(json.dumps({"n": json.loads(await peer.recv())["twice"]}))
        await peer.recv()

    with websocket_server(converse) as url:
        client.call("play", text=echo(f'(map (fn (m) (ws-out "{url}" {{twice (* 2 (get "n" m))}})) (ws-in "{url}"))'))
        assert heard(client, 2) == [{"twice": 2}, {"twice": 4}]
        assert client.notification("ended")["reason"] == "finished"


def test_a_price_is_polled_and_outlasts_its_server_failing(daemon):
    pages = {"/price": {"ETH": {"USD": 440}}}
    with web_server(pages) as (port, asked):
        daemon.call("play", text=example("price", p8000=port))
        wait_for(lambda: asked)
        first = settle(daemon)
        del pages["/price"]
        wait_for(lambda: f"http http://localhost:{port}/price: the server answered with status 404" in daemon.log())
        pages["/price"] = {"ETH": {"USD": 660}}
        count = len(asked)
        wait_for(lambda: len(asked) > count)
        assert pitches(daemon, first, settle(daemon)) == [440, 660]


def test_fetched_titles_are_spoken_forwards_and_backwards(daemon, render):
    with web_server({"/random": {"title": "mill race"}}) as (port, asked):
        daemon.call("play", text=example("titles", p8000=port))
        wait_for_silence(daemon)
    sound = daemon.recording()[:, 0]
    assert len(asked) == 6 and "slot" not in daemon.log()
    for piece in '(speech "mill race")', '(speech "ecar llim")', '(reverse (speech "mill race"))':
        words = 0.5 * render(piece)[:, 0]
        fit = np.fft.irfft(np.fft.rfft(sound) * np.fft.rfft(words, len(sound)).conj())
        assert fit.max() > 0.7 * words @ words, piece


def test_speech_takes_text_as_text(render, runnel):
    assert len(render('(speech "--version; $(x) [[h@loU]] \\"a\\"")')) > RATE
    assert len(render('(speech "")')) < RATE
    assert "nowhere" in runnel("eval", "-e", '(speech "a" {voice "nowhere"})', status=1).stderr


def test_a_sound_is_fetched_once(daemon, tmp_path):
    write_wav(tmp_path / "tone.wav", 0.5 * sine(500, 3 * 44100, 44100), 44100)
    with web_server({"/a": "/tone", "/tone": (tmp_path / "tone.wav").read_bytes()}) as (port, asked):
        for gain in 1, 0.5:
            daemon.call("play", text=f'(* {gain} (sample "http://127.0.0.1:{port}/a"))')
    assert asked == ["/a", "/tone"]
    assert pitches(daemon, settle(daemon)) == [500]


def test_an_unknown_certificate_is_refused(daemon, tmp_path):
    subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost "
                   "-keyout key.pem -out cert.pem".split(), cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "cert.pem", tmp_path / "key.pem")
    with web_server({}, tls=tls) as (port, _), pytest.raises(RpcError, match="certificate"):
        daemon.call("play", text=f'(sample "https://localhost:{port}/a.wav")')


def test_one_frequency_a_second_is_exactly_that(daemon):
    port = free_port()
    with running(["oscdump", "-L", port], stdout=subprocess.PIPE, text=True) as dump:
        wait_for(lambda: not is_free(port))
        start = daemon.call("play", text=example("one-a-second", p9100=port))["frame"]
        lines = [dump.stdout.readline().split() for _ in range(4)]
    played = pitches(daemon, *(slice(start + n * RATE, start + (n + 1) * RATE) for n in range(3)))
    assert [line[1:] for line in lines[:3]] == [["/freq", "f", f"{hz:.6f}"] for hz in played]


def test_datagrams_go_out_with_their_samples_times(daemon):
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind(("127.0.0.1", 0))
        udp.settimeout(PATIENCE)
        port = udp.getsockname()[1]
        daemon.call("play", text=f'(hold 1/48000 (each (fn (n) (osc-out {port} "/n" n {{types "i"}})) [1 2]))')
        first, second = udp.recv(100), udp.recv(100)
        assert second[20:] == b"/n\0\0,i\0\0\0\0\0\2"
        apart = int.from_bytes(second[8:16], "big") - int.from_bytes(first[8:16], "big")
        assert apart / 2**32 * RATE == pytest.approx(1, abs=0.05)
        daemon.call("play", text=f'(map (fn (x to) (do (udp-out to x) 0)) ["hé" [1 255] {{a 1}}] (const {port}))')
        assert [udp.recv(100) for _ in range(3)] == ["hé".encode(), b"\1\xff", b'{"a":1}']


def test_a_refusal_answers_play_and_the_old_sound_goes_on(daemon):
    daemon.call("play", text="(sine 300)")
    with tcp_listener() as (_, closed):
        pass
    with tcp_listener(STRANGER) as (server, port), socket.socket(type=socket.SOCK_DGRAM) as busy:
        busy.bind(("127.0.0.1", 0))
        there = f"{STRANGER}:{port}"
        for form, complaint in [
                (f'(tcp-in "{there}")', f"--allow-peer {STRANGER}"), (f'(ws-in "ws://{there}/")', "--allow-peer"),
                (f'(http "http://{there}/")', "--allow-peer"), (f'(sample "http://{there}/a.wav")', "--allow-peer"),
                (f'(http "http://localhost@{there}/")', "--allow-peer"), (f'(remote "{there}")', "--allow-peer"),
                (f'(osc-out "{there}" "/a" x)', "--allow-peer"), ("(udp-out far x)", "--allow-peer"),
                (f'(osc-in "{there}")', f"--allow-listen {STRANGER}"), ('(http "nonsense")', "expected an http"),
                (f"(tcp-in {closed})", f"tcp-in {closed}: cannot connect"), ("(udp-in 70000)", "1 to 65535"),
                (f"(osc-in {busy.getsockname()[1]})", "in use"), (f'(tcp-in {closed} {{as "x"}})', "lines")]:
            with pytest.raises(RpcError, match=complaint):
                daemon.call("play", text=f"(def far \"{there}\") (seq (rest 60) (map (fn (x) {form}) [1]))")
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert pitches(daemon, settle(daemon)) == [300]


def test_a_redirect_is_checked_again_and_the_operator_can_allow_it(start_daemon):
    with web_server({"/n": 7}, STRANGER) as (far, asked), web_server({"/": f"http://{STRANGER}:{far}/n"}) as (near, _):
        strict = start_daemon()
        strict.call("play", text=f'(latest 0 (http "http://127.0.0.1:{near}/"))')
        wait_for(lambda: f"after a redirect: the host {STRANGER} is not allowed" in strict.log())
        strict.stop()
        assert not asked
        lenient = start_daemon("--allow-peer", "127.0.0.0/30", "--allow-listen", STRANGER)
        assert lenient.call("eval", text=f'(first (http "http://127.0.0.1:{near}/"))')["value"] == 7
    port = free_port()
    lenient.call("play", text=f'(sine (latest 200 (udp-in "{STRANGER}:{port}" {{as "json"}})))')
    send_datagram(port, b"300", STRANGER)
    assert pitches(lenient, settle(lenient)) == [300]


def test_a_flood_is_counted_and_a_mute_peer_is_no_matter(daemon):
    port = free_port()
    with tcp_listener() as (_, mute):
        daemon.call("play", text=f'''(* 0.5 (sine (+ (latest 200 (map (fn (m) 200) (udp-in {port})))
                                                     (latest 0 (http "http://127.0.0.1:{mute}/")))))''')

        def flood():
            for _ in range(200):
                send_datagram(port, bytes(8000))
            return "were dropped" in daemon.log()

        wait_for(flood)
        daemon.run_for(0.3)

        assert f"udp-in {port}: " in daemon.log() and "main" in daemon.call("status")["slots"]
        sound = daemon.recording()[:, 0]
    assert sharpest_bend(sound[np.flatnonzero(sound)[0]:-RATE // 10]) < 1e-3


def test_offline_an_input_is_refused_or_recorded(runnel, render, tmp_path):
    assert "--recorded" in runnel("render", ROOT / "examples/world/fader.rnl", "-o", "a.wav", status=1).stderr
    lines = '{"time": 0.25, "from": "udp-in 9", "value": 0.5}\r\n\r\n{"time": 0.5, "from": "udp-in 9", "end": true}'
    (tmp_path / "heard.jsonl").write_text(lines, encoding="utf-16")
    assert list(render("(latest 0 (udp-in 9))", "--recorded", "heard.jsonl")[:, 0]) == [0] * 12000 + [0.5] * 12000
    (tmp_path / "heard.jsonl").write_text('\n{"time": 1}')
    assert "heard.jsonl:2" in runnel("eval", "-e", "1", "--recorded", "heard.jsonl", status=1).stderr


def test_one_daemon_plays_anothers_slot(daemon, start_daemon, tmp_path):
    (tmp_path / "far").mkdir()
    far = start_daemon(folder=tmp_path / "far")
    far.call("play", text="(* 0.5 (sine 900))")
    far.call("play", text="(* 0.25 (channels (sine 300) (sine 400)))", slot="pad")
    daemon.call("play", text=f'(remote {far.port} "pad" {{buffer 0.3}})')
    first = settle(daemon)
    far.call("play", text="(* 0.25 (sine 500))", slot="pad")
    second = settle(daemon)
    far.stop()
    wait_for_silence(daemon)
    sound = daemon.recording()
    assert [strongest_frequency(sound[part, c]) for part in (first, second) for c in (0, 1)] == [300, 400, 500, 500]
    assert np.abs(sound[second]).max() == pytest.approx(0.25, abs=1e-3)
