"""What LV2 asks of a host, tried with a plug-in that puts out what it was given."""
import subprocess

import pytest

from harness import PATIENCE, RATE, read_wav

SOURCE = r"""
#include <lv2/atom/util.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/core/lv2_util.h>
#include <lv2/options/options.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { IN, CUTOFF, CV, ODD, PATCH, MIDI, NOTIFY, OUT, OUTS = 7 };
typedef struct { void* port[OUT + OUTS]; float longest, notes; char delay[1 << 22]; } Probe;

static LV2_Handle start(const LV2_Descriptor* self, double rate, const char* path, const LV2_Feature* const* all) {
  const LV2_URID_Unmap* unmap = lv2_features_data(all, LV2_URID__unmap);
  Probe* probe = calloc(1, sizeof *probe);
  probe->port[ODD] = probe;
  for (const LV2_Options_Option* option = lv2_features_data(all, LV2_OPTIONS__options); option->key; ++option)
    if (!strcmp(unmap->unmap(unmap->handle, option->key), LV2_BUF_SIZE__maxBlockLength))
      probe->longest = *(const int32_t*)option->value;
  return probe;
}
static void join(LV2_Handle probe, uint32_t index, void* data) { ((Probe*)probe)->port[index] = data; }
static void run(LV2_Handle handle, uint32_t frames) {
  Probe* probe = handle;
  LV2_ATOM_SEQUENCE_FOREACH((LV2_Atom_Sequence*)probe->port[MIDI], event)
    probe->notes += *(uint8_t*)(event + 1) == 0x90;
  unsigned char touched = 0;
  mincore((void*)((uintptr_t)&probe->delay[1 << 21] & -65536), 1, &touched);
  for (uint32_t i = 0; i < frames; ++i) {
    const float seen[OUTS] = {*(float*)probe->port[CUTOFF], ((float*)probe->port[CV])[i], probe->port[ODD] == NULL,
                              ((LV2_Atom*)probe->port[NOTIFY])->size >= 100000, frames <= probe->longest, probe->notes,
                              touched & 1};
    for (int c = 0; c < OUTS; ++c) ((float*)probe->port[OUT + c])[i] = seen[c];
  }
}
static const LV2_Descriptor kProbe = {"urn:probe", start, join, NULL, run, NULL, free, NULL};
const LV2_Descriptor* lv2_descriptor(uint32_t index) { return index == 0 ? &kProbe : NULL; }
"""

PORTS = {
    "in": "lv2:InputPort, lv2:AudioPort",
    "cutoff": "lv2:InputPort, lv2:ControlPort; lv2:portProperty lv2:sampleRate;"
              " lv2:minimum 0.001; lv2:maximum 0.5; lv2:default 440.0",
    "cv": "lv2:InputPort, lv2:CVPort; lv2:minimum 0.25",
    "odd": "lv2:InputPort, <urn:OddPort>; lv2:portProperty lv2:connectionOptional",
    "patch": "lv2:InputPort, atom:AtomPort; atom:bufferType atom:Sequence",
    "midi": "lv2:InputPort, atom:AtomPort; atom:bufferType atom:Sequence; atom:supports <midi#MidiEvent>",
    "notify": "lv2:OutputPort, atom:AtomPort; atom:bufferType atom:Sequence; <resize-port#minimumSize> 100000",
    **{f"out{n}": "lv2:OutputPort, lv2:AudioPort" for n in range(7)}}


@pytest.fixture(scope="module")
def binary(tmp_path_factory):
    path = tmp_path_factory.mktemp("probe") / "probe.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", path], input=SOURCE, text=True, check=True,
                   timeout=PATIENCE)
    return path


@pytest.fixture
def probe(binary, runnel, tmp_path):
    """probe(piece, old, new) gives the last frame or the error, with one change to the plug-in's description."""
    def run(piece, old="", new="", status=0):
        ports = ", ".join(f'[lv2:index {index}; lv2:symbol "{symbol}"; lv2:name "{symbol}"; a {rest}]'
                          for index, (symbol, rest) in enumerate(PORTS.items()))
        bundle = tmp_path / "plugins/probe.lv2"
        bundle.mkdir(parents=True, exist_ok=True)
        (bundle / "manifest.ttl").write_text(f"""
            @base <http://lv2plug.in/ns/ext/> . @prefix lv2: <http://lv2plug.in/ns/lv2core#> . @prefix atom: <atom#> .
            <urn:probe> a lv2:Plugin; lv2:binary <{binary.as_uri()}>; lv2:port {ports}; lv2:requiredFeature
                <urid#unmap>, <options#options>, <buf-size#boundedBlockLength>, lv2:inPlaceBroken .
            """.replace(old, new))
        done = runnel("render", "-e", piece, "-o", "a.wav", "--seconds", 0.1, status=status,
                      env={"LV2_PATH": str(bundle.parent)})
        return done.stderr if status else list(read_wav(tmp_path / "a.wav")[-1])

    return run


def test_each_kind_of_port_gets_what_it_asks_for(probe):
    assert probe('(lv2-instrument "urn:probe" {} [{pitch 60 dur 1}])')[:6] == [440, 0.25, 1, 1, 1, 1]
    assert probe('(lv2 "urn:probe" {cutoff 1000 cv 3} (sine 1))')[:2] == [1000, 3]


def test_its_memory_is_touched_before_it_runs(probe):
    assert probe('(lv2 "urn:probe" {} (sine 1))')[6] == 1


def test_bounds_may_be_shares_of_the_rate(probe):
    assert probe('(lv2 "urn:probe" {cutoff 1e6} (sine 1))')[0] == RATE / 2
    assert probe('(lv2 "urn:probe" {} (sine 1))', "440.0", "0.25")[0] == RATE / 4


@pytest.mark.parametrize("old, new, words", [
    ("; lv2:portProperty lv2:connectionOptional", "", 'port "odd"'),
    ("lv2:inPlaceBroken", "<worker#schedule>", "worker#schedule"),
    ("lv2:inPlaceBroken", "lv2:notYetInvented", "notYetInvented"),
    ("; atom:supports <midi#MidiEvent>", "", "takes no MIDI")])
def test_a_plugin_that_cannot_be_served_is_refused(probe, old, new, words):
    assert words in probe('(lv2-instrument "urn:probe" {} [{pitch 60 dur 1}])', old, new, status=1)
