"""Each limit is named in its refusal, on each transport, and large messages within them are read as small ones are."""
import json

import numpy as np
import pytest

from excesses import KINDS, Limits, play_tree, prepare, rpc, seconds_to_refuse
from harness import osc_bundle, osc_message, request, sine
from phones import LISTEN

SMALL = Limits(message=1_200_000, nodes=20000, batch=100, commands=20, slots=8, definitions=8, connections=16,
               members=8, member_rate=20, pending=100, heap=8, fetched=1, frozen=1, stored=2)


@pytest.mark.parametrize("kind", KINDS)
def test_what_is_past_a_limit_is_refused_by_name_while_the_sound_goes_on(start_daemon, kind):
    daemon = start_daemon(*LISTEN, *SMALL.flags())
    with daemon.connect() as other:
        start = other.call("play", text="(* 0.5 (sine 440))")["frame"]
        for excess in kind(SMALL):
            prepare(daemon, excess)
            seconds_to_refuse(daemon, excess)
            assert "main" in other.call("status")["slots"]
    sound = daemon.recording()[start:, 0]
    assert np.abs(sound - 0.5 * sine(440, len(sound))).max() < 1e-4


def test_a_large_tree_is_refused_alone_with_its_id_and_place(start_daemon):
    daemon = start_daemon("--max-nodes", 20000)
    most = ["add", *[1] * 19998]
    replies = daemon.post([request("eval", 1, expr=most[:-1]), request("eval", 2, expr=[*most, 1], source="big.json"),
                           request("eval", 3, text="\n[" + "1 " * 20000 + "]"), request("eval", 4, expr=7)])
    assert [reply["id"] for reply in replies] == [1, 2, 3, 4]
    assert (replies[0]["result"]["value"], replies[3]["result"]["value"]) == (19997, 7)
    assert replies[1]["error"]["data"] == {"source": "big.json", "path": "/19999"}
    assert replies[2]["error"]["data"] == {"line": 2, "column": 39998}
    assert "--max-nodes" in daemon.post(play_tree(json.dumps([*most, 1]))[:-3])["error"]["message"]


@pytest.mark.parametrize("padding", [0, 40000])
def test_the_trees_of_a_batch_share_the_limit_on_nodes(start_daemon, padding):
    daemon = start_daemon("--max-nodes", 13)

    def post(last):
        requests = [request("def", name="a", expr=["add", 1, 2]), request("eval", text="(+ 1 2)" + " " * padding),
                    request("eval", text="[" + "1 " * 12 + "]"), request("eval", text=last, source="last.json")]
        return daemon.post(json.dumps(requests).replace("params", "p\\u0061rams").encode())

    refusal = post('["add", 1, 2, 3]')
    assert refusal["id"] is None and "13 nodes in a batch or bundle (--max-nodes)" in refusal["error"]["message"]
    assert "error" in daemon.post(request("eval", text="a"))
    _, three, alone, seven = post('["add", 3, 4]')
    assert (three["result"]["value"], seven["result"]["value"], daemon.call("eval", text="a")["value"]) == (3, 7, 3)
    assert "more than 13 (--max-nodes)" in alone["error"]["message"] and alone["error"]["data"]["line"] == 1


def test_a_batch_of_more_commands_than_can_wait_is_refused_whole(start_daemon):
    daemon = start_daemon("--max-commands", 2)
    full = [request("volume", value=0.5), request("set", name="a", value=1)]
    for more in (request("play", expr=0), request("stop"), request("mute"), request("advance", site=0),
                 request("panic"), request("volume", value=0), request("tempo", cps=1), request("tempo", cycle=0),
                 request("tempo", nudge=1)):
        refusal = daemon.post([*full, more])
        assert refusal["id"] is None
        assert "2 commands in a batch or bundle (--max-commands)" in refusal["error"]["message"]
    assert b"2 commands in a batch" in daemon.osc(osc_bundle(0, *[osc_message("/volume", 0.5)] * 3))
    assert daemon.call("volume")["value"] == 1

    no_commands = [request("volume"), request("volume", value=None), request("tempo", nudge=0), request("status"),
                   request("def", name="a", expr=1), request("feed", name="a", values=[1])]
    assert ["result" in reply for reply in daemon.post(full + no_commands)] == [True] * 8
    assert daemon.osc(osc_bundle(0, *[osc_message("/volume")] * 3)).startswith(b"/done")


def test_a_batch_holds_only_the_pieces_that_are_being_evaluated(start_daemon):
    daemon = start_daemon("--pool", 16, "--workers", 1)  # 512 pages, of which each piece takes at least one
    replies = daemon.post([request("eval", n, text=f'(str "a" {n})') for n in range(2000)])
    assert [reply["result"]["value"] for reply in replies] == [f"a{n}" for n in range(2000)]


def test_long_strings_are_equal_however_they_were_made(daemon):
    half = "x" * 3000
    assert daemon.call("eval", text=f'(= (str "{half}" "{half}") "{half}{half}")')["value"] is True
    assert daemon.call("eval", text=f'(= (str "{half}" "{half}a") "{half}{half}b")')["value"] is False


def test_a_string_full_of_quotes_is_skimmed_to_its_end(start_daemon):
    daemon = start_daemon("--max-commands", 1)
    for length in range(60, 200):
        name = '"' * (length // 2) + "x" * (length % 2) + "\\" * (length % 3)
        refusal = daemon.post([request("stop", slot=name), request("stop", slot="x" * 64)])
        assert refusal["error"]["code"] == -32600


def test_a_long_string_is_read_as_a_short_one_is(daemon):
    text = 'a "b" \\ / \b\f\n\r\t é \U0001F3B5 \\u0041 ' * 2000
    for ensure_ascii in True, False:
        message = json.dumps(request("eval", expr=text), ensure_ascii=ensure_ascii).replace("/", "\\/")
        assert daemon.post(message.encode())["result"]["value"] == text
    padded = rpc("eval", expr="x" * 40000 + "?")
    for mistake in b"\\q", b"\\ud800", b"\\ud800\\u0041", b"\\udc00\\udc00", b"\\u-123", b"\\u12", b"\t", b'"?':
        error = daemon.post(padded.replace(b"?", mistake))["error"]
        assert error["code"] == -32700 and error["data"]["column"] > 40000
