#include "server/ops/kernel/backlog.hpp"

#include <algorithm>

#include "server/dsp/crew.hpp"
#include "server/engine/probe.hpp"
#include "server/ops/kernel/kernel_voice.hpp"

namespace runnel::ops {

using namespace engine;

namespace {

/// Voices that are run in one go. Between `prepare` and `collect` it belongs to whoever runs it.
class Group final : public Object {
 public:
  Group(const Batch& batch, int frames) : compiled_(batch.compiled), batch_(batch), sum_(frames - batch.at) {}

  bool takes(const Batch& batch) const {
    return batch.compiled->hash() == compiled_->hash() && batch.at == batch_.at && batch.wide == batch_.wide;
  }

  /// True when it is full.
  bool add(Ref<KernelPlayer> player, const dsp::Voice& voice) {
    if (voices_.size() == 2) {
      voices_.reserve(dsp::kMaxLanes);
      players_.reserve(dsp::kMaxLanes);
    }
    players_.push_back(std::move(player));
    voices_.push_back(voice);
    if (runtime().probe != nullptr) watched_.push_back(runtime().probe->current());
    // Along time a larger group gains nothing, and its inputs would leave the cache.
    return voices_.size() == (compiled_->kernel().recurrent ? dsp::kMaxLanes : dsp::kMaxLanes / 2);
  }

  void prepare() {
    work_ = {.kernel = &compiled_->kernel(), .voices = voices_, .frames = sum_.capacity(), .add = false};
    if (work_.kernel->exact) {
      work_.targets = {sum_.write_doubles()};
    } else {
      sum_.write_singles(batch_.wide ? 2 : 1);
      work_.targets = {sum_.singles(0), batch_.wide ? sum_.singles(1) : nullptr};
    }
  }

  static void run(void* group, int member) {
    auto& self = *static_cast<Group*>(group);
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
    for (const Ref<KernelPlayer>& player : players_) player->release_inputs();
    Send{&bus}.add(sum_, batch_.at, work_.frames);
  }

 private:
  Ref<const CompiledKernel> compiled_;
  Batch batch_;
  Vector<Ref<KernelPlayer>> players_;
  Vector<dsp::Voice> voices_;
  Vector<int> watched_;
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
    while (!filling_.empty()) start(filling_.begin());
    wait();
    for (const Ref<Group>& group : running_) group->collect(sums_);
    running_.clear();
    bus.absorb(sums_);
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
      runtime().crew->start(Group::run, group.get());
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

}  // namespace

void put_by(Bus& bus, const Batch& batch, Ref<KernelPlayer> player, const dsp::Voice& voice) {
  if (!bus.backlog) bus.backlog = make<KernelBacklog>(bus.frames());
  static_cast<KernelBacklog&>(*bus.backlog).add(batch, std::move(player), voice);
}

std::array<void*, 2> targets_in(Bus& bus, const Batch& batch) {
  if (batch.compiled->kernel().exact) return {bus.exact() + batch.at};
  if (!batch.wide) return {bus.mono() + batch.at};
  bus.widen(2);
  return {bus.channel(0) + batch.at, bus.channel(1) + batch.at};
}

}  // namespace runnel::ops
