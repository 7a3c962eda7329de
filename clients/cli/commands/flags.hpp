#pragma once

#include <optional>
#include <string>

#include "clients/cli/session.hpp"

namespace runnel::cli {

/// A JSON object without the members that were not given, so that the daemon's defaults hold.
class Params {
 public:
  template <typename Value>
  Params& with(const char* name, const std::optional<Value>& value) {
    if (value) members_[name] = *value;
    return *this;
  }
  Params& with(const char* name, const std::string& text) {
    if (!text.empty()) members_[name] = text;
    return *this;
  }
  const Json& json() const { return members_; }

 private:
  Json members_ = Json::object();
};

inline void add_at_flag(CommandLine& line, std::optional<std::int64_t>& frame) {
  line.number("--at FRAME", frame, 0, 1e18, "Wait for this frame; `runnel status` shows the present one");
}

inline void add_fade_flag(CommandLine& line, std::optional<double>& seconds) {
  line.number("--fade SECONDS", seconds, 0, 86400, "Length of the fade (default 0.02)");
}

}  // namespace runnel::cli
