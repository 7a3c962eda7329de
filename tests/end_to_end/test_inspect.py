"""What the daemon shows of a piece as it plays: its tree, its controls, its levels and its notes."""
import json

import numpy as np
import pytest

from harness import RATE, RpcError, strongest_frequency, wait_for


def nodes(tree):
    yield tree
    for child in tree["children"]:
        yield from nodes(child)


def named(tree, op):
    return [node for node in nodes(tree) if node["op"] == op]


def inspected(daemon, text):
    daemon.call("play", text=text)
    return daemon.call("inspect")["tree"]


def test_a_kernel_shows_what_was_fused_into_it(daemon):
    tree = inspected(daemon, "(def (tone hz) (sine hz))\n(* 0.1 (tone 440))")
    assert (tree["op"], tree["line"], tree["column"], tree["cpu"]) == ("*", 2, 1, 1)
    assert tree["facts"]["vectorised"] == "along time"
    [sine] = named(named(tree, "tone")[0], "sine")
    assert (sine["line"], sine["facts"]) == (1, {"state": "fused"})


def test_voices_of_one_shape_are_vectorised_and_a_lone_one_says_why_not(daemon):
    choir = inspected(daemon, "(simrep 16 (fn (i) (* 0.01 (lowpass (+ 500 i) (saw (+ 100 i))))))")
    [voice] = [node for node in nodes(choir) if node["count"] == 16]
    assert voice["facts"]["vectorised"] == "across 16 voices"
    assert choir["facts"]["voices"] == 16
    assert inspected(daemon, "(* 0.1 (lowpass 500 (saw 100)))")["facts"]["vectorised"].startswith("no: ")


def test_advancing_a_sequence_drops_its_ended_part(daemon):
    tree = inspected(daemon, "(seq (slice 0 900 (* 0.1 (sine 220))) (slice 0 900 (* 0.1 (triangle 330))) (noise))")
    assert 800 < tree["children"][0]["facts"]["seconds left"] <= 900
    assert named(tree, "noise")[0]["facts"]["state"] == "waiting"
    frame = daemon.call("advance", site=tree["facts"]["advance"])["frame"]
    daemon.run_until(frame + RATE)
    tree = daemon.call("inspect")["tree"]
    assert named(tree, "triangle") and not named(tree, "sine")
    assert strongest_frequency(daemon.recording()[frame + 1000:frame + RATE, 0]) == 330


def test_recursion_is_shown_once(daemon):
    tree = inspected(daemon, "(def (rise hz) (seq (slice 0 900 (* 0.1 (sine hz))) (rise (+ hz 1))))\n(rise 200)")
    assert ["recursion" in node["facts"] for node in named(tree, "rise")] == [False, True]


def test_definitions_that_branch_do_not_make_the_tree_explode(daemon):
    doubling = "".join(f"(def (f{i + 1} x) (if (< x 0) (+ (f{i} x) (f{i} x)) (sine x)))" for i in range(60))
    assert len(list(nodes(inspected(daemon, "(def (f0 x) (sine x))" + doubling + "(* 0.1 (f60 440))")))) < 4000


def test_a_stored_definition_is_expanded_and_json_is_placed_by_path(daemon):
    daemon.call("def", name="hum", expr=["saw", 50])
    daemon.call("play", expr=["mul", 0.1, ["var", "hum"]], slot="low")
    [hum] = named(daemon.call("inspect", slot="low")["tree"], "hum")
    assert hum["path"] == "/2" and named(hum, "saw")


def test_an_empty_slot_is_named(daemon):
    with pytest.raises(RpcError, match='nothing is playing in the slot "bass"'):
        daemon.call("inspect", slot="bass")


def test_inspecting_leaves_the_sound_alone(daemon, render):
    text = "(simrep 8 (fn (i) (* 0.05 (lowpass 900 (saw (+ 100 i))))))"
    start = daemon.call("play", text=text)["frame"]
    while daemon.call("status")["frame"] < start + RATE:
        daemon.call("inspect")
    np.testing.assert_allclose(daemon.recording()[start:start + RATE, 0], render(text, "--seconds", 1)[:, 0], atol=1e-5)


def test_the_commands_print_the_tree(daemon, runnel):
    text = "(+ (* 0.1 (sine 440)) (reverb (* 0.1 (noise))))"
    daemon.call("play", text=text)
    for done in runnel("inspect", "--server", daemon.address), runnel("profile", "-e", text, "--seconds", 0.2):
        assert "100.0%  +" in done.stdout and "reverb" in done.stdout
    profile = json.loads(runnel("profile", "-e", "(slice 0 0.5 (sine 440))", "--json").stdout)
    assert profile["seconds"] == 0.5 and named(profile["tree"], "sine")


def test_mute_lasts_through_a_swap(daemon):
    daemon.call("play", text="(const 0.25)")
    muted = daemon.call("mute")["frame"]
    daemon.call("play", text="(const 0.5)")
    daemon.run_for(0.1)
    assert daemon.call("status")["slots"]["main"]["muted"]
    heard = daemon.call("mute", muted=False)["frame"]
    daemon.run_for(0.1)
    sound = daemon.recording()[:, 0]
    assert not sound[muted + 480:heard].any() and sound[heard + 480] == pytest.approx(0.5)


def test_controls_are_listed_even_with_a_computed_name(daemon):
    with daemon.connect() as client:
        client.call("subscribe", activity=True)
        client.call("play", text='(def (knob name) (control name (/ 1 4)))'
                                 '(* (knob "level") (sine (control "hz" 440 {min 20 max 2000})))')
        client.call("set", name="hz", value=300)
        assert client.call("controls")["controls"] == [
            {"name": "hz", "default": 440, "min": 20, "max": 2000, "value": 300, "slots": ["main"]},
            {"name": "level", "default": 0.25, "value": 0.25, "slots": ["main"]}]


def test_activity_tells_of_levels_notes_and_steps(daemon):
    with daemon.connect() as client:
        client.call("subscribe", activity=True)
        client.call("tempo", cps=4)
        client.call("play", slot="level", text="(const -0.25)")
        client.call("play", slot="tune", text="(loud -20 (seq (note 60 0.1) (note 67 0.1)))")
        client.call("play", slot="beat", text='(perform dirt (rev (sound #"bd ~ sn")))')
        news = []

        def gathered(kind, slot):
            return [item for each in news for item in each[kind] if item["slot"] == slot]

        wait_for(lambda: news.append(client.notification("activity")) or len(gathered("notes", "beat")) >= 4)
    first, second = gathered("notes", "tune")
    assert (first["pitch"], second["pitch"]) == pytest.approx((60, 67))
    assert second["frame"] - first["frame"] == RATE / 10
    assert max(each["peaks"].get("level", 0) for each in news) == 0.25
    lit = {step["frame"]: (step["column"], step["offset"]) for step in gathered("steps", "beat")}
    heard = {(note["sound"], lit[note["frame"]]) for note in gathered("notes", "beat")}
    assert heard == {("bd", (27, 0)), ("sn", (27, 5))}
