#pragma once

#include <dlfcn.h>

#include <string>

#include "shared/error.hpp"

namespace runnel::world {

/// A C library that is loaded on first use, and then stays. Throws Error.
class Library {
 public:
  Library(const char* file, const char* package) : handle_(dlopen(file, RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) throw Error(std::string("cannot load ") + file + ": install " + package);
  }

 protected:
  template <class Pointer>
  Pointer find(const char* name) const {
    void* function = dlsym(handle_, name);
    if (function == nullptr) throw Error(std::string("an installed library lacks ") + name);
    return reinterpret_cast<Pointer>(function);
  }

 private:
  void* handle_;
};

/// In a class derived from Library: a member that calls the library's function of the same name.
#define RUNNEL_IMPORT(name) const decltype(&::name) name = find<decltype(&::name)>(#name)

inline Error built_without(const std::string& package) {
  return Error("this runneld was built without " + package + ": install it and build again");
}

}  // namespace runnel::world
