# Written by scripts/generate from the declarations in server/ops. Do not edit.
# flake8: noqa: E501

STREAMS: frozenset[str] = frozenset([
    "adsr", "allpass", "arrange", "at", "at-abs", "at-bar", "at-rate", "audition", "bandpass", "bars", "bind",
    "bpm", "branch", "breakpoints", "changing", "channel", "channels", "choose", "comb", "compressor", "cons",
    "const", "context", "control", "count", "crescendo", "cue", "cycle", "defer", "degree", "delay", "dirt",
    "drop", "each", "echo", "empty", "events", "events-before", "exp-line", "exp-rand", "expand",
    "exponential", "extend", "extract", "feed", "feedback", "filter", "fit", "flatten", "flip", "fmosc",
    "follow", "freeze", "gaussian", "glide", "glissando", "group", "high-shelf", "highpass", "hold", "in-key",
    "in-register", "input", "interleave", "interpolate", "interval-walk", "iterate", "join", "keyed",
    "ladder", "lfo", "line", "loud", "loud-abs", "low-shelf", "lowpass", "map", "markov", "memo",
    "merge-events", "meter", "mono", "noise", "normalize", "notch", "note", "one-pole", "pan", "pan-ring",
    "pattern->events", "pattern->stream", "peak-eq", "perform", "phasor", "pink-noise", "pitch->hz",
    "progress", "pwl", "ramps", "rand", "rand-int", "read-at", "repeat", "repeat-each", "repeatedly",
    "resample", "rest", "reverb", "sample", "saw", "scan", "schedule", "select-alea", "select-group",
    "select-ratio", "select-sequence", "select-series", "select-tendency", "seq", "seqrep",
    "set-logical-stop", "share", "sim", "simrep", "sine", "slice", "square", "stretch", "stretch-abs",
    "stride", "sustain", "sustain-abs", "table-note", "take", "take-while", "tempo-curve", "tendency",
    "transpose", "transpose-abs", "triangle", "triangular", "until", "walk", "walk-graph", "waveshape",
    "wavetable", "with-context", "with-starts", "with-waits", "zero-crossings", "zip",
])

POINTWISE: frozenset[str] = frozenset([
    "abs", "add", "ceil", "clip", "cos", "db->gain", "div", "drive", "exp", "floor", "floor-div", "gain->db",
    "hz->midi", "log", "max", "midi->hz", "min", "mod", "mul", "neg", "pow", "rescale", "round", "select",
    "sin", "sqrt", "sub", "tan", "tanh", "wavefold",
])

LAZY: frozenset[str] = frozenset([
    "at", "at-abs", "at-bar", "cons", "flip", "seq",
])

DEFAULTS: dict[str, dict[int, object]] = {
    "chord": {1: None},
    "control": {1: 0},
    "count": {0: 0, 1: 1},
    "events": {1: None},
    "feed": {1: 0},
    "input": {0: None},
    "lfo": {1: 1},
    "note": {1: 1},
    "rand": {0: 0, 1: 1},
    "random": {0: 0, 1: 1},
    "rest": {0: 1},
    "shuffle": {1: None},
    "wave-segment": {2: None},
}
