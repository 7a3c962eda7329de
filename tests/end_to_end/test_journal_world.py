"""A journal holds what came from ports, peers, files and plug-ins, and none of the secrets in URLs."""
import base64
import json
import shutil
import signal
import socket
import stat
import time
from pathlib import Path
from urllib.parse import quote

import pytest

from harness import PATIENCE, RpcError, assert_same_bytes, read_wav, sine, strongest_frequency, wait_for, write_wav
from peers import (example, free_port, oscsend, pitches, running, send_datagram, settle, tcp_listener, web_server,
                   websocket_server)
from test_world_midi import TUNE, midi_file, ports

SECRET = "open-sesame-0123456789"


def tone_from(stream):
    return f"(* 0.1 (sine (latest 200 {stream})))"


def last_pitch(path):
    return strongest_frequency(read_wav(path)[-9600:, 0])


def test_ports_and_peers(start_daemon, journal, replay, tmp_path):
    async def converse(peer, *_):
        await peer.send("301")
        await peer.send(await peer.recv())
        await peer.wait_closed()

    daemon = start_daemon("--journal", journal)
    osc, udp, late = free_port(), free_port(), free_port()
    with (tcp_listener() as (server, tcp), websocket_server(converse) as url,
          web_server({"/hz": 700}) as (web, asked)):
        pieces = {
            "osc": example("fader", p9000=osc),
            "udp": tone_from(f'(udp-in {udp} {{as "json"}})'),
            "tcp": f'(seq {tone_from(f"(map (fn (x) 100) (tcp-in {tcp}))")} (* 0.1 (sine 500)))',
            "ws": tone_from(f'(map (fn (hz) (do (ws-out "{url}" 600) hz)) (ws-in "{url}"))'),
            "http": tone_from(f'(http "http://127.0.0.1:{web}/hz" {{every 0.05}})'),
            "late": f'(join (map (fn (p) (if p {tone_from("(map first (udp-in p))")} (rest 0.1))) [0 {late}]))',
        }
        for slot, text in pieces.items():
            daemon.call("play", slot=slot, text=text)
        with server.accept()[0] as peer:
            for hz in range(310, 340, 10):
                oscsend(osc, "/freq", "f", hz)
                send_datagram(udp, b"%d" % (hz + 100))
                peer.sendall(bytes(hz))
                daemon.run_for(0.1)
        daemon.call("play", slot="osc", text=pieces["osc"].replace("0.2", "0.1"))
        daemon.run_for(0.5)
        send_datagram(late, b"\xf0")
        settle(daemon)
        played = daemon.recording()
        requests = len(asked)
        assert_same_bytes(replay("--stems"), played)
        assert len(asked) == requests
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert {slot: last_pitch(tmp_path / f"replay-{slot}.wav") for slot in pieces} == {
        "osc": 330, "udp": 430, "tcp": 500, "ws": 600, "http": 700, "late": 240}


def test_a_flood_a_refusal_and_a_wait_before_the_start(start_daemon, journal, replay):
    daemon = start_daemon("--journal", journal)
    with tcp_listener() as (_, closed):
        pass
    with tcp_listener() as (server, port), web_server({"/hz": 700}) as (web, _):
        daemon.call("play", slot="waits", text=f'(* 0.1 (sine (first (http "http://127.0.0.1:{web}/hz"))))')
        daemon.call("play", slot="refused", text=f'''
            (join (map (fn (p) (if p {tone_from("(tcp-in p)")} (rest 0.1))) [0 {closed} 0 {closed}]))''')
        daemon.call("play", slot="flooded", text=f"(latest 0 (map (fn (x) (/ x 999)) (tcp-in {port})))")
        with server.accept()[0] as peer:
            peer.sendall(bytes(range(250)) * 1600)  # 12 MiB of tape
        wait_for(lambda: list(daemon.call("status")["slots"]) == ["waits"])
    played = daemon.recording()
    assert_same_bytes(replay(), played)


def test_nothing_is_sent_again(start_daemon, journal, replay):
    daemon = start_daemon("--journal", journal)
    with socket.socket(type=socket.SOCK_DGRAM) as peer:
        peer.bind(("127.0.0.1", 0))
        peer.settimeout(PATIENCE)
        port = peer.getsockname()[1]
        daemon.call("play", text=f'(sine (hold 9 (each (fn (hz) (udp-out {port} (osc-out {port} "/hz" hz))) [440])))')
        assert sorted(b"/hz" in peer.recv(99) for _ in range(2)) == [False, True]
        played = daemon.recording()
        assert_same_bytes(replay(), played)
        peer.setblocking(False)
        with pytest.raises(BlockingIOError):
            peer.recv(99)


def test_a_keyboard(jack, start_daemon, journal, replay):
    _, quiet = jack
    daemon = start_daemon("--journal", journal, env=quiet["env"])
    with running(["jack_midiseq", "keys", 12000, 0, 69, 9000], **quiet):
        wait_for(lambda: "keys:out" in ports(quiet))
        daemon.call("play", text='(sim (soundfont "default" (midi-in "keys")) (midi-clock "" 120))')
        wait_for(lambda: daemon.call("status")["recording"]["frames"] and read_wav(daemon.recording_path).any())
        daemon.run_for(0.5)
        played = daemon.recording()
    assert_same_bytes(replay(), played)


def test_midi_files_and_fonts_are_found_by_their_content(start_daemon, journal, replay, runnel, tmp_path):
    (tmp_path / "a.mid").write_bytes(TUNE)
    shutil.copy("/usr/share/sounds/sf2/default-GM.sf2", tmp_path / "a.sf2")
    daemon = start_daemon("--journal", journal)
    daemon.call("play", text='(soundfont "a.sf2" (midi-file "a.mid" {messages true}))')
    daemon.call("play", slot="again", text='(cycle (take 9000 (soundfont "default" [{pitch 50 dur 1}])))')
    daemon.run_for(0.3)
    # The null device makes up for lost time in a rush, which leaves the synthesiser behind.
    daemon.process.send_signal(signal.SIGSTOP)
    time.sleep(0.15)
    daemon.process.send_signal(signal.SIGCONT)
    daemon.run_for(0.5)
    played = daemon.recording()
    (tmp_path / "moved").mkdir()
    for number, name in enumerate(["a.mid", "a.sf2"]):
        (tmp_path / name).rename(tmp_path / f"moved/{number}")
    assert 'a.mid" (' in runnel("render", "--journal", journal, "-o", "replay.wav", status=1).stderr
    assert_same_bytes(replay("--media", "moved"), played)


def test_a_file_that_changes_between_two_plays(start_daemon, journal, replay, tmp_path):
    daemon = start_daemon("--journal", journal)
    for key in ("45", "51"):
        (tmp_path / "a.mid").write_bytes(midi_file(0, f"00 90 {key} 64  60 80 {key} 00  00 ff2f00"))
        shutil.copy(tmp_path / "a.mid", tmp_path / f"{key}.mid")
        daemon.call("play", text='''(* 0.1 (+ 1 (noise))
            (cycle (freeze (perform (fn (e) (note (get "pitch" e) 1)) (midi-file "a.mid")))))''')
        daemon.run_for(0.2)
    played = daemon.recording()
    assert_same_bytes(replay("--media", tmp_path), played)


def test_plugins_need_be_neither_repeatable_nor_installed(start_daemon, journal, runnel, tmp_path):
    frozen = '(cycle (freeze (take 5000 (lv2 "MDA Dither" {word_len 0} (* 0.1 (sine 300))))))'  # it calls rand()
    daemon = start_daemon("--journal", journal)
    daemon.call("eval", text=frozen)
    for slot, text in enumerate([
            frozen, '(lv2 "MDA Dither" {word_len (* 0.1 (sine 3))} (* 0.1 (sine 200)))',
            '(cycle (take 7000 (lv2-instrument "MDA ePiano" {} [{pitch 60 dur 0.1}])))',
            '(seq (rest 0.1) (join (map (fn (name) (lv2 name {} (* 0.1 (saw 99)))) ["MDA Ambience"])))',
            '(sim (rest 1) (at 0.1 (lv2 "MDA Overdrive" {wrong 1} (saw 99))))']):
        daemon.call("play", slot=str(slot), text=text)
    daemon.run_for(0.6)
    played = daemon.recording()
    runnel("render", "--journal", journal, "-o", "replay.wav", "--stems", env={"LV2_PATH": str(tmp_path)})
    assert_same_bytes(read_wav(tmp_path / "replay.wav"), played)
    assert [read_wav(tmp_path / f"replay-{slot}.wav").any() for slot in range(5)] == [True] * 4 + [False]


def test_speech_and_sounds_by_url(start_daemon, journal, replay, tmp_path):
    pages = {"/words": ["mill", "race"]}
    for path, hz in (f"/get?key={SECRET}&file=a.wav", 300), (f"/get?key={SECRET}&n=1", 500), ("/plain", 700):
        write_wav(tmp_path / "tone.wav", 0.1 * sine(hz, 9000))
        pages[path] = (tmp_path / "tone.wav").read_bytes()
    daemon = start_daemon("--journal", journal)
    with web_server(pages) as (port, asked):
        site = f"http://me:{SECRET}@127.0.0.1:{port}"
        pieces = {
            "spoken": f'(unblock 0 (join (map speech (first (http "{site}/words")))))',
            "plain": f'(cycle (sample "http://127.0.0.1:{port}/plain"))',
            "guessed": f'(cycle (join (map (fn (url) (sample url)) ["{site}/get?key={SECRET}&file=a.wav"])))',
            "computed": f'(cycle (join (map (fn (n) (sample (str "{site}/get?key={SECRET}&n=" n))) [1])))',
            "missing": f'(sim (sound #"hh*8") (at 0.1 (join (map (fn (n) (sample (str "{site}/?" n))) [1]))))',
        }
        for slot, text in pieces.items():
            daemon.call("play", slot=slot, text=text)
        wait_for(lambda: "spoken" not in daemon.call("status")["slots"] and len(asked) == 5)
        settle(daemon)
    played = daemon.recording()
    assert "sesame" not in journal.read_text()
    assert_same_bytes(replay("--stems"), played)
    assert all(read_wav(tmp_path / f"replay-{slot}.wav").any() for slot in pieces)


def test_a_token_stays_out_of_the_journal_and_comes_back_on_resuming(start_daemon, journal, replay, tmp_path):
    (tmp_path / "far").mkdir()
    far = start_daemon("--token", SECRET, folder=tmp_path / "far")
    url = f"ws://{far.address}/rpc?token={SECRET}"
    with far.connect(f"?token={SECRET}") as client:
        client.call("play", text="(* 0.2 (sine 900))")
    port = free_port()
    first = start_daemon("--journal", journal)
    first.call("def", name="studio", text=f'(remote "{url}")')
    first.call("play", slot="defined", text="studio")
    # A voice's chance follows from its text.
    first.call("play", slot="noisy", text=f'(sim (* 0.01 (noise) (remote "{url}")) (rest 1))')
    first.call("play", slot="fader", text=example("fader", p9000=port))
    settle(first)
    before = first.recording()
    secrets = Path(f"{journal}.secrets")
    assert "sesame" not in journal.read_text() and stat.S_IMODE(secrets.stat().st_mode) == 0o600

    second = start_daemon("--journal", journal, "--resume")
    wait_for(lambda: "resumed" in second.log())
    assert set(second.call("status")["slots"]) == {"defined", "noisy", "fader"}
    oscsend(port, "/freq", "f", 900)
    assert pitches(second, settle(second)) == [900]
    after = second.recording()
    assert "sesame" not in journal.read_text()
    secrets.unlink()
    both = replay()
    assert_same_bytes(both[:len(before)], before)
    assert_same_bytes(both[len(before):], after)

    third = start_daemon("--journal", journal, "--resume")
    wait_for(lambda: "resumed" in third.log())
    assert list(third.call("status")["slots"]) == ["fader"] and '"noisy" is left out' in third.log()


@pytest.mark.parametrize("token", [SECRET, "open sesame/&x=1"])
def test_its_own_token_is_hidden_in_any_string(start_daemon, journal, replay, token):
    query = "?token=" + quote(token, safe="")
    first = start_daemon("--journal", journal, "--token", token)
    with first.connect(query) as client:
        client.call("def", name="key", text=f'"{token}"')
        client.call("feed", name="words", values=[f"it is {token}"])
        client.call("play", text=f'''(sim (* 0.1 (noise) (latest 1 (map (fn (x) 1) [key "Bearer {token}"])))
                                         (hold 9 (map (fn (x) 0) (feed "words"))))''')
        start = client.call("clock")["frame"]
        wait_for(lambda: client.call("clock")["frame"] > start + 9600)
    played = first.recording()
    tape = b"".join(base64.b64decode(json.loads(line).get("data", "")) for line in journal.open())
    assert "sesame" not in journal.read_text() and b"it is ***" in tape and b"sesame" not in tape
    assert_same_bytes(replay(), played)

    second = start_daemon("--journal", journal, "--resume", "--token", token)
    wait_for(lambda: "resumed" in second.log())
    with second.connect(query) as client:
        assert client.call("eval", text="key")["value"] == token


def test_the_log_and_errors_show_no_secrets(start_daemon):
    daemon = start_daemon()
    with tcp_listener() as (_, closed):
        pass
    url = f"ws://127.0.0.1:{closed}/rpc?token={SECRET}"
    shown = url.replace(SECRET, "...") + ": "
    with daemon.connect() as client:
        client.call("subscribe")
        with pytest.raises(RpcError) as refusal:
            client.call("play", text=tone_from(f'(ws-in "{url}")'))
        client.call("play", text=f'(join (map (fn (u) (if u {tone_from("(ws-in u)")} (rest 0.1))) [0 "{url}"]))')
        warning = client.notification("warning")["message"]
    wait_for(lambda: "ws-in" in daemon.log())
    for text in refusal.value.message, warning, daemon.log():
        assert shown in text and "sesame" not in text
