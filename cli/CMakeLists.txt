find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS program_options)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(uhftap ${sources})
target_link_libraries(uhftap PRIVATE uhftap_dissect uhftap_capture Boost::program_options)
