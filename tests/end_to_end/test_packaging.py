import re
import shlex
import subprocess

import pytest

from harness import ROOT, RUNNEL, strongest_frequency


def output(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    output("cpack", "--config", ROOT / "build/CPackConfig.cmake", "-B", folder)
    (deb,) = folder.glob("*.deb")
    output("dpkg-deb", "--extract", deb, folder / "root")
    return deb, folder / "root/usr"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("a prefix")
    output("cmake", "--install", ROOT / "build", "--prefix", prefix)
    return prefix


def test_the_unpacked_package_plays_and_renders(package, start_daemon, tmp_path):
    _, prefix = package
    daemon = start_daemon(program=prefix / "bin/runneld")
    runnel = prefix / "bin/runnel"
    output(runnel, "play", "-e", "(take 24000 (* 0.2 (sine 550)))", "--wait", "--server", daemon.address, cwd=tmp_path)
    assert strongest_frequency(daemon.recording()[:, 0]) == 550
    assert output(runnel, "eval", "-e", "(+ 1 2)", cwd=tmp_path, env={}) == "3\n"


def test_the_package_has_the_manual_the_examples_and_its_needs(package):
    deb, prefix = package
    for folder, place in ("docs", "share/doc/runnel"), ("examples", "share/runnel"):
        for file in (ROOT / folder).rglob("*.*"):
            assert file.suffix == ".pyc" or (prefix / place / file.relative_to(ROOT)).exists()
    needs = output("dpkg-deb", "--field", deb, "Depends")
    assert all(name in needs for name in ("libsndfile", "libedit", "librtaudio"))
    assert 'ExecStart="/usr/bin/runneld"' in (prefix / "lib/systemd/system/runneld.service").read_text()


@pytest.mark.parametrize("manager", ["user", "system"])
def test_a_units_command_starts_the_installed_daemon(installed, start_daemon, tmp_path, manager):
    unit = (installed / "lib/systemd" / manager / "runneld.service").read_text()
    command = re.search("^ExecStart=(.*)", unit, re.M)[1].replace("$RUNNELD_FLAGS", "")
    program, *flags = shlex.split(re.sub("%[ES]", str(tmp_path), command))
    (tmp_path / re.search("^(?:State|Configuration)Directory=(.*)", unit, re.M)[1]).mkdir(parents=True)
    assert program == str(installed / "bin/runneld")
    assert start_daemon(*flags, program=program).call("status")["rate"] == 48000


@pytest.mark.parametrize("name, command", [("runneld", []), ("runnel", ["play"]), ("runnel", ["render"])])
def test_a_manual_page_has_every_flag(installed, name, command):
    page = subprocess.run(["man", "--warnings", "-l", installed / f"share/man/man1/{name}.1"],
                          capture_output=True, text=True)
    flags = re.findall(r"--[a-z-]+", output(installed / "bin" / name, *command, "--help"))
    assert page.stderr == "" and len(flags) > 5
    assert [flag for flag in flags if flag not in page.stdout] == []


@pytest.mark.parametrize("shell, flags, set_up", [
    ("bash", ["--norc"], "source '{}/share/bash-completion/completions/runnel'"),
    ("zsh", ["-f"], "fpath+=('{}/share/zsh/vendor-completions'); autoload compinit; compinit -u"),
])
def test_shells_complete_commands_flags_choices_and_files(installed, terminal, tmp_path, shell, flags, set_up):
    (tmp_path / "nocturne.rnl").touch()
    session = terminal(*flags, program=shell, env={"PS1": "ready$ ", "PATH": f"{RUNNEL.parent}:/usr/bin:/bin"})
    session.expect("ready")
    session.type(set_up.format(installed) + "; echo $((6 * 7))\r")
    session.expect("42\n")
    for keys, line in [("runnel pla\t--qua\t4 noct\t", "runnel play --quantize 4 nocturne.rnl"),
                       ("runnel render --format s2\t-o noct\t", "runnel render --format s24 -o nocturne.rnl"),
                       ("runneld --exit-w\t", "runneld --exit-with-parent")]:
        session.expect("ready")
        session.type(keys + "\x01echo got \r")
        assert session.expect(r"\n[^\n]*got run.*\n").endswith(f"got {line}\n")
