"""What pieces make of an audience, and what they send to it."""
import base64
from contextlib import ExitStack

import numpy as np
import pytest

from harness import RpcError, sine, strongest_frequency, write_wav
from phones import LISTEN, SINES, Member, await_members, moment, value_of


@pytest.fixture
def show(start_daemon):
    return start_daemon(*LISTEN)


@pytest.fixture
def members(show):
    with ExitStack() as stack:
        yield [stack.enter_context(Member(show.audience)) for _ in range(4)]


@pytest.fixture
def hear(show):
    """hear(events) performs them, and gives a function that waits for the next of them."""
    with show.connect() as operator:
        operator.call("subscribe")

        def play(events, around="{}"):
            operator.call("play", text=around.format(f'(perform (fn (e) (do (emit "e" e) (rest 0.01))) {events})'))
            show.run_for(0.05)
            return lambda: operator.notification("message")["value"]

        yield play


def test_the_crowd_is_measured(show, members):
    for member, x in zip(members, [0.1, 0.2, 0.9]):
        member.tell("x", x)
        member.tell("vote", 0 if x == 0.1 else 2)
    assert value_of(show, "(crowd-count)") == 4
    assert value_of(show, "(crowd-count {group (crowd-group 0 3)})") == 1
    assert value_of(show, '(crowd-mean "x")') == pytest.approx(0.4)
    assert value_of(show, '(crowd-mean "x" 0 {group (crowd-group 1 2)})') == pytest.approx(0.5)
    assert value_of(show, '(crowd-mean "unset" 7)') == 7
    assert value_of(show, '(crowd-histogram "x" 4)') == [2, 0, 0, 1]
    assert value_of(show, '(crowd-vote "vote")') == 2
    assert set(show.call("eval", text="(crowd-pick)", take=200)["value"]) == {1, 2, 3, 4}
    assert set(show.call("eval", text="(crowd-pick {group (crowd-group 0 2)})", take=200)["value"]) == {2, 4}


def test_values_stay_within_the_declared_range(show, members):
    show.call("play", text=f'(with-controls [(phone-slider "hz" {{min 100 max 800}})] {SINES})')
    assert members[0].controls("hz")[0] == {"type": "slider", "name": "hz", "min": 100, "max": 800}
    members[0].tell("hz", 5000)
    members[1].tell("hz", -3)
    assert [value_of(show, f'(member-input "hz" 0 {m})') for m in (1, 2)] == [800, 100]


def test_an_input_that_is_not_declared_gets_a_slider_until_the_piece_stops(show, members):
    show.call("play", text=SINES)
    assert members[0].controls("hz")[0]["default"] == 220
    show.call("stop")
    members[0].controls()


def test_a_control_ends_with_its_section_and_its_range_with_its_piece(show, members):
    gate = '(* 0 (until (fn (x) (> x 0)) (control "go" 0)))'
    show.call("play", text=f'(sim {SINES} (with-controls [(phone-slider "hz" {{min 100 max 300}})] {gate}))')
    members[0].controls("hz")
    members[0].tell("hz", 500)
    show.call("set", name="go", value=1)
    members[0].controls()
    assert value_of(show, '(crowd-mean "hz")') == 300
    show.call("play", text=SINES)
    members[0].controls("hz")
    assert value_of(show, '(crowd-mean "hz")') == 500


def test_the_slider_of_an_input_that_is_read_now_and_then_stays(show, members):
    show.call("play", text='(sim (* 0 (hold 0.3 (crowd-mean "x"))) (at 1 (send-text "all" "done")))')
    members[0].controls("x")
    members[0].notification("text")
    assert not [message for message in members[0]._unread if message.get("method") == "controls"]


def test_a_vote_chooses_the_next_section_and_its_controls(show, members):
    members[3].tell("next", 0)  # before the ballot, so it does not count
    show.call("play", text="""
        (seq (with-controls [(phone-choice "next" ["low" "high"])] (* 0 (until (fn (x) (> x 0)) (control "go" 0))))
             (by-vote "next" (* 0.1 (sine 200)) (with-controls [(phone-pad "x" "y")] (* 0.1 (sine 900)))))""")
    assert members[0].controls("next")[0]["labels"] == ["low", "high"]
    members[0].tell("next", 1)
    show.call("set", name="go", value=1)
    members[0].controls("x")
    chosen = moment(show)
    assert strongest_frequency(show.recording()[chosen, 0]) == 900


def test_taps_and_texts_are_events_and_text_stays_text(members, hear):
    heard = hear('(crowd-events "e")')
    text = '") (panic) <b>é\\'
    members[1].tell("other", 1, "tap")
    members[1].tell("e", 2, "tap")
    members[2].tell("e", text)
    members[2].tell("e", "é" * 500)
    assert [heard() for _ in range(3)] == [
        {"member": 2, "value": 2}, {"member": 3, "value": text}, {"member": 3, "value": "é" * 100}]


def test_a_tap_stays_within_its_buttons(members, hear):
    heard = hear('(crowd-events "e")', '(with-controls [(phone-buttons "e" ["a" "b"])] {})')
    for value in (99, -1, 0.5):
        members[0].tell("e", value, "tap")
    members[0].tell("e", "not a button")
    members[0].tell("e", 1, "tap")
    assert [heard()["value"] for _ in range(4)] == [1, 0, 0, 1]


def test_a_members_events_keep_state_through_stream_operations(members, hear):
    heard = hear("""(map (fn (total) {total total})
                      (scan (fn (total e) (+ total (get "value" e))) 0
                        (drop 1 (filter (fn (e) (> (get "value" e) 0)) (member-events "e" m)))))""",
                 "(audience (fn (m) {}))")
    for who, value in [(0, 5), (1, 5), (0, 0), (0, 1), (1, 10), (0, 2)]:
        members[who].tell("e", value, "tap")
    assert [heard()["total"] for _ in range(3)] == [1, 10, 3]


@pytest.mark.parametrize("events", ["(crowd-joins)", "(crowd-leaves)"])
def test_joins_and_leaves_are_events(show, hear, events):
    heard = hear(events)
    with Member(show.audience) as member:
        pass
    assert heard()["member"] == member.id


def test_a_piece_sends_to_one_a_group_or_all_and_latecomers_catch_up(show, members):
    show.call("play", text="""(seq (send-text 3 "solo") (send-color (crowd-group 1 2) "red")
                                   (send-color (crowd-group 0 2) "blue") (send-text "all" "end") (rest 1))""")
    assert [member.notification("color")["color"] for member in members] == ["red", "blue", "red", "blue"]
    assert [member.notification("text")["text"] for member in members] == ["end", "end", "solo", "end"]
    with Member(show.audience) as late:
        assert (late.notification("color")["color"], late.notification("text")["text"]) == ("red", "end")


def test_sounds_have_a_shared_time_and_only_sound_files_can_be_fetched(show, members, tmp_path):
    write_wav(tmp_path / "ping.wav", sine(440, 10000))
    (tmp_path / "notes.txt").write_text("private")
    show.call("play", text="""(seq (send-sound "all" 880 {delay 600}) (rest 0.25)
                                   (send-sound "all" "ping.wav" {delay 600}) (send-sound "all" "notes.txt"))""")
    tone, file, _ = [members[0].notification("sound") for _ in range(3)]
    assert members[1].notification("sound") == tone
    assert file["at"] - tone["at"] == pytest.approx(0.25, abs=0.1)
    assert 500 < tone["at"] - members[0].call("sync")["now"] < 601
    parts = members[0].call("fetch", file="ping.wav")["parts"]
    fetched = [base64.b64decode(members[0].call("fetch", file="ping.wav", part=i)["data"]) for i in range(parts)]
    assert b"".join(fetched) == (tmp_path / "ping.wav").read_bytes()
    with pytest.raises(RpcError):
        members[0].call("fetch", file="notes.txt")


def test_a_fault_in_one_members_voice_spares_the_others(show):
    show.call("play", text='(audience (fn (m) (if (= m 1) (get "x" {}) (* 0.1 (sine 500)))))')
    with Member(show.audience), Member(show.audience):
        await_members(show, 2)
        heard = moment(show)
    assert strongest_frequency(show.recording()[heard, 0]) == 500


@pytest.mark.parametrize("text, cause", [
    ('(phone-slider "x" {min 2 max 1})', "min must be below its max"),
    ('(phone-choice "x" [])', "1 to 32 labels"),
    ("(with-controls [3] (sine 1))", "expected a control"),
    ("(crowd-group 2 2)", "no group 2 among 2"),
    ('(send-text "everyone" "x")', 'expected "all"'),
    ('(member-input "x" 0 -1)', "expected a member"),
])
def test_mistakes_are_named(runnel, text, cause):
    assert cause in runnel("eval", "-e", text, status=1).stderr


def test_a_simulated_crowd_follows_the_seed(render):
    takes = [render(SINES, "--seconds", 4, "--crowd", 3, "--seed", seed) for seed in (1, 1, 2)]
    assert np.array_equal(takes[0], takes[1]) and not np.array_equal(takes[0], takes[2])
    assert render("(crowd-count)", "--seconds", 4, "--crowd", 25)[-1, 0] == 25
