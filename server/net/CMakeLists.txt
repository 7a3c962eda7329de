find_package(Boost 1.74 CONFIG REQUIRED)
# Only the headers: the library is loaded when a certificate is given.
find_path(OPENSSL_HEADERS openssl/ssl.h REQUIRED)
runnel_library(net STATIC runnel_protocol Boost::headers Threads::Threads ${CMAKE_DL_LIBS})
