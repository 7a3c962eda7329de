#include "server/control/sequencer.hpp"

#include <algorithm>

#include "server/control/daemon.hpp"

namespace runnel::control {
namespace {

using Clock = std::chrono::steady_clock;
using Kind = Task::Kind;
using State = Step::State;

// Work counts as slow after this long. Until then it is waited for, so that requests sent in a row behave
// as if each had waited for the answer to the one before.
constexpr std::chrono::milliseconds kSlow{150};

// How many of one client's batches are worked on at once; each may hold a thread and a heap.
constexpr int kWindow = 8;

bool is_change(const Step& step) { return step.task.kind != Kind::kQuestion; }
bool spoils_batch(const Step& step) { return is_change(step) && step.failure; }

bool all_done(const std::vector<Step>& steps, Kind kind) {
  return std::ranges::all_of(steps,
                             [&](const Step& s) { return s.task.kind != kind || s.state == State::kDone; });
}

void refuse_changes(std::vector<Step>& steps, const std::exception_ptr& failure) {
  for (Step& step : steps) {
    const bool has_happened = step.task.kind == Kind::kDeed && step.state == State::kDone;
    if (!is_change(step) || step.failure || has_happened) continue;
    step.failure = failure;
    step.state = State::kDone;
  }
}

}  // namespace

void Sequencer::add(std::uint64_t client, std::vector<Step> steps, Reply reply) {
  for (Step& step : steps) {
    step.order = ++arrivals_;
    if (step.failure || (is_change(step) && !step.task.work)) step.state = State::kDone;
  }
  const bool changes = std::ranges::any_of(steps, is_change);
  auto batch = std::make_shared<Batch>(
      Batch{client, std::move(steps), std::move(reply), Clock::now(), changes, !changes});
  note_ready(*batch);
  clients_[client].batches.push_back(std::move(batch));
  advance(client);
}

void Sequencer::accepted(std::int64_t frame) {
  const auto [batch, step] = std::move(receipts_.front());
  receipts_.pop_front();
  step->frame = frame;
  if (step->task.play) step->task.play->frame = frame;
  --batch->receipts_due;
  --clients_[batch->client].receipts_due;
  if (finished(*batch)) batch->reply(batch->steps);
}

void Sequencer::advance_all() {
  for (auto client = clients_.begin(); client != clients_.end();) advance((client++)->first);
  if (idle()) ready_ = committed_ = {};
}

void Sequencer::cancel_all() {
  for (const auto& [id, client] : clients_) {
    for (const BatchPointer& batch : client.batches) {
      for (const Step& step : batch->steps) {
        if (step.task.play) step.task.play->cancel();
        if (step.task.cancel) step.task.cancel();
      }
    }
  }
}

void Sequencer::advance(std::uint64_t client_id) {
  const auto found = clients_.find(client_id);
  if (found == clients_.end()) return;
  Client& client = found->second;
  Earlier earlier;
  int in_hand = 0;
  for (auto next = client.batches.begin(); next != client.batches.end() && in_hand < kWindow;) {
    const BatchPointer batch = *next;
    const Earlier before = earlier;
    if (!batch->committed) advance_changes(batch, client, earlier);
    if (batch->committed) advance_questions(batch, client, before);
    if (batch->committed && all_done(batch->steps, Kind::kQuestion)) {
      next = client.batches.erase(next);
      if (finished(*batch)) batch->reply(batch->steps);
    } else {
      // A question must not see what was sent after it.
      if (std::ranges::count(batch->steps, State::kWaiting, &Step::state) > 0) earlier.uncommitted = true;
      ++next;
      ++in_hand;
    }
  }
  if (client.batches.empty() && client.receipts_due == 0) clients_.erase(found);
}

void Sequencer::advance_changes(const BatchPointer& batch, Client& client, Earlier& earlier) {
  const std::size_t stores_before = earlier.stores.size();
  for (Step& step : batch->steps) {
    if (step.task.kind != Kind::kChange) continue;
    if (step.state == State::kWaiting && !earlier.unchecked_store) begin(batch, step, earlier);
    if (step.state == State::kWorking && step.task.play && Clock::now() - step.began > kSlow &&
        ready_.overrules(*step.task.command, step.order)) {
      step.task.play->cancel();
      step.task.play->superseded = true;
      step.state = State::kDone;
    }
    if (!step.task.store || step.failure) continue;
    if (step.state == State::kDone) {
      earlier.stores.push_back(step.task.store);
    } else {
      earlier.unchecked_store = true;
    }
  }
  note_ready(*batch);

  if (!earlier.uncommitted && all_done(batch->steps, Kind::kChange)) {
    const auto deed = std::ranges::find_if(batch->steps, [](const Step& step) {
      return step.task.kind == Kind::kDeed && step.state != State::kDone;
    });
    if (deed == batch->steps.end() || std::ranges::any_of(batch->steps, spoils_batch)) {
      commit(batch, client);
      earlier.stores.resize(stores_before);
      return;
    }
    if (deed->state == State::kWaiting && client.receipts_due == 0) begin(batch, *deed, earlier);
  }
  earlier.uncommitted = true;
  // Later batches must not build on stores that may yet be refused with the rest of this one.
  if (earlier.stores.size() > stores_before && batch->steps.size() > 1) earlier.unchecked_store = true;
}

void Sequencer::advance_questions(const BatchPointer& batch, const Client& client, const Earlier& earlier) {
  const bool up_to_date = !earlier.uncommitted && client.receipts_due == 0;
  if (!up_to_date && (Clock::now() - batch->arrived < kSlow || batch->receipts_due > 0)) return;
  for (Step& step : batch->steps) {
    if (is_change(step) || step.state != State::kWaiting) continue;
    step.frame = daemon_.output.stage().figures().frame;
    if (!step.task.work) {
      step.state = State::kDone;
    } else if (!earlier.unchecked_store) {
      begin(batch, step, earlier);
    }
  }
}

void Sequencer::begin(const BatchPointer& batch, Step& step, const Earlier& earlier) {
  step.state = State::kWorking;
  step.began = Clock::now();
  if (step.task.start) step.task.start();
  daemon_.workers.run(
      [this, batch = batch, &step, library = daemon_.library, stores = earlier.stores]() mutable {
        std::exception_ptr failure;
        try {
          for (const auto& store : stores) store(library);
          step.task.work(library);
        } catch (...) {
          failure = std::current_exception();
        }
        stores.clear();
        // The batch travels back too, so that whatever it holds is destroyed on the control thread.
        daemon_.mailbox.post([this, batch = std::move(batch), &step, failure = std::move(failure)] {
          if (step.state == State::kDone) return;  // it was given up
          step.state = State::kDone;
          step.failure = failure;
          // Advancing visits every step, so a batch of many is left to the end of this turn.
          if (batch->steps.size() == 1) advance(batch->client);
        });
      });
}

void Sequencer::note_ready(const Batch& batch) {
  if (!all_done(batch.steps, Kind::kChange) || std::ranges::any_of(batch.steps, spoils_batch)) return;
  for (const Step& step : batch.steps) {
    if (step.task.command) ready_.note(*step.task.command, step.order);
  }
}

void Sequencer::commit(const BatchPointer& batch, Client& client) {
  batch->committed = true;
  try {
    const auto spoiler = std::ranges::find_if(batch->steps, spoils_batch);
    if (spoiler != batch->steps.end()) {
      throw Error("not applied, because request " + std::to_string(spoiler - batch->steps.begin() + 1) +
                  " of its batch failed");
    }
    apply(batch);
    client.receipts_due += batch->receipts_due;
  } catch (const Error&) {
    refuse_changes(batch->steps, std::current_exception());
  }
}

/// Does all of the batch's changes, or throws Error and does none.
void Sequencer::apply(const BatchPointer& batch) {
  const std::int64_t now = daemon_.output.stage().figures().frame;
  std::optional<Library> library;
  std::vector<Step*> sent;
  std::vector<engine::Command> commands;
  std::vector<std::shared_ptr<Play>> plays;
  for (Step& step : batch->steps) {
    const Task& task = step.task;
    step.frame = now;
    if (task.store) task.store(library ? *library : library.emplace(daemon_.library));
    if (!task.command) continue;
    if (task.play) {
      task.play->superseded = task.play->superseded || committed_.overrules(*task.command, step.order);
      if (task.play->superseded) continue;
      plays.push_back(task.play);
    }
    sent.push_back(&step);
    commands.push_back(*task.command);
  }
  daemon_.commit(commands, plays, library);

  for (Step* step : sent) {
    committed_.note(*step->task.command, step->order);
    receipts_.emplace_back(batch, step);
  }
  batch->receipts_due = sent.size();
}

bool Sequencer::finished(const Batch& batch) {
  return batch.committed && batch.receipts_due == 0 && all_done(batch.steps, Kind::kQuestion);
}

}  // namespace runnel::control
