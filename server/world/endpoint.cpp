#include "server/world/endpoint.hpp"

#include <fmt/core.h>

#include <bit>

#include "server/world/element.hpp"
#include "shared/error.hpp"

namespace runnel::world {
namespace {

using engine::Feed;
using engine::Link;

// The audio thread cannot wake anyone, so what it sends is polled.
constexpr std::chrono::milliseconds kSendersTurn{1};
constexpr std::chrono::milliseconds kListenersTurn{10};

/// Every message is this late, so that the time it takes to get here does not make any of them later.
constexpr double kSteadyDelay = 0.01;
constexpr std::size_t kMostOutgoing = 4096;
constexpr std::size_t kLongestMessage = 2048;  // words

}  // namespace

bool Endpoint::add(std::shared_ptr<Line> line) {
  const std::lock_guard lock(mutex_);
  if (!finished_) lines_.push_back(std::move(line));
  return !finished_;
}

void Endpoint::remove(const Line& line) {
  const std::lock_guard lock(mutex_);
  std::erase_if(lines_, [&](const auto& kept) { return kept.get() == &line; });
}

bool Endpoint::idle() {
  const std::lock_guard lock(mutex_);
  return lines_.empty();
}

bool Endpoint::unwanted() {
  const std::lock_guard lock(mutex_);
  return std::ranges::all_of(lines_, [](const auto& line) { return line->abandoned.load(); });
}

bool Endpoint::step() {
  try {
    {
      const std::lock_guard lock(mutex_);
      for (const auto& line : lines_) collect(line);
    }
    send_due();
    tidy();
    std::unique_lock lock(mutex_);
    const bool sends = std::ranges::any_of(lines_, [](const auto& line) { return !line->listens; });
    lock.unlock();
    turn(sends ? kSendersTurn : kListenersTurn);
  } catch (const std::exception& error) {
    report(error.what());
    finish();
  }
  if (!finishing_) return true;
  const std::lock_guard lock(mutex_);
  for (const auto& [due, outgoing] : outgoing_) --outgoing.line->scheduled;
  for (const auto& line : lines_) line->in.set_ended(true);
  lines_.clear();
  finished_ = true;
  return false;
}

void Endpoint::collect(const std::shared_ptr<Line>& line) {
  words_.resize(kLongestMessage);
  Feed::Word head = 0;
  while (outgoing_.size() < kMostOutgoing &&
         line->out.take(Link::kKey, head, words_) == Feed::Outcome::kTaken) {
    const std::string_view text(reinterpret_cast<const char*>(&words_[2]), Feed::size_of(words_[1]));
    Json message = Json::parse(valid_text(text));
    const double time = world_.time_of(std::bit_cast<double>(words_[0]));
    const double due = goes_ahead(message) ? 0 : time + kSteadyDelay;
    outgoing_.emplace(due, Outgoing{line, std::move(message), time});
    ++line->scheduled;
  }
}

void Endpoint::send_due() {
  while (!outgoing_.empty() && (outgoing_.begin()->first <= time_of_day() || world_.closing())) {
    const Outgoing next = std::move(outgoing_.extract(outgoing_.begin()).mapped());
    --next.line->scheduled;
    send(*next.line, next.message, next.time);
  }
}

void Endpoint::tidy() {
  const std::lock_guard lock(mutex_);
  const bool tells = time_of_day() - losses_told_at_ > 1;
  std::erase_if(lines_, [&](const auto& line) {
    const bool done =
        (line->abandoned || world_.closing()) && line->out.queued() == 0 && line->scheduled == 0;
    if (const std::uint64_t lost = tells || done ? line->lost.exchange(0) : 0) {
      world_.report(line->name_text, fmt::format("{} messages were dropped: they came too fast", lost));
      losses_told_at_ = time_of_day();
    }
    if (done) leave(*line);
    return done;
  });
}

void Endpoint::for_listeners(const std::function<void(Line&)>& visit) {
  const std::lock_guard lock(mutex_);
  for (const auto& line : lines_) {
    if (line->listens && !line->abandoned) visit(*line);
  }
}

void Endpoint::deliver(Line& line, const std::function<Json()>& make) {
  try {
    words_.clear();
    append_element(make(), {.null_is_false = true}, words_);
    if (!line.in.push(words_) && line.in_use) ++line.lost;
  } catch (const Error& error) {
    world_.report(line.name_text, std::string("dropped a message that ") + error.what());
  }
}

void Endpoint::deliver_bytes(std::string_view bytes) {
  for_listeners([&](Line& line) { deliver(line, [&] { return interpret(bytes, line.as); }); });
}

}  // namespace runnel::world
