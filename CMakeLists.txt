cmake_minimum_required(VERSION 3.22)
project(runnel VERSION 0.1.0 DESCRIPTION "A headless audio server for lazy streams" LANGUAGES CXX)

option(RUNNEL_WERROR "Treat warnings as errors" OFF)
option(RUNNEL_TESTS "Build the tests" ON)
option(RUNNEL_FUZZ "Instrument for libFuzzer, with Clang" OFF)
set(RUNNEL_SANITIZE "" CACHE STRING "Value for -fsanitize, such as thread or address,undefined")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${CMAKE_SOURCE_DIR} CCACHE_NOHASHDIR=1
                                  ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${RUNNEL_WERROR}>:-Werror>)
# GCC 12 sees overlaps in std::string that are not there.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
if(RUNNEL_SANITIZE)
  # Unoptimised, because these builds take far longer to compile than to run.
  add_compile_options(-fsanitize=${RUNNEL_SANITIZE} -O0 -g1 -fno-omit-frame-pointer)
  # ThreadSanitizer ignores the fences in Asio, which guard nothing of ours.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
  add_link_options(-fsanitize=${RUNNEL_SANITIZE})
endif()
if(RUNNEL_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -O1 -g1 -fno-omit-frame-pointer -ffunction-sections)
  # The engine's heap poisons what is free when it sees the first, which only GCC defines by itself.
  add_compile_definitions(__SANITIZE_ADDRESS__ _GLIBCXX_ASSERTIONS)
endif()
# Lazy binding would run the dynamic linker on the audio thread.
add_link_options(LINKER:-z,now LINKER:--as-needed)
include_directories(${CMAKE_SOURCE_DIR})

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)

# runnel_library(NAME TYPE DEPENDENCY...): the target runnel_NAME, from every source below this folder.
function(runnel_library name type)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(runnel_${name} ${type} ${sources})
  target_link_libraries(runnel_${name} PUBLIC ${ARGN})
endfunction()

foreach(folder shared protocol server clients/cli)
  if(EXISTS ${CMAKE_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
if(RUNNEL_FUZZ)
  add_subdirectory(tests/fuzz)
elseif(RUNNEL_TESTS AND EXISTS ${CMAKE_SOURCE_DIR}/tests/CMakeLists.txt)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TARGET runneld AND TARGET runnel)
  add_subdirectory(scripts/packaging)
endif()
