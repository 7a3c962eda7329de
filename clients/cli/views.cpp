#include "clients/cli/views.hpp"

#include <array>
#include <cstdio>

#include "protocol/inspection.hpp"

namespace runnel::cli {
namespace {

constexpr double kMebibyte = 1 << 20;

std::string formatted(const char* format, double number) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), format, number);
  return text.data();
}

std::string plain(const Json& value) {
  if (value.is_number_float()) return formatted("%g", value);
  return value.is_string() ? value.get<std::string>() : value.dump();
}

std::string percent(double share) { return formatted("%.1f%%", 100 * share); }

std::string describe_slot(const std::string& name, const Json& slot, const Json& status) {
  const double frames = status.at("frame").get<double>() - slot.at("frame").get<double>();
  const double seconds = frames / status.at("rate").get<double>();
  const std::string state = slot.at("state") == "playing" ? formatted("playing for %.1f s", seconds)
                            : seconds < 0                 ? formatted("starts in %.1f s", -seconds)
                                                          : "about to start";
  return name + ": " + state + ", " + counted(slot.at("voices"), "voice") + ", seed " +
         plain(slot.at("seed"));
}

}  // namespace

std::string counted(const Json& count, const std::string& noun) {
  return plain(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string describe_play(const Json& answer) {
  const std::string slot = plain(answer.at("slot"));
  if (answer.value("superseded", false)) return slot + ": a later request came first";
  return slot + ": playing from frame " + plain(answer.at("frame")) + ", seed " + plain(answer.at("seed"));
}

std::string describe_volume(const Json& answer) { return plain(answer.at("value")); }

std::string describe_tempo(const Json& answer) {
  return plain(answer.at("cps")) + " cps, " + formatted("cycle %.2f", answer.at("cycle"));
}

std::string describe_recording(const Json& answer) {
  if (!answer.contains("path")) return "nothing was being recorded";
  if (answer.value("recording", true)) return "recording to " + plain(answer["path"]);
  const Json& lost = answer.at("lost_frames");
  return "recorded " + counted(answer.at("frames"), "frame") + " to " + plain(answer["path"]) +
         (lost == 0 ? "" : "; lost " + plain(lost));
}

std::string describe_status(const Json& answer) {
  const Json& device = answer.at("device");
  const Json& pool = answer.at("pool");
  const std::string driver = device.at("driver");
  std::string text = "device  " + (driver == "null" ? driver : driver + ":" + plain(device.at("name"))) +
                     ", " + plain(answer.at("rate")) + " Hz, " + counted(device.at("channels"), "channel") +
                     ", blocks of " + plain(device.at("block"));
  text += "\nclock   frame " + plain(answer.at("frame")) + ", " + describe_tempo(answer);
  text += "\nload    " + percent(answer.at("load")) + ", " + counted(answer.at("voices"), "voice") + ", " +
          counted(answer.at("xruns"), "xrun") + ", " + counted(answer.at("late"), "late command");
  text += formatted("\npool    %.1f", pool.at("used").get<double>() / kMebibyte) +
          formatted(" of %.0f MiB", pool.at("capacity").get<double>() / kMebibyte);
  text +=
      "\nvolume  " + plain(answer.at("volume")) + ", " + counted(answer.at("limited"), "frame") + " limited";
  if (answer.at("recording").is_object()) text += "\nrecord  " + plain(answer["recording"].at("path"));
  if (const Json crowd = answer.value("audience", Json()); crowd.is_object()) {
    text += "\ncrowd   " + counted(crowd.at("members"), "member") + ", " + plain(crowd.at("muted")) +
            " muted, " + counted(crowd.at("gateways"), "gateway") + "  " + plain(crowd.at("url"));
  }
  for (const auto& [name, slot] : answer.at("slots").items())
    text += "\nslot    " + describe_slot(name, slot, answer);
  return answer["slots"].empty() ? text + "\nnothing is playing" : text;
}

std::string describe_inspection(const Json& answer) {
  return "   cpu  slot " + plain(answer.at("slot")) + protocol::write_inspection(answer.at("tree"));
}

std::string describe_notification(const Session::Notification& news, const Sources& sources) {
  const Json& about = news.params;
  const std::string slot = about.contains("slot") ? "slot \"" + plain(about["slot"]) + "\"" : "";
  if (news.method == "fault" || news.method == "warning") {
    std::string message = about.value("message", "");
    if (about.contains("scope"))
      message += " (stopped " + (about["scope"] == "voice" ? "one voice of " + slot : slot) + ")";
    return (news.method == "warning" ? "warning: " : "") + sources.explain(error_from(message, about));
  }
  if (news.method == "overload")
    return "overload: rendering takes " + percent(about.at("load")) + " of real time";
  if (news.method != "message") return "";
  if (!about.contains("name")) return slot + ": " + about.value("text", "");
  return slot + ": " + plain(about["name"]) + " " + about.value("value", Json()).dump();
}

}  // namespace runnel::cli
