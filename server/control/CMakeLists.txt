find_package(nlohmann_json CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)
find_package(PNG REQUIRED)

runnel_library(control STATIC runnel_audio runnel_language runnel_net nlohmann_json::nlohmann_json
               spdlog::spdlog PNG::PNG)
target_compile_definitions(runnel_control PRIVATE RUNNEL_VERSION="${PROJECT_VERSION}")

add_executable(runneld ../main.cpp)
target_link_libraries(runneld PRIVATE runnel_ops runnel_control)
