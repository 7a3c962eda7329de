// Written by scripts/generate from the declarations in server/ops. Do not edit.
import { call, operation as $operation } from "./expression.js";
import type { Expr, Like, Signal, Text, Traced } from "./expression.js";

/**
 * The sum of numbers, or of streams element by element: a mix.
 *
 * Ends: with the longest of its streams; a number does not prolong it.
 *
 * As text: (+ [1 2 3 4] [10 20])
 */
export const add = /* @__PURE__ */ $operation("add", (...terms: Signal[]): Expr =>
  call("add", ...terms));

/**
 * The product of numbers, or of streams element by element: a gain or an envelope.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (* 0.2 (sine 440) (line 1 0 0.5))
 */
export const mul = /* @__PURE__ */ $operation("mul", (...factors: Signal[]): Expr =>
  call("mul", ...factors));

/**
 * The opposite of a number, or of each element.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (neg [1 -2])
 */
export const neg = /* @__PURE__ */ $operation("neg", (x: Signal): Expr =>
  call("neg", x));

/**
 * The first less the others; with one argument, its opposite.
 *
 * Ends: with the longest of its streams; a number does not prolong it.
 *
 * As text: (- [1 2] [10 20 30])
 */
export const sub = /* @__PURE__ */ $operation("sub", (x: Signal, ...others: Signal[]): Expr =>
  call("sub", x, ...others));

/**
 * The first divided by the others; with one argument, 1 divided by it.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (/ (+ (sine 440) (sine 660)) 4)
 */
export const div = /* @__PURE__ */ $operation("div", (x: Signal, ...divisors: Signal[]): Expr =>
  call("div", x, ...divisors));

/**
 * An exact fraction of two whole numbers or fractions; `1/4` is short for `(ratio 1 4)`.
 *
 * As text: (+ (ratio 1 3) 1/6)
 */
export const ratio = /* @__PURE__ */ $operation("ratio", (numerator: Signal, denominator: Signal): Expr =>
  call("ratio", numerator, denominator));

/**
 * A slider, for `with-controls`. What members send is held within min and max.
 *
 * Defaults: min = 0, max = 1.
 *
 * As text: (phone-slider "hz" {min 100 max 800 default 220 label "Pitch"})
 */
export const phoneSlider = /* @__PURE__ */ $operation("phone-slider", (name: Text, options?: { "min"?: Signal; "max"?: Signal; "default"?: Signal; "label"?: Text }): Expr =>
  call("phone-slider", name, options));

/**
 * A surface to touch, for `with-controls`. It sets the input `name` from left to right, and the input
 * `y` from bottom to top.
 *
 * Defaults: min = 0, max = 1, y-min = 0, y-max = 1.
 *
 * As text: (phone-pad "x" "y" {label "Move your finger"})
 */
export const phonePad = /* @__PURE__ */ $operation("phone-pad", (name: Text, y: Text, options?: { "min"?: Signal; "max"?: Signal; "y-min"?: Signal; "y-max"?: Signal; "label"?: Text }): Expr =>
  call("phone-pad", name, y, options));

/**
 * As `phone-pad`, moved by tilting the phone; one without sensors is touched instead.
 *
 * Defaults: min = 0, max = 1, y-min = 0, y-max = 1.
 *
 * As text: (phone-tilt "roll" "pitch" {min -1 max 1})
 */
export const phoneTilt = /* @__PURE__ */ $operation("phone-tilt", (name: Text, y: Text, options?: { "min"?: Signal; "max"?: Signal; "y-min"?: Signal; "y-max"?: Signal; "label"?: Text }): Expr =>
  call("phone-tilt", name, y, options));

/**
 * Buttons, for `with-controls`. Each tap is an event whose value is the button's index.
 *
 * As text: (phone-buttons "hit" ["low" "high"])
 */
export const phoneButtons = /* @__PURE__ */ $operation("phone-buttons", (name: Text, labels: Like, options?: { "label"?: Text }): Expr =>
  call("phone-buttons", name, labels, options));

/**
 * A vote, for `with-controls`: each member holds one index. Each showing starts afresh.
 *
 * As text: (phone-choice "next" ["rain" "sun"] {label "What next?"})
 */
export const phoneChoice = /* @__PURE__ */ $operation("phone-choice", (name: Text, labels: Like, options?: { "label"?: Text }): Expr =>
  call("phone-choice", name, labels, options));

/**
 * A line to type, for `with-controls`. Each text sent is an event of at most 200 bytes.
 *
 * As text: (phone-text "word" {label "One word for tonight"})
 */
export const phoneText = /* @__PURE__ */ $operation("phone-text", (name: Text, options?: { "label"?: Text }): Expr =>
  call("phone-text", name, options));

/**
 * Plays s, and shows the controls on every phone until its logical stop.
 *
 * Ends: with s.
 *
 * As text: (with-controls [(phone-slider "hz" {min 100 max 800})] (* 0.2 (sine (crowd-mean "hz"
 * 220))))
 */
export const withControls = /* @__PURE__ */ $operation("with-controls", (controls: Like, s: Like): Expr =>
  call("with-controls", controls, s));

/**
 * How many members are here.
 *
 * Ends: never.
 *
 * Defaults: smooth = 0.
 *
 * As text: (* 0.2 (sine (+ 220 (crowd-count {smooth 1}))))
 */
export const crowdCount = /* @__PURE__ */ $operation("crowd-count", (options?: { "smooth"?: Signal; "group"?: Like }): Expr =>
  call("crowd-count", options));

/**
 * The mean of an input over the members who have set it; the default while none has.
 *
 * Ends: never.
 *
 * Defaults: default = 0, smooth = 0.05.
 *
 * As text: (* 0.2 (sine (crowd-mean "hz" 220)))
 */
export const crowdMean = /* @__PURE__ */ $operation("crowd-mean", (name: Text, default_?: Signal, options?: { "smooth"?: Signal; "group"?: Like }): Expr =>
  call("crowd-mean", name, default_, options));

/**
 * The choice, counted from 0, that most members hold now. Of equals, the first leads.
 *
 * Ends: never.
 *
 * As text: (* 0.2 (sine (* 220 (+ 1 (crowd-vote "chord")))))
 */
export const crowdVote = /* @__PURE__ */ $operation("crowd-vote", (name: Text, options?: { "group"?: Like }): Expr =>
  call("crowd-vote", name, options));

/**
 * Plays the section that has the most votes at the moment it is reached.
 *
 * Ends: with the section it chose.
 *
 * As text: (seq (with-controls [(phone-choice "next" ["low" "high"])] (rest 1)) (* 0.2 (by-vote "next"
 * (note c3) (note c5))))
 */
export const byVote = /* @__PURE__ */ $operation("by-vote", (name: Text, ...sections: Like[]): Expr =>
  call("by-vote", name, ...sections));

/**
 * Lists of how many members are in each of `bins` equal parts of an input's range: min to max, or else
 * its control's, or else 0 to 1.
 *
 * Ends: never.
 *
 * As text: (map (fn (bins) (nth 0 bins)) (crowd-histogram "x" 4))
 */
export const crowdHistogram = /* @__PURE__ */ $operation("crowd-histogram", (name: Text, bins: Signal, options?: { "min"?: Signal; "max"?: Signal; "group"?: Like }): Expr =>
  call("crowd-histogram", name, bins, options));

/**
 * Members picked at random; 0, which is nobody, from an empty room.
 *
 * Ends: never.
 *
 * As text: (send-text (first (crowd-pick)) "Your solo")
 */
export const crowdPick = /* @__PURE__ */ $operation("crowd-pick", (options?: { "group"?: Like }): Expr =>
  call("crowd-pick", options));

/**
 * One of several equal groups, counted from 0, to send to or to give as the option `group`. A member
 * is in the group `(mod member groups)`.
 *
 * As text: (send-color (crowd-group 0 2) "orange")
 */
export const crowdGroup = /* @__PURE__ */ $operation("crowd-group", (index: Signal, groups: Signal): Expr =>
  call("crowd-group", index, groups));

/**
 * One member's taps or texts, each a record of `member` and `value`: the button's index, or the text.
 * `perform` plays them as they happen, also through `map`, `filter` and the like.
 *
 * Ends: never under `perform`; elsewhere, when no event is waiting.
 *
 * As text: (audience (fn (m) (perform (fn (e) (* 0.1 (note c5 0.2))) (member-events "hit" m))))
 */
export const memberEvents = /* @__PURE__ */ $operation("member-events", (name: Text, member: Signal): Expr =>
  call("member-events", name, member));

/**
 * Everyone's taps or texts, as `member-events` gives one member's.
 *
 * Ends: never under `perform`; elsewhere, when no event is waiting.
 *
 * As text: (perform (fn (e) (* 0.1 (note (+ c5 (get "value" e)) 0.2))) (crowd-events "hit"))
 */
export const crowdEvents = /* @__PURE__ */ $operation("crowd-events", (name: Text): Expr =>
  call("crowd-events", name));

/**
 * An event with the field `member` for each who joins or comes back.
 *
 * Ends: never under `perform`; elsewhere, when no event is waiting.
 *
 * As text: (perform (fn (e) (* 0.1 (note g5 0.2))) (crowd-joins))
 */
export const crowdJoins = /* @__PURE__ */ $operation("crowd-joins", (): Expr =>
  call("crowd-joins"));

/**
 * An event with the field `member` for each who leaves or is muted.
 *
 * Ends: never under `perform`; elsewhere, when no event is waiting.
 *
 * As text: (perform (fn (e) (* 0.1 (note g3 0.2))) (crowd-leaves))
 */
export const crowdLeaves = /* @__PURE__ */ $operation("crowd-leaves", (): Expr =>
  call("crowd-leaves"));

/**
 * Plays `(f member)` for each member, from when they join until `fade` seconds after they leave. A
 * member is a whole number from 1.
 *
 * Ends: never.
 *
 * Defaults: fade = 0.1.
 *
 * As text: (audience (fn (m) (* 0.01 (sine (member-input "hz" 220 m)))))
 */
export const audience = /* @__PURE__ */ $operation("audience", (f: Traced, options?: { "fade"?: Signal; "group"?: Like }): Expr =>
  call("audience", f, options));

/**
 * One member's live value, within its control's range and min and max. It slides to each new value
 * over `smooth` seconds. Where no controls are declared, phones show a slider for it.
 *
 * Ends: never.
 *
 * Defaults: smooth = 0.02.
 *
 * As text: (audience (fn (m) (* 0.01 (sine (member-input "hz" 220 m {min 100 max 800})))))
 */
export const memberInput = /* @__PURE__ */ $operation("member-input", (name: Text, default_: Signal, member: Signal, options?: { "smooth"?: Signal; "min"?: Signal; "max"?: Signal }): Expr =>
  call("member-input", name, default_, member, options));

/**
 * When played, gives phones a CSS colour. `to` is a member, a `crowd-group` or "all".
 *
 * Ends: at once.
 *
 * Defaults: fade = 0.3.
 *
 * As text: (seq (send-color "all" "#ff8800") (* 0.2 (note c4)))
 */
export const sendColor = /* @__PURE__ */ $operation("send-color", (to: Like, color: Text, options?: { "fade"?: Signal }): Expr =>
  call("send-color", to, color, options));

/**
 * When played, shows a line on phones. `to` is a member, a `crowd-group` or "all".
 *
 * Ends: at once.
 *
 * As text: (seq (send-text "all" "Listen") (* 0.2 (note c4)))
 */
export const sendText = /* @__PURE__ */ $operation("send-text", (to: Like, text: Text): Expr =>
  call("send-text", to, text));

/**
 * When played, has phones sound together, `delay` seconds later. `sound` is the Hz of a struck tone
 * that dies away in `seconds`, or the name of a sound file under a media folder.
 *
 * Ends: at once.
 *
 * Defaults: delay = 0.5, seconds = 1, gain = 0.5, wave = sine.
 *
 * As text: (seq (send-sound "all" 880) (rest 0.5) (* 0.2 (note a3)))
 */
export const sendSound = /* @__PURE__ */ $operation("send-sound", (to: Like, sound: Like, options?: { "delay"?: Signal; "seconds"?: Signal; "gain"?: Signal; "wave"?: Text }): Expr =>
  call("send-sound", to, sound, options));

/**
 * A behaviour that answers its context in its own way. On each play, f gets a record of start,
 * stretch, sustain, transpose, loud, rate and the piece's own fields.
 *
 * Ends: with the stream that f gives.
 *
 * As text: (def (tremolo p) (context (fn (c) (stretch-abs 0.05 (seqrep (/ (get "stretch" c) 0.05) (fn
 * (i) (* (note p) (pwl 0.5 0.3 1)))))))) (stretch 2 (tremolo a4))
 */
export const context = /* @__PURE__ */ $operation("context", (f: Traced): Expr =>
  call("context", f));

/**
 * Adds fields of the piece's own to the context of b, for `context` to read.
 *
 * Ends: with b.
 *
 * As text: (with-context {bright 900} (context (fn (c) (* 0.2 (lowpass (get "bright" c) (saw 110))))))
 */
export const withContext = /* @__PURE__ */ $operation("with-context", (fields: Like, b: Like): Expr =>
  call("with-context", fields, b));

/**
 * A sine at a pitch (69 is 440 Hz) that follows every transformation.
 *
 * Ends: after seconds times stretch times sustain; it stops at seconds times stretch.
 *
 * Defaults: seconds = 1.
 *
 * As text: (loud -12 (note a4 0.5))
 */
export const note = /* @__PURE__ */ $operation("note", (pitch: Signal, seconds?: Signal): Expr =>
  call("note", pitch, seconds));

/**
 * A sine that is timed like a note, but whose rate and level no transformation changes.
 *
 * Ends: as `note` does.
 *
 * Defaults: seconds = 1.
 *
 * As text: (* 0.2 (note c4) (lfo 6))
 */
export const lfo = /* @__PURE__ */ $operation("lfo", (hz: Signal, seconds?: Signal): Expr =>
  call("lfo", hz, seconds));

/**
 * Silence.
 *
 * Ends: after seconds times stretch times sustain.
 *
 * Defaults: seconds = 1.
 *
 * As text: (* 0.2 (seq (note c4 0.1) (rest 0.2) (note c4 0.1)))
 */
export const rest = /* @__PURE__ */ $operation("rest", (seconds?: Signal): Expr =>
  call("rest", seconds));

/**
 * The frequency of a pitch under the transposition in force, for an instrument of your own.
 *
 * Ends: with pitch, if that is a finite stream.
 *
 * As text: (transpose 12 (* 0.2 (saw (pitch->hz c3))))
 */
export const pitchToHz = /* @__PURE__ */ $operation("pitch->hz", (pitch: Signal): Expr =>
  call("pitch->hz", pitch));

/**
 * Moves the beginning of any sound to the current start, and applies the loudness to it.
 *
 * Ends: with b.
 *
 * As text: (loud -6 (cue (at 5 (sample "clip.wav"))))
 */
export const cue = /* @__PURE__ */ $operation("cue", (b: Signal): Expr =>
  call("cue", b));

/**
 * As `slice`, but the logical stop is where the part ends, whatever b's is.
 *
 * Ends: at `to`, or with b.
 *
 * As text: (* 0.2 (extract 0.05 0.4 (seq (note c4 0.25) (note e4 0.25))))
 */
export const extract = /* @__PURE__ */ $operation("extract", (from: Signal, to: Signal, b: Like): Expr =>
  call("extract", from, to, b));

/**
 * Says when the next part of a `seq` starts, so that b can ring into it or leave a gap.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (seq (set-logical-stop 0.2 (note c4)) (note g4)))
 */
export const setLogicalStop = /* @__PURE__ */ $operation("set-logical-stop", (seconds: Signal, b: Like): Expr =>
  call("set-logical-stop", seconds, b));

/**
 * A `note` whose wave is cut from any finite sound. The sound is taken as one cycle; or, if `root`
 * gives its own pitch, it is looped at whatever speed turns that into `pitch`.
 *
 * Ends: as `note` does.
 *
 * As text: (table-note e4 0.5 (slice 0 0.1 (sample "clip.wav")) {root a3})
 */
export const tableNote = /* @__PURE__ */ $operation("table-note", (pitch: Signal, seconds: Signal, sound: Like, options?: { "root"?: Signal }): Expr =>
  call("table-note", pitch, seconds, sound, options));

/**
 * A sine that follows transposition and loudness like a `note`, with `modulation` in Hz added to its
 * frequency. `table` and `root` give it a wave, as for `table-note`.
 *
 * Ends: with the modulation.
 *
 * As text: (loud -12 (fmosc a4 (* 8 (lfo 6 1))))
 */
export const fmosc = /* @__PURE__ */ $operation("fmosc", (pitch: Signal, modulation: Signal, options?: { "table"?: Like; "root"?: Signal }): Expr =>
  call("fmosc", pitch, modulation, options));

/**
 * Endless random picks from a list, all equally likely unless there are weights.
 *
 * Ends: never.
 *
 * As text: (choose [60 64 67] {weights [3 1 1]})
 */
export const choose = /* @__PURE__ */ $operation("choose", (items: Like, options?: { "weights"?: Like }): Expr =>
  call("choose", items, options));

/**
 * One of two streams, chosen anew on each play.
 *
 * Ends: with the stream it chose.
 *
 * As text: (cycle (flip [1 2] [0]))
 */
export const flip = /* @__PURE__ */ $operation("flip", (a: Like, b: Like): Expr =>
  call("flip", a, b));

/**
 * One of several [weight stream] pairs, chosen anew on each play. A weight may be a `control`.
 *
 * Ends: with the stream it chose.
 *
 * As text: (cycle (branch [3 [1 2]] [1 [0]]))
 */
export const branch = /* @__PURE__ */ $operation("branch", (way: Like, ...others: Like[]): Expr =>
  call("branch", way, ...others));

/**
 * The items of a list or finite stream, in a new order on each play. `(shuffle 4 p)` plays the
 * quarters of each cycle of a pattern in a new order.
 *
 * Ends: after the last item.
 *
 * As text: (cycle (shuffle [1 2 3]))
 */
export const shuffle = /* @__PURE__ */ $operation("shuffle", (items: Like, p?: Like): Expr =>
  call("shuffle", items, p));

/**
 * The names met on a walk over a graph, in which each name has a record of next names and their
 * weights.
 *
 * Ends: after a name with no way on.
 *
 * As text: (markov "a" {a {a 1 b 2} b {a 1}})
 */
export const markov = /* @__PURE__ */ $operation("markov", (start: Text, graph: Like): Expr =>
  call("markov", start, graph));

/**
 * Plays named sections in the order of a `markov` walk over the graph.
 *
 * Ends: after a section with no way on.
 *
 * As text: (* 0.2 (walk-graph "verse" {verse {verse 1 chorus 2} chorus {verse 1}} {verse (note c4 0.2)
 * chorus (note g4 0.4)}))
 */
export const walkGraph = /* @__PURE__ */ $operation("walk-graph", (start: Text, graph: Like, sections: Like): Expr =>
  call("walk-graph", start, graph, sections));

/**
 * Uniform random numbers from lo up to hi.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: lo = 0, hi = 1.
 *
 * As text: (rand 200 800)
 */
export const rand = /* @__PURE__ */ $operation("rand", (lo?: Signal, hi?: Signal): Expr =>
  call("rand", lo, hi));

/**
 * Random whole numbers from lo to hi, both included.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (rand-int 60 72)
 */
export const randInt = /* @__PURE__ */ $operation("rand-int", (lo: Signal, hi: Signal): Expr =>
  call("rand-int", lo, hi));

/**
 * Random numbers between lo and hi with every ratio equally likely, as suits frequencies.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (exp-rand 100 4000)
 */
export const expRand = /* @__PURE__ */ $operation("exp-rand", (lo: Signal, hi: Signal): Expr =>
  call("exp-rand", lo, hi));

/**
 * Exponentially distributed numbers: the gaps between events that come at random.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (exponential 0.25)
 */
export const exponential = /* @__PURE__ */ $operation("exponential", (mean: Signal): Expr =>
  call("exponential", mean));

/**
 * Normally distributed numbers.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (gaussian 60 3)
 */
export const gaussian = /* @__PURE__ */ $operation("gaussian", (mean: Signal, deviation: Signal): Expr =>
  call("gaussian", mean, deviation));

/**
 * Random numbers between lo and hi, likeliest in the middle.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (triangular 0 1)
 */
export const triangular = /* @__PURE__ */ $operation("triangular", (lo: Signal, hi: Signal): Expr =>
  call("triangular", lo, hi));

/**
 * One uniform random number, drawn each time the expression is evaluated.
 *
 * Defaults: lo = 0, hi = 1.
 *
 * As text: (map (fn (x) (+ x (random -1 1))) [60 64 67])
 */
export const random = /* @__PURE__ */ $operation("random", (lo?: Signal, hi?: Signal): Expr =>
  call("random", lo, hi));

/**
 * A random walk from start, moving up to `step` either way each time and bouncing off lo and hi.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (walk 60 2 48 72)
 */
export const walk = /* @__PURE__ */ $operation("walk", (start: Signal, step: Signal, lo: Signal, hi: Signal): Expr =>
  call("walk", start, step, lo, hi));

/**
 * Varispeed: reads s at `rate` elements a sample, from position 0. It is band-limited up to a rate of
 * 16, for which it pulls s a little ahead; with `linear` it joins elements by straight lines and pulls
 * only what it needs.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: linear = False.
 *
 * As text: (resample (+ 1 (* 0.3 (sine 1))) (* 0.2 (saw 220)))
 */
export const resample = /* @__PURE__ */ $operation("resample", (rate: Signal, s: Signal, options?: { "linear"?: Like }): Expr =>
  call("resample", rate, s, options));

/**
 * Runs s at a sample rate of its own, and joins its elements by straight lines: cheap for slow
 * controls. `{linear false}` is band-limited, for sound or for oversampling. If hz changes, s keeps
 * its first rate and is played faster or slower.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: linear = True.
 *
 * As text: (* 0.2 (sine (at-rate 20 (rand 300 600))))
 */
export const atRate = /* @__PURE__ */ $operation("at-rate", (hz: Signal, s: Signal, options?: { "linear"?: Like }): Expr =>
  call("at-rate", hz, s, options));

/**
 * Places a sound, mixed to mono, on a ring of speakers at equal power. The position is in turns:
 * speaker k stands at k / speakers, and 1 is 0 again.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (pan-ring 4 (phasor 0.5) (* 0.2 (saw 110)))
 */
export const panRing = /* @__PURE__ */ $operation("pan-ring", (speakers: Signal, position: Signal, s: Signal): Expr =>
  call("pan-ring", speakers, position, s));

/**
 * Places a sound between left (0) and right (1), at equal power. On stereo it sets the balance.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (pan (+ 0.5 (* 0.5 (sine 0.5))) (* 0.2 (saw 110)))
 */
export const pan = /* @__PURE__ */ $operation("pan", (position: Signal, s: Signal): Expr =>
  call("pan", position, s));

/**
 * Frames made of mono streams, one for each channel.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (* 0.2 (channels (sine 220) (sine 223)))
 */
export const channels = /* @__PURE__ */ $operation("channels", (first: Signal, ...others: Signal[]): Expr =>
  call("channels", first, ...others));

/**
 * One channel of a sound, counted from 0. A mono sound is on every channel.
 *
 * Ends: with s.
 *
 * As text: (channel 1 (channels (sine 220) (* 0.2 (sine 330))))
 */
export const channel = /* @__PURE__ */ $operation("channel", (index: Signal, s: Signal): Expr =>
  call("channel", index, s));

/**
 * The mean of a sound's channels.
 *
 * Ends: with s.
 *
 * As text: (mono (* 0.2 (channels (sine 220) (sine 330))))
 */
export const mono = /* @__PURE__ */ $operation("mono", (s: Signal): Expr =>
  call("mono", s));

/**
 * Whether a is less than b: numbers, strings, or streams element by element.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (< (count) 2)
 */
export const lt = /* @__PURE__ */ $operation("lt", (a: Like, b: Like): Expr =>
  call("lt", a, b));

/**
 * Whether a is greater than b.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (> 2 1)
 */
export const gt = /* @__PURE__ */ $operation("gt", (a: Like, b: Like): Expr =>
  call("gt", a, b));

/**
 * Whether a is at most b.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (<= 1/2 0.5)
 */
export const le = /* @__PURE__ */ $operation("le", (a: Like, b: Like): Expr =>
  call("le", a, b));

/**
 * Whether a is at least b.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (>= "b" "a")
 */
export const ge = /* @__PURE__ */ $operation("ge", (a: Like, b: Like): Expr =>
  call("ge", a, b));

/**
 * Whether two values are the same; lists and records by their contents, streams element by element.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (= [1 2] [1 2])
 */
export const eq = /* @__PURE__ */ $operation("eq", (a: Like, b: Like): Expr =>
  call("eq", a, b));

/**
 * Whether two values differ.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (!= 1 2)
 */
export const ne = /* @__PURE__ */ $operation("ne", (a: Like, b: Like): Expr =>
  call("ne", a, b));

/**
 * True for false and 0, and false for anything else.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (not (= 1 2))
 */
export const not = /* @__PURE__ */ $operation("not", (x: Like): Expr =>
  call("not", x));

/**
 * Turns all channels down together, so that peaks pass `threshold` by only 1 / `ratio` as many
 * decibels. With `side` it listens to that sound instead. `knee` and `makeup` are in dB too.
 *
 * Ends: as soon as any of its streams does, but for `side`.
 *
 * Defaults: threshold = -18, ratio = 4, attack = 0.005, release = 0.1, knee = 6, makeup = 0.
 *
 * As text: (compressor (* 0.3 (saw 110)) {side (cycle (line 1 0 0.5)) threshold -12 ratio 8})
 */
export const compressor = /* @__PURE__ */ $operation("compressor", (s: Signal, options?: { "threshold"?: Signal; "ratio"?: Signal; "attack"?: Signal; "release"?: Signal; "knee"?: Signal; "makeup"?: Signal; "side"?: Signal }): Expr =>
  call("compressor", s, options));

/**
 * The sound, later by a time that may move and may fall between samples. A moving time can glide to
 * any length, but can jump only as far back as `max` seconds.
 *
 * Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.
 *
 * Defaults: max = 1.
 *
 * As text: (* 0.2 (+ (saw 110) (delay (+ 0.006 (* 0.004 (sine 0.3))) (saw 110))))
 */
export const delay = /* @__PURE__ */ $operation("delay", (seconds: Signal, s: Signal, options?: { "max"?: Signal }): Expr =>
  call("delay", seconds, s, options));

/**
 * Adds its own output of so many seconds ago, times feedback (-1 to 1), and so rings at 1 / seconds.
 * `damping` (0 to 1) dulls each round, as in a plucked string. `max` is as for `delay`.
 *
 * Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.
 *
 * Defaults: damping = 0, max = 1.
 *
 * As text: (comb 1/220 0.99 (* 0.3 (slice 0 1/220 (noise))) {damping 0.4})
 */
export const comb = /* @__PURE__ */ $operation("comb", (seconds: Signal, feedback: Signal, s: Signal, options?: { "damping"?: Signal; "max"?: Signal }): Expr =>
  call("comb", seconds, feedback, s, options));

/**
 * Smears a sound in time and leaves the level of every frequency alone. Feedback is from -1 to 1;
 * `max` is as for `delay`.
 *
 * Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.
 *
 * Defaults: max = 1.
 *
 * As text: (allpass 0.013 0.7 (* (line 0.3 0 0.02) (noise)))
 */
export const allpass = /* @__PURE__ */ $operation("allpass", (seconds: Signal, feedback: Signal, s: Signal, options?: { "max"?: Signal }): Expr =>
  call("allpass", seconds, feedback, s, options));

/**
 * The sound and its repeats: the first at `level`, and each later one `feedback` times the last.
 * `damping` (0 to 1) dulls each repeat. `max` is as for `delay`.
 *
 * Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.
 *
 * Defaults: feedback = 0.5, level = 0.5, damping = 0, max = 1.
 *
 * As text: (echo 0.1 (* (line 0.3 0 0.05) (sine 660)) {feedback 0.6 damping 0.3})
 */
export const echo = /* @__PURE__ */ $operation("echo", (seconds: Signal, s: Signal, options?: { "feedback"?: Signal; "level"?: Signal; "damping"?: Signal; "max"?: Signal }): Expr =>
  call("echo", seconds, s, options));

/**
 * A room, in stereo or as many channels as s has. It falls 60 dB in `decay` seconds; at 5 kHz that
 * time is shorter by the share `damping`. `mix` goes from dry (0) to wet (1). `size` (0.1 to 4) is
 * read once.
 *
 * Ends: when it has rung out after s, or with a parameter that ends; the logical stop stays that of s.
 *
 * Defaults: decay = 2, mix = 0.3, damping = 0.4, predelay = 0, size = 1.
 *
 * As text: (reverb (* (line 0.3 0 0.2) (saw 220)) {decay 3 mix 0.4})
 */
export const reverb = /* @__PURE__ */ $operation("reverb", (s: Signal, options?: { "decay"?: Signal; "mix"?: Signal; "damping"?: Signal; "predelay"?: Signal; "size"?: Signal }): Expr =>
  call("reverb", s, options));

/**
 * Looks each sample up in a curve: a list or finite stream spread from -1 to 1, joined by straight
 * lines and level beyond its ends.
 *
 * Ends: with s.
 *
 * As text: (waveshape [-0.3 -0.28 0 0.1 0.3] (sine 110))
 */
export const waveshape = /* @__PURE__ */ $operation("waveshape", (table: Like, s: Signal): Expr =>
  call("waveshape", table, s));

/**
 * Amplifies a sound and rounds it off softly, so that it stays between -1 and 1.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (* 0.2 (drive 8 (sine 110)))
 */
export const drive = /* @__PURE__ */ $operation("drive", (gain: Signal, s: Signal): Expr =>
  call("drive", gain, s));

/**
 * Amplifies a sound and reflects whatever passes -1 or 1 back inside.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (* 0.2 (wavefold (line 1 6 2) (sine 110)))
 */
export const wavefold = /* @__PURE__ */ $operation("wavefold", (gain: Signal, s: Signal): Expr =>
  call("wavefold", gain, s));

/**
 * Estimates a sound's frequency in Hz from the time between its last two rises through zero; 0 until
 * there are two. A rise counts only after a dip below -`threshold`, which keeps noise out.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: threshold = 0.
 *
 * As text: (* 0.2 (saw (zero-crossings (sine (line 220 440 1)))))
 */
export const zeroCrossings = /* @__PURE__ */ $operation("zero-crossings", (s: Signal, options?: { "threshold"?: Signal }): Expr =>
  call("zero-crossings", s, options));

/**
 * A straight line. A stream given for a parameter is read once, on each play.
 *
 * Ends: after its seconds, one step short of `to`.
 *
 * As text: (* (sine 440) (line 0.3 0 1))
 */
export const line = /* @__PURE__ */ $operation("line", (from: Signal, to: Signal, seconds: Signal): Expr =>
  call("line", from, to, seconds));

/**
 * A line of equal ratios, as suits a pitch or a decay. Both ends must be above 0.
 *
 * Ends: after its seconds, one step short of `to`.
 *
 * As text: (* (sine (exp-line 880 110 1)) (exp-line 0.3 0.001 1))
 */
export const expLine = /* @__PURE__ */ $operation("exp-line", (from: Signal, to: Signal, seconds: Signal): Expr =>
  call("exp-line", from, to, seconds));

/**
 * Rises to 1, falls to the level, holds it, and falls to 0.
 *
 * Ends: after its four times together.
 *
 * As text: (* 0.3 (saw 110) (adsr 0.01 0.1 0.3 0.5 0.3))
 */
export const adsr = /* @__PURE__ */ $operation("adsr", (attack: Signal, decay: Signal, sustainTime: Signal, level: Signal, release: Signal): Expr =>
  call("adsr", attack, decay, sustainTime, level, release));

/**
 * Lines from 0 through each time and level, back to 0 at the last time. It follows stretch and
 * sustain.
 *
 * Ends: at its last time.
 *
 * As text: (* (sine 440) (pwl 0.01 0.3 0.2 0.1 1))
 */
export const pwl = /* @__PURE__ */ $operation("pwl", (time: Signal, ...levelsAndTimes: Signal[]): Expr =>
  call("pwl", time, ...levelsAndTimes));

/**
 * For each element, slides to it from the one before (from 0 at first), and then holds it.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (* 0.2 (sine (glide 0.2 0.05 [220 330 440])))
 */
export const glide = /* @__PURE__ */ $operation("glide", (hold: Signal, transition: Signal, s: Signal): Expr =>
  call("glide", hold, transition, s));

/**
 * Straight lines from each level to the next, each taking the next of the seconds.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (* 0.2 (sine (ramps 0.5 (rand 200 800))))
 */
export const ramps = /* @__PURE__ */ $operation("ramps", (seconds: Signal, levels: Signal): Expr =>
  call("ramps", seconds, levels));

/**
 * Straight lines through a stream of [time level] points; before the first it holds that level.
 *
 * Ends: at the last point.
 *
 * As text: (* (sine 330) (breakpoints [[0 0] [0.1 0.3] [1 0]]))
 */
export const breakpoints = /* @__PURE__ */ $operation("breakpoints", (points: Like): Expr =>
  call("breakpoints", points));

/**
 * Plays `(instrument event)` for each event of a stream or pattern, on its exact sample. Past `voices`
 * at once, the oldest fades out.
 *
 * Ends: with its last note.
 *
 * Defaults: voices = 256.
 *
 * As text: (perform (fn (e) (* 0.2 (note (get "pitch" e) (get "dur" e)))) [{pitch 60 dur 0.25} {pitch
 * 67 dur 0.5}])
 */
export const perform = /* @__PURE__ */ $operation("perform", (instrument: Traced, events: Like, options?: { "voices"?: Signal }): Expr =>
  call("perform", instrument, events, options));

/**
 * Performs events or a pattern on plain tones, by their `pitch` or `freq`, `dur`, and `amp` or
 * `velocity`. What is sound already stays as it is.
 *
 * Ends: with its last note.
 *
 * As text: (audition (events {pitch [c4 e4 g4] dur 0.25}))
 */
export const audition = /* @__PURE__ */ $operation("audition", (x: Like): Expr =>
  call("audition", x));

/**
 * A function that makes events of a type from records, for `events` or to call. It fills in defaults,
 * and checks that each field is of its default's kind. `needs` gives fields without a default, each
 * with the name of its kind or "any".
 *
 * As text: ((event-type "tone" {dur 1 amp 0.2} {needs {freq "number"}}) {freq 330})
 */
export const eventType = /* @__PURE__ */ $operation("event-type", (name: Text, defaults: Like, options?: { "needs"?: Like }): Expr =>
  call("event-type", name, defaults, options));

/**
 * Records made from a record of streams, one element from each; a field that is not a stream or a list
 * stays the same. An `event-type` may come first, to add defaults and check each event.
 *
 * Ends: as soon as any of its fields does.
 *
 * As text: (events {pitch [c4 e4 g4] dur (choose [0.25 0.5]) instrument "bell"})
 */
export const events = /* @__PURE__ */ $operation("events", (typeOrFields: Like, fields?: Like): Expr =>
  call("events", typeOrFields, fields));

/**
 * A field of an event as a signal that follows the event's `changes`: records of new values, each `at`
 * a share of the note from 0 to 1. Each change takes `glide` seconds.
 *
 * Ends: never.
 *
 * Defaults: glide = 0.
 *
 * As text: (* 0.2 (sine (changing "freq" {freq 220 dur 0.1 changes [{at 0.5 freq 330}]} {glide
 * 0.01})))
 */
export const changing = /* @__PURE__ */ $operation("changing", (field: Text, event: Like, options?: { "glide"?: Signal }): Expr =>
  call("changing", field, event, options));

/**
 * The same events, each with its time as `start`.
 *
 * Ends: with the events.
 *
 * As text: (with-starts (events {wait [0 0.5 0.25]}))
 */
export const withStarts = /* @__PURE__ */ $operation("with-starts", (events: Like): Expr =>
  call("with-starts", events));

/**
 * The same events, each with its entry delay as `wait`.
 *
 * Ends: with the events.
 *
 * As text: (with-waits (events {start [0 0.5 0.75]}))
 */
export const withWaits = /* @__PURE__ */ $operation("with-waits", (events: Like): Expr =>
  call("with-waits", events));

/**
 * The events that start before a time, each with its `start`.
 *
 * Ends: at that time, or with the events.
 *
 * As text: (events-before 1 (events {dur 0.25 pitch (count c4)}))
 */
export const eventsBefore = /* @__PURE__ */ $operation("events-before", (seconds: Signal, events: Like): Expr =>
  call("events-before", seconds, events));

/**
 * Event streams together, in order of time and each event with its `start`.
 *
 * Ends: with the last of its streams.
 *
 * As text: (merge-events (events {dur 1/2 pitch c3}) (events {dur 1/3 pitch g4}))
 */
export const mergeEvents = /* @__PURE__ */ $operation("merge-events", (events: Like, ...others: Like[]): Expr =>
  call("merge-events", events, ...others));

/**
 * Replaces each event by the events that the function gives for it, whose times count from its start.
 * They may overlap, and come out in order of time, each with its `start`.
 *
 * Ends: with the last of the events that f gives.
 *
 * As text: (expand (fn (e) (events {dur 0.1 pitch (+ (get "root" e) (seq [0 4 7]))})) (events {root
 * [c4 f4]}))
 */
export const expand = /* @__PURE__ */ $operation("expand", (f: Traced, events: Like): Expr =>
  call("expand", f, events));

/**
 * Starts the event stream in each entry's field `events` at that entry's time, as `expand` does.
 *
 * Ends: with the last of the scheduled events.
 *
 * As text: (schedule (events {wait [0 0.25] events (const (events {pitch [c4 d4 e4] dur 0.5}))}))
 */
export const schedule = /* @__PURE__ */ $operation("schedule", (entries: Like): Expr =>
  call("schedule", entries));

/**
 * A two-pole filter that passes what lies below hz; stable however fast it is swept.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: q = 0.7071067811865476.
 *
 * As text: (* 0.2 (lowpass 1200 (saw 110) {q 2}))
 */
export const lowpass = /* @__PURE__ */ $operation("lowpass", (hz: Signal, s: Signal, options?: { "q"?: Signal }): Expr =>
  call("lowpass", hz, s, options));

/**
 * A two-pole filter that passes what lies above hz.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: q = 0.7071067811865476.
 *
 * As text: (* 0.2 (highpass 4000 (noise)))
 */
export const highpass = /* @__PURE__ */ $operation("highpass", (hz: Signal, s: Signal, options?: { "q"?: Signal }): Expr =>
  call("highpass", hz, s, options));

/**
 * A two-pole filter that passes a band hz / q wide, with a gain of 1 at its centre.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: q = 0.7071067811865476.
 *
 * As text: (bandpass 880 (noise) {q 20})
 */
export const bandpass = /* @__PURE__ */ $operation("bandpass", (hz: Signal, s: Signal, options?: { "q"?: Signal }): Expr =>
  call("bandpass", hz, s, options));

/**
 * A two-pole filter that removes a band hz / q wide.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: q = 0.7071067811865476.
 *
 * As text: (* 0.2 (notch 1000 (noise)))
 */
export const notch = /* @__PURE__ */ $operation("notch", (hz: Signal, s: Signal, options?: { "q"?: Signal }): Expr =>
  call("notch", hz, s, options));

/**
 * Raises or lowers a band round hz by so many decibels.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: q = 1.
 *
 * As text: (* 0.1 (peak-eq 1000 9 (saw 110)))
 */
export const peakEq = /* @__PURE__ */ $operation("peak-eq", (hz: Signal, db: Signal, s: Signal, options?: { "q"?: Signal }): Expr =>
  call("peak-eq", hz, db, s, options));

/**
 * Raises or lowers everything below hz by so many decibels.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: q = 0.7071067811865476.
 *
 * As text: (* 0.1 (low-shelf 200 6 (saw 55)))
 */
export const lowShelf = /* @__PURE__ */ $operation("low-shelf", (hz: Signal, db: Signal, s: Signal, options?: { "q"?: Signal }): Expr =>
  call("low-shelf", hz, db, s, options));

/**
 * Raises or lowers everything above hz by so many decibels.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: q = 0.7071067811865476.
 *
 * As text: (* 0.2 (high-shelf 3000 -12 (saw 110)))
 */
export const highShelf = /* @__PURE__ */ $operation("high-shelf", (hz: Signal, db: Signal, s: Signal, options?: { "q"?: Signal }): Expr =>
  call("high-shelf", hz, db, s, options));

/**
 * A gentle lowpass of 6 dB an octave; at a few hz it smooths a control.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (* 0.3 (one-pole 500 (noise)))
 */
export const onePole = /* @__PURE__ */ $operation("one-pole", (hz: Signal, s: Signal): Expr =>
  call("one-pole", hz, s));

/**
 * A four-pole lowpass. As resonance goes from 0 to 1 it rings more, and the bass thins.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: resonance = 0.
 *
 * As text: (* 0.4 (ladder (line 4000 200 1) (saw 55) {resonance 0.7}))
 */
export const ladder = /* @__PURE__ */ $operation("ladder", (hz: Signal, s: Signal, options?: { "resonance"?: Signal }): Expr =>
  call("ladder", hz, s, options));

/**
 * An envelope follower: the level of a sound, rising and falling with these time constants.
 *
 * Ends: as soon as any of its streams does.
 *
 * Defaults: attack = 0.005, release = 0.1.
 *
 * As text: (* (noise) (follow (* (sine 220) (line 0.3 0 0.5))))
 */
export const follow = /* @__PURE__ */ $operation("follow", (s: Signal, options?: { "attack"?: Signal; "release"?: Signal }): Expr =>
  call("follow", s, options));

/**
 * The least of its arguments.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (min 2 (count))
 */
export const min = /* @__PURE__ */ $operation("min", (x: Signal, ...others: Signal[]): Expr =>
  call("min", x, ...others));

/**
 * The greatest of its arguments.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (max 0 (sine 220))
 */
export const max = /* @__PURE__ */ $operation("max", (x: Signal, ...others: Signal[]): Expr =>
  call("max", x, ...others));

/**
 * The size of a number, without its sign.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (abs [-1 2])
 */
export const abs = /* @__PURE__ */ $operation("abs", (x: Signal): Expr =>
  call("abs", x));

/**
 * The remainder of a division, with the divisor's sign.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (mod (count -5) 3)
 */
export const mod = /* @__PURE__ */ $operation("mod", (x: Signal, divisor: Signal): Expr =>
  call("mod", x, divisor));

/**
 * A division, rounded down.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (floor-div (count) 3)
 */
export const floorDiv = /* @__PURE__ */ $operation("floor-div", (x: Signal, divisor: Signal): Expr =>
  call("floor-div", x, divisor));

/**
 * A number raised to a power.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (pow 2 (count))
 */
export const pow = /* @__PURE__ */ $operation("pow", (x: Signal, exponent: Signal): Expr =>
  call("pow", x, exponent));

/**
 * The whole number at or below.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (floor [1.5 -1.5])
 */
export const floor = /* @__PURE__ */ $operation("floor", (x: Signal): Expr =>
  call("floor", x));

/**
 * The whole number at or above.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (ceil [1.5 -1.5])
 */
export const ceil = /* @__PURE__ */ $operation("ceil", (x: Signal): Expr =>
  call("ceil", x));

/**
 * The nearest whole number; halves go away from 0.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (round [0.4 2.5])
 */
export const round = /* @__PURE__ */ $operation("round", (x: Signal): Expr =>
  call("round", x));

/**
 * The square root.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (sqrt 2)
 */
export const sqrt = /* @__PURE__ */ $operation("sqrt", (x: Signal): Expr =>
  call("sqrt", x));

/**
 * The sine of an angle. `sine` is the oscillator.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (sin (* 2 pi (phasor 440)))
 */
export const sin = /* @__PURE__ */ $operation("sin", (radians: Signal): Expr =>
  call("sin", radians));

/**
 * The cosine of an angle.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (cos pi)
 */
export const cos = /* @__PURE__ */ $operation("cos", (radians: Signal): Expr =>
  call("cos", radians));

/**
 * The tangent of an angle.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (tan (/ pi 4))
 */
export const tan = /* @__PURE__ */ $operation("tan", (radians: Signal): Expr =>
  call("tan", radians));

/**
 * The hyperbolic tangent: soft clipping to between -1 and 1.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (tanh (* 4 (sine 110)))
 */
export const tanh = /* @__PURE__ */ $operation("tanh", (x: Signal): Expr =>
  call("tanh", x));

/**
 * e to the power of a number.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (exp (line 0 -6 1))
 */
export const exp = /* @__PURE__ */ $operation("exp", (x: Signal): Expr =>
  call("exp", x));

/**
 * The natural logarithm.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (log 10)
 */
export const log = /* @__PURE__ */ $operation("log", (x: Signal): Expr =>
  call("log", x));

/**
 * The frequency of a pitch, where 69 is 440 Hz and 1 is a semitone.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (midi->hz [c4 a4])
 */
export const midiToHz = /* @__PURE__ */ $operation("midi->hz", (pitch: Signal): Expr =>
  call("midi->hz", pitch));

/**
 * The pitch of a frequency.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (hz->midi 440)
 */
export const hzToMidi = /* @__PURE__ */ $operation("hz->midi", (hz: Signal): Expr =>
  call("hz->midi", hz));

/**
 * The factor that changes a level by so many decibels.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (db->gain -6)
 */
export const dbToGain = /* @__PURE__ */ $operation("db->gain", (decibels: Signal): Expr =>
  call("db->gain", decibels));

/**
 * A factor in decibels; silence is -200.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (gain->db 0.5)
 */
export const gainToDb = /* @__PURE__ */ $operation("gain->db", (gain: Signal): Expr =>
  call("gain->db", gain));

/**
 * A number held between two bounds.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (clip -0.3 0.3 (sine 110))
 */
export const clip = /* @__PURE__ */ $operation("clip", (lo: Signal, hi: Signal, x: Signal): Expr =>
  call("clip", lo, hi, x));

/**
 * Maps one range onto another, in a straight line.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (rescale -1 1 200 800 (sine 2))
 */
export const rescale = /* @__PURE__ */ $operation("rescale", (fromLo: Signal, fromHi: Signal, toLo: Signal, toHi: Signal, x: Signal): Expr =>
  call("rescale", fromLo, fromHi, toLo, toHi, x));

/**
 * Element by element, a where the condition is true or not 0, and otherwise b.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (select (> (sine 2) 0) (sine 440) (sine 660))
 */
export const select = /* @__PURE__ */ $operation("select", (condition: Signal, a: Signal, b: Signal): Expr =>
  call("select", condition, a, b));

/**
 * The function's result for each element; with several streams it gets one element of each.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (map (fn (a b) (+ (* a 10) b)) (count) [5 6 7])
 */
export const map = /* @__PURE__ */ $operation("map", (f: Traced, s: Like, ...others: Like[]): Expr =>
  call("map", f, s, ...others));

/**
 * The elements for which the function is true.
 *
 * Ends: with s.
 *
 * As text: (filter (fn (x) (= 0 (mod x 12))) (count))
 */
export const filter = /* @__PURE__ */ $operation("filter", (f: Traced, s: Like): Expr =>
  call("filter", f, s));

/**
 * The elements before the first for which the function is true.
 *
 * Ends: before the first element for which f is true, or with s.
 *
 * As text: (until (fn (t) (> t 50)) (iterate (fn (t) (* t 3)) 1))
 */
export const until = /* @__PURE__ */ $operation("until", (f: Traced, s: Like): Expr =>
  call("until", f, s));

/**
 * The elements for as long as the function is true.
 *
 * Ends: before the first element for which f is false, or with s.
 *
 * As text: (take-while (fn (x) (< x 3)) (count))
 */
export const takeWhile = /* @__PURE__ */ $operation("take-while", (f: Traced, s: Like): Expr =>
  call("take-while", f, s));

/**
 * The stream unchanged, calling the function on each element at the moment it is pulled.
 *
 * Ends: with s.
 *
 * As text: (sine (hold 0.25 (each (fn (hz) (emit "hz" hz)) [220 330])))
 */
export const each = /* @__PURE__ */ $operation("each", (f: Traced, s: Like): Expr =>
  call("each", f, s));

/**
 * x, then f of x, then f of that, and so on.
 *
 * Ends: never.
 *
 * As text: (iterate (fn (x) (* x 2)) 1)
 */
export const iterate = /* @__PURE__ */ $operation("iterate", (f: Traced, x: Like): Expr =>
  call("iterate", f, x));

/**
 * The results of calling a function of no arguments, once for each element.
 *
 * Ends: never.
 *
 * As text: (repeatedly (fn () (random 0 1)))
 */
export const repeatedly = /* @__PURE__ */ $operation("repeatedly", (f: Traced): Expr =>
  call("repeatedly", f));

/**
 * Lists of one element from each stream.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (zip (count) ["a" "b"])
 */
export const zip = /* @__PURE__ */ $operation("zip", (s: Like, ...others: Like[]): Expr =>
  call("zip", s, ...others));

/**
 * The last value that `scan` would give, or init for an empty stream.
 *
 * As text: (fold + 0 (take 101 (count)))
 */
export const fold = /* @__PURE__ */ $operation("fold", (f: Traced, init: Like, s: Like): Expr =>
  call("fold", f, init, s));

/**
 * Calls a function with the items of a list as its arguments.
 *
 * As text: (apply sim (map sine [220 330]))
 */
export const apply = /* @__PURE__ */ $operation("apply", (f: Traced, arguments_: Like): Expr =>
  call("apply", f, arguments_));

/**
 * A running value: each element is f of the element before, init at first, and the next of s.
 *
 * Ends: with s.
 *
 * As text: (scan (fn (y x) (+ (* 0.95 y) (* 0.05 x))) 0 (noise))
 */
export const scan = /* @__PURE__ */ $operation("scan", (f: Traced, init: Like, s: Like): Expr =>
  call("scan", f, init, s));

/**
 * The stream `(f y)`, where y is that same stream one sample late, starting at 0.
 *
 * Ends: with the stream that f gives.
 *
 * As text: (feedback (fn (y) (sin (+ (* 2 pi (phasor 110)) (* 0.7 y)))))
 */
export const feedback = /* @__PURE__ */ $operation("feedback", (f: Traced): Expr =>
  call("feedback", f));

/**
 * A list of its arguments; `[1 2]` is short for `(list 1 2)`.
 *
 * As text: (map list [1 2] [3 4])
 */
export const list = /* @__PURE__ */ $operation("list", (...items: Like[]): Expr =>
  call("list", ...items));

/**
 * The elements of a finite stream, played once now, as a list.
 *
 * As text: (collect (take 3 (rand 0 1)))
 */
export const collect = /* @__PURE__ */ $operation("collect", (s: Like): Expr =>
  call("collect", s));

/**
 * The number of items in a list, fields in a record, characters in a string, or elements in a finite
 * stream.
 *
 * As text: (length [1 2 3])
 */
export const length = /* @__PURE__ */ $operation("length", (x: Like): Expr =>
  call("length", x));

/**
 * The first item of a list, or the first element of a stream.
 *
 * As text: (first (count 5))
 */
export const first = /* @__PURE__ */ $operation("first", (s: Like): Expr =>
  call("first", s));

/**
 * The last item.
 *
 * As text: (last [1 2 3])
 */
export const last = /* @__PURE__ */ $operation("last", (s: Like): Expr =>
  call("last", s));

/**
 * Whether a list or stream has no elements.
 *
 * As text: (is-empty (drop 2 [1 2]))
 */
export const isEmpty = /* @__PURE__ */ $operation("is-empty", (s: Like): Expr =>
  call("is-empty", s));

/**
 * One list of the items of several.
 *
 * As text: (append [1 2] [3])
 */
export const append = /* @__PURE__ */ $operation("append", (...lists: Like[]): Expr =>
  call("append", ...lists));

/**
 * The list with its first n items moved to the end; a negative n turns it the other way.
 *
 * As text: (rotate 1 [1 2 3])
 */
export const rotate = /* @__PURE__ */ $operation("rotate", (n: Signal, items: Like): Expr =>
  call("rotate", n, items));

/**
 * Where a value first occurs in a list, from 0; -1 if it does not.
 *
 * As text: (index-of 64 [60 64 67])
 */
export const indexOf = /* @__PURE__ */ $operation("index-of", (x: Like, items: Like): Expr =>
  call("index-of", x, items));

/**
 * Whether a value occurs in a list, or one string in another.
 *
 * As text: (contains 64 [60 64 67])
 */
export const contains = /* @__PURE__ */ $operation("contains", (x: Like, within: Like): Expr =>
  call("contains", x, within));

/**
 * The sum of a list of numbers, or the mix of a list of streams.
 *
 * As text: (sum [1 2 3])
 */
export const sum = /* @__PURE__ */ $operation("sum", (items: Like): Expr =>
  call("sum", items));

/**
 * Numbers or strings in rising order.
 *
 * As text: (sort [3 1 2])
 */
export const sort = /* @__PURE__ */ $operation("sort", (items: Like): Expr =>
  call("sort", items));

/**
 * Items in rising order of what the function gives for them; equal ones keep their order.
 *
 * As text: (sort-by (fn (e) (get "start" e)) [{start 2} {start 1}])
 */
export const sortBy = /* @__PURE__ */ $operation("sort-by", (f: Traced, items: Like): Expr =>
  call("sort-by", f, items));

/**
 * Names the oscillators, filters and effects in b, so that they keep their state across a swap even
 * when their arguments change.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (keyed "lead" (saw 110)))
 */
export const keyed = /* @__PURE__ */ $operation("keyed", (name: Text, b: Like): Expr =>
  call("keyed", name, b));

/**
 * The elements that a client pushes with the `feed` method. Each goes to one reader, unless it is
 * shared. A gap is filled from filler, a value or a stream, or with `hold` by the last element.
 *
 * Ends: when the client has ended it and all is played, or with the filler.
 *
 * Defaults: filler = 0, hold = False.
 *
 * As text: (sine (hold 0.25 (feed "tune" 220 {hold true})))
 */
export const feed = /* @__PURE__ */ $operation("feed", (name: Text, filler?: Like, options?: { "hold"?: Like }): Expr =>
  call("feed", name, filler, options));

/**
 * A live value that `set` changes. It slides to each new value over `smooth` seconds, within min and
 * max.
 *
 * Ends: never.
 *
 * Defaults: default = 0, smooth = 0.02.
 *
 * As text: (* (control "level" 0.2) (sine (control "hz" 440)))
 */
export const control = /* @__PURE__ */ $operation("control", (name: Text, default_?: Signal, options?: { "smooth"?: Signal; "min"?: Signal; "max"?: Signal }): Expr =>
  call("control", name, default_, options));

/**
 * An effect: sets a control for every slot, and gives the value. Controls hear it by the next block.
 *
 * As text: (each (fn (hz) (set-control "hz" hz)) [220 330])
 */
export const setControl = /* @__PURE__ */ $operation("set-control", (name: Text, value: Signal): Expr =>
  call("set-control", name, value));

/**
 * An effect: sends a message, stamped with its sample, to subscribed clients, and gives the value.
 *
 * As text: (each (fn (x) (emit "step" x)) [1 2 3])
 */
export const emit = /* @__PURE__ */ $operation("emit", (name: Text, value: Like): Expr =>
  call("emit", name, value));

/**
 * The sound coming in now: one channel, counted from 0, or all of them.
 *
 * Ends: never.
 *
 * As text: (lowpass 800 (input 0))
 */
export const input = /* @__PURE__ */ $operation("input", (channel?: Signal): Expr =>
  call("input", channel));

/**
 * Plays `(instrument note)` for each key, and fades it over `release` once the key and the sustain
 * pedal are up. A note has pitch, velocity, channel and amp, and the streams gate and freq, which
 * follows a bend of up to `bend` semitones.
 *
 * Ends: when the messages and their notes have.
 *
 * Defaults: bend = 2, release = 0.1, voices = 64.
 *
 * As text: (midi-poly (fn (n) (* 0.2 (get "amp" n) (saw (get "freq" n)))) (midi-file "tune.mid"
 * {messages true}))
 */
export const midiPoly = /* @__PURE__ */ $operation("midi-poly", (instrument: Traced, messages: Like, options?: { "bend"?: Signal; "release"?: Signal; "voices"?: Signal }): Expr =>
  call("midi-poly", instrument, messages, options));

/**
 * Plays `(instrument note)` once. The note's streams freq, amp and gate follow the newest key that a
 * finger or the sustain pedal holds; freq takes `glide` seconds to move, and amp `smooth`.
 *
 * Ends: with the messages.
 *
 * Defaults: bend = 2, smooth = 0.005, glide = 0.
 *
 * As text: (midi-mono (fn (n) (* 0.2 (get "amp" n) (saw (get "freq" n)))) (midi-file "tune.mid")
 * {glide 0.03})
 */
export const midiMono = /* @__PURE__ */ $operation("midi-mono", (instrument: Traced, messages: Like, options?: { "bend"?: Signal; "smooth"?: Signal; "glide"?: Signal }): Expr =>
  call("midi-mono", instrument, messages, options));

/**
 * The notes of a Standard MIDI File, as a score: {start dur pitch velocity channel track program}, in
 * seconds. With `messages`, every message instead, pedals and bends included.
 *
 * Ends: with the file.
 *
 * Defaults: messages = False.
 *
 * As text: (perform (fn (e) (* 0.2 (note (get "pitch" e) (get "dur" e)))) (midi-file "tune.mid"))
 */
export const midiFile = /* @__PURE__ */ $operation("midi-file", (name: Text, options?: { "messages"?: Like }): Expr =>
  call("midi-file", name, options));

/**
 * Waits for each message from the MIDI port whose name contains `port`, or with "" from a port of its
 * own. With `clock`, ticks come too, as {type "clock" bpm 120}.
 *
 * Ends: never.
 *
 * Defaults: clock = False.
 *
 * As text: (midi-mono (fn (n) (* 0.2 (get "amp" n) (sine (get "freq" n)))) (midi-in ""))
 */
export const midiIn = /* @__PURE__ */ $operation("midi-in", (port: Text, options?: { "clock"?: Like }): Expr =>
  call("midi-in", port, options));

/**
 * An effect: sends a message, a record or a list of bytes, at its sample's time, and gives it. Notes
 * still sounding when the piece ends are stopped.
 *
 * As text: (midi-out "" {type "control" channel 1 number 7 value 100})
 */
export const midiOut = /* @__PURE__ */ $operation("midi-out", (port: Text, message: Like): Expr =>
  call("midi-out", port, message));

/**
 * Silence, during which the notes of a score, or any MIDI messages, are sent to a port.
 *
 * Ends: with the last message.
 *
 * As text: (midi-play "" [{pitch 60 dur 0.5} {pitch 67 dur 0.5 channel 2 velocity 80}])
 */
export const midiPlay = /* @__PURE__ */ $operation("midi-play", (port: Text, events: Like): Expr =>
  call("midi-play", port, events));

/**
 * Silence, during which a port is sent Start and 24 ticks a beat. Stop follows the piece's end.
 *
 * Ends: with bpm.
 *
 * As text: (midi-clock "" 120)
 */
export const midiClock = /* @__PURE__ */ $operation("midi-clock", (port: Text, bpm: Signal): Expr =>
  call("midi-clock", port, bpm));

/**
 * The sound through an LV2 effect, known by its URI or its name. Each parameter, by its symbol, takes
 * a number or a stream, which is read every 64 samples.
 *
 * Ends: half a second after it has rung out, or with a parameter that ends.
 *
 * As text: (lv2 "MDA Overdrive" {drive (+ 0.5 (* 0.4 (sine 1)))} (* 0.2 (saw 110)))
 */
export const lv2 = /* @__PURE__ */ $operation("lv2", (plugin: Text, parameters: Like, s: Like): Expr =>
  call("lv2", plugin, parameters, s));

/**
 * An LV2 instrument, played by the notes of a score or by MIDI messages.
 *
 * Ends: half a second after it has rung out, or with a parameter that ends.
 *
 * As text: (lv2-instrument "MDA ePiano" {} [{pitch 60 dur 0.5} {pitch 67 dur 1}])
 */
export const lv2Instrument = /* @__PURE__ */ $operation("lv2-instrument", (plugin: Text, parameters: Like, messages: Like): Expr =>
  call("lv2-instrument", plugin, parameters, messages));

/**
 * A SoundFont played by FluidSynth, from the notes of a score or from MIDI messages. The file
 * "default" is the system's General MIDI font.
 *
 * Ends: half a second after it has rung out.
 *
 * As text: (soundfont "default" (midi-file "tune.mid" {messages true}))
 */
export const soundfont = /* @__PURE__ */ $operation("soundfont", (file: Text, messages: Like): Expr =>
  call("soundfont", file, messages));

/**
 * A band-limited oscillator whose cycle is a list or any finite stream, up to its 1024th harmonic.
 * Given a list of tables, `position` (0 to 1) morphs from the first to the last.
 *
 * Ends: with hz, position or phase.
 *
 * Defaults: position = 0, phase = 0.
 *
 * As text: (* 0.2 (wavetable [[0 1 0 -1] (take 64 (count -1 1/32))] 110 {position (line 0 1 2)}))
 */
export const wavetable = /* @__PURE__ */ $operation("wavetable", (table: Like, hz: Signal, options?: { "position"?: Signal; "phase"?: Signal }): Expr =>
  call("wavetable", table, hz, options));

/**
 * A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream.
 *
 * Ends: with hz, if that is a finite stream.
 *
 * Defaults: phase = 0.
 *
 * As text: (* 0.2 (sine (+ 440 (* 5 (sine 6)))))
 */
export const sine = /* @__PURE__ */ $operation("sine", (hz: Signal, options?: { "phase"?: Signal }): Expr =>
  call("sine", hz, options));

/**
 * A band-limited sawtooth that rises from -1 to 1.
 *
 * Ends: with hz, if that is a finite stream.
 *
 * Defaults: phase = 0.
 *
 * As text: (* 0.2 (saw 110))
 */
export const saw = /* @__PURE__ */ $operation("saw", (hz: Signal, options?: { "phase"?: Signal }): Expr =>
  call("saw", hz, options));

/**
 * A band-limited triangle wave that starts at 0, rising.
 *
 * Ends: with hz, if that is a finite stream.
 *
 * Defaults: phase = 0.
 *
 * As text: (* 0.2 (triangle 220))
 */
export const triangle = /* @__PURE__ */ $operation("triangle", (hz: Signal, options?: { "phase"?: Signal }): Expr =>
  call("triangle", hz, options));

/**
 * A ramp from 0 up to 1 in each cycle; not band-limited.
 *
 * Ends: with hz, if that is a finite stream.
 *
 * Defaults: phase = 0.
 *
 * As text: (phasor 2)
 */
export const phasor = /* @__PURE__ */ $operation("phasor", (hz: Signal, options?: { "phase"?: Signal }): Expr =>
  call("phasor", hz, options));

/**
 * A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1.
 *
 * Ends: with hz, if that is a finite stream.
 *
 * Defaults: width = 0.5, phase = 0.
 *
 * As text: (* 0.2 (square 110 {width (+ 0.5 (* 0.3 (sine 1)))}))
 */
export const square = /* @__PURE__ */ $operation("square", (hz: Signal, options?: { "width"?: Signal; "phase"?: Signal }): Expr =>
  call("square", hz, options));

/**
 * White noise, uniform from -1 to 1.
 *
 * Ends: never.
 *
 * As text: (* 0.1 (noise))
 */
export const noise = /* @__PURE__ */ $operation("noise", (): Expr =>
  call("noise"));

/**
 * Noise with equal power in every octave.
 *
 * Ends: never.
 *
 * As text: (* 0.2 (pink-noise))
 */
export const pinkNoise = /* @__PURE__ */ $operation("pink-noise", (): Expr =>
  call("pink-noise"));

/**
 * The first n elements. Its result, for `bind`, is the rest of s.
 *
 * Ends: after n elements, or with s.
 *
 * As text: (take 3 (count))
 */
export const take = /* @__PURE__ */ $operation("take", (n: Signal, s: Like): Expr =>
  call("take", n, s));

/**
 * All but the first n elements.
 *
 * Ends: with s.
 *
 * As text: (drop 2 [1 2 3])
 */
export const drop = /* @__PURE__ */ $operation("drop", (n: Signal, s: Like): Expr =>
  call("drop", n, s));

/**
 * The part between two times in seconds, which follow `stretch`. Its result is the rest of s. `(slice
 * 8 indices p)`, with two patterns, plays those eighths of p's sounds.
 *
 * Ends: at `to`, or with s.
 *
 * As text: (slice 0 0.5 (* 0.2 (sine 440)))
 */
export const slice = /* @__PURE__ */ $operation("slice", (from: Signal, to: Signal, s: Like): Expr =>
  call("slice", from, to, s));

/**
 * Every nth element, starting with the first.
 *
 * Ends: with s.
 *
 * As text: (stride 3 (count))
 */
export const stride = /* @__PURE__ */ $operation("stride", (n: Signal, s: Like): Expr =>
  call("stride", n, s));

/**
 * The sum of values or of controls, in the rhythm of both.
 *
 * As text: (pat-add #"3 7" #"1 2 4")
 */
export const patAdd = /* @__PURE__ */ $operation("pat-add", (p: Like, q: Like): Expr =>
  call("pat-add", p, q));

/**
 * The sum of values or of controls, in the rhythm of p.
 *
 * As text: (pat-add-left #"3 7" #"1 2 4")
 */
export const patAddLeft = /* @__PURE__ */ $operation("pat-add-left", (p: Like, q: Like): Expr =>
  call("pat-add-left", p, q));

/**
 * The sum of values or of controls, in the rhythm of q.
 *
 * As text: (pat-add-right #"3 7" #"1 2 4")
 */
export const patAddRight = /* @__PURE__ */ $operation("pat-add-right", (p: Like, q: Like): Expr =>
  call("pat-add-right", p, q));

/**
 * The difference of values or of controls, in the rhythm of both.
 *
 * As text: (pat-sub #"3 7" #"1 2 4")
 */
export const patSub = /* @__PURE__ */ $operation("pat-sub", (p: Like, q: Like): Expr =>
  call("pat-sub", p, q));

/**
 * The difference of values or of controls, in the rhythm of p.
 *
 * As text: (pat-sub-left #"3 7" #"1 2 4")
 */
export const patSubLeft = /* @__PURE__ */ $operation("pat-sub-left", (p: Like, q: Like): Expr =>
  call("pat-sub-left", p, q));

/**
 * The difference of values or of controls, in the rhythm of q.
 *
 * As text: (pat-sub-right #"3 7" #"1 2 4")
 */
export const patSubRight = /* @__PURE__ */ $operation("pat-sub-right", (p: Like, q: Like): Expr =>
  call("pat-sub-right", p, q));

/**
 * The product of values or of controls, in the rhythm of both.
 *
 * As text: (pat-mul #"3 7" #"1 2 4")
 */
export const patMul = /* @__PURE__ */ $operation("pat-mul", (p: Like, q: Like): Expr =>
  call("pat-mul", p, q));

/**
 * The product of values or of controls, in the rhythm of p.
 *
 * As text: (pat-mul-left #"3 7" #"1 2 4")
 */
export const patMulLeft = /* @__PURE__ */ $operation("pat-mul-left", (p: Like, q: Like): Expr =>
  call("pat-mul-left", p, q));

/**
 * The product of values or of controls, in the rhythm of q.
 *
 * As text: (pat-mul-right #"3 7" #"1 2 4")
 */
export const patMulRight = /* @__PURE__ */ $operation("pat-mul-right", (p: Like, q: Like): Expr =>
  call("pat-mul-right", p, q));

/**
 * The quotient of values or of controls, in the rhythm of both.
 *
 * As text: (pat-div #"3 7" #"1 2 4")
 */
export const patDiv = /* @__PURE__ */ $operation("pat-div", (p: Like, q: Like): Expr =>
  call("pat-div", p, q));

/**
 * The quotient of values or of controls, in the rhythm of p.
 *
 * As text: (pat-div-left #"3 7" #"1 2 4")
 */
export const patDivLeft = /* @__PURE__ */ $operation("pat-div-left", (p: Like, q: Like): Expr =>
  call("pat-div-left", p, q));

/**
 * The quotient of values or of controls, in the rhythm of q.
 *
 * As text: (pat-div-right #"3 7" #"1 2 4")
 */
export const patDivRight = /* @__PURE__ */ $operation("pat-div-right", (p: Like, q: Like): Expr =>
  call("pat-div-right", p, q));

/**
 * Plays the notes of each chord one after another: `up`, `down`, `updown`, `converge` and so on.
 *
 * As text: (arp #"up down" #"c'major a'min7")
 */
export const arp = /* @__PURE__ */ $operation("arp", (mode: Like, chords: Like): Expr =>
  call("arp", mode, chords));

/**
 * Passes each value through f.
 *
 * As text: (pat-map (fn (x) (* x x)) #"1 2 3")
 */
export const patMap = /* @__PURE__ */ $operation("pat-map", (f: Traced, p: Like): Expr =>
  call("pat-map", f, p));

/**
 * Keeps the events for whose value f holds.
 *
 * As text: (pat-filter (fn (x) (> x 1)) #"1 2 3")
 */
export const patFilter = /* @__PURE__ */ $operation("pat-filter", (f: Traced, p: Like): Expr =>
  call("pat-filter", f, p));

/**
 * f of the two values wherever events meet, in the rhythm of both.
 *
 * As text: (pat-zip max #"1 5" #"2 3 4")
 */
export const patZip = /* @__PURE__ */ $operation("pat-zip", (f: Traced, p: Like, q: Like): Expr =>
  call("pat-zip", f, p, q));

/**
 * As `pat-zip`, in the rhythm of p.
 *
 * As text: (pat-zip-left max #"1 5" #"2 3 4")
 */
export const patZipLeft = /* @__PURE__ */ $operation("pat-zip-left", (f: Traced, p: Like, q: Like): Expr =>
  call("pat-zip-left", f, p, q));

/**
 * As `pat-zip`, in the rhythm of q.
 *
 * As text: (pat-zip-right max #"1 5" #"2 3 4")
 */
export const patZipRight = /* @__PURE__ */ $operation("pat-zip-right", (f: Traced, p: Like, q: Like): Expr =>
  call("pat-zip-right", f, p, q));

/**
 * Plays the pattern that f gives for each value, in the rhythm of both.
 *
 * As text: (pat-bind (fn (x) (run x)) #"2 3")
 */
export const patBind = /* @__PURE__ */ $operation("pat-bind", (f: Traced, p: Like): Expr =>
  call("pat-bind", f, p));

/**
 * Plays the pattern that f gives for each value, in its own rhythm.
 *
 * As text: (inner-bind (fn (x) (fast x #"hh")) #"4 8")
 */
export const innerBind = /* @__PURE__ */ $operation("inner-bind", (f: Traced, p: Like): Expr =>
  call("inner-bind", f, p));

/**
 * Reads the pattern that f gives for each value at the onset, in the rhythm of p.
 *
 * As text: (outer-bind (fn (x) (fast x (saw-signal))) #"1 2 3")
 */
export const outerBind = /* @__PURE__ */ $operation("outer-bind", (f: Traced, p: Like): Expr =>
  call("outer-bind", f, p));

/**
 * Squeezes a cycle of the pattern that f gives for each value into its event.
 *
 * As text: (squeeze-bind (fn (x) (+ x #"0 4 7")) #"0 12")
 */
export const squeezeBind = /* @__PURE__ */ $operation("squeeze-bind", (f: Traced, p: Like): Expr =>
  call("squeeze-bind", f, p));

/**
 * One event a cycle. Where a pattern is expected, any other value stands for this.
 *
 * As text: (pure 440)
 */
export const pure = /* @__PURE__ */ $operation("pure", (value: Like): Expr =>
  call("pure", value));

/**
 * The pattern without events.
 *
 * As text: (cat #"bd sn" (silence))
 */
export const silence = /* @__PURE__ */ $operation("silence", (): Expr =>
  call("silence"));

/**
 * The patterns at the same time.
 *
 * As text: (stack #"bd sn" #"hh*8")
 */
export const stack = /* @__PURE__ */ $operation("stack", (...layers: Like[]): Expr =>
  call("stack", ...layers));

/**
 * One pattern in each cycle, in turn.
 *
 * As text: (cat #"bd sn" #"hh*4")
 */
export const cat = /* @__PURE__ */ $operation("cat", (...turns: Like[]): Expr =>
  call("cat", ...turns));

/**
 * A cycle of each pattern, all squeezed into one cycle.
 *
 * As text: (fastcat #"bd sn" #"hh*4")
 */
export const fastcat = /* @__PURE__ */ $operation("fastcat", (...steps: Like[]): Expr =>
  call("fastcat", ...steps));

/**
 * As `fastcat`, for [weight pattern] pairs.
 *
 * As text: (timecat [3 #"bd sn"] [1 #"hh*4"])
 */
export const timecat = /* @__PURE__ */ $operation("timecat", (...steps: Like[]): Expr =>
  call("timecat", ...steps));

/**
 * For [cycles pattern] pairs: each pattern for so many cycles, and then round again.
 *
 * As text: (arrange-cycles [3 #"bd sn"] [1 #"sn*8"])
 */
export const arrangeCycles = /* @__PURE__ */ $operation("arrange-cycles", (...sections: Like[]): Expr =>
  call("arrange-cycles", ...sections));

/**
 * The numbers from 0 up to, but not including, the count in each cycle.
 *
 * As text: (run 8)
 */
export const run = /* @__PURE__ */ $operation("run", (count: Like): Expr =>
  call("run", count));

/**
 * Plays whichever of the patterns the indices name, counted from 0.
 *
 * As text: (pick-pattern [#"bd*4" #"sn*8"] #"0 <0 1>")
 */
export const pickPattern = /* @__PURE__ */ $operation("pick-pattern", (choices: Like, indices: Like): Expr =>
  call("pick-pattern", choices, indices));

/**
 * The events between two times in cycles, as {whole part value}; a signal has no `whole`.
 *
 * As text: (query 0 1 #"bd [sn cp]")
 */
export const query = /* @__PURE__ */ $operation("query", (from: Signal, to: Signal, p: Like): Expr =>
  call("query", from, to, p));

/**
 * Drops each event with a chance from 0 to 1.
 *
 * As text: (degrade-by 0.3 #"hh*16")
 */
export const degradeBy = /* @__PURE__ */ $operation("degrade-by", (chance: Like, p: Like): Expr =>
  call("degrade-by", chance, p));

/**
 * Keeps just the events that `degrade-by` drops.
 *
 * As text: (undegrade-by 0.3 #"hh*16")
 */
export const undegradeBy = /* @__PURE__ */ $operation("undegrade-by", (chance: Like, p: Like): Expr =>
  call("undegrade-by", chance, p));

/**
 * Drops about half of the events.
 *
 * As text: (degrade #"hh*16")
 */
export const degrade = /* @__PURE__ */ $operation("degrade", (p: Like): Expr =>
  call("degrade", p));

/**
 * Passes each event through f with a chance from 0 to 1.
 *
 * As text: (sometimes-by 0.3 (fn (p) (ply 2 p)) #"hh*8")
 */
export const sometimesBy = /* @__PURE__ */ $operation("sometimes-by", (chance: Like, f: Traced, p: Like): Expr =>
  call("sometimes-by", chance, f, p));

/**
 * Passes about nine events in ten through f.
 *
 * As text: (almost-always (fn (p) (ply 2 p)) #"hh*8")
 */
export const almostAlways = /* @__PURE__ */ $operation("almost-always", (f: Traced, p: Like): Expr =>
  call("almost-always", f, p));

/**
 * Passes about three events in four through f.
 *
 * As text: (often (fn (p) (ply 2 p)) #"hh*8")
 */
export const often = /* @__PURE__ */ $operation("often", (f: Traced, p: Like): Expr =>
  call("often", f, p));

/**
 * Passes about half of the events through f.
 *
 * As text: (sometimes (fn (p) (ply 2 p)) #"hh*8")
 */
export const sometimes = /* @__PURE__ */ $operation("sometimes", (f: Traced, p: Like): Expr =>
  call("sometimes", f, p));

/**
 * Passes about one event in four through f.
 *
 * As text: (rarely (fn (p) (ply 2 p)) #"hh*8")
 */
export const rarely = /* @__PURE__ */ $operation("rarely", (f: Traced, p: Like): Expr =>
  call("rarely", f, p));

/**
 * Passes about one event in ten through f.
 *
 * As text: (almost-never (fn (p) (ply 2 p)) #"hh*8")
 */
export const almostNever = /* @__PURE__ */ $operation("almost-never", (f: Traced, p: Like): Expr =>
  call("almost-never", f, p));

/**
 * Passes each whole cycle through f with a chance from 0 to 1.
 *
 * As text: (some-cycles-by 0.3 rev #"bd hh sn hh")
 */
export const someCyclesBy = /* @__PURE__ */ $operation("some-cycles-by", (chance: Like, f: Traced, p: Like): Expr =>
  call("some-cycles-by", chance, f, p));

/**
 * Passes about half of the cycles through f.
 *
 * As text: (some-cycles rev #"bd hh sn hh")
 */
export const someCycles = /* @__PURE__ */ $operation("some-cycles", (f: Traced, p: Like): Expr =>
  call("some-cycles", f, p));

/**
 * One of the patterns in each cycle, chosen by chance.
 *
 * As text: (randcat #"bd*2" #"sn" #"hh*4")
 */
export const randcat = /* @__PURE__ */ $operation("randcat", (...choices: Like[]): Expr =>
  call("randcat", ...choices));

/**
 * Cuts each cycle into slices and plays any of them in each one's place.
 *
 * As text: (scramble 4 #"bd hh sn cp")
 */
export const scramble = /* @__PURE__ */ $operation("scramble", (slices: Like, p: Like): Expr =>
  call("scramble", slices, p));

/**
 * Turns degrees, counted from 0, into semitones of a scale, given by name or as a list.
 *
 * As text: (scale "minor" #"0 2 4 7")
 */
export const scale = /* @__PURE__ */ $operation("scale", (name: Like, degrees: Like): Expr =>
  call("scale", name, degrees));

/**
 * The chord of that name on each root. In mini-notation, `c'major` is one too.
 *
 * As text: (chords #"major min7" #"0 9")
 */
export const chords = /* @__PURE__ */ $operation("chords", (name: Like, roots: Like): Expr =>
  call("chords", name, roots));

/**
 * Makes each value a control of that name. Under `s`, `kick:2` gives `s` and `n`.
 *
 * As text: (ctl "s" #"bd sn:2")
 */
export const ctl = /* @__PURE__ */ $operation("ctl", (name: Text, p: Like): Expr =>
  call("ctl", name, p));

/**
 * Sounds by name, merged with records or patterns of other controls.
 *
 * As text: (sound #"bd sn" {gain #"1 0.8" room 0.2})
 */
export const sound = /* @__PURE__ */ $operation("sound", (names: Like, ...controls: Like[]): Expr =>
  call("sound", names, ...controls));

/**
 * A pattern from a record of patterns, the first of which gives the rhythm.
 *
 * As text: (controls {note #"0 4 7" s "pluck"})
 */
export const controls = /* @__PURE__ */ $operation("controls", (fields: Like): Expr =>
  call("controls", fields));

/**
 * The value of a pattern of numbers on each sample, held through rests. Such a pattern stands for this
 * wherever a stream is expected.
 *
 * Ends: never.
 *
 * As text: (* 0.2 (sine (pattern->stream #"220 330 <440 550>")))
 */
export const patternToStream = /* @__PURE__ */ $operation("pattern->stream", (p: Like): Expr =>
  call("pattern->stream", p));

/**
 * A pattern's notes from cycle 0 on, as records with `start` and `dur` in seconds, at a fixed tempo:
 * by default the transport's.
 *
 * Ends: after its cycles, if they are given.
 *
 * As text: (pattern->events #"60 64 [67 72]" {cps 1 cycles 2})
 */
export const patternToEvents = /* @__PURE__ */ $operation("pattern->events", (p: Like, options?: { "cps"?: Signal; "cycles"?: Signal }): Expr =>
  call("pattern->events", p, options));

/**
 * The ready instrument for `perform`: plays the samples of the folder `s`, a drum of the built-in kit
 * or a synth, with SuperDirt's controls.
 *
 * Ends: with the sample or the note.
 *
 * As text: (perform dirt (sound #"bd [hh pluck] sn" {note 7 room 0.3 cut 1}))
 */
export const dirt = /* @__PURE__ */ $operation("dirt", (event: Like): Expr =>
  call("dirt", event));

/**
 * For `perform`: the events that Tidal or Strudel send to `runneld --dirt`.
 *
 * Ends: never.
 *
 * As text: (perform dirt (dirt-events))
 */
export const dirtEvents = /* @__PURE__ */ $operation("dirt-events", (): Expr =>
  call("dirt-events"));

/**
 * A cycle of p on each of some pulses, spread evenly over the steps.
 *
 * As text: (euclid 3 8 #"bd")
 */
export const euclid = /* @__PURE__ */ $operation("euclid", (pulses: Like, steps: Like, p: Like): Expr =>
  call("euclid", pulses, steps, p));

/**
 * A cycle of p on each step that `euclid` leaves empty.
 *
 * As text: (euclid-inv 3 8 #"hh")
 */
export const euclidInv = /* @__PURE__ */ $operation("euclid-inv", (pulses: Like, steps: Like, p: Like): Expr =>
  call("euclid-inv", pulses, steps, p));

/**
 * As `euclid`, turned left by some steps.
 *
 * As text: (euclid-off 3 8 2 #"bd")
 */
export const euclidOff = /* @__PURE__ */ $operation("euclid-off", (pulses: Like, steps: Like, rotation: Like, p: Like): Expr =>
  call("euclid-off", pulses, steps, rotation, p));

/**
 * As `euclid`, with a second pattern on the empty steps.
 *
 * As text: (euclid-full 3 8 #"bd" #"hh")
 */
export const euclidFull = /* @__PURE__ */ $operation("euclid-full", (pulses: Like, steps: Like, on: Like, off: Like): Expr =>
  call("euclid-full", pulses, steps, on, off));

/**
 * Applies f in the first of every so many cycles.
 *
 * As text: (every 4 rev #"bd hh sn cp")
 */
export const every = /* @__PURE__ */ $operation("every", (cycles: Like, f: Traced, p: Like): Expr =>
  call("every", cycles, f, p));

/**
 * As `every`, beginning at another cycle than 0.
 *
 * As text: (every-from 4 3 rev #"bd hh sn cp")
 */
export const everyFrom = /* @__PURE__ */ $operation("every-from", (cycles: Like, first: Like, f: Traced, p: Like): Expr =>
  call("every-from", cycles, first, f, p));

/**
 * Applies f while the cycle, modulo `cycles`, is at least `from`.
 *
 * As text: (when-mod 8 6 rev #"bd hh sn cp")
 */
export const whenMod = /* @__PURE__ */ $operation("when-mod", (cycles: Like, from: Like, f: Traced, p: Like): Expr =>
  call("when-mod", cycles, from, f, p));

/**
 * Applies f while a pattern is true.
 *
 * As text: (while #"0 1" (fn (p) (ply 2 p)) #"bd hh sn cp")
 */
export const while_ = /* @__PURE__ */ $operation("while", (booleans: Like, f: Traced, p: Like): Expr =>
  call("while", booleans, f, p));

/**
 * One pattern while the first is true, and the other while it is false.
 *
 * As text: (sew #"1 0" #"bd*4" #"hh*8")
 */
export const sew = /* @__PURE__ */ $operation("sew", (booleans: Like, yes: Like, no: Like): Expr =>
  call("sew", booleans, yes, no));

/**
 * Applies f in a part of each cycle.
 *
 * As text: (within 0 1/2 (fn (p) (fast 2 p)) #"bd hh sn cp")
 */
export const within = /* @__PURE__ */ $operation("within", (from: Like, to: Like, f: Traced, p: Like): Expr =>
  call("within", from, to, f, p));

/**
 * Applies f to one part of the cycle, and to the next part on each cycle.
 *
 * As text: (chunk 4 (fn (p) (ply 2 p)) #"bd hh sn cp")
 */
export const chunk = /* @__PURE__ */ $operation("chunk", (parts: Like, f: Traced, p: Like): Expr =>
  call("chunk", parts, f, p));

/**
 * The pattern together with what f makes of it.
 *
 * As text: (superimpose rev #"bd hh sn cp")
 */
export const superimpose = /* @__PURE__ */ $operation("superimpose", (f: Traced, p: Like): Expr =>
  call("superimpose", f, p));

/**
 * What each of the functions makes of the pattern, together.
 *
 * As text: (layer [rev (fn (p) (fast 2 p))] #"bd hh sn cp")
 */
export const layer = /* @__PURE__ */ $operation("layer", (functions: Like, p: Like): Expr =>
  call("layer", functions, p));

/**
 * The pattern together with what f makes of a delayed copy.
 *
 * As text: (off 1/8 degrade #"bd hh sn cp")
 */
export const off = /* @__PURE__ */ $operation("off", (cycles: Like, f: Traced, p: Like): Expr =>
  call("off", cycles, f, p));

/**
 * The pattern on the left, and what f makes of it on the right.
 *
 * As text: (jux rev (sound #"bd hh sn cp"))
 */
export const jux = /* @__PURE__ */ $operation("jux", (f: Traced, p: Like): Expr =>
  call("jux", f, p));

/**
 * As `jux`, with a width from 0 to 1.
 *
 * As text: (jux-by 0.5 rev (sound #"bd hh sn cp"))
 */
export const juxBy = /* @__PURE__ */ $operation("jux-by", (width: Like, f: Traced, p: Like): Expr =>
  call("jux-by", width, f, p));

/**
 * Layers, each of which is the one before, delayed and passed through f.
 *
 * As text: (stut-with 3 1/8 (fn (p) (pat-add-left p 7)) #"0 3")
 */
export const stutWith = /* @__PURE__ */ $operation("stut-with", (layers: Like, cycles: Like, f: Traced, p: Like): Expr =>
  call("stut-with", layers, cycles, f, p));

/**
 * Echoes, each with the `gain` of the one before times the feedback.
 *
 * As text: (stut 4 0.8 1/8 (sound #"cp"))
 */
export const stut = /* @__PURE__ */ $operation("stut", (layers: Like, feedback: Like, cycles: Like, p: Like): Expr =>
  call("stut", layers, feedback, cycles, p));

/**
 * A pattern in Tidal's mini-notation; `#"bd sn"` is short for it.
 *
 * As text: (mini "bd(3,8), ~ <sn cp>, hh*8?")
 */
export const mini = /* @__PURE__ */ $operation("mini", (text: Text): Expr =>
  call("mini", text));

/**
 * The values of p in the rhythm of the true events; `0` and `f` are false.
 *
 * As text: (struct #"t(3,8)" #"bd sn")
 */
export const struct = /* @__PURE__ */ $operation("struct", (booleans: Like, p: Like): Expr =>
  call("struct", booleans, p));

/**
 * The pattern while the first is true, and silence otherwise.
 *
 * As text: (mask #"1 <0 1>" #"hh*8")
 */
export const mask = /* @__PURE__ */ $operation("mask", (booleans: Like, p: Like): Expr =>
  call("mask", booleans, p));

/**
 * True for false, and false for true.
 *
 * As text: (struct (inv #"t(3,8)") #"hh")
 */
export const inv = /* @__PURE__ */ $operation("inv", (booleans: Like): Expr =>
  call("inv", booleans));

/**
 * So many events a cycle, with the value that p has as each begins.
 *
 * As text: (segment 8 (sine-signal))
 */
export const segment = /* @__PURE__ */ $operation("segment", (steps: Like, p: Like): Expr =>
  call("segment", steps, p));

/**
 * Each event several times within its own span.
 *
 * As text: (ply 2 #"bd hh sn cp")
 */
export const ply = /* @__PURE__ */ $operation("ply", (times: Like, p: Like): Expr =>
  call("ply", times, p));

/**
 * Each event in the second half of its span.
 *
 * As text: (press #"bd hh sn cp")
 */
export const press = /* @__PURE__ */ $operation("press", (p: Like): Expr =>
  call("press", p));

/**
 * Each event begun a share of its span later.
 *
 * As text: (press-by 1/3 #"bd hh sn cp")
 */
export const pressBy = /* @__PURE__ */ $operation("press-by", (share: Like, p: Like): Expr =>
  call("press-by", share, p));

/**
 * Moves the values of each cycle left, and keeps the rhythm.
 *
 * As text: (rot 1 #"bd ~ sn cp")
 */
export const rot = /* @__PURE__ */ $operation("rot", (places: Like, p: Like): Expr =>
  call("rot", places, p));

/**
 * Cuts each cycle into parts, and plays those that the indices name.
 *
 * As text: (bite 4 #"0 2*2 1" #"bd hh sn cp")
 */
export const bite = /* @__PURE__ */ $operation("bite", (parts: Like, indices: Like, p: Like): Expr =>
  call("bite", parts, indices, p));

/**
 * A sine between 0 and 1, once a cycle; it starts at 0.5, rising.
 *
 * As text: (segment 8 (sine-signal))
 */
export const sineSignal = /* @__PURE__ */ $operation("sine-signal", (): Expr =>
  call("sine-signal"));

/**
 * A cosine between 0 and 1, once a cycle; it starts at 1.
 *
 * As text: (segment 8 (cosine-signal))
 */
export const cosineSignal = /* @__PURE__ */ $operation("cosine-signal", (): Expr =>
  call("cosine-signal"));

/**
 * Rises from 0 to 1 in each cycle.
 *
 * As text: (segment 8 (saw-signal))
 */
export const sawSignal = /* @__PURE__ */ $operation("saw-signal", (): Expr =>
  call("saw-signal"));

/**
 * Falls from 1 to 0 in each cycle.
 *
 * As text: (segment 8 (isaw-signal))
 */
export const isawSignal = /* @__PURE__ */ $operation("isaw-signal", (): Expr =>
  call("isaw-signal"));

/**
 * Rises from 0 to 1 and falls again in each cycle.
 *
 * As text: (segment 8 (tri-signal))
 */
export const triSignal = /* @__PURE__ */ $operation("tri-signal", (): Expr =>
  call("tri-signal"));

/**
 * 0 in the first half of each cycle, and 1 in the second.
 *
 * As text: (segment 8 (square-signal))
 */
export const squareSignal = /* @__PURE__ */ $operation("square-signal", (): Expr =>
  call("square-signal"));

/**
 * The time in cycles.
 *
 * As text: (segment 8 (time-signal))
 */
export const timeSignal = /* @__PURE__ */ $operation("time-signal", (): Expr =>
  call("time-signal"));

/**
 * A number from 0 to 1 by chance, which is the same whenever the same time is asked for.
 *
 * As text: (segment 8 (rand-signal))
 */
export const randSignal = /* @__PURE__ */ $operation("rand-signal", (): Expr =>
  call("rand-signal"));

/**
 * Drifts smoothly between 0 and 1, to a new value on each cycle.
 *
 * As text: (segment 8 (perlin-signal))
 */
export const perlinSignal = /* @__PURE__ */ $operation("perlin-signal", (): Expr =>
  call("perlin-signal"));

/**
 * A signal of whole numbers by chance, from 0 up to, but not including, the count.
 *
 * As text: (segment 8 (irand 5))
 */
export const irand = /* @__PURE__ */ $operation("irand", (count: Like): Expr =>
  call("irand", count));

/**
 * A signal of items of the list, by chance.
 *
 * As text: (segment 8 (choose-signal [0 3 7]))
 */
export const chooseSignal = /* @__PURE__ */ $operation("choose-signal", (choices: Like): Expr =>
  call("choose-signal", choices));

/**
 * Scales values from between 0 and 1 to between two ends.
 *
 * As text: (range 200 2000 (sine-signal))
 */
export const range = /* @__PURE__ */ $operation("range", (low: Like, high: Like, p: Like): Expr =>
  call("range", low, high, p));

/**
 * As `range`, in equal ratios, as suits frequencies.
 *
 * As text: (range-exp 200 2000 (saw-signal))
 */
export const rangeExp = /* @__PURE__ */ $operation("range-exp", (low: Like, high: Like, p: Like): Expr =>
  call("range-exp", low, high, p));

/**
 * Cuts each sound into slices, which follow each other within its event.
 *
 * As text: (chop 4 (sound #"oh cp"))
 */
export const chop = /* @__PURE__ */ $operation("chop", (slices: Like, p: Like): Expr =>
  call("chop", slices, p));

/**
 * Plays the first slice of each sound, then the second of each, and so on.
 *
 * As text: (striate 4 (sound #"oh cp"))
 */
export const striate = /* @__PURE__ */ $operation("striate", (slices: Like, p: Like): Expr =>
  call("striate", slices, p));

/**
 * As `slice` on a pattern, with each slice sped up or slowed to fill its step.
 *
 * As text: (splice 4 #"0 2 1 3" (sound "oh"))
 */
export const splice = /* @__PURE__ */ $operation("splice", (slices: Like, indices: Like, p: Like): Expr =>
  call("splice", slices, indices, p));

/**
 * Slows a pattern, and sets the speed at which its sound lasts so many cycles.
 *
 * As text: (loop-at 2 (chop 8 (sound "oh")))
 */
export const loopAt = /* @__PURE__ */ $operation("loop-at", (cycles: Like, p: Like): Expr =>
  call("loop-at", cycles, p));

/**
 * As `fast`, and raises the `speed` of the sounds to match.
 *
 * As text: (hurry 2 (sound #"bd sn"))
 */
export const hurry = /* @__PURE__ */ $operation("hurry", (rate: Like, p: Like): Expr =>
  call("hurry", rate, p));

/**
 * So many times as fast; a negative rate also reverses it.
 *
 * As text: (fast 2 #"bd hh sn cp")
 */
export const fast = /* @__PURE__ */ $operation("fast", (rate: Like, p: Like): Expr =>
  call("fast", rate, p));

/**
 * So many times as slow.
 *
 * As text: (slow #"<1 2>" #"bd hh sn cp")
 */
export const slow = /* @__PURE__ */ $operation("slow", (factor: Like, p: Like): Expr =>
  call("slow", factor, p));

/**
 * Moved earlier by some cycles.
 *
 * As text: (early 1/4 #"bd hh sn cp")
 */
export const early = /* @__PURE__ */ $operation("early", (cycles: Like, p: Like): Expr =>
  call("early", cycles, p));

/**
 * Moved later by some cycles.
 *
 * As text: (late 1/8 #"bd hh sn cp")
 */
export const late = /* @__PURE__ */ $operation("late", (cycles: Like, p: Like): Expr =>
  call("late", cycles, p));

/**
 * Each cycle backwards.
 *
 * As text: (rev #"bd hh sn cp")
 */
export const rev = /* @__PURE__ */ $operation("rev", (p: Like): Expr =>
  call("rev", p));

/**
 * Each cycle forwards and then backwards.
 *
 * As text: (palindrome #"bd hh sn cp")
 */
export const palindrome = /* @__PURE__ */ $operation("palindrome", (p: Like): Expr =>
  call("palindrome", p));

/**
 * A part of each cycle, stretched over the whole cycle.
 *
 * As text: (zoom 1/4 3/4 #"bd hh sn cp")
 */
export const zoom = /* @__PURE__ */ $operation("zoom", (from: Like, to: Like, p: Like): Expr =>
  call("zoom", from, to, p));

/**
 * Each cycle squeezed into a part of the cycle.
 *
 * As text: (compress 0 3/4 #"bd hh sn cp")
 */
export const compress = /* @__PURE__ */ $operation("compress", (from: Like, to: Like, p: Like): Expr =>
  call("compress", from, to, p));

/**
 * Each cycle so many times as fast, followed by silence.
 *
 * As text: (fast-gap 2 #"bd hh sn cp")
 */
export const fastGap = /* @__PURE__ */ $operation("fast-gap", (rate: Like, p: Like): Expr =>
  call("fast-gap", rate, p));

/**
 * Repeats the first share of each cycle; a negative share takes the last.
 *
 * As text: (linger 1/2 #"bd hh sn cp")
 */
export const linger = /* @__PURE__ */ $operation("linger", (share: Like, p: Like): Expr =>
  call("linger", share, p));

/**
 * The first share of each cycle, followed by silence.
 *
 * As text: (trunc 3/4 #"bd hh sn cp")
 */
export const trunc = /* @__PURE__ */ $operation("trunc", (share: Like, p: Like): Expr =>
  call("trunc", share, p));

/**
 * Begins one part further in on each cycle.
 *
 * As text: (iter 4 #"bd hh sn cp")
 */
export const iter = /* @__PURE__ */ $operation("iter", (parts: Like, p: Like): Expr =>
  call("iter", parts, p));

/**
 * Begins one part further back on each cycle.
 *
 * As text: (iter-back 4 #"bd hh sn cp")
 */
export const iterBack = /* @__PURE__ */ $operation("iter-back", (parts: Like, p: Like): Expr =>
  call("iter-back", parts, p));

/**
 * Plays each cycle several times.
 *
 * As text: (repeat-cycles 2 #"bd <sn cp>")
 */
export const repeatCycles = /* @__PURE__ */ $operation("repeat-cycles", (times: Like, p: Like): Expr =>
  call("repeat-cycles", times, p));

/**
 * Loops some cycles of a pattern, which makes a riff of chance.
 *
 * As text: (ribbon 12 2 #"hh*16?")
 */
export const ribbon = /* @__PURE__ */ $operation("ribbon", (from: Like, cycles: Like, p: Like): Expr =>
  call("ribbon", from, cycles, p));

/**
 * Applies f as if each part of the cycle were a cycle.
 *
 * As text: (inside 2 rev #"bd hh sn cp")
 */
export const inside = /* @__PURE__ */ $operation("inside", (parts: Like, f: Traced, p: Like): Expr =>
  call("inside", parts, f, p));

/**
 * Applies f as if so many cycles were one.
 *
 * As text: (outside 2 rev #"<bd sn> hh")
 */
export const outside = /* @__PURE__ */ $operation("outside", (cycles: Like, f: Traced, p: Like): Expr =>
  call("outside", cycles, f, p));

/**
 * Delays the second half of each slice by an amount of the slice.
 *
 * As text: (swing-by 1/6 4 #"hh*8")
 */
export const swingBy = /* @__PURE__ */ $operation("swing-by", (amount: Like, slices: Like, p: Like): Expr =>
  call("swing-by", amount, slices, p));

/**
 * As `swing-by` 1/3.
 *
 * As text: (swing 4 #"hh*8")
 */
export const swing = /* @__PURE__ */ $operation("swing", (slices: Like, p: Like): Expr =>
  call("swing", slices, p));

/**
 * The number of a pitch name; without an octave it is in the one from middle C.
 *
 * As text: (pitch "F#3")
 */
export const pitch = /* @__PURE__ */ $operation("pitch", (name: Like): Expr =>
  call("pitch", name));

/**
 * One octave of a named scale: the modes, harmonic and melodic minor, pentatonics, blues, whole-tone
 * and more.
 *
 * As text: (scale-pitches d4 "dorian")
 */
export const scalePitches = /* @__PURE__ */ $operation("scale-pitches", (root: Like, scale: Text): Expr =>
  call("scale-pitches", root, scale));

/**
 * The pitches of a chord, from a symbol such as "F#m7", or from a root and a quality such as "maj7".
 *
 * As text: (* 0.1 (apply sim (map note (chord a3 "m7"))))
 */
export const chord = /* @__PURE__ */ $operation("chord", (root: Like, quality?: Text): Expr =>
  call("chord", root, quality));

/**
 * Sets the key that `degree` counts in; without it the key is C major from middle C.
 *
 * Ends: with b.
 *
 * As text: (loud -12 (in-key a3 "minor" (seqrep 8 (fn (i) (note (degree i) 0.15)))))
 */
export const inKey = /* @__PURE__ */ $operation("in-key", (root: Like, scale: Text, b: Like): Expr =>
  call("in-key", root, scale, b));

/**
 * The pitch of a degree, counted from 0, of the key in force.
 *
 * Ends: with n, if that is a finite stream.
 *
 * As text: (in-key d4 "dorian" (degree [0 2 4 -1]))
 */
export const degree = /* @__PURE__ */ $operation("degree", (n: Signal): Expr =>
  call("degree", n));

/**
 * A record's field, or a list's item counted from 0.
 *
 * As text: (get "freq" {freq 440 dur 1})
 */
export const get = /* @__PURE__ */ $operation("get", (key: Like, from: Like): Expr =>
  call("get", key, from));

/**
 * As `get`, but gives the default where there is no such field or item.
 *
 * As text: (get-or "amp" 0.1 {freq 440})
 */
export const getOr = /* @__PURE__ */ $operation("get-or", (key: Like, default_: Like, from: Like): Expr =>
  call("get-or", key, default_, from));

/**
 * Whether a record has a field, or a list an index.
 *
 * As text: (has "amp" {freq 440})
 */
export const has = /* @__PURE__ */ $operation("has", (key: Like, within: Like): Expr =>
  call("has", key, within));

/**
 * A copy of a record with a field set, or of a list with an item replaced.
 *
 * As text: (put "amp" 0.5 {freq 440})
 */
export const put = /* @__PURE__ */ $operation("put", (key: Like, value: Like, into: Like): Expr =>
  call("put", key, value, into));

/**
 * A copy of a record with a field left out.
 *
 * As text: (without "dur" {freq 440 dur 1})
 */
export const without = /* @__PURE__ */ $operation("without", (key: Text, r: Like): Expr =>
  call("without", key, r));

/**
 * The fields of later records over those of earlier ones. On patterns it merges controls, in the
 * rhythm of the first.
 *
 * As text: (merge {freq 440 dur 1} {freq 220})
 */
export const merge = /* @__PURE__ */ $operation("merge", (a: Like, ...others: Like[]): Expr =>
  call("merge", a, ...others));

/**
 * The names of a record's fields.
 *
 * As text: (keys {freq 440 dur 1})
 */
export const keys = /* @__PURE__ */ $operation("keys", (r: Like): Expr =>
  call("keys", r));

/**
 * The values of a record's fields, in the order of `keys`.
 *
 * As text: (values {freq 440 dur 1})
 */
export const values = /* @__PURE__ */ $operation("values", (r: Like): Expr =>
  call("values", r));

/**
 * One of number, boolean, fraction, string, list, frame, record, function, stream and pattern.
 *
 * As text: (type-of [1 2])
 */
export const typeOf = /* @__PURE__ */ $operation("type-of", (x: Like): Expr =>
  call("type-of", x));

/**
 * Renders a finite stream once, before the piece starts, and caches it by content. It keeps its
 * chance, and no longer follows `stretch` or `transpose`. One that uses local names and is first
 * reached during live play is remembered as it plays instead, like `memo`.
 *
 * Ends: with s.
 *
 * As text: (cycle (freeze (* (line 0.3 0 0.1) (noise))))
 */
export const freeze = /* @__PURE__ */ $operation("freeze", (s: Like): Expr =>
  call("freeze", s));

/**
 * Freezes a finite sound and scales it so that its largest sample is `peak`. Silence stays silent.
 *
 * Ends: with s.
 *
 * Defaults: peak = 1.
 *
 * As text: (normalize (slice 0 0.2 (bandpass 800 (noise) {q 30})) {peak 0.3})
 */
export const normalize = /* @__PURE__ */ $operation("normalize", (s: Like, options?: { "peak"?: Signal }): Expr =>
  call("normalize", s, options));

/**
 * Plays s once, and gives every reader the same elements from the start. What all readers have passed
 * and none can replay is freed.
 *
 * Ends: with s.
 *
 * As text: (let ((r (memo (rand 0 1)))) (zip r r))
 */
export const memo = /* @__PURE__ */ $operation("memo", (s: Like): Expr =>
  call("memo", s));

/**
 * One live playing of s for several readers; a reader that starts later joins it where it is.
 *
 * Ends: with s.
 *
 * As text: (let ((s (share (count)))) (seq (take 2 s) (take 2 s)))
 */
export const share = /* @__PURE__ */ $operation("share", (s: Like): Expr =>
  call("share", s));

/**
 * Holds each element for a time, which follows `stretch`.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (* 0.2 (sine (hold 0.25 (midi->hz [60 64 67]))))
 */
export const hold = /* @__PURE__ */ $operation("hold", (seconds: Signal, s: Like): Expr =>
  call("hold", seconds, s));

/**
 * Each element n times.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (repeat-each 3 (count))
 */
export const repeatEach = /* @__PURE__ */ $operation("repeat-each", (n: Signal, s: Like): Expr =>
  call("repeat-each", n, s));

/**
 * The stream, and then its last element for ever (0 if it has none).
 *
 * Ends: never.
 *
 * As text: (* 0.2 (sine (extend (line 220 440 0.5))))
 */
export const extend = /* @__PURE__ */ $operation("extend", (s: Like): Expr =>
  call("extend", s));

/**
 * One element from each stream in turn.
 *
 * Ends: when the stream whose turn it is has ended.
 *
 * As text: (interleave (count) (const "x"))
 */
export const interleave = /* @__PURE__ */ $operation("interleave", (s: Like, ...others: Like[]): Expr =>
  call("interleave", s, ...others));

/**
 * The element at an index, from 0. With a stream of indices it gives a stream.
 *
 * Ends: with the indices.
 *
 * As text: (nth [3 0 3 1] (* (count) 10))
 */
export const nth = /* @__PURE__ */ $operation("nth", (index: Signal, s: Like): Expr =>
  call("nth", index, s));

/**
 * Lists of n elements each.
 *
 * Ends: with s; the last list may be short.
 *
 * As text: (group 2 [1 2 3 4 5])
 */
export const group = /* @__PURE__ */ $operation("group", (n: Signal, s: Like): Expr =>
  call("group", n, s));

/**
 * The elements of lists and streams, however deeply they are nested, in one stream.
 *
 * Ends: with s.
 *
 * As text: (flatten [1 [2 [3]] (take 2 (count))])
 */
export const flatten = /* @__PURE__ */ $operation("flatten", (s: Like): Expr =>
  call("flatten", s));

/**
 * A finite stream, a list or a string, backwards. A long stream is worked out ahead.
 *
 * Ends: with s.
 *
 * As text: (reverse (take 5 (count)))
 */
export const reverse = /* @__PURE__ */ $operation("reverse", (s: Like): Expr =>
  call("reverse", s));

/**
 * A sound file or an uploaded buffer, from `begin` to `end` seconds. `rate` (negative for backwards)
 * and `pitch` (in semitones) change its speed, band-limited unless `linear`. A `loop` hides its seam
 * under the `crossfade` seconds that follow `end`, and ends earlier if the sound has too few.
 *
 * Ends: with the sound unless it loops, or with `rate` or `pitch`.
 *
 * Defaults: rate = 1, pitch = 0, begin = 0, loop = False, crossfade = 0, linear = False.
 *
 * As text: (sample "clip.wav" {pitch -5 begin 0.1 end 0.15 loop true crossfade 0.01})
 */
export const sample = /* @__PURE__ */ $operation("sample", (name: Text, options?: { "rate"?: Signal; "pitch"?: Signal; "begin"?: Signal; "end"?: Signal; "loop"?: Like; "crossfade"?: Signal; "linear"?: Like }): Expr =>
  call("sample", name, options));

/**
 * What a sample or any finite stream holds at each time: for scratching and grains. It is silent
 * outside the sound, unless `loop` repeats it.
 *
 * Ends: with seconds.
 *
 * Defaults: loop = False, linear = False.
 *
 * As text: (read-at (+ 0.2 (* 0.1 (sine 2))) (sample "clip.wav"))
 */
export const readAt = /* @__PURE__ */ $operation("read-at", (seconds: Signal, sound: Like, options?: { "loop"?: Like; "linear"?: Like }): Expr =>
  call("read-at", seconds, sound, options));

/**
 * How many seconds a sample or any finite stream lasts, by playing it silently. Where it uses no local
 * names, that is done ahead.
 *
 * As text: (duration (sample "clip.wav"))
 */
export const duration = /* @__PURE__ */ $operation("duration", (s: Like): Expr =>
  call("duration", s));

/**
 * n even positions from 0 to 1, both included, for shapes and masks.
 *
 * Ends: after n elements.
 *
 * As text: (progress 5)
 */
export const progress = /* @__PURE__ */ $operation("progress", (n: Signal): Expr =>
  call("progress", n));

/**
 * A shape's level at a position from 0 to 1, or at each of a stream of them. A shape is a number, a
 * list of evenly spaced levels, or a list of [share from to] lines.
 *
 * Ends: with the positions.
 *
 * As text: (line-shape [[1 0 10] [3 10 4]] (progress 9))
 */
export const lineShape = /* @__PURE__ */ $operation("line-shape", (shape: Like, position: Signal): Expr =>
  call("line-shape", shape, position));

/**
 * A tendency mask: for each position from 0 to 1, a random number between two shapes.
 *
 * Ends: with the positions.
 *
 * As text: (tendency [60 48] [60 84] (progress 40))
 */
export const tendency = /* @__PURE__ */ $operation("tendency", (lower: Like, upper: Like, positions: Signal): Expr =>
  call("tendency", lower, upper, positions));

/**
 * For each position from 0 to 1, a random item whose index lies between two shapes, rounded.
 *
 * Ends: with the positions.
 *
 * As text: (select-tendency [0 2] [1 3] (progress 12) [0.1 0.2 0.4 0.8])
 */
export const selectTendency = /* @__PURE__ */ $operation("select-tendency", (lower: Like, upper: Like, positions: Signal, supply: Like): Expr =>
  call("select-tendency", lower, upper, positions, supply));

/**
 * Twelve lists: for each rising interval from 0 to 11, those that may follow it. They are the
 * neighbours met going round the chord, forwards, backwards or inverted.
 *
 * As text: (interval-matrix [0 1 4 6])
 */
export const intervalMatrix = /* @__PURE__ */ $operation("interval-matrix", (chord: Like): Expr =>
  call("interval-matrix", chord));

/**
 * Pitch classes from `start` on, each interval a random one of those that the matrix lets follow the
 * one before.
 *
 * Ends: after an interval that nothing may follow.
 *
 * As text: (interval-walk 0 (interval-matrix [0 1 4 6]))
 */
export const intervalWalk = /* @__PURE__ */ $operation("interval-walk", (start: Signal, matrix: Like): Expr =>
  call("interval-walk", start, matrix));

/**
 * Each pitch class in a random octave from lo to hi, or in the nearest if none fits.
 *
 * Ends: as soon as any of its streams does.
 *
 * As text: (in-register c3 c6 (select-series [0 4 7]))
 */
export const inRegister = /* @__PURE__ */ $operation("in-register", (lo: Signal, hi: Signal, classes: Signal): Expr =>
  call("in-register", lo, hi, classes));

/**
 * Random picks from the supply, which may repeat at any time.
 *
 * Ends: never.
 *
 * As text: (select-alea [60 62 65 67])
 */
export const selectAlea = /* @__PURE__ */ $operation("select-alea", (supply: Like): Expr =>
  call("select-alea", supply));

/**
 * Random picks in which no item returns until all have been used.
 *
 * Ends: never.
 *
 * As text: (select-series [60 62 65 67])
 */
export const selectSeries = /* @__PURE__ */ $operation("select-series", (supply: Like): Expr =>
  call("select-series", supply));

/**
 * As `select-series`, but in each round every item comes as often as its count says.
 *
 * Ends: never.
 *
 * As text: (select-ratio [3 1 2] [60 62 65])
 */
export const selectRatio = /* @__PURE__ */ $operation("select-ratio", (counts: Like, supply: Like): Expr =>
  call("select-ratio", counts, supply));

/**
 * The items of the supply in their own order, again and again.
 *
 * Ends: never.
 *
 * As text: (select-sequence [60 62 65 67])
 */
export const selectSequence = /* @__PURE__ */ $operation("select-sequence", (supply: Like): Expr =>
  call("select-sequence", supply));

/**
 * Picks items by another principle (`select-series` unless `by` names one) and repeats each to make a
 * group of the next size.
 *
 * Ends: with the sizes.
 *
 * As text: (select-group (select-alea [1 2 4]) [60 62 65 67] {by select-alea})
 */
export const selectGroup = /* @__PURE__ */ $operation("select-group", (sizes: Signal, supply: Like, options?: { "by"?: Traced }): Expr =>
  call("select-group", sizes, supply, options));

/**
 * One value for ever.
 *
 * Ends: never.
 *
 * As text: (const "x")
 */
export const const_ = /* @__PURE__ */ $operation("const", (value: Like): Expr =>
  call("const", value));

/**
 * The stream with no elements.
 *
 * Ends: at once.
 *
 * As text: (seq (empty) [1])
 */
export const empty = /* @__PURE__ */ $operation("empty", (): Expr =>
  call("empty"));

/**
 * A running sum: start, then each step added in turn.
 *
 * Ends: after the last step, if step is a finite stream.
 *
 * Defaults: start = 0, step = 1.
 *
 * As text: (count 10 0.5)
 */
export const count = /* @__PURE__ */ $operation("count", (start?: Signal, step?: Signal): Expr =>
  call("count", start, step));

/**
 * Breakpoints for `interpolate`: each level is reached its gap after the one before. Gaps are seconds,
 * unless `seconds` is given: then they are scaled to add up to it.
 *
 * As text: (* 0.2 (interpolate (cycle [(wave-segment [1 2 1] [1 -1 0] 1/220)])))
 */
export const waveSegment = /* @__PURE__ */ $operation("wave-segment", (gaps: Signal, levels: Signal, seconds?: Signal): Expr =>
  call("wave-segment", gaps, levels, seconds));

/**
 * Sound that runs from 0 through the breakpoints of one segment after another, by a "line", a "cosine"
 * or a "step". Breakpoints may lie between samples. Their times ignore `stretch`.
 *
 * Ends: at the last breakpoint.
 *
 * Defaults: curve = line.
 *
 * As text: (* 0.2 (interpolate (map wave-segment (const [1 1 1]) (group 3 (rand -1 1)) (walk 0.004
 * 0.0001 0.002 0.006))))
 */
export const interpolate = /* @__PURE__ */ $operation("interpolate", (segments: Like, options?: { "curve"?: Text }): Expr =>
  call("interpolate", segments, options));

/**
 * Its arguments as text, one after another.
 *
 * As text: (str "kick" 2 ".wav")
 */
export const str = /* @__PURE__ */ $operation("str", (...parts: Like[]): Expr =>
  call("str", ...parts));

/**
 * The items of a list as text, with a separator between them.
 *
 * As text: (join-text " " ["bd" "sn"])
 */
export const joinText = /* @__PURE__ */ $operation("join-text", (separator: Text, parts: Like): Expr =>
  call("join-text", separator, parts));

/**
 * The parts of a string between separators; an empty separator gives its characters.
 *
 * As text: (split " " "bd sn")
 */
export const split = /* @__PURE__ */ $operation("split", (separator: Text, text: Text): Expr =>
  call("split", separator, text));

/**
 * The text with every occurrence of one string replaced by another.
 *
 * As text: (replace "bd" "kick" "bd sn bd")
 */
export const replace = /* @__PURE__ */ $operation("replace", (old: Text, new_: Text, text: Text): Expr =>
  call("replace", old, new_, text));

/**
 * The characters from one index up to, but not including, another.
 *
 * As text: (substring 0 4 "kick drum")
 */
export const substring = /* @__PURE__ */ $operation("substring", (from: Signal, to: Signal, text: Text): Expr =>
  call("substring", from, to, text));

/**
 * The text with a to z in capitals.
 *
 * As text: (upper "bd")
 */
export const upper = /* @__PURE__ */ $operation("upper", (text: Text): Expr =>
  call("upper", text));

/**
 * The text with A to Z in small letters.
 *
 * As text: (lower "BD")
 */
export const lower = /* @__PURE__ */ $operation("lower", (text: Text): Expr =>
  call("lower", text));

/**
 * Whether the text begins with a string.
 *
 * As text: (starts-with "/fader" "/fader/1")
 */
export const startsWith = /* @__PURE__ */ $operation("starts-with", (start: Text, text: Text): Expr =>
  call("starts-with", start, text));

/**
 * The Unicode numbers of a string's characters.
 *
 * As text: (char-codes "bach")
 */
export const charCodes = /* @__PURE__ */ $operation("char-codes", (text: Text): Expr =>
  call("char-codes", text));

/**
 * The number that a string spells, that a fraction is nearest to, or 0 or 1 for a truth.
 *
 * As text: (number "440.5")
 */
export const number = /* @__PURE__ */ $operation("number", (x: Like): Expr =>
  call("number", x));

/**
 * Connects to "host:port", or to a port of this machine, and waits for each of its "bytes" (0 to 255),
 * its "lines", or its lines of "json".
 *
 * Ends: when the peer closes.
 *
 * Defaults: as = bytes.
 *
 * As text: (seq (sine (+ 200 (latest 0 (tcp-in 9001)))) (note c4 1))
 */
export const tcpIn = /* @__PURE__ */ $operation("tcp-in", (peer: Like, options?: { "as"?: Text }): Expr =>
  call("tcp-in", peer, options));

/**
 * Listens on a port, or on "address:port", and waits for each datagram: a list of "bytes", "text" or
 * "json".
 *
 * Ends: never.
 *
 * Defaults: as = bytes.
 *
 * As text: (sine (latest 200 (udp-in 9000 {as "json"})))
 */
export const udpIn = /* @__PURE__ */ $operation("udp-in", (port: Like, options?: { "as"?: Text }): Expr =>
  call("udp-in", port, options));

/**
 * Connects to a WebSocket and waits for each message: "json", "text" or a list of "bytes".
 *
 * Ends: when the peer closes.
 *
 * Defaults: as = json.
 *
 * As text: (sine (latest 200 (map (fn (m) (get "hz" m)) (ws-in "ws://localhost:9002/"))))
 */
export const wsIn = /* @__PURE__ */ $operation("ws-in", (url: Text, options?: { "as"?: Text }): Expr =>
  call("ws-in", url, options));

/**
 * Fetches an HTTP or HTTPS URL for each element, at most once in `every` seconds, and waits for it:
 * data if it is JSON, or else text. `path` lists the keys and indices of the part to keep.
 *
 * Ends: with `every`.
 *
 * Defaults: every = 1, path = False.
 *
 * As text: (sine (latest 200 (http "http://localhost:8000/price" {every 2 path ["ETH" "USD"]})))
 */
export const http = /* @__PURE__ */ $operation("http", (url: Text, options?: { "every"?: Signal; "path"?: Like }): Expr =>
  call("http", url, options));

/**
 * Listens on a UDP port, or on "address:port", and waits for each OSC message that matches the
 * pattern: {address args}.
 *
 * Ends: never.
 *
 * Defaults: pattern = //*.
 *
 * As text: (sine (latest 200 (map (fn (m) (get 0 (get "args" m))) (osc-in 9000 "/fader/[1-4]"))))
 */
export const oscIn = /* @__PURE__ */ $operation("osc-in", (port: Like, pattern?: Text): Expr =>
  call("osc-in", port, pattern));

/**
 * An effect: sends OSC to "host:port", or to a port of this machine, and gives args, a value or a
 * list. It goes in a bundle timed `latency` after its sample, or with `bundle false` bare and on time.
 * Numbers are floats unless `types`, such as "sif", says otherwise.
 *
 * Defaults: types = , latency = 0.05, bundle = True.
 *
 * As text: (sine (hold 1 (each (fn (hz) (osc-out 9100 "/freq" hz)) [220 330 440])))
 */
export const oscOut = /* @__PURE__ */ $operation("osc-out", (to: Like, address: Text, args?: Like, options?: { "types"?: Text; "latency"?: Signal; "bundle"?: Like }): Expr =>
  call("osc-out", to, address, args, options));

/**
 * An effect: sends a datagram at its sample's time, and gives the data. A string goes as it is, a list
 * of whole numbers from 0 to 255 as bytes, and anything else as JSON.
 *
 * As text: (hold 0.5 (each (fn (n) (udp-out 9100 (str "cue " n))) [0 0]))
 */
export const udpOut = /* @__PURE__ */ $operation("udp-out", (to: Like, data: Like): Expr =>
  call("udp-out", to, data));

/**
 * An effect: sends a WebSocket message at its sample's time, and gives the data. A string goes as it
 * is and anything else as JSON, on the connection that `ws-in` of that URL reads.
 *
 * As text: (sine (hold 1 (each (fn (hz) (ws-out "ws://localhost:9002/" {hz hz})) [220 330])))
 */
export const wsOut = /* @__PURE__ */ $operation("ws-out", (url: Text, data: Like): Expr =>
  call("ws-out", url, data));

/**
 * The sound of a slot of the daemon at "host:port", or at a port of this machine, `buffer` seconds
 * late. It is silent while that slot is.
 *
 * Ends: when the other daemon goes.
 *
 * Defaults: slot = main, buffer = 0.1.
 *
 * As text: (lowpass 800 (remote 7780 "drums"))
 */
export const remote = /* @__PURE__ */ $operation("remote", (daemon: Like, slot?: Text, options?: { "buffer"?: Signal }): Expr =>
  call("remote", daemon, slot, options));

/**
 * The text as espeak-ng speaks it, at `speed` words a minute. Text that is not known ahead takes a
 * moment, which `unblock` fills.
 *
 * Ends: with the words.
 *
 * Defaults: voice = en, speed = 175.
 *
 * As text: (speech "a runnel is a small stream")
 */
export const speech = /* @__PURE__ */ $operation("speech", (text: Text, options?: { "voice"?: Text; "speed"?: Signal }): Expr =>
  call("speech", text, options));

/**
 * The newest element of a stream that waits, such as `osc-in`; until there is one, the default. A
 * number is kept across a swap.
 *
 * Ends: with s.
 *
 * As text: (sine (latest 200 (map (fn (m) (get 0 (get "args" m))) (osc-in 9000 "/freq"))))
 */
export const latest = /* @__PURE__ */ $operation("latest", (default_: Like, s: Like): Expr =>
  call("latest", default_, s));

/**
 * Each element of a stream that waits, once. While there is none it gives the filler, a value or the
 * next element of a stream.
 *
 * Ends: with s, or with the filler.
 *
 * As text: (sine (hold 0.1 (+ 200 (unblock 0 (tcp-in 9001)))))
 */
export const unblock = /* @__PURE__ */ $operation("unblock", (filler: Like, s: Like): Expr =>
  call("unblock", filler, s));

/**
 * Plays `(instrument event)` as each element of a stream that waits arrives.
 *
 * Ends: when the events and their notes have.
 *
 * Defaults: voices = 256.
 *
 * As text: (perform-live (fn (m) (* 0.2 (note (get 0 (get "args" m)) 0.3))) (osc-in 9000 "/note"))
 */
export const performLive = /* @__PURE__ */ $operation("perform-live", (instrument: Traced, events: Like, options?: { "voices"?: Signal }): Expr =>
  call("perform-live", instrument, events, options));

/**
 * Cuts a sound short or pads it with silence, to a length that follows `stretch`.
 *
 * Ends: after exactly that time.
 *
 * As text: (cycle (fit 0.25 (* (line 0.3 0 0.05) (noise))))
 */
export const fit = /* @__PURE__ */ $operation("fit", (seconds: Signal, s: Like): Expr =>
  call("fit", seconds, s));

/**
 * Mixes a list of `[time stream]`, in any order, each from its time.
 *
 * Ends: with the last of its streams.
 *
 * As text: (* 0.2 (arrange [[0.05 (note e4)] [0 (note c4)]]))
 */
export const arrange = /* @__PURE__ */ $operation("arrange", (entries: Like): Expr =>
  call("arrange", entries));

/**
 * Plays streams together. Its logical stop is the last of theirs.
 *
 * Ends: with the last of its voices.
 *
 * As text: (* 0.2 (sim (note c4) (note e4) (at 0.25 (note g4))))
 */
export const sim = /* @__PURE__ */ $operation("sim", (...voices: Signal[]): Expr =>
  call("sim", ...voices));

/**
 * Plays `(f 0)` to `(f n-1)` together. Voices are made as their time nears, so n can be huge.
 *
 * Ends: with the last of its voices.
 *
 * As text: (simrep 8 (fn (i) (* 0.1 (at (* i 0.1) (note (+ c4 i) 0.2)))))
 */
export const simrep = /* @__PURE__ */ $operation("simrep", (n: Signal, f: Traced): Expr =>
  call("simrep", n, f));

/**
 * Plays streams one after another, each from the logical stop of the one before.
 *
 * Ends: when its last part, and any tail still ringing, has ended.
 *
 * As text: (* 0.2 (seq (slice 0 0.25 (sine 440)) (slice 0 0.25 (sine 660))))
 */
export const seq = /* @__PURE__ */ $operation("seq", (...parts: Like[]): Expr =>
  call("seq", ...parts));

/**
 * One element and then a stream, which is evaluated only when it is reached.
 *
 * Ends: with s.
 *
 * As text: (def (powers x) (cons x (powers (* x 2)))) (powers 1)
 */
export const cons = /* @__PURE__ */ $operation("cons", (x: Like, s: Like): Expr =>
  call("cons", x, s));

/**
 * Plays `(f 0)` to `(f n-1)` one after another. Each is made when it is reached, so n can be huge.
 *
 * Ends: as `seq` does.
 *
 * As text: (* 0.2 (seqrep 4 (fn (i) (note (+ c4 (* 3 i)) 0.2))))
 */
export const seqrep = /* @__PURE__ */ $operation("seqrep", (n: Signal, f: Traced): Expr =>
  call("seqrep", n, f));

/**
 * Plays a stream again and again, with fresh chance each time.
 *
 * Ends: never.
 *
 * As text: (cycle [1 2 3])
 */
export const cycle = /* @__PURE__ */ $operation("cycle", (s: Like): Expr =>
  call("cycle", s));

/**
 * Plays a stream n times, with fresh chance each time.
 *
 * Ends: after n rounds.
 *
 * As text: (repeat 2 [1 2 3])
 */
export const repeat = /* @__PURE__ */ $operation("repeat", (n: Signal, s: Like): Expr =>
  call("repeat", n, s));

/**
 * Plays a stream of streams one after another.
 *
 * Ends: as `seq` does.
 *
 * As text: (join (map (fn (n) (take n (count))) (count)))
 */
export const join = /* @__PURE__ */ $operation("join", (streams: Like): Expr =>
  call("join", streams));

/**
 * Plays s to its end, then f of its result. The result of `take` or `slice` is the rest of their
 * input.
 *
 * Ends: with the stream that f gives.
 *
 * As text: (bind (fn (more) (seq [100 200] more)) (take 3 (count)))
 */
export const bind = /* @__PURE__ */ $operation("bind", (f: Traced, s: Like): Expr =>
  call("bind", f, s));

/**
 * The stream that a function of no arguments gives, made anew each time it is played.
 *
 * Ends: with the stream that f gives.
 *
 * As text: (cycle (defer (fn () (take (random 1 4) (count)))))
 */
export const defer = /* @__PURE__ */ $operation("defer", (f: Traced): Expr =>
  call("defer", f));

/**
 * Plays b at a speed that varies, where 1 is as written: an accelerando or ritardando. The curve is
 * timed in b's own score time, and keeps its last value.
 *
 * Ends: with b.
 *
 * As text: (loud -12 (tempo-curve (line 1 4 2) (seqrep 8 (fn (i) (note (+ c4 i) 0.25)))))
 */
export const tempoCurve = /* @__PURE__ */ $operation("tempo-curve", (speed: Signal, b: Like): Expr =>
  call("tempo-curve", speed, b));

/**
 * Makes every score time in b a number of beats. The tempo may be a curve, timed in beats.
 *
 * Ends: with b.
 *
 * As text: (loud -12 (bpm 120 (seq (note c4 1) (note e4 1/2) (note g4 1/2))))
 */
export const bpm = /* @__PURE__ */ $operation("bpm", (beatsAMinute: Signal, b: Like): Expr =>
  call("bpm", beatsAMinute, b));

/**
 * Sets the beats in a bar for `bars` and `at-bar`; without it there are 4.
 *
 * Ends: with b.
 *
 * As text: (loud -12 (bpm 180 (meter 3 (note c4 (bars 1)))))
 */
export const meter = /* @__PURE__ */ $operation("meter", (beats: Signal, b: Like): Expr =>
  call("meter", beats, b));

/**
 * The beats in n bars of the meter in force, for use as a score time.
 *
 * Ends: with n, if that is a finite stream.
 *
 * As text: (loud -12 (bpm 240 (note c4 (bars 1))))
 */
export const bars = /* @__PURE__ */ $operation("bars", (n: Signal): Expr =>
  call("bars", n));

/**
 * Starts b on a bar and beat, both counted from 1.
 *
 * Ends: with b.
 *
 * As text: (loud -12 (bpm 240 (sim (note c4) (at-bar 2 1 (note g4)))))
 */
export const atBar = /* @__PURE__ */ $operation("at-bar", (bar: Signal, beat: Signal, b: Like): Expr =>
  call("at-bar", bar, beat, b));

/**
 * Starts b later, by a time that follows the stretch; a negative time starts it early.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (sim (note c4) (at 0.5 (note g4))))
 */
export const at = /* @__PURE__ */ $operation("at", (seconds: Signal, b: Like): Expr =>
  call("at", seconds, b));

/**
 * Starts b at a time counted from the start of the piece, whatever the stretch.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (stretch 2 (at-abs 0.1 (note c4 0.25))))
 */
export const atAbs = /* @__PURE__ */ $operation("at-abs", (seconds: Signal, b: Like): Expr =>
  call("at-abs", seconds, b));

/**
 * Multiplies every score time in b. A stream is read once; `tempo-curve` varies in time.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (stretch 0.25 (seq (note c4) (note e4))))
 */
export const stretch = /* @__PURE__ */ $operation("stretch", (factor: Signal, b: Like): Expr =>
  call("stretch", factor, b));

/**
 * Replaces the stretch, and any tempo curve: a grace note stays short.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (stretch 3 (stretch-abs 0.1 (note c4))))
 */
export const stretchAbs = /* @__PURE__ */ $operation("stretch-abs", (factor: Signal, b: Like): Expr =>
  call("stretch-abs", factor, b));

/**
 * Lengthens or shortens notes without moving them: legato or staccato.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (sustain 0.5 (seq (note c4 0.3) (note e4 0.3))))
 */
export const sustain = /* @__PURE__ */ $operation("sustain", (factor: Signal, b: Like): Expr =>
  call("sustain", factor, b));

/**
 * Replaces the sustain.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (sustain 0.5 (sustain-abs 1 (note c4))))
 */
export const sustainAbs = /* @__PURE__ */ $operation("sustain-abs", (factor: Signal, b: Like): Expr =>
  call("sustain-abs", factor, b));

/**
 * Adds to the transposition. If the amount is a stream, each note reads it once, at its own start.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (transpose 7 (note c4)))
 */
export const transpose = /* @__PURE__ */ $operation("transpose", (semitones: Signal, b: Like): Expr =>
  call("transpose", semitones, b));

/**
 * Replaces the transposition.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (transpose 7 (transpose-abs 0 (note c4))))
 */
export const transposeAbs = /* @__PURE__ */ $operation("transpose-abs", (semitones: Signal, b: Like): Expr =>
  call("transpose-abs", semitones, b));

/**
 * A transposition that notes follow while they sound. After its end it stays at its last value.
 *
 * Ends: with b.
 *
 * As text: (* 0.2 (glissando (line 0 12 1) (note c4)))
 */
export const glissando = /* @__PURE__ */ $operation("glissando", (semitones: Signal, b: Like): Expr =>
  call("glissando", semitones, b));

/**
 * Adds to the loudness, which `note` and `cue` apply. If the amount is a stream, each note reads it
 * once, at its own start.
 *
 * Ends: with b.
 *
 * As text: (loud (line -30 -10 1) (seqrep 4 (fn (i) (note c4 0.25))))
 */
export const loud = /* @__PURE__ */ $operation("loud", (db: Signal, b: Like): Expr =>
  call("loud", db, b));

/**
 * Replaces the loudness.
 *
 * Ends: with b.
 *
 * As text: (loud -40 (loud-abs -12 (note c4)))
 */
export const loudAbs = /* @__PURE__ */ $operation("loud-abs", (db: Signal, b: Like): Expr =>
  call("loud-abs", db, b));

/**
 * Changes the level of any sound continuously. After its end the amount stays at its last value.
 *
 * Ends: with b.
 *
 * As text: (crescendo (line -40 -10 1) (note c4))
 */
export const crescendo = /* @__PURE__ */ $operation("crescendo", (db: Signal, b: Signal): Expr =>
  call("crescendo", db, b));

/**
 * A band-limited pulse wave: 1 for the first `width` of each cycle, and then -1.
 *
 * Ends: with hz, if that is a finite stream.
 *
 * Defaults: width = 0.5, phase = 0.
 *
 * As text: (* 0.2 (square 110 {width (+ 0.5 (* 0.3 (sine 1)))}))
 */
export const pulse = /* @__PURE__ */ $operation("square", (hz: Signal, options?: { "width"?: Signal; "phase"?: Signal }): Expr =>
  call("square", hz, options));

/**
 * Random picks from the supply, which may repeat at any time.
 *
 * Ends: never.
 *
 * As text: (select-alea [60 62 65 67])
 */
export const alea = /* @__PURE__ */ $operation("select-alea", (supply: Like): Expr =>
  call("select-alea", supply));

/**
 * Random picks in which no item returns until all have been used.
 *
 * Ends: never.
 *
 * As text: (select-series [60 62 65 67])
 */
export const series = /* @__PURE__ */ $operation("select-series", (supply: Like): Expr =>
  call("select-series", supply));

/**
 * The items of the supply in their own order, again and again.
 *
 * Ends: never.
 *
 * As text: (select-sequence [60 62 65 67])
 */
export const sequence = /* @__PURE__ */ $operation("select-sequence", (supply: Like): Expr =>
  call("select-sequence", supply));

/**
 * A sine wave from -1 to 1, within -110 dB of exact. `phase` is in cycles, and may be a stream.
 *
 * Ends: with hz, if that is a finite stream.
 *
 * Defaults: phase = 0.
 *
 * As text: (* 0.2 (sine (+ 440 (* 5 (sine 6)))))
 */
export const osc = /* @__PURE__ */ $operation("sine", (hz: Signal, options?: { "phase"?: Signal }): Expr =>
  call("sine", hz, options));
