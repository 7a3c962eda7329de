"""Where each fuzzer starts: inputs and words taken from the project's own examples, manual and tests."""
import io
import json
import re
import struct
import sys
from pathlib import Path

import mido

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/end_to_end"))

from harness import osc_bundle, osc_message, request  # noqa: E402

# Only a stream can make the last two, infinity and NaN.
EXTREMES = "0", "-1", "1e-300", "3e9", "1e19", "-1e308", "(first (* 10 [1e308]))", "(first (sqrt (const -1)))"
OTHER_KINDS = '"a"', "[]", "[[1] 2]", "{a 1}", "(fn (x) x)", '#"1 a"', "(empty)", "true", "1/3"


def texts(*patterns):
    return [path.read_text() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def found(expression, sources):
    return [match for source in sources for match in re.findall(expression, source, re.DOTALL | re.MULTILINE)]


def vectors():
    return [json.loads(line) for line in found(r"[^\n]+", texts("tests/conformance/*.jsonl"))]


def pieces():
    """The reference has the example of every operation."""
    tests = texts("tests/ops/*.cpp", "tests/engine/*.cpp", "tests/protocol/*.cpp")
    return [*texts("examples/**/*.rnl"), *found(r"^```(?:lisp|runnel)\n(.*?)^```", texts("docs/*.md")),
            *(text.replace('\\"', '"') for text in found(r'(?<!R)"(\((?:[^"\\\n]|\\.)*\))"', tests)),
            *found(r'R"\((.*?)\)"', tests), *(json.dumps(vector["expr"]) for vector in vectors() if "expr" in vector)]


def operation_names():
    return found(r"^### ([^\n]+)", texts("docs/reference.md"))


def method_words():
    return found(r'\{"(\w+)",', texts("protocol/methods.cpp"))


def text():
    tone = '; é\r\n(sine 440 {phase 1/2 "a b" #"bd"})'
    calls = [request("play", expr=["sine", 440], fade=0.1), [request("eval", text=tone), request("status", "a")]]
    return ([*pieces(), *map(json.dumps, calls), *(tone.encode(name) for name in ("utf-16", "utf-32", "cp1252"))],
            [*method_words(), "fn", "let", "def", "do", "if", "and", "or", "list", "var", "ratio", "\\u", "/*", "//"])


def mini():
    return found(r'(?:#|mini",? ?)"([^"]*)"', pieces()), ["..", "'maj", "'d2", "(3,8)", "%", "1e9", "65535", "0.001"]


def osc():
    packets = [osc_message("/play", "main", "(sine 440)", 0.5), osc_message("/feed", "tune", 220, 330),
               osc_bundle(1e9, osc_message("/set", "level", 1), osc_bundle(2e9, osc_message("/stop"))),
               *map(bytes.fromhex, found(r"^[0-9a-f]+$", texts("tests/end_to_end/tidal_packets.txt")))]
    slipped = [b"\xc0" + p.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0" for p in packets]
    return [*packets, *slipped, *(struct.pack(">I", len(p)) + p for p in packets)], ["#bundle\0", *method_words()]


def midi():
    track = [mido.MetaMessage("set_tempo", tempo=400000), mido.Message("program_change", program=5),
             mido.Message("note_on", note=60), mido.Message("note_on", note=64, time=200),
             mido.Message("sysex", data=[1, 2]), mido.Message("note_off", note=60, time=480)]
    files = []
    for kind, ticks in (0, 480), (1, 96), (1, -25 * 256 + 40):
        saved = io.BytesIO()
        mido.MidiFile(type=kind, ticks_per_beat=ticks, tracks=[mido.MidiTrack(track)] * (kind + 1)).save(file=saved)
        files.append(saved.getvalue())
    return files, ["MThd", "MTrk", "RIFF"]


def journal():
    manual = texts("docs/reliability.md")[0].partition("## The journal's format")[2]
    return texts("tests/end_to_end/*.journal"), [f'"{word}"' for word in found(r"`([\w-]+)`", [manual])]


def strained_examples():
    """Each operation's example, with each of its numbers and strings in turn at each extreme, or of another kind."""
    for example in found(r"^```lisp\n(.*?)^```", texts("docs/reference.md")):
        for value in re.finditer(r'(?<=[ \[])(-?[\d.]+|#?"[^"]*")(?=[ \])}])', example):
            # Inside `first`, a value's kind is not known until it is played.
            for other in (*EXTREMES, *(f"(first [{kind}])" for kind in OTHER_KINDS)):
                yield example[:value.start()] + other + example[value.end():]


def render():
    return [*pieces(), *strained_examples()], operation_names()


TARGETS = {target.__name__: target for target in (text, mini, osc, midi, journal, render)}


def write(target, folder, dictionary):
    inputs, words = TARGETS[target]()
    inputs += [path.read_bytes() for path in sorted(ROOT.glob(f"tests/fuzz/kept/{target}/*"))]
    folder.mkdir(parents=True, exist_ok=True)
    for number, data in enumerate(inputs):
        (folder / f"seed-{number}").write_bytes(data.encode() if isinstance(data, str) else data)
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in sorted(set(words)))
    dictionary.write_text("".join(f'"{word}"\n' for word in escaped))


if __name__ == "__main__":
    write(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
