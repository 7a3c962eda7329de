# Written by scripts/generate from the declarations in server/ops. Do not edit.
# flake8: noqa: E501

STREAMS: frozenset[str] = frozenset([
    "adsr", "allpass", "arrange", "at", "at-abs", "at-bar", "at-rate", "audience", "audition", "bandpass",
    "bars", "bind", "bpm", "branch", "breakpoints", "by-vote", "changing", "channel", "channels", "choose",
    "comb", "compressor", "cons", "const", "context", "control", "count", "crescendo", "crowd-count",
    "crowd-events", "crowd-histogram", "crowd-joins", "crowd-leaves", "crowd-mean", "crowd-pick",
    "crowd-vote", "cue", "cycle", "defer", "degree", "delay", "dirt", "dirt-events", "drop", "each", "echo",
    "empty", "events", "events-before", "exp-line", "exp-rand", "expand", "exponential", "extend", "extract",
    "feed", "feedback", "filter", "fit", "flatten", "flip", "fmosc", "follow", "freeze", "gaussian", "glide",
    "glissando", "group", "high-shelf", "highpass", "hold", "http", "in-key", "in-register", "input",
    "interleave", "interpolate", "interval-walk", "iterate", "join", "keyed", "ladder", "latest", "lfo",
    "line", "loud", "loud-abs", "low-shelf", "lowpass", "lv2", "lv2-instrument", "map", "markov",
    "member-events", "member-input", "memo", "merge-events", "meter", "midi-clock", "midi-file", "midi-in",
    "midi-mono", "midi-play", "midi-poly", "mono", "noise", "normalize", "notch", "note", "one-pole",
    "osc-in", "pan", "pan-ring", "pattern->events", "pattern->stream", "peak-eq", "perform", "perform-live",
    "phasor", "pink-noise", "pitch->hz", "progress", "pwl", "ramps", "rand", "rand-int", "read-at", "remote",
    "repeat", "repeat-each", "repeatedly", "resample", "rest", "reverb", "sample", "saw", "scan", "schedule",
    "select-alea", "select-group", "select-ratio", "select-sequence", "select-series", "select-tendency",
    "send-color", "send-sound", "send-text", "seq", "seqrep", "set-logical-stop", "share", "sim", "simrep",
    "sine", "slice", "soundfont", "speech", "square", "stretch", "stretch-abs", "stride", "sustain",
    "sustain-abs", "table-note", "take", "take-while", "tcp-in", "tempo-curve", "tendency", "transpose",
    "transpose-abs", "triangle", "triangular", "udp-in", "unblock", "until", "walk", "walk-graph",
    "waveshape", "wavetable", "with-context", "with-controls", "with-starts", "with-waits", "ws-in",
    "zero-crossings", "zip",
])

POINTWISE: frozenset[str] = frozenset([
    "abs", "add", "ceil", "clip", "cos", "db->gain", "div", "drive", "exp", "floor", "floor-div", "gain->db",
    "hz->midi", "log", "max", "midi->hz", "min", "mod", "mul", "neg", "pow", "rescale", "round", "select",
    "sin", "sqrt", "sub", "tan", "tanh", "wavefold",
])

LAZY: frozenset[str] = frozenset([
    "at", "at-abs", "at-bar", "by-vote", "cons", "flip", "seq",
])

DEFAULTS: dict[str, dict[int, object]] = {
    "chord": {1: None},
    "control": {1: 0},
    "count": {0: 0, 1: 1},
    "crowd-mean": {1: 0},
    "events": {1: None},
    "feed": {1: 0},
    "input": {0: None},
    "lfo": {1: 1},
    "note": {1: 1},
    "osc-in": {1: '//*'},
    "osc-out": {2: None},
    "rand": {0: 0, 1: 1},
    "random": {0: 0, 1: 1},
    "remote": {1: 'main'},
    "rest": {0: 1},
    "shuffle": {1: None},
    "wave-segment": {2: None},
}
