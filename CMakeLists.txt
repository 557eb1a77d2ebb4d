cmake_minimum_required(VERSION 3.22)
project(uhftap VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Records and explains UHF RFID reader traffic")

option(UHFTAP_TESTS "Build the tests" OFF)
option(UHFTAP_PLUGIN "Build the Wireshark plugin where the SDK is installed" ON)
option(UHFTAP_WERROR "Treat warnings as errors" OFF)
option(UHFTAP_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(GNUInstallDirs)
include(cmake/Compiler.cmake)

add_subdirectory(dissect)
add_subdirectory(capture)
add_subdirectory(cli)
if(UHFTAP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
