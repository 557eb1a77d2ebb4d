find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS program_options)

collect_sources(sources live/ replay/ commands/record commands/ports commands/replay)
add_executable(uhftap ${sources})
target_link_libraries(uhftap PRIVATE uhftap_analysis uhftap_capture Boost::program_options)
