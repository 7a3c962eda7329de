#include "server/ops/kernel/backlog.hpp"

#include <algorithm>

#include "server/dsp/crew.hpp"
#include "server/engine/probe.hpp"
#include "server/ops/kernel/kernel_voice.hpp"

namespace runnel::ops {

using namespace engine;

/// Voices that are run in one go. Between `prepare` and `collect` it belongs to whoever runs it.
class KernelGroup final : public Object {
 public:
  KernelGroup(const Batch& batch, int frames) : compiled_(batch.compiled), batch_(batch), sum_(frames) {}

  const Batch& batch() const { return batch_; }

  /// True when it is full.
  bool add(KernelPlayer* player, const dsp::Voice& voice, int node) {
    if (voices_.size() == 2) {
      own_voices_.reserve(dsp::kMaxLanes);
      players_.reserve(dsp::kMaxLanes);
    }
    if (player != nullptr) players_.push_back(player);
    own_voices_.push_back(voice);
    voices_ = own_voices_;
    samples_ += voice.end - voice.begin;
    if (runtime().probe != nullptr) watched_.push_back(node);
    // Along time a larger group gains nothing, and its inputs would leave the cache.
    return voices_.size() == (compiled_->kernel().recurrent || compiled_->kernel().inputs == 0
                                  ? dsp::kMaxLanes
                                  : dsp::kMaxLanes / 2);
  }

  /// In place of `add`, for voices that all sound in the same frames.
  void borrow(std::span<const dsp::Voice> voices, std::span<const int> nodes) {
    voices_ = voices;
    samples_ = static_cast<int>(voices.size()) * (voices[0].end - voices[0].begin);
    for (const int node : nodes) watched_.push_back(node);
  }

  bool is_worth_sharing() const {
    constexpr std::size_t kLeastSteps = std::size_t{160} * kMaxBlock;
    const dsp::Kernel& kernel = compiled_->kernel();
    return samples_ * (kernel.code.size() + (kernel.recurrent ? 4 : 0)) >= kLeastSteps;
  }

  void prepare() {
    if (compiled_->kernel().exact) {
      sum_.write_doubles();
    } else {
      sum_.write_singles(batch_.wide ? 2 : 1);
    }
  }

  static void run(void* group, int member) {
    auto& self = *static_cast<KernelGroup*>(group);
    self.compiled_->run_into(self.sum_, self.voices_, self.sum_.capacity(), member, self.trouble_);
  }

  /// Runs it here, and shares the time out among the nodes whose voices these are.
  void run_watched(Probe& probe) {
    const double began = seconds_now();
    run(this, 0);
    const double share = (seconds_now() - began) / static_cast<double>(watched_.size());
    for (const int node : watched_) probe.move_time(node, share);
    for (const int node : watched_) {
      if (compiled_->kernel().recurrent && watched_.size() > 1)
        probe.note_lanes(node, static_cast<int>(watched_.size()));
    }
  }

  void collect(Bus& bus) {
    report(trouble_);
    for (const Ref<KernelPlayer>& player : players_) player->done();
    Send{&bus}.add(sum_, 0, sum_.capacity());
  }

 private:
  Ref<const CompiledKernel> compiled_;
  Batch batch_;
  Vector<Ref<KernelPlayer>> players_;
  Vector<dsp::Voice> own_voices_;
  std::span<const dsp::Voice> voices_;
  Vector<int> watched_;
  int samples_ = 0;
  Block sum_;
  dsp::Trouble trouble_;
};

KernelBacklog& KernelBacklog::of(Bus& bus) {
  if (!bus.backlog) bus.backlog = make<KernelBacklog>(bus.frames());
  return static_cast<KernelBacklog&>(*bus.backlog);
}

KernelBacklog::KernelBacklog(int frames) : sums_(frames) {}

KernelBacklog::~KernelBacklog() {
  if (!running_.empty()) runtime().crew->finish();
}

void KernelBacklog::add(const Batch& batch, KernelPlayer* player, const dsp::Voice& voice, int node) {
  Ref<KernelGroup>* group = std::ranges::find(filling_, batch, &KernelGroup::batch);
  if (group == filling_.end()) {
    if (filling_.size() == kMaxShapes) start_filled(filling_.end() - 1);
    filling_.push_back(make<KernelGroup>(batch, sums_.frames()));
    group = &filling_.back();
  }
  if (!(*group)->add(player, voice, node)) return;
  start_filled(group);
  share_held();  // this thread has more voices to visit
}

void KernelBacklog::add_group(const Batch& batch, std::span<const dsp::Voice> voices,
                              std::span<const int> nodes) {
  Ref<KernelGroup> group = make<KernelGroup>(batch, sums_.frames());
  group->borrow(voices, nodes);
  start(std::move(group));
}

void KernelBacklog::add_sum(Block& sum) {
  collect_running();
  Send{&sums_}.add(sum, 0, sums_.frames());
}

void KernelBacklog::finish(Bus& bus) {
  run_all();
  bus.absorb(sums_);
}

void KernelBacklog::run_all() {
  while (!filling_.empty()) start_filled(filling_.begin());
  collect_running();
}

void KernelBacklog::collect_running() {
  if (running_.empty()) return;
  if (held_ != nullptr) KernelGroup::run(std::exchange(held_, nullptr), 0);
  runtime().crew->finish();
  const Vector<Ref<KernelGroup>> finished = std::move(running_);
  for (const Ref<KernelGroup>& group : finished) group->collect(sums_);
}

void KernelBacklog::start_filled(Ref<KernelGroup>* place) {
  Ref<KernelGroup> group = std::move(*place);
  *place = std::move(filling_.back());
  filling_.pop_back();
  start(std::move(group));
}

void KernelBacklog::start(Ref<KernelGroup> group) {
  group->prepare();
  if (runtime().probe != nullptr) {
    group->run_watched(*runtime().probe);
    group->collect(sums_);
  } else if (runtime().crew != nullptr) {
    share_held();
    held_ = group.get();
    running_.push_back(std::move(group));
  } else {
    KernelGroup::run(group.get(), 0);
    group->collect(sums_);
  }
}

void KernelBacklog::share_held() {
  KernelGroup* group = std::exchange(held_, nullptr);
  if (group == nullptr) return;
  // A little work is not worth carrying to another core.
  if (group->is_worth_sharing()) {
    runtime().crew->start(KernelGroup::run, group);
  } else {
    KernelGroup::run(group, 0);
  }
}

void KernelPlayer::put_by(Bus& bus, const Batch& batch, const dsp::Voice& voice) {
  backlog_ = &KernelBacklog::of(bus);
  backlog_->add(batch, this, voice, runtime().probe != nullptr ? runtime().probe->current() : 0);
}

}  // namespace runnel::ops
