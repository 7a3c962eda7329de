#include <gmock/gmock.h>
#include <sys/mman.h>

#include "server/audio/sound_file.hpp"
#include "shared/error.hpp"
#include "tests/audio/scratch.hpp"

namespace runnel::audio {
namespace {

TEST(SoundWriter, StopsAnAiffBeforeItsSizeWrapsRound) {
  constexpr std::size_t kBytes = std::size_t{4} << 30U;
  void* untouched = mmap(nullptr, kBytes, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  ASSERT_NE(untouched, MAP_FAILED);
  const std::span silence(static_cast<const float*>(untouched), kBytes / sizeof(float));
  const Scratch scratch;
  const auto writer = create_sound_file(scratch / "a.aiff", {"a.aiff"});
  writer->write(silence.first(5000));
  EXPECT_THAT([&] { writer->write(silence.subspan(5000)); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("at most 4 GiB")));
  writer->close();
  EXPECT_EQ(SoundFile(scratch / "a.aiff", "a", 0).frames(), 5000);
  munmap(untouched, kBytes);
}

}  // namespace
}  // namespace runnel::audio
