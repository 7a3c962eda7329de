#include "server/ops/kernel/choir.hpp"

#include <algorithm>

#include "server/engine/probe.hpp"
#include "server/ops/kernel/head_start.hpp"

namespace runnel::ops {

using namespace engine;

namespace {

// A head start must be worth its memory, and with many groups the crew has enough to share in each block.
constexpr std::size_t kLeastSamplesAhead = 8192;  // of all voices in a block
constexpr std::size_t kMostGroupsAhead = 64;
constexpr int kFramesAhead = 16 * kMaxBlock;  // in one stretch of every group
constexpr int kLongestStretch = 8 * kMaxBlock;

/// How many of `count` voices make a group. It does not depend on the threads, so neither does the sum.
std::size_t group_size(const dsp::Kernel& kernel, std::size_t count) {
  if (kernel.recurrent) return dsp::kMaxLanes;
  // Enough work to pay for carrying a sum between cores, in equal groups that two threads can halve.
  const std::size_t most = kernel.code.size() > 1 ? 64 : 256;
  const std::size_t groups = (count + 2 * most - 1) / (2 * most) * 2;
  return std::max<std::size_t>((count + groups - 1) / groups, 24);
}

class KernelChoir final : public Choir {
 public:
  KernelChoir() = default;
  KernelChoir(const KernelChoir&) = delete;
  ~KernelChoir() override { finish_block(); }

  bool join(const Cursor& owner, const Batch& batch, const dsp::Voice& voice) {
    settle();
    Section* section = std::ranges::find(sections_, batch, &Section::batch);
    if (section == sections_.end()) {
      if (sections_.size() == kMaxShapes) return false;
      sections_.push_back({batch});
      section = &sections_.back();
    }
    section->voices.push_back(voice);
    section->gains.push_back(voice.gains);
    if (runtime().probe != nullptr) section->nodes.push_back(runtime().probe->current());
    owners_.push_back(&owner);
    placed_ = {};
    return true;
  }

  void mix(const Send& send, int at, int count) override {
    finish_block();
    place({{send.gain * send.left, send.gain * send.right}, at, at + count, send.bus->frames(), send.panned});
    if (runtime().crew != nullptr && ++alike_blocks_ == patience_) start_ahead();
    backlog_ = &KernelBacklog::of(*send.bus);
    const Ref<HeadStart>* ahead = ahead_.begin();
    for (const Section& section : sections_) {
      const Batch batch = batch_of(section);
      const bool watched = runtime().probe != nullptr;
      std::size_t left_over = each_group(section, [&](std::size_t first, std::size_t size) {
        if (ahead != ahead_.end()) return backlog_->add_sum((*ahead++)->next());
        backlog_->add_group(batch, {&section.voices[first], size},
                            watched ? std::span(&section.nodes[first], size) : std::span<int>());
      });
      for (; left_over < section.voices.size(); ++left_over)
        backlog_->add(batch, nullptr, section.voices[left_over], watched ? section.nodes[left_over] : 0);
    }
  }

  void settle() const override {
    finish_block();
    alike_blocks_ = 0;
    if (ahead_.empty()) return;
    for (const Ref<HeadStart>& group : ahead_) group->rewind();
    ahead_.clear();
    patience_ *= 2;  // so that lost bets waste an ever smaller share
  }

 private:
  struct Section {
    Batch batch;
    Vector<dsp::Voice> voices = {};
    Vector<std::array<double, 2>> gains = {};  // before the mix's own
    Vector<int> nodes = {};
  };

  struct Placing {
    std::array<double, 2> gains;
    int begin;
    int end;
    int frames;
    bool panned;
    bool operator==(const Placing&) const = default;
  };

  Batch batch_of(const Section& section) const {
    return {section.batch.compiled, section.batch.wide || placed_.panned};
  }

  /// Calls `visit(first, size)` for each group of a section, and returns where the groups end: a few voices
  /// that are left over do better beside voices from elsewhere.
  template <class Visit>
  static std::size_t each_group(const Section& section, Visit visit) {
    const std::size_t count = section.voices.size();
    const std::size_t size = group_size(section.batch.compiled->kernel(), count);
    std::size_t first = 0;
    for (; count - first > size / 2; first = std::min(first + size, count))
      visit(first, std::min(size, count - first));
    return first;
  }

  void finish_block() const {
    if (backlog_) backlog_->run_all();
    backlog_ = nullptr;
  }

  void start_ahead() {
    std::size_t groups = 0;
    std::size_t voices = 0;
    for (const Section& section : sections_)
      voices += each_group(section, [&](auto... /*span*/) { ++groups; });
    if (voices * (placed_.end - placed_.begin) < kLeastSamplesAhead || groups > kMostGroupsAhead) return;
    const int blocks =
        std::max(std::min(kFramesAhead / static_cast<int>(groups), kLongestStretch) / placed_.frames, 1);
    const Heap& heap = runtime().heap;
    if (heap.held_bytes() + groups * HeadStart::bytes(placed_.frames, blocks) > heap.max_bytes() / 4) return;
    for (const Section& section : sections_) {
      each_group(section, [&](std::size_t first, std::size_t size) {
        ahead_.push_back(make<HeadStart>(batch_of(section), std::span(&section.voices[first], size),
                                         placed_.frames, blocks));
      });
    }
    // In turns, since the crew works in this order.
    for (bool more = true; more;) {
      for (const Ref<HeadStart>& group : ahead_) more = group->extend();
    }
  }

  /// It is seldom new, and then the voices can stay in the cache of the core that runs them.
  void place(const Placing& placing) {
    if (placed_ == placing) return;
    settle();
    placed_ = placing;
    for (const Section& section : sections_) {
      for (std::size_t i = 0; i < section.voices.size(); ++i) {
        dsp::Voice& voice = section.voices[i];
        voice.gains = {section.gains[i][0] * placing.gains[0], section.gains[i][1] * placing.gains[1]};
        voice.begin = placing.begin;
        voice.end = placing.end;
      }
    }
  }

  Vector<Section> sections_;
  Vector<Ref<const Cursor>> owners_;
  Placing placed_{};
  mutable Ref<KernelBacklog> backlog_;
  mutable Vector<Ref<HeadStart>> ahead_;  // one for each group, or none
  mutable std::uint64_t alike_blocks_ = 0;
  mutable std::uint64_t patience_ = 3;  // the alike blocks that it takes to bet on more
};

}  // namespace

bool join_choir(Ref<Choir>& choir, const Cursor& owner, const Batch& batch, const dsp::Voice& voice) {
  if (!choir) choir = make<KernelChoir>();
  return static_cast<KernelChoir&>(*choir).join(owner, batch, voice);
}

}  // namespace runnel::ops
