"""The phone's page in a real browser, from touch to recorded sound."""
import pytest

from handset import Handset
from harness import sine, strongest_frequency, wait_for, write_wav
from phones import LISTEN, SINES, Member, await_members, moment, value_of


@pytest.fixture(scope="module")
def handset(tmp_path_factory):
    with Handset(tmp_path_factory.mktemp("chromium")) as opened:
        yield opened


@pytest.fixture
def show(start_daemon, handset):
    """A daemon that the handset has joined, by one tap."""
    daemon = start_daemon(*LISTEN)
    handset.visit(f"http://{daemon.audience}/")
    handset.photograph("door")
    handset.touch("#join")
    await_members(daemon, 1)
    yield daemon
    handset.visit("about:blank")


def near(daemon, name, value, tolerance):
    wait_for(lambda: abs(value_of(daemon, f'(crowd-mean "{name}" -999)') - value) <= tolerance)


def test_a_finger_on_the_pad_is_heard(show, handset):
    show.call("play", text=f"""(with-controls [(phone-pad "hz" "y" {{min 200 max 1000}})]
                                 (sim (send-text "all" "Find a note you like") {SINES}))""")
    handset.touch(".pad .surface", (0.2, 0.8), (0.5, 0.5), (0.75, 0.25))
    near(show, "y", 0.75, 0.01)
    heard = moment(show)
    handset.photograph("pad")
    assert strongest_frequency(show.recording()[heard, 0]) == pytest.approx(800, abs=4)


def test_every_other_control_reaches_the_piece(show, handset):
    with show.connect() as operator:
        operator.call("subscribe")
        operator.call("play", text="""
            (def (echo-of name) (perform (fn (e) (do (emit name (get "value" e)) (rest 0.1))) (crowd-events name)))
            (with-controls [(phone-slider "level" {label "How warm is it?"}) (phone-buttons "hit" ["Low" "Mid" "High"])
                            (phone-choice "next" ["Rain" "Sun"] {label "What next?"}) (phone-text "word")]
              (sim (echo-of "hit") (echo-of "word")))""")
        handset.touch(".slider input", (0.5, 0.5))
        near(show, "level", 0.5, 0.05)
        handset.touch(".choice button:last-child")
        near(show, "next", 1, 0)
        handset.touch(".buttons button:last-child")
        handset.value("document.querySelector('.text input').focus()")
        handset.call("Input.insertText", text="héllo")
        handset.touch(".text button")
        assert [operator.notification("message")["value"] for _ in range(2)] == [2, "héllo"]
    handset.photograph("controls")
    assert handset.value("document.documentElement.scrollWidth <= innerWidth")


def test_tilting_moves_its_inputs(show, handset):
    show.call("play", text='(with-controls [(phone-tilt "x" "y" {min -1 max 1})] (const 0))')
    handset.until("!!document.querySelector('.tilt')")
    handset.call("DeviceOrientation.setDeviceOrientationOverride", alpha=0, beta=35, gamma=22.5)
    near(show, "x", 0.5, 0.01)
    near(show, "y", 0.5, 0.01)
    handset.call("DeviceOrientation.clearDeviceOrientationOverride")


def test_colour_and_text_are_shown_and_markup_is_not_obeyed(show, handset):
    show.call("play", text='(seq (send-color "all" "#f2b134" {fade 0}) (send-text "all" "<i>Sun</i> & rain"))')
    assert handset.until("document.getElementById('words').textContent") == "<i>Sun</i> & rain"
    assert handset.value("getComputedStyle(document.body).backgroundColor") == "rgb(242, 177, 52)"
    assert handset.value("getComputedStyle(document.getElementById('words')).color") == "rgb(0, 0, 0)"
    handset.photograph("colour")


def test_sounds_are_started_at_their_shared_time(show, handset, tmp_path):
    write_wav(tmp_path / "ping.wav", sine(440, 12000))
    handset.until("speaker.context.state == 'running'")
    handset.value("""window.started = [];
        for (const kind of [AudioScheduledSourceNode, AudioBufferSourceNode]) kind.prototype.start = function (when) {
          started.push([when - this.context.currentTime, this.buffer?.duration ?? this.frequency.value]);
        }""")
    show.call("play", text='(seq (send-sound "all" 880 {delay 1000}) (send-sound "all" "ping.wav" {delay 1000}))')
    waits, sounds = zip(*handset.until("started.length == 2 && started"))
    assert sounds == pytest.approx((880, 0.25), abs=0.001)
    assert all(900 < wait < 1001 for wait in waits)


def test_it_comes_back_by_itself_and_as_itself(show, handset, start_daemon):
    show.call("play", text=SINES)
    handset.touch(".slider input", (0.5, 0.5))
    near(show, "hz", 275, 5)
    handset.value("window.before = link.socket; link.socket.close()")
    handset.until("link.socket != before && document.querySelector('#state.live')?.textContent == 'Member 1'")
    show.stop()
    handset.until("document.getElementById('state').textContent.startsWith('Reconnecting')")
    restarted = start_daemon("--audience", show.audience, record=False)
    near(restarted, "hz", 275, 5)
    restarted.call("audience", action="remove", member=1)
    handset.until("document.getElementById('notice').textContent.includes('removed')")


def test_the_projectors_page_counts_the_members(start_daemon, handset):
    daemon = start_daemon(*LISTEN)
    handset.resize(1280, 720)
    with Member(daemon.audience):
        handset.visit(f"http://{daemon.audience}/join")
        assert handset.until("document.getElementById('count').textContent") == "1 here"
        handset.photograph("projector")
    handset.resize(375, 667)
