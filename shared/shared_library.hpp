#pragma once

#include <dlfcn.h>

#include <string>

#include "shared/error.hpp"

namespace runnel {

/// A library that is loaded only when a flag asks for it, so that no other run pays for it. It stays loaded.
class SharedLibrary {
 public:
  /// `package` is what to install. Throws Error, as does `find`.
  SharedLibrary(const char* file, const std::string& package) : handle_(dlopen(file, RTLD_NOW)) {
    if (handle_ == nullptr) throw Error(std::string(dlerror()) + "; install " + package);
  }

  template <class Function>
  Function* find(const char* name) const {
    void* found = dlsym(handle_, name);
    if (found == nullptr) throw Error(dlerror());
    return reinterpret_cast<Function*>(found);
  }

 private:
  void* handle_;
};

/// Declares a member that points to the function of this name in the member `library`.
#define RUNNEL_IMPORT(name) decltype(&::name) name = library.find<decltype(::name)>(#name)

}  // namespace runnel
