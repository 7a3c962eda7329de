# Written by scripts/generate from the declarations in server/ops. Do not edit.
# flake8: noqa: E501
"""A function for each of the server's operations."""
from __future__ import annotations

from .expression import Expr, Function, Like, Signal, Text
from .expression import operation as _operation

__all__ = [
    "abs_", "add", "adsr", "alea", "allpass", "almost_always", "almost_never", "append", "apply", "arp",
    "arrange", "arrange_cycles", "at", "at_abs", "at_bar", "at_rate", "audience", "audition", "bandpass",
    "bars", "bind", "bite", "bpm", "branch", "breakpoints", "by_vote", "cat", "ceil", "changing", "channel",
    "channels", "char_codes", "choose", "choose_signal", "chop", "chord", "chords", "chunk", "clip",
    "collect", "comb", "compress", "compressor", "cons", "const", "contains", "context", "control",
    "controls", "cos", "cosine_signal", "count", "crescendo", "crowd_count", "crowd_events", "crowd_group",
    "crowd_histogram", "crowd_joins", "crowd_leaves", "crowd_mean", "crowd_pick", "crowd_vote", "ctl", "cue",
    "cycle", "db_to_gain", "defer", "degrade", "degrade_by", "degree", "delay", "dirt", "dirt_events", "div",
    "drive", "drop", "duration", "each", "early", "echo", "emit", "empty", "eq", "euclid", "euclid_full",
    "euclid_inv", "euclid_off", "event_type", "events", "events_before", "every", "every_from", "exp",
    "exp_line", "exp_rand", "expand", "exponential", "extend", "extract", "fast", "fast_gap", "fastcat",
    "feed", "feedback", "filter_", "first", "fit", "flatten", "flip", "floor", "floor_div", "fmosc", "fold",
    "follow", "freeze", "gain_to_db", "gaussian", "ge", "get", "get_or", "glide", "glissando", "group", "gt",
    "has", "high_shelf", "highpass", "hold", "http", "hurry", "hz_to_midi", "in_key", "in_register",
    "index_of", "inner_bind", "input_", "inside", "interleave", "interpolate", "interval_matrix",
    "interval_walk", "inv", "irand", "is_empty", "isaw_signal", "iter_", "iter_back", "iterate", "join",
    "join_text", "jux", "jux_by", "keyed", "keys", "ladder", "last", "late", "latest", "layer", "le",
    "length", "lfo", "line", "line_shape", "linger", "list_", "log", "loop_at", "loud", "loud_abs",
    "low_shelf", "lower", "lowpass", "lt", "lv2", "lv2_instrument", "map_", "markov", "mask", "max_",
    "member_events", "member_input", "memo", "merge", "merge_events", "meter", "midi_clock", "midi_file",
    "midi_in", "midi_mono", "midi_out", "midi_play", "midi_poly", "midi_to_hz", "min_", "mini", "mod", "mono",
    "mul", "ne", "neg", "noise", "normalize", "not_", "notch", "note", "nth", "number", "off", "often",
    "one_pole", "osc", "osc_in", "osc_out", "outer_bind", "outside", "palindrome", "pan", "pan_ring",
    "pat_add", "pat_add_left", "pat_add_right", "pat_bind", "pat_div", "pat_div_left", "pat_div_right",
    "pat_filter", "pat_map", "pat_mul", "pat_mul_left", "pat_mul_right", "pat_sub", "pat_sub_left",
    "pat_sub_right", "pat_zip", "pat_zip_left", "pat_zip_right", "pattern_to_events", "pattern_to_stream",
    "peak_eq", "perform", "perform_live", "perlin_signal", "phasor", "phone_buttons", "phone_choice",
    "phone_pad", "phone_slider", "phone_text", "phone_tilt", "pick_pattern", "pink_noise", "pitch",
    "pitch_to_hz", "ply", "pow_", "press", "press_by", "progress", "pulse", "pure", "put", "pwl", "query",
    "ramps", "rand", "rand_int", "rand_signal", "randcat", "random_", "range_", "range_exp", "rarely",
    "ratio", "read_at", "remote", "repeat", "repeat_cycles", "repeat_each", "repeatedly", "replace",
    "resample", "rescale", "rest", "rev", "reverb", "reverse", "ribbon", "rot", "rotate", "round_", "run_",
    "sample", "saw", "saw_signal", "scale", "scale_pitches", "scan", "schedule", "scramble", "segment",
    "select_", "select_alea", "select_group", "select_ratio", "select_sequence", "select_series",
    "select_tendency", "send_color", "send_sound", "send_text", "seq", "seqrep", "sequence", "series",
    "set_control", "set_logical_stop", "sew", "share", "shuffle", "silence", "sim", "simrep", "sin", "sine",
    "sine_signal", "slice_", "slow", "some_cycles", "some_cycles_by", "sometimes", "sometimes_by", "sort",
    "sort_by", "sound", "soundfont", "speech", "splice", "split", "sqrt", "square", "square_signal",
    "squeeze_bind", "stack", "starts_with", "str_", "stretch", "stretch_abs", "striate", "stride", "struct",
    "stut", "stut_with", "sub", "substring", "sum_", "superimpose", "sustain", "sustain_abs", "swing",
    "swing_by", "table_note", "take", "take_while", "tan", "tanh", "tcp_in", "tempo_curve", "tendency",
    "time_signal", "timecat", "transpose", "transpose_abs", "tri_signal", "triangle", "triangular", "trunc",
    "type_of", "udp_in", "udp_out", "unblock", "undegrade_by", "until", "upper", "values", "walk",
    "walk_graph", "wave_segment", "wavefold", "waveshape", "wavetable", "when_mod", "while_", "with_context",
    "with_controls", "with_starts", "with_waits", "within", "without", "ws_in", "ws_out", "zero_crossings",
    "zip_", "zoom",
]


@_operation("add")
def add(*terms: Signal) -> Expr:
    """The sum of numbers, or of streams element by element: a mix.

    Ends: with the longest of its streams; a number does not prolong it.

    As text: (+ [1 2 3 4] [10 20])
    """
    return Expr._call("add", [*terms])


@_operation("mul")
def mul(*factors: Signal) -> Expr:
    """The product of numbers, or of streams element by element: a gain or an envelope.

    Ends: as soon as any of its streams does.

    As text: (* 0.2 (sine 440) (line 1 0 0.5))
    """
    return Expr._call("mul", [*factors])


@_operation("neg")
def neg(x: Signal) -> Expr:
    """The opposite of a number, or of each element.

    Ends: as soon as any of its streams does.

    As text: (neg [1 -2])
    """
    return Expr._call("neg", [x])


@_operation("sub")
def sub(x: Signal, *others: Signal) -> Expr:
    """The first less the others; with one argument, its opposite.

    Ends: with the longest of its streams; a number does not prolong it.

    As text: (- [1 2] [10 20 30])
    """
    return Expr._call("sub", [x, *others])


@_operation("div")
def div(x: Signal, *divisors: Signal) -> Expr:
    """The first divided by the others; with one argument, 1 divided by it.

    Ends: as soon as any of its streams does.

    As text: (/ (+ (sine 440) (sine 660)) 4)
    """
    return Expr._call("div", [x, *divisors])


@_operation("ratio")
def ratio(numerator: Signal, denominator: Signal) -> Expr:
    """An exact fraction of two whole numbers or fractions; `1/4` is short for `(ratio 1 4)`.

    As text: (+ (ratio 1 3) 1/6)
    """
    return Expr._call("ratio", [numerator, denominator])


@_operation("phone-slider")
def phone_slider(name: Text, *, min: Signal | None = None, max: Signal | None = None, default: Signal | None = None, label: Text | None = None) -> Expr:
    """A slider, for `with-controls`. What members send is held within min and max.

    Defaults: min = 0, max = 1.

    As text: (phone-slider "hz" {min 100 max 800 default 220 label "Pitch"})
    """
    return Expr._call("phone-slider", [name], {"min": min, "max": max, "default": default, "label": label})


@_operation("phone-pad")
def phone_pad(name: Text, y: Text, *, min: Signal | None = None, max: Signal | None = None, y_min: Signal | None = None, y_max: Signal | None = None, label: Text | None = None) -> Expr:
    """A surface to touch, for `with-controls`. It sets the input `name` from left to right, and the input
    `y` from bottom to top.

    Defaults: min = 0, max = 1, y-min = 0, y-max = 1.

    As text: (phone-pad "x" "y" {label "Move your finger"})
    """
    return Expr._call("phone-pad", [name, y], {"min": min, "max": max, "y-min": y_min, "y-max": y_max, "label": label})


@_operation("phone-tilt")
def phone_tilt(name: Text, y: Text, *, min: Signal | None = None, max: Signal | None = None, y_min: Signal | None = None, y_max: Signal | None = None, label: Text | None = None) -> Expr:
    """As `phone-pad`, moved by tilting the phone; one without sensors is touched instead.

    Defaults: min = 0, max = 1, y-min = 0, y-max = 1.

    As text: (phone-tilt "roll" "pitch" {min -1 max 1})
    """
    return Expr._call("phone-tilt", [name, y], {"min": min, "max": max, "y-min": y_min, "y-max": y_max, "label": label})


@_operation("phone-buttons")
def phone_buttons(name: Text, labels: Like, *, label: Text | None = None) -> Expr:
    """Buttons, for `with-controls`. Each tap is an event whose value is the button's index.

    As text: (phone-buttons "hit" ["low" "high"])
    """
    return Expr._call("phone-buttons", [name, labels], {"label": label})


@_operation("phone-choice")
def phone_choice(name: Text, labels: Like, *, label: Text | None = None) -> Expr:
    """A vote, for `with-controls`: each member holds one index. Each showing starts afresh.

    As text: (phone-choice "next" ["rain" "sun"] {label "What next?"})
    """
    return Expr._call("phone-choice", [name, labels], {"label": label})


@_operation("phone-text")
def phone_text(name: Text, *, label: Text | None = None) -> Expr:
    """A line to type, for `with-controls`. Each text sent is an event of at most 200 bytes.

    As text: (phone-text "word" {label "One word for tonight"})
    """
    return Expr._call("phone-text", [name], {"label": label})


@_operation("with-controls")
def with_controls(controls: Like, s: Like) -> Expr:
    """Plays s, and shows the controls on every phone until its logical stop.

    Ends: with s.

    As text: (with-controls [(phone-slider "hz" {min 100 max 800})] (* 0.2 (sine (crowd-mean "hz"
    220))))
    """
    return Expr._call("with-controls", [controls, s])


@_operation("crowd-count")
def crowd_count(*, smooth: Signal | None = None, group: Like | None = None) -> Expr:
    """How many members are here.

    Ends: never.

    Defaults: smooth = 0.

    As text: (* 0.2 (sine (+ 220 (crowd-count {smooth 1}))))
    """
    return Expr._call("crowd-count", [], {"smooth": smooth, "group": group})


@_operation("crowd-mean")
def crowd_mean(name: Text, default: Signal | None = None, *, smooth: Signal | None = None, group: Like | None = None) -> Expr:
    """The mean of an input over the members who have set it; the default while none has.

    Ends: never.

    Defaults: default = 0, smooth = 0.05.

    As text: (* 0.2 (sine (crowd-mean "hz" 220)))
    """
    return Expr._call("crowd-mean", [name, default], {"smooth": smooth, "group": group})


@_operation("crowd-vote")
def crowd_vote(name: Text, *, group: Like | None = None) -> Expr:
    """The choice, counted from 0, that most members hold now. Of equals, the first leads.

    Ends: never.

    As text: (* 0.2 (sine (* 220 (+ 1 (crowd-vote "chord")))))
    """
    return Expr._call("crowd-vote", [name], {"group": group})


@_operation("by-vote")
def by_vote(name: Text, *sections: Like) -> Expr:
    """Plays the section that has the most votes at the moment it is reached.

    Ends: with the section it chose.

    As text: (seq (with-controls [(phone-choice "next" ["low" "high"])] (rest 1)) (* 0.2 (by-vote "next"
    (note c3) (note c5))))
    """
    return Expr._call("by-vote", [name, *sections])


@_operation("crowd-histogram")
def crowd_histogram(name: Text, bins: Signal, *, min: Signal | None = None, max: Signal | None = None, group: Like | None = None) -> Expr:
    """Lists of how many members are in each of `bins` equal parts of an input's range: min to max, or else
    its control's, or else 0 to 1.

    Ends: never.

    As text: (map (fn (bins) (nth 0 bins)) (crowd-histogram "x" 4))
    """
    return Expr._call("crowd-histogram", [name, bins], {"min": min, "max": max, "group": group})


@_operation("crowd-pick")
def crowd_pick(*, group: Like | None = None) -> Expr:
    """Members picked at random; 0, which is nobody, from an empty room.

    Ends: never.

    As text: (send-text (first (crowd-pick)) "Your solo")
    """
    return Expr._call("crowd-pick", [], {"group": group})


@_operation("crowd-group")
def crowd_group(index: Signal, groups: Signal) -> Expr:
    """One of several equal groups, counted from 0, to send to or to give as the option `group`. A member
    is in the group `(mod member groups)`.

    As text: (send-color (crowd-group 0 2) "orange")
    """
    return Expr._call("crowd-group", [index, groups])


@_operation("member-events")
def member_events(name: Text, member: Signal) -> Expr:
    """One member's taps or texts, each a record of `member` and `value`: the button's index, or the text.
    `perform` plays them as they happen, also through `map`, `filter` and the like.

    Ends: never under `perform`; elsewhere, when no event is waiting.

    As text: (audience (fn (m) (perform (fn (e) (* 0.1 (note c5 0.2))) (member-events "hit" m))))
    """
    return Expr._call("member-events", [name, member])


@_operation("crowd-events")
def crowd_events(name: Text) -> Expr:
    """Everyone's taps or texts, as `member-events` gives one member's.

    Ends: never under `perform`; elsewhere, when no event is waiting.

    As text: (perform (fn (e) (* 0.1 (note (+ c5 (get "value" e)) 0.2))) (crowd-events "hit"))
    """
    return Expr._call("crowd-events", [name])


@_operation("crowd-joins")
def crowd_joins() -> Expr:
    """An event with the field `member` for each who joins or comes back.

    Ends: never under `perform`; elsewhere, when no event is waiting.

    As text: (perform (fn (e) (* 0.1 (note g5 0.2))) (crowd-joins))
    """
    return Expr._call("crowd-joins", [])


@_operation("crowd-leaves")
def crowd_leaves() -> Expr:
    """An event with the field `member` for each who leaves or is muted.

    Ends: never under `perform`; elsewhere, when no event is waiting.

    As text: (perform (fn (e) (* 0.1 (note g3 0.2))) (crowd-leaves))
    """
    return Expr._call("crowd-leaves", [])


@_operation("audience")
def audience(f: Function, *, fade: Signal | None = None, group: Like | None = None) -> Expr:
    """Plays `(f member)` for each member, from when they join until `fade` seconds after they leave. A
    member is a whole number from 1.

    Ends: never.

    Defaults: fade = 0.1.

    As text: (audience (fn (m) (* 0.01 (sine (member-input "hz" 220 m)))))
    """
    return Expr._call("audience", [f], {"fade": fade, "group": group})


@_operation("member-input")
def member_input(name: Text, default: Signal, member: Signal, *, smooth: Signal | None = None, min: Signal | None = None, max: Signal | None = None) -> Expr:
    """One member's live value, within its control's range and min and max. It slides to each new value
    over `smooth` seconds. Where no controls are declared, phones show a slider for it.

    Ends: never.

    Defaults: smooth = 0.02.

    As text: (audience (fn (m) (* 0.01 (sine (member-input "hz" 220 m {min 100 max 800})))))
    """
    return Expr._call("member-input", [name, default, member], {"smooth": smooth, "min": min, "max": max})


@_operation("send-color")
def send_color(to: Like, color: Text, *, fade: Signal | None = None) -> Expr:
    """When played, gives phones a CSS colour. `to` is a member, a `crowd-group` or "all".

    Ends: at once.

    Defaults: fade = 0.3.

    As text: (seq (send-color "all" "#ff8800") (* 0.2 (note c4)))
    """
    return Expr._call("send-color", [to, color], {"fade": fade})


@_operation("send-text")
def send_text(to: Like, text: Text) -> Expr:
    """When played, shows a line on phones. `to` is a member, a `crowd-group` or "all".

    Ends: at once.

    As text: (seq (send-text "all" "Listen") (* 0.2 (note c4)))
    """
    return Expr._call("send-text", [to, text])


@_operation("send-sound")
def send_sound(to: Like, sound: Like, *, delay: Signal | None = None, seconds: Signal | None = None, gain: Signal | None = None, wave: Text | None = None) -> Expr:
    """When played, has phones sound together, `delay` seconds later. `sound` is the Hz of a struck tone
    that dies away in `seconds`, or the name of a sound file under a media folder.

    Ends: at once.

    Defaults: delay = 0.5, seconds = 1, gain = 0.5, wave = sine.

    As text: (seq (send-sound "all" 880) (rest 0.5) (* 0.2 (note a3)))
    """
    return Expr._call("send-sound", [to, sound], {"delay": delay, "seconds": seconds, "gain": gain, "wave": wave})


@_operation("context")
def context(f: Function) -> Expr:
    """A behaviour that answers its context in its own way. On each play, f gets a record of start,
    stretch, sustain, transpose, loud, rate and the piece's own fields.

    Ends: with the stream that f gives.

    As text: (def (tremolo p) (context (fn (c) (stretch-abs 0.05 (seqrep (/ (get "stretch" c) 0.05) (fn
    (i) (* (note p) (pwl 0.5 0.3 1)))))))) (stretch 2 (tremolo a4))
    """
    return Expr._call("context", [f])


@_operation("with-context")
def with_context(fields: Like, b: Like) -> Expr:
    """Adds fields of the piece's own to the context of b, for `context` to read.

    Ends: with b.

    As text: (with-context {bright 900} (context (fn (c) (* 0.2 (lowpass (get "bright" c) (saw 110))))))
    """
    return Expr._call("with-context", [fields, b])


@_operation("note")
def note(pitch: Signal, seconds: Signal | None = None) -> Expr:
    """A sine at a pitch (69 is 440 Hz) that follows every transformation.

    Ends: after seconds times stretch times sustain; it stops at seconds times stretch.

    Defaults: seconds = 1.

    As text: (loud -12 (note a4 0.5))
    """
    return Expr._call("note", [pitch, seconds])


@_operation("lfo")
def lfo(hz: Signal, seconds: Signal | None = None) -> Expr:
    """A sine that is timed like a note, but whose rate and level no transformation changes.

    Ends: as `note` does.

    Defaults: seconds = 1.

    As text: (* 0.2 (note c4) (lfo 6))
    """
    return Expr._call("lfo", [hz, seconds])


@_operation("rest")
def rest(seconds: Signal | None = None) -> Expr:
    """Silence.

    Ends: after seconds times stretch times sustain.

    Defaults: seconds = 1.

    As text: (* 0.2 (seq (note c4 0.1) (rest 0.2) (note c4 0.1)))
    """
    return Expr._call("rest", [seconds])


@_operation("pitch->hz")
def pitch_to_hz(pitch: Signal) -> Expr:
    """The frequency of a pitch under the transposition in force, for an instrument of your own.

    Ends: with pitch, if that is a finite stream.

    As text: (transpose 12 (* 0.2 (saw (pitch->hz c3))))
    """
    return Expr._call("pitch->hz", [pitch])


@_operation("cue")
def cue(b: Signal) -> Expr:
    """Moves the beginning of any sound to the current start, and applies the loudness to it.

    Ends: with b.

    As text: (loud -6 (cue (at 5 (sample "clip.wav"))))
    """
    return Expr._call("cue", [b])


@_operation("extract")
def extract(from_: Signal, to: Signal, b: Like) -> Expr:
    """As `slice`, but the logical stop is where the part ends, whatever b's is.

    Ends: at `to`, or with b.

    As text: (* 0.2 (extract 0.05 0.4 (seq (note c4 0.25) (note e4 0.25))))
    """
    return Expr._call("extract", [from_, to, b])


@_operation("set-logical-stop")
def set_logical_stop(seconds: Signal, b: Like) -> Expr:
    """Says when the next part of a `seq` starts, so that b can ring into it or leave a gap.

    Ends: with b.

    As text: (* 0.2 (seq (set-logical-stop 0.2 (note c4)) (note g4)))
    """
    return Expr._call("set-logical-stop", [seconds, b])


@_operation("table-note")
def table_note(pitch: Signal, seconds: Signal, sound: Like, *, root: Signal | None = None) -> Expr:
    """A `note` whose wave is cut from any finite sound. The sound is taken as one cycle; or, if `root`
    gives its own pitch, it is looped at whatever speed turns that into `pitch`.

    Ends: as `note` does.

    As text: (table-note e4 0.5 (slice 0 0.1 (sample "clip.wav")) {root a3})
    """
    return Expr._call("table-note", [pitch, seconds, sound], {"root": root})


@_operation("fmosc")
def fmosc(pitch: Signal, modulation: Signal, *, table: Like | None = None, root: Signal | None = None) -> Expr:
    """A sine that follows transposition and loudness like a `note`, with `modulation` in Hz added to its
    frequency. `table` and `root` give it a wave, as for `table-note`.

    Ends: with the modulation.

    As text: (loud -12 (fmosc a4 (* 8 (lfo 6 1))))
    """
    return Expr._call("fmosc", [pitch, modulation], {"table": table, "root": root})


@_operation("choose")
def choose(items: Like, *, weights: Like | None = None) -> Expr:
    """Endless random picks from a list, all equally likely unless there are weights.

    Ends: never.

    As text: (choose [60 64 67] {weights [3 1 1]})
    """
    return Expr._call("choose", [items], {"weights": weights})


@_operation("flip")
def flip(a: Like, b: Like) -> Expr:
    """One of two streams, chosen anew on each play.

    Ends: with the stream it chose.

    As text: (cycle (flip [1 2] [0]))
    """
    return Expr._call("flip", [a, b])


@_operation("branch")
def branch(way: Like, *others: Like) -> Expr:
    """One of several [weight stream] pairs, chosen anew on each play. A weight may be a `control`.

    Ends: with the stream it chose.

    As text: (cycle (branch [3 [1 2]] [1 [0]]))
    """
    return Expr._call("branch", [way, *others])


@_operation("shuffle")
def shuffle(items: Like, p: Like | None = None) -> Expr:
    """The items of a list or finite stream, in a new order on each play. `(shuffle 4 p)` plays the
    quarters of each cycle of a pattern in a new order.

    Ends: after the last item.

    As text: (cycle (shuffle [1 2 3]))
    """
    return Expr._call("shuffle", [items, p])


@_operation("markov")
def markov(start: Text, graph: Like) -> Expr:
    """The names met on a walk over a graph, in which each name has a record of next names and their
    weights.

    Ends: after a name with no way on.

    As text: (markov "a" {a {a 1 b 2} b {a 1}})
    """
    return Expr._call("markov", [start, graph])


@_operation("walk-graph")
def walk_graph(start: Text, graph: Like, sections: Like) -> Expr:
    """Plays named sections in the order of a `markov` walk over the graph.

    Ends: after a section with no way on.

    As text: (* 0.2 (walk-graph "verse" {verse {verse 1 chorus 2} chorus {verse 1}} {verse (note c4 0.2)
    chorus (note g4 0.4)}))
    """
    return Expr._call("walk-graph", [start, graph, sections])


@_operation("rand")
def rand(lo: Signal | None = None, hi: Signal | None = None) -> Expr:
    """Uniform random numbers from lo up to hi.

    Ends: as soon as any of its streams does.

    Defaults: lo = 0, hi = 1.

    As text: (rand 200 800)
    """
    return Expr._call("rand", [lo, hi])


@_operation("rand-int")
def rand_int(lo: Signal, hi: Signal) -> Expr:
    """Random whole numbers from lo to hi, both included.

    Ends: as soon as any of its streams does.

    As text: (rand-int 60 72)
    """
    return Expr._call("rand-int", [lo, hi])


@_operation("exp-rand")
def exp_rand(lo: Signal, hi: Signal) -> Expr:
    """Random numbers between lo and hi with every ratio equally likely, as suits frequencies.

    Ends: as soon as any of its streams does.

    As text: (exp-rand 100 4000)
    """
    return Expr._call("exp-rand", [lo, hi])


@_operation("exponential")
def exponential(mean: Signal) -> Expr:
    """Exponentially distributed numbers: the gaps between events that come at random.

    Ends: as soon as any of its streams does.

    As text: (exponential 0.25)
    """
    return Expr._call("exponential", [mean])


@_operation("gaussian")
def gaussian(mean: Signal, deviation: Signal) -> Expr:
    """Normally distributed numbers.

    Ends: as soon as any of its streams does.

    As text: (gaussian 60 3)
    """
    return Expr._call("gaussian", [mean, deviation])


@_operation("triangular")
def triangular(lo: Signal, hi: Signal) -> Expr:
    """Random numbers between lo and hi, likeliest in the middle.

    Ends: as soon as any of its streams does.

    As text: (triangular 0 1)
    """
    return Expr._call("triangular", [lo, hi])


@_operation("random")
def random_(lo: Signal | None = None, hi: Signal | None = None) -> Expr:
    """One uniform random number, drawn each time the expression is evaluated.

    Defaults: lo = 0, hi = 1.

    As text: (map (fn (x) (+ x (random -1 1))) [60 64 67])
    """
    return Expr._call("random", [lo, hi])


@_operation("walk")
def walk(start: Signal, step: Signal, lo: Signal, hi: Signal) -> Expr:
    """A random walk from start, moving up to `step` either way each time and bouncing off lo and hi.

    Ends: as soon as any of its streams does.

    As text: (walk 60 2 48 72)
    """
    return Expr._call("walk", [start, step, lo, hi])


@_operation("resample")
def resample(rate: Signal, s: Signal, *, linear: Like | None = None) -> Expr:
    """Varispeed: reads s at `rate` elements a sample, from position 0. It is band-limited up to a rate of
    16, for which it pulls s a little ahead; with `linear` it joins elements by straight lines and pulls
    only what it needs.

    Ends: as soon as any of its streams does.

    Defaults: linear = False.

    As text: (resample (+ 1 (* 0.3 (sine 1))) (* 0.2 (saw 220)))
    """
    return Expr._call("resample", [rate, s], {"linear": linear})


@_operation("at-rate")
def at_rate(hz: Signal, s: Signal, *, linear: Like | None = None) -> Expr:
    """Runs s at a sample rate of its own, and joins its elements by straight lines: cheap for slow
    controls. `{linear false}` is band-limited, for sound or for oversampling. If hz changes, s keeps
    its first rate and is played faster or slower.

    Ends: as soon as any of its streams does.

    Defaults: linear = True.

    As text: (* 0.2 (sine (at-rate 20 (rand 300 600))))
    """
    return Expr._call("at-rate", [hz, s], {"linear": linear})


@_operation("pan-ring")
def pan_ring(speakers: Signal, position: Signal, s: Signal) -> Expr:
    """Places a sound, mixed to mono, on a ring of speakers at equal power. The position is in turns:
    speaker k stands at k / speakers, and 1 is 0 again.

    Ends: as soon as any of its streams does.

    As text: (pan-ring 4 (phasor 0.5) (* 0.2 (saw 110)))
    """
    return Expr._call("pan-ring", [speakers, position, s])


@_operation("pan")
def pan(position: Signal, s: Signal) -> Expr:
    """Places a sound between left (0) and right (1), at equal power. On stereo it sets the balance.

    Ends: as soon as any of its streams does.

    As text: (pan (+ 0.5 (* 0.5 (sine 0.5))) (* 0.2 (saw 110)))
    """
    return Expr._call("pan", [position, s])


@_operation("channels")
def channels(first: Signal, *others: Signal) -> Expr:
    """Frames made of mono streams, one for each channel.

    Ends: as soon as any of its streams does.

    As text: (* 0.2 (channels (sine 220) (sine 223)))
    """
    return Expr._call("channels", [first, *others])


@_operation("channel")
def channel(index: Signal, s: Signal) -> Expr:
    """One channel of a sound, counted from 0. A mono sound is on every channel.

    Ends: with s.

    As text: (channel 1 (channels (sine 220) (* 0.2 (sine 330))))
    """
    return Expr._call("channel", [index, s])


@_operation("mono")
def mono(s: Signal) -> Expr:
    """The mean of a sound's channels.

    Ends: with s.

    As text: (mono (* 0.2 (channels (sine 220) (sine 330))))
    """
    return Expr._call("mono", [s])


@_operation("lt")
def lt(a: Like, b: Like) -> Expr:
    """Whether a is less than b: numbers, strings, or streams element by element.

    Ends: as soon as any of its streams does.

    As text: (< (count) 2)
    """
    return Expr._call("lt", [a, b])


@_operation("gt")
def gt(a: Like, b: Like) -> Expr:
    """Whether a is greater than b.

    Ends: as soon as any of its streams does.

    As text: (> 2 1)
    """
    return Expr._call("gt", [a, b])


@_operation("le")
def le(a: Like, b: Like) -> Expr:
    """Whether a is at most b.

    Ends: as soon as any of its streams does.

    As text: (<= 1/2 0.5)
    """
    return Expr._call("le", [a, b])


@_operation("ge")
def ge(a: Like, b: Like) -> Expr:
    """Whether a is at least b.

    Ends: as soon as any of its streams does.

    As text: (>= "b" "a")
    """
    return Expr._call("ge", [a, b])


@_operation("eq")
def eq(a: Like, b: Like) -> Expr:
    """Whether two values are the same; lists and records by their contents, streams element by element.

    Ends: as soon as any of its streams does.

    As text: (= [1 2] [1 2])
    """
    return Expr._call("eq", [a, b])


@_operation("ne")
def ne(a: Like, b: Like) -> Expr:
    """Whether two values differ.

    Ends: as soon as any of its streams does.

    As text: (!= 1 2)
    """
    return Expr._call("ne", [a, b])


@_operation("not")
def not_(x: Like) -> Expr:
    """True for false and 0, and false for anything else.

    Ends: as soon as any of its streams does.

    As text: (not (= 1 2))
    """
    return Expr._call("not", [x])


@_operation("compressor")
def compressor(s: Signal, *, threshold: Signal | None = None, ratio: Signal | None = None, attack: Signal | None = None, release: Signal | None = None, knee: Signal | None = None, makeup: Signal | None = None, side: Signal | None = None) -> Expr:
    """Turns all channels down together, so that peaks pass `threshold` by only 1 / `ratio` as many
    decibels. With `side` it listens to that sound instead. `knee` and `makeup` are in dB too.

    Ends: as soon as any of its streams does, but for `side`.

    Defaults: threshold = -18, ratio = 4, attack = 0.005, release = 0.1, knee = 6, makeup = 0.

    As text: (compressor (* 0.3 (saw 110)) {side (cycle (line 1 0 0.5)) threshold -12 ratio 8})
    """
    return Expr._call("compressor", [s], {"threshold": threshold, "ratio": ratio, "attack": attack, "release": release, "knee": knee, "makeup": makeup, "side": side})


@_operation("delay")
def delay(seconds: Signal, s: Signal, *, max: Signal | None = None) -> Expr:
    """The sound, later by a time that may move and may fall between samples. A moving time can glide to
    any length, but can jump only as far back as `max` seconds.

    Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.

    Defaults: max = 1.

    As text: (* 0.2 (+ (saw 110) (delay (+ 0.006 (* 0.004 (sine 0.3))) (saw 110))))
    """
    return Expr._call("delay", [seconds, s], {"max": max})


@_operation("comb")
def comb(seconds: Signal, feedback: Signal, s: Signal, *, damping: Signal | None = None, max: Signal | None = None) -> Expr:
    """Adds its own output of so many seconds ago, times feedback (-1 to 1), and so rings at 1 / seconds.
    `damping` (0 to 1) dulls each round, as in a plucked string. `max` is as for `delay`.

    Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.

    Defaults: damping = 0, max = 1.

    As text: (comb 1/220 0.99 (* 0.3 (slice 0 1/220 (noise))) {damping 0.4})
    """
    return Expr._call("comb", [seconds, feedback, s], {"damping": damping, "max": max})


@_operation("allpass")
def allpass(seconds: Signal, feedback: Signal, s: Signal, *, max: Signal | None = None) -> Expr:
    """Smears a sound in time and leaves the level of every frequency alone. Feedback is from -1 to 1;
    `max` is as for `delay`.

    Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.

    Defaults: max = 1.

    As text: (allpass 0.013 0.7 (* (line 0.3 0 0.02) (noise)))
    """
    return Expr._call("allpass", [seconds, feedback, s], {"max": max})


@_operation("echo")
def echo(seconds: Signal, s: Signal, *, feedback: Signal | None = None, level: Signal | None = None, damping: Signal | None = None, max: Signal | None = None) -> Expr:
    """The sound and its repeats: the first at `level`, and each later one `feedback` times the last.
    `damping` (0 to 1) dulls each repeat. `max` is as for `delay`.

    Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.

    Defaults: feedback = 0.5, level = 0.5, damping = 0, max = 1.

    As text: (echo 0.1 (* (line 0.3 0 0.05) (sine 660)) {feedback 0.6 damping 0.3})
    """
    return Expr._call("echo", [seconds, s], {"feedback": feedback, "level": level, "damping": damping, "max": max})


@_operation("reverb")
def reverb(s: Signal, *, decay: Signal | None = None, mix: Signal | None = None, damping: Signal | None = None, predelay: Signal | None = None, size: Signal | None = None) -> Expr:
    """A room, in stereo or as many channels as s has. It falls 60 dB in `decay` seconds; at 5 kHz that
    time is shorter by the share `damping`. `mix` goes from dry (0) to wet (1). `size` (0.1 to 4) is
    read once.

    Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.

    Defaults: decay = 2, mix = 0.3, damping = 0.4, predelay = 0, size = 1.

    As text: (reverb (* (line 0.3 0 0.2) (saw 220)) {decay 3 mix 0.4})
    """
    return Expr._call("reverb", [s], {"decay": decay, "mix": mix, "damping": damping, "predelay": predelay, "size": size})


@_operation("waveshape")
def waveshape(table: Like, s: Signal) -> Expr:
    """Looks each sample up in a curve: a list or finite stream spread from -1 to 1, joined by straight
    lines and level beyond its ends.

    Ends: with s.

    As text: (waveshape [-0.3 -0.28 0 0.1 0.3] (sine 110))
    """
    return Expr._call("waveshape", [table, s])


@_operation("drive")
def drive(gain: Signal, s: Signal) -> Expr:
    """Amplifies a sound and rounds it off softly, so that it stays between -1 and 1.

    Ends: as soon as any of its streams does.

    As text: (* 0.2 (drive 8 (sine 110)))
    """
    return Expr._call("drive", [gain, s])


@_operation("wavefold")
def wavefold(gain: Signal, s: Signal) -> Expr:
    """Amplifies a sound and reflects whatever passes -1 or 1 back inside.

    Ends: as soon as any of its streams does.

    As text: (* 0.2 (wavefold (line 1 6 2) (sine 110)))
    """
    return Expr._call("wavefold", [gain, s])


@_operation("zero-crossings")
def zero_crossings(s: Signal, *, threshold: Signal | None = None) -> Expr:
    """Estimates a sound's frequency in Hz from the time between its last two rises through zero; 0 until
    there are two. A rise counts only after a dip below -`threshold`, which keeps noise out.

    Ends: as soon as any of its streams does.

    Defaults: threshold = 0.

    As text: (* 0.2 (saw (zero-crossings (sine (line 220 440 1)))))
    """
    return Expr._call("zero-crossings", [s], {"threshold": threshold})


@_operation("line")
def line(from_: Signal, to: Signal, seconds: Signal) -> Expr:
    """A straight line. A stream given for a parameter is read once, on each play.

    Ends: after its seconds, one step short of `to`.

    As text: (* (sine 440) (line 0.3 0 1))
    """
    return Expr._call("line", [from_, to, seconds])


@_operation("exp-line")
def exp_line(from_: Signal, to: Signal, seconds: Signal) -> Expr:
    """A line of equal ratios, as suits a pitch or a decay. Both ends must be above 0.

    Ends: after its seconds, one step short of `to`.

    As text: (* (sine (exp-line 880 110 1)) (exp-line 0.3 0.001 1))
    """
    return Expr._call("exp-line", [from_, to, seconds])


@_operation("adsr")
def adsr(attack: Signal, decay: Signal, sustain_time: Signal, level: Signal, release: Signal) -> Expr:
    """Rises to 1, falls to the level, holds it, and falls to 0.

    Ends: after its four times together.

    As text: (* 0.3 (saw 110) (adsr 0.01 0.1 0.3 0.5 0.3))
    """
    return Expr._call("adsr", [attack, decay, sustain_time, level, release])


@_operation("pwl")
def pwl(time: Signal, *levels_and_times: Signal) -> Expr:
    """Lines from 0 through each time and level, back to 0 at the last time. It follows stretch and
    sustain.

    Ends: at its last time.

    As text: (* (sine 440) (pwl 0.01 0.3 0.2 0.1 1))
    """
    return Expr._call("pwl", [time, *levels_and_times])


@_operation("glide")
def glide(hold: Signal, transition: Signal, s: Signal) -> Expr:
    """For each element, slides to it from the one before (from 0 at first), and then holds it.

    Ends: as soon as any of its streams does.

    As text: (* 0.2 (sine (glide 0.2 0.05 [220 330 440])))
    """
    return Expr._call("glide", [hold, transition, s])


@_operation("ramps")
def ramps(seconds: Signal, levels: Signal) -> Expr:
    """Straight lines from each level to the next, each taking the next of the seconds.

    Ends: as soon as any of its streams does.

    As text: (* 0.2 (sine (ramps 0.5 (rand 200 800))))
    """
    return Expr._call("ramps", [seconds, levels])


@_operation("breakpoints")
def breakpoints(points: Like) -> Expr:
    """Straight lines through a stream of [time level] points; before the first it holds that level.

    Ends: at the last point.

    As text: (* (sine 330) (breakpoints [[0 0] [0.1 0.3] [1 0]]))
    """
    return Expr._call("breakpoints", [points])


@_operation("perform")
def perform(instrument: Function, events: Like, *, voices: Signal | None = None) -> Expr:
    """Plays `(instrument event)` for each event of a stream or pattern, on its exact sample. Past `voices`
    at once, the oldest fades out.

    Ends: with its last note.

    Defaults: voices = 256.

    As text: (perform (fn (e) (* 0.2 (note (get "pitch" e) (get "dur" e)))) [{pitch 60 dur 0.25} {pitch
    67 dur 0.5}])
    """
    return Expr._call("perform", [instrument, events], {"voices": voices})


@_operation("audition")
def audition(x: Like) -> Expr:
    """Performs events or a pattern on plain tones, by their `pitch` or `freq`, `dur`, and `amp` or
    `velocity`. What is sound already stays as it is.

    Ends: with its last note.

    As text: (audition (events {pitch [c4 e4 g4] dur 0.25}))
    """
    return Expr._call("audition", [x])


@_operation("event-type")
def event_type(name: Text, defaults: Like, *, needs: Like | None = None) -> Expr:
    """A function that makes events of a type from records, for `events` or to call. It fills in defaults,
    and checks that each field is of its default's kind. `needs` gives fields without a default, each
    with the name of its kind or "any".

    As text: ((event-type "tone" {dur 1 amp 0.2} {needs {freq "number"}}) {freq 330})
    """
    return Expr._call("event-type", [name, defaults], {"needs": needs})


@_operation("events")
def events(type_or_fields: Like, fields: Like | None = None) -> Expr:
    """Records made from a record of streams, one element from each; a field that is not a stream or a list
    stays the same. An `event-type` may come first, to add defaults and check each event.

    Ends: as soon as any of its fields does.

    As text: (events {pitch [c4 e4 g4] dur (choose [0.25 0.5]) instrument "bell"})
    """
    return Expr._call("events", [type_or_fields, fields])


@_operation("changing")
def changing(field: Text, event: Like, *, glide: Signal | None = None) -> Expr:
    """A field of an event as a signal that follows the event's `changes`: records of new values, each `at`
    a share of the note from 0 to 1. Each change takes `glide` seconds.

    Ends: never.

    Defaults: glide = 0.

    As text: (* 0.2 (sine (changing "freq" {freq 220 dur 0.1 changes [{at 0.5 freq 330}]} {glide
    0.01})))
    """
    return Expr._call("changing", [field, event], {"glide": glide})


@_operation("with-starts")
def with_starts(events: Like) -> Expr:
    """The same events, each with its time as `start`.

    Ends: with the events.

    As text: (with-starts (events {wait [0 0.5 0.25]}))
    """
    return Expr._call("with-starts", [events])


@_operation("with-waits")
def with_waits(events: Like) -> Expr:
    """The same events, each with its entry delay as `wait`.

    Ends: with the events.

    As text: (with-waits (events {start [0 0.5 0.75]}))
    """
    return Expr._call("with-waits", [events])


@_operation("events-before")
def events_before(seconds: Signal, events: Like) -> Expr:
    """The events that start before a time, each with its `start`.

    Ends: at that time, or with the events.

    As text: (events-before 1 (events {dur 0.25 pitch (count c4)}))
    """
    return Expr._call("events-before", [seconds, events])


@_operation("merge-events")
def merge_events(events: Like, *others: Like) -> Expr:
    """Event streams together, in order of time and each event with its `start`.

    Ends: with the last of its streams.

    As text: (merge-events (events {dur 1/2 pitch c3}) (events {dur 1/3 pitch g4}))
    """
    return Expr._call("merge-events", [events, *others])


@_operation("expand")
def expand(f: Function, events: Like) -> Expr:
    """Replaces each event by the events that the function gives for it, whose times count from its start.
    They may overlap, and come out in order of time, each with its `start`.

    Ends: with the last of the events that f gives.

    As text: (expand (fn (e) (events {dur 0.1 pitch (+ (get "root" e) (seq [0 4 7]))})) (events {root
    [c4 f4]}))
    """
    return Expr._call("expand", [f, events])


@_operation("schedule")
def schedule(entries: Like) -> Expr:
    """Starts the event stream in each entry's field `events` at that entry's time, as `expand` does.

    Ends: with the last of the scheduled events.

    As text: (schedule (events {wait [0 0.25] events (const (events {pitch [c4 d4 e4] dur 0.5}))}))
    """
    return Expr._call("schedule", [entries])


@_operation("lowpass")
def lowpass(hz: Signal, s: Signal, *, q: Signal | None = None) -> Expr:
    """A two-pole filter that passes what lies below hz; stable however fast it is swept.

    Ends: as soon as any of its streams does.

    Defaults: q = 0.7071067811865476.

    As text: (* 0.2 (lowpass 1200 (saw 110) {q 2}))
    """
    return Expr._call("lowpass", [hz, s], {"q": q})


@_operation("highpass")
def highpass(hz: Signal, s: Signal, *, q: Signal | None = None) -> Expr:
    """A two-pole filter that passes what lies above hz.

    Ends: as soon as any of its streams does.

    Defaults: q = 0.7071067811865476.

    As text: (* 0.2 (highpass 4000 (noise)))
    """
    return Expr._call("highpass", [hz, s], {"q": q})


@_operation("bandpass")
def bandpass(hz: Signal, s: Signal, *, q: Signal | None = None) -> Expr:
    """A two-pole filter that passes a band hz / q wide, with a gain of 1 at its centre.

    Ends: as soon as any of its streams does.

    Defaults: q = 0.7071067811865476.

    As text: (bandpass 880 (noise) {q 20})
    """
    return Expr._call("bandpass", [hz, s], {"q": q})


@_operation("notch")
def notch(hz: Signal, s: Signal, *, q: Signal | None = None) -> Expr:
    """A two-pole filter that removes a band hz / q wide.

    Ends: as soon as any of its streams does.

    Defaults: q = 0.7071067811865476.

    As text: (* 0.2 (notch 1000 (noise)))
    """
    return Expr._call("notch", [hz, s], {"q": q})


@_operation("peak-eq")
def peak_eq(hz: Signal, db: Signal, s: Signal, *, q: Signal | None = None) -> Expr:
    """Raises or lowers a band round hz by so many decibels.

    Ends: as soon as any of its streams does.

    Defaults: q = 1.

    As text: (* 0.1 (peak-eq 1000 9 (saw 110)))
    """
    return Expr._call("peak-eq", [hz, db, s], {"q": q})


@_operation("low-shelf")
def low_shelf(hz: Signal, db: Signal, s: Signal, *, q: Signal | None = None) -> Expr:
    """Raises or lowers everything below hz by so many decibels.

    Ends: as soon as any of its streams does.

    Defaults: q = 0.7071067811865476.

    As text: (* 0.1 (low-shelf 200 6 (saw 55)))
    """
    return Expr._call("low-shelf", [hz, db, s], {"q": q})


@_operation("high-shelf")
def high_shelf(hz: Signal, db: Signal, s: Signal, *, q: Signal | None = None) -> Expr:
    """Raises or lowers everything above hz by so many decibels.

    Ends: as soon as any of its streams does.

    Defaults: q = 0.7071067811865476.

    As text: (* 0.2 (high-shelf 3000 -12 (saw 110)))
    """
    return Expr._call("high-shelf", [hz, db, s], {"q": q})


@_operation("one-pole")
def one_pole(hz: Signal, s: Signal) -> Expr:
    """A gentle lowpass of 6 dB an octave; at a few hz it smooths a control.

    Ends: as soon as any of its streams does.

    As text: (* 0.3 (one-pole 500 (noise)))
    """
    return Expr._call("one-pole", [hz, s])


@_operation("ladder")
def ladder(hz: Signal, s: Signal, *, resonance: Signal | None = None) -> Expr:
    """A four-pole lowpass. As resonance goes from 0 to 1 it rings more, and the bass thins.

    Ends: as soon as any of its streams does.

    Defaults: resonance = 0.

    As text: (* 0.4 (ladder (line 4000 200 1) (saw 55) {resonance 0.7}))
    """
    return Expr._call("ladder", [hz, s], {"resonance": resonance})


@_operation("follow")
def follow(s: Signal, *, attack: Signal | None = None, release: Signal | None = None) -> Expr:
    """An envelope follower: the level of a sound, rising and falling with these time constants.

    Ends: as soon as any of its streams does.

    Defaults: attack = 0.005, release = 0.1.

    As text: (* (noise) (follow (* (sine 220) (line 0.3 0 0.5))))
    """
    return Expr._call("follow", [s], {"attack": attack, "release": release})


@_operation("min")
def min_(x: Signal, *others: Signal) -> Expr:
    """The least of its arguments.

    Ends: as soon as any of its streams does.

    As text: (min 2 (count))
    """
    return Expr._call("min", [x, *others])


@_operation("max")
def max_(x: Signal, *others: Signal) -> Expr:
    """The greatest of its arguments.

    Ends: as soon as any of its streams does.

    As text: (max 0 (sine 220))
    """
    return Expr._call("max", [x, *others])


@_operation("abs")
def abs_(x: Signal) -> Expr:
    """The size of a number, without its sign.

    Ends: as soon as any of its streams does.

    As text: (abs [-1 2])
    """
    return Expr._call("abs", [x])


@_operation("mod")
def mod(x: Signal, divisor: Signal) -> Expr:
    """The remainder of a division, with the divisor's sign.

    Ends: as soon as any of its streams does.

    As text: (mod (count -5) 3)
    """
    return Expr._call("mod", [x, divisor])


@_operation("floor-div")
def floor_div(x: Signal, divisor: Signal) -> Expr:
    """A division, rounded down.

    Ends: as soon as any of its streams does.

    As text: (floor-div (count) 3)
    """
    return Expr._call("floor-div", [x, divisor])


@_operation("pow")
def pow_(x: Signal, exponent: Signal) -> Expr:
    """A number raised to a power.

    Ends: as soon as any of its streams does.

    As text: (pow 2 (count))
    """
    return Expr._call("pow", [x, exponent])


@_operation("floor")
def floor(x: Signal) -> Expr:
    """The whole number at or below.

    Ends: as soon as any of its streams does.

    As text: (floor [1.5 -1.5])
    """
    return Expr._call("floor", [x])


@_operation("ceil")
def ceil(x: Signal) -> Expr:
    """The whole number at or above.

    Ends: as soon as any of its streams does.

    As text: (ceil [1.5 -1.5])
    """
    return Expr._call("ceil", [x])


@_operation("round")
def round_(x: Signal) -> Expr:
    """The nearest whole number; halves go away from 0.

    Ends: as soon as any of its streams does.

    As text: (round [0.4 2.5])
    """
    return Expr._call("round", [x])


@_operation("sqrt")
def sqrt(x: Signal) -> Expr:
    """The square root.

    Ends: as soon as any of its streams does.

    As text: (sqrt 2)
    """
    return Expr._call("sqrt", [x])


@_operation("sin")
def sin(radians: Signal) -> Expr:
    """The sine of an angle. `sine` is the oscillator.

    Ends: as soon as any of its streams does.

    As text: (sin (* 2 pi (phasor 440)))
    """
    return Expr._call("sin", [radians])


@_operation("cos")
def cos(radians: Signal) -> Expr:
    """The cosine of an angle.

    Ends: as soon as any of its streams does.

    As text: (cos pi)
    """
    return Expr._call("cos", [radians])


@_operation("tan")
def tan(radians: Signal) -> Expr:
    """The tangent of an angle.

    Ends: as soon as any of its streams does.

    As text: (tan (/ pi 4))
    """
    return Expr._call("tan", [radians])


@_operation("tanh")
def tanh(x: Signal) -> Expr:
    """The hyperbolic tangent: soft clipping to between -1 and 1.

    Ends: as soon as any of its streams does.

    As text: (tanh (* 4 (sine 110)))
    """
    return Expr._call("tanh", [x])


@_operation("exp")
def exp(x: Signal) -> Expr:
    """e to the power of a number.

    Ends: as soon as any of its streams does.

    As text: (exp (line 0 -6 1))
    """
    return Expr._call("exp", [x])


@_operation("log")
def log(x: Signal) -> Expr:
    """The natural logarithm.

    Ends: as soon as any of its streams does.

    As text: (log 10)
    """
    return Expr._call("log", [x])


@_operation("midi->hz")
def midi_to_hz(pitch: Signal) -> Expr:
    """The frequency of a pitch, where 69 is 440 Hz and 1 is a semitone.

    Ends: as soon as any of its streams does.

    As text: (midi->hz [c4 a4])
    """
    return Expr._call("midi->hz", [pitch])


@_operation("hz->midi")
def hz_to_midi(hz: Signal) -> Expr:
    """The pitch of a frequency.

    Ends: as soon as any of its streams does.

    As text: (hz->midi 440)
    """
    return Expr._call("hz->midi", [hz])


@_operation("db->gain")
def db_to_gain(decibels: Signal) -> Expr:
    """The factor that changes a level by so many decibels.

    Ends: as soon as any of its streams does.

    As text: (db->gain -6)
    """
    return Expr._call("db->gain", [decibels])


@_operation("gain->db")
def gain_to_db(gain: Signal) -> Expr:
    """A factor in decibels; silence is -200.

    Ends: as soon as any of its streams does.

    As text: (gain->db 0.5)
    """
    return Expr._call("gain->db", [gain])


@_operation("clip")
def clip(lo: Signal, hi: Signal, x: Signal) -> Expr:
    """A number held between two bounds.

    Ends: as soon as any of its streams does.

    As text: (clip -0.3 0.3 (sine 110))
    """
    return Expr._call("clip", [lo, hi, x])


@_operation("rescale")
def rescale(from_lo: Signal, from_hi: Signal, to_lo: Signal, to_hi: Signal, x: Signal) -> Expr:
    """Maps one range onto another, in a straight line.

    Ends: as soon as any of its streams does.

    As text: (rescale -1 1 200 800 (sine 2))
    """
    return Expr._call("rescale", [from_lo, from_hi, to_lo, to_hi, x])


@_operation("select")
def select_(condition: Signal, a: Signal, b: Signal) -> Expr:
    """Element by element, a where the condition is true or not 0, and otherwise b.

    Ends: as soon as any of its streams does.

    As text: (select (> (sine 2) 0) (sine 440) (sine 660))
    """
    return Expr._call("select", [condition, a, b])


@_operation("map")
def map_(f: Function, s: Like, *others: Like) -> Expr:
    """The function's result for each element; with several streams it gets one element of each.

    Ends: as soon as any of its streams does.

    As text: (map (fn (a b) (+ (* a 10) b)) (count) [5 6 7])
    """
    return Expr._call("map", [f, s, *others])


@_operation("filter")
def filter_(f: Function, s: Like) -> Expr:
    """The elements for which the function is true.

    Ends: with s.

    As text: (filter (fn (x) (= 0 (mod x 12))) (count))
    """
    return Expr._call("filter", [f, s])


@_operation("until")
def until(f: Function, s: Like) -> Expr:
    """The elements before the first for which the function is true.

    Ends: before the first element for which f is true, or with s.

    As text: (until (fn (t) (> t 50)) (iterate (fn (t) (* t 3)) 1))
    """
    return Expr._call("until", [f, s])


@_operation("take-while")
def take_while(f: Function, s: Like) -> Expr:
    """The elements for as long as the function is true.

    Ends: before the first element for which f is false, or with s.

    As text: (take-while (fn (x) (< x 3)) (count))
    """
    return Expr._call("take-while", [f, s])


@_operation("each")
def each(f: Function, s: Like) -> Expr:
    """The stream unchanged, calling the function on each element at the moment it is pulled.

    Ends: with s.

    As text: (sine (hold 0.25 (each (fn (hz) (emit "hz" hz)) [220 330])))
    """
    return Expr._call("each", [f, s])


@_operation("iterate")
def iterate(f: Function, x: Like) -> Expr:
    """x, then f of x, then f of that, and so on.

    Ends: never.

    As text: (iterate (fn (x) (* x 2)) 1)
    """
    return Expr._call("iterate", [f, x])


@_operation("repeatedly")
def repeatedly(f: Function) -> Expr:
    """The results of calling a function of no arguments, once for each element.

    Ends: never.

    As text: (repeatedly (fn () (random 0 1)))
    """
    return Expr._call("repeatedly", [f])


@_operation("zip")
def zip_(s: Like, *others: Like) -> Expr:
    """Lists of one element from each stream.

    Ends: as soon as any of its streams does.

    As text: (zip (count) ["a" "b"])
    """
    return Expr._call("zip", [s, *others])


@_operation("fold")
def fold(f: Function, init: Like, s: Like) -> Expr:
    """The last value that `scan` would give, or init for an empty stream.

    As text: (fold + 0 (take 101 (count)))
    """
    return Expr._call("fold", [f, init, s])


@_operation("apply")
def apply(f: Function, arguments: Like) -> Expr:
    """Calls a function with the items of a list as its arguments.

    As text: (apply sim (map sine [220 330]))
    """
    return Expr._call("apply", [f, arguments])


@_operation("scan")
def scan(f: Function, init: Like, s: Like) -> Expr:
    """A running value: each element is f of the element before, init at first, and the next of s.

    Ends: with s.

    As text: (scan (fn (y x) (+ (* 0.95 y) (* 0.05 x))) 0 (noise))
    """
    return Expr._call("scan", [f, init, s])


@_operation("feedback")
def feedback(f: Function) -> Expr:
    """The stream `(f y)`, where y is that same stream one sample late, starting at 0.

    Ends: with the stream that f gives.

    As text: (feedback (fn (y) (sin (+ (* 2 pi (phasor 110)) (* 0.7 y)))))
    """
    return Expr._call("feedback", [f])


@_operation("list")
def list_(*items: Like) -> Expr:
    """A list of its arguments; `[1 2]` is short for `(list 1 2)`.

    As text: (map list [1 2] [3 4])
    """
    return Expr._call("list", [*items])


@_operation("collect")
def collect(s: Like) -> Expr:
    """The elements of a finite stream, played once now, as a list.

    As text: (collect (take 3 (rand 0 1)))
    """
    return Expr._call("collect", [s])


@_operation("length")
def length(x: Like) -> Expr:
    """The number of items in a list, fields in a record, characters in a string, or elements in a finite
    stream.

    As text: (length [1 2 3])
    """
    return Expr._call("length", [x])


@_operation("first")
def first(s: Like) -> Expr:
    """The first item of a list, or the first element of a stream.

    As text: (first (count 5))
    """
    return Expr._call("first", [s])


@_operation("last")
def last(s: Like) -> Expr:
    """The last item.

    As text: (last [1 2 3])
    """
    return Expr._call("last", [s])


@_operation("is-empty")
def is_empty(s: Like) -> Expr:
    """Whether a list or stream has no elements.

    As text: (is-empty (drop 2 [1 2]))
    """
    return Expr._call("is-empty", [s])


@_operation("append")
def append(*lists: Like) -> Expr:
    """One list of the items of several.

    As text: (append [1 2] [3])
    """
    return Expr._call("append", [*lists])


@_operation("rotate")
def rotate(n: Signal, items: Like) -> Expr:
    """The list with its first n items moved to the end; a negative n turns it the other way.

    As text: (rotate 1 [1 2 3])
    """
    return Expr._call("rotate", [n, items])


@_operation("index-of")
def index_of(x: Like, items: Like) -> Expr:
    """Where a value first occurs in a list, from 0; -1 if it does not.

    As text: (index-of 64 [60 64 67])
    """
    return Expr._call("index-of", [x, items])


@_operation("contains")
def contains(x: Like, within: Like) -> Expr:
    """Whether a value occurs in a list, or one string in another.

    As text: (contains 64 [60 64 67])
    """
    return Expr._call("contains", [x, within])


@_operation("sum")
def sum_(items: Like) -> Expr:
    """The sum of a list of numbers, or the mix of a list of streams.

    As text: (sum [1 2 3])
    """
    return Expr._call("sum", [items])


@_operation("sort")
def sort(items: Like) -> Expr:
    """Numbers or strings in rising order.

    As text: (sort [3 1 2])
    """
    return Expr._call("sort", [items])


@_operation("sort-by")
def sort_by(f: Function, items: Like) -> Expr:
    """Items in rising order of what the function gives for them; equal ones keep their order.

    As text: (sort-by (fn (e) (get "start" e)) [{start 2} {start 1}])
    """
    return Expr._call("sort-by", [f, items])


@_operation("keyed")
def keyed(name: Text, b: Like) -> Expr:
    """Names the oscillators, filters and effects in b, so that they keep their state across a swap even
    when their arguments change.

    Ends: with b.

    As text: (* 0.2 (keyed "lead" (saw 110)))
    """
    return Expr._call("keyed", [name, b])


@_operation("feed")
def feed(name: Text, filler: Like | None = None, *, hold: Like | None = None) -> Expr:
    """The elements that a client pushes with the `feed` method. Each goes to one reader, unless it is
    shared. A gap is filled from filler, a value or a stream, or with `hold` by the last element.

    Ends: when the client has ended it and all is played, or with the filler.

    Defaults: filler = 0, hold = False.

    As text: (sine (hold 0.25 (feed "tune" 220 {hold true})))
    """
    return Expr._call("feed", [name, filler], {"hold": hold})


@_operation("control")
def control(name: Text, default: Signal | None = None, *, smooth: Signal | None = None, min: Signal | None = None, max: Signal | None = None) -> Expr:
    """A live value that `set` changes. It slides to each new value over `smooth` seconds, within min and
    max.

    Ends: never.

    Defaults: default = 0, smooth = 0.02.

    As text: (* (control "level" 0.2) (sine (control "hz" 440)))
    """
    return Expr._call("control", [name, default], {"smooth": smooth, "min": min, "max": max})


@_operation("set-control")
def set_control(name: Text, value: Signal) -> Expr:
    """An effect: sets a control for every slot, and gives the value. Controls hear it by the next block.

    As text: (each (fn (hz) (set-control "hz" hz)) [220 330])
    """
    return Expr._call("set-control", [name, value])


@_operation("emit")
def emit(name: Text, value: Like) -> Expr:
    """An effect: sends a message, stamped with its sample, to subscribed clients, and gives the value.

    As text: (each (fn (x) (emit "step" x)) [1 2 3])
    """
    return Expr._call("emit", [name, value])


@_operation("input")
def input_(channel: Signal | None = None) -> Expr:
    """The sound coming in now: one channel, counted from 0, or all of them.

    Ends: never.

    As text: (lowpass 800 (input 0))
    """
    return Expr._call("input", [channel])


@_operation("midi-poly")
def midi_poly(instrument: Function, messages: Like, *, bend: Signal | None = None, release: Signal | None = None, voices: Signal | None = None) -> Expr:
    """Plays `(instrument note)` for each key, and fades it over `release` once the key and the sustain
    pedal are up. A note has pitch, velocity, channel and amp, and the streams gate and freq, which
    follows a bend of up to `bend` semitones.

    Ends: when the messages and their notes have.

    Defaults: bend = 2, release = 0.1, voices = 64.

    As text: (midi-poly (fn (n) (* 0.2 (get "amp" n) (saw (get "freq" n)))) (midi-file "tune.mid"
    {messages true}))
    """
    return Expr._call("midi-poly", [instrument, messages], {"bend": bend, "release": release, "voices": voices})


@_operation("midi-mono")
def midi_mono(instrument: Function, messages: Like, *, bend: Signal | None = None, smooth: Signal | None = None, glide: Signal | None = None) -> Expr:
    """Plays `(instrument note)` once. The note's streams freq, amp and gate follow the newest key that a
    finger or the sustain pedal holds; freq takes `glide` seconds to move, and amp `smooth`.

    Ends: with the messages.

    Defaults: bend = 2, smooth = 0.005, glide = 0.

    As text: (midi-mono (fn (n) (* 0.2 (get "amp" n) (saw (get "freq" n)))) (midi-file "tune.mid")
    {glide 0.03})
    """
    return Expr._call("midi-mono", [instrument, messages], {"bend": bend, "smooth": smooth, "glide": glide})


@_operation("midi-file")
def midi_file(name: Text, *, messages: Like | None = None) -> Expr:
    """The notes of a Standard MIDI File, as a score: {start dur pitch velocity channel track program}, in
    seconds. With `messages`, every message instead, pedals and bends included.

    Ends: with the file.

    Defaults: messages = False.

    As text: (perform (fn (e) (* 0.2 (note (get "pitch" e) (get "dur" e)))) (midi-file "tune.mid"))
    """
    return Expr._call("midi-file", [name], {"messages": messages})


@_operation("midi-in")
def midi_in(port: Text, *, clock: Like | None = None) -> Expr:
    """Waits for each message from the MIDI port whose name contains `port`, or with "" from a port of its
    own. With `clock`, ticks come too, as {type "clock" bpm 120}.

    Ends: never.

    Defaults: clock = False.

    As text: (midi-mono (fn (n) (* 0.2 (get "amp" n) (sine (get "freq" n)))) (midi-in ""))
    """
    return Expr._call("midi-in", [port], {"clock": clock})


@_operation("midi-out")
def midi_out(port: Text, message: Like) -> Expr:
    """An effect: sends a message, a record or a list of bytes, at its sample's time, and gives it. Notes
    still sounding when the piece ends are stopped.

    As text: (midi-out "" {type "control" channel 1 number 7 value 100})
    """
    return Expr._call("midi-out", [port, message])


@_operation("midi-play")
def midi_play(port: Text, events: Like) -> Expr:
    """Silence, during which the notes of a score, or any MIDI messages, are sent to a port.

    Ends: with the last message.

    As text: (midi-play "" [{pitch 60 dur 0.5} {pitch 67 dur 0.5 channel 2 velocity 80}])
    """
    return Expr._call("midi-play", [port, events])


@_operation("midi-clock")
def midi_clock(port: Text, bpm: Signal) -> Expr:
    """Silence, during which a port is sent Start and 24 ticks a beat. Stop follows the piece's end.

    Ends: with bpm.

    As text: (midi-clock "" 120)
    """
    return Expr._call("midi-clock", [port, bpm])


@_operation("lv2")
def lv2(plugin: Text, parameters: Like, s: Like) -> Expr:
    """The sound through an LV2 effect, known by its URI or its name. Each parameter, by its symbol, takes
    a number or a stream, which is read every 64 samples.

    Ends: half a second after it has rung out, or with a parameter that ends.

    As text: (lv2 "MDA Overdrive" {drive (+ 0.5 (* 0.4 (sine 1)))} (* 0.2 (saw 110)))
    """
    return Expr._call("lv2", [plugin, parameters, s])


@_operation("lv2-instrument")
def lv2_instrument(plugin: Text, parameters: Like, messages: Like) -> Expr:
    """An LV2 instrument, played by the notes of a score or by MIDI messages.

    Ends: half a second after it has rung out, or with a parameter that ends.

    As text: (lv2-instrument "MDA ePiano" {} [{pitch 60 dur 0.5} {pitch 67 dur 1}])
    """
    return Expr._call("lv2-instrument", [plugin, parameters, messages])


@_operation("soundfont")
def soundfont(file: Text, messages: Like) -> Expr:
    """A SoundFont played by FluidSynth, from the notes of a score or from MIDI messages. The file
    "default" is the system's General MIDI font.

    Ends: half a second after it has rung out.

    As text: (soundfont "default" (midi-file "tune.mid" {messages true}))
    """
    return Expr._call("soundfont", [file, messages])


@_operation("wavetable")
def wavetable(table: Like, hz: Signal, *, position: Signal | None = None, phase: Signal | None = None) -> Expr:
    """A band-limited oscillator whose cycle is a list or any finite stream, up to its 1024th harmonic.
    Given a list of tables, `position` (0 to 1) morphs from the first to the last.

    Ends: with hz, position or phase.

    Defaults: position = 0, phase = 0.

    As text: (* 0.2 (wavetable [[0 1 0 -1] (take 64 (count -1 1/32))] 110 {position (line 0 1 2)}))
    """
    return Expr._call("wavetable", [table, hz], {"position": position, "phase": phase})


@_operation("sine")
def sine(hz: Signal, *, phase: Signal | None = None) -> Expr:
    """A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream.

    Ends: with hz, if that is a finite stream.

    Defaults: phase = 0.

    As text: (* 0.2 (sine (+ 440 (* 5 (sine 6)))))
    """
    return Expr._call("sine", [hz], {"phase": phase})


@_operation("saw")
def saw(hz: Signal, *, phase: Signal | None = None) -> Expr:
    """A band-limited sawtooth that rises from -1 to 1.

    Ends: with hz, if that is a finite stream.

    Defaults: phase = 0.

    As text: (* 0.2 (saw 110))
    """
    return Expr._call("saw", [hz], {"phase": phase})


@_operation("triangle")
def triangle(hz: Signal, *, phase: Signal | None = None) -> Expr:
    """A band-limited triangle wave that starts at 0, rising.

    Ends: with hz, if that is a finite stream.

    Defaults: phase = 0.

    As text: (* 0.2 (triangle 220))
    """
    return Expr._call("triangle", [hz], {"phase": phase})


@_operation("phasor")
def phasor(hz: Signal, *, phase: Signal | None = None) -> Expr:
    """A ramp from 0 up to 1 in each cycle; not band-limited.

    Ends: with hz, if that is a finite stream.

    Defaults: phase = 0.

    As text: (phasor 2)
    """
    return Expr._call("phasor", [hz], {"phase": phase})


@_operation("square")
def square(hz: Signal, *, width: Signal | None = None, phase: Signal | None = None) -> Expr:
    """A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1.

    Ends: with hz, if that is a finite stream.

    Defaults: width = 0.5, phase = 0.

    As text: (* 0.2 (square 110 {width (+ 0.5 (* 0.3 (sine 1)))}))
    """
    return Expr._call("square", [hz], {"width": width, "phase": phase})


@_operation("noise")
def noise() -> Expr:
    """White noise, uniform from -1 to 1.

    Ends: never.

    As text: (* 0.1 (noise))
    """
    return Expr._call("noise", [])


@_operation("pink-noise")
def pink_noise() -> Expr:
    """Noise with equal power in every octave.

    Ends: never.

    As text: (* 0.2 (pink-noise))
    """
    return Expr._call("pink-noise", [])


@_operation("take")
def take(n: Signal, s: Like) -> Expr:
    """The first n elements. Its result, for `bind`, is the rest of s.

    Ends: after n elements, or with s.

    As text: (take 3 (count))
    """
    return Expr._call("take", [n, s])


@_operation("drop")
def drop(n: Signal, s: Like) -> Expr:
    """All but the first n elements.

    Ends: with s.

    As text: (drop 2 [1 2 3])
    """
    return Expr._call("drop", [n, s])


@_operation("slice")
def slice_(from_: Signal, to: Signal, s: Like) -> Expr:
    """The part between two times in seconds, which follow `stretch`. Its result is the rest of s. `(slice
    8 indices p)`, with two patterns, plays those eighths of p's sounds.

    Ends: at `to`, or with s.

    As text: (slice 0 0.5 (* 0.2 (sine 440)))
    """
    return Expr._call("slice", [from_, to, s])


@_operation("stride")
def stride(n: Signal, s: Like) -> Expr:
    """Every nth element, starting with the first.

    Ends: with s.

    As text: (stride 3 (count))
    """
    return Expr._call("stride", [n, s])


@_operation("pat-add")
def pat_add(p: Like, q: Like) -> Expr:
    """The sum of values or of controls, in the rhythm of both.

    As text: (pat-add #"3 7" #"1 2 4")
    """
    return Expr._call("pat-add", [p, q])


@_operation("pat-add-left")
def pat_add_left(p: Like, q: Like) -> Expr:
    """The sum of values or of controls, in the rhythm of p.

    As text: (pat-add-left #"3 7" #"1 2 4")
    """
    return Expr._call("pat-add-left", [p, q])


@_operation("pat-add-right")
def pat_add_right(p: Like, q: Like) -> Expr:
    """The sum of values or of controls, in the rhythm of q.

    As text: (pat-add-right #"3 7" #"1 2 4")
    """
    return Expr._call("pat-add-right", [p, q])


@_operation("pat-sub")
def pat_sub(p: Like, q: Like) -> Expr:
    """The difference of values or of controls, in the rhythm of both.

    As text: (pat-sub #"3 7" #"1 2 4")
    """
    return Expr._call("pat-sub", [p, q])


@_operation("pat-sub-left")
def pat_sub_left(p: Like, q: Like) -> Expr:
    """The difference of values or of controls, in the rhythm of p.

    As text: (pat-sub-left #"3 7" #"1 2 4")
    """
    return Expr._call("pat-sub-left", [p, q])


@_operation("pat-sub-right")
def pat_sub_right(p: Like, q: Like) -> Expr:
    """The difference of values or of controls, in the rhythm of q.

    As text: (pat-sub-right #"3 7" #"1 2 4")
    """
    return Expr._call("pat-sub-right", [p, q])


@_operation("pat-mul")
def pat_mul(p: Like, q: Like) -> Expr:
    """The product of values or of controls, in the rhythm of both.

    As text: (pat-mul #"3 7" #"1 2 4")
    """
    return Expr._call("pat-mul", [p, q])


@_operation("pat-mul-left")
def pat_mul_left(p: Like, q: Like) -> Expr:
    """The product of values or of controls, in the rhythm of p.

    As text: (pat-mul-left #"3 7" #"1 2 4")
    """
    return Expr._call("pat-mul-left", [p, q])


@_operation("pat-mul-right")
def pat_mul_right(p: Like, q: Like) -> Expr:
    """The product of values or of controls, in the rhythm of q.

    As text: (pat-mul-right #"3 7" #"1 2 4")
    """
    return Expr._call("pat-mul-right", [p, q])


@_operation("pat-div")
def pat_div(p: Like, q: Like) -> Expr:
    """The quotient of values or of controls, in the rhythm of both.

    As text: (pat-div #"3 7" #"1 2 4")
    """
    return Expr._call("pat-div", [p, q])


@_operation("pat-div-left")
def pat_div_left(p: Like, q: Like) -> Expr:
    """The quotient of values or of controls, in the rhythm of p.

    As text: (pat-div-left #"3 7" #"1 2 4")
    """
    return Expr._call("pat-div-left", [p, q])


@_operation("pat-div-right")
def pat_div_right(p: Like, q: Like) -> Expr:
    """The quotient of values or of controls, in the rhythm of q.

    As text: (pat-div-right #"3 7" #"1 2 4")
    """
    return Expr._call("pat-div-right", [p, q])


@_operation("arp")
def arp(mode: Like, chords: Like) -> Expr:
    """Plays the notes of each chord one after another: `up`, `down`, `updown`, `converge` and so on.

    As text: (arp #"up down" #"c'major a'min7")
    """
    return Expr._call("arp", [mode, chords])


@_operation("pat-map")
def pat_map(f: Function, p: Like) -> Expr:
    """Passes each value through f.

    As text: (pat-map (fn (x) (* x x)) #"1 2 3")
    """
    return Expr._call("pat-map", [f, p])


@_operation("pat-filter")
def pat_filter(f: Function, p: Like) -> Expr:
    """Keeps the events for whose value f holds.

    As text: (pat-filter (fn (x) (> x 1)) #"1 2 3")
    """
    return Expr._call("pat-filter", [f, p])


@_operation("pat-zip")
def pat_zip(f: Function, p: Like, q: Like) -> Expr:
    """f of the two values wherever events meet, in the rhythm of both.

    As text: (pat-zip max #"1 5" #"2 3 4")
    """
    return Expr._call("pat-zip", [f, p, q])


@_operation("pat-zip-left")
def pat_zip_left(f: Function, p: Like, q: Like) -> Expr:
    """As `pat-zip`, in the rhythm of p.

    As text: (pat-zip-left max #"1 5" #"2 3 4")
    """
    return Expr._call("pat-zip-left", [f, p, q])


@_operation("pat-zip-right")
def pat_zip_right(f: Function, p: Like, q: Like) -> Expr:
    """As `pat-zip`, in the rhythm of q.

    As text: (pat-zip-right max #"1 5" #"2 3 4")
    """
    return Expr._call("pat-zip-right", [f, p, q])


@_operation("pat-bind")
def pat_bind(f: Function, p: Like) -> Expr:
    """Plays the pattern that f gives for each value, in the rhythm of both.

    As text: (pat-bind (fn (x) (run x)) #"2 3")
    """
    return Expr._call("pat-bind", [f, p])


@_operation("inner-bind")
def inner_bind(f: Function, p: Like) -> Expr:
    """Plays the pattern that f gives for each value, in its own rhythm.

    As text: (inner-bind (fn (x) (fast x #"hh")) #"4 8")
    """
    return Expr._call("inner-bind", [f, p])


@_operation("outer-bind")
def outer_bind(f: Function, p: Like) -> Expr:
    """Reads the pattern that f gives for each value at the onset, in the rhythm of p.

    As text: (outer-bind (fn (x) (fast x (saw-signal))) #"1 2 3")
    """
    return Expr._call("outer-bind", [f, p])


@_operation("squeeze-bind")
def squeeze_bind(f: Function, p: Like) -> Expr:
    """Squeezes a cycle of the pattern that f gives for each value into its event.

    As text: (squeeze-bind (fn (x) (+ x #"0 4 7")) #"0 12")
    """
    return Expr._call("squeeze-bind", [f, p])


@_operation("pure")
def pure(value: Like) -> Expr:
    """One event a cycle. Where a pattern is expected, any other value stands for this.

    As text: (pure 440)
    """
    return Expr._call("pure", [value])


@_operation("silence")
def silence() -> Expr:
    """The pattern without events.

    As text: (cat #"bd sn" (silence))
    """
    return Expr._call("silence", [])


@_operation("stack")
def stack(*layers: Like) -> Expr:
    """The patterns at the same time.

    As text: (stack #"bd sn" #"hh*8")
    """
    return Expr._call("stack", [*layers])


@_operation("cat")
def cat(*turns: Like) -> Expr:
    """One pattern in each cycle, in turn.

    As text: (cat #"bd sn" #"hh*4")
    """
    return Expr._call("cat", [*turns])


@_operation("fastcat")
def fastcat(*steps: Like) -> Expr:
    """A cycle of each pattern, all squeezed into one cycle.

    As text: (fastcat #"bd sn" #"hh*4")
    """
    return Expr._call("fastcat", [*steps])


@_operation("timecat")
def timecat(*steps: Like) -> Expr:
    """As `fastcat`, for [weight pattern] pairs.

    As text: (timecat [3 #"bd sn"] [1 #"hh*4"])
    """
    return Expr._call("timecat", [*steps])


@_operation("arrange-cycles")
def arrange_cycles(*sections: Like) -> Expr:
    """For [cycles pattern] pairs: each pattern for so many cycles, and then round again.

    As text: (arrange-cycles [3 #"bd sn"] [1 #"sn*8"])
    """
    return Expr._call("arrange-cycles", [*sections])


@_operation("run")
def run_(count: Like) -> Expr:
    """The numbers from 0 up to, but not including, the count in each cycle.

    As text: (run 8)
    """
    return Expr._call("run", [count])


@_operation("pick-pattern")
def pick_pattern(choices: Like, indices: Like) -> Expr:
    """Plays whichever of the patterns the indices name, counted from 0.

    As text: (pick-pattern [#"bd*4" #"sn*8"] #"0 <0 1>")
    """
    return Expr._call("pick-pattern", [choices, indices])


@_operation("query")
def query(from_: Signal, to: Signal, p: Like) -> Expr:
    """The events between two times in cycles, as {whole part value}; a signal has no `whole`.

    As text: (query 0 1 #"bd [sn cp]")
    """
    return Expr._call("query", [from_, to, p])


@_operation("degrade-by")
def degrade_by(chance: Like, p: Like) -> Expr:
    """Drops each event with a chance from 0 to 1.

    As text: (degrade-by 0.3 #"hh*16")
    """
    return Expr._call("degrade-by", [chance, p])


@_operation("undegrade-by")
def undegrade_by(chance: Like, p: Like) -> Expr:
    """Keeps just the events that `degrade-by` drops.

    As text: (undegrade-by 0.3 #"hh*16")
    """
    return Expr._call("undegrade-by", [chance, p])


@_operation("degrade")
def degrade(p: Like) -> Expr:
    """Drops about half of the events.

    As text: (degrade #"hh*16")
    """
    return Expr._call("degrade", [p])


@_operation("sometimes-by")
def sometimes_by(chance: Like, f: Function, p: Like) -> Expr:
    """Passes each event through f with a chance from 0 to 1.

    As text: (sometimes-by 0.3 (fn (p) (ply 2 p)) #"hh*8")
    """
    return Expr._call("sometimes-by", [chance, f, p])


@_operation("almost-always")
def almost_always(f: Function, p: Like) -> Expr:
    """Passes about nine events in ten through f.

    As text: (almost-always (fn (p) (ply 2 p)) #"hh*8")
    """
    return Expr._call("almost-always", [f, p])


@_operation("often")
def often(f: Function, p: Like) -> Expr:
    """Passes about three events in four through f.

    As text: (often (fn (p) (ply 2 p)) #"hh*8")
    """
    return Expr._call("often", [f, p])


@_operation("sometimes")
def sometimes(f: Function, p: Like) -> Expr:
    """Passes about half of the events through f.

    As text: (sometimes (fn (p) (ply 2 p)) #"hh*8")
    """
    return Expr._call("sometimes", [f, p])


@_operation("rarely")
def rarely(f: Function, p: Like) -> Expr:
    """Passes about one event in four through f.

    As text: (rarely (fn (p) (ply 2 p)) #"hh*8")
    """
    return Expr._call("rarely", [f, p])


@_operation("almost-never")
def almost_never(f: Function, p: Like) -> Expr:
    """Passes about one event in ten through f.

    As text: (almost-never (fn (p) (ply 2 p)) #"hh*8")
    """
    return Expr._call("almost-never", [f, p])


@_operation("some-cycles-by")
def some_cycles_by(chance: Like, f: Function, p: Like) -> Expr:
    """Passes each whole cycle through f with a chance from 0 to 1.

    As text: (some-cycles-by 0.3 rev #"bd hh sn hh")
    """
    return Expr._call("some-cycles-by", [chance, f, p])


@_operation("some-cycles")
def some_cycles(f: Function, p: Like) -> Expr:
    """Passes about half of the cycles through f.

    As text: (some-cycles rev #"bd hh sn hh")
    """
    return Expr._call("some-cycles", [f, p])


@_operation("randcat")
def randcat(*choices: Like) -> Expr:
    """One of the patterns in each cycle, chosen by chance.

    As text: (randcat #"bd*2" #"sn" #"hh*4")
    """
    return Expr._call("randcat", [*choices])


@_operation("scramble")
def scramble(slices: Like, p: Like) -> Expr:
    """Cuts each cycle into slices and plays any of them in each one's place.

    As text: (scramble 4 #"bd hh sn cp")
    """
    return Expr._call("scramble", [slices, p])


@_operation("scale")
def scale(name: Like, degrees: Like) -> Expr:
    """Turns degrees, counted from 0, into semitones of a scale, given by name or as a list.

    As text: (scale "minor" #"0 2 4 7")
    """
    return Expr._call("scale", [name, degrees])


@_operation("chords")
def chords(name: Like, roots: Like) -> Expr:
    """The chord of that name on each root. In mini-notation, `c'major` is one too.

    As text: (chords #"major min7" #"0 9")
    """
    return Expr._call("chords", [name, roots])


@_operation("ctl")
def ctl(name: Text, p: Like) -> Expr:
    """Makes each value a control of that name. Under `s`, `kick:2` gives `s` and `n`.

    As text: (ctl "s" #"bd sn:2")
    """
    return Expr._call("ctl", [name, p])


@_operation("sound")
def sound(names: Like, *controls: Like) -> Expr:
    """Sounds by name, merged with records or patterns of other controls.

    As text: (sound #"bd sn" {gain #"1 0.8" room 0.2})
    """
    return Expr._call("sound", [names, *controls])


@_operation("controls")
def controls(fields: Like) -> Expr:
    """A pattern from a record of patterns, the first of which gives the rhythm.

    As text: (controls {note #"0 4 7" s "pluck"})
    """
    return Expr._call("controls", [fields])


@_operation("pattern->stream")
def pattern_to_stream(p: Like) -> Expr:
    """The value of a pattern of numbers on each sample, held through rests. Such a pattern stands for this
    wherever a stream is expected.

    Ends: never.

    As text: (* 0.2 (sine (pattern->stream #"220 330 <440 550>")))
    """
    return Expr._call("pattern->stream", [p])


@_operation("pattern->events")
def pattern_to_events(p: Like, *, cps: Signal | None = None, cycles: Signal | None = None) -> Expr:
    """A pattern's notes from cycle 0 on, as records with `start` and `dur` in seconds, at a fixed tempo:
    by default the transport's.

    Ends: after its cycles, if they are given.

    As text: (pattern->events #"60 64 [67 72]" {cps 1 cycles 2})
    """
    return Expr._call("pattern->events", [p], {"cps": cps, "cycles": cycles})


@_operation("dirt")
def dirt(event: Like) -> Expr:
    """The ready instrument for `perform`: plays the samples of the folder `s`, a drum of the built-in kit
    or a synth, with SuperDirt's controls.

    Ends: with the sample or the note.

    As text: (perform dirt (sound #"bd [hh pluck] sn" {note 7 room 0.3 cut 1}))
    """
    return Expr._call("dirt", [event])


@_operation("dirt-events")
def dirt_events() -> Expr:
    """For `perform`: the events that Tidal or Strudel send to `runneld --dirt`.

    Ends: never.

    As text: (perform dirt (dirt-events))
    """
    return Expr._call("dirt-events", [])


@_operation("euclid")
def euclid(pulses: Like, steps: Like, p: Like) -> Expr:
    """A cycle of p on each of some pulses, spread evenly over the steps.

    As text: (euclid 3 8 #"bd")
    """
    return Expr._call("euclid", [pulses, steps, p])


@_operation("euclid-inv")
def euclid_inv(pulses: Like, steps: Like, p: Like) -> Expr:
    """A cycle of p on each step that `euclid` leaves empty.

    As text: (euclid-inv 3 8 #"hh")
    """
    return Expr._call("euclid-inv", [pulses, steps, p])


@_operation("euclid-off")
def euclid_off(pulses: Like, steps: Like, rotation: Like, p: Like) -> Expr:
    """As `euclid`, turned left by some steps.

    As text: (euclid-off 3 8 2 #"bd")
    """
    return Expr._call("euclid-off", [pulses, steps, rotation, p])


@_operation("euclid-full")
def euclid_full(pulses: Like, steps: Like, on: Like, off: Like) -> Expr:
    """As `euclid`, with a second pattern on the empty steps.

    As text: (euclid-full 3 8 #"bd" #"hh")
    """
    return Expr._call("euclid-full", [pulses, steps, on, off])


@_operation("every")
def every(cycles: Like, f: Function, p: Like) -> Expr:
    """Applies f in the first of every so many cycles.

    As text: (every 4 rev #"bd hh sn cp")
    """
    return Expr._call("every", [cycles, f, p])


@_operation("every-from")
def every_from(cycles: Like, first: Like, f: Function, p: Like) -> Expr:
    """As `every`, beginning at another cycle than 0.

    As text: (every-from 4 3 rev #"bd hh sn cp")
    """
    return Expr._call("every-from", [cycles, first, f, p])


@_operation("when-mod")
def when_mod(cycles: Like, from_: Like, f: Function, p: Like) -> Expr:
    """Applies f while the cycle, modulo `cycles`, is at least `from`.

    As text: (when-mod 8 6 rev #"bd hh sn cp")
    """
    return Expr._call("when-mod", [cycles, from_, f, p])


@_operation("while")
def while_(booleans: Like, f: Function, p: Like) -> Expr:
    """Applies f while a pattern is true.

    As text: (while #"0 1" (fn (p) (ply 2 p)) #"bd hh sn cp")
    """
    return Expr._call("while", [booleans, f, p])


@_operation("sew")
def sew(booleans: Like, yes: Like, no: Like) -> Expr:
    """One pattern while the first is true, and the other while it is false.

    As text: (sew #"1 0" #"bd*4" #"hh*8")
    """
    return Expr._call("sew", [booleans, yes, no])


@_operation("within")
def within(from_: Like, to: Like, f: Function, p: Like) -> Expr:
    """Applies f in a part of each cycle.

    As text: (within 0 1/2 (fn (p) (fast 2 p)) #"bd hh sn cp")
    """
    return Expr._call("within", [from_, to, f, p])


@_operation("chunk")
def chunk(parts: Like, f: Function, p: Like) -> Expr:
    """Applies f to one part of the cycle, and to the next part on each cycle.

    As text: (chunk 4 (fn (p) (ply 2 p)) #"bd hh sn cp")
    """
    return Expr._call("chunk", [parts, f, p])


@_operation("superimpose")
def superimpose(f: Function, p: Like) -> Expr:
    """The pattern together with what f makes of it.

    As text: (superimpose rev #"bd hh sn cp")
    """
    return Expr._call("superimpose", [f, p])


@_operation("layer")
def layer(functions: Like, p: Like) -> Expr:
    """What each of the functions makes of the pattern, together.

    As text: (layer [rev (fn (p) (fast 2 p))] #"bd hh sn cp")
    """
    return Expr._call("layer", [functions, p])


@_operation("off")
def off(cycles: Like, f: Function, p: Like) -> Expr:
    """The pattern together with what f makes of a delayed copy.

    As text: (off 1/8 degrade #"bd hh sn cp")
    """
    return Expr._call("off", [cycles, f, p])


@_operation("jux")
def jux(f: Function, p: Like) -> Expr:
    """The pattern on the left, and what f makes of it on the right.

    As text: (jux rev (sound #"bd hh sn cp"))
    """
    return Expr._call("jux", [f, p])


@_operation("jux-by")
def jux_by(width: Like, f: Function, p: Like) -> Expr:
    """As `jux`, with a width from 0 to 1.

    As text: (jux-by 0.5 rev (sound #"bd hh sn cp"))
    """
    return Expr._call("jux-by", [width, f, p])


@_operation("stut-with")
def stut_with(layers: Like, cycles: Like, f: Function, p: Like) -> Expr:
    """Layers, each of which is the one before, delayed and passed through f.

    As text: (stut-with 3 1/8 (fn (p) (pat-add-left p 7)) #"0 3")
    """
    return Expr._call("stut-with", [layers, cycles, f, p])


@_operation("stut")
def stut(layers: Like, feedback: Like, cycles: Like, p: Like) -> Expr:
    """Echoes, each with the `gain` of the one before times the feedback.

    As text: (stut 4 0.8 1/8 (sound #"cp"))
    """
    return Expr._call("stut", [layers, feedback, cycles, p])


@_operation("mini")
def mini(text: Text) -> Expr:
    """A pattern in Tidal's mini-notation; `#"bd sn"` is short for it.

    As text: (mini "bd(3,8), ~ <sn cp>, hh*8?")
    """
    return Expr._call("mini", [text])


@_operation("struct")
def struct(booleans: Like, p: Like) -> Expr:
    """The values of p in the rhythm of the true events; `0` and `f` are false.

    As text: (struct #"t(3,8)" #"bd sn")
    """
    return Expr._call("struct", [booleans, p])


@_operation("mask")
def mask(booleans: Like, p: Like) -> Expr:
    """The pattern while the first is true, and silence otherwise.

    As text: (mask #"1 <0 1>" #"hh*8")
    """
    return Expr._call("mask", [booleans, p])


@_operation("inv")
def inv(booleans: Like) -> Expr:
    """True for false, and false for true.

    As text: (struct (inv #"t(3,8)") #"hh")
    """
    return Expr._call("inv", [booleans])


@_operation("segment")
def segment(steps: Like, p: Like) -> Expr:
    """So many events a cycle, with the value that p has as each begins.

    As text: (segment 8 (sine-signal))
    """
    return Expr._call("segment", [steps, p])


@_operation("ply")
def ply(times: Like, p: Like) -> Expr:
    """Each event several times within its own span.

    As text: (ply 2 #"bd hh sn cp")
    """
    return Expr._call("ply", [times, p])


@_operation("press")
def press(p: Like) -> Expr:
    """Each event in the second half of its span.

    As text: (press #"bd hh sn cp")
    """
    return Expr._call("press", [p])


@_operation("press-by")
def press_by(share: Like, p: Like) -> Expr:
    """Each event begun a share of its span later.

    As text: (press-by 1/3 #"bd hh sn cp")
    """
    return Expr._call("press-by", [share, p])


@_operation("rot")
def rot(places: Like, p: Like) -> Expr:
    """Moves the values of each cycle left, and keeps the rhythm.

    As text: (rot 1 #"bd ~ sn cp")
    """
    return Expr._call("rot", [places, p])


@_operation("bite")
def bite(parts: Like, indices: Like, p: Like) -> Expr:
    """Cuts each cycle into parts, and plays those that the indices name.

    As text: (bite 4 #"0 2*2 1" #"bd hh sn cp")
    """
    return Expr._call("bite", [parts, indices, p])


@_operation("sine-signal")
def sine_signal() -> Expr:
    """A sine between 0 and 1, once a cycle; it starts at 0.5, rising.

    As text: (segment 8 (sine-signal))
    """
    return Expr._call("sine-signal", [])


@_operation("cosine-signal")
def cosine_signal() -> Expr:
    """A cosine between 0 and 1, once a cycle; it starts at 1.

    As text: (segment 8 (cosine-signal))
    """
    return Expr._call("cosine-signal", [])


@_operation("saw-signal")
def saw_signal() -> Expr:
    """Rises from 0 to 1 in each cycle.

    As text: (segment 8 (saw-signal))
    """
    return Expr._call("saw-signal", [])


@_operation("isaw-signal")
def isaw_signal() -> Expr:
    """Falls from 1 to 0 in each cycle.

    As text: (segment 8 (isaw-signal))
    """
    return Expr._call("isaw-signal", [])


@_operation("tri-signal")
def tri_signal() -> Expr:
    """Rises from 0 to 1 and falls again in each cycle.

    As text: (segment 8 (tri-signal))
    """
    return Expr._call("tri-signal", [])


@_operation("square-signal")
def square_signal() -> Expr:
    """0 in the first half of each cycle, and 1 in the second.

    As text: (segment 8 (square-signal))
    """
    return Expr._call("square-signal", [])


@_operation("time-signal")
def time_signal() -> Expr:
    """The time in cycles.

    As text: (segment 8 (time-signal))
    """
    return Expr._call("time-signal", [])


@_operation("rand-signal")
def rand_signal() -> Expr:
    """A number from 0 to 1 by chance, which is the same whenever the same time is asked for.

    As text: (segment 8 (rand-signal))
    """
    return Expr._call("rand-signal", [])


@_operation("perlin-signal")
def perlin_signal() -> Expr:
    """Drifts smoothly between 0 and 1, to a new value on each cycle.

    As text: (segment 8 (perlin-signal))
    """
    return Expr._call("perlin-signal", [])


@_operation("irand")
def irand(count: Like) -> Expr:
    """A signal of whole numbers by chance, from 0 up to, but not including, the count.

    As text: (segment 8 (irand 5))
    """
    return Expr._call("irand", [count])


@_operation("choose-signal")
def choose_signal(choices: Like) -> Expr:
    """A signal of items of the list, by chance.

    As text: (segment 8 (choose-signal [0 3 7]))
    """
    return Expr._call("choose-signal", [choices])


@_operation("range")
def range_(low: Like, high: Like, p: Like) -> Expr:
    """Scales values from between 0 and 1 to between two ends.

    As text: (range 200 2000 (sine-signal))
    """
    return Expr._call("range", [low, high, p])


@_operation("range-exp")
def range_exp(low: Like, high: Like, p: Like) -> Expr:
    """As `range`, in equal ratios, as suits frequencies.

    As text: (range-exp 200 2000 (saw-signal))
    """
    return Expr._call("range-exp", [low, high, p])


@_operation("chop")
def chop(slices: Like, p: Like) -> Expr:
    """Cuts each sound into slices, which follow each other within its event.

    As text: (chop 4 (sound #"oh cp"))
    """
    return Expr._call("chop", [slices, p])


@_operation("striate")
def striate(slices: Like, p: Like) -> Expr:
    """Plays the first slice of each sound, then the second of each, and so on.

    As text: (striate 4 (sound #"oh cp"))
    """
    return Expr._call("striate", [slices, p])


@_operation("splice")
def splice(slices: Like, indices: Like, p: Like) -> Expr:
    """As `slice` on a pattern, with each slice sped up or slowed to fill its step.

    As text: (splice 4 #"0 2 1 3" (sound "oh"))
    """
    return Expr._call("splice", [slices, indices, p])


@_operation("loop-at")
def loop_at(cycles: Like, p: Like) -> Expr:
    """Slows a pattern, and sets the speed at which its sound lasts so many cycles.

    As text: (loop-at 2 (chop 8 (sound "oh")))
    """
    return Expr._call("loop-at", [cycles, p])


@_operation("hurry")
def hurry(rate: Like, p: Like) -> Expr:
    """As `fast`, and raises the `speed` of the sounds to match.

    As text: (hurry 2 (sound #"bd sn"))
    """
    return Expr._call("hurry", [rate, p])


@_operation("fast")
def fast(rate: Like, p: Like) -> Expr:
    """So many times as fast; a negative rate also reverses it.

    As text: (fast 2 #"bd hh sn cp")
    """
    return Expr._call("fast", [rate, p])


@_operation("slow")
def slow(factor: Like, p: Like) -> Expr:
    """So many times as slow.

    As text: (slow #"<1 2>" #"bd hh sn cp")
    """
    return Expr._call("slow", [factor, p])


@_operation("early")
def early(cycles: Like, p: Like) -> Expr:
    """Moved earlier by some cycles.

    As text: (early 1/4 #"bd hh sn cp")
    """
    return Expr._call("early", [cycles, p])


@_operation("late")
def late(cycles: Like, p: Like) -> Expr:
    """Moved later by some cycles.

    As text: (late 1/8 #"bd hh sn cp")
    """
    return Expr._call("late", [cycles, p])


@_operation("rev")
def rev(p: Like) -> Expr:
    """Each cycle backwards.

    As text: (rev #"bd hh sn cp")
    """
    return Expr._call("rev", [p])


@_operation("palindrome")
def palindrome(p: Like) -> Expr:
    """Each cycle forwards and then backwards.

    As text: (palindrome #"bd hh sn cp")
    """
    return Expr._call("palindrome", [p])


@_operation("zoom")
def zoom(from_: Like, to: Like, p: Like) -> Expr:
    """A part of each cycle, stretched over the whole cycle.

    As text: (zoom 1/4 3/4 #"bd hh sn cp")
    """
    return Expr._call("zoom", [from_, to, p])


@_operation("compress")
def compress(from_: Like, to: Like, p: Like) -> Expr:
    """Each cycle squeezed into a part of the cycle.

    As text: (compress 0 3/4 #"bd hh sn cp")
    """
    return Expr._call("compress", [from_, to, p])


@_operation("fast-gap")
def fast_gap(rate: Like, p: Like) -> Expr:
    """Each cycle so many times as fast, followed by silence.

    As text: (fast-gap 2 #"bd hh sn cp")
    """
    return Expr._call("fast-gap", [rate, p])


@_operation("linger")
def linger(share: Like, p: Like) -> Expr:
    """Repeats the first share of each cycle; a negative share takes the last.

    As text: (linger 1/2 #"bd hh sn cp")
    """
    return Expr._call("linger", [share, p])


@_operation("trunc")
def trunc(share: Like, p: Like) -> Expr:
    """The first share of each cycle, followed by silence.

    As text: (trunc 3/4 #"bd hh sn cp")
    """
    return Expr._call("trunc", [share, p])


@_operation("iter")
def iter_(parts: Like, p: Like) -> Expr:
    """Begins one part further in on each cycle.

    As text: (iter 4 #"bd hh sn cp")
    """
    return Expr._call("iter", [parts, p])


@_operation("iter-back")
def iter_back(parts: Like, p: Like) -> Expr:
    """Begins one part further back on each cycle.

    As text: (iter-back 4 #"bd hh sn cp")
    """
    return Expr._call("iter-back", [parts, p])


@_operation("repeat-cycles")
def repeat_cycles(times: Like, p: Like) -> Expr:
    """Plays each cycle several times.

    As text: (repeat-cycles 2 #"bd <sn cp>")
    """
    return Expr._call("repeat-cycles", [times, p])


@_operation("ribbon")
def ribbon(from_: Like, cycles: Like, p: Like) -> Expr:
    """Loops some cycles of a pattern, which makes a riff of chance.

    As text: (ribbon 12 2 #"hh*16?")
    """
    return Expr._call("ribbon", [from_, cycles, p])


@_operation("inside")
def inside(parts: Like, f: Function, p: Like) -> Expr:
    """Applies f as if each part of the cycle were a cycle.

    As text: (inside 2 rev #"bd hh sn cp")
    """
    return Expr._call("inside", [parts, f, p])


@_operation("outside")
def outside(cycles: Like, f: Function, p: Like) -> Expr:
    """Applies f as if so many cycles were one.

    As text: (outside 2 rev #"<bd sn> hh")
    """
    return Expr._call("outside", [cycles, f, p])


@_operation("swing-by")
def swing_by(amount: Like, slices: Like, p: Like) -> Expr:
    """Delays the second half of each slice by an amount of the slice.

    As text: (swing-by 1/6 4 #"hh*8")
    """
    return Expr._call("swing-by", [amount, slices, p])


@_operation("swing")
def swing(slices: Like, p: Like) -> Expr:
    """As `swing-by` 1/3.

    As text: (swing 4 #"hh*8")
    """
    return Expr._call("swing", [slices, p])


@_operation("pitch")
def pitch(name: Like) -> Expr:
    """The number of a pitch name; without an octave it is in the one from middle C.

    As text: (pitch "F#3")
    """
    return Expr._call("pitch", [name])


@_operation("scale-pitches")
def scale_pitches(root: Like, scale: Text) -> Expr:
    """One octave of a named scale: the modes, harmonic and melodic minor, pentatonics, blues, whole-tone
    and more.

    As text: (scale-pitches d4 "dorian")
    """
    return Expr._call("scale-pitches", [root, scale])


@_operation("chord")
def chord(root: Like, quality: Text | None = None) -> Expr:
    """The pitches of a chord, from a symbol such as "F#m7", or from a root and a quality such as "maj7".

    As text: (* 0.1 (apply sim (map note (chord a3 "m7"))))
    """
    return Expr._call("chord", [root, quality])


@_operation("in-key")
def in_key(root: Like, scale: Text, b: Like) -> Expr:
    """Sets the key that `degree` counts in; without it the key is C major from middle C.

    Ends: with b.

    As text: (loud -12 (in-key a3 "minor" (seqrep 8 (fn (i) (note (degree i) 0.15)))))
    """
    return Expr._call("in-key", [root, scale, b])


@_operation("degree")
def degree(n: Signal) -> Expr:
    """The pitch of a degree, counted from 0, of the key in force.

    Ends: with n, if that is a finite stream.

    As text: (in-key d4 "dorian" (degree [0 2 4 -1]))
    """
    return Expr._call("degree", [n])


@_operation("get")
def get(key: Like, from_: Like) -> Expr:
    """A record's field, or a list's item counted from 0.

    As text: (get "freq" {freq 440 dur 1})
    """
    return Expr._call("get", [key, from_])


@_operation("get-or")
def get_or(key: Like, default: Like, from_: Like) -> Expr:
    """As `get`, but gives the default where there is no such field or item.

    As text: (get-or "amp" 0.1 {freq 440})
    """
    return Expr._call("get-or", [key, default, from_])


@_operation("has")
def has(key: Like, within: Like) -> Expr:
    """Whether a record has a field, or a list an index.

    As text: (has "amp" {freq 440})
    """
    return Expr._call("has", [key, within])


@_operation("put")
def put(key: Like, value: Like, into: Like) -> Expr:
    """A copy of a record with a field set, or of a list with an item replaced.

    As text: (put "amp" 0.5 {freq 440})
    """
    return Expr._call("put", [key, value, into])


@_operation("without")
def without(key: Text, r: Like) -> Expr:
    """A copy of a record with a field left out.

    As text: (without "dur" {freq 440 dur 1})
    """
    return Expr._call("without", [key, r])


@_operation("merge")
def merge(a: Like, *others: Like) -> Expr:
    """The fields of later records over those of earlier ones. On patterns it merges controls, in the
    rhythm of the first.

    As text: (merge {freq 440 dur 1} {freq 220})
    """
    return Expr._call("merge", [a, *others])


@_operation("keys")
def keys(r: Like) -> Expr:
    """The names of a record's fields.

    As text: (keys {freq 440 dur 1})
    """
    return Expr._call("keys", [r])


@_operation("values")
def values(r: Like) -> Expr:
    """The values of a record's fields, in the order of `keys`.

    As text: (values {freq 440 dur 1})
    """
    return Expr._call("values", [r])


@_operation("type-of")
def type_of(x: Like) -> Expr:
    """One of number, boolean, fraction, string, list, frame, record, function, stream and pattern.

    As text: (type-of [1 2])
    """
    return Expr._call("type-of", [x])


@_operation("freeze")
def freeze(s: Like) -> Expr:
    """Renders a finite stream once, before the piece starts, and caches it by content. It keeps its
    chance, and no longer follows `stretch` or `transpose`. One that uses local names and is first
    reached during live play is remembered as it plays instead, like `memo`.

    Ends: with s.

    As text: (cycle (freeze (* (line 0.3 0 0.1) (noise))))
    """
    return Expr._call("freeze", [s])


@_operation("normalize")
def normalize(s: Like, *, peak: Signal | None = None) -> Expr:
    """Freezes a finite sound and scales it so that its largest sample is `peak`. Silence stays silent.

    Ends: with s.

    Defaults: peak = 1.

    As text: (normalize (slice 0 0.2 (bandpass 800 (noise) {q 30})) {peak 0.3})
    """
    return Expr._call("normalize", [s], {"peak": peak})


@_operation("memo")
def memo(s: Like) -> Expr:
    """Plays s once, and gives every reader the same elements from the start. What all readers have passed
    and none can replay is freed.

    Ends: with s.

    As text: (let ((r (memo (rand 0 1)))) (zip r r))
    """
    return Expr._call("memo", [s])


@_operation("share")
def share(s: Like) -> Expr:
    """One live playing of s for several readers; a reader that starts later joins it where it is.

    Ends: with s.

    As text: (let ((s (share (count)))) (seq (take 2 s) (take 2 s)))
    """
    return Expr._call("share", [s])


@_operation("hold")
def hold(seconds: Signal, s: Like) -> Expr:
    """Holds each element for a time, which follows `stretch`.

    Ends: as soon as any of its streams does.

    As text: (* 0.2 (sine (hold 0.25 (midi->hz [60 64 67]))))
    """
    return Expr._call("hold", [seconds, s])


@_operation("repeat-each")
def repeat_each(n: Signal, s: Like) -> Expr:
    """Each element n times.

    Ends: as soon as any of its streams does.

    As text: (repeat-each 3 (count))
    """
    return Expr._call("repeat-each", [n, s])


@_operation("extend")
def extend(s: Like) -> Expr:
    """The stream, and then its last element for ever (0 if it has none).

    Ends: never.

    As text: (* 0.2 (sine (extend (line 220 440 0.5))))
    """
    return Expr._call("extend", [s])


@_operation("interleave")
def interleave(s: Like, *others: Like) -> Expr:
    """One element from each stream in turn.

    Ends: when the stream whose turn it is has ended.

    As text: (interleave (count) (const "x"))
    """
    return Expr._call("interleave", [s, *others])


@_operation("nth")
def nth(index: Signal, s: Like) -> Expr:
    """The element at an index, from 0. With a stream of indices it gives a stream.

    Ends: with the indices.

    As text: (nth [3 0 3 1] (* (count) 10))
    """
    return Expr._call("nth", [index, s])


@_operation("group")
def group(n: Signal, s: Like) -> Expr:
    """Lists of n elements each.

    Ends: with s; the last list may be short.

    As text: (group 2 [1 2 3 4 5])
    """
    return Expr._call("group", [n, s])


@_operation("flatten")
def flatten(s: Like) -> Expr:
    """The elements of lists and streams, however deeply they are nested, in one stream.

    Ends: with s.

    As text: (flatten [1 [2 [3]] (take 2 (count))])
    """
    return Expr._call("flatten", [s])


@_operation("reverse")
def reverse(s: Like) -> Expr:
    """A finite stream, a list or a string, backwards. A long stream is worked out ahead.

    Ends: with s.

    As text: (reverse (take 5 (count)))
    """
    return Expr._call("reverse", [s])


@_operation("sample")
def sample(name: Text, *, rate: Signal | None = None, pitch: Signal | None = None, begin: Signal | None = None, end: Signal | None = None, loop: Like | None = None, crossfade: Signal | None = None, linear: Like | None = None) -> Expr:
    """A sound file or an uploaded buffer, from `begin` to `end` seconds. `rate` (negative for backwards)
    and `pitch` (in semitones) change its speed, band-limited unless `linear`. A `loop` hides its seam
    under the `crossfade` seconds that follow `end`, and ends earlier if the sound has too few.

    Ends: with the sound unless it loops, or with `rate` or `pitch`.

    Defaults: rate = 1, pitch = 0, begin = 0, loop = False, crossfade = 0, linear = False.

    As text: (sample "clip.wav" {pitch -5 begin 0.1 end 0.15 loop true crossfade 0.01})
    """
    return Expr._call("sample", [name], {"rate": rate, "pitch": pitch, "begin": begin, "end": end, "loop": loop, "crossfade": crossfade, "linear": linear})


@_operation("read-at")
def read_at(seconds: Signal, sound: Like, *, loop: Like | None = None, linear: Like | None = None) -> Expr:
    """What a sample or any finite stream holds at each time: for scratching and grains. It is silent
    outside the sound, unless `loop` repeats it.

    Ends: with seconds.

    Defaults: loop = False, linear = False.

    As text: (read-at (+ 0.2 (* 0.1 (sine 2))) (sample "clip.wav"))
    """
    return Expr._call("read-at", [seconds, sound], {"loop": loop, "linear": linear})


@_operation("duration")
def duration(s: Like) -> Expr:
    """How many seconds a sample or any finite stream lasts, by playing it silently. Where it uses no local
    names, that is done ahead.

    As text: (duration (sample "clip.wav"))
    """
    return Expr._call("duration", [s])


@_operation("progress")
def progress(n: Signal) -> Expr:
    """n even positions from 0 to 1, both included, for shapes and masks.

    Ends: after n elements.

    As text: (progress 5)
    """
    return Expr._call("progress", [n])


@_operation("line-shape")
def line_shape(shape: Like, position: Signal) -> Expr:
    """A shape's level at a position from 0 to 1, or at each of a stream of them. A shape is a number, a
    list of evenly spaced levels, or a list of [share from to] lines.

    Ends: with the positions.

    As text: (line-shape [[1 0 10] [3 10 4]] (progress 9))
    """
    return Expr._call("line-shape", [shape, position])


@_operation("tendency")
def tendency(lower: Like, upper: Like, positions: Signal) -> Expr:
    """A tendency mask: for each position from 0 to 1, a random number between two shapes.

    Ends: with the positions.

    As text: (tendency [60 48] [60 84] (progress 40))
    """
    return Expr._call("tendency", [lower, upper, positions])


@_operation("select-tendency")
def select_tendency(lower: Like, upper: Like, positions: Signal, supply: Like) -> Expr:
    """For each position from 0 to 1, a random item whose index lies between two shapes, rounded.

    Ends: with the positions.

    As text: (select-tendency [0 2] [1 3] (progress 12) [0.1 0.2 0.4 0.8])
    """
    return Expr._call("select-tendency", [lower, upper, positions, supply])


@_operation("interval-matrix")
def interval_matrix(chord: Like) -> Expr:
    """Twelve lists: for each rising interval from 0 to 11, those that may follow it. They are the
    neighbours met going round the chord, forwards, backwards or inverted.

    As text: (interval-matrix [0 1 4 6])
    """
    return Expr._call("interval-matrix", [chord])


@_operation("interval-walk")
def interval_walk(start: Signal, matrix: Like) -> Expr:
    """Pitch classes from `start` on, each interval a random one of those that the matrix lets follow the
    one before.

    Ends: after an interval that nothing may follow.

    As text: (interval-walk 0 (interval-matrix [0 1 4 6]))
    """
    return Expr._call("interval-walk", [start, matrix])


@_operation("in-register")
def in_register(lo: Signal, hi: Signal, classes: Signal) -> Expr:
    """Each pitch class in a random octave from lo to hi, or in the nearest if none fits.

    Ends: as soon as any of its streams does.

    As text: (in-register c3 c6 (select-series [0 4 7]))
    """
    return Expr._call("in-register", [lo, hi, classes])


@_operation("select-alea")
def select_alea(supply: Like) -> Expr:
    """Random picks from the supply, which may repeat at any time.

    Ends: never.

    As text: (select-alea [60 62 65 67])
    """
    return Expr._call("select-alea", [supply])


@_operation("select-series")
def select_series(supply: Like) -> Expr:
    """Random picks in which no item returns until all have been used.

    Ends: never.

    As text: (select-series [60 62 65 67])
    """
    return Expr._call("select-series", [supply])


@_operation("select-ratio")
def select_ratio(counts: Like, supply: Like) -> Expr:
    """As `select-series`, but in each round every item comes as often as its count says.

    Ends: never.

    As text: (select-ratio [3 1 2] [60 62 65])
    """
    return Expr._call("select-ratio", [counts, supply])


@_operation("select-sequence")
def select_sequence(supply: Like) -> Expr:
    """The items of the supply in their own order, again and again.

    Ends: never.

    As text: (select-sequence [60 62 65 67])
    """
    return Expr._call("select-sequence", [supply])


@_operation("select-group")
def select_group(sizes: Signal, supply: Like, *, by: Function | None = None) -> Expr:
    """Picks items by another principle (`select-series` unless `by` names one) and repeats each to make a
    group of the next size.

    Ends: with the sizes.

    As text: (select-group (select-alea [1 2 4]) [60 62 65 67] {by select-alea})
    """
    return Expr._call("select-group", [sizes, supply], {"by": by})


@_operation("const")
def const(value: Like) -> Expr:
    """One value for ever.

    Ends: never.

    As text: (const "x")
    """
    return Expr._call("const", [value])


@_operation("empty")
def empty() -> Expr:
    """The stream with no elements.

    Ends: at once.

    As text: (seq (empty) [1])
    """
    return Expr._call("empty", [])


@_operation("count")
def count(start: Signal | None = None, step: Signal | None = None) -> Expr:
    """A running sum: start, then each step added in turn.

    Ends: after the last step, if step is a finite stream.

    Defaults: start = 0, step = 1.

    As text: (count 10 0.5)
    """
    return Expr._call("count", [start, step])


@_operation("wave-segment")
def wave_segment(gaps: Signal, levels: Signal, seconds: Signal | None = None) -> Expr:
    """Breakpoints for `interpolate`: each level is reached its gap after the one before. Gaps are seconds,
    unless `seconds` is given: then they are scaled to add up to it.

    As text: (* 0.2 (interpolate (cycle [(wave-segment [1 2 1] [1 -1 0] 1/220)])))
    """
    return Expr._call("wave-segment", [gaps, levels, seconds])


@_operation("interpolate")
def interpolate(segments: Like, *, curve: Text | None = None) -> Expr:
    """Sound that runs from 0 through the breakpoints of one segment after another, by a "line", a "cosine"
    or a "step". Breakpoints may lie between samples. Their times ignore `stretch`.

    Ends: at the last breakpoint.

    Defaults: curve = line.

    As text: (* 0.2 (interpolate (map wave-segment (const [1 1 1]) (group 3 (rand -1 1)) (walk 0.004
    0.0001 0.002 0.006))))
    """
    return Expr._call("interpolate", [segments], {"curve": curve})


@_operation("str")
def str_(*parts: Like) -> Expr:
    """Its arguments as text, one after another.

    As text: (str "kick" 2 ".wav")
    """
    return Expr._call("str", [*parts])


@_operation("join-text")
def join_text(separator: Text, parts: Like) -> Expr:
    """The items of a list as text, with a separator between them.

    As text: (join-text " " ["bd" "sn"])
    """
    return Expr._call("join-text", [separator, parts])


@_operation("split")
def split(separator: Text, text: Text) -> Expr:
    """The parts of a string between separators; an empty separator gives its characters.

    As text: (split " " "bd sn")
    """
    return Expr._call("split", [separator, text])


@_operation("replace")
def replace(old: Text, new: Text, text: Text) -> Expr:
    """The text with every occurrence of one string replaced by another.

    As text: (replace "bd" "kick" "bd sn bd")
    """
    return Expr._call("replace", [old, new, text])


@_operation("substring")
def substring(from_: Signal, to: Signal, text: Text) -> Expr:
    """The characters from one index up to, but not including, another.

    As text: (substring 0 4 "kick drum")
    """
    return Expr._call("substring", [from_, to, text])


@_operation("upper")
def upper(text: Text) -> Expr:
    """The text with a to z in capitals.

    As text: (upper "bd")
    """
    return Expr._call("upper", [text])


@_operation("lower")
def lower(text: Text) -> Expr:
    """The text with A to Z in small letters.

    As text: (lower "BD")
    """
    return Expr._call("lower", [text])


@_operation("starts-with")
def starts_with(start: Text, text: Text) -> Expr:
    """Whether the text begins with a string.

    As text: (starts-with "/fader" "/fader/1")
    """
    return Expr._call("starts-with", [start, text])


@_operation("char-codes")
def char_codes(text: Text) -> Expr:
    """The Unicode numbers of a string's characters.

    As text: (char-codes "bach")
    """
    return Expr._call("char-codes", [text])


@_operation("number")
def number(x: Like) -> Expr:
    """The number that a string spells, that a fraction is nearest to, or 0 or 1 for a truth.

    As text: (number "440.5")
    """
    return Expr._call("number", [x])


@_operation("tcp-in")
def tcp_in(peer: Like, *, as_: Text | None = None) -> Expr:
    """Connects to "host:port", or to a port of this machine, and waits for each of its "bytes" (0 to 255),
    its "lines", or its lines of "json".

    Ends: when the peer closes.

    Defaults: as = bytes.

    As text: (seq (sine (+ 200 (latest 0 (tcp-in 9001)))) (note c4 1))
    """
    return Expr._call("tcp-in", [peer], {"as": as_})


@_operation("udp-in")
def udp_in(port: Like, *, as_: Text | None = None) -> Expr:
    """Listens on a port, or on "address:port", and waits for each datagram: a list of "bytes", "text" or
    "json".

    Ends: never.

    Defaults: as = bytes.

    As text: (sine (latest 200 (udp-in 9000 {as "json"})))
    """
    return Expr._call("udp-in", [port], {"as": as_})


@_operation("ws-in")
def ws_in(url: Text, *, as_: Text | None = None) -> Expr:
    """Connects to a WebSocket and waits for each message: "json", "text" or a list of "bytes".

    Ends: when the peer closes.

    Defaults: as = json.

    As text: (sine (latest 200 (map (fn (m) (get "hz" m)) (ws-in "ws://localhost:9002/"))))
    """
    return Expr._call("ws-in", [url], {"as": as_})


@_operation("http")
def http(url: Text, *, every: Signal | None = None, path: Like | None = None) -> Expr:
    """Fetches an HTTP or HTTPS URL for each element, at most once in `every` seconds, and waits for it:
    data if it is JSON, or else text. `path` lists the keys and indices of the part to keep.

    Ends: with `every`.

    Defaults: every = 1, path = False.

    As text: (sine (latest 200 (http "http://localhost:8000/price" {every 2 path ["ETH" "USD"]})))
    """
    return Expr._call("http", [url], {"every": every, "path": path})


@_operation("osc-in")
def osc_in(port: Like, pattern: Text | None = None) -> Expr:
    """Listens on a UDP port, or on "address:port", and waits for each OSC message that matches the
    pattern: {address args}.

    Ends: never.

    Defaults: pattern = //*.

    As text: (sine (latest 200 (map (fn (m) (get 0 (get "args" m))) (osc-in 9000 "/fader/[1-4]"))))
    """
    return Expr._call("osc-in", [port, pattern])


@_operation("osc-out")
def osc_out(to: Like, address: Text, args: Like | None = None, *, types: Text | None = None, latency: Signal | None = None, bundle: Like | None = None) -> Expr:
    """An effect: sends OSC to "host:port", or to a port of this machine, and gives args, a value or a
    list. It goes in a bundle timed `latency` after its sample, or with `bundle false` bare and on time.
    Numbers are floats unless `types`, such as "sif", says otherwise.

    Defaults: types = , latency = 0.05, bundle = True.

    As text: (sine (hold 1 (each (fn (hz) (osc-out 9100 "/freq" hz)) [220 330 440])))
    """
    return Expr._call("osc-out", [to, address, args], {"types": types, "latency": latency, "bundle": bundle})


@_operation("udp-out")
def udp_out(to: Like, data: Like) -> Expr:
    """An effect: sends a datagram at its sample's time, and gives the data. A string goes as it is, a list
    of whole numbers from 0 to 255 as bytes, and anything else as JSON.

    As text: (hold 0.5 (each (fn (n) (udp-out 9100 (str "cue " n))) [0 0]))
    """
    return Expr._call("udp-out", [to, data])


@_operation("ws-out")
def ws_out(url: Text, data: Like) -> Expr:
    """An effect: sends a WebSocket message at its sample's time, and gives the data. A string goes as it
    is and anything else as JSON, on the connection that `ws-in` of that URL reads.

    As text: (sine (hold 1 (each (fn (hz) (ws-out "ws://localhost:9002/" {hz hz})) [220 330])))
    """
    return Expr._call("ws-out", [url, data])


@_operation("remote")
def remote(daemon: Like, slot: Text | None = None, *, buffer: Signal | None = None) -> Expr:
    """The sound of a slot of the daemon at "host:port", or at a port of this machine, `buffer` seconds
    late. It is silent while that slot is.

    Ends: when the other daemon goes.

    Defaults: slot = main, buffer = 0.1.

    As text: (lowpass 800 (remote 7780 "drums"))
    """
    return Expr._call("remote", [daemon, slot], {"buffer": buffer})


@_operation("speech")
def speech(text: Text, *, voice: Text | None = None, speed: Signal | None = None) -> Expr:
    """The text as espeak-ng speaks it, at `speed` words a minute. Text that is not known ahead takes a
    moment, which `unblock` fills.

    Ends: with the words.

    Defaults: voice = en, speed = 175.

    As text: (speech "a runnel is a small stream")
    """
    return Expr._call("speech", [text], {"voice": voice, "speed": speed})


@_operation("latest")
def latest(default: Like, s: Like) -> Expr:
    """The newest element of a stream that waits, such as `osc-in`; until there is one, the default. A
    number is kept across a swap.

    Ends: with s.

    As text: (sine (latest 200 (map (fn (m) (get 0 (get "args" m))) (osc-in 9000 "/freq"))))
    """
    return Expr._call("latest", [default, s])


@_operation("unblock")
def unblock(filler: Like, s: Like) -> Expr:
    """Each element of a stream that waits, once. While there is none it gives the filler, a value or the
    next element of a stream.

    Ends: with s, or with the filler.

    As text: (sine (hold 0.1 (+ 200 (unblock 0 (tcp-in 9001)))))
    """
    return Expr._call("unblock", [filler, s])


@_operation("perform-live")
def perform_live(instrument: Function, events: Like, *, voices: Signal | None = None) -> Expr:
    """Plays `(instrument event)` as each element of a stream that waits arrives.

    Ends: when the events and their notes have.

    Defaults: voices = 256.

    As text: (perform-live (fn (m) (* 0.2 (note (get 0 (get "args" m)) 0.3))) (osc-in 9000 "/note"))
    """
    return Expr._call("perform-live", [instrument, events], {"voices": voices})


@_operation("fit")
def fit(seconds: Signal, s: Like) -> Expr:
    """Cuts a sound short or pads it with silence, to a length that follows `stretch`.

    Ends: after exactly that time.

    As text: (cycle (fit 0.25 (* (line 0.3 0 0.05) (noise))))
    """
    return Expr._call("fit", [seconds, s])


@_operation("arrange")
def arrange(entries: Like) -> Expr:
    """Mixes a list of `[time stream]`, in any order, each from its time.

    Ends: with the last of its streams.

    As text: (* 0.2 (arrange [[0.05 (note e4)] [0 (note c4)]]))
    """
    return Expr._call("arrange", [entries])


@_operation("sim")
def sim(*voices: Signal) -> Expr:
    """Plays streams together. Its logical stop is the last of theirs.

    Ends: with the last of its voices.

    As text: (* 0.2 (sim (note c4) (note e4) (at 0.25 (note g4))))
    """
    return Expr._call("sim", [*voices])


@_operation("simrep")
def simrep(n: Signal, f: Function) -> Expr:
    """Plays `(f 0)` to `(f n-1)` together. Voices are made as their time nears, so n can be huge.

    Ends: with the last of its voices.

    As text: (simrep 8 (fn (i) (* 0.1 (at (* i 0.1) (note (+ c4 i) 0.2)))))
    """
    return Expr._call("simrep", [n, f])


@_operation("seq")
def seq(*parts: Like) -> Expr:
    """Plays streams one after another, each from the logical stop of the one before.

    Ends: when its last part, and any tail still ringing, has ended.

    As text: (* 0.2 (seq (slice 0 0.25 (sine 440)) (slice 0 0.25 (sine 660))))
    """
    return Expr._call("seq", [*parts])


@_operation("cons")
def cons(x: Like, s: Like) -> Expr:
    """One element and then a stream, which is evaluated only when it is reached.

    Ends: with s.

    As text: (def (powers x) (cons x (powers (* x 2)))) (powers 1)
    """
    return Expr._call("cons", [x, s])


@_operation("seqrep")
def seqrep(n: Signal, f: Function) -> Expr:
    """Plays `(f 0)` to `(f n-1)` one after another. Each is made when it is reached, so n can be huge.

    Ends: as `seq` does.

    As text: (* 0.2 (seqrep 4 (fn (i) (note (+ c4 (* 3 i)) 0.2))))
    """
    return Expr._call("seqrep", [n, f])


@_operation("cycle")
def cycle(s: Like) -> Expr:
    """Plays a stream again and again, with fresh chance each time.

    Ends: never.

    As text: (cycle [1 2 3])
    """
    return Expr._call("cycle", [s])


@_operation("repeat")
def repeat(n: Signal, s: Like) -> Expr:
    """Plays a stream n times, with fresh chance each time.

    Ends: after n rounds.

    As text: (repeat 2 [1 2 3])
    """
    return Expr._call("repeat", [n, s])


@_operation("join")
def join(streams: Like) -> Expr:
    """Plays a stream of streams one after another.

    Ends: as `seq` does.

    As text: (join (map (fn (n) (take n (count))) (count)))
    """
    return Expr._call("join", [streams])


@_operation("bind")
def bind(f: Function, s: Like) -> Expr:
    """Plays s to its end, then f of its result. The result of `take` or `slice` is the rest of their
    input.

    Ends: with the stream that f gives.

    As text: (bind (fn (more) (seq [100 200] more)) (take 3 (count)))
    """
    return Expr._call("bind", [f, s])


@_operation("defer")
def defer(f: Function) -> Expr:
    """The stream that a function of no arguments gives, made anew each time it is played.

    Ends: with the stream that f gives.

    As text: (cycle (defer (fn () (take (random 1 4) (count)))))
    """
    return Expr._call("defer", [f])


@_operation("tempo-curve")
def tempo_curve(speed: Signal, b: Like) -> Expr:
    """Plays b at a speed that varies, where 1 is as written: an accelerando or ritardando. The curve is
    timed in b's own score time, and keeps its last value.

    Ends: with b.

    As text: (loud -12 (tempo-curve (line 1 4 2) (seqrep 8 (fn (i) (note (+ c4 i) 0.25)))))
    """
    return Expr._call("tempo-curve", [speed, b])


@_operation("bpm")
def bpm(beats_a_minute: Signal, b: Like) -> Expr:
    """Makes every score time in b a number of beats. The tempo may be a curve, timed in beats.

    Ends: with b.

    As text: (loud -12 (bpm 120 (seq (note c4 1) (note e4 1/2) (note g4 1/2))))
    """
    return Expr._call("bpm", [beats_a_minute, b])


@_operation("meter")
def meter(beats: Signal, b: Like) -> Expr:
    """Sets the beats in a bar for `bars` and `at-bar`; without it there are 4.

    Ends: with b.

    As text: (loud -12 (bpm 180 (meter 3 (note c4 (bars 1)))))
    """
    return Expr._call("meter", [beats, b])


@_operation("bars")
def bars(n: Signal) -> Expr:
    """The beats in n bars of the meter in force, for use as a score time.

    Ends: with n, if that is a finite stream.

    As text: (loud -12 (bpm 240 (note c4 (bars 1))))
    """
    return Expr._call("bars", [n])


@_operation("at-bar")
def at_bar(bar: Signal, beat: Signal, b: Like) -> Expr:
    """Starts b on a bar and beat, both counted from 1.

    Ends: with b.

    As text: (loud -12 (bpm 240 (sim (note c4) (at-bar 2 1 (note g4)))))
    """
    return Expr._call("at-bar", [bar, beat, b])


@_operation("at")
def at(seconds: Signal, b: Like) -> Expr:
    """Starts b later, by a time that follows the stretch; a negative time starts it early.

    Ends: with b.

    As text: (* 0.2 (sim (note c4) (at 0.5 (note g4))))
    """
    return Expr._call("at", [seconds, b])


@_operation("at-abs")
def at_abs(seconds: Signal, b: Like) -> Expr:
    """Starts b at a time counted from the start of the piece, whatever the stretch.

    Ends: with b.

    As text: (* 0.2 (stretch 2 (at-abs 0.1 (note c4 0.25))))
    """
    return Expr._call("at-abs", [seconds, b])


@_operation("stretch")
def stretch(factor: Signal, b: Like) -> Expr:
    """Multiplies every score time in b. A stream is read once; `tempo-curve` varies in time.

    Ends: with b.

    As text: (* 0.2 (stretch 0.25 (seq (note c4) (note e4))))
    """
    return Expr._call("stretch", [factor, b])


@_operation("stretch-abs")
def stretch_abs(factor: Signal, b: Like) -> Expr:
    """Replaces the stretch, and any tempo curve: a grace note stays short.

    Ends: with b.

    As text: (* 0.2 (stretch 3 (stretch-abs 0.1 (note c4))))
    """
    return Expr._call("stretch-abs", [factor, b])


@_operation("sustain")
def sustain(factor: Signal, b: Like) -> Expr:
    """Lengthens or shortens notes without moving them: legato or staccato.

    Ends: with b.

    As text: (* 0.2 (sustain 0.5 (seq (note c4 0.3) (note e4 0.3))))
    """
    return Expr._call("sustain", [factor, b])


@_operation("sustain-abs")
def sustain_abs(factor: Signal, b: Like) -> Expr:
    """Replaces the sustain.

    Ends: with b.

    As text: (* 0.2 (sustain 0.5 (sustain-abs 1 (note c4))))
    """
    return Expr._call("sustain-abs", [factor, b])


@_operation("transpose")
def transpose(semitones: Signal, b: Like) -> Expr:
    """Adds to the transposition. If the amount is a stream, each note reads it once, at its own start.

    Ends: with b.

    As text: (* 0.2 (transpose 7 (note c4)))
    """
    return Expr._call("transpose", [semitones, b])


@_operation("transpose-abs")
def transpose_abs(semitones: Signal, b: Like) -> Expr:
    """Replaces the transposition.

    Ends: with b.

    As text: (* 0.2 (transpose 7 (transpose-abs 0 (note c4))))
    """
    return Expr._call("transpose-abs", [semitones, b])


@_operation("glissando")
def glissando(semitones: Signal, b: Like) -> Expr:
    """A transposition that notes follow while they sound. After its end it stays at its last value.

    Ends: with b.

    As text: (* 0.2 (glissando (line 0 12 1) (note c4)))
    """
    return Expr._call("glissando", [semitones, b])


@_operation("loud")
def loud(db: Signal, b: Like) -> Expr:
    """Adds to the loudness, which `note` and `cue` apply. If the amount is a stream, each note reads it
    once, at its own start.

    Ends: with b.

    As text: (loud (line -30 -10 1) (seqrep 4 (fn (i) (note c4 0.25))))
    """
    return Expr._call("loud", [db, b])


@_operation("loud-abs")
def loud_abs(db: Signal, b: Like) -> Expr:
    """Replaces the loudness.

    Ends: with b.

    As text: (loud -40 (loud-abs -12 (note c4)))
    """
    return Expr._call("loud-abs", [db, b])


@_operation("crescendo")
def crescendo(db: Signal, b: Signal) -> Expr:
    """Changes the level of any sound continuously. After its end the amount stays at its last value.

    Ends: with b.

    As text: (crescendo (line -40 -10 1) (note c4))
    """
    return Expr._call("crescendo", [db, b])


@_operation("square")
def pulse(hz: Signal, *, width: Signal | None = None, phase: Signal | None = None) -> Expr:
    """A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1.

    Ends: with hz, if that is a finite stream.

    Defaults: width = 0.5, phase = 0.

    As text: (* 0.2 (square 110 {width (+ 0.5 (* 0.3 (sine 1)))}))
    """
    return Expr._call("square", [hz], {"width": width, "phase": phase})


@_operation("select-alea")
def alea(supply: Like) -> Expr:
    """Random picks from the supply, which may repeat at any time.

    Ends: never.

    As text: (select-alea [60 62 65 67])
    """
    return Expr._call("select-alea", [supply])


@_operation("select-series")
def series(supply: Like) -> Expr:
    """Random picks in which no item returns until all have been used.

    Ends: never.

    As text: (select-series [60 62 65 67])
    """
    return Expr._call("select-series", [supply])


@_operation("select-sequence")
def sequence(supply: Like) -> Expr:
    """The items of the supply in their own order, again and again.

    Ends: never.

    As text: (select-sequence [60 62 65 67])
    """
    return Expr._call("select-sequence", [supply])


@_operation("sine")
def osc(hz: Signal, *, phase: Signal | None = None) -> Expr:
    """A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream.

    Ends: with hz, if that is a finite stream.

    Defaults: phase = 0.

    As text: (* 0.2 (sine (+ 440 (* 5 (sine 6)))))
    """
    return Expr._call("sine", [hz], {"phase": phase})
