#pragma once

#include <string_view>

#include "server/control/call.hpp"
#include "server/control/daemon.hpp"
#include "server/control/task.hpp"

namespace runnel::control {

/// `plan` checks a request's parameters and says what is to be done, but does none of it. It runs on the
/// control thread as soon as the request arrives, and throws Error.
struct Method {
  std::string_view name;
  Task::Kind kind;
  Task (*plan)(Daemon&, const Call&);
};

const Method* find_method(std::string_view name);

// playing.cpp
Task plan_play(Daemon& daemon, const Call& call);
Task plan_stop(Daemon& daemon, const Call& call);
Task plan_shed(Daemon& daemon, const Call& call);  // only the daemon itself asks for it
Task plan_panic(Daemon& daemon, const Call& call);
Task plan_set(Daemon& daemon, const Call& call);
Task plan_mute(Daemon& daemon, const Call& call);
Task plan_volume(Daemon& daemon, const Call& call);
Task plan_tempo(Daemon& daemon, const Call& call);

// storing.cpp
Task plan_def(Daemon& daemon, const Call& call);
Task plan_upload(Daemon& daemon, const Call& call);
Task plan_record(Daemon& daemon, const Call& call);

// timing.cpp
Task plan_clock(Daemon& daemon, const Call& call);
std::int64_t frame_of_time_tag(Daemon& daemon, const Call& call);

// feeding.cpp
Task plan_feed(Daemon& daemon, const Call& call);

// inspecting.cpp
Task plan_inspect(Daemon& daemon, const Call& call);
Task plan_advance(Daemon& daemon, const Call& call);
Task plan_controls(Daemon& daemon, const Call& call);

// relaying.cpp
Task plan_relay(Daemon& daemon, const Call& call);

// asking.cpp
Task plan_eval(Daemon& daemon, const Call& call);
Task plan_status(Daemon& daemon, const Call& call);
Task plan_describe(Daemon& daemon, const Call& call);
Task plan_subscribe(Daemon& daemon, const Call& call);

// ../audience_desk.cpp
Task plan_audience(Daemon& daemon, const Call& call);

nlohmann::json describe_take(const audio::Recorder::Take& take);

}  // namespace runnel::control
