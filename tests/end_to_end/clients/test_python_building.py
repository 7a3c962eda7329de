import builtins
import json
import keyword
import math
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import runnel as rn
from bindings import python_files
from bindings.python import OWN_NAMES
from harness import ROOT, RUNNELD, sine

VECTORS = [json.loads(line) for line in Path(__file__).with_name("trees.jsonl").read_text().splitlines()]


def star_import():
    names = {}
    exec("from runnel import *", names)
    return names


def depth(tree):
    return 1 + max(map(depth, tree), default=0) if isinstance(tree, list) else 0


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["name"])
def test_builds_the_shared_trees(vector, runnel):
    assert rn.tree(eval(vector["python"], {**star_import(), "Fraction": Fraction})) == vector["expr"]
    if "expect" in vector:
        assert json.loads(runnel("eval", "-e", vector["text"], "--take", 6).stdout) == vector["expect"]


def test_generated_files_are_fresh():
    done = subprocess.run([ROOT / "scripts/generate", "--check"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_generator_copes_with_awkward_declarations():
    def parameter(name, role):
        return {"name": name, "role": role, "kind": "any", "timing": "now"}

    parameters = [parameter("self", "required"), parameter("in", "optional"), parameter("a-b", "rest"),
                  parameter("in", "option")]
    operations = [{"name": name, "aliases": ["<>"], "parameters": parameters, "result": "any", "ends": "",
                   "help": 'a \\ """b"', "example": '"x"'} for name in ["lambda", "run", "2x", "a-b", "a_b", "ok?"]]
    functions, *others = python_files(operations).values()
    for text in others:
        compile(text, "generated", "exec")
    names = {"__package__": "runnel"}
    exec(functions, names)
    assert names["__all__"] == ["a_b", "a_b_", "lambda_", "ok", "op_2x", "run_"]
    assert rn.tree(names["op_2x"](1, 2, 3, in__=4)) == ["2x", 1, 2, 3, {"in": 4}]


def test_every_operation_has_a_binding_that_takes_its_arguments():
    bindings = {getattr(rn, name)._operation: getattr(rn, name) for name in rn.operations.__all__}
    for operation in json.loads(subprocess.check_output([RUNNELD, "describe"]))["operations"]:
        arguments = list(range(sum(parameter["role"] != "option" for parameter in operation["parameters"])))
        assert rn.tree(bindings[operation["name"]](*arguments)) == [operation["name"], *arguments]


def test_the_star_import_hides_nothing():
    assert not set(rn.__all__) & {*dir(builtins), *keyword.kwlist, "random", "time", "math"}
    assert {name for name in set(rn.__all__) - set(rn.operations.__all__) if name.islower()} <= set(OWN_NAMES)
    assert rn.map is rn.map_


@pytest.mark.parametrize("function, advice", [
    (lambda x: 1 if x > 2 else 0, r"if_\(condition"),
    (lambda x: max(x, 2), r"max_\(a, b\)"),
    (lambda x: math.sin(x), r"sin\(x\)"),
    (lambda x: [60, 64][x], r"nth\(i, items\)"),
    (lambda x: [y for y in x], r"s\.map"),
    (lambda x: f"{x}.wav", r"str_\("),
    (lambda x: rn.noise()[:x], r"s\.slice"),
])
def test_what_cannot_be_traced_says_what_to_write(function, advice):
    with pytest.raises(rn.TraceError, match=advice):
        rn.count().map(function)


def test_recursion_without_the_decorator_names_it():
    def again(rest):
        return rest[:1].bind(again)

    with pytest.raises(rn.TraceError, match="@recursive"):
        again(rn.count())


def test_a_parameter_cannot_leave_its_function():
    kept = []
    rn.count().map(lambda x: kept.append(x) or x)
    with pytest.raises(rn.TraceError, match="outside that function"):
        rn.tree(kept[0] + 1)


def test_a_subtree_used_many_times_is_sent_once():
    piece = rn.sine(12345)
    for _ in range(60):
        piece = piece + piece
    assert json.dumps(rn.tree(piece)).count("12345") == 1


def test_long_chains_stay_shallow():
    joined, difference = rn.empty(), rn.floor(0)
    for i in range(5000):
        joined, difference = [i] >> joined, difference - 1
    assert depth(rn.tree(joined)) == 2
    assert depth(rn.tree(difference)) < 100
    assert rn.render(joined >> [difference])[[0, 4999, 5000]].tolist() == [4999, 0, -5000]


def test_slices_of_elements_mean_what_pythons_do():
    chance, items = random.Random(1), list(range(1, 9))
    cuts = [slice(chance.choice([None, *range(10)]), chance.choice([None, *range(10)]), chance.choice([None, 1, 3]))
            for _ in range(200)] + [slice(None, None, -2)]
    assert rn.render(rn.seq(*(rn.stream(items)[cut] for cut in cuts))).tolist() == [x for c in cuts for x in items[c]]


@pytest.mark.parametrize("cut, kept", [(slice(0.001, 0.002), range(48, 96)), (slice(0.001, None), range(48, 100)),
                                       (slice(40, 0.001), range(40, 48)), (slice(0.001, 50), range(48, 50))])
def test_floats_in_slices_are_seconds(cut, kept):
    assert rn.render(rn.count()[:100][cut]).tolist() == list(kept)


def test_arrays_go_up_and_come_back():
    stereo = np.random.default_rng(1).uniform(-1, 1, (500, 2)).astype("float32")
    assert np.array_equal(rn.render(stereo * rn.const(0.5)), stereo / 2)
    converted = rn.render(rn.buffer(sine(440, 24000, 24000), rate=24000))
    assert np.abs(converted - sine(440, 48000))[1000:-1000].max() < 1e-3
    with pytest.raises(ValueError, match="transpose"):
        rn.buffer(stereo.T)


def test_a_render_draws_on_endless_and_async_iterables():
    async def steps():
        for step in (0.25, 0.5):
            yield step

    endless = (i % 7 / 8 for i in range(10**12))
    assert np.array_equal(rn.render(endless, seconds=3), np.arange(144000) % 7 / 8)
    assert rn.render(rn.stream(steps()).repeat_each(2)).tolist() == [0.25, 0.25, 0.5, 0.5]
    assert rn.render(zip([0.5, 0], [0.25, 1])).tolist() == [[0.5, 0.25], [0, 1]]
    with pytest.raises(ZeroDivisionError):
        rn.render(1 / x for x in (2, 1, 0))


def test_a_renders_error_points_at_the_line():
    broken, line = rn.sample("missing.wav"), sys._getframe().f_lineno
    with pytest.raises(rn.ServerError, match="missing.wav") as caught:
        rn.render(broken * 0.5)
    assert caught.value.origin == (__file__, line)


def test_a_notebook_gets_a_player_and_a_waveform():
    page = rn.sine(440).pan(0.5)._repr_html_()
    assert page.count("<polygon") == 2 and "data:audio/wav;base64,UklGR" in page
    assert "<b>" not in rn.sample("<b>.wav")._repr_html_()
    items = iter([1, 2])
    assert rn.stream(items)._repr_html_() is None and list(items) == [1, 2]


def test_a_path_is_its_name():
    assert rn.tree(rn.sample(Path("kit") / "kick 1.wav")) == ["sample", "kit/kick 1.wav"]
