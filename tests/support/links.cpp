#include "tests/support/links.hpp"

#include <algorithm>
#include <bit>
#include <string>
#include <utility>

namespace runnel::tests {
namespace {

using engine::TimedMidi;

constexpr std::array kScore{TimedMidi{0, 0.05, {0x90, 60, 100}}, TimedMidi{0.05, 0, {0x80, 60, 0}},
                            TimedMidi{0.05, 0.05, {0x90, 67, 80}}, TimedMidi{0.1, 0, {0x80, 67, 0}}};

class Clicker final : public engine::Processor {
 public:
  int inputs() const override { return 1; }
  int outputs() const override { return 1; }
  bool set(std::string_view name, double /*value*/) override { return name == "drive"; }
  void restart() override {}
  void send(const engine::MidiBytes& /*message*/) override { input_[0] += 1; }
  float* input(int /*channel*/) override { return input_.data(); }
  const float* output(int /*channel*/) const override { return output_.data(); }

  void advance(int frames) override {
    for (int i = 0; i < frames; ++i) output_[filled_++] = std::exchange(input_[i], 0.0F);
  }
  bool collect(int frames, bool /*may_wait*/) override { return std::exchange(filled_, 0) == frames; }

 private:
  std::array<float, kMostFrames> input_{};
  std::array<float, kMostFrames> output_{};
  int filled_ = 0;
};

}  // namespace

struct Links::Fake final : engine::Link {
  explicit Fake(const engine::LinkAddress& address) : kind(address.kind), where(address.where) {
    name = kind;
    score = kScore;
    processor = &clicker;
    state = State::kOpen;
  }

  void open_now() override { state = State::kOpen; }

  std::int64_t catch_up(std::int64_t frame) override {
    constexpr std::int64_t kLast = 6;
    constexpr std::int64_t kApart = 100;
    constexpr std::uint64_t kFlood = 5000;
    while (where == "2" && in.queued() < kFlood && push()) {
    }
    if (where != "1") return kNoFrame;
    while (sent < kLast && (sent + 1) * kApart <= frame && push()) {
    }
    in.set_ended(frame >= (kLast + 1) * kApart);
    return (sent + 1) * kApart;
  }

  bool push() {
    const auto word = std::bit_cast<engine::Feed::Word>(static_cast<double>(++sent));
    return in.push({&word, 1});
  }

  std::string kind;
  std::string where;
  Clicker clicker;
  std::int64_t sent = 0;
};

Links::Links() = default;
Links::~Links() = default;

engine::Link* Links::find(const engine::LinkAddress& address, bool may_wait) {
  const auto found = std::ranges::find_if(
      links_, [&](const auto& link) { return link->kind == address.kind && link->where == address.where; });
  if (found != links_.end()) return found->get();
  return may_wait ? links_.emplace_back(std::make_unique<Fake>(address)).get() : nullptr;
}

}  // namespace runnel::tests
