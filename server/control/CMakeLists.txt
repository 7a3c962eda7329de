find_package(nlohmann_json CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)
find_package(PNG REQUIRED)

runnel_library(control STATIC runnel_audio runnel_language runnel_net runnel_audience runnel_world
               nlohmann_json::nlohmann_json
               spdlog::spdlog PNG::PNG)
target_compile_definitions(runnel_control PRIVATE RUNNEL_VERSION="${PROJECT_VERSION}")

add_executable(runneld ../main.cpp)
target_link_libraries(runneld PRIVATE runnel_ops runnel_control)

option(RUNNEL_LINK "Share tempo by Ableton Link, which puts the binary under the GPL" OFF)
if(RUNNEL_LINK)
  find_path(LINK_INCLUDE_DIR ableton/Link.hpp REQUIRED)
  target_include_directories(runnel_control SYSTEM PRIVATE ${LINK_INCLUDE_DIR})
  set_source_files_properties(link_session.cpp PROPERTIES COMPILE_DEFINITIONS "RUNNEL_LINK;LINK_PLATFORM_LINUX=1")
endif()
