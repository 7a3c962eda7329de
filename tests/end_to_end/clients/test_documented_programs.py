"""Runs the manual's programs unchanged. They use the default port, and sclang listens on every interface, so each
runs with its daemon in a network namespace of its own."""
import os
import re
import shlex
import subprocess
import sys

import pytest

from harness import PATIENCE, ROOT, RUNNELD, read_wav, strongest_frequency

ALONE = ["unshare", "--map-root-user", "--net"]
WITH_DAEMON = """
ip link set lo up && mkfifo ready || exit
"$0" --device null --record heard.wav --exit-with-parent --ready-fd 3 3>ready &
daemon=$!
read -r ports <ready && timeout "$1" bash -e -o pipefail -c "$2"
status=$?
sleep 0.2; kill $daemon; wait $daemon; exit $status
"""


def programs(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)
    assert found
    return found


@pytest.fixture
def listen(tmp_path):
    """listen(command) gives what it printed, and the frequencies heard, by tenths of a second."""
    if subprocess.run([*ALONE, "true"]).returncode:
        pytest.skip("this system allows no network namespace")

    def run(command):
        env = {"PATH": f"{ROOT}/build/bin:{os.environ['PATH']}:/usr/sbin", "HOME": tmp_path,
               "PYTHONPATH": ROOT / "clients/python", "QT_QPA_PLATFORM": "offscreen",
               "QTWEBENGINE_DISABLE_SANDBOX": "1"}
        done = subprocess.run([*ALONE, "sh", "-c", WITH_DAEMON, RUNNELD, str(2 * PATIENCE), command], cwd=tmp_path,
                              env=env, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True)
        assert done.returncode == 0, done.stdout
        sound = read_wav(tmp_path / "heard.wav")[:, 0]
        return done.stdout, [strongest_frequency(sound[at:at + 4800]) for at in range(0, len(sound), 4800)]

    return run


def check_two_tones(heard):
    assert heard.index(440) < heard.index(660) and heard[-1] == 0


def test_curl(listen):
    printed, heard = listen(programs("other-languages.md", "sh")[0])
    check_two_tones(heard)
    assert re.search(r"\[220(\.0)?,440(\.0)?]", printed)


def test_oscsend(listen):
    check_two_tones(listen(programs("other-languages.md", "sh")[1])[1])


def test_supercollider(listen, tmp_path):
    (tmp_path / "tone.scd").write_text(*programs("other-languages.md", "supercollider"))
    printed, heard = listen("sclang tone.scd")
    check_two_tones(heard)
    assert "/play is done" in printed


def test_pure_data(listen, tmp_path):
    (tmp_path / "tone.pd").write_text(*programs("other-languages.md", "pd"))
    _, heard = listen("pd -nogui -noaudio -nrt tone.pd 2>log & trap 'kill $!; cat log' EXIT\n"
                      "until grep -q 'done /stop' log; do sleep 0.1; done")
    check_two_tones(heard)


def test_feeds(listen):
    printed, heard = listen("\n".join([*programs("feeds.md", "sh"), "sleep 1.5"]))
    assert heard.index(330) < heard.index(440) < heard.index(550) and "[261.6" in printed


def test_python(listen, tmp_path):
    (tmp_path / "manual.py").write_text("\n".join(programs("python.md", "python")))
    printed, heard = listen(f"{shlex.quote(sys.executable)} manual.py")
    check_two_tones(heard)
    assert "0\n1\n2\n" in printed and (tmp_path / "backwards.flac").exists()


def test_javascript(listen, tmp_path, js_package):
    (tmp_path / "node_modules").mkdir()
    (tmp_path / "node_modules/runnel").symlink_to(js_package)
    for number, program in enumerate(programs("javascript.md", "js")):
        (tmp_path / f"{number}.mjs").write_text(program)
    printed, heard = listen('for program in *.mjs; do node "$program"; done')
    check_two_tones(heard)
    assert "[ 0, 1, 4, 9 ]" in printed and "starts at" in printed
