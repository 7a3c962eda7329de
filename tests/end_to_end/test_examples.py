"""Every example, and every `runnel` block in the manual, renders to sound without a complaint."""
import re
import subprocess

import numpy as np
import pytest

from harness import RATE, ROOT, read_wav

EXAMPLES = ROOT / "examples"
MICROPHONE = EXAMPLES / "streams/reed.flac"
CROWD = 20
STAND_INS = ["--input", MICROPHONE, "--crowd", CROWD, "--recorded", EXAMPLES / "world/inputs.jsonl"]
SECONDS = 70  # the whole of most pieces; an endless one is cut here


def blocks():
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
        text = page.read_text(encoding="utf-8")
        for block in re.finditer(r"^```runnel\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            line = text.count("\n", 0, block.start()) + 1
            yield pytest.param(block[1], id=f"{page.name}:{line}")


@pytest.fixture
def listen(runnel, tmp_path):
    def run(*arguments, **options):
        path = tmp_path / "heard.wav"
        done = runnel("render", *arguments, "-o", path, **options)
        sound = read_wav(path)
        path.unlink()
        assert not re.search(r":\d+:\d+|warning|\bfault", done.stderr), done.stderr
        assert 0.01 < np.abs(sound).max() <= 1
        return sound

    return run


@pytest.mark.parametrize("piece", sorted(EXAMPLES.rglob("*.rnl")), ids=lambda path: str(path.relative_to(EXAMPLES)))
def test_an_example_sounds(listen, piece):
    listen(piece, "--seconds", SECONDS, *STAND_INS)


@pytest.mark.parametrize("text", list(blocks()))
def test_a_block_of_the_manual_sounds(listen, text):
    listen("-", "--seconds", 30, "--media", EXAMPLES, *STAND_INS, input=text)


@pytest.mark.parametrize("seed", range(3))
def test_the_welcome_ends_by_itself_with_room_to_spare(listen, seed):
    sound = listen(EXAMPLES / "welcome.rnl", "--seed", seed)
    assert 50 < len(sound) / RATE < 70
    assert np.abs(sound).max() < 0.8
    assert np.abs(sound[-RATE // 10:]).max() < 1e-4


@pytest.mark.parametrize("argument", ["--help", "absent.rnl"])
def test_the_run_script_refuses_what_is_no_piece(tmp_path, argument):
    done = subprocess.run([ROOT / "scripts/run", argument], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and "usage: scripts/run" in done.stderr
