# Written by scripts/generate from the declarations in server/ops. Do not edit.
# flake8: noqa: E501
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Mapping, Sequence

if TYPE_CHECKING:
    from .expression import Expr, Function, Like, Signal, Text


class Methods:
    """Each operation as a method of its subject."""

    @staticmethod
    def _call(name: str, arguments: Sequence[Any], options: Mapping[str, Any] | None = None) -> Expr:
        raise NotImplementedError

    def add(self, *terms: Signal) -> Expr:
        """The sum of numbers, or of streams element by element: a mix."""
        return self._call("add", [self, *terms])

    def mul(self, *factors: Signal) -> Expr:
        """The product of numbers, or of streams element by element: a gain or an envelope."""
        return self._call("mul", [self, *factors])

    def neg(self) -> Expr:
        """The opposite of a number, or of each element."""
        return self._call("neg", [self])

    def sub(self, *others: Signal) -> Expr:
        """The first less the others; with one argument, its opposite."""
        return self._call("sub", [self, *others])

    def div(self, *divisors: Signal) -> Expr:
        """The first divided by the others; with one argument, 1 divided by it."""
        return self._call("div", [self, *divisors])

    def ratio(self, numerator: Signal) -> Expr:
        """An exact fraction of two whole numbers or fractions; `1/4` is short for `(ratio 1 4)`."""
        return self._call("ratio", [numerator, self])

    def phone_slider(self, *, min: Signal | None = None, max: Signal | None = None, default: Signal | None = None, label: Text | None = None) -> Expr:
        """A slider, for `with-controls`. What members send is held within min and max."""
        return self._call("phone-slider", [self], {"min": min, "max": max, "default": default, "label": label})

    def phone_pad(self, name: Text, *, min: Signal | None = None, max: Signal | None = None, y_min: Signal | None = None, y_max: Signal | None = None, label: Text | None = None) -> Expr:
        """A surface to touch, for `with-controls`. It sets the input `name` from left to right, and the input
        `y` from bottom to top.
        """
        return self._call("phone-pad", [name, self], {"min": min, "max": max, "y-min": y_min, "y-max": y_max, "label": label})

    def phone_tilt(self, name: Text, *, min: Signal | None = None, max: Signal | None = None, y_min: Signal | None = None, y_max: Signal | None = None, label: Text | None = None) -> Expr:
        """As `phone-pad`, moved by tilting the phone; one without sensors is touched instead."""
        return self._call("phone-tilt", [name, self], {"min": min, "max": max, "y-min": y_min, "y-max": y_max, "label": label})

    def phone_buttons(self, name: Text, *, label: Text | None = None) -> Expr:
        """Buttons, for `with-controls`. Each tap is an event whose value is the button's index."""
        return self._call("phone-buttons", [name, self], {"label": label})

    def phone_choice(self, name: Text, *, label: Text | None = None) -> Expr:
        """A vote, for `with-controls`: each member holds one index. Each showing starts afresh."""
        return self._call("phone-choice", [name, self], {"label": label})

    def phone_text(self, *, label: Text | None = None) -> Expr:
        """A line to type, for `with-controls`. Each text sent is an event of at most 200 bytes."""
        return self._call("phone-text", [self], {"label": label})

    def with_controls(self, controls: Like) -> Expr:
        """Plays s, and shows the controls on every phone until its logical stop."""
        return self._call("with-controls", [controls, self])

    def crowd_mean(self, default: Signal | None = None, *, smooth: Signal | None = None, group: Like | None = None) -> Expr:
        """The mean of an input over the members who have set it; the default while none has."""
        return self._call("crowd-mean", [self, default], {"smooth": smooth, "group": group})

    def crowd_vote(self, *, group: Like | None = None) -> Expr:
        """The choice, counted from 0, that most members hold now. Of equals, the first leads."""
        return self._call("crowd-vote", [self], {"group": group})

    def by_vote(self, *sections: Like) -> Expr:
        """Plays the section that has the most votes at the moment it is reached."""
        return self._call("by-vote", [self, *sections])

    def crowd_histogram(self, name: Text, *, min: Signal | None = None, max: Signal | None = None, group: Like | None = None) -> Expr:
        """Lists of how many members are in each of `bins` equal parts of an input's range: min to max, or else
        its control's, or else 0 to 1.
        """
        return self._call("crowd-histogram", [name, self], {"min": min, "max": max, "group": group})

    def crowd_group(self, index: Signal) -> Expr:
        """One of several equal groups, counted from 0, to send to or to give as the option `group`. A member
        is in the group `(mod member groups)`.
        """
        return self._call("crowd-group", [index, self])

    def member_events(self, name: Text) -> Expr:
        """One member's taps or texts, each a record of `member` and `value`: the button's index, or the text.
        `perform` plays them as they happen, also through `map`, `filter` and the like.
        """
        return self._call("member-events", [name, self])

    def crowd_events(self) -> Expr:
        """Everyone's taps or texts, as `member-events` gives one member's."""
        return self._call("crowd-events", [self])

    def audience(self, *, fade: Signal | None = None, group: Like | None = None) -> Expr:
        """Plays `(f member)` for each member, from when they join until `fade` seconds after they leave. A
        member is a whole number from 1.
        """
        return self._call("audience", [self], {"fade": fade, "group": group})

    def member_input(self, name: Text, default: Signal, *, smooth: Signal | None = None, min: Signal | None = None, max: Signal | None = None) -> Expr:
        """One member's live value, within its control's range and min and max. It slides to each new value
        over `smooth` seconds. Where no controls are declared, phones show a slider for it.
        """
        return self._call("member-input", [name, default, self], {"smooth": smooth, "min": min, "max": max})

    def send_color(self, to: Like, *, fade: Signal | None = None) -> Expr:
        """When played, gives phones a CSS colour. `to` is a member, a `crowd-group` or "all"."""
        return self._call("send-color", [to, self], {"fade": fade})

    def send_text(self, to: Like) -> Expr:
        """When played, shows a line on phones. `to` is a member, a `crowd-group` or "all"."""
        return self._call("send-text", [to, self])

    def send_sound(self, to: Like, *, delay: Signal | None = None, seconds: Signal | None = None, gain: Signal | None = None, wave: Text | None = None) -> Expr:
        """When played, has phones sound together, `delay` seconds later. `sound` is the Hz of a struck tone
        that dies away in `seconds`, or the name of a sound file under a media folder.
        """
        return self._call("send-sound", [to, self], {"delay": delay, "seconds": seconds, "gain": gain, "wave": wave})

    def context(self) -> Expr:
        """A behaviour that answers its context in its own way. On each play, f gets a record of start,
        stretch, sustain, transpose, loud, rate and the piece's own fields.
        """
        return self._call("context", [self])

    def with_context(self, fields: Like) -> Expr:
        """Adds fields of the piece's own to the context of b, for `context` to read."""
        return self._call("with-context", [fields, self])

    def note(self, seconds: Signal | None = None) -> Expr:
        """A sine at a pitch (69 is 440 Hz) that follows every transformation."""
        return self._call("note", [self, seconds])

    def lfo(self, seconds: Signal | None = None) -> Expr:
        """A sine that is timed like a note, but whose rate and level no transformation changes."""
        return self._call("lfo", [self, seconds])

    def rest(self) -> Expr:
        """Silence."""
        return self._call("rest", [self])

    def pitch_to_hz(self) -> Expr:
        """The frequency of a pitch under the transposition in force, for an instrument of your own."""
        return self._call("pitch->hz", [self])

    def cue(self) -> Expr:
        """Moves the beginning of any sound to the current start, and applies the loudness to it."""
        return self._call("cue", [self])

    def extract(self, from_: Signal, to: Signal) -> Expr:
        """As `slice`, but the logical stop is where the part ends, whatever b's is."""
        return self._call("extract", [from_, to, self])

    def set_logical_stop(self, seconds: Signal) -> Expr:
        """Says when the next part of a `seq` starts, so that b can ring into it or leave a gap."""
        return self._call("set-logical-stop", [seconds, self])

    def table_note(self, pitch: Signal, seconds: Signal, *, root: Signal | None = None) -> Expr:
        """A `note` whose wave is cut from any finite sound. The sound is taken as one cycle; or, if `root`
        gives its own pitch, it is looped at whatever speed turns that into `pitch`.
        """
        return self._call("table-note", [pitch, seconds, self], {"root": root})

    def fmosc(self, pitch: Signal, *, table: Like | None = None, root: Signal | None = None) -> Expr:
        """A sine that follows transposition and loudness like a `note`, with `modulation` in Hz added to its
        frequency. `table` and `root` give it a wave, as for `table-note`.
        """
        return self._call("fmosc", [pitch, self], {"table": table, "root": root})

    def choose(self, *, weights: Like | None = None) -> Expr:
        """Endless random picks from a list, all equally likely unless there are weights."""
        return self._call("choose", [self], {"weights": weights})

    def flip(self, b: Like) -> Expr:
        """One of two streams, chosen anew on each play."""
        return self._call("flip", [self, b])

    def branch(self, *others: Like) -> Expr:
        """One of several [weight stream] pairs, chosen anew on each play. A weight may be a `control`."""
        return self._call("branch", [self, *others])

    def shuffle(self, p: Like | None = None) -> Expr:
        """The items of a list or finite stream, in a new order on each play. `(shuffle 4 p)` plays the
        quarters of each cycle of a pattern in a new order.
        """
        return self._call("shuffle", [self, p])

    def markov(self, start: Text) -> Expr:
        """The names met on a walk over a graph, in which each name has a record of next names and their
        weights.
        """
        return self._call("markov", [start, self])

    def walk_graph(self, start: Text, graph: Like) -> Expr:
        """Plays named sections in the order of a `markov` walk over the graph."""
        return self._call("walk-graph", [start, graph, self])

    def rand(self, hi: Signal | None = None) -> Expr:
        """Uniform random numbers from lo up to hi."""
        return self._call("rand", [self, hi])

    def rand_int(self, lo: Signal) -> Expr:
        """Random whole numbers from lo to hi, both included."""
        return self._call("rand-int", [lo, self])

    def exp_rand(self, lo: Signal) -> Expr:
        """Random numbers between lo and hi with every ratio equally likely, as suits frequencies."""
        return self._call("exp-rand", [lo, self])

    def exponential(self) -> Expr:
        """Exponentially distributed numbers: the gaps between events that come at random."""
        return self._call("exponential", [self])

    def gaussian(self, mean: Signal) -> Expr:
        """Normally distributed numbers."""
        return self._call("gaussian", [mean, self])

    def triangular(self, lo: Signal) -> Expr:
        """Random numbers between lo and hi, likeliest in the middle."""
        return self._call("triangular", [lo, self])

    def random(self, hi: Signal | None = None) -> Expr:
        """One uniform random number, drawn each time the expression is evaluated."""
        return self._call("random", [self, hi])

    def walk(self, start: Signal, step: Signal, lo: Signal) -> Expr:
        """A random walk from start, moving up to `step` either way each time and bouncing off lo and hi."""
        return self._call("walk", [start, step, lo, self])

    def resample(self, rate: Signal, *, linear: Like | None = None) -> Expr:
        """Varispeed: reads s at `rate` elements a sample, from position 0. It is band-limited up to a rate of
        16, for which it pulls s a little ahead; with `linear` it joins elements by straight lines and pulls
        only what it needs.
        """
        return self._call("resample", [rate, self], {"linear": linear})

    def at_rate(self, hz: Signal, *, linear: Like | None = None) -> Expr:
        """Runs s at a sample rate of its own, and joins its elements by straight lines: cheap for slow
        controls. `{linear false}` is band-limited, for sound or for oversampling. If hz changes, s keeps
        its first rate and is played faster or slower.
        """
        return self._call("at-rate", [hz, self], {"linear": linear})

    def pan_ring(self, speakers: Signal, position: Signal) -> Expr:
        """Places a sound, mixed to mono, on a ring of speakers at equal power. The position is in turns:
        speaker k stands at k / speakers, and 1 is 0 again.
        """
        return self._call("pan-ring", [speakers, position, self])

    def pan(self, position: Signal) -> Expr:
        """Places a sound between left (0) and right (1), at equal power. On stereo it sets the balance."""
        return self._call("pan", [position, self])

    def channels(self, *others: Signal) -> Expr:
        """Frames made of mono streams, one for each channel."""
        return self._call("channels", [self, *others])

    def channel(self, index: Signal) -> Expr:
        """One channel of a sound, counted from 0. A mono sound is on every channel."""
        return self._call("channel", [index, self])

    def mono(self) -> Expr:
        """The mean of a sound's channels."""
        return self._call("mono", [self])

    def lt(self, b: Like) -> Expr:
        """Whether a is less than b: numbers, strings, or streams element by element."""
        return self._call("lt", [self, b])

    def gt(self, b: Like) -> Expr:
        """Whether a is greater than b."""
        return self._call("gt", [self, b])

    def le(self, b: Like) -> Expr:
        """Whether a is at most b."""
        return self._call("le", [self, b])

    def ge(self, b: Like) -> Expr:
        """Whether a is at least b."""
        return self._call("ge", [self, b])

    def eq(self, b: Like) -> Expr:
        """Whether two values are the same; lists and records by their contents, streams element by element."""
        return self._call("eq", [self, b])

    def ne(self, b: Like) -> Expr:
        """Whether two values differ."""
        return self._call("ne", [self, b])

    def not_(self) -> Expr:
        """True for false and 0, and false for anything else."""
        return self._call("not", [self])

    def compressor(self, *, threshold: Signal | None = None, ratio: Signal | None = None, attack: Signal | None = None, release: Signal | None = None, knee: Signal | None = None, makeup: Signal | None = None, side: Signal | None = None) -> Expr:
        """Turns all channels down together, so that peaks pass `threshold` by only 1 / `ratio` as many
        decibels. With `side` it listens to that sound instead. `knee` and `makeup` are in dB too.
        """
        return self._call("compressor", [self], {"threshold": threshold, "ratio": ratio, "attack": attack, "release": release, "knee": knee, "makeup": makeup, "side": side})

    def delay(self, seconds: Signal, *, max: Signal | None = None) -> Expr:
        """The sound, later by a time that may move and may fall between samples. A moving time can glide to
        any length, but can jump only as far back as `max` seconds.
        """
        return self._call("delay", [seconds, self], {"max": max})

    def comb(self, seconds: Signal, feedback: Signal, *, damping: Signal | None = None, max: Signal | None = None) -> Expr:
        """Adds its own output of so many seconds ago, times feedback (-1 to 1), and so rings at 1 / seconds.
        `damping` (0 to 1) dulls each round, as in a plucked string. `max` is as for `delay`.
        """
        return self._call("comb", [seconds, feedback, self], {"damping": damping, "max": max})

    def allpass(self, seconds: Signal, feedback: Signal, *, max: Signal | None = None) -> Expr:
        """Smears a sound in time and leaves the level of every frequency alone. Feedback is from -1 to 1;
        `max` is as for `delay`.
        """
        return self._call("allpass", [seconds, feedback, self], {"max": max})

    def echo(self, seconds: Signal, *, feedback: Signal | None = None, level: Signal | None = None, damping: Signal | None = None, max: Signal | None = None) -> Expr:
        """The sound and its repeats: the first at `level`, and each later one `feedback` times the last.
        `damping` (0 to 1) dulls each repeat. `max` is as for `delay`.
        """
        return self._call("echo", [seconds, self], {"feedback": feedback, "level": level, "damping": damping, "max": max})

    def reverb(self, *, decay: Signal | None = None, mix: Signal | None = None, damping: Signal | None = None, predelay: Signal | None = None, size: Signal | None = None) -> Expr:
        """A room, in stereo or as many channels as s has. It falls 60 dB in `decay` seconds; at 5 kHz that
        time is shorter by the share `damping`. `mix` goes from dry (0) to wet (1). `size` (0.1 to 4) is
        read once.
        """
        return self._call("reverb", [self], {"decay": decay, "mix": mix, "damping": damping, "predelay": predelay, "size": size})

    def waveshape(self, table: Like) -> Expr:
        """Looks each sample up in a curve: a list or finite stream spread from -1 to 1, joined by straight
        lines and level beyond its ends.
        """
        return self._call("waveshape", [table, self])

    def drive(self, gain: Signal) -> Expr:
        """Amplifies a sound and rounds it off softly, so that it stays between -1 and 1."""
        return self._call("drive", [gain, self])

    def wavefold(self, gain: Signal) -> Expr:
        """Amplifies a sound and reflects whatever passes -1 or 1 back inside."""
        return self._call("wavefold", [gain, self])

    def zero_crossings(self, *, threshold: Signal | None = None) -> Expr:
        """Estimates a sound's frequency in Hz from the time between its last two rises through zero; 0 until
        there are two. A rise counts only after a dip below -`threshold`, which keeps noise out.
        """
        return self._call("zero-crossings", [self], {"threshold": threshold})

    def line(self, from_: Signal, to: Signal) -> Expr:
        """A straight line. A stream given for a parameter is read once, on each play."""
        return self._call("line", [from_, to, self])

    def exp_line(self, from_: Signal, to: Signal) -> Expr:
        """A line of equal ratios, as suits a pitch or a decay. Both ends must be above 0."""
        return self._call("exp-line", [from_, to, self])

    def adsr(self, attack: Signal, decay: Signal, sustain_time: Signal, level: Signal) -> Expr:
        """Rises to 1, falls to the level, holds it, and falls to 0."""
        return self._call("adsr", [attack, decay, sustain_time, level, self])

    def pwl(self, *levels_and_times: Signal) -> Expr:
        """Lines from 0 through each time and level, back to 0 at the last time. It follows stretch and
        sustain.
        """
        return self._call("pwl", [self, *levels_and_times])

    def glide(self, hold: Signal, transition: Signal) -> Expr:
        """For each element, slides to it from the one before (from 0 at first), and then holds it."""
        return self._call("glide", [hold, transition, self])

    def ramps(self, seconds: Signal) -> Expr:
        """Straight lines from each level to the next, each taking the next of the seconds."""
        return self._call("ramps", [seconds, self])

    def breakpoints(self) -> Expr:
        """Straight lines through a stream of [time level] points; before the first it holds that level."""
        return self._call("breakpoints", [self])

    def perform(self, instrument: Function, *, voices: Signal | None = None) -> Expr:
        """Plays `(instrument event)` for each event of a stream or pattern, on its exact sample. Past `voices`
        at once, the oldest fades out.
        """
        return self._call("perform", [instrument, self], {"voices": voices})

    def audition(self) -> Expr:
        """Performs events or a pattern on plain tones, by their `pitch` or `freq`, `dur`, and `amp` or
        `velocity`. What is sound already stays as it is.
        """
        return self._call("audition", [self])

    def event_type(self, name: Text, *, needs: Like | None = None) -> Expr:
        """A function that makes events of a type from records, for `events` or to call. It fills in defaults,
        and checks that each field is of its default's kind. `needs` gives fields without a default, each
        with the name of its kind or "any".
        """
        return self._call("event-type", [name, self], {"needs": needs})

    def events(self, fields: Like | None = None) -> Expr:
        """Records made from a record of streams, one element from each; a field that is not a stream or a list
        stays the same. An `event-type` may come first, to add defaults and check each event.
        """
        return self._call("events", [self, fields])

    def changing(self, field: Text, *, glide: Signal | None = None) -> Expr:
        """A field of an event as a signal that follows the event's `changes`: records of new values, each `at`
        a share of the note from 0 to 1. Each change takes `glide` seconds.
        """
        return self._call("changing", [field, self], {"glide": glide})

    def with_starts(self) -> Expr:
        """The same events, each with its time as `start`."""
        return self._call("with-starts", [self])

    def with_waits(self) -> Expr:
        """The same events, each with its entry delay as `wait`."""
        return self._call("with-waits", [self])

    def events_before(self, seconds: Signal) -> Expr:
        """The events that start before a time, each with its `start`."""
        return self._call("events-before", [seconds, self])

    def merge_events(self, *others: Like) -> Expr:
        """Event streams together, in order of time and each event with its `start`."""
        return self._call("merge-events", [self, *others])

    def expand(self, f: Function) -> Expr:
        """Replaces each event by the events that the function gives for it, whose times count from its start.
        They may overlap, and come out in order of time, each with its `start`.
        """
        return self._call("expand", [f, self])

    def schedule(self) -> Expr:
        """Starts the event stream in each entry's field `events` at that entry's time, as `expand` does."""
        return self._call("schedule", [self])

    def lowpass(self, hz: Signal, *, q: Signal | None = None) -> Expr:
        """A two-pole filter that passes what lies below hz; stable however fast it is swept."""
        return self._call("lowpass", [hz, self], {"q": q})

    def highpass(self, hz: Signal, *, q: Signal | None = None) -> Expr:
        """A two-pole filter that passes what lies above hz."""
        return self._call("highpass", [hz, self], {"q": q})

    def bandpass(self, hz: Signal, *, q: Signal | None = None) -> Expr:
        """A two-pole filter that passes a band hz / q wide, with a gain of 1 at its centre."""
        return self._call("bandpass", [hz, self], {"q": q})

    def notch(self, hz: Signal, *, q: Signal | None = None) -> Expr:
        """A two-pole filter that removes a band hz / q wide."""
        return self._call("notch", [hz, self], {"q": q})

    def peak_eq(self, hz: Signal, db: Signal, *, q: Signal | None = None) -> Expr:
        """Raises or lowers a band round hz by so many decibels."""
        return self._call("peak-eq", [hz, db, self], {"q": q})

    def low_shelf(self, hz: Signal, db: Signal, *, q: Signal | None = None) -> Expr:
        """Raises or lowers everything below hz by so many decibels."""
        return self._call("low-shelf", [hz, db, self], {"q": q})

    def high_shelf(self, hz: Signal, db: Signal, *, q: Signal | None = None) -> Expr:
        """Raises or lowers everything above hz by so many decibels."""
        return self._call("high-shelf", [hz, db, self], {"q": q})

    def one_pole(self, hz: Signal) -> Expr:
        """A gentle lowpass of 6 dB an octave; at a few hz it smooths a control."""
        return self._call("one-pole", [hz, self])

    def ladder(self, hz: Signal, *, resonance: Signal | None = None) -> Expr:
        """A four-pole lowpass. As resonance goes from 0 to 1 it rings more, and the bass thins."""
        return self._call("ladder", [hz, self], {"resonance": resonance})

    def follow(self, *, attack: Signal | None = None, release: Signal | None = None) -> Expr:
        """An envelope follower: the level of a sound, rising and falling with these time constants."""
        return self._call("follow", [self], {"attack": attack, "release": release})

    def min(self, *others: Signal) -> Expr:
        """The least of its arguments."""
        return self._call("min", [self, *others])

    def max(self, *others: Signal) -> Expr:
        """The greatest of its arguments."""
        return self._call("max", [self, *others])

    def abs(self) -> Expr:
        """The size of a number, without its sign."""
        return self._call("abs", [self])

    def mod(self, divisor: Signal) -> Expr:
        """The remainder of a division, with the divisor's sign."""
        return self._call("mod", [self, divisor])

    def floor_div(self, divisor: Signal) -> Expr:
        """A division, rounded down."""
        return self._call("floor-div", [self, divisor])

    def pow(self, exponent: Signal) -> Expr:
        """A number raised to a power."""
        return self._call("pow", [self, exponent])

    def floor(self) -> Expr:
        """The whole number at or below."""
        return self._call("floor", [self])

    def ceil(self) -> Expr:
        """The whole number at or above."""
        return self._call("ceil", [self])

    def round(self) -> Expr:
        """The nearest whole number; halves go away from 0."""
        return self._call("round", [self])

    def sqrt(self) -> Expr:
        """The square root."""
        return self._call("sqrt", [self])

    def sin(self) -> Expr:
        """The sine of an angle. `sine` is the oscillator."""
        return self._call("sin", [self])

    def cos(self) -> Expr:
        """The cosine of an angle."""
        return self._call("cos", [self])

    def tan(self) -> Expr:
        """The tangent of an angle."""
        return self._call("tan", [self])

    def tanh(self) -> Expr:
        """The hyperbolic tangent: soft clipping to between -1 and 1."""
        return self._call("tanh", [self])

    def exp(self) -> Expr:
        """e to the power of a number."""
        return self._call("exp", [self])

    def log(self) -> Expr:
        """The natural logarithm."""
        return self._call("log", [self])

    def midi_to_hz(self) -> Expr:
        """The frequency of a pitch, where 69 is 440 Hz and 1 is a semitone."""
        return self._call("midi->hz", [self])

    def hz_to_midi(self) -> Expr:
        """The pitch of a frequency."""
        return self._call("hz->midi", [self])

    def db_to_gain(self) -> Expr:
        """The factor that changes a level by so many decibels."""
        return self._call("db->gain", [self])

    def gain_to_db(self) -> Expr:
        """A factor in decibels; silence is -200."""
        return self._call("gain->db", [self])

    def clip(self, lo: Signal, hi: Signal) -> Expr:
        """A number held between two bounds."""
        return self._call("clip", [lo, hi, self])

    def rescale(self, from_lo: Signal, from_hi: Signal, to_lo: Signal, to_hi: Signal) -> Expr:
        """Maps one range onto another, in a straight line."""
        return self._call("rescale", [from_lo, from_hi, to_lo, to_hi, self])

    def select(self, condition: Signal, a: Signal) -> Expr:
        """Element by element, a where the condition is true or not 0, and otherwise b."""
        return self._call("select", [condition, a, self])

    def map(self, f: Function, *others: Like) -> Expr:
        """The function's result for each element; with several streams it gets one element of each."""
        return self._call("map", [f, self, *others])

    def filter(self, f: Function) -> Expr:
        """The elements for which the function is true."""
        return self._call("filter", [f, self])

    def until(self, f: Function) -> Expr:
        """The elements before the first for which the function is true."""
        return self._call("until", [f, self])

    def take_while(self, f: Function) -> Expr:
        """The elements for as long as the function is true."""
        return self._call("take-while", [f, self])

    def each(self, f: Function) -> Expr:
        """The stream unchanged, calling the function on each element at the moment it is pulled."""
        return self._call("each", [f, self])

    def iterate(self, f: Function) -> Expr:
        """x, then f of x, then f of that, and so on."""
        return self._call("iterate", [f, self])

    def repeatedly(self) -> Expr:
        """The results of calling a function of no arguments, once for each element."""
        return self._call("repeatedly", [self])

    def zip(self, *others: Like) -> Expr:
        """Lists of one element from each stream."""
        return self._call("zip", [self, *others])

    def fold(self, f: Function, init: Like) -> Expr:
        """The last value that `scan` would give, or init for an empty stream."""
        return self._call("fold", [f, init, self])

    def apply(self, f: Function) -> Expr:
        """Calls a function with the items of a list as its arguments."""
        return self._call("apply", [f, self])

    def scan(self, f: Function, init: Like) -> Expr:
        """A running value: each element is f of the element before, init at first, and the next of s."""
        return self._call("scan", [f, init, self])

    def feedback(self) -> Expr:
        """The stream `(f y)`, where y is that same stream one sample late, starting at 0."""
        return self._call("feedback", [self])

    def list(self, *items: Like) -> Expr:
        """A list of its arguments; `[1 2]` is short for `(list 1 2)`."""
        return self._call("list", [self, *items])

    def collect(self) -> Expr:
        """The elements of a finite stream, played once now, as a list."""
        return self._call("collect", [self])

    def length(self) -> Expr:
        """The number of items in a list, fields in a record, characters in a string, or elements in a finite
        stream.
        """
        return self._call("length", [self])

    def first(self) -> Expr:
        """The first item of a list, or the first element of a stream."""
        return self._call("first", [self])

    def last(self) -> Expr:
        """The last item."""
        return self._call("last", [self])

    def is_empty(self) -> Expr:
        """Whether a list or stream has no elements."""
        return self._call("is-empty", [self])

    def append(self, *lists: Like) -> Expr:
        """One list of the items of several."""
        return self._call("append", [self, *lists])

    def rotate(self, n: Signal) -> Expr:
        """The list with its first n items moved to the end; a negative n turns it the other way."""
        return self._call("rotate", [n, self])

    def index_of(self, x: Like) -> Expr:
        """Where a value first occurs in a list, from 0; -1 if it does not."""
        return self._call("index-of", [x, self])

    def contains(self, x: Like) -> Expr:
        """Whether a value occurs in a list, or one string in another."""
        return self._call("contains", [x, self])

    def sum(self) -> Expr:
        """The sum of a list of numbers, or the mix of a list of streams."""
        return self._call("sum", [self])

    def sort(self) -> Expr:
        """Numbers or strings in rising order."""
        return self._call("sort", [self])

    def sort_by(self, f: Function) -> Expr:
        """Items in rising order of what the function gives for them; equal ones keep their order."""
        return self._call("sort-by", [f, self])

    def keyed(self, name: Text) -> Expr:
        """Names the oscillators, filters and effects in b, so that they keep their state across a swap even
        when their arguments change.
        """
        return self._call("keyed", [name, self])

    def feed(self, filler: Like | None = None, *, hold: Like | None = None) -> Expr:
        """The elements that a client pushes with the `feed` method. Each goes to one reader, unless it is
        shared. A gap is filled from filler, a value or a stream, or with `hold` by the last element.
        """
        return self._call("feed", [self, filler], {"hold": hold})

    def control(self, default: Signal | None = None, *, smooth: Signal | None = None, min: Signal | None = None, max: Signal | None = None) -> Expr:
        """A live value that `set` changes. It slides to each new value over `smooth` seconds, within min and
        max.
        """
        return self._call("control", [self, default], {"smooth": smooth, "min": min, "max": max})

    def set_control(self, name: Text) -> Expr:
        """An effect: sets a control for every slot, and gives the value. Controls hear it by the next block."""
        return self._call("set-control", [name, self])

    def emit(self, name: Text) -> Expr:
        """An effect: sends a message, stamped with its sample, to subscribed clients, and gives the value."""
        return self._call("emit", [name, self])

    def input(self) -> Expr:
        """The sound coming in now: one channel, counted from 0, or all of them."""
        return self._call("input", [self])

    def midi_poly(self, instrument: Function, *, bend: Signal | None = None, release: Signal | None = None, voices: Signal | None = None) -> Expr:
        """Plays `(instrument note)` for each key, and fades it over `release` once the key and the sustain
        pedal are up. A note has pitch, velocity, channel and amp, and the streams gate and freq, which
        follows a bend of up to `bend` semitones.
        """
        return self._call("midi-poly", [instrument, self], {"bend": bend, "release": release, "voices": voices})

    def midi_mono(self, instrument: Function, *, bend: Signal | None = None, smooth: Signal | None = None, glide: Signal | None = None) -> Expr:
        """Plays `(instrument note)` once. The note's streams freq, amp and gate follow the newest key that a
        finger or the sustain pedal holds; freq takes `glide` seconds to move, and amp `smooth`.
        """
        return self._call("midi-mono", [instrument, self], {"bend": bend, "smooth": smooth, "glide": glide})

    def midi_file(self, *, messages: Like | None = None) -> Expr:
        """The notes of a Standard MIDI File, as a score: {start dur pitch velocity channel track program}, in
        seconds. With `messages`, every message instead, pedals and bends included.
        """
        return self._call("midi-file", [self], {"messages": messages})

    def midi_in(self, *, clock: Like | None = None) -> Expr:
        """Waits for each message from the MIDI port whose name contains `port`, or with "" from a port of its
        own. With `clock`, ticks come too, as {type "clock" bpm 120}.
        """
        return self._call("midi-in", [self], {"clock": clock})

    def midi_out(self, port: Text) -> Expr:
        """An effect: sends a message, a record or a list of bytes, at its sample's time, and gives it. Notes
        still sounding when the piece ends are stopped.
        """
        return self._call("midi-out", [port, self])

    def midi_play(self, port: Text) -> Expr:
        """Silence, during which the notes of a score, or any MIDI messages, are sent to a port."""
        return self._call("midi-play", [port, self])

    def midi_clock(self, port: Text) -> Expr:
        """Silence, during which a port is sent Start and 24 ticks a beat. Stop follows the piece's end."""
        return self._call("midi-clock", [port, self])

    def lv2(self, plugin: Text, parameters: Like) -> Expr:
        """The sound through an LV2 effect, known by its URI or its name. Each parameter, by its symbol, takes
        a number or a stream, which is read every 64 samples.
        """
        return self._call("lv2", [plugin, parameters, self])

    def lv2_instrument(self, plugin: Text, parameters: Like) -> Expr:
        """An LV2 instrument, played by the notes of a score or by MIDI messages."""
        return self._call("lv2-instrument", [plugin, parameters, self])

    def soundfont(self, file: Text) -> Expr:
        """A SoundFont played by FluidSynth, from the notes of a score or from MIDI messages. The file
        "default" is the system's General MIDI font.
        """
        return self._call("soundfont", [file, self])

    def wavetable(self, table: Like, *, position: Signal | None = None, phase: Signal | None = None) -> Expr:
        """A band-limited oscillator whose cycle is a list or any finite stream, up to its 1024th harmonic.
        Given a list of tables, `position` (0 to 1) morphs from the first to the last.
        """
        return self._call("wavetable", [table, self], {"position": position, "phase": phase})

    def sine(self, *, phase: Signal | None = None) -> Expr:
        """A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream."""
        return self._call("sine", [self], {"phase": phase})

    def saw(self, *, phase: Signal | None = None) -> Expr:
        """A band-limited sawtooth that rises from -1 to 1."""
        return self._call("saw", [self], {"phase": phase})

    def triangle(self, *, phase: Signal | None = None) -> Expr:
        """A band-limited triangle wave that starts at 0, rising."""
        return self._call("triangle", [self], {"phase": phase})

    def phasor(self, *, phase: Signal | None = None) -> Expr:
        """A ramp from 0 up to 1 in each cycle; not band-limited."""
        return self._call("phasor", [self], {"phase": phase})

    def square(self, *, width: Signal | None = None, phase: Signal | None = None) -> Expr:
        """A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1."""
        return self._call("square", [self], {"width": width, "phase": phase})

    def take(self, n: Signal) -> Expr:
        """The first n elements. Its result, for `bind`, is the rest of s."""
        return self._call("take", [n, self])

    def drop(self, n: Signal) -> Expr:
        """All but the first n elements."""
        return self._call("drop", [n, self])

    def slice(self, from_: Signal, to: Signal) -> Expr:
        """The part between two times in seconds, which follow `stretch`. Its result is the rest of s. `(slice
        8 indices p)`, with two patterns, plays those eighths of p's sounds.
        """
        return self._call("slice", [from_, to, self])

    def stride(self, n: Signal) -> Expr:
        """Every nth element, starting with the first."""
        return self._call("stride", [n, self])

    def pat_add(self, q: Like) -> Expr:
        """The sum of values or of controls, in the rhythm of both."""
        return self._call("pat-add", [self, q])

    def pat_add_left(self, q: Like) -> Expr:
        """The sum of values or of controls, in the rhythm of p."""
        return self._call("pat-add-left", [self, q])

    def pat_add_right(self, q: Like) -> Expr:
        """The sum of values or of controls, in the rhythm of q."""
        return self._call("pat-add-right", [self, q])

    def pat_sub(self, q: Like) -> Expr:
        """The difference of values or of controls, in the rhythm of both."""
        return self._call("pat-sub", [self, q])

    def pat_sub_left(self, q: Like) -> Expr:
        """The difference of values or of controls, in the rhythm of p."""
        return self._call("pat-sub-left", [self, q])

    def pat_sub_right(self, q: Like) -> Expr:
        """The difference of values or of controls, in the rhythm of q."""
        return self._call("pat-sub-right", [self, q])

    def pat_mul(self, q: Like) -> Expr:
        """The product of values or of controls, in the rhythm of both."""
        return self._call("pat-mul", [self, q])

    def pat_mul_left(self, q: Like) -> Expr:
        """The product of values or of controls, in the rhythm of p."""
        return self._call("pat-mul-left", [self, q])

    def pat_mul_right(self, q: Like) -> Expr:
        """The product of values or of controls, in the rhythm of q."""
        return self._call("pat-mul-right", [self, q])

    def pat_div(self, q: Like) -> Expr:
        """The quotient of values or of controls, in the rhythm of both."""
        return self._call("pat-div", [self, q])

    def pat_div_left(self, q: Like) -> Expr:
        """The quotient of values or of controls, in the rhythm of p."""
        return self._call("pat-div-left", [self, q])

    def pat_div_right(self, q: Like) -> Expr:
        """The quotient of values or of controls, in the rhythm of q."""
        return self._call("pat-div-right", [self, q])

    def arp(self, mode: Like) -> Expr:
        """Plays the notes of each chord one after another: `up`, `down`, `updown`, `converge` and so on."""
        return self._call("arp", [mode, self])

    def pat_map(self, f: Function) -> Expr:
        """Passes each value through f."""
        return self._call("pat-map", [f, self])

    def pat_filter(self, f: Function) -> Expr:
        """Keeps the events for whose value f holds."""
        return self._call("pat-filter", [f, self])

    def pat_zip(self, f: Function, p: Like) -> Expr:
        """f of the two values wherever events meet, in the rhythm of both."""
        return self._call("pat-zip", [f, p, self])

    def pat_zip_left(self, f: Function, p: Like) -> Expr:
        """As `pat-zip`, in the rhythm of p."""
        return self._call("pat-zip-left", [f, p, self])

    def pat_zip_right(self, f: Function, p: Like) -> Expr:
        """As `pat-zip`, in the rhythm of q."""
        return self._call("pat-zip-right", [f, p, self])

    def pat_bind(self, f: Function) -> Expr:
        """Plays the pattern that f gives for each value, in the rhythm of both."""
        return self._call("pat-bind", [f, self])

    def inner_bind(self, f: Function) -> Expr:
        """Plays the pattern that f gives for each value, in its own rhythm."""
        return self._call("inner-bind", [f, self])

    def outer_bind(self, f: Function) -> Expr:
        """Reads the pattern that f gives for each value at the onset, in the rhythm of p."""
        return self._call("outer-bind", [f, self])

    def squeeze_bind(self, f: Function) -> Expr:
        """Squeezes a cycle of the pattern that f gives for each value into its event."""
        return self._call("squeeze-bind", [f, self])

    def pure(self) -> Expr:
        """One event a cycle. Where a pattern is expected, any other value stands for this."""
        return self._call("pure", [self])

    def stack(self, *layers: Like) -> Expr:
        """The patterns at the same time."""
        return self._call("stack", [self, *layers])

    def cat(self, *turns: Like) -> Expr:
        """One pattern in each cycle, in turn."""
        return self._call("cat", [self, *turns])

    def fastcat(self, *steps: Like) -> Expr:
        """A cycle of each pattern, all squeezed into one cycle."""
        return self._call("fastcat", [self, *steps])

    def timecat(self, *steps: Like) -> Expr:
        """As `fastcat`, for [weight pattern] pairs."""
        return self._call("timecat", [self, *steps])

    def arrange_cycles(self, *sections: Like) -> Expr:
        """For [cycles pattern] pairs: each pattern for so many cycles, and then round again."""
        return self._call("arrange-cycles", [self, *sections])

    def run(self) -> Expr:
        """The numbers from 0 up to, but not including, the count in each cycle."""
        return self._call("run", [self])

    def pick_pattern(self, choices: Like) -> Expr:
        """Plays whichever of the patterns the indices name, counted from 0."""
        return self._call("pick-pattern", [choices, self])

    def query(self, from_: Signal, to: Signal) -> Expr:
        """The events between two times in cycles, as {whole part value}; a signal has no `whole`."""
        return self._call("query", [from_, to, self])

    def degrade_by(self, chance: Like) -> Expr:
        """Drops each event with a chance from 0 to 1."""
        return self._call("degrade-by", [chance, self])

    def undegrade_by(self, chance: Like) -> Expr:
        """Keeps just the events that `degrade-by` drops."""
        return self._call("undegrade-by", [chance, self])

    def degrade(self) -> Expr:
        """Drops about half of the events."""
        return self._call("degrade", [self])

    def sometimes_by(self, chance: Like, f: Function) -> Expr:
        """Passes each event through f with a chance from 0 to 1."""
        return self._call("sometimes-by", [chance, f, self])

    def almost_always(self, f: Function) -> Expr:
        """Passes about nine events in ten through f."""
        return self._call("almost-always", [f, self])

    def often(self, f: Function) -> Expr:
        """Passes about three events in four through f."""
        return self._call("often", [f, self])

    def sometimes(self, f: Function) -> Expr:
        """Passes about half of the events through f."""
        return self._call("sometimes", [f, self])

    def rarely(self, f: Function) -> Expr:
        """Passes about one event in four through f."""
        return self._call("rarely", [f, self])

    def almost_never(self, f: Function) -> Expr:
        """Passes about one event in ten through f."""
        return self._call("almost-never", [f, self])

    def some_cycles_by(self, chance: Like, f: Function) -> Expr:
        """Passes each whole cycle through f with a chance from 0 to 1."""
        return self._call("some-cycles-by", [chance, f, self])

    def some_cycles(self, f: Function) -> Expr:
        """Passes about half of the cycles through f."""
        return self._call("some-cycles", [f, self])

    def randcat(self, *choices: Like) -> Expr:
        """One of the patterns in each cycle, chosen by chance."""
        return self._call("randcat", [self, *choices])

    def scramble(self, slices: Like) -> Expr:
        """Cuts each cycle into slices and plays any of them in each one's place."""
        return self._call("scramble", [slices, self])

    def scale(self, name: Like) -> Expr:
        """Turns degrees, counted from 0, into semitones of a scale, given by name or as a list."""
        return self._call("scale", [name, self])

    def chords(self, name: Like) -> Expr:
        """The chord of that name on each root. In mini-notation, `c'major` is one too."""
        return self._call("chords", [name, self])

    def ctl(self, name: Text) -> Expr:
        """Makes each value a control of that name. Under `s`, `kick:2` gives `s` and `n`."""
        return self._call("ctl", [name, self])

    def sound(self, *controls: Like) -> Expr:
        """Sounds by name, merged with records or patterns of other controls."""
        return self._call("sound", [self, *controls])

    def controls(self) -> Expr:
        """A pattern from a record of patterns, the first of which gives the rhythm."""
        return self._call("controls", [self])

    def pattern_to_stream(self) -> Expr:
        """The value of a pattern of numbers on each sample, held through rests. Such a pattern stands for this
        wherever a stream is expected.
        """
        return self._call("pattern->stream", [self])

    def pattern_to_events(self, *, cps: Signal | None = None, cycles: Signal | None = None) -> Expr:
        """A pattern's notes from cycle 0 on, as records with `start` and `dur` in seconds, at a fixed tempo:
        by default the transport's.
        """
        return self._call("pattern->events", [self], {"cps": cps, "cycles": cycles})

    def dirt(self) -> Expr:
        """The ready instrument for `perform`: plays the samples of the folder `s`, a drum of the built-in kit
        or a synth, with SuperDirt's controls.
        """
        return self._call("dirt", [self])

    def euclid(self, pulses: Like, steps: Like) -> Expr:
        """A cycle of p on each of some pulses, spread evenly over the steps."""
        return self._call("euclid", [pulses, steps, self])

    def euclid_inv(self, pulses: Like, steps: Like) -> Expr:
        """A cycle of p on each step that `euclid` leaves empty."""
        return self._call("euclid-inv", [pulses, steps, self])

    def euclid_off(self, pulses: Like, steps: Like, rotation: Like) -> Expr:
        """As `euclid`, turned left by some steps."""
        return self._call("euclid-off", [pulses, steps, rotation, self])

    def euclid_full(self, pulses: Like, steps: Like, on: Like) -> Expr:
        """As `euclid`, with a second pattern on the empty steps."""
        return self._call("euclid-full", [pulses, steps, on, self])

    def every(self, cycles: Like, f: Function) -> Expr:
        """Applies f in the first of every so many cycles."""
        return self._call("every", [cycles, f, self])

    def every_from(self, cycles: Like, first: Like, f: Function) -> Expr:
        """As `every`, beginning at another cycle than 0."""
        return self._call("every-from", [cycles, first, f, self])

    def when_mod(self, cycles: Like, from_: Like, f: Function) -> Expr:
        """Applies f while the cycle, modulo `cycles`, is at least `from`."""
        return self._call("when-mod", [cycles, from_, f, self])

    def while_(self, booleans: Like, f: Function) -> Expr:
        """Applies f while a pattern is true."""
        return self._call("while", [booleans, f, self])

    def sew(self, booleans: Like, yes: Like) -> Expr:
        """One pattern while the first is true, and the other while it is false."""
        return self._call("sew", [booleans, yes, self])

    def within(self, from_: Like, to: Like, f: Function) -> Expr:
        """Applies f in a part of each cycle."""
        return self._call("within", [from_, to, f, self])

    def chunk(self, parts: Like, f: Function) -> Expr:
        """Applies f to one part of the cycle, and to the next part on each cycle."""
        return self._call("chunk", [parts, f, self])

    def superimpose(self, f: Function) -> Expr:
        """The pattern together with what f makes of it."""
        return self._call("superimpose", [f, self])

    def layer(self, functions: Like) -> Expr:
        """What each of the functions makes of the pattern, together."""
        return self._call("layer", [functions, self])

    def off(self, cycles: Like, f: Function) -> Expr:
        """The pattern together with what f makes of a delayed copy."""
        return self._call("off", [cycles, f, self])

    def jux(self, f: Function) -> Expr:
        """The pattern on the left, and what f makes of it on the right."""
        return self._call("jux", [f, self])

    def jux_by(self, width: Like, f: Function) -> Expr:
        """As `jux`, with a width from 0 to 1."""
        return self._call("jux-by", [width, f, self])

    def stut_with(self, layers: Like, cycles: Like, f: Function) -> Expr:
        """Layers, each of which is the one before, delayed and passed through f."""
        return self._call("stut-with", [layers, cycles, f, self])

    def stut(self, layers: Like, feedback: Like, cycles: Like) -> Expr:
        """Echoes, each with the `gain` of the one before times the feedback."""
        return self._call("stut", [layers, feedback, cycles, self])

    def mini(self) -> Expr:
        """A pattern in Tidal's mini-notation; `#"bd sn"` is short for it."""
        return self._call("mini", [self])

    def struct(self, booleans: Like) -> Expr:
        """The values of p in the rhythm of the true events; `0` and `f` are false."""
        return self._call("struct", [booleans, self])

    def mask(self, booleans: Like) -> Expr:
        """The pattern while the first is true, and silence otherwise."""
        return self._call("mask", [booleans, self])

    def inv(self) -> Expr:
        """True for false, and false for true."""
        return self._call("inv", [self])

    def segment(self, steps: Like) -> Expr:
        """So many events a cycle, with the value that p has as each begins."""
        return self._call("segment", [steps, self])

    def ply(self, times: Like) -> Expr:
        """Each event several times within its own span."""
        return self._call("ply", [times, self])

    def press(self) -> Expr:
        """Each event in the second half of its span."""
        return self._call("press", [self])

    def press_by(self, share: Like) -> Expr:
        """Each event begun a share of its span later."""
        return self._call("press-by", [share, self])

    def rot(self, places: Like) -> Expr:
        """Moves the values of each cycle left, and keeps the rhythm."""
        return self._call("rot", [places, self])

    def bite(self, parts: Like, indices: Like) -> Expr:
        """Cuts each cycle into parts, and plays those that the indices name."""
        return self._call("bite", [parts, indices, self])

    def irand(self) -> Expr:
        """A signal of whole numbers by chance, from 0 up to, but not including, the count."""
        return self._call("irand", [self])

    def choose_signal(self) -> Expr:
        """A signal of items of the list, by chance."""
        return self._call("choose-signal", [self])

    def range(self, low: Like, high: Like) -> Expr:
        """Scales values from between 0 and 1 to between two ends."""
        return self._call("range", [low, high, self])

    def range_exp(self, low: Like, high: Like) -> Expr:
        """As `range`, in equal ratios, as suits frequencies."""
        return self._call("range-exp", [low, high, self])

    def chop(self, slices: Like) -> Expr:
        """Cuts each sound into slices, which follow each other within its event."""
        return self._call("chop", [slices, self])

    def striate(self, slices: Like) -> Expr:
        """Plays the first slice of each sound, then the second of each, and so on."""
        return self._call("striate", [slices, self])

    def splice(self, slices: Like, indices: Like) -> Expr:
        """As `slice` on a pattern, with each slice sped up or slowed to fill its step."""
        return self._call("splice", [slices, indices, self])

    def loop_at(self, cycles: Like) -> Expr:
        """Slows a pattern, and sets the speed at which its sound lasts so many cycles."""
        return self._call("loop-at", [cycles, self])

    def hurry(self, rate: Like) -> Expr:
        """As `fast`, and raises the `speed` of the sounds to match."""
        return self._call("hurry", [rate, self])

    def fast(self, rate: Like) -> Expr:
        """So many times as fast; a negative rate also reverses it."""
        return self._call("fast", [rate, self])

    def slow(self, factor: Like) -> Expr:
        """So many times as slow."""
        return self._call("slow", [factor, self])

    def early(self, cycles: Like) -> Expr:
        """Moved earlier by some cycles."""
        return self._call("early", [cycles, self])

    def late(self, cycles: Like) -> Expr:
        """Moved later by some cycles."""
        return self._call("late", [cycles, self])

    def rev(self) -> Expr:
        """Each cycle backwards."""
        return self._call("rev", [self])

    def palindrome(self) -> Expr:
        """Each cycle forwards and then backwards."""
        return self._call("palindrome", [self])

    def zoom(self, from_: Like, to: Like) -> Expr:
        """A part of each cycle, stretched over the whole cycle."""
        return self._call("zoom", [from_, to, self])

    def compress(self, from_: Like, to: Like) -> Expr:
        """Each cycle squeezed into a part of the cycle."""
        return self._call("compress", [from_, to, self])

    def fast_gap(self, rate: Like) -> Expr:
        """Each cycle so many times as fast, followed by silence."""
        return self._call("fast-gap", [rate, self])

    def linger(self, share: Like) -> Expr:
        """Repeats the first share of each cycle; a negative share takes the last."""
        return self._call("linger", [share, self])

    def trunc(self, share: Like) -> Expr:
        """The first share of each cycle, followed by silence."""
        return self._call("trunc", [share, self])

    def iter(self, parts: Like) -> Expr:
        """Begins one part further in on each cycle."""
        return self._call("iter", [parts, self])

    def iter_back(self, parts: Like) -> Expr:
        """Begins one part further back on each cycle."""
        return self._call("iter-back", [parts, self])

    def repeat_cycles(self, times: Like) -> Expr:
        """Plays each cycle several times."""
        return self._call("repeat-cycles", [times, self])

    def ribbon(self, from_: Like, cycles: Like) -> Expr:
        """Loops some cycles of a pattern, which makes a riff of chance."""
        return self._call("ribbon", [from_, cycles, self])

    def inside(self, parts: Like, f: Function) -> Expr:
        """Applies f as if each part of the cycle were a cycle."""
        return self._call("inside", [parts, f, self])

    def outside(self, cycles: Like, f: Function) -> Expr:
        """Applies f as if so many cycles were one."""
        return self._call("outside", [cycles, f, self])

    def swing_by(self, amount: Like, slices: Like) -> Expr:
        """Delays the second half of each slice by an amount of the slice."""
        return self._call("swing-by", [amount, slices, self])

    def swing(self, slices: Like) -> Expr:
        """As `swing-by` 1/3."""
        return self._call("swing", [slices, self])

    def pitch(self) -> Expr:
        """The number of a pitch name; without an octave it is in the one from middle C."""
        return self._call("pitch", [self])

    def scale_pitches(self, root: Like) -> Expr:
        """One octave of a named scale: the modes, harmonic and melodic minor, pentatonics, blues, whole-tone
        and more.
        """
        return self._call("scale-pitches", [root, self])

    def chord(self, quality: Text | None = None) -> Expr:
        """The pitches of a chord, from a symbol such as "F#m7", or from a root and a quality such as "maj7"."""
        return self._call("chord", [self, quality])

    def in_key(self, root: Like, scale: Text) -> Expr:
        """Sets the key that `degree` counts in; without it the key is C major from middle C."""
        return self._call("in-key", [root, scale, self])

    def degree(self) -> Expr:
        """The pitch of a degree, counted from 0, of the key in force."""
        return self._call("degree", [self])

    def get(self, key: Like) -> Expr:
        """A record's field, or a list's item counted from 0."""
        return self._call("get", [key, self])

    def get_or(self, key: Like, default: Like) -> Expr:
        """As `get`, but gives the default where there is no such field or item."""
        return self._call("get-or", [key, default, self])

    def has(self, key: Like) -> Expr:
        """Whether a record has a field, or a list an index."""
        return self._call("has", [key, self])

    def put(self, key: Like, value: Like) -> Expr:
        """A copy of a record with a field set, or of a list with an item replaced."""
        return self._call("put", [key, value, self])

    def without(self, key: Text) -> Expr:
        """A copy of a record with a field left out."""
        return self._call("without", [key, self])

    def merge(self, *others: Like) -> Expr:
        """The fields of later records over those of earlier ones. On patterns it merges controls, in the
        rhythm of the first.
        """
        return self._call("merge", [self, *others])

    def keys(self) -> Expr:
        """The names of a record's fields."""
        return self._call("keys", [self])

    def values(self) -> Expr:
        """The values of a record's fields, in the order of `keys`."""
        return self._call("values", [self])

    def type_of(self) -> Expr:
        """One of number, boolean, fraction, string, list, frame, record, function, stream and pattern."""
        return self._call("type-of", [self])

    def freeze(self) -> Expr:
        """Renders a finite stream once, before the piece starts, and caches it by content. It keeps its
        chance, and no longer follows `stretch` or `transpose`. One that uses local names and is first
        reached during live play is remembered as it plays instead, like `memo`.
        """
        return self._call("freeze", [self])

    def normalize(self, *, peak: Signal | None = None) -> Expr:
        """Freezes a finite sound and scales it so that its largest sample is `peak`. Silence stays silent."""
        return self._call("normalize", [self], {"peak": peak})

    def memo(self) -> Expr:
        """Plays s once, and gives every reader the same elements from the start. What all readers have passed
        and none can replay is freed.
        """
        return self._call("memo", [self])

    def share(self) -> Expr:
        """One live playing of s for several readers; a reader that starts later joins it where it is."""
        return self._call("share", [self])

    def hold(self, seconds: Signal) -> Expr:
        """Holds each element for a time, which follows `stretch`."""
        return self._call("hold", [seconds, self])

    def repeat_each(self, n: Signal) -> Expr:
        """Each element n times."""
        return self._call("repeat-each", [n, self])

    def extend(self) -> Expr:
        """The stream, and then its last element for ever (0 if it has none)."""
        return self._call("extend", [self])

    def interleave(self, *others: Like) -> Expr:
        """One element from each stream in turn."""
        return self._call("interleave", [self, *others])

    def nth(self, index: Signal) -> Expr:
        """The element at an index, from 0. With a stream of indices it gives a stream."""
        return self._call("nth", [index, self])

    def group(self, n: Signal) -> Expr:
        """Lists of n elements each."""
        return self._call("group", [n, self])

    def flatten(self) -> Expr:
        """The elements of lists and streams, however deeply they are nested, in one stream."""
        return self._call("flatten", [self])

    def reverse(self) -> Expr:
        """A finite stream, a list or a string, backwards. A long stream is worked out ahead."""
        return self._call("reverse", [self])

    def sample(self, *, rate: Signal | None = None, pitch: Signal | None = None, begin: Signal | None = None, end: Signal | None = None, loop: Like | None = None, crossfade: Signal | None = None, linear: Like | None = None) -> Expr:
        """A sound file or an uploaded buffer, from `begin` to `end` seconds. `rate` (negative for backwards)
        and `pitch` (in semitones) change its speed, band-limited unless `linear`. A `loop` hides its seam
        under the `crossfade` seconds that follow `end`, and ends earlier if the sound has too few.
        """
        return self._call("sample", [self], {"rate": rate, "pitch": pitch, "begin": begin, "end": end, "loop": loop, "crossfade": crossfade, "linear": linear})

    def read_at(self, seconds: Signal, *, loop: Like | None = None, linear: Like | None = None) -> Expr:
        """What a sample or any finite stream holds at each time: for scratching and grains. It is silent
        outside the sound, unless `loop` repeats it.
        """
        return self._call("read-at", [seconds, self], {"loop": loop, "linear": linear})

    def duration(self) -> Expr:
        """How many seconds a sample or any finite stream lasts, by playing it silently. Where it uses no local
        names, that is done ahead.
        """
        return self._call("duration", [self])

    def progress(self) -> Expr:
        """n even positions from 0 to 1, both included, for shapes and masks."""
        return self._call("progress", [self])

    def line_shape(self, shape: Like) -> Expr:
        """A shape's level at a position from 0 to 1, or at each of a stream of them. A shape is a number, a
        list of evenly spaced levels, or a list of [share from to] lines.
        """
        return self._call("line-shape", [shape, self])

    def tendency(self, lower: Like, upper: Like) -> Expr:
        """A tendency mask: for each position from 0 to 1, a random number between two shapes."""
        return self._call("tendency", [lower, upper, self])

    def select_tendency(self, lower: Like, upper: Like, positions: Signal) -> Expr:
        """For each position from 0 to 1, a random item whose index lies between two shapes, rounded."""
        return self._call("select-tendency", [lower, upper, positions, self])

    def interval_matrix(self) -> Expr:
        """Twelve lists: for each rising interval from 0 to 11, those that may follow it. They are the
        neighbours met going round the chord, forwards, backwards or inverted.
        """
        return self._call("interval-matrix", [self])

    def interval_walk(self, start: Signal) -> Expr:
        """Pitch classes from `start` on, each interval a random one of those that the matrix lets follow the
        one before.
        """
        return self._call("interval-walk", [start, self])

    def in_register(self, lo: Signal, hi: Signal) -> Expr:
        """Each pitch class in a random octave from lo to hi, or in the nearest if none fits."""
        return self._call("in-register", [lo, hi, self])

    def select_alea(self) -> Expr:
        """Random picks from the supply, which may repeat at any time."""
        return self._call("select-alea", [self])

    def select_series(self) -> Expr:
        """Random picks in which no item returns until all have been used."""
        return self._call("select-series", [self])

    def select_ratio(self, counts: Like) -> Expr:
        """As `select-series`, but in each round every item comes as often as its count says."""
        return self._call("select-ratio", [counts, self])

    def select_sequence(self) -> Expr:
        """The items of the supply in their own order, again and again."""
        return self._call("select-sequence", [self])

    def select_group(self, sizes: Signal, *, by: Function | None = None) -> Expr:
        """Picks items by another principle (`select-series` unless `by` names one) and repeats each to make a
        group of the next size.
        """
        return self._call("select-group", [sizes, self], {"by": by})

    def const(self) -> Expr:
        """One value for ever."""
        return self._call("const", [self])

    def count(self, step: Signal | None = None) -> Expr:
        """A running sum: start, then each step added in turn."""
        return self._call("count", [self, step])

    def wave_segment(self, gaps: Signal, seconds: Signal | None = None) -> Expr:
        """Breakpoints for `interpolate`: each level is reached its gap after the one before. Gaps are seconds,
        unless `seconds` is given: then they are scaled to add up to it.
        """
        return self._call("wave-segment", [gaps, self, seconds])

    def interpolate(self, *, curve: Text | None = None) -> Expr:
        """Sound that runs from 0 through the breakpoints of one segment after another, by a "line", a "cosine"
        or a "step". Breakpoints may lie between samples. Their times ignore `stretch`.
        """
        return self._call("interpolate", [self], {"curve": curve})

    def str(self, *parts: Like) -> Expr:
        """Its arguments as text, one after another."""
        return self._call("str", [self, *parts])

    def join_text(self, separator: Text) -> Expr:
        """The items of a list as text, with a separator between them."""
        return self._call("join-text", [separator, self])

    def split(self, separator: Text) -> Expr:
        """The parts of a string between separators; an empty separator gives its characters."""
        return self._call("split", [separator, self])

    def replace(self, old: Text, new: Text) -> Expr:
        """The text with every occurrence of one string replaced by another."""
        return self._call("replace", [old, new, self])

    def substring(self, from_: Signal, to: Signal) -> Expr:
        """The characters from one index up to, but not including, another."""
        return self._call("substring", [from_, to, self])

    def upper(self) -> Expr:
        """The text with a to z in capitals."""
        return self._call("upper", [self])

    def lower(self) -> Expr:
        """The text with A to Z in small letters."""
        return self._call("lower", [self])

    def starts_with(self, start: Text) -> Expr:
        """Whether the text begins with a string."""
        return self._call("starts-with", [start, self])

    def char_codes(self) -> Expr:
        """The Unicode numbers of a string's characters."""
        return self._call("char-codes", [self])

    def number(self) -> Expr:
        """The number that a string spells, that a fraction is nearest to, or 0 or 1 for a truth."""
        return self._call("number", [self])

    def tcp_in(self, *, as_: Text | None = None) -> Expr:
        """Connects to "host:port", or to a port of this machine, and waits for each of its "bytes" (0 to 255),
        its "lines", or its lines of "json".
        """
        return self._call("tcp-in", [self], {"as": as_})

    def udp_in(self, *, as_: Text | None = None) -> Expr:
        """Listens on a port, or on "address:port", and waits for each datagram: a list of "bytes", "text" or
        "json".
        """
        return self._call("udp-in", [self], {"as": as_})

    def ws_in(self, *, as_: Text | None = None) -> Expr:
        """Connects to a WebSocket and waits for each message: "json", "text" or a list of "bytes"."""
        return self._call("ws-in", [self], {"as": as_})

    def http(self, *, every: Signal | None = None, path: Like | None = None) -> Expr:
        """Fetches an HTTP or HTTPS URL for each element, at most once in `every` seconds, and waits for it:
        data if it is JSON, or else text. `path` lists the keys and indices of the part to keep.
        """
        return self._call("http", [self], {"every": every, "path": path})

    def osc_in(self, pattern: Text | None = None) -> Expr:
        """Listens on a UDP port, or on "address:port", and waits for each OSC message that matches the
        pattern: {address args}.
        """
        return self._call("osc-in", [self, pattern])

    def osc_out(self, to: Like, args: Like | None = None, *, types: Text | None = None, latency: Signal | None = None, bundle: Like | None = None) -> Expr:
        """An effect: sends OSC to "host:port", or to a port of this machine, and gives args, a value or a
        list. It goes in a bundle timed `latency` after its sample, or with `bundle false` bare and on time.
        Numbers are floats unless `types`, such as "sif", says otherwise.
        """
        return self._call("osc-out", [to, self, args], {"types": types, "latency": latency, "bundle": bundle})

    def udp_out(self, to: Like) -> Expr:
        """An effect: sends a datagram at its sample's time, and gives the data. A string goes as it is, a list
        of whole numbers from 0 to 255 as bytes, and anything else as JSON.
        """
        return self._call("udp-out", [to, self])

    def ws_out(self, url: Text) -> Expr:
        """An effect: sends a WebSocket message at its sample's time, and gives the data. A string goes as it
        is and anything else as JSON, on the connection that `ws-in` of that URL reads.
        """
        return self._call("ws-out", [url, self])

    def remote(self, slot: Text | None = None, *, buffer: Signal | None = None) -> Expr:
        """The sound of a slot of the daemon at "host:port", or at a port of this machine, `buffer` seconds
        late. It is silent while that slot is.
        """
        return self._call("remote", [self, slot], {"buffer": buffer})

    def speech(self, *, voice: Text | None = None, speed: Signal | None = None) -> Expr:
        """The text as espeak-ng speaks it, at `speed` words a minute. Text that is not known ahead takes a
        moment, which `unblock` fills.
        """
        return self._call("speech", [self], {"voice": voice, "speed": speed})

    def latest(self, default: Like) -> Expr:
        """The newest element of a stream that waits, such as `osc-in`; until there is one, the default. A
        number is kept across a swap.
        """
        return self._call("latest", [default, self])

    def unblock(self, filler: Like) -> Expr:
        """Each element of a stream that waits, once. While there is none it gives the filler, a value or the
        next element of a stream.
        """
        return self._call("unblock", [filler, self])

    def perform_live(self, instrument: Function, *, voices: Signal | None = None) -> Expr:
        """Plays `(instrument event)` as each element of a stream that waits arrives."""
        return self._call("perform-live", [instrument, self], {"voices": voices})

    def fit(self, seconds: Signal) -> Expr:
        """Cuts a sound short or pads it with silence, to a length that follows `stretch`."""
        return self._call("fit", [seconds, self])

    def arrange(self) -> Expr:
        """Mixes a list of `[time stream]`, in any order, each from its time."""
        return self._call("arrange", [self])

    def sim(self, *voices: Signal) -> Expr:
        """Plays streams together. Its logical stop is the last of theirs."""
        return self._call("sim", [self, *voices])

    def simrep(self, n: Signal) -> Expr:
        """Plays `(f 0)` to `(f n-1)` together. Voices are made as their time nears, so n can be huge."""
        return self._call("simrep", [n, self])

    def seq(self, *parts: Like) -> Expr:
        """Plays streams one after another, each from the logical stop of the one before."""
        return self._call("seq", [self, *parts])

    def cons(self, x: Like) -> Expr:
        """One element and then a stream, which is evaluated only when it is reached."""
        return self._call("cons", [x, self])

    def seqrep(self, n: Signal) -> Expr:
        """Plays `(f 0)` to `(f n-1)` one after another. Each is made when it is reached, so n can be huge."""
        return self._call("seqrep", [n, self])

    def cycle(self) -> Expr:
        """Plays a stream again and again, with fresh chance each time."""
        return self._call("cycle", [self])

    def repeat(self, n: Signal) -> Expr:
        """Plays a stream n times, with fresh chance each time."""
        return self._call("repeat", [n, self])

    def join(self) -> Expr:
        """Plays a stream of streams one after another."""
        return self._call("join", [self])

    def bind(self, f: Function) -> Expr:
        """Plays s to its end, then f of its result. The result of `take` or `slice` is the rest of their
        input.
        """
        return self._call("bind", [f, self])

    def defer(self) -> Expr:
        """The stream that a function of no arguments gives, made anew each time it is played."""
        return self._call("defer", [self])

    def tempo_curve(self, speed: Signal) -> Expr:
        """Plays b at a speed that varies, where 1 is as written: an accelerando or ritardando. The curve is
        timed in b's own score time, and keeps its last value.
        """
        return self._call("tempo-curve", [speed, self])

    def bpm(self, beats_a_minute: Signal) -> Expr:
        """Makes every score time in b a number of beats. The tempo may be a curve, timed in beats."""
        return self._call("bpm", [beats_a_minute, self])

    def meter(self, beats: Signal) -> Expr:
        """Sets the beats in a bar for `bars` and `at-bar`; without it there are 4."""
        return self._call("meter", [beats, self])

    def bars(self) -> Expr:
        """The beats in n bars of the meter in force, for use as a score time."""
        return self._call("bars", [self])

    def at_bar(self, bar: Signal, beat: Signal) -> Expr:
        """Starts b on a bar and beat, both counted from 1."""
        return self._call("at-bar", [bar, beat, self])

    def at(self, seconds: Signal) -> Expr:
        """Starts b later, by a time that follows the stretch; a negative time starts it early."""
        return self._call("at", [seconds, self])

    def at_abs(self, seconds: Signal) -> Expr:
        """Starts b at a time counted from the start of the piece, whatever the stretch."""
        return self._call("at-abs", [seconds, self])

    def stretch(self, factor: Signal) -> Expr:
        """Multiplies every score time in b. A stream is read once; `tempo-curve` varies in time."""
        return self._call("stretch", [factor, self])

    def stretch_abs(self, factor: Signal) -> Expr:
        """Replaces the stretch, and any tempo curve: a grace note stays short."""
        return self._call("stretch-abs", [factor, self])

    def sustain(self, factor: Signal) -> Expr:
        """Lengthens or shortens notes without moving them: legato or staccato."""
        return self._call("sustain", [factor, self])

    def sustain_abs(self, factor: Signal) -> Expr:
        """Replaces the sustain."""
        return self._call("sustain-abs", [factor, self])

    def transpose(self, semitones: Signal) -> Expr:
        """Adds to the transposition. If the amount is a stream, each note reads it once, at its own start."""
        return self._call("transpose", [semitones, self])

    def transpose_abs(self, semitones: Signal) -> Expr:
        """Replaces the transposition."""
        return self._call("transpose-abs", [semitones, self])

    def glissando(self, semitones: Signal) -> Expr:
        """A transposition that notes follow while they sound. After its end it stays at its last value."""
        return self._call("glissando", [semitones, self])

    def loud(self, db: Signal) -> Expr:
        """Adds to the loudness, which `note` and `cue` apply. If the amount is a stream, each note reads it
        once, at its own start.
        """
        return self._call("loud", [db, self])

    def loud_abs(self, db: Signal) -> Expr:
        """Replaces the loudness."""
        return self._call("loud-abs", [db, self])

    def crescendo(self, db: Signal) -> Expr:
        """Changes the level of any sound continuously. After its end the amount stays at its last value."""
        return self._call("crescendo", [db, self])

    def pulse(self, *, width: Signal | None = None, phase: Signal | None = None) -> Expr:
        """A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1."""
        return self._call("square", [self], {"width": width, "phase": phase})

    def alea(self) -> Expr:
        """Random picks from the supply, which may repeat at any time."""
        return self._call("select-alea", [self])

    def series(self) -> Expr:
        """Random picks in which no item returns until all have been used."""
        return self._call("select-series", [self])

    def sequence(self) -> Expr:
        """The items of the supply in their own order, again and again."""
        return self._call("select-sequence", [self])

    def osc(self, *, phase: Signal | None = None) -> Expr:
        """A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream."""
        return self._call("sine", [self], {"phase": phase})
