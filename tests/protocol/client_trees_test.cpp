// The Python and TypeScript clients are held to the same vectors, in tests/end_to_end/clients.
#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "protocol/read.hpp"
#include "protocol/write.hpp"

namespace runnel::protocol {
namespace {

TEST(ClientTrees, TextSpellsTheSameTrees) {
  std::ifstream vectors("tests/end_to_end/clients/trees.jsonl");
  int count = 0;
  for (std::string line; std::getline(vectors, line); ++count) {
    const auto vector = nlohmann::json::parse(line);
    const Tree tree = read_text(vector.at("text").get<std::string>());
    EXPECT_EQ(nlohmann::json::parse(write_json(tree)), vector.at("expr")) << vector.at("name");
  }
  EXPECT_GT(count, 0);
}

}  // namespace
}  // namespace runnel::protocol
