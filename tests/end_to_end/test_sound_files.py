"""Sound files as they are really saved."""
import json
import struct

import numpy as np
import pytest

from harness import RATE, sine, strongest_frequency, write_wav

VALUES = [0.5, -0.25, 0.125, -1.0, 0.75] * 3
PCM, FLOAT = 1, 3


def chunk(name, body, size=None, pad=True):
    return name + struct.pack("<I", len(body) if size is None else size) + body + bytes(pad and len(body) % 2)


def layout(bits, encoding=PCM, extensible=False, channels=1):
    width = channels * bits // 8
    common = struct.pack("<HIIHH", channels, RATE, RATE * width, width, bits)
    if not extensible:
        return chunk(b"fmt ", struct.pack("<H", encoding) + common)
    guid = struct.pack("<H", encoding) + bytes.fromhex("000000001000800000aa00389b71")
    return chunk(b"fmt ", b"\xfe\xff" + common + struct.pack("<HHI", 22, bits, 0) + guid)


def integers(bits):
    if bits == 8:
        return bytes(int(128 + 128 * value) for value in VALUES)
    return b"".join(int(value * 2 ** (bits - 1)).to_bytes(bits // 8, "little", signed=True) for value in VALUES)


def riff(*chunks, size=None, name=b"RIFF"):
    return chunk(name, b"WAVE" + b"".join(chunks), size)


FORMAT, SAMPLES = layout(16), integers(16)
DATA = chunk(b"data", SAMPLES)
TAGS = chunk(b"LIST", b"INFO" + chunk(b"INAM", b"title\0"))
UNKNOWN = 0xFFFFFFFF

WAVS = {
    **{f"{bits}-bit integers": riff(layout(bits), chunk(b"data", integers(bits))) for bits in (8, 16, 24, 32, 64)},
    **{f"{bits}-bit extensible": riff(layout(bits, PCM, True), chunk(b"data", integers(bits))) for bits in (8, 24, 64)},
    **{f"{bits}-bit floats": riff(layout(bits, FLOAT), chunk(b"data", np.array(VALUES, f"<f{bits // 8}").tobytes()))
       for bits in (32, 64)},
    "extensible floats": riff(layout(32, FLOAT, True), chunk(b"data", np.array(VALUES, "<f4").tobytes())),
    "RF64": riff(chunk(b"ds64", struct.pack("<QQQI", 102, 30, 15, 0)), FORMAT, chunk(b"data", SAMPLES, UNKNOWN),
                 size=UNKNOWN, name=b"RF64"),
    "RF64 never closed": riff(chunk(b"ds64", bytes(28)), FORMAT, chunk(b"data", SAMPLES, UNKNOWN),
                              size=UNKNOWN, name=b"RF64"),
    "BW64": riff(chunk(b"ds64", struct.pack("<QQQI", 102, 30, 15, 0)), FORMAT, chunk(b"data", SAMPLES, UNKNOWN),
                 size=UNKNOWN, name=b"BW64"),
    "chunks before and after": riff(chunk(b"JUNK", bytes(9)), FORMAT, chunk(b"bext", bytes(603)), DATA, TAGS),
    "an odd chunk": riff(FORMAT, chunk(b"note", b"odd"), DATA),
    "an odd chunk without its padding": riff(FORMAT, chunk(b"note", b"odd", pad=False), DATA),
    "a broken chunk after the samples": riff(FORMAT, DATA, chunk(b"smpl", b"abc", 9999)),
    "the format after the samples": riff(DATA, FORMAT),
    "a wrong outer length": riff(FORMAT, DATA, size=20),
    "no outer length": riff(FORMAT, DATA, size=0),
    "cut short": riff(FORMAT, chunk(b"data", SAMPLES, 1_000_000), size=1_000_036),
    "cut inside a sample": riff(FORMAT, chunk(b"data", SAMPLES + b"\1", 1000, pad=False))[:44 + len(SAMPLES) + 1],
    "written to a pipe": riff(FORMAT, chunk(b"data", SAMPLES, UNKNOWN), size=UNKNOWN),
    "never closed": riff(FORMAT, chunk(b"data", SAMPLES, 0), size=36),
    "never closed, with no lengths": riff(FORMAT, chunk(b"data", SAMPLES, 0), size=0),
    "an ID3 tag in front": b"ID3\3\0\0\0\0\0\x10" + bytes(16) + riff(FORMAT, DATA),
    "an ID3 tag behind": riff(FORMAT, DATA) + b"TAG" + bytes(125),
}


def samples_in(runnel, name):
    return json.loads(runnel("eval", "-", "--take", 100, input=json.dumps(["sample", name])).stdout)


@pytest.mark.parametrize("kind", WAVS)
def test_every_kind_of_wav_gives_the_same_samples(runnel, tmp_path, kind):
    (tmp_path / "a.wav").write_bytes(WAVS[kind])
    assert samples_in(runnel, "a.wav") == VALUES


def test_a_wav_without_samples_is_empty_whatever_follows(runnel, tmp_path):
    (tmp_path / "a.wav").write_bytes(riff(FORMAT, chunk(b"data", b""), TAGS))
    assert samples_in(runnel, "a.wav") == []


@pytest.mark.parametrize("extension", ["aiff", "caf", "w64", "flac", "ogg", "opus", "mp3"])
@pytest.mark.parametrize("streamed", [[], ["--max-resident", 0]])
def test_other_formats_are_known_by_content(runnel, render, tmp_path, extension, streamed):
    runnel("render", "-e", "(* 0.5 (sine 440))", "--seconds", 1, "--rate", 24000, "-o", f"a.{extension}")
    (tmp_path / f"a.{extension}").rename(tmp_path / "über 音 1.wav")
    sound = render('(sample "über 音 1.wav")', *streamed)[:, 0]
    assert len(sound) == RATE
    assert strongest_frequency(sound) == 440 and sound.std() == pytest.approx(0.5 / 2**0.5, rel=0.03)


def test_a_flac_that_does_not_know_its_length_is_measured(runnel, render, tmp_path):
    runnel("render", "-e", "(* 0.5 (sine 440))", "--seconds", 1, "-o", "a.flac")
    data = bytearray((tmp_path / "a.flac").read_bytes())
    data[22:26] = bytes(4)  # the count of samples in STREAMINFO
    (tmp_path / "a.flac").write_bytes(data)
    assert np.abs(render('(sample "a.flac")')[:, 0] - 0.5 * sine(440, RATE)).max() < 1e-5


def test_an_mp3_without_its_info_frame_plays_to_its_end(runnel, render, tmp_path):
    runnel("render", "-e", "(seq (slice 0 1 (* 0.5 (noise))) (slice 0 3 (* 0.5 (sine 440))))", "-o", "a.mp3")
    data = (tmp_path / "a.mp3").read_bytes()
    (tmp_path / "a.mp3").write_bytes(data.replace(b"Xing", bytes(4), 1))
    sound = render('(sample "a.mp3")')[:, 0]
    assert 4 * RATE <= len(sound) < 4.1 * RATE
    assert strongest_frequency(sound[-RATE // 2:]) == 440


@pytest.mark.parametrize("extension", ["flac", "ogg", "mp3", "aiff"])
def test_a_file_cut_short_plays_as_far_as_it_goes(runnel, render, tmp_path, extension):
    runnel("render", "-e", "(* 0.3 (noise))", "--seconds", 4, "-o", f"a.{extension}")
    path = tmp_path / f"a.{extension}"
    path.write_bytes(path.read_bytes()[:path.stat().st_size // 2])
    sound = render(f'(sample "{path.name}")')[:, 0]
    assert RATE < len(sound) < 2.2 * RATE and sound[-100:].any()


@pytest.mark.parametrize("rate, channels", [(4000, 1), (11025, 3), (44101, 2), (384000, 64)])
def test_any_rate_and_width(render, tmp_path, rate, channels):
    gains = np.linspace(0.5, -0.5, channels)
    write_wav(tmp_path / "a.wav", np.outer(sine(100, rate // 2, rate), gains), rate)
    sound = render('(sample "a.wav")')
    assert abs(len(sound) - RATE // 2) <= 3
    assert np.abs(sound - np.outer(sine(100, len(sound)), gains))[6000:-6000].max() < 1e-4


@pytest.mark.parametrize("content, reason", [
    (b"", "empty"),
    (b"<html>404 Not Found</html>", "known format"),
    (b"\0\0\0\x20ftypM4A " + bytes(100), "AAC"),
    (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
    (riff(FORMAT), "data"),
    (riff(layout(16, channels=65), chunk(b"data", bytes(130))), "65 channels"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_cannot_be_read_is_named_with_the_reason(runnel, tmp_path, content, reason):
    (tmp_path / "my sound.wav").write_bytes(content)
    complaint = runnel("eval", "-e", '(sample "my sound.wav")', status=1).stderr
    assert "my sound.wav" in complaint and reason in complaint


@pytest.mark.parametrize("sound", ['(sample (str "a.w" "av"))',
                                   '(join (map (fn (stem) (sample (str stem "av"))) (seq ["a.w"])))'])
def test_freeze_hears_a_changed_file_whose_name_is_computed(start_daemon, tmp_path, sound):
    daemon = start_daemon()
    for level in 0.25, 0.5:
        write_wav(tmp_path / "a.wav", np.full(999, level))
        assert daemon.call("eval", text=f"(take 1 (drop 500 (freeze {sound})))")["value"] == [level]
