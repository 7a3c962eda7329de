"""The audience's listener: who gets in, what they may send, and what becomes of it."""
import socket
import ssl
import subprocess

import numpy as np
import pytest

from harness import RpcError, strongest_frequency, wait_for
from phones import LISTEN, SINES, Member, await_members, get, level, moment, value_of


@pytest.fixture
def show(start_daemon):
    daemon = start_daemon(*LISTEN)
    daemon.call("play", text=SINES)
    return daemon


def test_each_member_has_a_voice_from_joining_to_leaving(show):
    before = moment(show)
    with Member(show.audience) as first:
        alone = moment(show)
        with Member(show.audience) as second:
            second.write({"jsonrpc": "2.0", "method": "input", "params": {"name": "hz", "value": 500}})
            first.tell("hz", 700)
            both = moment(show)
    await_members(show, 0)
    after = moment(show)
    sound = show.recording()[:, 0]
    assert not sound[before].any() and not sound[after].any()
    assert level(sound[alone], 220) == pytest.approx(0.1, rel=0.01)
    assert [level(sound[both], hz) for hz in (220, 500, 700)] == pytest.approx([0, 0.1, 0.1], abs=0.001)
    assert np.abs(np.diff(sound)).max() < 0.1 * 2 * np.pi * 1200 / 48000 * 1.01


def test_a_swap_keeps_members_and_their_values(show):
    with Member(show.audience) as member:
        member.tell("hz", 300)
        show.call("play", text='(audience (fn (m) (* 0.1 (sine (* 2 (member-input "hz" 220 m))))))')
        swapped = moment(show)
    assert strongest_frequency(show.recording()[swapped, 0]) == 600


@pytest.mark.parametrize("method", ["play", "stop", "panic", "set", "status", "eval", "audience", "subscribe"])
def test_a_member_reaches_no_control_method(show, method):
    with Member(show.audience) as member, pytest.raises(RpcError) as refusal:
        member.call(method, text="0")
    assert refusal.value.code == -32601
    assert get(f"http://{show.audience}/rpc")[0] == 404
    assert "main" in show.call("status")["slots"]


def test_bad_messages_are_named_and_cost_nothing(show):
    with Member(show.audience) as member:
        for message, cause in [
            ("{", ""), ("[" * 2000, ""), (b"\xff\xfe", ""), ("[]", "method"), ("x" * 5000, "4096"),
            ({"method": "input", "params": {"name": "hz"}}, "value"),
            ({"method": "input", "params": {"name": "hz", "value": [1]}}, "value"),
            ({"method": "input", "params": 3}, "name"),
            ('{"method":"input","params":{"name":"hz","value":1e999}}', ""),
            ({"id": 1, "method": "fetch", "params": {"file": "runneld.log"}}, "no piece has sent"),
        ]:
            member.write(message)
            assert cause in member.error()["message"]
        member.tell("hz", 1e300)
        assert value_of(show, f'(member-input "hz" 0 {member.id})') == 1e6


def test_a_null_id_is_answered(show):
    with Member(show.audience) as member:
        member.write({"jsonrpc": "2.0", "id": None, "method": "sync"})
        assert "now" in member._receive(lambda message: "result" in message)["result"]


def test_a_burst_is_coalesced_to_its_last_value(start_daemon):
    daemon = start_daemon(*LISTEN, "--max-member-rate", 5)
    with Member(daemon.audience) as member:
        for value in range(1, 1001):
            member.write({"method": "input", "params": {"name": "hz", "value": value}})
        wait_for(lambda: value_of(daemon, '(crowd-mean "hz")') == 1000)
        assert daemon.call("status")["audience"]["coalesced"] > 0
        for _ in range(1000):
            member.write({"method": "tap", "params": {"name": "hit"}})
        assert "5 messages a second" in member.error()["message"]


def test_past_the_limit_on_members_one_is_told_and_a_free_place_is_used(start_daemon):
    daemon = start_daemon(*LISTEN, "--max-members", 2)
    with Member(daemon.audience) as stayer:
        for _ in range(40):  # more than there are seats
            with Member(daemon.audience) as visitor, Member(daemon.audience, welcomed=False) as late:
                assert "2 members" in late.notification("bye")["message"]
                assert visitor.id != stayer.id
                visitor.tell("other", 0)
                assert value_of(daemon, f'(member-input "hz" 7 {visitor.id})') == 7
                visitor.tell("hz", 1)
            await_members(daemon, 1)


def test_a_silent_phone_leaves_and_comes_back_as_itself(start_daemon):
    daemon = start_daemon(*LISTEN, "--heartbeat", 2)
    with Member(daemon.audience) as sleeper:
        sleeper.tell("hz", 333)
        await_members(daemon, 0)  # it answers pings only while it is being used
        with Member(daemon.audience, sleeper.token) as woken:
            woken.tell("other", 1)
            assert woken.id == sleeper.id
            assert value_of(daemon, '(crowd-mean "hz")') == 333
        with Member(daemon.audience, f"{sleeper.id}-1") as stranger:
            assert stranger.id != sleeper.id


def test_a_phone_that_only_answers_pings_stays(start_daemon):
    daemon = start_daemon(*LISTEN, "--heartbeat", 3)
    with Member(daemon.audience) as listener:
        daemon.call("play", text='(at 7 (send-text "all" "still there?"))')
        assert listener.notification("text")["text"] == "still there?"


def test_a_second_connection_takes_the_member_over(show):
    with Member(show.audience) as old, Member(show.audience, old.token) as new:
        assert old.notification("bye")["reason"] == "replaced"
        new.tell("hz", 300)
        assert value_of(show, "(crowd-count)") == 1


def test_the_operator_mutes_and_removes(show, runnel):
    with Member(show.audience) as member:
        member.tell("word", "a\x1b[2Jb")
        assert 'wrote "a [2Jb"' in runnel("audience", "--server", show.address).stdout
        runnel("audience", "mute", member.id, "--server", show.address)
        assert member.notification("muted")["muted"]
        muted = moment(show)
        show.call("audience", action="unmute", member=member.id)
        heard = moment(show)
        show.call("audience", action="remove", member=member.id)
        assert member.notification("bye")["reason"] == "removed"
    with Member(show.audience, member.token, welcomed=False) as again:
        assert again.notification("bye")["reason"] == "removed"
    assert "no member 99" in runnel("audience", "mute", 99, "--server", show.address, status=1).stderr
    sound = show.recording()[:, 0]
    assert not sound[muted].any() and level(sound[heard], 220) > 0.09


def test_a_phone_that_reads_nothing_is_dropped_and_the_others_go_on(start_daemon):
    daemon = start_daemon(*LISTEN, "--heartbeat", 3600)
    with socket.socket() as slow, Member(daemon.audience) as quick:
        slow.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        slow.connect(("127.0.0.1", int(daemon.audience.split(":")[1])))
        slow.sendall(b"GET /audience HTTP/1.1\r\nHost: x\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                     b"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n")
        await_members(daemon, 2)
        daemon.call("play", text=f'(cycle (seq (send-text {quick.id + 1} "{"x" * 300}") (rest 0.0002)))')
        await_members(daemon, 1)
        quick.tell("hz", 1)


def test_the_pages_stand_alone_and_name_the_address(start_daemon):
    daemon = start_daemon(*LISTEN, "--audience-url", "https://show.example/?a=<b>")
    status, page = get(f"http://{daemon.audience}/")
    assert status == 200 and len(page.encode()) < 50_000
    assert "src=" not in page and "//" not in page.replace("// ", "")
    audience = daemon.call("status")["audience"]
    projector = get(f"http://{daemon.audience}/join")[1]
    assert audience["qr"] in projector and "show.example" in projector and "<b>" not in projector


def test_phones_are_served_by_https(start_daemon, tmp_path):
    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=show", "-addext",
                    "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate],
                   check=True, capture_output=True)
    daemon = start_daemon(*LISTEN, "--tls-cert", certificate, "--tls-key", key)
    trust = ssl.create_default_context(cafile=certificate)
    with pytest.raises(OSError):
        get(f"http://{daemon.audience}/")
    assert get(daemon.call("status")["audience"]["url"], trust)[1].endswith("</html>\n")
    with Member(daemon.audience, scheme="wss", ssl=trust) as member:
        member.tell("hz", 432)
        assert value_of(daemon, '(crowd-mean "hz")') == 432
    await_members(daemon, 0)


@pytest.mark.parametrize("flags, cause", [
    (["--audience", "everywhere"], "HOST:PORT"),
    (["--gateway"], "needs --audience"),
    ([*LISTEN, "--tls-cert", "none.pem"], "go together"),
    ([*LISTEN, "--tls-cert", "none.pem", "--tls-key", "none.pem"], "none.pem"),
])
def test_wrong_flags_are_named(start_daemon, flags, cause):
    with pytest.raises(AssertionError, match=cause):
        start_daemon(*flags)


def test_the_crowd_simulator_joins_plays_and_leaves(show, runnel):
    said = runnel("crowd", "--server", show.address, "--members", 5, "--seconds", 2, "--rounds", 2).stdout
    assert said.count("5 members joined") == 2 and "input to sound" in said
    await_members(show, 0)
    assert show.call("status")["audience"]["inputs"] > 0
