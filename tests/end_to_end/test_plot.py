"""runnel plot. Each test reads the picture by its own axes, as a viewer would."""
import base64
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def plot(runnel):
    return lambda text, *flags: ElementTree.fromstring(runnel("plot", "-e", text, "-o", "-", *flags).stdout)


def numbers_in(text):
    return np.array([float(number) for number in re.findall(r"-?[\d.]+", text)])


def marks(picture, kind):
    return [path for path in picture.iter(SVG + "path") if path.get("class") == kind]


def ticks(picture, anchor, coordinate):
    """Where each label stands within the first panel."""
    offset = float(picture.find(SVG + "svg").get(coordinate)) + (4 if coordinate == "y" else 0)
    return {text.text: float(text.get(coordinate)) - offset
            for text in picture.iter(SVG + "text") if text.get("text-anchor") == anchor}


def test_values_lie_at_their_labels(plot):
    picture = plot("[0 10 1/2 4]", "--kind", "values")
    across, up = ticks(picture, "middle", "x"), ticks(picture, "end", "y")
    dots = numbers_in(marks(picture, "values")[0].get("d")).reshape(-1, 3)
    assert dots[:, 0] == pytest.approx([across[label] for label in "0123"], abs=0.2)
    assert dots[:, 1] == pytest.approx([up["0"], up["10"], up["0"] + (up["10"] - up["0"]) / 20, up["4"]], abs=0.2)


def test_lists_make_several_rows_and_records_need_a_field(plot, runnel):
    assert len(marks(plot("(zip (count) (rand 0 1))", "--take", 9), "values")) == 2
    assert len(marks(plot("(events {a (count)})", "--field", "a"), "values")) == 1
    assert "--field" in runnel("plot", "-e", "[{a 1}]", "--kind", "values", "-o", "-", status=1).stderr
    assert "no field `b`" in runnel("plot", "-e", "[{a 1}]", "--field", "b", "-o", "-", status=1).stderr


def test_a_histogram_counts(plot):
    def counts(*arguments):
        return [int(bar.findtext(SVG + "title")) for bar in plot(*arguments, "--kind", "histogram").iter(SVG + "rect")]

    assert counts("[3 5 5 6 3 5]") == [2, 0, 3, 1]
    assert counts("(/ (count) 9999)", "--bins", 4) == [2500] * 4
    assert sum(counts("[0.5 0.5]")) == 2


def test_a_waveform_shows_each_channel_and_a_single_click(plot):
    picture = plot("(channels (seq (take 24000 0) [1] (take 23999 0)) (const -0.5))")
    left, right = (numbers_in(shape.get("points")).reshape(-1, 2) for shape in picture.iter(SVG + "polygon"))
    assert left[left[:, 1].argmin(), 0] == pytest.approx(ticks(picture, "middle", "x")["0.5"], abs=2)
    assert np.ptp(right[:, 1]) == 0 and right[0, 1] > left[0, 1]


def test_a_spectrogram_is_brightest_at_the_frequency_that_sounds(plot):
    picture = plot("(sine (hold 1 [200 5000]))", "--kind", "spectrogram")
    link = next(picture.iter(SVG + "image")).get("{http://www.w3.org/1999/xlink}href")
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(link.split(",")[1]))).convert("L"))
    up = ticks(picture, "end", "y")
    assert pixels[:, [250, 750]].argmax(axis=0) == pytest.approx([up["200"], up["5000"]], abs=5)


@pytest.mark.parametrize("text", ["(seq (note c4) (loud -20 (note g4 2)))",
                                  "(events {pitch [c4 g4] dur [1 2] amp [1 0.1]})"])
def test_a_score_shows_time_pitch_and_loudness(plot, text):
    picture = plot(text)
    across, up = ticks(picture, "middle", "x"), ticks(picture, "end", "y")
    loud, soft = marks(picture, "note")
    assert numbers_in(loud.get("d")) == pytest.approx([across["0"], up["c4"], across["1"]], abs=1.1)
    assert numbers_in(soft.get("d")) == pytest.approx([across["1"], up["g4"], across["3"]], abs=1.1)
    assert float(loud.get("opacity")) > float(soft.get("opacity"))


def test_events_without_pitch_get_lanes_and_their_names_stay_text(plot):
    picture = plot('(events {instrument (select-sequence ["<b>&" "é"]) dur 0.5})', "--title", "</svg>\x01")
    assert len(marks(picture, "note")) == 20
    assert set(ticks(picture, "end", "y")) == {"<b>&", "é"}
    assert picture.findtext(SVG + "title") == "</svg>"


def test_nothing_to_draw_is_said(runnel):
    for text, kind, words in [("(empty)", "waveform", "no samples"), ("[]", "values", "no values"),
                              ("(take 9 (sine 1))", "score", "plays no notes"),
                              ('(list "x")', "values", "needs numbers")]:
        assert words in runnel("plot", "-e", text, "--kind", kind, "-o", "-", status=1).stderr
