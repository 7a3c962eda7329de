import pytest

from harness import RUNNEL, strongest_frequency, wait_for
from terminal import CTRL_C, CTRL_D, LEFT, UP

PROMPT = "runnel> "


@pytest.fixture
def repl(terminal, daemon):
    started = terminal("repl", "--server", daemon.address)
    started.expect(PROMPT)
    return started


def enter(repl, keys, answer):
    repl.type(keys + "\r")
    repl.expect(answer)
    repl.expect(PROMPT)


def test_a_definition_over_several_lines_stays_with_the_daemon(repl, daemon):
    repl.type('(def (größe n) ; not a bracket: )\r')
    repl.expect(r"\.\.\. ")
    enter(repl, "(if (< n 2) 1 (* n (größe (- n 1)))))", "defined größe\n")
    enter(repl, "(größe 5)", "\n120\n")
    assert daemon.call("eval", text="(größe 4)")["value"] == 24


def test_editing_and_a_history_that_lasts(repl, terminal, daemon):
    repl.type("(+ 100 ; why\r")
    repl.expect(r"\.\.\. ")
    enter(repl, f"2){LEFT}0", "\n120\n")
    repl.type(CTRL_D)
    assert repl.status() == 0
    again = terminal("repl", "--server", daemon.address)
    again.expect(PROMPT)
    enter(again, f"{UP}{LEFT} 3", "\n123\n")


def test_completion_and_help_come_from_the_daemon(repl, daemon):
    enter(repl, "(def twelve 12)", "defined")
    enter(repl, "(midi->h\t(+ 57 twel\t))", "\n440")
    repl.type("(si\t")
    repl.expect("sin sine")
    repl.type("ne \t")
    repl.expect(r"\(sine hz")
    repl.expect(PROMPT)
    repl.type(CTRL_C)
    repl.expect("\n.*" + PROMPT)
    repl.type(":help lowpass\r")
    described = next(o for o in daemon.call("describe")["operations"] if o["name"] == "lowpass")
    assert described["help"] in repl.expect("(?s).*Example")


@pytest.mark.parametrize("play, stop", [(':play "a" {}', ":stop a"), ('(play "a" {} {{fade 1/100}})', "(stop)")])
def test_play_set_and_stop(repl, daemon, play, stop):
    enter(repl, ":set hz (* 2 165)", "\n")
    enter(repl, play.format('(* 0.2 (sine (control "hz" 100)))'), "a: playing")
    daemon.run_for(0.5)
    enter(repl, stop, "\n")
    wait_for(lambda: not daemon.call("status")["slots"])
    assert strongest_frequency(daemon.recording()[:, 0]) == 330


def test_a_fault_appears_while_typing_and_the_line_is_kept(repl, daemon):
    repl.type("(+ 40 ")
    repl.expect("40 ")
    daemon.call("play", text='(seq (take 4800 (const 0)) (map (fn (x) (* x 0.1)) [1 "two"]))', slot="other")
    repl.expect('slot "other"')
    repl.expect(r"runnel> \(\+ 40")
    enter(repl, "2)", "\n42\n")


def test_the_line_comes_back_after_ctrl_z(terminal, daemon):
    shell = terminal("--norc", program="bash")
    shell.type(f"{RUNNEL} repl --server {daemon.address}\r")
    shell.expect(PROMPT)
    shell.type("(+ 40 ")
    shell.expect("40 ")
    shell.type("\x1a")
    shell.expect("Stopped")
    shell.type("fg\r")
    shell.expect(r"runnel> \(\+ 40")
    enter(shell, "2)", "\n42\n")


def test_it_outlives_its_daemon(repl, daemon, start_daemon):
    daemon.stop()
    repl.expect("has gone away")
    start_daemon(port=daemon.port)
    enter(repl, "(+ 1 2)", "\n3\n")


@pytest.mark.parametrize("entry, cause, culprit", [
    ("(def (f x)\n  (+ x sien))", ":2:8:", "sien))"),
    (":play (sien 440)", 'did you mean "sine"', "sien"),
    (":play sine 440", "expected one expression", "440"),
    (":play 0 {fdae 1}", "the options are", "{fdae"),
    (":paly 0", 'did you mean "play"', ":paly"),
    (":set hz", "expected :set NAME VALUE", ":set"),
    ("(+ 1 2))", ":1:8:", ")"),
    ("(+ 1 2]", ":1:7:", "]"),
    ("(def)", "the name to define", ")"),
])
def test_a_mistake_is_pointed_at_and_the_next_entry_works(runnel, daemon, entry, cause, culprit):
    done = runnel("repl", "--server", daemon.address, input=entry + "\n(+ 1 2)\n", status=1)
    first, line, caret = done.stderr.splitlines()
    assert cause in first and line[caret.index("^"):].startswith(culprit)
    assert done.stdout == "3\n"


def test_an_import_lasts_and_does_not_move_faults(runnel, daemon, tmp_path):
    (tmp_path / "lib.rnl").write_text("(def seven 7)")
    entries = '(import "lib")\n(def (f x) (* x seven))\n(f seven)\n(f sevne)\n'
    done = runnel("repl", "--server", daemon.address, input=entries, status=1)
    assert done.stdout.endswith("\n49\n") and "<entry 4>:1:4:" in done.stderr


def test_load_and_a_private_daemon(runnel, tmp_path):
    (tmp_path / "defs.rnl").write_text("(def a 2)\r\n(def (times b)\r\n  (* a b))", encoding="utf-16")
    done = runnel("repl", "--private", "--device", "null", input=":load defs.rnl\n(times 4)\n:quit\n5\n")
    assert done.stdout == "defined a\ndefined times\n8\n"


def test_exit_leaves_too(runnel, daemon):
    assert runnel("repl", "--server", daemon.address, input="1\nexit\n2\n").stdout == "1\n"
