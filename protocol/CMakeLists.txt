find_package(nlohmann_json 3.11 CONFIG REQUIRED)
find_library(OSCPACK_LIBRARY oscpack REQUIRED)
runnel_library(protocol STATIC runnel_shared nlohmann_json::nlohmann_json ${OSCPACK_LIBRARY})
