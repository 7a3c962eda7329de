"""Random pieces. They are made only of the words below, so none can name a socket, a program or a file."""
import re

# A capital word stands for any entry under it. The first entry of each leads to an end.
GRAMMAR = {
    "SOUND": ["(sine HZ)", "(saw HZ)", "(square HZ)", "(noise)", "(+ SOUND SOUND)", "(* SOUND (sine SLOW))",
              "(lowpass HZ SOUND)", "(ladder HZ SOUND)", "(reverb SOUND)", "(delay SHORT SOUND)", "(drive 3 SOUND)",
              "(cycle (slice 0 SHORT SOUND))", "(seq (slice 0 SLOW SOUND) SOUND)", "(resample SLOW SOUND)",
              "(simrep FEW (fn (i) (sine (+ i HZ))))", "(cycle (freeze (slice 0 SHORT (saw PLAIN))))",
              '(cycle (sample "upload-FEW"))', "part-FEW", "(mono (dirt PATTERN))",
              '(audience (fn (m) (sine (member-input "hz" 220 m))))',
              '(with-controls [(phone-buttons "hit" ["a" "b"])] (perform (fn (e) NOTE) (crowd-events "hit")))'],
    "HZ": ["PLAIN", "(+ PLAIN (* 50 (sine SLOW)))", "(hold SHORT (rand 100 900))", '(control "knob-FEW" PLAIN)',
           '(hold SHORT (feed "feed-FEW" 220))', "(+ 200 (crowd-count))"],
    "PATTERN": ['#"bd sn"', '#"bd(3,8), hh*FEW?"', '#"<bd cp> [~ sn]"', "(fast SLOW PATTERN)", "(rev PATTERN)",
                "(stack PATTERN PATTERN)", "(every FEW rev PATTERN)"],
    "NOTE": ["(note (+ 60 FEW) SHORT)", "(* (line 1 0 SHORT) (saw PLAIN))"],
    # These go wrong, at once or while they play.
    "ACCIDENT": ["(/ (sine PLAIN) 0)", "(cycle (empty))", "(filter (fn (x) (> x 2)) (noise))", "(collect (count))",
                 "(let ((f (fn (g) (+ 1 (g g))))) (f f))", '(map (fn (x) (get "no" x)) (noise))'],
    "TROUBLE": ["ACCIDENT", "(seq (slice 0 SHORT SOUND) (defer (fn () ACCIDENT)))",
                "(sim SOUND (at SHORT (defer (fn () ACCIDENT))))"],
    # Only on the second channel, and too quiet to stir the limiter, which would turn the tone down too.
    "PIECE": ["(channels 0 (* 0.02 (clip -1 1 (mono SOUND))))", "(pan 1 (* 0.02 (clip -1 1 SOUND)))",
              '(perform (fn (e) (pan 1 (* 0.002 NOTE))) #"60 [64 67]*FEW")'],
    "TROUBLED": ["(channels 0 (* 0.02 (clip -1 1 (mono TROUBLE))))"],
    "MISTAKE": ["(sien PLAIN)", "(sine)", "(+ SOUND", "SOUND)", '#"bd [sn"', "(sine “PLAIN”)", "[" * 600, ""],
}
FEW = range(1, 5)
NUMBERS = {"PLAIN": (50, 2000), "SLOW": (0.3, 3), "SHORT": (0.02, 0.3)}


def invent(chance, word, depth=5):
    if word == "FEW":
        return str(chance.choice(FEW))
    if word in NUMBERS:
        return f"{chance.uniform(*NUMBERS[word]):.3f}"
    form = chance.choice(GRAMMAR[word]) if depth > 0 else GRAMMAR[word][0]
    return re.sub("[A-Z]+", lambda match: invent(chance, match[0], depth - 1), form)
