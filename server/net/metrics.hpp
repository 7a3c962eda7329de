#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace runnel::net {

inline constexpr const char* kMetricsType = "text/plain; version=0.0.4; charset=utf-8";

/// The result of `status`, in Prometheus's text format.
std::string write_metrics(const nlohmann::json& status);

}  // namespace runnel::net
