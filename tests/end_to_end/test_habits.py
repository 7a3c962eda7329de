"""What people bring from other languages is answered with how Runnel spells it."""
import pytest


@pytest.mark.parametrize("text, place, advice", [
    ("(sine 440) * 0.2", "1:12", "write (* a b)"),
    ("(def (f x) x + 1) (f 1)", "1:14", "write (+ a b)"),
    ("(let ((a 1)) a / 2)", "1:16", "write (/ a b)"),
    ("(0.2 * (sine 440))", "1:2", "name first"),
    ("sine(440)", "1:6", "name first"),
    ("// a tone\n(sine 440)", "1:1", "semicolon"),
    ("/* a tone */ (sine 440)", "1:1", "semicolon"),
    ("# a tone\n(sine 440)", "1:1", "semicolon"),
    ("(sine 440)\n-- a tone", "2:1", "semicolon"),
    ("（sine 440）", "1:1", "full-width bracket; write ("),
    ("(first [1 2］)", "1:12", "full-width bracket; write ]"),
    ("(define x 1)", "1:2", '"def"'),
    ("(lambda (x) x)", "1:2", '"fn"'),
    ("(mtof 60)", "1:2", '"midi->hz"'),
    ("(note C#4)", "1:7", "small letters"),
    ("(sample kick.wav)", "1:9", "double quotes"),
    ("#'bd sn'", "1:1", '#"bd sn"'),
])
def test_a_habit_gets_advice(runnel, text, place, advice):
    first_line = runnel("eval", "-", input=text, status=1).stderr.splitlines()[0]
    assert f":{place}: " in first_line and advice in first_line


@pytest.mark.parametrize("text", ["(def define 3) define", "(def (f) 1 +) ((f) 1 2)", '// (a sum)\n["add", 1, 2]'])
def test_what_only_looks_like_one_works(runnel, text):
    assert runnel("eval", "-", input=text).stdout == "3\n"
