#include "clients/cli/repl/interpreter.hpp"

#include <algorithm>

#include "clients/cli/terminal.hpp"
#include "clients/cli/views.hpp"
#include "protocol/read.hpp"
#include "shared/nearest_name.hpp"
#include "shared/stand_in.hpp"

namespace runnel::cli {
namespace {

using Kind = Entry::Token::Kind;

/// An exact fraction comes as a string such as "1/4".
Json as_number(const Json& value) {
  if (!value.is_string()) return value;
  const std::string text = value;
  const std::size_t slash = text.find('/');
  const Json above = Json::parse(text.substr(0, slash), nullptr, false);
  const Json below =
      slash == std::string::npos ? Json(1) : Json::parse(text.substr(slash + 1), nullptr, false);
  return above.is_number() && below.is_number() ? Json(above.get<double>() / below.get<double>()) : value;
}

}  // namespace

const std::vector<Interpreter::Command>& Interpreter::commands() {
  static const std::vector<Command> all{
      {"play", R"("SLOT"? EXPR {fade quantize seed}?)", 1, 3, "Play it", &Interpreter::play},
      {"stop", "SLOT?", 0, 1, "Fade out one slot, or all", &Interpreter::stop},
      {"panic", "", 0, 0, "Stop all sound at once", &Interpreter::panic},
      {"set", "NAME VALUE", 2, 2, "Set a control", &Interpreter::set},
      {"volume", "GAIN?", 0, 1, "Show or set the master volume", &Interpreter::volume},
      {"tempo", "CPS?", 0, 1, "Show or set the cycles a second", &Interpreter::tempo},
      {"record", "FILE?", 0, 1, "Start or stop recording", &Interpreter::record},
      {"status", "", 0, 0, "Show what is playing", &Interpreter::status},
      {"inspect", "SLOT?", 0, 1, "Show where a slot's time goes", &Interpreter::inspect},
      {"load", "FILE", 1, 1, "Enter the forms of a file", &Interpreter::load},
      {"help", "NAME?", 0, 1, "Explain an operation or a family", &Interpreter::help},
      {"quit", "", 0, 0, "Leave, as Ctrl-D does", &Interpreter::quit},
  };
  return all;
}

const Interpreter::Command* Interpreter::find_command(const std::string& name) {
  const auto found = std::ranges::find(commands(), name == "exit" ? "quit" : name, &Command::name);
  return found == commands().end() ? nullptr : &*found;
}

void Interpreter::Order::reject(Entry::Form form, const std::string& cause) const {
  throw Error(cause, {source.name, entry.token(form).line, entry.token(form).column, "", true});
}

Interpreter::Interpreter(Session& session, Sources& sources) : session_(session), sources_(sources) {
  vocabulary_.add("def", "(def name value) or (def (name parameters...) body)",
                  "Names a value or a function.");
  vocabulary_.add("fn", "(fn (parameters...) body)", "A function.");
  vocabulary_.add("let", "(let ((name value)...) body)", "Local names, made in order.");
  vocabulary_.add("if", "(if condition then else)", "One of two values.");
  for (const Command& command : commands())
    vocabulary_.add(":" + command.name, command.usage(), command.help + ".");
  vocabulary_.learn(session_.call("describe"));
}

void Interpreter::run(const Source& source) {
  const Entry entry(source.text);
  if (!entry.is_well_formed()) protocol::read_text(source.text, source.name);  // throws, with the place
  const std::vector<Entry::Form> forms = entry.forms();
  if (forms.empty()) return;

  const Entry::Token& first = entry.token(forms.front());
  const bool has_colon = first.text.starts_with(':');
  if (first.kind == Kind::kWord &&
      (has_colon || (find_command(first.text) != nullptr && !vocabulary_.has(first.text)))) {
    return obey(first.text.substr(has_colon ? 1 : 0),
                {source, entry, forms.front(), {forms.begin() + 1, forms.end()}});
  }
  for (const Entry::Form form : forms) run_form(source, entry, form);
}

void Interpreter::run_form(const Source& source, const Entry& entry, Entry::Form form) {
  const std::vector<Entry::Form> members = entry.members(form);
  if (entry.opens_with(form, "(") && !members.empty() && entry.token(members.front()).kind == Kind::kWord) {
    const std::string& name = entry.token(members.front()).text;
    const Order order{source, entry, members.front(), {members.begin() + 1, members.end()}};
    if (name == "def") return define(order, form);
    if (name == "import") return import(order, form);
    if (find_command(name) != nullptr && !vocabulary_.has(name)) return obey(name, order);
  }
  say(evaluate({source, entry, form, {}}, form).dump());
}

void Interpreter::obey(const std::string& name, const Order& order) {
  const Command* command = find_command(name);
  if (command == nullptr) {
    std::vector<std::string_view> names(commands().size());
    std::ranges::transform(commands(), names.begin(), &Command::name);
    const std::string advice = did_you_mean(name, names);
    order.reject(order.head,
                 "there is no command \"" + name + "\"" + (advice.empty() ? "; try :help" : advice));
  }
  const std::size_t count = order.arguments.size();
  if (count < command->least || count > command->most)
    order.reject(order.head, "expected " + command->usage());
  (this->*command->run)(order);
}

void Interpreter::define(const Order& order, Entry::Form whole) {
  const Entry& entry = order.entry;
  protocol::read_text(entry.text_of(whole), order.source.name);  // throws unless it has a definition's shape
  const bool is_function = entry.opens_with(order.arguments.at(0), "(");
  const std::string name =
      is_function ? entry.token(entry.members(order.arguments[0]).at(0)).text : order.word(0);
  Json params = piece(order, is_function ? entry.as_function(whole) : entry.text_of(order.arguments.at(1)));
  params["name"] = name;
  session_.call("def", params);
  vocabulary_.add(name, Entry(entry.text_of(order.arguments[0]) + "\n").on_one_line(),
                  Entry(entry.text_of(whole) + "\n").on_one_line());
  say("defined " + name);
}

void Interpreter::import(const Order& order, Entry::Form whole) {
  session_.call("eval", {{"text", order.entry.text_of(whole) + "\n0"}, {"source", order.source.name}});
  // A loaded file's import is beside that file.
  const std::filesystem::path beside =
      std::filesystem::path(order.source.name).parent_path() / import_file_name(order.word(0));
  const std::string line =
      "(import " +
      Json(beside.is_absolute() && std::filesystem::exists(beside) ? beside.native() : order.word(0)).dump() +
      ")";
  if (std::ranges::count(imports_, line) == 0) imports_.push_back(line);
  say("imported " + order.word(0));
}

Json Interpreter::piece(const Order& order, const std::string& text) {
  if (imports_.empty()) return {{"text", text}, {"source", order.source.name}};
  std::string preamble;
  for (const std::string& line : imports_) preamble += line;
  return {{"text", preamble + "\n" + text}, {"source", sources_.name_after_preamble(order.source.name)}};
}

Json Interpreter::evaluate(const Order& order, Entry::Form form) {
  return session_.call("eval", piece(order, order.entry.text_of(form))).at("value");
}

void Interpreter::play(const Order& order) {
  // A slot needs its quotes: `:play sine 440` must not send the constant 440 to the speakers.
  const bool has_slot =
      order.arguments.size() > 1 && order.entry.token(order.arguments[0]).kind == Kind::kString;
  const std::span<const Entry::Form> rest = std::span(order.arguments).subspan(has_slot ? 1 : 0);
  Json params = piece(order, order.entry.text_of(rest[0]));
  if (has_slot) params["slot"] = order.word(0);
  for (const Entry::Form form : rest.subspan(1)) {
    if (!order.entry.opens_with(form, "{")) {
      order.reject(form,
                   R"(expected one expression, as in :play (sine 440) or :play "bass" (saw 55) {fade 2})");
    }
    const Json options = evaluate(order, form);
    for (const auto& [name, value] : options.items()) {
      if (name != "fade" && name != "quantize" && name != "seed")
        order.reject(form, "the options are fade, quantize and seed, not " + name);
      params[name] = as_number(value);
    }
  }
  say(describe_play(session_.call("play", params)));
}

void Interpreter::stop(const Order& order) {
  session_.call("stop", order.arguments.empty() ? Json::object() : Json{{"slot", order.word(0)}});
}

void Interpreter::panic(const Order& /*order*/) { session_.call("panic"); }

void Interpreter::set(const Order& order) {
  session_.call("set", {{"name", order.word(0)}, {"value", as_number(evaluate(order, order.arguments[1]))}});
}

void Interpreter::volume(const Order& order) {
  Json params = Json::object();
  for (const Entry::Form form : order.arguments) params["value"] = as_number(evaluate(order, form));
  say(describe_volume(session_.call("volume", params)));
}

void Interpreter::tempo(const Order& order) {
  Json params = Json::object();
  for (const Entry::Form form : order.arguments) params["cps"] = as_number(evaluate(order, form));
  say(describe_tempo(session_.call("tempo", params)));
}

void Interpreter::record(const Order& order) {
  say(describe_recording(
      session_.call("record", order.arguments.empty() ? Json::object() : Json{{"path", order.word(0)}})));
}

void Interpreter::status(const Order& /*order*/) { say(describe_status(session_.call("status"))); }

void Interpreter::inspect(const Order& order) {
  say(describe_inspection(
      session_.call("inspect", {{"slot", order.arguments.empty() ? "main" : order.word(0)}})));
}

void Interpreter::load(const Order& order) {
  if (loading_) order.reject(order.head, "a file that is being loaded cannot load another");
  const std::unique_ptr<bool, void (*)(bool*)> guard(&loading_, [](bool* loading) { *loading = false; });
  loading_ = true;
  run(sources_.load(order.word(0)));
}

void Interpreter::help(const Order& order) {
  if (!order.arguments.empty()) {
    const std::string& topic = order.word(0);
    return say(
        vocabulary_.help(!vocabulary_.has(topic) && find_command(topic) != nullptr ? ":" + topic : topic));
  }
  constexpr std::size_t kUsageWidth = 44;
  say("An expression prints its value, and (def name value) stays with the daemon.\n"
      "Tab completes a name, or shows the arguments of the call you are in.");
  for (const Command& command : commands()) {
    std::string usage = "  " + command.usage();
    usage.resize(kUsageWidth, ' ');
    say(usage + command.help);
  }
  say("Families:\n" + wrapped(vocabulary_.families(), "  "));
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the table holds member functions
void Interpreter::quit(const Order& /*order*/) { throw Quit{}; }

}  // namespace runnel::cli
