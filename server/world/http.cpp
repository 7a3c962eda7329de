#include <fmt/core.h>

#include <thread>

#include "server/world/element.hpp"
#include "server/world/endpoint.hpp"
#include "server/world/fetch.hpp"
#include "server/world/kinds.hpp"
#include "shared/encoding.hpp"

namespace runnel::world {
namespace {

using nlohmann::json;

json part_of(json document, const json& path) {
  for (const json& step : path) {
    const bool has_key = step.is_string() && document.contains(step.get<std::string>());
    const bool has_index = step.is_number_unsigned() && document.is_array() && step < document.size();
    if (!has_key && !has_index)
      throw Error(fmt::format("the answer has no {} on the path {}", step.dump(), path.dump()));
    json part = std::move(has_key ? document[step.get<std::string>()] : document[step.get<std::size_t>()]);
    document = std::move(part);
  }
  return document;
}

/// It serves one line, each of whose messages asks for an element and gives the seconds between fetches.
class Poller final : public Endpoint {
 public:
  explicit Poller(const Request& request)
      : Endpoint(request.world, request.line.name_text),
        url_(request.where()),
        path_(json::parse(request.line.address.detail)) {
    if (!path_.is_array()) path_ = path_ == false ? json::array() : json::array({path_});
    check_url(world_.permissions(), url_);
  }

 private:
  static constexpr std::size_t kLongestAnswer = std::size_t{16} << 20U;
  static constexpr double kLeastSeconds = 0.01;
  static constexpr double kSecondsAfterFailure = 1;

  bool goes_ahead(const Json& /*message*/) const override { return true; }

  void send(Line& /*line*/, const Json& message, double /*time*/) override {
    wanted_ = true;
    interval_ = std::max(message.is_number() ? message.get<double>() : 1, kLeastSeconds);
  }

  void turn(std::chrono::milliseconds most) override {
    const double now = time_of_day();
    if (!wanted_ || now < fetched_at_ + interval_ || unwanted()) return std::this_thread::sleep_for(most);
    fetched_at_ = now - fetched_at_ < 1.5 * interval_ ? fetched_at_ + interval_ : now;
    try {
      poll();
      problem_.clear();
    } catch (const Error& error) {
      if (std::exchange(problem_, error.what()).empty() && !unwanted()) report(problem_ + "; trying again");
      interval_ = std::max(interval_, kSecondsAfterFailure);
    }
  }

  void poll() {
    const std::string text =
        decode_text(fetch(world_.permissions(), url_, kLongestAnswer, [&] { return unwanted(); }), url_);
    json document = json::parse(text, nullptr, false);
    if (document.is_discarded() && !path_.empty()) throw Error("the answer is not JSON");
    const json element = document.is_discarded() ? json(text) : part_of(std::move(document), path_);
    Words words;
    try {
      append_element(element, {.null_is_false = true}, words);
    } catch (const Error& error) {
      throw Error(fmt::format("the answer {}; `path` picks a part of it", error.what()));
    }
    for_listeners([&](Line& line) { wanted_ = !line.in.push(words); });
  }

  const std::string url_;
  json path_;
  bool wanted_ = false;
  double interval_ = 1;
  double fetched_at_ = 0;
  std::string problem_;
};

}  // namespace

void open_http(const Request& request) {
  static std::atomic<std::uint64_t> pollers{0};
  request.world.join(request.line.shared_from_this(), fmt::format("poller {}", ++pollers),
                     [&] { return std::make_shared<Poller>(request); });
}

}  // namespace runnel::world
