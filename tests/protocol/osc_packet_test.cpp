#include "protocol/osc_packet.hpp"

#include <gtest/gtest.h>

#include <random>

#include "shared/error.hpp"

namespace runnel::protocol {
namespace {

using namespace std::string_literals;

const std::vector<OscArgument> kArguments{std::int64_t{-7}, std::int64_t{1} << 40U, 0.1, "four"s, true,
                                          std::monostate{}, OscBlob{"a\0b"s}};

std::string big_endian(std::uint64_t value, int bytes) {
  std::string text;
  while (bytes-- > 0) text += static_cast<char>(value >> (8 * bytes));
  return text;
}

std::string bundle(std::uint64_t tag, const std::string& element) {
  return "#bundle\0"s + big_endian(tag, 8) + big_endian(element.size(), 4) + element;
}

std::uint64_t tag_of(std::uint64_t unix_seconds) { return (unix_seconds + 2208988800) << 32U; }

TEST(OscPacket, ReadsWhatOscpackWrites) {
  const OscMessage message = read_osc_packet(write_osc_message("/a/b", kArguments)).at(0);
  EXPECT_EQ(message.address, "/a/b");
  EXPECT_EQ(message.arguments, kArguments);
  EXPECT_EQ(message.time, std::nullopt);
}

TEST(OscPacket, ReadsEveryTypeOfBothVersions) {
  const std::string packet = "/a\0\0,Scrm[tI]bF\0sym\0"s + big_endian('x', 4) + big_endian(0xFF000080, 4) +
                             big_endian(0x80903C40, 4) + big_endian(tag_of(1'700'000'000), 8) +
                             big_endian(0, 4);
  const std::vector<OscArgument> expected{
      "sym"s,    "x"s, std::int64_t{0xFF000080}, std::int64_t{0x80903C40}, 1.7e9, std::monostate{},
      OscBlob{}, false};
  EXPECT_EQ(read_osc_packet(packet).at(0).arguments, expected);
}

TEST(OscPacket, AnUnknownOrMissingTypeTagCostsOnlyItsOwnMessage) {
  const std::string good = write_osc_message("/b", {0.5});
  for (const std::string& odd : {"/a\0\0,Q\0\0data"s, "/a\0\0data"s}) {
    const auto messages = read_osc_packet(bundle(1, odd) + big_endian(good.size(), 4) + good);
    EXPECT_NE(messages.at(0).problem.find("type tag"), std::string::npos);
    EXPECT_EQ(messages.at(1).problem, "");
    EXPECT_EQ(messages.at(1).arguments, std::vector<OscArgument>{0.5});
  }
}

TEST(OscPacket, AnInnerBundleIsNeverEarlierThanItsOuterOne) {
  const auto time_of = [](std::uint64_t outer, std::uint64_t inner) {
    return read_osc_packet(bundle(outer, bundle(inner, write_osc_message("/a", {})))).at(0).time;
  };
  EXPECT_EQ(time_of(1, 1), std::nullopt);
  EXPECT_EQ(time_of(tag_of(1'700'000'000), 1), 1'700'000'000);
  EXPECT_EQ(time_of(tag_of(1'700'000'000), tag_of(1'600'000'000)), 1'700'000'000);
  EXPECT_EQ(time_of(1, tag_of(1'700'000'000) + (1U << 30U)), 1'700'000'000.25);
}

TEST(OscPacket, RefusesEveryTruncation) {
  const std::string whole = write_osc_message("/a", kArguments);
  // Four bytes are an address without type tags, which is a message.
  for (std::size_t size = 5; size < whole.size(); ++size) {
    EXPECT_THROW(read_osc_packet(whole.substr(0, size)), Error) << size;
    EXPECT_THROW(read_osc_packet(bundle(1, whole).substr(0, 20 + size)), Error) << size;
  }
}

TEST(OscPacket, RefusesBundlesNestedTooDeep) {
  std::string packet = write_osc_message("/a", {});
  for (std::size_t depth = 0; depth < kDeepestOscBundle; ++depth) packet = bundle(1, packet);
  EXPECT_EQ(read_osc_packet(packet).size(), 1U);
  EXPECT_THROW(read_osc_packet(bundle(1, packet)), Error);
}

TEST(OscPacket, ADamagedPacketIsReadOrRefusedWithItsPlace) {
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string packet = bundle(1, bundle(1, write_osc_message("/a", kArguments)));
    for (int i = 0; i < 2; ++i) packet[random() % packet.size()] = static_cast<char>(random());
    try {
      EXPECT_LE(read_osc_packet(packet).size(), 1U);
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find("at byte "), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace runnel::protocol
