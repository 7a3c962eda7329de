#include <oscpack/osc/OscOutboundPacketStream.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "server/control/scores/formats.hpp"
#include "shared/error.hpp"

namespace runnel::control {
namespace {

constexpr const char* kPlainSynth = "runnel";
constexpr int kFirstNode = 1000;
constexpr double kTailSeconds = 1;            // for releases to ring
constexpr std::size_t kLargestBundle = 8192;  // that scsynth reads

std::string short_string(std::string_view text) { return big_endian(text.size(), 1) + std::string(text); }

std::string floats(std::initializer_list<float> numbers) {
  std::string bytes = big_endian(numbers.size(), 4);
  for (const float number : numbers) bytes += big_endian(std::bit_cast<std::uint32_t>(number), 4);
  return bytes;
}

enum Rate : std::uint8_t { kControl = 1, kAudio = 2 };
constexpr int kConstant = -1;

/// Each input is an earlier unit and one of its outputs, or kConstant and a constant's index.
std::string unit(std::string_view name, Rate rate, std::initializer_list<std::pair<int, int>> inputs,
                 int outputs = 1, int special = 0) {
  std::string bytes = short_string(name) + big_endian(rate, 1) + big_endian(inputs.size(), 4) +
                      big_endian(outputs, 4) + big_endian(special, 2);
  for (const auto& [from, index] : inputs) bytes += big_endian(from, 4) + big_endian(index, 4);
  return bytes + std::string(outputs, static_cast<char>(rate));
}

/// In SuperCollider: OffsetOut.ar(0, SinOsc.ar(freq) * (Linen.kr(gate, 0.005, 0.2, 0.005, 2) * amp)).
std::string plain_synth_definition() {
  constexpr int kTimes = 2;
  std::string bytes = "SCgf" + big_endian(2, 4) + big_endian(1, 2) + short_string(kPlainSynth);
  bytes += floats({0, 0.005F, 0.2F, 2}) + floats({440, 1, 1}) + big_endian(3, 4);
  int index = 0;
  for (const char* control : {"freq", "amp", "gate"}) bytes += short_string(control) + big_endian(index++, 4);
  bytes += big_endian(6, 4) + unit("Control", kControl, {}, 3);
  bytes += unit("SinOsc", kAudio, {{0, 0}, {kConstant, 0}});
  bytes += unit("Linen", kControl, {{0, 2}, {kConstant, 1}, {kConstant, 2}, {kConstant, 1}, {kConstant, 3}});
  bytes += unit("BinaryOpUGen", kControl, {{2, 0}, {0, 1}}, 1, kTimes);
  bytes += unit("BinaryOpUGen", kAudio, {{1, 0}, {3, 0}}, 1, kTimes);
  bytes += unit("OffsetOut", kAudio, {{kConstant, 0}, {4, 0}}, 0);
  return bytes + big_endian(0, 2);
}

class Bundles {
 public:
  /// `fill` writes the message's arguments. Throws osc::OutOfBufferMemoryException.
  template <class Fill>
  void add(double time, const char* address, Fill fill) {
    osc::OutboundPacketStream out(buffer_.data(), buffer_.size());
    out << osc::BeginBundle(static_cast<osc::uint64>(std::round(time * 0x1p32)))
        << osc::BeginMessage(address);
    fill(out);
    out << osc::EndMessage << osc::EndBundle;
    bundles_.emplace_back(time, big_endian(out.Size(), 4) + std::string(out.Data(), out.Size()));
  }

  std::string in_order() {
    std::ranges::stable_sort(bundles_, {}, &std::pair<double, std::string>::first);
    std::string bytes;
    for (const auto& [time, bundle] : bundles_) bytes += bundle;
    return bytes;
  }

 private:
  std::vector<char> buffer_ = std::vector<char>(kLargestBundle);
  std::vector<std::pair<double, std::string>> bundles_;
};

void write_controls(osc::OutboundPacketStream& out, const std::vector<NoteField>& fields) {
  const bool has_freq = std::ranges::count(fields, "freq", &NoteField::name) > 0;
  for (const NoteField& field : fields) {
    if (!field.number || field.name == "start") continue;
    out << field.name.c_str() << static_cast<float>(*field.number);
    if (field.name == "pitch" && !has_freq)
      out << "freq" << static_cast<float>(440 * std::exp2((*field.number - 69) / 12));
  }
}

void add_note(Bundles& bundles, const Note& note) {
  const NoteField* instrument = note.find("instrument");
  if (instrument != nullptr && !instrument->text)
    note.reject("needs the name of a synth definition for `instrument` in an scsynth score");
  if (note.end() > 0x1p31) note.reject("ends later than an scsynth score can say");
  const auto node = static_cast<osc::int32>(kFirstNode + note.index);
  bundles.add(note.start, "/s_new", [&](auto& out) {
    out << (instrument != nullptr ? instrument->text->c_str() : kPlainSynth) << node << 0 << 0;
    write_controls(out, note.fields);
  });
  for (const NoteChange& change : note.changes) {
    bundles.add(note.start + change.at * note.dur, "/n_set",
                [&](auto& out) { write_controls(out << node, change.fields); });
  }
  bundles.add(note.end(), "/n_set", [&](auto& out) { out << node << "gate" << 0.0F; });
}

void add_definition(Bundles& bundles, const std::string& definition) {
  try {
    bundles.add(0, "/d_recv", [&](auto& out) {
      out << osc::Blob(definition.data(), static_cast<osc::osc_bundle_element_size_t>(definition.size()));
    });
  } catch (const osc::OutOfBufferMemoryException&) {
    throw Error(
        "a synth definition of 8 KiB or more does not fit in a score; put it in scsynth's synthdefs folder");
  }
}

}  // namespace

std::string scsynth_score(const Notes& notes, const std::vector<std::string>& definitions) {
  Bundles bundles;
  add_definition(bundles, plain_synth_definition());
  for (const std::string& definition : definitions) add_definition(bundles, definition);
  double end = 0;
  for (const Note& note : notes) {
    try {
      add_note(bundles, note);
    } catch (const osc::OutOfBufferMemoryException&) {
      note.reject("has more fields than fit in an scsynth message");
    }
    end = std::max(end, note.end());
  }
  // scsynth stops at its last message.
  bundles.add(end + kTailSeconds, "/c_set", [](auto& out) { out << 0 << 0; });
  return bundles.in_order();
}

}  // namespace runnel::control
