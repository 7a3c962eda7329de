#include "server/net/metrics.hpp"

#include <array>
#include <nlohmann/json.hpp>

namespace runnel::net {
namespace {

using nlohmann::json;

struct Metric {
  std::string_view name;  // those of counters end in _total
  const char* field;
  const char* help;
};

constexpr std::array kMetrics{
    Metric{"frames_total", "/frame", "Frames rendered."},
    Metric{"xruns_total", "/xruns", "Times that the device lost sound."},
    Metric{"late_commands_total", "/late", "Commands that came after their frame."},
    Metric{"limited_frames_total", "/limited", "Frames that the limiter turned down."},
    Metric{"load", "/load", "The share of real time spent rendering."},
    Metric{"voices", "/voices", "Voices sounding."},
    Metric{"slots", "/slots", "Slots in use."},
    Metric{"pool_used_bytes", "/pool/used", "Memory that pieces hold."},
    Metric{"pool_capacity_bytes", "/pool/capacity", "Memory that pieces may hold."},
    Metric{"sample_rate_hertz", "/rate", "Frames in a second."},
    Metric{"cycles_per_second", "/cps", "The tempo."},
    Metric{"volume", "/volume", "The master gain."},
    Metric{"realtime", "/realtime", "1 if the audio thread has real-time priority."},
    Metric{"memory_locked", "/memory_locked", "1 if memory is locked."},
};

/// A flag counts as 0 or 1, and a collection as its size.
std::string figure(const json& value) {
  if (value.is_boolean()) return value == true ? "1" : "0";
  return value.is_number() ? value.dump() : std::to_string(value.size());
}

}  // namespace

std::string write_metrics(const json& status) {
  std::string text;
  for (const Metric& metric : kMetrics) {
    const std::string name = "runnel_" + std::string(metric.name);
    text += "# HELP " + name + " " + metric.help + "\n";
    text += "# TYPE " + name + (name.ends_with("_total") ? " counter\n" : " gauge\n");
    text += name + " " + figure(status.value(json::json_pointer(metric.field), json())) + "\n";
  }
  return text;
}

}  // namespace runnel::net
