#include "server/engine/score.hpp"

#include <algorithm>

namespace runnel::engine {

void Score::add(Ref<const Stream> stream, Context context) {
  const double begin = onset_of(*stream, context);
  const Site site = stream->site;
  insert({begin, entered_++, make<Cue>(std::move(stream), std::move(context), nullptr, site)});
}

void Score::add(Ref<Feeder> feeder) {
  insert({-kNever, entered_++, make<Cue>(nullptr, Context(), std::move(feeder), runtime().site)});
}

void Score::insert(Entry entry) {
  if (!entry.cue->feeder && (in_order_.empty() || is_later(entry, in_order_.back())))
    return in_order_.push_back(std::move(entry));
  heap_.push_back(std::move(entry));
  std::ranges::push_heap(heap_, is_later);
}

Score::Entry Score::take_first() {
  if (!is_in_order_first()) {
    std::ranges::pop_heap(heap_, is_later);
    Entry entry = std::move(heap_.back());
    heap_.pop_back();
    return entry;
  }
  Entry entry = std::move(in_order_[taken_++]);
  if (2 * taken_ >= in_order_.size()) {
    in_order_.keep_if([](const Entry& each) { return static_cast<bool>(each.cue); });
    taken_ = 0;
  }
  return entry;
}

void Score::drop_waiting() {
  heap_.clear();
  in_order_.clear();
  taken_ = 0;
}

void Score::hurry_feeders(std::int64_t frame) {
  for (Entry& entry : heap_) {
    if (entry.cue->feeder && frame_at(entry.begin) == frame) entry.begin = -kNever;
  }
  std::ranges::make_heap(heap_, is_later);
}

}  // namespace runnel::engine
