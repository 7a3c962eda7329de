#include "server/control/service.hpp"

#include <fmt/core.h>

#include "protocol/request.hpp"
#include "server/control/methods/methods.hpp"
#include "server/control/reports.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

// The audio thread cannot wake anyone, so its reports are polled: quickly while a request waits for one.
constexpr std::chrono::microseconds kBusyPoll{500};
constexpr std::chrono::microseconds kIdlePoll{5000};

Step plan(Daemon& daemon, const Call& call) {
  Step step;
  const Method* method = find_method(call.method);
  try {
    if (call.failure) std::rethrow_exception(call.failure);
    if (method == nullptr) throw Error(fmt::format("this daemon has no method \"{}\"", call.method));
    step.task = method->plan(daemon, call);
  } catch (const std::exception&) {
    step.failure = std::current_exception();
  }
  // A misspelt method may have been meant as a change, so it spoils its batch like one.
  step.task.kind = method == nullptr ? Task::Kind::kChange : method->kind;
  return step;
}

void answer(std::vector<Step>& steps, const Service::Reply& reply) {
  std::vector<json> results(steps.size());
  std::vector<std::exception_ptr> failures(steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Step& step = steps[i];
    try {
      if (step.failure) std::rethrow_exception(step.failure);
      results[i] = step.task.answer ? step.task.answer(step.frame) : json{{"frame", step.frame}};
    } catch (const std::exception&) {
      failures[i] = std::current_exception();
    }
  }
  reply(std::move(results), std::move(failures));
}

protocol::RequestError too_many_pending(const Daemon& daemon) {
  return {protocol::Code::kRefused,
          fmt::format("past the limit of {} unanswered requests (--max-pending)", daemon.options.pending)};
}

}  // namespace

Service::~Service() {
  sequencer_.cancel_all();
  daemon_.workers.finish();
}

void Service::submit(std::vector<Call> calls, Reply reply) {
  const std::size_t count = calls.size();
  if (pending_.fetch_add(count) + count > daemon_.options.pending) {
    pending_ -= count;
    reply(std::vector<json>(count), std::vector(count, std::make_exception_ptr(too_many_pending(daemon_))));
    return;
  }
  daemon_.mailbox.post([this, calls = std::move(calls), reply = std::move(reply)]() mutable {
    start(calls, std::move(reply));
  });
}

void Service::check_room(std::size_t calls) const {
  if (pending_ + calls > daemon_.options.pending) throw too_many_pending(daemon_);
}

void Service::start(const std::vector<Call>& calls, Reply reply) {
  std::vector<Step> steps;
  steps.reserve(calls.size());
  for (const Call& call : calls) steps.push_back(plan(daemon_, call));
  sequencer_.add(calls.front().caller->id(), std::move(steps),
                 [this, reply = std::move(reply)](std::vector<Step>& done) {
                   pending_ -= done.size();
                   answer(done, reply);
                 });
}

void Service::turn() {
  daemon_.mailbox.run_errands(sequencer_.idle() ? kIdlePoll : kBusyPoll);
  attend_to_reports(daemon_, sequencer_);
  sequencer_.advance_all();
}

}  // namespace runnel::control
