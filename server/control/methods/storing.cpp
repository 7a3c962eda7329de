#include <fmt/core.h>

#include "server/audio/resident_sound.hpp"
#include "server/control/base64.hpp"
#include "server/control/methods/methods.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

std::vector<float> samples_of(const json& list, std::size_t channels) {
  if (!list.is_array() || list.size() % channels != 0) {
    throw Error(fmt::format("upload: \"samples\" must be a list of numbers, {} for each frame", channels));
  }
  std::vector<float> samples;
  for (const json& sample : list) {
    if (!sample.is_number()) throw Error(fmt::format("upload: sample {} is not a number", samples.size()));
    samples.push_back(sample.get<float>());
  }
  return samples;
}

/// How to open what was uploaded; empty when nothing was.
std::function<audio::SoundFile()> opener(const Call& call, const std::string& name, int rate) {
  const json* list = call.find("samples");
  if (auto data = call.text("data")) {
    if (list != nullptr) throw Error(R"(upload takes "data" or "samples", not both)");
    return [=, data = *std::move(data)] {
      return audio::SoundFile::from_bytes(decode_base64(data), name, rate);
    };
  }
  if (list == nullptr) return {};
  const auto channels = static_cast<int>(call.count("channels", 1, engine::kMaxChannels).value_or(1));
  const auto source_rate = static_cast<int>(call.count("rate", 1, 1'000'000).value_or(rate));
  return [=, samples = samples_of(*list, channels)] {
    return audio::SoundFile::from_samples(samples, channels, source_rate, name, rate);
  };
}

}  // namespace

Task plan_def(Daemon& daemon, const Call& call) {
  const std::string name = call.required("name", call.label("name"));
  auto tree = std::make_shared<protocol::Tree>(*call.required_tree());
  if (tree->source.empty()) tree->source = name;
  const auto store = [name, tree](Library& library) { library.definitions.put(name, tree); };
  return {.work =
              [&daemon, store, tree](Library library) {
                store(library);  // so that it can call itself
                daemon.workshop.compile(tree, library);
              },
          .store = store,
          .answer = [name](std::int64_t /*frame*/) { return json{{"name", name}}; }};
}

Task plan_upload(Daemon& daemon, const Call& call) {
  const std::string name = call.required("name", call.label("name"));
  auto open = opener(call, name, daemon.workshop.rate());
  if (!open) throw Error(R"(upload needs "data" (a sound file in base64) or "samples")");
  const auto sound = std::make_shared<audio::SoundPointer>();
  return {.work =
              [&daemon, sound, open = std::move(open)](const Library& /*library*/) {
                audio::SoundFile file = open();
                if (audio::decoded_bytes(file) > daemon.options.stored_bytes) {
                  throw Error(fmt::format("the sound is past the limit of {} MiB (--max-stored)",
                                          daemon.options.stored_bytes / kMebibyte));
                }
                *sound = std::make_shared<audio::ResidentSound>(std::move(file));
              },
          .store = [name, sound](Library& library) { library.uploads.put(name, *sound); },
          .answer =
              [name, sound](std::int64_t /*frame*/) {
                return json{
                    {"name", name}, {"frames", (*sound)->frames()}, {"channels", (*sound)->channels()}};
              }};
}

Task plan_record(Daemon& daemon, const Call& call) {
  const std::optional<std::string> path = call.text("path");
  const audio::SampleFormat format = audio::parse_sample_format(call.text("format").value_or("f32"));
  const auto take = std::make_shared<std::optional<audio::Recorder::Take>>();
  return {.work =
              [=, &daemon](const Library& /*library*/) {
                audio::Recorder& recorder = daemon.output.recorder();
                *take =
                    path ? recorder.start(daemon.workshop.media().place_for(*path), format) : recorder.stop();
              },
          .answer =
              [=](std::int64_t /*frame*/) {
                json result = *take ? describe_take(**take) : json::object();
                result["recording"] = path.has_value();
                return result;
              }};
}

json describe_take(const audio::Recorder::Take& take) {
  return {{"path", take.path},
          {"frame", take.first_frame},
          {"frames", take.frames},
          {"lost_frames", take.lost_frames}};
}

}  // namespace runnel::control
