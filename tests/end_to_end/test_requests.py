"""Methods, their errors, and the order in which requests take effect."""
import base64
import json
import subprocess

import numpy as np
import pytest

from harness import RATE, RUNNELD, RpcError, osc_message, request, sine, wait_for, write_wav

# Its first sample is hours of work away.
SLOW = "(drop 1e13 (map (fn (x) x) (lowpass 100 (noise))))"


def refusal(daemon, method, **params):
    with pytest.raises(RpcError) as caught:
        daemon.call(method, **params)
    return caught.value


def test_mistakes_name_cause_and_place_while_the_old_sound_plays_on(start_daemon):
    daemon = start_daemon("--max-nodes", 5000)
    start = daemon.call("play", text="(* 0.5 (sine 440))")["frame"]

    misspelt = refusal(daemon, "play", text="(* 0.5\n  (sien 440))")
    assert "sien" in misspelt.message and '"sine"' in misspelt.message and misspelt.data["line"] == 2
    wrong = refusal(daemon, "play", expr=["mul", 0.5, ["sine", "high"]])
    assert "sine" in wrong.message and wrong.data["path"].startswith("/2")
    missing = refusal(daemon, "play", text='(sample "absent.wav")')
    assert "absent.wav" in missing.message and missing.data["line"] == 1
    assert "512" in refusal(daemon, "play", text="(neg " * 600 + "1" + ")" * 600).message
    assert "5000" in refusal(daemon, "play", expr=["add", *[1] * 5000]).message.replace(",", "")
    assert daemon.post(b'{"jsonrpc": "2.0", "method": "play", ')["error"]["code"] == -32700
    assert daemon.osc(osc_message("/play", "main", "(sine 660)")[:-8]).startswith(b"/error")

    daemon.run_for(0.05)
    sound = daemon.recording()[start:, 0]
    assert np.abs(sound - 0.5 * sine(440, len(sound))).max() < 1e-5


def test_a_megabyte_tree_plays(daemon):
    tree = ["add", ["const", 0.25], *[["mul", 0, ["add", i, 0.5]] for i in range(36000)]]
    assert len(json.dumps(tree)) > 2**20
    start = daemon.call("play", expr=tree)["frame"]
    daemon.run_for(0.02)
    assert daemon.recording()[start + 100, 0] == 0.25


def test_a_slow_piece_delays_nobody_and_gives_way(daemon):
    with daemon.connect() as client:
        slow = client.send("play", text=SLOW)
        assert client.call("status")["slots"] == {}
        assert client.call("eval", text="(+ 1 2)")["value"] == 3
        daemon.call("play", slot="other", text="(sine 100)")
        winner = daemon.call("play", text="(sine 200)")
        assert client.result(slow)["superseded"]
        assert client.call("status")["slots"]["main"]["id"] == winner["id"]


@pytest.mark.parametrize("method", ["stop", "panic"])
def test_a_stop_beats_the_same_clients_slow_plays(daemon, method):
    with daemon.connect() as client:
        slow = [client.send("play", slot=f"slot {i}", text=SLOW) for i in range(10)]
        client.call(method)
        assert all(client.result(play)["superseded"] for play in slow)
        assert client.call("status")["slots"] == {}


def test_requests_sent_in_a_row_take_effect_in_order(daemon):
    with daemon.connect() as client:
        values = []
        for i in range(50):
            client.send("def", name="level", expr=i / 100)
            last = client.send("play", text="(const level)", fade=0)
            values.append(client.send("eval", text="level"))
        assert [client.result(value)["value"] for value in values] == [i / 100 for i in range(50)]
        assert client.result(last)["id"] == client.call("status")["slots"]["main"]["id"]
    daemon.run_for(0.02)
    sound = daemon.recording()[:, 0]
    assert (np.diff(sound) >= 0).all() and sound[-1] == np.float32(0.49)


def test_a_batch_applies_whole_or_not_at_all(daemon):
    def batch(last):
        return daemon.post([request("def", 1, name="hz", expr=440), request("play", 2, text="(sine hz)"),
                            request("play", 3, slot="b", text=last), request("status", 4)])

    failed = batch("(sien hz)")
    assert "request 3" in failed[1]["error"]["message"] and failed[3]["result"]["slots"] == {}
    assert "hz" in refusal(daemon, "eval", text="hz").message
    assert set(batch("(saw hz)")[3]["result"]["slots"]) == {"main", "b"}


def test_a_definition_is_checked_and_may_be_recursive(daemon):
    daemon.call("def", name="down", text="(fn (n) (if (< n 1) (empty) (cons n (down (- n 1)))))")
    assert "nosuch" in refusal(daemon, "def", name="down", text="(fn (n) (nosuch n))").message
    assert daemon.call("eval", text="(down 5)", take=3)["value"] == [5, 4, 3]


def test_subscribers_hear_of_starts_ends_and_faults(daemon):
    with daemon.connect() as client:
        client.call("subscribe")
        play = daemon.call("play", slot="a", text="(take 100 (sine 440))")
        assert client.notification("started")["frame"] == play["frame"]
        ended = client.notification("ended")
        assert (ended["slot"], ended["frame"], ended["reason"]) == ("a", play["frame"] + 100, "finished")

        daemon.call("play", slot="b", text='(seq (take 9600 (sine 440))\n (defer (fn () (sine (get "x" {})))))')
        fault = client.notification("fault")
        assert fault["slot"] == "b" and fault["line"] == 2
        assert client.notification("ended")["reason"] == "fault"
    assert daemon.call("status")["slots"] == {}


def test_seeds_are_fresh_unless_given(start_daemon):
    daemon = start_daemon()
    assert len({daemon.call("play", text="(noise)")["seed"] for _ in range(3)}) == 3
    assert daemon.call("play", text="(noise)", seed=7)["seed"] == 7
    assert start_daemon("--seed", 5, record=False).call("play", text="(noise)")["seed"] == 5


def test_files_are_reached_only_under_the_media_folders(start_daemon, tmp_path):
    media = tmp_path / "media"
    media.mkdir()
    write_wav(tmp_path / "private.wav", [0.5])
    (media / "link.wav").symlink_to(tmp_path / "private.wav")
    (media / "up").symlink_to(tmp_path)
    (media / "dangling.wav").symlink_to(tmp_path / "new.wav")
    daemon = start_daemon(folder=media, record=False)

    for name in ["../private.wav", str(tmp_path / "private.wav"), "link.wav", "absent/../up/private.wav", "../absent"]:
        assert "outside the media" in refusal(daemon, "play", expr=["sample", name]).message
    for path in ["../new.wav", "up/new.wav", "absent/../up/new.wav", "dangling.wav", "runneld.log"]:
        refusal(daemon, "record", path=path)
    assert not (tmp_path / "new.wav").exists()


def test_a_changed_file_is_read_again(daemon, tmp_path):
    for samples in [[0.5], [0.25, 0.125]]:
        write_wav(tmp_path / "a.wav", samples)
        assert daemon.call("eval", text='(sample "a.wav")')["value"] == samples


def test_a_sound_first_named_while_playing_is_fetched(daemon, tmp_path):
    write_wav(tmp_path / "late.wav", [0.5] * 1000)
    daemon.call("play", text='(seq (take 9600 (const 0)) (join (map (fn (name) (sample name)) ["late.wav"])))')
    wait_for(lambda: not daemon.call("status")["slots"])
    assert daemon.recording()[:, 0].sum() == 500


def test_a_long_file_streams_from_disk(start_daemon, tmp_path):
    samples = np.random.default_rng(1).uniform(-0.5, 0.5, (RATE * 3 // 2, 2)).astype("f4")
    write_wav(tmp_path / "long.wav", samples)
    daemon = start_daemon("--max-resident", 0)
    start = daemon.call("play", text='(sample "long.wav")')["frame"]
    daemon.run_until(start + len(samples) + 1000)
    assert np.array_equal(daemon.recording()[start:start + len(samples)], samples)


def test_uploads_play_like_files(daemon, tmp_path):
    daemon.call("upload", name="steps", samples=[0.5, 0.25, -1])
    assert daemon.call("eval", text='(sample "steps")')["value"] == [0.5, 0.25, -1]

    write_wav(tmp_path / "slow.wav", sine(100, 2400, 24000), 24000)
    data = base64.b64encode((tmp_path / "slow.wav").read_bytes()).decode()
    assert daemon.call("upload", name="tone", data=data)["frames"] == 4800
    assert "known format" in refusal(daemon, "upload", name="tone", data="AAAA" * 20).message


def test_limits_are_refused_by_name_and_value(start_daemon):
    daemon = start_daemon("--max-slots", 2, "--max-commands", 4, "--max-definitions", 1)
    for slot in "aba":
        daemon.call("play", slot=slot, text="(sine 440)")
    assert "2 slots (--max-slots)" in refusal(daemon, "play", slot="c", text="(sine 440)").message
    daemon.call("def", name="a", expr=1)
    assert "--max-definitions" in refusal(daemon, "def", name="b", expr=1).message
    later = [request("set", i, name="x", value=i, at=1e12) for i in range(3)]
    assert all("result" in reply for reply in daemon.post(later))
    replies = daemon.post(later)
    assert all("--max-commands" in reply["error"]["message"] for reply in replies)


def test_describe_is_the_same_offline(daemon):
    offline = json.loads(subprocess.check_output([RUNNELD, "describe"]))
    assert daemon.call("describe")["operations"] == offline["operations"]
    assert "sine" in [operation["name"] for operation in offline["operations"]]


def test_a_record_keeps_the_order_of_its_fields(daemon):
    tree = ["list", ["keys", {"z": 1, "a": {"y": 1, "b": 2}}], ["keys", ["get", "a", {"a": {"y": 1, "b": 2}}]]]
    assert daemon.call("eval", expr=tree)["value"] == [["z", "a"], ["y", "b"]]
