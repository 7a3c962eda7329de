find_package(nlohmann_json 3.11 CONFIG REQUIRED)
runnel_library(protocol STATIC runnel_shared nlohmann_json::nlohmann_json)
