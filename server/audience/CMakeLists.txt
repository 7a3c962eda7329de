find_package(nlohmann_json CONFIG REQUIRED)
# Only the headers: each library is loaded when a flag asks for it.
find_path(QRENCODE_HEADERS qrencode.h REQUIRED)
find_path(NATS_HEADERS nats/nats.h REQUIRED)

runnel_library(audience STATIC runnel_engine runnel_net nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

# The phone page is compiled in.
set(page ${CMAKE_SOURCE_DIR}/clients/web/phone)
set(embedded "")
file(GLOB files CONFIGURE_DEPENDS ${page}/*.html ${page}/*.css ${page}/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
foreach(path ${files})
  file(READ ${path} text)
  get_filename_component(name ${path} NAME)
  string(APPEND embedded "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/phone_files.new "${embedded}")
configure_file(${CMAKE_CURRENT_BINARY_DIR}/phone_files.new phone_files.inc COPYONLY)
set_source_files_properties(pages.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
