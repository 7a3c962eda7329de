#include "server/engine/host.hpp"
#include "server/ops/world/pump.hpp"

namespace runnel::ops {
namespace {

/// Speech is a sound like any other, which the host knows by this name.
Value name_of_speech(const Call& call) {
  constexpr std::size_t kRoomForOptions = 128;
  Vector<char> memory(call[0].text().size() + call[1].text().size() + kRoomForOptions);
  FixedWriter name({memory.data(), memory.size()});
  name << "speech\n"
       << call[1].text() << "\n"
       << std::round(call[2].number()) << "\n"
       << call[0].text() << "\n";
  return String::copy_of(name.text());
}

Value speak(const Call& call) {
  if (call[1].text().find('\n') != std::string_view::npos) fail("there is no voice ", call[1]);
  if (!(call[2].number() >= 80 && call[2].number() <= 450))
    fail("`speed` expected 80 to 450 words a minute, but got ", call[2]);
  if (runtime().tracing) fail("cannot be traced");
  const Value name = name_of_speech(call);
  while (!failed()) {
    const Host::Found found = runtime().host.sound(name.text(), runtime().may_wait);
    runtime().progressed = true;
    if (found.sound == nullptr && !found.pending) fail(found.problem);
    if (!found.pending || running_fiber() == nullptr || !wait_for_next_block()) break;
  }
  return builtin("sample", name);
}

const Operation kSpeech(
    kWorld,
    {.signature = "speech text:string {voice:string=\"en\" speed:number=175} -> stream",
     .ends = "with the words",
     .help = "The text as espeak-ng speaks it, at `speed` words a minute. Text that is not known ahead "
             "takes a moment, which `unblock` fills.",
     .example = "(speech \"a runnel is a small stream\")",
     .run = speak,
     .traits = kWide | kLive,
     .flags = kAhead});

}  // namespace
}  // namespace runnel::ops
