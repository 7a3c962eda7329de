find_package(hwy CONFIG REQUIRED)
runnel_library(dsp STATIC hwy::hwy Threads::Threads)
# Only Highway's headers are used, so the linker drops its library: see targets.hpp.
# Kernels keep vectors in arrays and tables, so scalable vectors are left out; SSSE3 adds little to SSE4.
target_compile_definitions(runnel_dsp PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
# A voice must round alike alone and among others, so only the multiply-adds that are written are fused.
target_compile_options(runnel_dsp PRIVATE -ffp-contract=off -fno-math-errno)
if(RUNNEL_SANITIZE)
  target_compile_options(runnel_dsp PRIVATE -O1)
endif()
if(RUNNEL_FUZZ)
  # Only this processor's target, and no tracing of the comparisons in inner loops.
  target_compile_options(runnel_dsp PRIVATE -march=native -DHWY_COMPILE_ONLY_STATIC -fno-sanitize-coverage=trace-cmp)
endif()
