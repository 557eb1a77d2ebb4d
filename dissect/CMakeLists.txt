# The decoders link nothing, so the plugin works when copied alone and users of the library need nothing else.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE analysis CONFIGURE_DEPENDS analysis/*.cpp)
list(REMOVE_ITEM sources ${analysis})
add_library(uhftap_dissect STATIC ${sources})
target_include_directories(uhftap_dissect PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(uhftap_dissect PUBLIC cxx_std_20)

file(GLOB core core/*.cpp)
set_source_files_properties(${core} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

find_package(fmt REQUIRED)
add_library(uhftap_analysis STATIC ${analysis})
target_link_libraries(uhftap_analysis PUBLIC uhftap_dissect fmt::fmt)
