#include "server/control/log.hpp"

#include <fcntl.h>
#include <spdlog/async.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <algorithm>

#include "shared/url_secrets.hpp"

namespace runnel::control {
namespace {

/// Descriptor 2 leads nowhere while a lost device is sought, to silence the drivers, so the log has a copy of
/// its own. The first line is written before any search begins.
std::FILE* own_standard_error() {
  std::FILE* copy = fdopen(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), "w");
  return copy != nullptr ? copy : stderr;
}

void write(spdlog::level::level_enum level, std::string_view message) {
  static const auto logger = [] {
    spdlog::init_thread_pool(1024, 1);
    using Sink = spdlog::sinks::stdout_sink_base<spdlog::details::console_mutex>;
    auto made = spdlog::create_async_nb<Sink>("runneld", own_standard_error());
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
