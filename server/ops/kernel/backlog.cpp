#include "server/ops/kernel/backlog.hpp"

#include <algorithm>
#include <cstring>

#include "server/dsp/crew.hpp"
#include "server/engine/probe.hpp"
#include "server/ops/kernel/kernel_voice.hpp"

namespace runnel::ops {

using namespace engine;

/// What voices must have in common to run together.
struct Batch {
  const CompiledKernel* compiled;
  bool wide;
};

/// Voices that are run in one go. Between `prepare` and `collect` it belongs to whoever runs it.
class Group final : public Object {
 public:
  Group(const Batch& batch, int frames) : compiled_(batch.compiled), batch_(batch), sum_(frames) {}

  bool takes(const Batch& batch) const {
    return batch.compiled->hash() == compiled_->hash() && batch.wide == batch_.wide;
  }

  /// True when it is full.
  bool add(Ref<KernelPlayer> player, const dsp::Voice& voice) {
    if (voices_.size() == 2) {
      voices_.reserve(dsp::kMaxLanes);
      players_.reserve(dsp::kMaxLanes);
    }
    players_.push_back(std::move(player));
    voices_.push_back(voice);
    samples_ += voice.end - voice.begin;
    if (runtime().probe != nullptr) watched_.push_back(runtime().probe->current());
    // Along time a larger group gains nothing, and its inputs would leave the cache.
    return voices_.size() == (compiled_->kernel().recurrent || compiled_->kernel().inputs == 0
                                  ? dsp::kMaxLanes
                                  : dsp::kMaxLanes / 2);
  }

  bool is_worth_sharing() const { return samples_ >= kMaxBlock * 24; }

  void prepare() {
    work_ = {.kernel = &compiled_->kernel(), .voices = voices_, .frames = sum_.capacity()};
    if (work_.kernel->exact) {
      work_.targets = {sum_.write_doubles()};
    } else {
      sum_.write_singles(batch_.wide ? 2 : 1);
      work_.targets = {sum_.singles(0), batch_.wide ? sum_.singles(1) : nullptr};
    }
  }

  static void run(void* group, int member) {
    auto& self = *static_cast<Group*>(group);
    const std::size_t bytes = self.work_.frames * (self.work_.kernel->exact ? sizeof(double) : sizeof(float));
    for (void* target : self.work_.targets) {
      if (target != nullptr) std::memset(target, 0, bytes);
    }
    self.work_.scratch = self.compiled_->scratch(member);
    dsp::run(self.work_, self.trouble_);
  }

  /// Runs it here, and shares the time out among the nodes whose voices these are.
  void run_watched(Probe& probe) {
    const double began = seconds_now();
    run(this, 0);
    const double share = (seconds_now() - began) / static_cast<double>(watched_.size());
    for (const int node : watched_) probe.move_time(node, share);
    for (const int node : watched_) {
      if (work_.kernel->recurrent && voices_.size() > 1)
        probe.note_lanes(node, static_cast<int>(voices_.size()));
    }
  }

  void collect(Bus& bus) {
    report(trouble_);
    for (const Ref<KernelPlayer>& player : players_) player->done();
    Send{&bus}.add(sum_, 0, work_.frames);
  }

 private:
  Ref<const CompiledKernel> compiled_;
  Batch batch_;
  Vector<Ref<KernelPlayer>> players_;
  Vector<dsp::Voice> voices_;
  Vector<int> watched_;
  int samples_ = 0;
  Block sum_;
  dsp::Run work_;
  dsp::Trouble trouble_;
};

class KernelBacklog final : public Bus::Backlog {
 public:
  explicit KernelBacklog(int frames) : sums_(frames) {}
  KernelBacklog(const KernelBacklog&) = delete;
  ~KernelBacklog() override { wait(); }

  void add(const Batch& batch, Ref<KernelPlayer> player, const dsp::Voice& voice) {
    Ref<Group>* group =
        std::ranges::find_if(filling_, [&](const Ref<Group>& each) { return each->takes(batch); });
    if (group == filling_.end()) {
      if (filling_.size() == kMaxFilling) start(filling_.end() - 1);
      filling_.push_back(make<Group>(batch, sums_.frames()));
      group = &filling_.back();
    }
    if ((*group)->add(std::move(player), voice)) start(group);
  }

  void finish(Bus& bus) override {
    run_all();
    bus.absorb(sums_);
  }

  void run_all() {
    while (!filling_.empty()) start(filling_.begin());
    wait();
    for (const Ref<Group>& group : running_) group->collect(sums_);
    running_.clear();
  }

 private:
  static constexpr std::size_t kMaxFilling = 24;

  void start(Ref<Group>* place) {
    Ref<Group> group = std::move(*place);
    *place = std::move(filling_.back());
    filling_.pop_back();
    group->prepare();
    if (runtime().probe != nullptr) {
      group->run_watched(*runtime().probe);
      group->collect(sums_);
    } else if (runtime().crew != nullptr) {
      running_.push_back(group);
      // A little work is not worth carrying to another core.
      if (group->is_worth_sharing()) {
        runtime().crew->start(Group::run, group.get());
      } else {
        Group::run(group.get(), 0);
      }
    } else {
      Group::run(group.get(), 0);
      group->collect(sums_);
    }
  }

  void wait() const {
    if (!running_.empty()) runtime().crew->finish();
  }

  Vector<Ref<Group>> filling_;
  Vector<Ref<Group>> running_;
  Bus sums_;
};

void KernelPlayer::put_by(Bus& bus, const CompiledKernel& compiled, bool wide, const dsp::Voice& voice) {
  if (!bus.backlog) bus.backlog = make<KernelBacklog>(bus.frames());
  backlog_ = static_cast<KernelBacklog*>(bus.backlog.get());
  backlog_->add({&compiled, wide}, this, voice);
}

void KernelPlayer::run_backlog() const { backlog_->run_all(); }

}  // namespace runnel::ops
