#include "server/control/log.hpp"

#include <spdlog/async.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <algorithm>

#include "shared/url_secrets.hpp"

namespace runnel::control {
namespace {

void write(spdlog::level::level_enum level, std::string_view message) {
  static const auto logger = [] {
    spdlog::init_thread_pool(1024, 1);
    auto made = spdlog::create_async_nb<spdlog::sinks::stderr_sink_mt>("runneld");
    made->set_pattern("%T runneld: %v");
    return made;
  }();
  // Messages quote clients, who must not be able to forge lines or drive the terminal.
  std::string line = fit_to_show(message);
  std::ranges::replace_if(line, [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
  logger->log(level, line);
}

}  // namespace

void log_info(std::string_view message) { write(spdlog::level::info, message); }
void log_warning(std::string_view message) { write(spdlog::level::warn, message); }

std::string with_place(const Error& error) {
  const std::string place = to_string(error.place());
  return place.empty() ? error.what() : place + ": " + error.what();
}

}  // namespace runnel::control
