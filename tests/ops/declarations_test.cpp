// What holds for every operation, checked on the example in its declaration.
#include <gmock/gmock.h>

#include "server/engine/operation.hpp"
#include "tests/support/measure.hpp"
#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using engine::OperationInfo;
using testing::IsEmpty;

class EveryOperation : public testing::TestWithParam<const OperationInfo*> {
 protected:
  /// The example as a stream that evaluates it again on the audio thread, whatever its value is. An
  /// example that is not sound is replaced by a 0 for each element.
  static std::string made_while_playing() {
    const std::string example = "(do " + std::string(GetParam()->example) + "\n)";
    if (is_sound()) return "(seq [0] (defer (fn () " + example + ")))";
    const bool is_stream = eval("(type-of " + example + ")") == "\"stream\"";
    return "(seq [0] (defer (fn () (map (fn (x) 0) " +
           (is_stream ? "(take 20 " + example + ")" : "[" + example + "]") + "))))";
  }

  static bool is_sound() { return play(std::string(GetParam()->example), {.frames = 256}).faults.empty(); }
};

TEST_P(EveryOperation, IsDocumented) {
  const OperationInfo& info = *GetParam();
  EXPECT_THAT(std::string(info.help), testing::EndsWith("."));
  EXPECT_FALSE(info.result == "stream" && info.ends.empty()) << "a stream must say when it ends";
  std::vector<std::string_view> names = info.aliases;
  names.push_back(info.name);
  EXPECT_TRUE(std::ranges::any_of(
      names, [&](std::string_view name) { return info.example.find(name) != std::string_view::npos; }));
}

TEST_P(EveryOperation, PlaysWithoutAllocatingLockingOrCallingTheSystem) {
  const Played played = play(made_while_playing(), {.frames = 4096, .live = true});
  EXPECT_THAT(played.faults, IsEmpty());
  EXPECT_GT(played.size(), 0U);
}

TEST_P(EveryOperation, SoundsTheSameAtAnyBlockSizeLiveOrOffline) {
  const std::string example = is_sound() ? std::string(GetParam()->example) : made_while_playing();
  const Played offline = play(example, {.frames = 6000, .block = 1024});
  const Played live = play(example, {.frames = 6000, .block = 37, .live = true});
  ASSERT_EQ(offline.channels.size(), live.channels.size());
  for (std::size_t c = 0; c < offline.channels.size(); ++c) {
    const double scale = offline.size() == 0 ? 1 : std::max(1.0, rms(offline.channels[c]));
    EXPECT_LT(worst_difference(offline.channels[c], live.channels[c]), 1e-5 * scale);
  }
}

TEST_P(EveryOperation, GoesOnFromACopyOfItsCursor) {
  const std::string example =
      "(do " + (is_sound() ? std::string(GetParam()->example) : made_while_playing()) + "\n)";
  const std::vector<float> whole = sound_of(example, {.frames = 3000});
  const double scale = whole.empty() ? 1 : std::max(1.0, rms(whole));
  EXPECT_LT(worst_difference(
                whole, sound_of("(bind (fn (rest) rest) (take 777 " + example + "))", {.frames = 3000})),
            1e-5 * scale);
}

TEST_P(EveryOperation, NamesAParameterThatIsGivenANan) {
  using engine::ParameterKind;
  const std::map<ParameterKind, std::string> strict{{ParameterKind::kFunction, "(fn (x) x)"},
                                                    {ParameterKind::kList, "[1]"},
                                                    {ParameterKind::kRecord, "{a 1}"},
                                                    {ParameterKind::kString, "\"a\""}};
  const auto& parameters = GetParam()->parameters;
  for (const engine::Parameter& tested : parameters) {
    const bool is_setting =
        (tested.kind == ParameterKind::kSignal || tested.kind == ParameterKind::kNumber) &&
        !engine::find_operation(GetParam()->name)->has(engine::kPointwise);
    if (!strict.contains(tested.kind) && !is_setting) continue;
    std::string call = "(" + std::string(GetParam()->name);
    for (const engine::Parameter& each : parameters) {
      const std::string value = &each == &tested             ? "(first (sqrt (const -1)))"
                                : strict.contains(each.kind) ? strict.at(each.kind)
                                                             : "1";
      if (each.role != engine::Parameter::Role::kOption) {
        call += " " + value;
      } else if (&each == &tested) {
        call += " {" + std::string(each.name) + " " + value + "}";
      }
    }
    // Through `first`, so that the compiler's own checks do not come before.
    call = "((first [" + call.insert(GetParam()->name.size() + 1, "])").substr(1) + ")";
    EXPECT_THAT(eval(call), testing::HasSubstr("for `" + std::string(tested.name) + "`, but got")) << call;
  }
}

INSTANTIATE_TEST_SUITE_P(Declared, EveryOperation, testing::ValuesIn(engine::all_operations()),
                         [](const auto& tested) {
                           std::string name(tested.param->name);
                           std::ranges::replace_if(
                               name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
                           return name;
                         });

}  // namespace
}  // namespace runnel::tests
