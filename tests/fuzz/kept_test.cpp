// Replays what the fuzzers have found, which is kept in a folder for each target.
#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <fstream>

#include "protocol/read.hpp"
#include "protocol/write.hpp"
#include "server/engine/operation_info.hpp"
#include "tests/fuzz/piece_mutator.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/piece.hpp"

namespace runnel::fuzz {
namespace {

void replay(const std::string& name, void (*target)(std::string_view)) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator("tests/fuzz/kept/" + name)) {
    std::ifstream file(entry.path(), std::ios::binary);
    EXPECT_NO_THROW(target(std::string(std::istreambuf_iterator<char>(file), {}))) << entry.path();
    ++count;
  }
  EXPECT_GT(count, 0);
}

TEST(Kept, Text) { replay("text", text); }
TEST(Kept, Mini) { replay("mini", mini); }
TEST(Kept, Osc) { replay("osc", osc); }
TEST(Kept, Midi) { replay("midi", midi); }
TEST(Kept, Journal) { replay("journal", journal); }
TEST(Kept, Render) { replay("render", render); }

TEST(Mended, NegativeZeroKeepsItsSignInJson) {
  const protocol::Tree tree = protocol::read_piece(protocol::write_json(protocol::read_text("-0")), "a.json");
  EXPECT_TRUE(std::signbit(tree[tree.root].number));
}

TEST(Mended, LeapsEndBeforeAPositionOverflows) {
  EXPECT_THAT(tests::eval("(stride 1e19 (count))"), testing::HasSubstr("than can be counted"));
}

TEST(PieceMutator, MakesPiecesThatStillRead) {
  unsigned seed = 0;
  for (const engine::OperationInfo* operation : engine::all_operations()) {
    const std::string piece = mutate_piece(operation->example, ++seed);
    EXPECT_NO_THROW(protocol::read_text(piece)) << piece;
  }
}

}  // namespace
}  // namespace runnel::fuzz
