"""Shows a stream in Jupyter, as a player and a waveform."""
import base64
import html
import io
import wave
from typing import Any

from ._tree import Tree
from .errors import RunnelError
from .expression import Expr
from .offline import render

_SECONDS, _RATE = 10.0, 48000
_WIDTH, _HEIGHT = 600, 80


def show(piece: Expr) -> str | None:
    """None leaves the notebook to show the plain repr."""
    try:
        if not piece._node.is_stream or Tree(piece._node).feeds:  # looking must not use up an iterator
            return None
        samples = render(piece.slice(0, _SECONDS), rate=_RATE)
    except ImportError:
        return None
    except RunnelError as error:
        return f"<pre>{html.escape(f'{piece!r} cannot be heard: {error}')}</pre>"
    if not len(samples):
        return None
    frames = samples.reshape(len(samples), -1)
    peak, seconds = float(abs(frames).max()), len(frames) / _RATE
    frames = frames / max(peak, 1)
    caption = f"{'the first ' if seconds >= _SECONDS else ''}{seconds:.3g} s, peak {peak:.3g}"
    return f"<div>{_waveform(frames)}<br>{_player(frames)}<br><small>{caption}</small></div>"


def _player(frames: Any) -> str:
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((frames.shape[1], 2, _RATE, 0, "NONE", ""))
        file.writeframes((frames * 32767).round().astype("<i2").tobytes())
    return f'<audio controls src="data:audio/wav;base64,{base64.b64encode(data.getvalue()).decode()}"></audio>'


def _waveform(frames: Any) -> str:
    import numpy
    outlines = []
    for index, channel in enumerate(frames.T):
        columns = numpy.array_split(channel, min(_WIDTH, len(channel)))
        edges = [(x, column.max()) for x, column in enumerate(columns)]
        edges += reversed([(x, column.min()) for x, column in enumerate(columns)])
        points = (f"{x * _WIDTH / len(columns):.0f},{_HEIGHT * (index + (1 - y) / 2):.1f}" for x, y in edges)
        outlines.append(f'<polygon fill="#3a7ca5" stroke="#3a7ca5" points="{" ".join(points)}"/>')
    return (f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="waveform" width="{_WIDTH}" '
            f'height="{_HEIGHT * len(outlines)}">{"".join(outlines)}</svg>')
