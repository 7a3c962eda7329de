"""The console, in Chromium, against a daemon whose recording is checked."""
import os
import shutil
import socket
import subprocess

import numpy as np
import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service

from harness import PATIENCE, RATE, Connection, strongest_frequency, wait_for

MARKUP = "<img/src=x/onerror=document.title='run'>"


class Page:
    def __init__(self, driver):
        self.driver = driver

    def open(self, daemon, query=""):
        self.driver.get(f"http://{daemon.address}/{query}")
        self.wait_for_text("#connection", "connected")
        return self

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def find(self, selector):
        return wait_for(lambda: self.all(selector))[0]

    def texts(self, selector):
        return self.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)", selector)

    def wait_for_text(self, selector, text):
        wait_for(lambda: any(text in each for each in self.texts(selector)))

    def press(self, label, within="body"):
        wait_for(lambda: [button for button in self.all(f"{within} button") if button.text == label])[0].click()

    def control_key(self, key):
        ActionChains(self.driver).key_down(Keys.CONTROL).send_keys(key).key_up(Keys.CONTROL).perform()

    def type(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def write(self, text):
        """In place of the piece, as if pasted."""
        self.find(".cm-content").click()
        self.control_key("a")
        self.type(Keys.DELETE)
        self.driver.execute_cdp_cmd("Input.insertText", {"text": text})
        wait_for(lambda: self.piece() == text)

    def play(self, text):
        self.write(text)
        self.control_key(Keys.ENTER)

    def piece(self):
        return "\n".join(self.texts(".cm-line"))

    def is_drawn(self, canvas):
        """Whether anything lies in the part where silence leaves nothing."""
        return self.driver.execute_script("""
            const canvas = document.querySelector(arguments[0]);
            const [width, height] = [canvas.width * 0.9, canvas.height * arguments[1]];
            const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
            return data.some((byte) => byte > 0);""", canvas, 1 if canvas == "#roll" else 0.45)


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "no-proxy-server", "mute-audio", "window-size=1440,1000",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@pytest.fixture
def tab(chromium):
    yield Page(chromium)
    chromium.get("about:blank")
    assert [entry for entry in chromium.get_log("browser") if entry["source"] != "network"] == []


@pytest.fixture
def page(tab, daemon):
    return tab.open(daemon)


def playing(daemon, slot="main", after=0):
    """The slot's status, once it plays something with an id above `after`."""
    def look():
        status = daemon.call("status")["slots"].get(slot)
        return status and status["state"] == "playing" and status["id"] > after and status

    return wait_for(look)


def passage(daemon):
    """The frames of half a second that begins once fades and slides are over."""
    start = daemon.call("status")["frame"] + RATE // 10
    daemon.run_until(start + RATE // 2)
    return slice(start, start + RATE // 2)


def test_a_typed_piece_is_heard_and_the_stop_key_ends_it(page, daemon):
    page.find(".cm-content").click()
    page.control_key("a")
    page.type(Keys.DELETE, "(* 0.25 (sine 440))")
    page.control_key(Keys.ENTER)
    playing(daemon)
    heard = passage(daemon)
    wait_for(lambda: page.find(".meter").get_attribute("aria-valuenow") in ("78", "79", "80"))  # -12 dB of 60
    wait_for(lambda: page.is_drawn("#scope") and page.is_drawn("#spectrum"))
    page.control_key(".")
    wait_for(lambda: not page.all(".slot"))
    stopped = passage(daemon)
    sound = daemon.recording()[:, 0]
    assert strongest_frequency(sound[heard]) == 440 and sound[heard].max() == pytest.approx(0.25, abs=1e-3)
    assert not sound[stopped].any()


@pytest.mark.parametrize("text, culprit", [
    ('(def face "\U0001F3B9") (* 0.2 (sinn 440))', "sinn"),
    ("(* 0.2\n  (sine 44o))", "44o"),
    ("(* level (sine hzz))\n(def level 0.2)", "hzz"),
])
def test_a_typo_is_underlined_and_the_old_sound_goes_on(page, daemon, text, culprit):
    page.play("(* 0.2 (sine 440))")
    before = playing(daemon)["id"]
    page.play(text)
    page.wait_for_text("#message", culprit)
    assert "".join(page.texts(".cm-lintRange-error")).lstrip("(") == culprit
    assert playing(daemon)["id"] == before


def test_a_fader_changes_the_level_and_mute_silences_it(page, daemon):
    page.play('(* (control "level" 0.1 {min 0 max 0.5}) (sine 440))')
    fader = page.find("#faders input[aria-label=level]")
    before = passage(daemon)
    fader.send_keys(Keys.END)
    wait_for(lambda: daemon.call("controls")["controls"][0]["value"] == 0.5)
    after = passage(daemon)
    page.press("Mute")
    wait_for(lambda: playing(daemon)["muted"])
    muted = passage(daemon)
    sound = daemon.recording()[:, 0]
    assert [sound[part].max() for part in (before, after, muted)] == pytest.approx([0.1, 0.5, 0], abs=1e-3)


def test_a_block_has_its_slot_and_a_changed_definition_is_heard(page, daemon):
    page.play("(def hz 220)\n; @broken\n(oops\n; @low\n(* 0.2 (sine hz))")
    first = playing(daemon, "low")["id"]
    page.control_key(Keys.HOME)
    page.type(Keys.END, Keys.LEFT, Keys.BACKSPACE * 3, "330")
    page.control_key(Keys.ENTER)
    playing(daemon, "low", after=first)
    heard = passage(daemon)
    assert list(daemon.call("status")["slots"]) == ["low"]
    assert strongest_frequency(daemon.recording()[heard, 0]) == 330


def test_a_piece_pasted_from_a_word_processor_plays(page, daemon):
    page.play("(def level (control \u201ca) b\u201d 0.2))\n; @pasted\n(*\u00a0level (sine 440))")
    playing(daemon, "pasted")
    page.wait_for_text("#faders span", "a) b")


def test_markup_shows_as_text(page, daemon):
    page.play(f'; @{MARKUP}\n(* (control "{MARKUP}" 0.1) (sine 440))')
    for selector in ".slot .name", "#faders span":
        page.wait_for_text(selector, MARKUP)
    page.find("#inspector summary").click()
    page.wait_for_text("#inspector", MARKUP)
    page.play(f'(sample "{MARKUP}")')
    page.wait_for_text("#message", MARKUP)
    assert page.all("img[src^=x]") == [] and page.driver.title == "Runnel"


def test_work_survives_a_reload_and_the_page_a_restart(tab, start_daemon):
    first = start_daemon()
    tab.open(first).write("(* 0.2 (sine 550))")
    tab.open(first)
    assert tab.piece() == "(* 0.2 (sine 550))"
    first.stop()
    tab.wait_for_text("#connection", "reconnecting")
    second = start_daemon(port=first.port)
    tab.wait_for_text("#connection", "connected")
    tab.press("Play all")
    wait_for(lambda: tab.find(".meter").get_attribute("aria-valuenow") != "0" and tab.is_drawn("#scope"))
    heard = passage(second)
    assert strongest_frequency(second.recording()[heard, 0]) == 550


def test_a_stalled_tab_delays_nothing(page, daemon):
    page.play('(perform dirt (sound #"hh*16"))')
    playing(daemon)
    with socket.create_server(("127.0.0.1", 0)) as trap:
        # A synchronous request that is never answered holds the page's thread, without using the processor.
        page.driver.execute_cdp_cmd("Page.setBypassCSP", {"enabled": True})
        page.open(daemon)
        page.driver.execute_script("""setTimeout(() => {
            const request = new XMLHttpRequest();
            request.open("GET", arguments[0], false);
            try { request.send(); } catch {} }, 500)""", f"http://127.0.0.1:{trap.getsockname()[1]}/")
        trap.settimeout(PATIENCE)
        with trap.accept()[0]:
            daemon.call("play", text="(* 0.3 (sine 660))")
            heard = passage(daemon)
            assert daemon.call("inspect")["tree"]["op"] == "*"
    page.driver.execute_cdp_cmd("Page.setBypassCSP", {"enabled": False})
    page.wait_for_text("#inspector", "(* 0.3")
    page.driver.get_log("browser")
    assert strongest_frequency(daemon.recording()[heard, 0]) == 660


def test_sounding_steps_are_lit_where_the_text_has_moved(page, daemon):
    page.play('(perform dirt (sound #"bd ~ [sn ~]"))')
    playing(daemon)
    page.control_key(Keys.HOME)
    page.type("; moved", Keys.ENTER)
    lit = set()
    wait_for(lambda: lit.update(page.texts(".step")) or len(lit) > 1)
    assert lit == {"bd", "sn"} and page.is_drawn("#roll")


def test_names_are_completed_and_explained(page):
    page.write("(lowpa")
    page.control_key(" ")
    page.wait_for_text(".cm-completionLabel", "lowpass")
    page.wait_for_text(".cm-completionInfo", "(lowpass hz")


def test_the_inspector_advances_a_sequence(page, daemon):
    page.play("(seq (* 0.2 (sine 220)) (* 0.2 (sine 330)))")
    page.press("Next", "#inspector")
    wait_for(lambda: "220" not in page.texts("#inspector")[0])
    heard = passage(daemon)
    assert strongest_frequency(daemon.recording()[heard, 0]) == 330


def test_listening_plays_the_output_in_the_browser(page, daemon):
    page.driver.execute_script("""
        const connect = AudioNode.prototype.connect;
        AudioNode.prototype.connect = function (speakers) {
            connect.call(this, (window.ear ??= new AnalyserNode(this.context, { fftSize: 8192 })));
            return connect.call(this, speakers);
        };""")
    daemon.call("play", text="(* 0.25 (sine 375))")
    page.press("Listen")

    def hears_the_tone():
        samples = np.array(page.driver.execute_script("""
            const samples = new Float32Array(8192);
            window.ear?.getFloatTimeDomainData(samples);
            return [...samples];"""))
        return abs(abs(np.fft.rfft(samples)[64]) / 4096 - 0.25) < 1e-3

    wait_for(hears_the_tone)


def test_a_drawn_envelope_is_text_that_plays(page, render):
    page.write("")
    page.press("Envelope")
    page.press("Write into the piece", "#envelope")
    assert "(pwl 0.1 1 0.6 0.4 2)" in page.piece()
    ActionChains(page.driver).move_to_element(page.find("#envelope svg")).click().perform()
    numbers = [float(word) for word in page.piece().split("(pwl ")[1].strip(")\n").split()]
    assert numbers == pytest.approx([0.1, 1, 0.6, 0.4, 1, 0.5, 2], abs=0.02)
    assert np.abs(render(page.piece())[RATE - 200:RATE + 200]).max() == pytest.approx(0.2 * 0.5, abs=0.01)


def test_a_drawn_graph_is_text_that_plays(page, daemon):
    page.write("")
    page.press("Sections")
    page.press("Write into the piece", "#graph")
    verse, _, bridge = page.all("#graph circle")
    ActionChains(page.driver).drag_and_drop(verse, bridge).perform()
    page.find("#graph form input").send_keys("the end", Keys.ENTER)
    assert "verse {verse 1 chorus 2 bridge 1}" in page.piece() and '"the end" {verse 1}' in page.piece()
    page.press("Play block")
    playing(daemon, "sections")


def test_the_audience_is_shown_with_its_code(tab, start_daemon):
    daemon = start_daemon("--audience", "127.0.0.1:0")
    tab.open(daemon).wait_for_text("#audience p", daemon.call("status")["audience"]["url"])
    wait_for(lambda: tab.find("#audience img").get_property("naturalWidth") > 0)
    with Connection(f"ws://{daemon.call('status')['audience']['listener']}/audience"):
        wait_for(lambda: tab.texts("#audience output") == ["1"])


def test_tempo_and_recording(tab, start_daemon, tmp_path):
    daemon = start_daemon(record=False)
    tab.open(daemon).find("#tempo").click()
    tab.control_key("a")
    tab.type("1.5", Keys.ENTER)
    wait_for(lambda: daemon.call("status")["cps"] == 1.5)
    tab.press("Record")
    tab.find("#record[aria-pressed=true]").click()
    tab.wait_for_text("#message", "recorded to")
    [take] = tmp_path.glob("take-*.wav")
    subprocess.run(["ffprobe", "-v", "error", take], check=True)


def test_the_token_is_asked_for_and_leaves_the_address(tab, start_daemon):
    daemon = start_daemon("--token", "open sesame+1")
    tab.driver.get(f"http://{daemon.address}/")
    tab.find("input[name=token]").send_keys("open sesame+1", Keys.ENTER)
    tab.wait_for_text("#connection", "connected")
    assert "sesame" not in tab.driver.current_url
    tab.open(daemon).press("Play all")
    wait_for(lambda: tab.texts(".slot .name") == ["bass", "drums", "tune"])
    wait_for(lambda: tab.is_drawn("#scope"))
