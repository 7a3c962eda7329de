#include "server/ops/kernel/choir.hpp"

#include <algorithm>

#include "server/engine/probe.hpp"

namespace runnel::ops {

using namespace engine;

namespace {

class KernelChoir final : public Choir {
 public:
  KernelChoir() = default;
  KernelChoir(const KernelChoir&) = delete;
  ~KernelChoir() override { settle(); }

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
    settle();
    place({{send.gain * send.left, send.gain * send.right}, at, at + count});
    backlog_ = &KernelBacklog::of(*send.bus);
    for (const Section& section : sections_)
      backlog_->add_all({section.batch.compiled, section.batch.wide || send.panned}, section.voices,
                        section.nodes);
  }

  void settle() const override {
    if (backlog_) backlog_->run_all();
    backlog_ = nullptr;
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
    bool operator==(const Placing&) const = default;
  };

  /// It is seldom new, and then the voices can stay in the cache of the core that runs them.
  void place(const Placing& placing) {
    if (std::exchange(placed_, placing) == placing) return;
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
};

}  // namespace

bool join_choir(Ref<Choir>& choir, const Cursor& owner, const Batch& batch, const dsp::Voice& voice) {
  if (!choir) choir = make<KernelChoir>();
  return static_cast<KernelChoir&>(*choir).join(owner, batch, voice);
}

}  // namespace runnel::ops
