find_package(fmt REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PCAP REQUIRED IMPORTED_TARGET libpcap)

collect_sources(sources live/)
if(UHFTAP_FUZZ)
  # No fuzzer reaches it, and Asio is slow to compile.
  list(FILTER sources EXCLUDE REGEX ^live/)
endif()
add_library(uhftap_capture STATIC ${sources})
target_include_directories(uhftap_capture PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(uhftap_capture
  PUBLIC Threads::Threads fmt::fmt
  PRIVATE Boost::headers PkgConfig::PCAP ZLIB::ZLIB)
target_compile_definitions(uhftap_capture PUBLIC UHFTAP_VERSION="${PROJECT_VERSION}")

if(NOT WIN32)
  pkg_check_modules(TINS REQUIRED IMPORTED_TARGET libtins)
  target_link_libraries(uhftap_capture PRIVATE PkgConfig::TINS)
endif()
