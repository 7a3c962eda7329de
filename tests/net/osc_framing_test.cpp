#include "server/net/osc_framing.hpp"

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "shared/error.hpp"

namespace runnel::net {
namespace {

using namespace std::string_view_literals;

TEST(OscFraming, PacketsSurviveAnyCuts) {
  std::mt19937 random(1);
  for (const std::string_view opening : {"\xC0"sv, "\0\0\0\0"sv}) {
    OscFraming framing(100);
    std::string_view first = opening;
    framing.next(first);

    std::vector<std::string> sent(200);
    std::string stream;
    for (std::string& packet : sent) {
      packet.resize(1 + random() % 100);
      for (char& byte : packet) byte = "\xC0\xDB\xDC\xDD\0a"[random() % 6];
      stream += framing.frame(packet);
    }
    std::vector<std::string> received;
    for (std::string_view rest = stream; !rest.empty();) {
      std::string_view part = rest.substr(0, 1 + random() % 150);
      rest.remove_prefix(part.size());
      while (const auto packet = framing.next(part)) received.push_back(*packet);
    }
    EXPECT_EQ(received, sent);
    EXPECT_NO_THROW(framing.finish());
  }
}

TEST(OscFraming, SlipMayLeaveOutItsFirstEnd) {
  std::string_view input = "/a\xDB\xDC\xC0";
  EXPECT_EQ(OscFraming(100).next(input), "/a\xC0");
}

TEST(OscFraming, RefusesAnUnknownEscape) {
  std::string_view input = "/a\xDBx";
  EXPECT_THROW(OscFraming(100).next(input), Error);
}

}  // namespace
}  // namespace runnel::net
