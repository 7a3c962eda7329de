#include "tests/support/piece.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <sstream>

#include "protocol/read.hpp"
#include "server/dsp/denormals.hpp"
#include "tests/support/realtime_trap.hpp"
#include "tests/support/test_host.hpp"

namespace runnel::tests {
namespace {

struct Rig {
  Rig(const std::string& text, const Playing& how)
      : program(compile_text(text, how)),
        performance(pool, *controls, program.code, std::make_unique<TestHost>(),
                    {.rate = how.rate,
                     .seed = how.seed,
                     .offline = !how.live,
                     .threads = how.threads,
                     .patience_seconds = how.patience_seconds}) {
    TestHost().sound("", true);  // makes the sounds before any trap is set
  }

  void take_notices(Played& played) {
    using Kind = engine::Notice::Kind;
    for (engine::Notice notice; performance.take_notice(notice);) {
      const std::string text(notice.text());
      played.stopped = played.stopped || notice.kind == Kind::kSlotFault;
      if (notice.kind == Kind::kMessage) {
        played.messages.emplace_back(notice.frame, text);
      } else {
        (notice.kind == Kind::kWarning ? played.warnings : played.faults)
            .push_back(to_string(program.place(notice.site)) + ": " + text);
      }
    }
  }

  engine::Pool pool{std::size_t{256} << 20U, false};
  std::unique_ptr<engine::Controls> controls = std::make_unique<engine::Controls>();
  language::Program program;
  engine::Performance performance;
};

void keep(Played& played, const engine::Rendered& block) {
  while (std::ssize(played.channels) < block.channels) {
    played.channels.push_back(played.channels.size() == 1 || played.channels[0] == played.channels[1]
                                  ? played.channels[0]
                                  : std::vector<float>(played.size()));
  }
  for (int c = 0; c < std::ssize(played.channels); ++c) {
    std::vector<float>& channel = played.channels[c];
    const float* from = block.samples + (block.channels == 1 ? 0 : std::ptrdiff_t{c} * block.stride);
    if (block.channels == 1 || c < block.channels) {
      channel.insert(channel.end(), from, from + block.frames);
    } else {
      channel.resize(channel.size() + block.frames);
    }
  }
}

}  // namespace

language::Program compile_text(const std::string& text, const Playing& how) {
  language::Surroundings surroundings;
  surroundings.import = [&](const std::string& name, const protocol::Tree& /*importer*/) {
    if (!how.files.contains(name)) throw Error("no file " + name);
    return std::make_shared<const protocol::Tree>(protocol::read_piece(how.files.at(name), name));
  };
  return language::compile(std::make_shared<const protocol::Tree>(protocol::read_piece(text)), surroundings);
}

Played play(const std::string& text, const Playing& how) {
  const dsp::FlushDenormals flush;
  Played played;
  Rig rig(text, how);
  engine::Moment moment;
  for (bool going = rig.performance.prepare(); going && moment.frame < how.frames;) {
    const int frames = static_cast<int>(std::min<std::int64_t>(how.block, how.frames - moment.frame));
    const bool listens = text.find("input") != std::string::npos;
    const std::vector<float> left = half_sine(100, moment.frame, listens ? frames : 0, how.rate);
    const std::vector<float> right = half_sine(150, moment.frame, listens ? frames : 0, how.rate);
    const std::array input{left.data(), right.data()};
    moment.input = input.data();
    moment.input_channels = listens ? 2 : 0;
    if (how.before_block) how.before_block(moment, *rig.controls);
    std::optional<RealtimeTrap> trap;
    if (how.live) trap.emplace();
    const engine::Rendered block = rig.performance.render(moment, frames);
    trap.reset();
    keep(played, block);
    rig.take_notices(played);
    played.peak_bytes = std::max(played.peak_bytes, rig.pool.used_bytes());
    played.peak_voices = std::max(played.peak_voices, rig.performance.voices());
    going = block.frames == frames;
    moment.frame += frames;
  }
  rig.take_notices(played);
  return played;
}

std::vector<float> sound_of(const std::string& text, const Playing& how) {
  Played played = play(text, how);
  EXPECT_EQ(played.faults, std::vector<std::string>()) << text;
  return std::move(played.channels[0]);
}

std::string eval(const std::string& text, std::size_t take, const Playing& how) {
  try {
    Rig rig(text, how);
    std::string json;
    Played played;
    if (rig.performance.evaluate(take, json)) return json;
    rig.take_notices(played);
    return played.faults.back();
  } catch (const Error& error) {
    return to_string(error.place()) + ": " + error.what();
  }
}

std::vector<double> numbers_of(const std::string& text, std::size_t take, const Playing& how) {
  std::string json = eval(text, take, how);
  EXPECT_TRUE(json.starts_with('[')) << text << " gave " << json;
  std::ranges::replace_if(json, [](char c) { return c == '[' || c == ']' || c == ','; }, ' ');
  std::istringstream numbers(json);
  return {std::istream_iterator<double>(numbers), {}};
}

}  // namespace runnel::tests
