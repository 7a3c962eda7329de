#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "server/engine/operation.hpp"

namespace runnel::engine {

struct Lambda;

/// A node of a compiled program, with every name resolved.
struct Expression {
  enum class Form : std::uint8_t {
    kConstant,  // constant
    kLocal,     // index: a slot of the running function
    kCaptured,  // index: among the running closure's captures
    kGlobal,    // index
    kSampleRate,
    kClosure,  // lambda
    kSibling,  // lambda: one that shares the running closure's captures, perhaps its own
    kThunk,    // lambda, as a stream; index is 1 when its value is to be kept
    kBind,     // index: the slot that takes the value of the one part
    kDo,       // parts; the value of the last
    kIf,
    kAnd,
    kOr,
    kList,
    kRecord,     // parts: key, value, key, value ...
    kOperation,  // operation, on parts
    kCall,       // parts: the function, then its arguments
  };

  Form form = Form::kConstant;
  Site site = 0;
  std::uint32_t index = 0;
  Value constant;
  const Operation* operation = nullptr;
  const Lambda* lambda = nullptr;
  std::vector<const Expression*> parts;
};

struct Lambda {
  std::string name;  // empty for one that no `def` names
  std::uint32_t parameters = 0;
  std::uint32_t slots = 0;  // parameters, then local names
  const Expression* body = nullptr;
  const std::vector<const Expression*>* captures = nullptr;  // evaluated where the closure is made
  Identity identity;
  Traits traits = 0;
};

/// A compiled program. It never changes, so any number of performances may share it.
struct Code {
  struct SoundName {
    std::string name;
    Site site;
    bool required;  // otherwise only a guess at what a computed name may turn out to be
  };

  struct Endpoint {
    std::string_view kind;
    const Expression* where;  // a constant or a global
    Site site;
  };

  // Storage for what expressions point at, declared first so that it outlives them.
  std::deque<std::string> texts;
  std::deque<String> strings;
  std::deque<BoxedFraction> fractions;
  std::deque<std::vector<const Expression*>> capture_lists;
  std::deque<Lambda> lambdas;
  std::deque<Expression> expressions;

  std::vector<const Lambda*> globals;  // each a function of nothing, evaluated once
  std::vector<std::uint32_t> ahead;    // the globals that the piece can reach, in the order to evaluate them
  std::vector<bool> used_later;        // for each global: whether code that runs after the start names it
  std::uint32_t main = 0;
  std::vector<SoundName> sounds;
  std::vector<Endpoint> endpoints;
  bool computes_endpoints = false;
  const Operation* select = nullptr;  // what `if` becomes on a stand-in
};

}  // namespace runnel::engine
