find_package(fmt CONFIG REQUIRED)

if(NOT RUNNEL_FUZZ)
  # The same targets without libFuzzer, to replay what is kept.
  add_executable(fuzz_tests kept_test.cpp text.cpp mini.cpp osc.cpp midi.cpp journal.cpp render.cpp
                            piece_mutator.cpp)
  target_compile_options(fuzz_tests PRIVATE -O0)
  target_link_libraries(fuzz_tests PRIVATE GTest::gmock_main runnel_test_support runnel_ops runnel_control)
  add_test(NAME fuzz COMMAND fuzz_tests --gtest_brief=1 WORKING_DIRECTORY ${CMAKE_SOURCE_DIR})

  add_library(fuzz_entries OBJECT entry.cpp mutator_entry.cpp)
  target_compile_definitions(fuzz_entries PRIVATE RUNNEL_FUZZ_TARGET=render)
  return()
endif()

# Single files stand in for the libraries that would bring sockets and devices with them. The linker drops
# the functions of theirs that no target calls, and with those what they lack.
function(fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 with "" "" "FILES;LIBRARIES")
  list(TRANSFORM with_FILES PREPEND ${CMAKE_SOURCE_DIR}/)
  add_executable(fuzz_${name} entry.cpp ${name}.cpp ${with_FILES})
  set_property(SOURCE entry.cpp PROPERTY COMPILE_DEFINITIONS RUNNEL_FUZZ_TARGET=$<TARGET_PROPERTY:FUZZED>)
  set_property(TARGET fuzz_${name} PROPERTY FUZZED ${name})
  target_link_libraries(fuzz_${name} PRIVATE ${with_LIBRARIES} fmt::fmt)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer,address,undefined
                      LINKER:--gc-sections,-z,start-stop-gc)
endfunction()

fuzzer(text LIBRARIES runnel_protocol)
fuzzer(osc FILES server/net/osc_framing.cpp LIBRARIES runnel_protocol)
fuzzer(midi FILES server/world/midi_file.cpp)
target_compile_options(fuzz_midi PRIVATE -fno-sanitize=vptr)  # which would need the classes of links
fuzzer(journal
       FILES server/control/journal/file.cpp server/control/journal/records.cpp server/control/base64.cpp
             server/audio/resident_sound.cpp
       LIBRARIES runnel_protocol)
fuzzer(mini LIBRARIES runnel_ops runnel_language)
fuzzer(render
       FILES tests/fuzz/mutator_entry.cpp tests/fuzz/piece_mutator.cpp tests/support/test_host.cpp
             tests/support/links.cpp server/audio/resident_sound.cpp server/audio/drum_kit.cpp
             server/audience/simulated_crowd.cpp
       LIBRARIES runnel_ops runnel_language)
# Noting the operands of each comparison would take over a third of its time, and tell its mutator nothing.
foreach(hook cmp1 cmp4 cmp8 const_cmp1 const_cmp4 const_cmp8)
  set(hook __sanitizer_cov_trace_${hook})
  target_link_options(fuzz_render PRIVATE LINKER:--wrap=${hook},--defsym=__wrap_${hook}=ignore_comparison)
endforeach()
