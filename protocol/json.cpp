#include "protocol/json.hpp"

#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <unordered_set>

#include "protocol/ordered_json.hpp"
#include "protocol/skimmer.hpp"
#include "protocol/tree_builder.hpp"
#include "shared/encoding.hpp"

namespace runnel::protocol {
namespace {

using nlohmann::json;

/// The library's words, without its own numbering and without echoing the input, which may be anything.
std::string cause_of(const json::exception& error) {
  std::string words = error.what();
  const std::size_t dash = words.find(" - ");
  words.erase(0, dash != std::string::npos ? dash + 3 : words.find("] ") + 2);
  if (const std::size_t echo = words.find("; last read"); echo != std::string::npos) words.erase(echo);
  return words.substr(0, 200);
}

/// The library does not say where it met one.
std::size_t find_huge_number(std::string_view text) {
  Skimmer skimmer(text, Skimmer::Spelling::kJson);
  for (Skimmer::Token token; (token = skimmer.next()).kind != Skimmer::Kind::kEnd;) {
    if (token.kind == Skimmer::Kind::kWord &&
        std::isinf(std::strtod(std::string(token.text).c_str(), nullptr)))
      return skimmer.offset_of(token);
  }
  return 0;
}

class JsonReader {
 public:
  JsonReader(std::string source, const TreeLimits& limits) : tree_(std::move(source), limits) {}

  Tree read(const json& value) {
    read_expression(0, value, "", 1);
    return tree_.finish(0);
  }

 private:
  void read_expression(NodeId parent, const json& value, std::string step, std::size_t depth) {
    const NodeId id = tree_.add(parent, 0, 0, std::move(step));
    Node& node = tree_[id];
    if (value.is_number()) {
      node.number = value.get<double>();
    } else if (value.is_boolean()) {
      node.kind = NodeKind::kBoolean;
      node.number = value.get<bool>() ? 1 : 0;
    } else if (value.is_string()) {
      node.kind = NodeKind::kString;
      node.text = value.get<std::string>();
    } else if (value.is_object()) {
      read_record(id, value, depth);
    } else if (value.is_array()) {
      read_form(id, value, depth);
    } else {
      tree_.reject(id, "null is not a value; a number that is not finite is often written that way");
    }
  }

  void read_record(NodeId id, const json& record, std::size_t depth) {
    tree_.check_depth(id, depth);
    tree_[id].kind = NodeKind::kRecord;
    std::unordered_set<std::string_view> seen;
    const auto read_field = [&](const std::string& key) {
      if (!seen.insert(key).second) tree_.reject(id, "the field `" + key + "` is given twice");
      tree_[id].names.push_back(key);
      read_expression(id, record.at(key), path_step(key), depth + 1);
    };
    if (const auto written = record.find(kWrittenOrder); written != record.end()) {
      for (const json& key : *written) read_field(key.get_ref<const std::string&>());
    } else {
      for (const auto& field : record.items()) read_field(field.key());
    }
  }

  std::string name_in(NodeId id, const json& value, const char* usage) const {
    if (!value.is_string() || value.get_ref<const std::string&>().empty()) tree_.reject(id, usage);
    return value.get<std::string>();
  }

  /// What stands between the head and the expressions. Returns the index of the first of those.
  std::size_t read_header(NodeId id, const json& form, std::size_t depth) {
    static const json kMissing;
    const json& second = form.size() > 1 ? form[1] : kMissing;
    if (tree_[id].kind == NodeKind::kDefine) {
      tree_[id].text = name_in(id, second, R"(expected ["def", "name", value])");
    } else if (tree_[id].kind == NodeKind::kFunction) {
      constexpr const char* kUsage = R"(expected ["fn", ["name", ...], body])";
      if (!second.is_array()) tree_.reject(id, kUsage);
      for (const json& name : second) tree_[id].names.push_back(name_in(id, name, kUsage));
    } else if (tree_[id].kind == NodeKind::kLet) {
      constexpr const char* kUsage = R"(expected ["let", [["name", value], ...], body])";
      if (!second.is_array()) tree_.reject(id, kUsage);
      for (std::size_t i = 0; i < second.size(); ++i) {
        if (!second[i].is_array() || second[i].size() != 2) tree_.reject(id, kUsage);
        tree_[id].names.push_back(name_in(id, second[i][0], kUsage));
        read_expression(id, second[i][1], "/1/" + std::to_string(i) + "/1", depth + 1);
      }
    } else {
      return 1;
    }
    return 2;
  }

  bool read_ratio(NodeId id, const json& form) {
    const auto fits = [](const json& part) {
      return part.is_number_integer() && !(part.is_number_unsigned() && part.get<std::int64_t>() < 0);
    };
    if (form.size() != 3 || !fits(form[1]) || !fits(form[2]) || form[2].get<std::int64_t>() <= 0)
      return false;
    tree_[id].kind = NodeKind::kRatio;
    tree_[id].numerator = form[1].get<std::int64_t>();
    tree_[id].denominator = form[2].get<std::int64_t>();
    return true;
  }

  void read_form(NodeId id, const json& form, std::size_t depth) {
    if (form.empty() || !(form[0].is_string() || form[0].is_array())) {
      tree_.reject(
          id,
          R"(an array is a call, so it must start with a name or a function; write a list as ["list", 1, 2])");
    }
    const std::string_view head =
        form[0].is_string() ? form[0].get_ref<const std::string&>() : std::string_view();
    if (head == "ratio" && read_ratio(id, form)) return;
    if (head == "var") {
      tree_[id].kind = NodeKind::kVariable;
      tree_[id].text = name_in(id, form.size() == 2 ? form[1] : json(), R"(expected ["var", "name"])");
      return;
    }
    tree_.check_depth(id, depth);
    tree_[id].kind = TreeBuilder::kind_of_form(head);
    if (form[0].is_array()) {
      read_expression(id, form[0], "/0", depth + 1);
    } else if (tree_[id].kind == NodeKind::kCall) {
      Node& name = tree_[tree_.add(id, 0, 0)];  // a misspelt name is reported at its call
      name.kind = NodeKind::kVariable;
      name.text = head;
    }
    for (std::size_t i = read_header(id, form, depth); i < form.size(); ++i)
      read_expression(id, form[i], "/" + std::to_string(i), depth + 1);
    tree_.finish_form(id);
  }

  TreeBuilder tree_;
};

}  // namespace

json parse_json(std::string_view text, const std::string& source, std::size_t max_depth) {
  if (const std::size_t at = find_too_deep(text, max_depth); at != std::string_view::npos) {
    throw Error("the JSON is past the limit on nesting: deeper than " + std::to_string(max_depth),
                place_in(text, at, source));
  }
  try {
    return json::parse(text, nullptr, true, true);
  } catch (const json::parse_error& error) {
    const std::size_t at = std::min(text.size(), error.byte - 1);
    const char32_t code = first_character(text.substr(at)).code;
    const bool curly = code >= 0x2018 && code <= 0x201E;
    throw Error("broken JSON: " + (curly ? "a curly quote, where JSON needs a straight \"" : cause_of(error)),
                place_in(text, at, source));
  } catch (const json::out_of_range&) {
    throw Error("broken JSON: this number does not fit in 64 bits",
                place_in(text, find_huge_number(text), source));
  }
}

Tree read_json(const json& value, std::string source, const TreeLimits& limits) {
  return JsonReader(std::move(source), limits).read(value);
}

}  // namespace runnel::protocol
