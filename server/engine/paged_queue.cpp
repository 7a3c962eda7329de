#include "server/engine/paged_queue.hpp"

#include <utility>

namespace runnel::engine {

QueuePages::QueuePages(std::size_t bytes) : pages_(bytes / sizeof(Page)), free_(pages_.size()) {
  for (Page& page : pages_) give_back(&page);
}

QueuePages::Page* QueuePages::take() {
  Page* page = nullptr;
  free_.pop(page);
  return page;
}

void QueuePages::give_back(Page* page) {
  page->next = nullptr;
  const std::lock_guard lock(giving_);
  (void)free_.push(page);
}

PagedQueue::~PagedQueue() {
  while (first_ != nullptr) pages_->give_back(std::exchange(first_, first_->next));
}

void PagedQueue::push(Word word) {
  if (filled_ == QueuePages::kPageWords) {
    Page*& end = last_ == nullptr ? first_ : last_->next;
    last_ = end = pages_->take();
    filled_ = 0;
  }
  last_->words[filled_++] = word;
  ++pushed_;
}

void PagedQueue::drain(std::vector<Word>& words) {
  const std::size_t end = published_.load(std::memory_order_acquire);
  words.reserve(words.size() + end - read_);
  for (std::size_t at = read_; at < end; ++at) {
    const std::size_t place = at % QueuePages::kPageWords;
    if (place == 0 && at > 0) pages_->give_back(std::exchange(first_, first_->next));
    words.push_back(first_->words[place]);
  }
  read_ = end;
}

}  // namespace runnel::engine
