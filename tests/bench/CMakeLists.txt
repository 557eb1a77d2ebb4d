find_package(PkgConfig REQUIRED)
pkg_check_modules(PCAP REQUIRED IMPORTED_TARGET libpcap)
add_executable(pcap_loop EXCLUDE_FROM_ALL pcap_loop.cpp)
target_link_libraries(pcap_loop PRIVATE PkgConfig::PCAP)
