"""Patterns through the commands and the daemon."""
import json
from fractions import Fraction

import numpy as np
import pytest

from harness import RATE, ROOT, RpcError

VECTORS = [json.loads(line) for line in (ROOT / "tests/conformance/patterns.jsonl").read_text().splitlines()]
EXAMPLES = sorted((ROOT / "examples/patterns").glob("*.rnl"))
CLICKS = '(perform (fn (e) [(get "value" e)]) #"{}")'


def rounded(value):
    if isinstance(value, dict):
        return sorted((key, rounded(item)) for key, item in value.items())
    return value if isinstance(value, str) else round(float(value), 9) + 0.0


def in_order(events):
    return sorted(([Fraction(time) for time in event["whole"]], repr(rounded(event["value"]))) for event in events)


def test_the_conformance_vectors_pass(runnel):
    queries = [["query", *(["ratio", *Fraction(case[end]).as_integer_ratio()] for end in ("from", "to")), case["expr"]]
               for case in VECTORS]
    found = json.loads(runnel("eval", "-", input=json.dumps(["list", *queries])).stdout)
    assert len(found) == len(VECTORS) > 200
    for case, events in zip(VECTORS, found):
        onsets = [event for event in events if "whole" in event and event["whole"][0] == event["part"][0]]
        assert in_order(onsets) == in_order(case["events"]), case["name"]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_an_example_sounds_without_complaint_or_clipping(runnel, render, example):
    assert runnel("render", example, "-o", "out.wav", "--seconds", 8).stderr.count("warning") == 0
    assert 0.05 < np.abs(render(example.read_text(), "--seconds", 8)).max() <= 1


def test_render_takes_a_tempo(render):
    sound = render(CLICKS.format("1 1 1"), "--seconds", 1, "--cps", 1.25)
    assert list(np.flatnonzero(sound)) == [0, 12800, 25600, 38400]


def clicks_in(sound):
    frames = np.flatnonzero(sound[:, 0])
    return list(zip(frames.tolist(), np.round(sound[frames, 0] * 100).astype(int).tolist()))


def test_a_swapped_pattern_keeps_its_place_and_a_wrong_one_leaves_it_playing(daemon):
    start = daemon.call("tempo", cps=2, cycle=1_000_000)["frame"]
    first = daemon.call("play", text=CLICKS.format(".01 .02 .03 .04"), quantize=1)["frame"]
    daemon.run_until(first + RATE // 2)
    second = daemon.call("play", text=CLICKS.format(".11 .12 .13 .14"))["frame"]
    with pytest.raises(RpcError, match="character 4"):
        daemon.call("play", text=CLICKS.format("[.5"))
    daemon.run_for(0.6)
    sound = daemon.recording()
    assert (first - start) % 24000 == 0
    assert clicks_in(sound) == [(frame, step % 4 + (1 if frame < second else 11))
                                for step, frame in enumerate(range(first, len(sound), 6000))]


def test_the_notes_of_a_swapped_pattern_ring_out(daemon):
    daemon.call("tempo", cps=0.01, cycle=-0.002)
    first = daemon.call("play", text='(sound "sine" {sustain 1.5 room 0.01})', quantize=1)["frame"]
    daemon.run_until(first + 1000)
    second = daemon.call("play", text='(sound #"~ bd")')["frame"]
    daemon.run_until(first + 2 * RATE)
    sound = daemon.recording()
    assert np.abs(sound[max(second, first + RATE):][:2000]).max() > 0.25 or second > first + RATE
    assert np.abs(sound[first + 90000:]).max() < 0.02
