find_package(fmt REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(uhftap_dissect STATIC ${sources})
target_include_directories(uhftap_dissect PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(uhftap_dissect PUBLIC cxx_std_20)
if(WIN32)
  # MinGW's linker refuses fmt's inline definitions beside the compiled ones that the program uses.
  target_link_libraries(uhftap_dissect PRIVATE fmt::fmt)
else()
  # Header-only, so that the plugin works when copied alone and users of the library need nothing else.
  target_link_libraries(uhftap_dissect PRIVATE $<BUILD_INTERFACE:fmt::fmt-header-only>)
endif()

file(GLOB core core/*.cpp)
set_source_files_properties(${core} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
