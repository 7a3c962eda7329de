#pragma once

#include <dlfcn.h>
#include <histedit.h>

#include <string>

#include "shared/error.hpp"

namespace runnel::cli {

/// libedit's functions, loaded on demand: linking to it would slow the start of every other command.
class Libedit {
  static void* open() {
    for (const char* name : {"libedit.so.2", "libedit.so.0"}) {
      if (void* library = dlopen(name, RTLD_NOW)) return library;
    }
    throw Error("the REPL needs libedit, which is in the package libedit2");
  }

  template <typename Function>
  Function* find(const char* name) const {
    void* function = dlsym(library_, name);
    if (function == nullptr) throw Error(std::string("this libedit has no ") + name);
    return reinterpret_cast<Function*>(function);
  }

  void* library_ = open();

 public:
  decltype(el_init)* init = find<decltype(el_init)>("el_init");
  decltype(el_end)* end = find<decltype(el_end)>("el_end");
  decltype(el_set)* set = find<decltype(el_set)>("el_set");
  decltype(el_gets)* gets = find<decltype(el_gets)>("el_gets");
  decltype(el_line)* line = find<decltype(el_line)>("el_line");
  decltype(el_insertstr)* insert = find<decltype(el_insertstr)>("el_insertstr");
  decltype(el_source)* source = find<decltype(el_source)>("el_source");
  decltype(history_init)* new_history = find<decltype(history_init)>("history_init");
  decltype(history_end)* end_history = find<decltype(history_end)>("history_end");
  decltype(history)* use_history = find<decltype(history)>("history");
};

}  // namespace runnel::cli
