#include "protocol/ordered_json.hpp"

#include <nlohmann/json.hpp>
#include <vector>

#include "protocol/json.hpp"
#include "protocol/skimmer.hpp"
#include "protocol/tree_builder.hpp"

namespace runnel::protocol {
namespace {

using nlohmann::json;

/// Goes through the text again, beside the value that was parsed from it.
class OrderNoter final : public json::json_sax_t {
 public:
  OrderNoter(json& root, TreesAre where) : root_(root), where_(where) {}

  bool null() override { return pass(); }
  bool boolean(bool /*value*/) override { return pass(); }
  bool number_integer(json::number_integer_t /*value*/) override { return pass(); }
  bool number_unsigned(json::number_unsigned_t /*value*/) override { return pass(); }
  bool number_float(json::number_float_t /*value*/, const std::string& /*text*/) override { return pass(); }
  bool string(std::string& /*value*/) override { return pass(); }
  bool binary(json::binary_t& /*value*/) override { return pass(); }
  bool start_object(std::size_t /*size*/) override { return enter(json::value_t::object); }
  bool start_array(std::size_t /*size*/) override { return enter(json::value_t::array); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }
  bool parse_error(std::size_t /*at*/, const std::string& /*token*/,
                   const json::exception& /*error*/) override {
    return false;
  }

  bool key(std::string& name) override {
    Level& level = levels_.back();
    level.key = name;
    if (level.in_tree && level.value != nullptr) (*level.value)[kWrittenOrder].push_back(name);
    return true;
  }

 private:
  struct Level {
    json* value;  // null for one that a later field of the same name replaced
    bool in_tree;
    std::size_t index = 0;
    std::string key = {};
  };

  bool pass() {
    if (!levels_.empty()) ++levels_.back().index;
    return true;
  }

  json* next_value() {
    if (levels_.empty()) return &root_;
    const Level& level = levels_.back();
    if (level.value == nullptr) return nullptr;
    if (level.value->is_array())
      return level.index < level.value->size() ? &(*level.value)[level.index] : nullptr;
    const auto field = level.value->find(level.key);
    return field != level.value->end() ? &*field : nullptr;
  }

  bool next_is_in_tree() const {
    if (where_ == TreesAre::kTheWhole || (!levels_.empty() && levels_.back().in_tree)) return true;
    const std::size_t params = root_.is_array() ? 2 : 1;
    return levels_.size() == params + 1 && levels_[params - 1].key == "params" &&
           levels_[params].key == "expr";
  }

  bool enter(json::value_t type) {
    json* value = next_value();
    if (value != nullptr && value->type() != type) value = nullptr;
    if (value != nullptr && value->is_object()) value->erase(kWrittenOrder);
    levels_.push_back({value, next_is_in_tree()});
    return true;
  }

  bool leave() {
    levels_.pop_back();
    return pass();
  }

  json& root_;
  TreesAre where_;
  std::vector<Level> levels_;
};

json parse_within(std::string_view text, const std::string& source, const TreeLimits& limits) {
  try {
    return parse_json(text, source, json_depth_for(limits));
  } catch (const Error& error) {
    if (find_too_deep(text, json_depth_for(limits)) == std::string_view::npos) throw;
    throw Error(past_nesting_limit(limits.nesting), error.place());
  }
}

}  // namespace

json parse_json_with_trees(std::string_view text, const std::string& source, const TreeLimits& limits,
                           TreesAre where) {
  json value = parse_within(text, source, limits);
  const std::size_t first_tree = where == TreesAre::kTheWhole ? 0 : text.find("\"expr\"");
  if (text.find('{', first_tree) == std::string_view::npos) return value;
  OrderNoter noter(value, where);
  json::sax_parse(text, &noter, json::input_format_t::json, true, true);
  return value;
}

}  // namespace runnel::protocol
