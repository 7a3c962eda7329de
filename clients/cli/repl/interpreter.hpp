#pragma once

#include <string>
#include <vector>

#include "clients/cli/repl/entry.hpp"
#include "clients/cli/repl/vocabulary.hpp"
#include "clients/cli/session.hpp"
#include "clients/cli/sources.hpp"

namespace runnel::cli {

/// Carries out the REPL's entries: commands and definitions go to the daemon, other values are printed.
class Interpreter {
 public:
  /// Thrown by `:quit`.
  struct Quit {};

  Interpreter(Session& session, Sources& sources);

  /// Stops at the first form that fails, and throws as Session::call does.
  void run(const Source& source);

  const Vocabulary& vocabulary() const { return vocabulary_; }

 private:
  /// A command with its arguments, and where they were typed.
  struct Order {
    const Source& source;
    const Entry& entry;
    Entry::Form head;
    std::vector<Entry::Form> arguments;

    const std::string& word(std::size_t index) const { return entry.token(arguments[index]).text; }

    [[noreturn]] void reject(Entry::Form form, const std::string& cause) const;
  };

  struct Command {
    std::string name;
    std::string arguments;
    std::size_t least;
    std::size_t most;
    std::string help;
    void (Interpreter::*run)(const Order&);

    std::string usage() const { return ":" + name + (arguments.empty() ? "" : " " + arguments); }
  };

  static const std::vector<Command>& commands();
  static const Command* find_command(const std::string& name);

  void run_form(const Source& source, const Entry& entry, Entry::Form form);
  void obey(const std::string& name, const Order& order);
  void define(const Order& order, Entry::Form whole);
  void import(const Order& order, Entry::Form whole);
  /// The parameters that send a text, after the imports that were entered.
  Json piece(const Order& order, const std::string& text);
  Json evaluate(const Order& order, Entry::Form form);

  void play(const Order& order);
  void stop(const Order& order);
  void panic(const Order& order);
  void set(const Order& order);
  void volume(const Order& order);
  void tempo(const Order& order);
  void record(const Order& order);
  void status(const Order& order);
  void inspect(const Order& order);
  void load(const Order& order);
  void help(const Order& order);
  void quit(const Order& order);

  Session& session_;
  Sources& sources_;
  Vocabulary vocabulary_;
  std::vector<std::string> imports_;
  bool loading_ = false;
};

}  // namespace runnel::cli
