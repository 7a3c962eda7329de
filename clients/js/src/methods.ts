// Written by scripts/generate from the declarations in server/ops. Do not edit.
import type { Expr, Like, Signal, Text, Traced } from "./expression.js";

/** Each operation as a method of its subject. */
export abstract class Methods {
  protected abstract $call(name: string, ...parts: unknown[]): Expr;

  /** The sum of numbers, or of streams element by element: a mix. */
  add(...terms: Signal[]): Expr {
    return this.$call("add", this, ...terms);
  }

  /** The product of numbers, or of streams element by element: a gain or an envelope. */
  mul(...factors: Signal[]): Expr {
    return this.$call("mul", this, ...factors);
  }

  /** The opposite of a number, or of each element. */
  neg(): Expr {
    return this.$call("neg", this);
  }

  /** The first less the others; with one argument, its opposite. */
  sub(...others: Signal[]): Expr {
    return this.$call("sub", this, ...others);
  }

  /** The first divided by the others; with one argument, 1 divided by it. */
  div(...divisors: Signal[]): Expr {
    return this.$call("div", this, ...divisors);
  }

  /** An exact fraction of two whole numbers or fractions; `1/4` is short for `(ratio 1 4)`. */
  ratio(numerator: Signal): Expr {
    return this.$call("ratio", numerator, this);
  }

  /** A slider, for `with-controls`. What members send is held within min and max. */
  phoneSlider(options?: { "min"?: Signal; "max"?: Signal; "default"?: Signal; "label"?: Text }): Expr {
    return this.$call("phone-slider", this, options);
  }

  /**
   * A surface to touch, for `with-controls`. It sets the input `name` from left to right, and the input
   * `y` from bottom to top.
   */
  phonePad(name: Text, options?: { "min"?: Signal; "max"?: Signal; "y-min"?: Signal; "y-max"?: Signal; "label"?: Text }): Expr {
    return this.$call("phone-pad", name, this, options);
  }

  /** As `phone-pad`, moved by tilting the phone; one without sensors is touched instead. */
  phoneTilt(name: Text, options?: { "min"?: Signal; "max"?: Signal; "y-min"?: Signal; "y-max"?: Signal; "label"?: Text }): Expr {
    return this.$call("phone-tilt", name, this, options);
  }

  /** Buttons, for `with-controls`. Each tap is an event whose value is the button's index. */
  phoneButtons(name: Text, options?: { "label"?: Text }): Expr {
    return this.$call("phone-buttons", name, this, options);
  }

  /** A vote, for `with-controls`: each member holds one index. Each showing starts afresh. */
  phoneChoice(name: Text, options?: { "label"?: Text }): Expr {
    return this.$call("phone-choice", name, this, options);
  }

  /** A line to type, for `with-controls`. Each text sent is an event of at most 200 bytes. */
  phoneText(options?: { "label"?: Text }): Expr {
    return this.$call("phone-text", this, options);
  }

  /** Plays s, and shows the controls on every phone until its logical stop. */
  withControls(controls: Like): Expr {
    return this.$call("with-controls", controls, this);
  }

  /** The mean of an input over the members who have set it; the default while none has. */
  crowdMean(default_?: Signal, options?: { "smooth"?: Signal; "group"?: Like }): Expr {
    return this.$call("crowd-mean", this, default_, options);
  }

  /** The choice, counted from 0, that most members hold now. Of equals, the first leads. */
  crowdVote(options?: { "group"?: Like }): Expr {
    return this.$call("crowd-vote", this, options);
  }

  /** Plays the section that has the most votes at the moment it is reached. */
  byVote(...sections: Like[]): Expr {
    return this.$call("by-vote", this, ...sections);
  }

  /**
   * Lists of how many members are in each of `bins` equal parts of an input's range: min to max, or else
   * its control's, or else 0 to 1.
   */
  crowdHistogram(name: Text, options?: { "min"?: Signal; "max"?: Signal; "group"?: Like }): Expr {
    return this.$call("crowd-histogram", name, this, options);
  }

  /**
   * One of several equal groups, counted from 0, to send to or to give as the option `group`. A member
   * is in the group `(mod member groups)`.
   */
  crowdGroup(index: Signal): Expr {
    return this.$call("crowd-group", index, this);
  }

  /**
   * One member's taps or texts, each a record of `member` and `value`: the button's index, or the text.
   * `perform` plays them as they happen, also through `map`, `filter` and the like.
   */
  memberEvents(name: Text): Expr {
    return this.$call("member-events", name, this);
  }

  /** Everyone's taps or texts, as `member-events` gives one member's. */
  crowdEvents(): Expr {
    return this.$call("crowd-events", this);
  }

  /**
   * Plays `(f member)` for each member, from when they join until `fade` seconds after they leave. A
   * member is a whole number from 1.
   */
  audience(options?: { "fade"?: Signal; "group"?: Like }): Expr {
    return this.$call("audience", this, options);
  }

  /**
   * One member's live value, within its control's range and min and max. It slides to each new value
   * over `smooth` seconds. Where no controls are declared, phones show a slider for it.
   */
  memberInput(name: Text, default_: Signal, options?: { "smooth"?: Signal; "min"?: Signal; "max"?: Signal }): Expr {
    return this.$call("member-input", name, default_, this, options);
  }

  /** When played, gives phones a CSS colour. `to` is a member, a `crowd-group` or "all". */
  sendColor(to: Like, options?: { "fade"?: Signal }): Expr {
    return this.$call("send-color", to, this, options);
  }

  /** When played, shows a line on phones. `to` is a member, a `crowd-group` or "all". */
  sendText(to: Like): Expr {
    return this.$call("send-text", to, this);
  }

  /**
   * When played, has phones sound together, `delay` seconds later. `sound` is the Hz of a struck tone
   * that dies away in `seconds`, or the name of a sound file under a media folder.
   */
  sendSound(to: Like, options?: { "delay"?: Signal; "seconds"?: Signal; "gain"?: Signal; "wave"?: Text }): Expr {
    return this.$call("send-sound", to, this, options);
  }

  /**
   * A behaviour that answers its context in its own way. On each play, f gets a record of start,
   * stretch, sustain, transpose, loud, rate and the piece's own fields.
   */
  context(): Expr {
    return this.$call("context", this);
  }

  /** Adds fields of the piece's own to the context of b, for `context` to read. */
  withContext(fields: Like): Expr {
    return this.$call("with-context", fields, this);
  }

  /** A sine at a pitch (69 is 440 Hz) that follows every transformation. */
  note(seconds?: Signal): Expr {
    return this.$call("note", this, seconds);
  }

  /** A sine that is timed like a note, but whose rate and level no transformation changes. */
  lfo(seconds?: Signal): Expr {
    return this.$call("lfo", this, seconds);
  }

  /** Silence. */
  rest(): Expr {
    return this.$call("rest", this);
  }

  /** The frequency of a pitch under the transposition in force, for an instrument of your own. */
  pitchToHz(): Expr {
    return this.$call("pitch->hz", this);
  }

  /** Moves the beginning of any sound to the current start, and applies the loudness to it. */
  cue(): Expr {
    return this.$call("cue", this);
  }

  /** As `slice`, but the logical stop is where the part ends, whatever b's is. */
  extract(from: Signal, to: Signal): Expr {
    return this.$call("extract", from, to, this);
  }

  /** Says when the next part of a `seq` starts, so that b can ring into it or leave a gap. */
  setLogicalStop(seconds: Signal): Expr {
    return this.$call("set-logical-stop", seconds, this);
  }

  /**
   * A `note` whose wave is cut from any finite sound. The sound is taken as one cycle; or, if `root`
   * gives its own pitch, it is looped at whatever speed turns that into `pitch`.
   */
  tableNote(pitch: Signal, seconds: Signal, options?: { "root"?: Signal }): Expr {
    return this.$call("table-note", pitch, seconds, this, options);
  }

  /**
   * A sine that follows transposition and loudness like a `note`, with `modulation` in Hz added to its
   * frequency. `table` and `root` give it a wave, as for `table-note`.
   */
  fmosc(pitch: Signal, options?: { "table"?: Like; "root"?: Signal }): Expr {
    return this.$call("fmosc", pitch, this, options);
  }

  /** Endless random picks from a list, all equally likely unless there are weights. */
  choose(options?: { "weights"?: Like }): Expr {
    return this.$call("choose", this, options);
  }

  /** One of two streams, chosen anew on each play. */
  flip(b: Like): Expr {
    return this.$call("flip", this, b);
  }

  /** One of several [weight stream] pairs, chosen anew on each play. A weight may be a `control`. */
  branch(...others: Like[]): Expr {
    return this.$call("branch", this, ...others);
  }

  /**
   * The items of a list or finite stream, in a new order on each play. `(shuffle 4 p)` plays the
   * quarters of each cycle of a pattern in a new order.
   */
  shuffle(p?: Like): Expr {
    return this.$call("shuffle", this, p);
  }

  /**
   * The names met on a walk over a graph, in which each name has a record of next names and their
   * weights.
   */
  markov(start: Text): Expr {
    return this.$call("markov", start, this);
  }

  /** Plays named sections in the order of a `markov` walk over the graph. */
  walkGraph(start: Text, graph: Like): Expr {
    return this.$call("walk-graph", start, graph, this);
  }

  /** Uniform random numbers from lo up to hi. */
  rand(hi?: Signal): Expr {
    return this.$call("rand", this, hi);
  }

  /** Random whole numbers from lo to hi, both included. */
  randInt(lo: Signal): Expr {
    return this.$call("rand-int", lo, this);
  }

  /** Random numbers between lo and hi with every ratio equally likely, as suits frequencies. */
  expRand(lo: Signal): Expr {
    return this.$call("exp-rand", lo, this);
  }

  /** Exponentially distributed numbers: the gaps between events that come at random. */
  exponential(): Expr {
    return this.$call("exponential", this);
  }

  /** Normally distributed numbers. */
  gaussian(mean: Signal): Expr {
    return this.$call("gaussian", mean, this);
  }

  /** Random numbers between lo and hi, likeliest in the middle. */
  triangular(lo: Signal): Expr {
    return this.$call("triangular", lo, this);
  }

  /** One uniform random number, drawn each time the expression is evaluated. */
  random(hi?: Signal): Expr {
    return this.$call("random", this, hi);
  }

  /** A random walk from start, moving up to `step` either way each time and bouncing off lo and hi. */
  walk(start: Signal, step: Signal, lo: Signal): Expr {
    return this.$call("walk", start, step, lo, this);
  }

  /**
   * Varispeed: reads s at `rate` elements a sample, from position 0. It is band-limited up to a rate of
   * 16, for which it pulls s a little ahead; with `linear` it joins elements by straight lines and pulls
   * only what it needs.
   */
  resample(rate: Signal, options?: { "linear"?: Like }): Expr {
    return this.$call("resample", rate, this, options);
  }

  /**
   * Runs s at a sample rate of its own, and joins its elements by straight lines: cheap for slow
   * controls. `{linear false}` is band-limited, for sound or for oversampling. If hz changes, s keeps
   * its first rate and is played faster or slower.
   */
  atRate(hz: Signal, options?: { "linear"?: Like }): Expr {
    return this.$call("at-rate", hz, this, options);
  }

  /**
   * Places a sound, mixed to mono, on a ring of speakers at equal power. The position is in turns:
   * speaker k stands at k / speakers, and 1 is 0 again.
   */
  panRing(speakers: Signal, position: Signal): Expr {
    return this.$call("pan-ring", speakers, position, this);
  }

  /** Places a sound between left (0) and right (1), at equal power. On stereo it sets the balance. */
  pan(position: Signal): Expr {
    return this.$call("pan", position, this);
  }

  /** Frames made of mono streams, one for each channel. */
  channels(...others: Signal[]): Expr {
    return this.$call("channels", this, ...others);
  }

  /** One channel of a sound, counted from 0. A mono sound is on every channel. */
  channel(index: Signal): Expr {
    return this.$call("channel", index, this);
  }

  /** The mean of a sound's channels. */
  mono(): Expr {
    return this.$call("mono", this);
  }

  /** Whether a is less than b: numbers, strings, or streams element by element. */
  lt(b: Like): Expr {
    return this.$call("lt", this, b);
  }

  /** Whether a is greater than b. */
  gt(b: Like): Expr {
    return this.$call("gt", this, b);
  }

  /** Whether a is at most b. */
  le(b: Like): Expr {
    return this.$call("le", this, b);
  }

  /** Whether a is at least b. */
  ge(b: Like): Expr {
    return this.$call("ge", this, b);
  }

  /** Whether two values are the same; lists and records by their contents, streams element by element. */
  eq(b: Like): Expr {
    return this.$call("eq", this, b);
  }

  /** Whether two values differ. */
  ne(b: Like): Expr {
    return this.$call("ne", this, b);
  }

  /** True for false and 0, and false for anything else. */
  not(): Expr {
    return this.$call("not", this);
  }

  /**
   * Turns all channels down together, so that peaks pass `threshold` by only 1 / `ratio` as many
   * decibels. With `side` it listens to that sound instead. `knee` and `makeup` are in dB too.
   */
  compressor(options?: { "threshold"?: Signal; "ratio"?: Signal; "attack"?: Signal; "release"?: Signal; "knee"?: Signal; "makeup"?: Signal; "side"?: Signal }): Expr {
    return this.$call("compressor", this, options);
  }

  /**
   * The sound, later by a time that may move and may fall between samples. A moving time can glide to
   * any length, but can jump only as far back as `max` seconds.
   */
  delay(seconds: Signal, options?: { "max"?: Signal }): Expr {
    return this.$call("delay", seconds, this, options);
  }

  /**
   * Adds its own output of so many seconds ago, times feedback (-1 to 1), and so rings at 1 / seconds.
   * `damping` (0 to 1) dulls each round, as in a plucked string. `max` is as for `delay`.
   */
  comb(seconds: Signal, feedback: Signal, options?: { "damping"?: Signal; "max"?: Signal }): Expr {
    return this.$call("comb", seconds, feedback, this, options);
  }

  /**
   * Smears a sound in time and leaves the level of every frequency alone. Feedback is from -1 to 1;
   * `max` is as for `delay`.
   */
  allpass(seconds: Signal, feedback: Signal, options?: { "max"?: Signal }): Expr {
    return this.$call("allpass", seconds, feedback, this, options);
  }

  /**
   * The sound and its repeats: the first at `level`, and each later one `feedback` times the last.
   * `damping` (0 to 1) dulls each repeat. `max` is as for `delay`.
   */
  echo(seconds: Signal, options?: { "feedback"?: Signal; "level"?: Signal; "damping"?: Signal; "max"?: Signal }): Expr {
    return this.$call("echo", seconds, this, options);
  }

  /**
   * A room, in stereo or as many channels as s has. It falls 60 dB in `decay` seconds; at 5 kHz that
   * time is shorter by the share `damping`. `mix` goes from dry (0) to wet (1). `size` (0.1 to 4) is
   * read once.
   */
  reverb(options?: { "decay"?: Signal; "mix"?: Signal; "damping"?: Signal; "predelay"?: Signal; "size"?: Signal }): Expr {
    return this.$call("reverb", this, options);
  }

  /**
   * Looks each sample up in a curve: a list or finite stream spread from -1 to 1, joined by straight
   * lines and level beyond its ends.
   */
  waveshape(table: Like): Expr {
    return this.$call("waveshape", table, this);
  }

  /** Amplifies a sound and rounds it off softly, so that it stays between -1 and 1. */
  drive(gain: Signal): Expr {
    return this.$call("drive", gain, this);
  }

  /** Amplifies a sound and reflects whatever passes -1 or 1 back inside. */
  wavefold(gain: Signal): Expr {
    return this.$call("wavefold", gain, this);
  }

  /**
   * Estimates a sound's frequency in Hz from the time between its last two rises through zero; 0 until
   * there are two. A rise counts only after a dip below -`threshold`, which keeps noise out.
   */
  zeroCrossings(options?: { "threshold"?: Signal }): Expr {
    return this.$call("zero-crossings", this, options);
  }

  /** A straight line. A stream given for a parameter is read once, on each play. */
  line(from: Signal, to: Signal): Expr {
    return this.$call("line", from, to, this);
  }

  /** A line of equal ratios, as suits a pitch or a decay. Both ends must be above 0. */
  expLine(from: Signal, to: Signal): Expr {
    return this.$call("exp-line", from, to, this);
  }

  /** Rises to 1, falls to the level, holds it, and falls to 0. */
  adsr(attack: Signal, decay: Signal, sustainTime: Signal, level: Signal): Expr {
    return this.$call("adsr", attack, decay, sustainTime, level, this);
  }

  /**
   * Lines from 0 through each time and level, back to 0 at the last time. It follows stretch and
   * sustain.
   */
  pwl(...levelsAndTimes: Signal[]): Expr {
    return this.$call("pwl", this, ...levelsAndTimes);
  }

  /** For each element, slides to it from the one before (from 0 at first), and then holds it. */
  glide(hold: Signal, transition: Signal): Expr {
    return this.$call("glide", hold, transition, this);
  }

  /** Straight lines from each level to the next, each taking the next of the seconds. */
  ramps(seconds: Signal): Expr {
    return this.$call("ramps", seconds, this);
  }

  /** Straight lines through a stream of [time level] points; before the first it holds that level. */
  breakpoints(): Expr {
    return this.$call("breakpoints", this);
  }

  /**
   * Plays `(instrument event)` for each event of a stream or pattern, on its exact sample. Past `voices`
   * at once, the oldest fades out.
   */
  perform(instrument: Traced, options?: { "voices"?: Signal }): Expr {
    return this.$call("perform", instrument, this, options);
  }

  /**
   * Performs events or a pattern on plain tones, by their `pitch` or `freq`, `dur`, and `amp` or
   * `velocity`. What is sound already stays as it is.
   */
  audition(): Expr {
    return this.$call("audition", this);
  }

  /**
   * A function that makes events of a type from records, for `events` or to call. It fills in defaults,
   * and checks that each field is of its default's kind. `needs` gives fields without a default, each
   * with the name of its kind or "any".
   */
  eventType(name: Text, options?: { "needs"?: Like }): Expr {
    return this.$call("event-type", name, this, options);
  }

  /**
   * Records made from a record of streams, one element from each; a field that is not a stream or a list
   * stays the same. An `event-type` may come first, to add defaults and check each event.
   */
  events(fields?: Like): Expr {
    return this.$call("events", this, fields);
  }

  /**
   * A field of an event as a signal that follows the event's `changes`: records of new values, each `at`
   * a share of the note from 0 to 1. Each change takes `glide` seconds.
   */
  changing(field: Text, options?: { "glide"?: Signal }): Expr {
    return this.$call("changing", field, this, options);
  }

  /** The same events, each with its time as `start`. */
  withStarts(): Expr {
    return this.$call("with-starts", this);
  }

  /** The same events, each with its entry delay as `wait`. */
  withWaits(): Expr {
    return this.$call("with-waits", this);
  }

  /** The events that start before a time, each with its `start`. */
  eventsBefore(seconds: Signal): Expr {
    return this.$call("events-before", seconds, this);
  }

  /** Event streams together, in order of time and each event with its `start`. */
  mergeEvents(...others: Like[]): Expr {
    return this.$call("merge-events", this, ...others);
  }

  /**
   * Replaces each event by the events that the function gives for it, whose times count from its start.
   * They may overlap, and come out in order of time, each with its `start`.
   */
  expand(f: Traced): Expr {
    return this.$call("expand", f, this);
  }

  /** Starts the event stream in each entry's field `events` at that entry's time, as `expand` does. */
  schedule(): Expr {
    return this.$call("schedule", this);
  }

  /** A two-pole filter that passes what lies below hz; stable however fast it is swept. */
  lowpass(hz: Signal, options?: { "q"?: Signal }): Expr {
    return this.$call("lowpass", hz, this, options);
  }

  /** A two-pole filter that passes what lies above hz. */
  highpass(hz: Signal, options?: { "q"?: Signal }): Expr {
    return this.$call("highpass", hz, this, options);
  }

  /** A two-pole filter that passes a band hz / q wide, with a gain of 1 at its centre. */
  bandpass(hz: Signal, options?: { "q"?: Signal }): Expr {
    return this.$call("bandpass", hz, this, options);
  }

  /** A two-pole filter that removes a band hz / q wide. */
  notch(hz: Signal, options?: { "q"?: Signal }): Expr {
    return this.$call("notch", hz, this, options);
  }

  /** Raises or lowers a band round hz by so many decibels. */
  peakEq(hz: Signal, db: Signal, options?: { "q"?: Signal }): Expr {
    return this.$call("peak-eq", hz, db, this, options);
  }

  /** Raises or lowers everything below hz by so many decibels. */
  lowShelf(hz: Signal, db: Signal, options?: { "q"?: Signal }): Expr {
    return this.$call("low-shelf", hz, db, this, options);
  }

  /** Raises or lowers everything above hz by so many decibels. */
  highShelf(hz: Signal, db: Signal, options?: { "q"?: Signal }): Expr {
    return this.$call("high-shelf", hz, db, this, options);
  }

  /** A gentle lowpass of 6 dB an octave; at a few hz it smooths a control. */
  onePole(hz: Signal): Expr {
    return this.$call("one-pole", hz, this);
  }

  /** A four-pole lowpass. As resonance goes from 0 to 1 it rings more, and the bass thins. */
  ladder(hz: Signal, options?: { "resonance"?: Signal }): Expr {
    return this.$call("ladder", hz, this, options);
  }

  /** An envelope follower: the level of a sound, rising and falling with these time constants. */
  follow(options?: { "attack"?: Signal; "release"?: Signal }): Expr {
    return this.$call("follow", this, options);
  }

  /** The least of its arguments. */
  min(...others: Signal[]): Expr {
    return this.$call("min", this, ...others);
  }

  /** The greatest of its arguments. */
  max(...others: Signal[]): Expr {
    return this.$call("max", this, ...others);
  }

  /** The size of a number, without its sign. */
  abs(): Expr {
    return this.$call("abs", this);
  }

  /** The remainder of a division, with the divisor's sign. */
  mod(divisor: Signal): Expr {
    return this.$call("mod", this, divisor);
  }

  /** A division, rounded down. */
  floorDiv(divisor: Signal): Expr {
    return this.$call("floor-div", this, divisor);
  }

  /** A number raised to a power. */
  pow(exponent: Signal): Expr {
    return this.$call("pow", this, exponent);
  }

  /** The whole number at or below. */
  floor(): Expr {
    return this.$call("floor", this);
  }

  /** The whole number at or above. */
  ceil(): Expr {
    return this.$call("ceil", this);
  }

  /** The nearest whole number; halves go away from 0. */
  round(): Expr {
    return this.$call("round", this);
  }

  /** The square root. */
  sqrt(): Expr {
    return this.$call("sqrt", this);
  }

  /** The sine of an angle. `sine` is the oscillator. */
  sin(): Expr {
    return this.$call("sin", this);
  }

  /** The cosine of an angle. */
  cos(): Expr {
    return this.$call("cos", this);
  }

  /** The tangent of an angle. */
  tan(): Expr {
    return this.$call("tan", this);
  }

  /** The hyperbolic tangent: soft clipping to between -1 and 1. */
  tanh(): Expr {
    return this.$call("tanh", this);
  }

  /** e to the power of a number. */
  exp(): Expr {
    return this.$call("exp", this);
  }

  /** The natural logarithm. */
  log(): Expr {
    return this.$call("log", this);
  }

  /** The frequency of a pitch, where 69 is 440 Hz and 1 is a semitone. */
  midiToHz(): Expr {
    return this.$call("midi->hz", this);
  }

  /** The pitch of a frequency. */
  hzToMidi(): Expr {
    return this.$call("hz->midi", this);
  }

  /** The factor that changes a level by so many decibels. */
  dbToGain(): Expr {
    return this.$call("db->gain", this);
  }

  /** A factor in decibels; silence is -200. */
  gainToDb(): Expr {
    return this.$call("gain->db", this);
  }

  /** A number held between two bounds. */
  clip(lo: Signal, hi: Signal): Expr {
    return this.$call("clip", lo, hi, this);
  }

  /** Maps one range onto another, in a straight line. */
  rescale(fromLo: Signal, fromHi: Signal, toLo: Signal, toHi: Signal): Expr {
    return this.$call("rescale", fromLo, fromHi, toLo, toHi, this);
  }

  /** Element by element, a where the condition is true or not 0, and otherwise b. */
  select(condition: Signal, a: Signal): Expr {
    return this.$call("select", condition, a, this);
  }

  /** The function's result for each element; with several streams it gets one element of each. */
  map(f: Traced, ...others: Like[]): Expr {
    return this.$call("map", f, this, ...others);
  }

  /** The elements for which the function is true. */
  filter(f: Traced): Expr {
    return this.$call("filter", f, this);
  }

  /** The elements before the first for which the function is true. */
  until(f: Traced): Expr {
    return this.$call("until", f, this);
  }

  /** The elements for as long as the function is true. */
  takeWhile(f: Traced): Expr {
    return this.$call("take-while", f, this);
  }

  /** The stream unchanged, calling the function on each element at the moment it is pulled. */
  each(f: Traced): Expr {
    return this.$call("each", f, this);
  }

  /** x, then f of x, then f of that, and so on. */
  iterate(f: Traced): Expr {
    return this.$call("iterate", f, this);
  }

  /** The results of calling a function of no arguments, once for each element. */
  repeatedly(): Expr {
    return this.$call("repeatedly", this);
  }

  /** Lists of one element from each stream. */
  zip(...others: Like[]): Expr {
    return this.$call("zip", this, ...others);
  }

  /** The last value that `scan` would give, or init for an empty stream. */
  fold(f: Traced, init: Like): Expr {
    return this.$call("fold", f, init, this);
  }

  /** Calls a function with the items of a list as its arguments. */
  apply(f: Traced): Expr {
    return this.$call("apply", f, this);
  }

  /** A running value: each element is f of the element before, init at first, and the next of s. */
  scan(f: Traced, init: Like): Expr {
    return this.$call("scan", f, init, this);
  }

  /** The stream `(f y)`, where y is that same stream one sample late, starting at 0. */
  feedback(): Expr {
    return this.$call("feedback", this);
  }

  /** A list of its arguments; `[1 2]` is short for `(list 1 2)`. */
  list(...items: Like[]): Expr {
    return this.$call("list", this, ...items);
  }

  /** The elements of a finite stream, played once now, as a list. */
  collect(): Expr {
    return this.$call("collect", this);
  }

  /**
   * The number of items in a list, fields in a record, characters in a string, or elements in a finite
   * stream.
   */
  length(): Expr {
    return this.$call("length", this);
  }

  /** The first item of a list, or the first element of a stream. */
  first(): Expr {
    return this.$call("first", this);
  }

  /** The last item. */
  last(): Expr {
    return this.$call("last", this);
  }

  /** Whether a list or stream has no elements. */
  isEmpty(): Expr {
    return this.$call("is-empty", this);
  }

  /** One list of the items of several. */
  append(...lists: Like[]): Expr {
    return this.$call("append", this, ...lists);
  }

  /** The list with its first n items moved to the end; a negative n turns it the other way. */
  rotate(n: Signal): Expr {
    return this.$call("rotate", n, this);
  }

  /** Where a value first occurs in a list, from 0; -1 if it does not. */
  indexOf(x: Like): Expr {
    return this.$call("index-of", x, this);
  }

  /** Whether a value occurs in a list, or one string in another. */
  contains(x: Like): Expr {
    return this.$call("contains", x, this);
  }

  /** The sum of a list of numbers, or the mix of a list of streams. */
  sum(): Expr {
    return this.$call("sum", this);
  }

  /** Numbers or strings in rising order. */
  sort(): Expr {
    return this.$call("sort", this);
  }

  /** Items in rising order of what the function gives for them; equal ones keep their order. */
  sortBy(f: Traced): Expr {
    return this.$call("sort-by", f, this);
  }

  /**
   * Names the oscillators, filters and effects in b, so that they keep their state across a swap even
   * when their arguments change.
   */
  keyed(name: Text): Expr {
    return this.$call("keyed", name, this);
  }

  /**
   * The elements that a client pushes with the `feed` method. Each goes to one reader, unless it is
   * shared. A gap is filled from filler, a value or a stream, or with `hold` by the last element.
   */
  feed(filler?: Like, options?: { "hold"?: Like }): Expr {
    return this.$call("feed", this, filler, options);
  }

  /**
   * A live value that `set` changes. It slides to each new value over `smooth` seconds, within min and
   * max.
   */
  control(default_?: Signal, options?: { "smooth"?: Signal; "min"?: Signal; "max"?: Signal }): Expr {
    return this.$call("control", this, default_, options);
  }

  /** An effect: sets a control for every slot, and gives the value. Controls hear it by the next block. */
  setControl(name: Text): Expr {
    return this.$call("set-control", name, this);
  }

  /** An effect: sends a message, stamped with its sample, to subscribed clients, and gives the value. */
  emit(name: Text): Expr {
    return this.$call("emit", name, this);
  }

  /** The sound coming in now: one channel, counted from 0, or all of them. */
  input(): Expr {
    return this.$call("input", this);
  }

  /**
   * Plays `(instrument note)` for each key, and fades it over `release` once the key and the sustain
   * pedal are up. A note has pitch, velocity, channel and amp, and the streams gate and freq, which
   * follows a bend of up to `bend` semitones.
   */
  midiPoly(instrument: Traced, options?: { "bend"?: Signal; "release"?: Signal; "voices"?: Signal }): Expr {
    return this.$call("midi-poly", instrument, this, options);
  }

  /**
   * Plays `(instrument note)` once. The note's streams freq, amp and gate follow the newest key that a
   * finger or the sustain pedal holds; freq takes `glide` seconds to move, and amp `smooth`.
   */
  midiMono(instrument: Traced, options?: { "bend"?: Signal; "smooth"?: Signal; "glide"?: Signal }): Expr {
    return this.$call("midi-mono", instrument, this, options);
  }

  /**
   * The notes of a Standard MIDI File, as a score: {start dur pitch velocity channel track program}, in
   * seconds. With `messages`, every message instead, pedals and bends included.
   */
  midiFile(options?: { "messages"?: Like }): Expr {
    return this.$call("midi-file", this, options);
  }

  /**
   * Waits for each message from the MIDI port whose name contains `port`, or with "" from a port of its
   * own. With `clock`, ticks come too, as {type "clock" bpm 120}.
   */
  midiIn(options?: { "clock"?: Like }): Expr {
    return this.$call("midi-in", this, options);
  }

  /**
   * An effect: sends a message, a record or a list of bytes, at its sample's time, and gives it. Notes
   * still sounding when the piece ends are stopped.
   */
  midiOut(port: Text): Expr {
    return this.$call("midi-out", port, this);
  }

  /** Silence, during which the notes of a score, or any MIDI messages, are sent to a port. */
  midiPlay(port: Text): Expr {
    return this.$call("midi-play", port, this);
  }

  /** Silence, during which a port is sent Start and 24 ticks a beat. Stop follows the piece's end. */
  midiClock(port: Text): Expr {
    return this.$call("midi-clock", port, this);
  }

  /**
   * The sound through an LV2 effect, known by its URI or its name. Each parameter, by its symbol, takes
   * a number or a stream, which is read every 64 samples.
   */
  lv2(plugin: Text, parameters: Like): Expr {
    return this.$call("lv2", plugin, parameters, this);
  }

  /** An LV2 instrument, played by the notes of a score or by MIDI messages. */
  lv2Instrument(plugin: Text, parameters: Like): Expr {
    return this.$call("lv2-instrument", plugin, parameters, this);
  }

  /**
   * A SoundFont played by FluidSynth, from the notes of a score or from MIDI messages. The file
   * "default" is the system's General MIDI font.
   */
  soundfont(file: Text): Expr {
    return this.$call("soundfont", file, this);
  }

  /**
   * A band-limited oscillator whose cycle is a list or any finite stream, up to its 1024th harmonic.
   * Given a list of tables, `position` (0 to 1) morphs from the first to the last.
   */
  wavetable(table: Like, options?: { "position"?: Signal; "phase"?: Signal }): Expr {
    return this.$call("wavetable", table, this, options);
  }

  /** A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream. */
  sine(options?: { "phase"?: Signal }): Expr {
    return this.$call("sine", this, options);
  }

  /** A band-limited sawtooth that rises from -1 to 1. */
  saw(options?: { "phase"?: Signal }): Expr {
    return this.$call("saw", this, options);
  }

  /** A band-limited triangle wave that starts at 0, rising. */
  triangle(options?: { "phase"?: Signal }): Expr {
    return this.$call("triangle", this, options);
  }

  /** A ramp from 0 up to 1 in each cycle; not band-limited. */
  phasor(options?: { "phase"?: Signal }): Expr {
    return this.$call("phasor", this, options);
  }

  /** A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1. */
  square(options?: { "width"?: Signal; "phase"?: Signal }): Expr {
    return this.$call("square", this, options);
  }

  /** The first n elements. Its result, for `bind`, is the rest of s. */
  take(n: Signal): Expr {
    return this.$call("take", n, this);
  }

  /** All but the first n elements. */
  drop(n: Signal): Expr {
    return this.$call("drop", n, this);
  }

  /**
   * The part between two times in seconds, which follow `stretch`. Its result is the rest of s. `(slice
   * 8 indices p)`, with two patterns, plays those eighths of p's sounds.
   */
  slice(from: Signal, to: Signal): Expr {
    return this.$call("slice", from, to, this);
  }

  /** Every nth element, starting with the first. */
  stride(n: Signal): Expr {
    return this.$call("stride", n, this);
  }

  /** The sum of values or of controls, in the rhythm of both. */
  patAdd(q: Like): Expr {
    return this.$call("pat-add", this, q);
  }

  /** The sum of values or of controls, in the rhythm of p. */
  patAddLeft(q: Like): Expr {
    return this.$call("pat-add-left", this, q);
  }

  /** The sum of values or of controls, in the rhythm of q. */
  patAddRight(q: Like): Expr {
    return this.$call("pat-add-right", this, q);
  }

  /** The difference of values or of controls, in the rhythm of both. */
  patSub(q: Like): Expr {
    return this.$call("pat-sub", this, q);
  }

  /** The difference of values or of controls, in the rhythm of p. */
  patSubLeft(q: Like): Expr {
    return this.$call("pat-sub-left", this, q);
  }

  /** The difference of values or of controls, in the rhythm of q. */
  patSubRight(q: Like): Expr {
    return this.$call("pat-sub-right", this, q);
  }

  /** The product of values or of controls, in the rhythm of both. */
  patMul(q: Like): Expr {
    return this.$call("pat-mul", this, q);
  }

  /** The product of values or of controls, in the rhythm of p. */
  patMulLeft(q: Like): Expr {
    return this.$call("pat-mul-left", this, q);
  }

  /** The product of values or of controls, in the rhythm of q. */
  patMulRight(q: Like): Expr {
    return this.$call("pat-mul-right", this, q);
  }

  /** The quotient of values or of controls, in the rhythm of both. */
  patDiv(q: Like): Expr {
    return this.$call("pat-div", this, q);
  }

  /** The quotient of values or of controls, in the rhythm of p. */
  patDivLeft(q: Like): Expr {
    return this.$call("pat-div-left", this, q);
  }

  /** The quotient of values or of controls, in the rhythm of q. */
  patDivRight(q: Like): Expr {
    return this.$call("pat-div-right", this, q);
  }

  /** Plays the notes of each chord one after another: `up`, `down`, `updown`, `converge` and so on. */
  arp(mode: Like): Expr {
    return this.$call("arp", mode, this);
  }

  /** Passes each value through f. */
  patMap(f: Traced): Expr {
    return this.$call("pat-map", f, this);
  }

  /** Keeps the events for whose value f holds. */
  patFilter(f: Traced): Expr {
    return this.$call("pat-filter", f, this);
  }

  /** f of the two values wherever events meet, in the rhythm of both. */
  patZip(f: Traced, p: Like): Expr {
    return this.$call("pat-zip", f, p, this);
  }

  /** As `pat-zip`, in the rhythm of p. */
  patZipLeft(f: Traced, p: Like): Expr {
    return this.$call("pat-zip-left", f, p, this);
  }

  /** As `pat-zip`, in the rhythm of q. */
  patZipRight(f: Traced, p: Like): Expr {
    return this.$call("pat-zip-right", f, p, this);
  }

  /** Plays the pattern that f gives for each value, in the rhythm of both. */
  patBind(f: Traced): Expr {
    return this.$call("pat-bind", f, this);
  }

  /** Plays the pattern that f gives for each value, in its own rhythm. */
  innerBind(f: Traced): Expr {
    return this.$call("inner-bind", f, this);
  }

  /** Reads the pattern that f gives for each value at the onset, in the rhythm of p. */
  outerBind(f: Traced): Expr {
    return this.$call("outer-bind", f, this);
  }

  /** Squeezes a cycle of the pattern that f gives for each value into its event. */
  squeezeBind(f: Traced): Expr {
    return this.$call("squeeze-bind", f, this);
  }

  /** One event a cycle. Where a pattern is expected, any other value stands for this. */
  pure(): Expr {
    return this.$call("pure", this);
  }

  /** The patterns at the same time. */
  stack(...layers: Like[]): Expr {
    return this.$call("stack", this, ...layers);
  }

  /** One pattern in each cycle, in turn. */
  cat(...turns: Like[]): Expr {
    return this.$call("cat", this, ...turns);
  }

  /** A cycle of each pattern, all squeezed into one cycle. */
  fastcat(...steps: Like[]): Expr {
    return this.$call("fastcat", this, ...steps);
  }

  /** As `fastcat`, for [weight pattern] pairs. */
  timecat(...steps: Like[]): Expr {
    return this.$call("timecat", this, ...steps);
  }

  /** For [cycles pattern] pairs: each pattern for so many cycles, and then round again. */
  arrangeCycles(...sections: Like[]): Expr {
    return this.$call("arrange-cycles", this, ...sections);
  }

  /** The numbers from 0 up to, but not including, the count in each cycle. */
  run(): Expr {
    return this.$call("run", this);
  }

  /** Plays whichever of the patterns the indices name, counted from 0. */
  pickPattern(choices: Like): Expr {
    return this.$call("pick-pattern", choices, this);
  }

  /** The events between two times in cycles, as {whole part value}; a signal has no `whole`. */
  query(from: Signal, to: Signal): Expr {
    return this.$call("query", from, to, this);
  }

  /** Drops each event with a chance from 0 to 1. */
  degradeBy(chance: Like): Expr {
    return this.$call("degrade-by", chance, this);
  }

  /** Keeps just the events that `degrade-by` drops. */
  undegradeBy(chance: Like): Expr {
    return this.$call("undegrade-by", chance, this);
  }

  /** Drops about half of the events. */
  degrade(): Expr {
    return this.$call("degrade", this);
  }

  /** Passes each event through f with a chance from 0 to 1. */
  sometimesBy(chance: Like, f: Traced): Expr {
    return this.$call("sometimes-by", chance, f, this);
  }

  /** Passes about nine events in ten through f. */
  almostAlways(f: Traced): Expr {
    return this.$call("almost-always", f, this);
  }

  /** Passes about three events in four through f. */
  often(f: Traced): Expr {
    return this.$call("often", f, this);
  }

  /** Passes about half of the events through f. */
  sometimes(f: Traced): Expr {
    return this.$call("sometimes", f, this);
  }

  /** Passes about one event in four through f. */
  rarely(f: Traced): Expr {
    return this.$call("rarely", f, this);
  }

  /** Passes about one event in ten through f. */
  almostNever(f: Traced): Expr {
    return this.$call("almost-never", f, this);
  }

  /** Passes each whole cycle through f with a chance from 0 to 1. */
  someCyclesBy(chance: Like, f: Traced): Expr {
    return this.$call("some-cycles-by", chance, f, this);
  }

  /** Passes about half of the cycles through f. */
  someCycles(f: Traced): Expr {
    return this.$call("some-cycles", f, this);
  }

  /** One of the patterns in each cycle, chosen by chance. */
  randcat(...choices: Like[]): Expr {
    return this.$call("randcat", this, ...choices);
  }

  /** Cuts each cycle into slices and plays any of them in each one's place. */
  scramble(slices: Like): Expr {
    return this.$call("scramble", slices, this);
  }

  /** Turns degrees, counted from 0, into semitones of a scale, given by name or as a list. */
  scale(name: Like): Expr {
    return this.$call("scale", name, this);
  }

  /** The chord of that name on each root. In mini-notation, `c'major` is one too. */
  chords(name: Like): Expr {
    return this.$call("chords", name, this);
  }

  /** Makes each value a control of that name. Under `s`, `kick:2` gives `s` and `n`. */
  ctl(name: Text): Expr {
    return this.$call("ctl", name, this);
  }

  /** Sounds by name, merged with records or patterns of other controls. */
  sound(...controls: Like[]): Expr {
    return this.$call("sound", this, ...controls);
  }

  /** A pattern from a record of patterns, the first of which gives the rhythm. */
  controls(): Expr {
    return this.$call("controls", this);
  }

  /**
   * The value of a pattern of numbers on each sample, held through rests. Such a pattern stands for this
   * wherever a stream is expected.
   */
  patternToStream(): Expr {
    return this.$call("pattern->stream", this);
  }

  /**
   * A pattern's notes from cycle 0 on, as records with `start` and `dur` in seconds, at a fixed tempo:
   * by default the transport's.
   */
  patternToEvents(options?: { "cps"?: Signal; "cycles"?: Signal }): Expr {
    return this.$call("pattern->events", this, options);
  }

  /**
   * The ready instrument for `perform`: plays the samples of the folder `s`, a drum of the built-in kit
   * or a synth, with SuperDirt's controls.
   */
  dirt(): Expr {
    return this.$call("dirt", this);
  }

  /** A cycle of p on each of some pulses, spread evenly over the steps. */
  euclid(pulses: Like, steps: Like): Expr {
    return this.$call("euclid", pulses, steps, this);
  }

  /** A cycle of p on each step that `euclid` leaves empty. */
  euclidInv(pulses: Like, steps: Like): Expr {
    return this.$call("euclid-inv", pulses, steps, this);
  }

  /** As `euclid`, turned left by some steps. */
  euclidOff(pulses: Like, steps: Like, rotation: Like): Expr {
    return this.$call("euclid-off", pulses, steps, rotation, this);
  }

  /** As `euclid`, with a second pattern on the empty steps. */
  euclidFull(pulses: Like, steps: Like, on: Like): Expr {
    return this.$call("euclid-full", pulses, steps, on, this);
  }

  /** Applies f in the first of every so many cycles. */
  every(cycles: Like, f: Traced): Expr {
    return this.$call("every", cycles, f, this);
  }

  /** As `every`, beginning at another cycle than 0. */
  everyFrom(cycles: Like, first: Like, f: Traced): Expr {
    return this.$call("every-from", cycles, first, f, this);
  }

  /** Applies f while the cycle, modulo `cycles`, is at least `from`. */
  whenMod(cycles: Like, from: Like, f: Traced): Expr {
    return this.$call("when-mod", cycles, from, f, this);
  }

  /** Applies f while a pattern is true. */
  while(booleans: Like, f: Traced): Expr {
    return this.$call("while", booleans, f, this);
  }

  /** One pattern while the first is true, and the other while it is false. */
  sew(booleans: Like, yes: Like): Expr {
    return this.$call("sew", booleans, yes, this);
  }

  /** Applies f in a part of each cycle. */
  within(from: Like, to: Like, f: Traced): Expr {
    return this.$call("within", from, to, f, this);
  }

  /** Applies f to one part of the cycle, and to the next part on each cycle. */
  chunk(parts: Like, f: Traced): Expr {
    return this.$call("chunk", parts, f, this);
  }

  /** The pattern together with what f makes of it. */
  superimpose(f: Traced): Expr {
    return this.$call("superimpose", f, this);
  }

  /** What each of the functions makes of the pattern, together. */
  layer(functions: Like): Expr {
    return this.$call("layer", functions, this);
  }

  /** The pattern together with what f makes of a delayed copy. */
  off(cycles: Like, f: Traced): Expr {
    return this.$call("off", cycles, f, this);
  }

  /** The pattern on the left, and what f makes of it on the right. */
  jux(f: Traced): Expr {
    return this.$call("jux", f, this);
  }

  /** As `jux`, with a width from 0 to 1. */
  juxBy(width: Like, f: Traced): Expr {
    return this.$call("jux-by", width, f, this);
  }

  /** Layers, each of which is the one before, delayed and passed through f. */
  stutWith(layers: Like, cycles: Like, f: Traced): Expr {
    return this.$call("stut-with", layers, cycles, f, this);
  }

  /** Echoes, each with the `gain` of the one before times the feedback. */
  stut(layers: Like, feedback: Like, cycles: Like): Expr {
    return this.$call("stut", layers, feedback, cycles, this);
  }

  /** A pattern in Tidal's mini-notation; `#"bd sn"` is short for it. */
  mini(): Expr {
    return this.$call("mini", this);
  }

  /** The values of p in the rhythm of the true events; `0` and `f` are false. */
  struct(booleans: Like): Expr {
    return this.$call("struct", booleans, this);
  }

  /** The pattern while the first is true, and silence otherwise. */
  mask(booleans: Like): Expr {
    return this.$call("mask", booleans, this);
  }

  /** True for false, and false for true. */
  inv(): Expr {
    return this.$call("inv", this);
  }

  /** So many events a cycle, with the value that p has as each begins. */
  segment(steps: Like): Expr {
    return this.$call("segment", steps, this);
  }

  /** Each event several times within its own span. */
  ply(times: Like): Expr {
    return this.$call("ply", times, this);
  }

  /** Each event in the second half of its span. */
  press(): Expr {
    return this.$call("press", this);
  }

  /** Each event begun a share of its span later. */
  pressBy(share: Like): Expr {
    return this.$call("press-by", share, this);
  }

  /** Moves the values of each cycle left, and keeps the rhythm. */
  rot(places: Like): Expr {
    return this.$call("rot", places, this);
  }

  /** Cuts each cycle into parts, and plays those that the indices name. */
  bite(parts: Like, indices: Like): Expr {
    return this.$call("bite", parts, indices, this);
  }

  /** A signal of whole numbers by chance, from 0 up to, but not including, the count. */
  irand(): Expr {
    return this.$call("irand", this);
  }

  /** A signal of items of the list, by chance. */
  chooseSignal(): Expr {
    return this.$call("choose-signal", this);
  }

  /** Scales values from between 0 and 1 to between two ends. */
  range(low: Like, high: Like): Expr {
    return this.$call("range", low, high, this);
  }

  /** As `range`, in equal ratios, as suits frequencies. */
  rangeExp(low: Like, high: Like): Expr {
    return this.$call("range-exp", low, high, this);
  }

  /** Cuts each sound into slices, which follow each other within its event. */
  chop(slices: Like): Expr {
    return this.$call("chop", slices, this);
  }

  /** Plays the first slice of each sound, then the second of each, and so on. */
  striate(slices: Like): Expr {
    return this.$call("striate", slices, this);
  }

  /** As `slice` on a pattern, with each slice sped up or slowed to fill its step. */
  splice(slices: Like, indices: Like): Expr {
    return this.$call("splice", slices, indices, this);
  }

  /** Slows a pattern, and sets the speed at which its sound lasts so many cycles. */
  loopAt(cycles: Like): Expr {
    return this.$call("loop-at", cycles, this);
  }

  /** As `fast`, and raises the `speed` of the sounds to match. */
  hurry(rate: Like): Expr {
    return this.$call("hurry", rate, this);
  }

  /** So many times as fast; a negative rate also reverses it. */
  fast(rate: Like): Expr {
    return this.$call("fast", rate, this);
  }

  /** So many times as slow. */
  slow(factor: Like): Expr {
    return this.$call("slow", factor, this);
  }

  /** Moved earlier by some cycles. */
  early(cycles: Like): Expr {
    return this.$call("early", cycles, this);
  }

  /** Moved later by some cycles. */
  late(cycles: Like): Expr {
    return this.$call("late", cycles, this);
  }

  /** Each cycle backwards. */
  rev(): Expr {
    return this.$call("rev", this);
  }

  /** Each cycle forwards and then backwards. */
  palindrome(): Expr {
    return this.$call("palindrome", this);
  }

  /** A part of each cycle, stretched over the whole cycle. */
  zoom(from: Like, to: Like): Expr {
    return this.$call("zoom", from, to, this);
  }

  /** Each cycle squeezed into a part of the cycle. */
  compress(from: Like, to: Like): Expr {
    return this.$call("compress", from, to, this);
  }

  /** Each cycle so many times as fast, followed by silence. */
  fastGap(rate: Like): Expr {
    return this.$call("fast-gap", rate, this);
  }

  /** Repeats the first share of each cycle; a negative share takes the last. */
  linger(share: Like): Expr {
    return this.$call("linger", share, this);
  }

  /** The first share of each cycle, followed by silence. */
  trunc(share: Like): Expr {
    return this.$call("trunc", share, this);
  }

  /** Begins one part further in on each cycle. */
  iter(parts: Like): Expr {
    return this.$call("iter", parts, this);
  }

  /** Begins one part further back on each cycle. */
  iterBack(parts: Like): Expr {
    return this.$call("iter-back", parts, this);
  }

  /** Plays each cycle several times. */
  repeatCycles(times: Like): Expr {
    return this.$call("repeat-cycles", times, this);
  }

  /** Loops some cycles of a pattern, which makes a riff of chance. */
  ribbon(from: Like, cycles: Like): Expr {
    return this.$call("ribbon", from, cycles, this);
  }

  /** Applies f as if each part of the cycle were a cycle. */
  inside(parts: Like, f: Traced): Expr {
    return this.$call("inside", parts, f, this);
  }

  /** Applies f as if so many cycles were one. */
  outside(cycles: Like, f: Traced): Expr {
    return this.$call("outside", cycles, f, this);
  }

  /** Delays the second half of each slice by an amount of the slice. */
  swingBy(amount: Like, slices: Like): Expr {
    return this.$call("swing-by", amount, slices, this);
  }

  /** As `swing-by` 1/3. */
  swing(slices: Like): Expr {
    return this.$call("swing", slices, this);
  }

  /** The number of a pitch name; without an octave it is in the one from middle C. */
  pitch(): Expr {
    return this.$call("pitch", this);
  }

  /**
   * One octave of a named scale: the modes, harmonic and melodic minor, pentatonics, blues, whole-tone
   * and more.
   */
  scalePitches(root: Like): Expr {
    return this.$call("scale-pitches", root, this);
  }

  /** The pitches of a chord, from a symbol such as "F#m7", or from a root and a quality such as "maj7". */
  chord(quality?: Text): Expr {
    return this.$call("chord", this, quality);
  }

  /** Sets the key that `degree` counts in; without it the key is C major from middle C. */
  inKey(root: Like, scale: Text): Expr {
    return this.$call("in-key", root, scale, this);
  }

  /** The pitch of a degree, counted from 0, of the key in force. */
  degree(): Expr {
    return this.$call("degree", this);
  }

  /** A record's field, or a list's item counted from 0. */
  get(key: Like): Expr {
    return this.$call("get", key, this);
  }

  /** As `get`, but gives the default where there is no such field or item. */
  getOr(key: Like, default_: Like): Expr {
    return this.$call("get-or", key, default_, this);
  }

  /** Whether a record has a field, or a list an index. */
  has(key: Like): Expr {
    return this.$call("has", key, this);
  }

  /** A copy of a record with a field set, or of a list with an item replaced. */
  put(key: Like, value: Like): Expr {
    return this.$call("put", key, value, this);
  }

  /** A copy of a record with a field left out. */
  without(key: Text): Expr {
    return this.$call("without", key, this);
  }

  /**
   * The fields of later records over those of earlier ones. On patterns it merges controls, in the
   * rhythm of the first.
   */
  merge(...others: Like[]): Expr {
    return this.$call("merge", this, ...others);
  }

  /** The names of a record's fields. */
  keys(): Expr {
    return this.$call("keys", this);
  }

  /** The values of a record's fields, in the order of `keys`. */
  values(): Expr {
    return this.$call("values", this);
  }

  /** One of number, boolean, fraction, string, list, frame, record, function, stream and pattern. */
  typeOf(): Expr {
    return this.$call("type-of", this);
  }

  /**
   * Renders a finite stream once, before the piece starts, and caches it by content. It keeps its
   * chance, and no longer follows `stretch` or `transpose`. One that uses local names and is first
   * reached during live play is remembered as it plays instead, like `memo`.
   */
  freeze(): Expr {
    return this.$call("freeze", this);
  }

  /** Freezes a finite sound and scales it so that its largest sample is `peak`. Silence stays silent. */
  normalize(options?: { "peak"?: Signal }): Expr {
    return this.$call("normalize", this, options);
  }

  /**
   * Plays s once, and gives every reader the same elements from the start. What all readers have passed
   * and none can replay is freed.
   */
  memo(): Expr {
    return this.$call("memo", this);
  }

  /** One live playing of s for several readers; a reader that starts later joins it where it is. */
  share(): Expr {
    return this.$call("share", this);
  }

  /** Holds each element for a time, which follows `stretch`. */
  hold(seconds: Signal): Expr {
    return this.$call("hold", seconds, this);
  }

  /** Each element n times. */
  repeatEach(n: Signal): Expr {
    return this.$call("repeat-each", n, this);
  }

  /** The stream, and then its last element for ever (0 if it has none). */
  extend(): Expr {
    return this.$call("extend", this);
  }

  /** One element from each stream in turn. */
  interleave(...others: Like[]): Expr {
    return this.$call("interleave", this, ...others);
  }

  /** The element at an index, from 0. With a stream of indices it gives a stream. */
  nth(index: Signal): Expr {
    return this.$call("nth", index, this);
  }

  /** Lists of n elements each. */
  group(n: Signal): Expr {
    return this.$call("group", n, this);
  }

  /** The elements of lists and streams, however deeply they are nested, in one stream. */
  flatten(): Expr {
    return this.$call("flatten", this);
  }

  /** A finite stream, a list or a string, backwards. A long stream is worked out ahead. */
  reverse(): Expr {
    return this.$call("reverse", this);
  }

  /**
   * A sound file or an uploaded buffer, from `begin` to `end` seconds. `rate` (negative for backwards)
   * and `pitch` (in semitones) change its speed, band-limited unless `linear`. A `loop` hides its seam
   * under the `crossfade` seconds that follow `end`, and ends earlier if the sound has too few.
   */
  sample(options?: { "rate"?: Signal; "pitch"?: Signal; "begin"?: Signal; "end"?: Signal; "loop"?: Like; "crossfade"?: Signal; "linear"?: Like }): Expr {
    return this.$call("sample", this, options);
  }

  /**
   * What a sample or any finite stream holds at each time: for scratching and grains. It is silent
   * outside the sound, unless `loop` repeats it.
   */
  readAt(seconds: Signal, options?: { "loop"?: Like; "linear"?: Like }): Expr {
    return this.$call("read-at", seconds, this, options);
  }

  /**
   * How many seconds a sample or any finite stream lasts, by playing it silently. Where it uses no local
   * names, that is done ahead.
   */
  duration(): Expr {
    return this.$call("duration", this);
  }

  /** n even positions from 0 to 1, both included, for shapes and masks. */
  progress(): Expr {
    return this.$call("progress", this);
  }

  /**
   * A shape's level at a position from 0 to 1, or at each of a stream of them. A shape is a number, a
   * list of evenly spaced levels, or a list of [share from to] lines.
   */
  lineShape(shape: Like): Expr {
    return this.$call("line-shape", shape, this);
  }

  /** A tendency mask: for each position from 0 to 1, a random number between two shapes. */
  tendency(lower: Like, upper: Like): Expr {
    return this.$call("tendency", lower, upper, this);
  }

  /** For each position from 0 to 1, a random item whose index lies between two shapes, rounded. */
  selectTendency(lower: Like, upper: Like, positions: Signal): Expr {
    return this.$call("select-tendency", lower, upper, positions, this);
  }

  /**
   * Twelve lists: for each rising interval from 0 to 11, those that may follow it. They are the
   * neighbours met going round the chord, forwards, backwards or inverted.
   */
  intervalMatrix(): Expr {
    return this.$call("interval-matrix", this);
  }

  /**
   * Pitch classes from `start` on, each interval a random one of those that the matrix lets follow the
   * one before.
   */
  intervalWalk(start: Signal): Expr {
    return this.$call("interval-walk", start, this);
  }

  /** Each pitch class in a random octave from lo to hi, or in the nearest if none fits. */
  inRegister(lo: Signal, hi: Signal): Expr {
    return this.$call("in-register", lo, hi, this);
  }

  /** Random picks from the supply, which may repeat at any time. */
  selectAlea(): Expr {
    return this.$call("select-alea", this);
  }

  /** Random picks in which no item returns until all have been used. */
  selectSeries(): Expr {
    return this.$call("select-series", this);
  }

  /** As `select-series`, but in each round every item comes as often as its count says. */
  selectRatio(counts: Like): Expr {
    return this.$call("select-ratio", counts, this);
  }

  /** The items of the supply in their own order, again and again. */
  selectSequence(): Expr {
    return this.$call("select-sequence", this);
  }

  /**
   * Picks items by another principle (`select-series` unless `by` names one) and repeats each to make a
   * group of the next size.
   */
  selectGroup(sizes: Signal, options?: { "by"?: Traced }): Expr {
    return this.$call("select-group", sizes, this, options);
  }

  /** One value for ever. */
  const(): Expr {
    return this.$call("const", this);
  }

  /** A running sum: start, then each step added in turn. */
  count(step?: Signal): Expr {
    return this.$call("count", this, step);
  }

  /**
   * Breakpoints for `interpolate`: each level is reached its gap after the one before. Gaps are seconds,
   * unless `seconds` is given: then they are scaled to add up to it.
   */
  waveSegment(gaps: Signal, seconds?: Signal): Expr {
    return this.$call("wave-segment", gaps, this, seconds);
  }

  /**
   * Sound that runs from 0 through the breakpoints of one segment after another, by a "line", a "cosine"
   * or a "step". Breakpoints may lie between samples. Their times ignore `stretch`.
   */
  interpolate(options?: { "curve"?: Text }): Expr {
    return this.$call("interpolate", this, options);
  }

  /** Its arguments as text, one after another. */
  str(...parts: Like[]): Expr {
    return this.$call("str", this, ...parts);
  }

  /** The items of a list as text, with a separator between them. */
  joinText(separator: Text): Expr {
    return this.$call("join-text", separator, this);
  }

  /** The parts of a string between separators; an empty separator gives its characters. */
  split(separator: Text): Expr {
    return this.$call("split", separator, this);
  }

  /** The text with every occurrence of one string replaced by another. */
  replace(old: Text, new_: Text): Expr {
    return this.$call("replace", old, new_, this);
  }

  /** The characters from one index up to, but not including, another. */
  substring(from: Signal, to: Signal): Expr {
    return this.$call("substring", from, to, this);
  }

  /** The text with a to z in capitals. */
  upper(): Expr {
    return this.$call("upper", this);
  }

  /** The text with A to Z in small letters. */
  lower(): Expr {
    return this.$call("lower", this);
  }

  /** Whether the text begins with a string. */
  startsWith(start: Text): Expr {
    return this.$call("starts-with", start, this);
  }

  /** The Unicode numbers of a string's characters. */
  charCodes(): Expr {
    return this.$call("char-codes", this);
  }

  /** The number that a string spells, that a fraction is nearest to, or 0 or 1 for a truth. */
  number(): Expr {
    return this.$call("number", this);
  }

  /**
   * Connects to "host:port", or to a port of this machine, and waits for each of its "bytes" (0 to 255),
   * its "lines", or its lines of "json".
   */
  tcpIn(options?: { "as"?: Text }): Expr {
    return this.$call("tcp-in", this, options);
  }

  /**
   * Listens on a port, or on "address:port", and waits for each datagram: a list of "bytes", "text" or
   * "json".
   */
  udpIn(options?: { "as"?: Text }): Expr {
    return this.$call("udp-in", this, options);
  }

  /** Connects to a WebSocket and waits for each message: "json", "text" or a list of "bytes". */
  wsIn(options?: { "as"?: Text }): Expr {
    return this.$call("ws-in", this, options);
  }

  /**
   * Fetches an HTTP or HTTPS URL for each element, at most once in `every` seconds, and waits for it:
   * data if it is JSON, or else text. `path` lists the keys and indices of the part to keep.
   */
  http(options?: { "every"?: Signal; "path"?: Like }): Expr {
    return this.$call("http", this, options);
  }

  /**
   * Listens on a UDP port, or on "address:port", and waits for each OSC message that matches the
   * pattern: {address args}.
   */
  oscIn(pattern?: Text): Expr {
    return this.$call("osc-in", this, pattern);
  }

  /**
   * An effect: sends OSC to "host:port", or to a port of this machine, and gives args, a value or a
   * list. It goes in a bundle timed `latency` after its sample, or with `bundle false` bare and on time.
   * Numbers are floats unless `types`, such as "sif", says otherwise.
   */
  oscOut(to: Like, args?: Like, options?: { "types"?: Text; "latency"?: Signal; "bundle"?: Like }): Expr {
    return this.$call("osc-out", to, this, args, options);
  }

  /**
   * An effect: sends a datagram at its sample's time, and gives the data. A string goes as it is, a list
   * of whole numbers from 0 to 255 as bytes, and anything else as JSON.
   */
  udpOut(to: Like): Expr {
    return this.$call("udp-out", to, this);
  }

  /**
   * An effect: sends a WebSocket message at its sample's time, and gives the data. A string goes as it
   * is and anything else as JSON, on the connection that `ws-in` of that URL reads.
   */
  wsOut(url: Text): Expr {
    return this.$call("ws-out", url, this);
  }

  /**
   * The sound of a slot of the daemon at "host:port", or at a port of this machine, `buffer` seconds
   * late. It is silent while that slot is.
   */
  remote(slot?: Text, options?: { "buffer"?: Signal }): Expr {
    return this.$call("remote", this, slot, options);
  }

  /**
   * The text as espeak-ng speaks it, at `speed` words a minute. Text that is not known ahead takes a
   * moment, which `unblock` fills.
   */
  speech(options?: { "voice"?: Text; "speed"?: Signal }): Expr {
    return this.$call("speech", this, options);
  }

  /**
   * The newest element of a stream that waits, such as `osc-in`; until there is one, the default. A
   * number is kept across a swap.
   */
  latest(default_: Like): Expr {
    return this.$call("latest", default_, this);
  }

  /**
   * Each element of a stream that waits, once. While there is none it gives the filler, a value or the
   * next element of a stream.
   */
  unblock(filler: Like): Expr {
    return this.$call("unblock", filler, this);
  }

  /** Plays `(instrument event)` as each element of a stream that waits arrives. */
  performLive(instrument: Traced, options?: { "voices"?: Signal }): Expr {
    return this.$call("perform-live", instrument, this, options);
  }

  /** Cuts a sound short or pads it with silence, to a length that follows `stretch`. */
  fit(seconds: Signal): Expr {
    return this.$call("fit", seconds, this);
  }

  /** Mixes a list of `[time stream]`, in any order, each from its time. */
  arrange(): Expr {
    return this.$call("arrange", this);
  }

  /** Plays streams together. Its logical stop is the last of theirs. */
  sim(...voices: Signal[]): Expr {
    return this.$call("sim", this, ...voices);
  }

  /** Plays `(f 0)` to `(f n-1)` together. Voices are made as their time nears, so n can be huge. */
  simrep(n: Signal): Expr {
    return this.$call("simrep", n, this);
  }

  /** Plays streams one after another, each from the logical stop of the one before. */
  seq(...parts: Like[]): Expr {
    return this.$call("seq", this, ...parts);
  }

  /** One element and then a stream, which is evaluated only when it is reached. */
  cons(x: Like): Expr {
    return this.$call("cons", x, this);
  }

  /** Plays `(f 0)` to `(f n-1)` one after another. Each is made when it is reached, so n can be huge. */
  seqrep(n: Signal): Expr {
    return this.$call("seqrep", n, this);
  }

  /** Plays a stream again and again, with fresh chance each time. */
  cycle(): Expr {
    return this.$call("cycle", this);
  }

  /** Plays a stream n times, with fresh chance each time. */
  repeat(n: Signal): Expr {
    return this.$call("repeat", n, this);
  }

  /** Plays a stream of streams one after another. */
  join(): Expr {
    return this.$call("join", this);
  }

  /**
   * Plays s to its end, then f of its result. The result of `take` or `slice` is the rest of their
   * input.
   */
  bind(f: Traced): Expr {
    return this.$call("bind", f, this);
  }

  /** The stream that a function of no arguments gives, made anew each time it is played. */
  defer(): Expr {
    return this.$call("defer", this);
  }

  /**
   * Plays b at a speed that varies, where 1 is as written: an accelerando or ritardando. The curve is
   * timed in b's own score time, and keeps its last value.
   */
  tempoCurve(speed: Signal): Expr {
    return this.$call("tempo-curve", speed, this);
  }

  /** Makes every score time in b a number of beats. The tempo may be a curve, timed in beats. */
  bpm(beatsAMinute: Signal): Expr {
    return this.$call("bpm", beatsAMinute, this);
  }

  /** Sets the beats in a bar for `bars` and `at-bar`; without it there are 4. */
  meter(beats: Signal): Expr {
    return this.$call("meter", beats, this);
  }

  /** The beats in n bars of the meter in force, for use as a score time. */
  bars(): Expr {
    return this.$call("bars", this);
  }

  /** Starts b on a bar and beat, both counted from 1. */
  atBar(bar: Signal, beat: Signal): Expr {
    return this.$call("at-bar", bar, beat, this);
  }

  /** Starts b later, by a time that follows the stretch; a negative time starts it early. */
  at(seconds: Signal): Expr {
    return this.$call("at", seconds, this);
  }

  /** Starts b at a time counted from the start of the piece, whatever the stretch. */
  atAbs(seconds: Signal): Expr {
    return this.$call("at-abs", seconds, this);
  }

  /** Multiplies every score time in b. A stream is read once; `tempo-curve` varies in time. */
  stretch(factor: Signal): Expr {
    return this.$call("stretch", factor, this);
  }

  /** Replaces the stretch, and any tempo curve: a grace note stays short. */
  stretchAbs(factor: Signal): Expr {
    return this.$call("stretch-abs", factor, this);
  }

  /** Lengthens or shortens notes without moving them: legato or staccato. */
  sustain(factor: Signal): Expr {
    return this.$call("sustain", factor, this);
  }

  /** Replaces the sustain. */
  sustainAbs(factor: Signal): Expr {
    return this.$call("sustain-abs", factor, this);
  }

  /** Adds to the transposition. If the amount is a stream, each note reads it once, at its own start. */
  transpose(semitones: Signal): Expr {
    return this.$call("transpose", semitones, this);
  }

  /** Replaces the transposition. */
  transposeAbs(semitones: Signal): Expr {
    return this.$call("transpose-abs", semitones, this);
  }

  /** A transposition that notes follow while they sound. After its end it stays at its last value. */
  glissando(semitones: Signal): Expr {
    return this.$call("glissando", semitones, this);
  }

  /**
   * Adds to the loudness, which `note` and `cue` apply. If the amount is a stream, each note reads it
   * once, at its own start.
   */
  loud(db: Signal): Expr {
    return this.$call("loud", db, this);
  }

  /** Replaces the loudness. */
  loudAbs(db: Signal): Expr {
    return this.$call("loud-abs", db, this);
  }

  /** Changes the level of any sound continuously. After its end the amount stays at its last value. */
  crescendo(db: Signal): Expr {
    return this.$call("crescendo", db, this);
  }

  /** A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1. */
  pulse(options?: { "width"?: Signal; "phase"?: Signal }): Expr {
    return this.$call("square", this, options);
  }

  /** Random picks from the supply, which may repeat at any time. */
  alea(): Expr {
    return this.$call("select-alea", this);
  }

  /** Random picks in which no item returns until all have been used. */
  series(): Expr {
    return this.$call("select-series", this);
  }

  /** The items of the supply in their own order, again and again. */
  sequence(): Expr {
    return this.$call("select-sequence", this);
  }

  /** A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream. */
  osc(options?: { "phase"?: Signal }): Expr {
    return this.$call("sine", this, options);
  }
}
