#pragma once

namespace runnel::tests {

/// Fails the present test if, while it lives, its thread allocates, frees, locks or makes a system call.
/// Other threads are free to. Keep assertions outside its scope, since they allocate:
///
///   {
///     const RealtimeTrap trap;
///     block = performance.render(moment, 64);
///   }
///
/// Run with RUNNEL_TRAP_ABORTS=1 under a debugger to stop at the offending call.
class RealtimeTrap {
 public:
  RealtimeTrap();
  ~RealtimeTrap();
  RealtimeTrap(const RealtimeTrap&) = delete;
  RealtimeTrap& operator=(const RealtimeTrap&) = delete;

  /// False under a sanitizer, which replaces the same functions.
  static bool sees_library_calls();

  /// False except on x86-64 with Linux 5.11 or later.
  static bool sees_system_calls();
};

}  // namespace runnel::tests
