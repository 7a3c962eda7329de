#include "server/world/world.hpp"

#include <thread>

#include "server/world/element.hpp"
#include "server/world/endpoint.hpp"
#include "server/world/recording.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::world {

double time_of_day() {
  return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

World::World(const Options& options, Format format) : permissions_(options), format_(format) {
  if (!options.recording.empty()) recording_ = std::make_unique<Recording>(options.recording, format.rate);
}

World::~World() {
  closing_ = true;
  std::unique_lock lock(mutex_);
  thread_ended_.wait(lock, [&] { return threads_ == 0; });
}

void World::join(const std::shared_ptr<Line>& line, const std::string& key,
                 const std::function<EndpointPointer()>& make) {
  std::unique_lock lock(mutex_);
  std::erase_if(berths_, [](const auto& entry) { return entry.second.use_count() == 1; });
  const std::shared_ptr<Berth> berth = berths_.try_emplace(key, std::make_shared<Berth>()).first->second;
  lock.unlock();

  const std::lock_guard opening(berth->mutex);
  if (!berth->endpoint || !berth->endpoint->add(line)) {
    EndpointPointer endpoint = make();
    endpoint->add(line);
    lock.lock();
    std::thread([this, berth, endpoint]() mutable {
      attend(*berth, std::move(endpoint));
      const std::lock_guard ending(mutex_);
      --threads_;
      thread_ended_.notify_all();
    }).detach();
    ++threads_;
    lock.unlock();
    berth->endpoint = std::move(endpoint);
  }
  line->endpoint = berth->endpoint;
}

void World::attend(Berth& berth, EndpointPointer endpoint) {
  while (endpoint) {
    const bool goes_on = endpoint->step();
    if (goes_on && !endpoint->idle()) continue;
    const std::lock_guard closing(berth.mutex);
    if (goes_on && !endpoint->idle()) continue;
    if (berth.endpoint == endpoint) berth.endpoint = nullptr;
    endpoint = nullptr;
  }
}

void World::report(const std::string& name, const std::string& problem) {
  constexpr std::size_t kMostProblems = 256;
  constexpr std::size_t kLongest = 400;
  const std::lock_guard lock(mutex_);
  const double now = time_of_day();
  std::erase_if(reported_at_, [&](const auto& entry) { return now - entry.second >= 1; });
  if (problems_.size() == kMostProblems || !reported_at_.emplace(name, now).second) return;
  // A peer's words may be part of it, and must not drive a terminal.
  std::string text = valid_text(fit_to_show(name) + ": " + fit_to_show(problem).substr(0, kLongest));
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, ' ');
  problems_.push_back(std::move(text));
}

std::vector<std::string> World::take_problems() {
  const std::lock_guard lock(mutex_);
  return std::exchange(problems_, {});
}

}  // namespace runnel::world
