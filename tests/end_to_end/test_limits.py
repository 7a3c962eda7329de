"""Each limit is named in its refusal, on each transport, and large messages within them are read as small ones are."""
import json

import numpy as np
import pytest

from excesses import KINDS, Limits, play_tree, prepare, rpc, seconds_to_refuse
from harness import request, sine
from phones import LISTEN

SMALL = Limits(message=1_200_000, nodes=20000, batch=100, commands=20, slots=8, definitions=8, connections=16,
               members=8, member_rate=20)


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
    replies = daemon.post([request("eval", 1, expr=most), request("eval", 2, expr=[*most, 1], source="big.json"),
                           request("eval", 3, text="\n[" + "1 " * 20000 + "]"), request("eval", 4, expr=7)])
    assert [reply["id"] for reply in replies] == [1, 2, 3, 4]
    assert (replies[0]["result"]["value"], replies[3]["result"]["value"]) == (19998, 7)
    assert replies[1]["error"]["data"] == {"source": "big.json", "path": "/19999"}
    assert replies[2]["error"]["data"] == {"line": 2, "column": 39998}
    assert "--max-nodes" in daemon.post(play_tree(json.dumps([*most, 1]))[:-3])["error"]["message"]


def test_a_long_string_is_read_as_a_short_one_is(daemon):
    text = 'a "b" \\ / \b\f\n\r\t é \U0001F3B5 \\u0041 ' * 2000
    for ensure_ascii in True, False:
        message = json.dumps(request("eval", expr=text), ensure_ascii=ensure_ascii).replace("/", "\\/")
        assert daemon.post(message.encode())["result"]["value"] == text
    padded = rpc("eval", expr="x" * 40000 + "?")
    for mistake in b"\\q", b"\\ud800", b"\\u12", b"\t", b'"?':
        error = daemon.post(padded.replace(b"?", mistake))["error"]
        assert error["code"] == -32700 and error["data"]["column"] > 40000
