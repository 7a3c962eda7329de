find_package(GTest CONFIG REQUIRED)

# An object library, because the real-time trap replaces functions of the C library.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
if(support_sources)
  add_library(runnel_test_support OBJECT ${support_sources})
  target_link_libraries(runnel_test_support PUBLIC GTest::gmock ${CMAKE_DL_LIBS})
endif()

# The C++ files of each folder become the executable FOLDER_tests, which runs in the project root.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
list(TRANSFORM sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders support benchmarks fuzz)

foreach(folder ${folders})
  if(folder MATCHES "^(shared|protocol|net|cli)$")
    set(parts shared protocol ${folder})
  else()
    set(parts test_support ops language audio engine dsp protocol shared ${folder})
  endif()
  file(GLOB folder_sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${folder_sources})
  # Tests are compiled far more often than they are timed.
  target_compile_options(${folder}_tests PRIVATE -O0)
  target_link_libraries(${folder}_tests PRIVATE GTest::gmock_main Threads::Threads)
  foreach(part ${parts})
    if(TARGET runnel_${part})
      target_link_libraries(${folder}_tests PRIVATE runnel_${part})
    endif()
  endforeach()
  add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1 WORKING_DIRECTORY ${CMAKE_SOURCE_DIR})
endforeach()

add_executable(block_benchmark benchmarks/blocks.cpp)
target_link_libraries(block_benchmark PRIVATE runnel_ops runnel_language)

add_subdirectory(fuzz)
