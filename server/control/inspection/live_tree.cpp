#include "server/control/inspection/live_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "protocol/request.hpp"
#include "server/control/inspection/syntax.hpp"
#include "server/engine/operation_info.hpp"

namespace runnel::control {
namespace {

using engine::Probe;
using engine::Site;
using nlohmann::json;
using protocol::NodeKind;

// What is filled in from the text is bounded, however much the definitions branch.
constexpr int kMostFilledIn = 3000;
constexpr int kMostVisits = 200'000;
constexpr int kDeepest = 200;

json facts_of(const Probe::Node& node) {
  json facts = json::object();
  for (const Probe::Fact& fact : node.facts) {
    if (fact.name == nullptr) continue;
    const double rounded = std::round(fact.number * 1000) / 1000;
    const bool whole = rounded == std::floor(rounded) && std::abs(rounded) < 1e15;
    facts[fact.name] = fact.words != nullptr ? json(fact.words)
                       : whole               ? json(std::llround(rounded))
                                             : json(rounded);
  }
  if (node.lanes > 1) facts["vectorised"] = fmt::format("across {} voices", node.lanes);
  if (node.count == 0) facts["state"] = "waiting";
  return facts;
}

constexpr const char* kFused = "fused";

/// Whether a built-in of this name gives something that plays, whatever it is given.
bool makes_stream(std::string_view name) {
  return std::ranges::any_of(engine::all_operations(), [&](const engine::OperationInfo* operation) {
    return operation->name == name && (operation->result == "stream" || operation->result == "pattern");
  });
}

class Assembler {
 public:
  Assembler(const Probe& probe, const language::Program& program)
      : nodes_(probe.nodes()), syntax_(program), seconds_(seconds_spent(probe)) {}

  json assemble() {
    Search search = search_under(-1, nullptr);
    json tops = json::array();
    visit(syntax_.root(), search, tops);
    add_unplaced(search, tops);
    if (tops.size() <= 1) return tops.empty() ? json() : std::move(tops[0]);
    return filled_in(syntax_.root(), std::move(tops), json::object());
  }

 private:
  /// A walk through the text below one live node, looking for where its live children were written.
  struct Search {
    std::multimap<Site, int> unplaced;
    const char* state = nullptr;  // of the operations that are not live; null leaves those out
    std::set<Site> expanded;
  };

  Search search_under(int parent, const char* state) const {
    Search search{.unplaced = {}, .state = state, .expanded = {}};
    for (int index = 0; index < std::ssize(nodes_); ++index) {
      const Probe::Node& node = nodes_[index];
      if (node.parent == parent && node.site < syntax_.size()) search.unplaced.emplace(node.site, index);
    }
    return search;
  }

  json start_node(Site site) const {
    json node = protocol::place_fields(syntax_.place(site));
    node["op"] = syntax_.name(site);
    node["text"] = syntax_.brief(site);
    return node;
  }

  json live(int index) {
    const Probe::Node& seen = nodes_[index];
    json facts = facts_of(seen);
    // In a sequence or a mix, a part that was neither pulled nor said to be waiting has ended.
    const bool drops_parts = facts.contains("advance") || facts.contains("voices");
    const char* state = seen.count == 0 ? "waiting" : facts.contains("fused steps") ? kFused : "not pulled";
    Search search = search_under(index, drops_parts ? nullptr : state);
    json children = json::array();
    visit_inside(seen.site, search, children, facts);
    add_unplaced(search, children);

    json node = start_node(seen.site);
    node["count"] = std::max(seen.count, 1);
    if (seen.count > 0) node["cpu"] = seconds_ > 0 ? std::clamp(seen.seconds / seconds_, 0.0, 1.0) : 0.0;
    node["facts"] = std::move(facts);
    node["children"] = std::move(children);
    return node;
  }

  json filled_in(Site site, json children, json facts) {
    ++filled_in_;
    json node = start_node(site);
    for (const json& child : children) {
      if (child.contains("cpu")) node["cpu"] = node.value("cpu", 0.0) + child["cpu"].get<double>();
    }
    node["count"] = 1;
    node["facts"] = std::move(facts);
    node["children"] = std::move(children);
    return node;
  }

  void add_unplaced(Search& search, json& out) {
    for (const auto& [site, index] : search.unplaced) out.push_back(live(index));
  }

  void visit(Site site, Search& search, json& out) {
    if (const auto found = search.unplaced.extract(site)) return out.push_back(live(found.mapped()));
    const bool fills = search.state != nullptr && filled_in_ < kMostFilledIn;
    const NodeKind kind = syntax_[site].kind;
    if ((!fills && search.unplaced.empty()) || kind == NodeKind::kDefine) return;
    if (++visits_ > kMostVisits || depth_ > kDeepest) return;

    json children = json::array();
    json facts = json::object();
    // What a function that is passed as an argument makes is shown where it plays.
    const bool is_argument = kind == NodeKind::kFunction && (expanding_.empty() || expanding_.back() != site);
    const char* state = search.state;
    if (is_argument && state != kFused) search.state = nullptr;
    visit_inside(site, search, children, facts);
    search.state = state;
    if (kind != NodeKind::kCall && kind != NodeKind::kVariable) {
      for (json& child : children) out.push_back(std::move(child));
      return;
    }
    if (children.empty() && !(fills && (facts.contains("recursion") || stands_alone(site, state)))) return;
    if (fills && !syntax_.definition(site)) facts["state"] = search.state;
    out.push_back(filled_in(site, std::move(children), std::move(facts)));
  }

  /// Arithmetic that no kernel runs, and that has no stream below it, is only a way to write a number.
  bool stands_alone(Site site, const char* state) const {
    return syntax_[site].kind == NodeKind::kCall && (state == kFused || makes_stream(syntax_.name(site)));
  }

  /// The arguments, and then the body of the definition that is used, if there is one.
  void visit_inside(Site site, Search& search, json& out, json& facts) {
    ++depth_;
    std::vector<Site> parts = syntax_.parts(site);
    // What a `let` binds is shown where it is used.
    if (syntax_[site].kind == NodeKind::kLet) parts = {parts.back()};
    for (const Site part : parts) visit(part, search, out);
    const std::optional<Site> body = syntax_.definition(site);
    if (body && std::ranges::count(expanding_, *body) > 0) {
      facts["recursion"] = "shown above";
    } else if (body && search.expanded.insert(*body).second) {
      expanding_.push_back(*body);
      visit(*body, search, out);
      expanding_.pop_back();
    }
    --depth_;
  }

  std::span<const Probe::Node> nodes_;
  Syntax syntax_;
  double seconds_;
  std::vector<Site> expanding_;
  int filled_in_ = 0;
  int visits_ = 0;
  int depth_ = 0;
};

}  // namespace

double seconds_spent(const Probe& probe) {
  double seconds = 0;
  for (const Probe::Node& node : probe.nodes()) seconds += node.parent < 0 ? node.seconds : 0;
  return seconds;
}

json live_tree(const Probe& probe, const language::Program& program) {
  json tree = Assembler(probe, program).assemble();
  if (probe.overflowed() && tree.is_object()) tree["facts"]["cut short"] = "too many different parts to show";
  return tree;
}

}  // namespace runnel::control
