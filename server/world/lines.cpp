#include "server/world/lines.hpp"

#include <algorithm>

#include "server/engine/runtime.hpp"
#include "server/world/endpoint.hpp"
#include "server/world/kinds.hpp"

namespace runnel::world {
namespace {

using engine::seconds_now;
using State = engine::Link::State;

constexpr double kSecondsUntilUnread = 1;
constexpr double kSecondsBetweenTries = 0.5;

bool is_due_to_open(const Line& line) {
  return line.state == State::kWanted && seconds_now() - line.answered_at > kSecondsBetweenTries;
}

/// One that has not been read yet stays open, since the piece is still on its way there.
bool is_due_to_close(const Line& line) {
  return line.state == State::kOpen && !line.in_use && line.looked_at > line.answered_at &&
         seconds_now() - line.looked_at > kSecondsUntilUnread;
}

void detach(Line& line) {
  if (const auto endpoint = std::exchange(line.endpoint, {}).lock()) endpoint->remove(line);
}

}  // namespace

bool Line::assign(const engine::LinkAddress& given) {
  if (given.kind.size() + given.where.size() + given.detail.size() > characters_.size()) return false;
  char* free = characters_.data();
  const auto keep = [&](std::string_view text) {
    const char* start = std::exchange(free, std::ranges::copy(text, free).out);
    return std::string_view(start, text.size());
  };
  address = {keep(given.kind), keep(given.where), keep(given.detail)};
  return true;
}

void Line::open_now() { owner.open(*this); }

std::int64_t Line::catch_up(std::int64_t frame) {
  for (; replayed < recorded.size(); ++replayed) {
    const Recorded& next = recorded[replayed];
    if (next.frame > frame || (!next.words.empty() && !in.push(next.words))) return next.frame;
    if (next.words.empty()) in.set_ended(true);
  }
  return kNoFrame;
}

Lines::~Lines() {
  for (std::size_t i = 0; i < made_; ++i) lines_[i]->abandoned = true;
}

engine::Link* Lines::find(const engine::LinkAddress& address, bool may_wait) {
  for (std::size_t i = 0; i < named_; ++i) {
    const engine::LinkAddress& known = lines_[i]->address;
    if (known.kind == address.kind && known.where == address.where && known.detail == address.detail)
      return lines_[i].get();
  }
  if (may_wait && made_ < kMostLines) make_line();
  if (!may_wait) wants_spares_ = true;
  if (named_ == made_ || !lines_[named_]->assign(address)) return nullptr;
  return lines_[named_++].get();
}

void Lines::make_line() {
  lines_[made_] = std::make_shared<Line>(*this);
  ++made_;
}

bool Lines::lacks_spares() const { return wants_spares_ && made_ < std::min(named_ + kSpares, kMostLines); }

void Lines::keep_spares() {
  wants_spares_ = !world_.offline();
  while (lacks_spares()) make_line();
}

bool Lines::need_attention() const {
  return lacks_spares() || std::ranges::any_of(std::span(lines_).first(named_), [](const auto& line) {
           return is_due_to_open(*line) || is_due_to_close(*line);
         });
}

void Lines::attend() {
  while (lacks_spares()) make_line();
  for (const auto& line : std::span(lines_).first(named_)) {
    if (State was_open = State::kOpen; is_due_to_close(*line)) {
      detach(*line);
      line->state.compare_exchange_strong(was_open, State::kClosed);
    }
    if (!is_due_to_open(*line)) continue;
    const std::string before = line->problem_text;
    open(*line);
    if (line->problem_text != before && !line->problem_text.empty())
      world_.report(line->name_text, line->problem_text.substr(line->name_text.size() + 2));
  }
}

void Lines::open(Line& line) {
  detach(line);
  line.in.reset(engine::Link::kKey);
  if (line.name_text.empty()) line.name = line.name_text = name_of(line.address);
  try {
    open_line({world_, line, find_file_});
    line.problem_text.clear();
  } catch (const std::exception& error) {
    line.problem_text = line.name_text + ": " + error.what();
    line.out.discard();
  }
  line.problem = line.problem_text;
  line.looked_at = line.answered_at = seconds_now();
  line.state = line.problem.empty() ? State::kOpen : State::kRefused;
}

}  // namespace runnel::world
