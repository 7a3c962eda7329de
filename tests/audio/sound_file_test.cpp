#include <gmock/gmock.h>
#include <sndfile.h>
#include <sys/stat.h>

#include <fstream>
#include <random>
#include <thread>

#include "server/audio/load_sound.hpp"
#include "server/audio/resident_sound.hpp"
#include "server/audio/streamed_sound.hpp"
#include "server/audio/wav_writer.hpp"
#include "shared/error.hpp"
#include "tests/audio/scratch.hpp"
#include "tests/support/realtime_trap.hpp"

namespace runnel::audio {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr int kRate = 48000;

/// Leaves out both ends, where the tone starts and stops abruptly.
double distance_from_tone(const engine::Sound& sound) {
  double distance = 0;
  std::vector<float> samples(sound.frames());
  for (int c = 0; c < sound.channels(); ++c) {
    sound.read(c, 0, static_cast<int>(samples.size()), samples.data(), true);
    for (std::size_t i = 3000; i + 3000 < samples.size(); ++i) {
      distance = std::max(distance, std::abs(samples[i] - tone(c, static_cast<double>(i) / kRate)));
    }
  }
  return distance;
}

TEST(SoundFile, ReadsBackEveryFormat) {
  const Scratch scratch;
  const std::vector<std::pair<FileFormat, double>> cases{
      {{"float.wav", kRate, 2, SampleFormat::kFloat32}, 1e-7},
      {{"odd.wav", kRate, 1, SampleFormat::kInt24}, 1e-7},
      {{"short.WAV", kRate, 6, SampleFormat::kInt16}, 2e-5},
      {{"a b ü.flac", kRate, 2}, 2e-7},
      {{"a.aiff", kRate, 2}, 1e-7},
      {{"a.ogg", kRate, 2}, 0.05},
      {{"a.mp3", kRate, 2}, 0.05}};
  for (const auto& [format, tolerance] : cases) {
    const SoundPointer sound = load_sound(scratch.write_tone(format, 20001), format.name, kRate);
    EXPECT_EQ(sound->frames(), 20001) << format.name;
    EXPECT_EQ(sound->channels(), format.channels) << format.name;
    EXPECT_LT(distance_from_tone(*sound), tolerance) << format.name;
  }
}

TEST(SoundFile, ConvertsAnyRateWithoutSeams) {
  const Scratch scratch;
  for (const int rate : {8000, 22051, 44100, 96000}) {
    for (const std::size_t resident_bytes : {kDefaultResidentBytes, std::size_t{0}}) {
      const SoundPointer sound =
          load_sound(scratch.write_tone({"a.wav", rate, 2}, 2 * rate), "a", kRate, resident_bytes);
      EXPECT_EQ(sound->frames(), 2 * kRate);
      EXPECT_LT(distance_from_tone(*sound), 1e-4) << rate << " Hz, " << resident_bytes;
    }
  }
}

TEST(SoundFile, NamesTheFileAndTheCause) {
  const Scratch scratch;
  std::ofstream(scratch / "empty").close();
  std::ofstream(scratch / "text") << "This is not a sound, whatever its name may say.";
  mkfifo((scratch / "pipe").c_str(), 0600);
  for (const auto& [name, cause] : {std::pair{"empty", "is empty"},
                                    {"text", "known format"},
                                    {"pipe", "not a file"},
                                    {"absent", "No such file"}}) {
    EXPECT_THAT([&] { load_sound(scratch / name, name, kRate); },
                ThrowsMessage<Error>(AllOf(HasSubstr(name), HasSubstr(cause))));
  }
}

TEST(SoundFile, JumpsAboutInAnEncodingThatCannotSeek) {
  const Scratch scratch;
  const std::vector<float> samples =
      SoundFile(scratch.write_tone({"a.wav", 8000, 1}, 9600), "a", 0).read(0, 9600);
  SF_INFO info{0, 8000, 1, SF_FORMAT_WAV | SF_FORMAT_GSM610, 0, 0};
  SNDFILE* written = sf_open((scratch / "gsm.wav").c_str(), SFM_WRITE, &info);
  sf_write_float(written, samples.data(), std::ssize(samples));
  sf_close(written);
  const std::vector<float> whole = SoundFile(scratch / "gsm.wav", "gsm", 0).read(0, 9600);
  ASSERT_GT(std::ranges::max(whole), 0.4);
  SoundFile file(scratch / "gsm.wav", "gsm", 0);
  for (const int from : {5000, 100, 9000})
    EXPECT_EQ(file.read(from, 50), std::vector(&whole[from], &whole[from + 50])) << from;
}

TEST(SoundFile, IsRefusedForItsOwnReasonWhileOthersAreWritten) {
  const Scratch scratch;
  std::ofstream(scratch / "text") << "This is not a sound, whatever its name may say.";
  const std::jthread writer([&](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      EXPECT_THAT([&] { create_sound_file(scratch / "absent/a.flac", {"a.flac"}); },
                  ThrowsMessage<Error>(HasSubstr("No such file")));
    }
  });
  for (int i = 0; i < 500; ++i) {
    ASSERT_THAT([&] { load_sound(scratch / "text", "text", kRate); },
                ThrowsMessage<Error>(HasSubstr("known format")));
  }
}

TEST(SoundFile, SilencesWhatIsNotFinite) {
  const std::vector<float> samples{0.5, NAN, INFINITY, -2};
  EXPECT_THAT(SoundFile::from_samples(samples, 1, kRate, "a", kRate).read(0, 4), ElementsAre(0.5, 0, 0, -2));
}

TEST(WavWriter, ClipsIntegersInsteadOfWrapping) {
  const Scratch scratch;
  WavWriter writer(scratch / "a.wav", {"a.wav", kRate, 1, SampleFormat::kInt16});
  writer.write(std::vector<float>{2, -2, 0.5});
  writer.flush();
  EXPECT_THAT(SoundFile(scratch / "a.wav", "a", 0).read(0, 3), ElementsAre(32767 / 32768.0F, -1, 0.5));
}

TEST(SoundFile, ClipsIntegersInEveryContainer) {
  const Scratch scratch;
  for (const std::string name : {"a.aiff", "a.flac", "a.caf", "a.w64"}) {
    const auto writer = create_sound_file(scratch / name, {name, kRate, 1, SampleFormat::kInt16});
    writer->write(std::vector<float>{2, -2, 0.5});
    writer->close();
    EXPECT_THAT(SoundFile(scratch / name, name, 0).read(0, 3), ElementsAre(32767 / 32768.0F, -1, 0.5))
        << name;
  }
}

TEST(WavWriter, TurnsIntoRf64PastFourGibibytes) {
  const Scratch scratch;
  constexpr std::uint64_t kBytes = std::uint64_t{5} << 30U;
  const std::string header = wav_header({"", kRate, 2}, kBytes);
  ASSERT_EQ(header.size(), wav_header({"", kRate, 2}, 0).size());
  std::ofstream(scratch / "long.wav") << header;
  std::filesystem::resize_file(scratch / "long.wav", header.size() + kBytes);  // a hole, which takes no room
  EXPECT_EQ(SoundFile(scratch / "long.wav", "long", 0).frames(), kBytes / 8);
}

TEST(ResidentSound, SpreadsMonoFramesWhenItWidens) {
  const std::vector<float> samples{1, 2, 3};
  ResidentSound sound;
  sound.append(samples.data(), 0, 1, 1);
  sound.append(samples.data() + 1, 1, 2, 1);
  sound.append(samples.data(), 0, 1, 1);
  sound.finish();
  EXPECT_THAT(std::vector(sound.resident(0), sound.resident(0) + 3), ElementsAre(1, 2, 1));
  EXPECT_THAT(std::vector(sound.resident(1), sound.resident(1) + 3), ElementsAre(1, 3, 1));
}

class Streaming : public testing::Test {
 protected:
  static constexpr int kFrames = StreamedSound::kPageFrames * (StreamedSound::kPages + 20);

  /// As the audio thread would: false, with silence, until the page has come.
  bool read_matches(std::int64_t from) {
    std::array<float, 64> samples{};
    bool delivered = false;
    {
      const tests::RealtimeTrap trap;
      delivered = sound_->read(0, from, samples.size(), samples.data(), false);
    }
    if (delivered) {
      EXPECT_FLOAT_EQ(samples[63], tone(0, static_cast<double>(from + 63) / kRate));
    }
    return delivered;
  }

  void read_patiently(std::int64_t from) {
    while (!read_matches(from)) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  Scratch scratch_;
  SoundPointer sound_ = load_sound(scratch_.write_tone({"long.wav", kRate, 1}, kFrames), "long", kRate, 0);
};

TEST_F(Streaming, ServesSeveralReadersAndKeepsThePlacesWhereTheyCameIn) {
  EXPECT_EQ(sound_->resident(0), nullptr);
  const std::int64_t loop_start = 10 * StreamedSound::kPageFrames + 5;
  read_patiently(loop_start);
  {
    const std::jthread seeker([&] {
      std::mt19937 random(1);
      for (int i = 0; i < 8; ++i) read_patiently(random() % (kFrames - 64));
    });
    for (std::int64_t from = loop_start; from < kFrames - 64; from += 8000) read_patiently(from);
  }
  EXPECT_TRUE(read_matches(0));
  EXPECT_TRUE(read_matches(loop_start));
}

}  // namespace
}  // namespace runnel::audio
