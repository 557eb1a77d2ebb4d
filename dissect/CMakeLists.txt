# The decoders link nothing, so the plugin works when copied alone and users of the library need nothing else.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE analysis CONFIGURE_DEPENDS analysis/*.cpp)
list(REMOVE_ITEM sources ${analysis})
add_library(uhftap_dissect STATIC ${sources})
target_include_directories(uhftap_dissect PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(uhftap_dissect PUBLIC cxx_std_20)

if(CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # A frame passes through most of core/. As one unit at -O3 it is a tenth faster, and compiles sooner too.
  file(GLOB core core/*.cpp)
  set_target_properties(uhftap_dissect PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${core} PROPERTIES UNITY_GROUP core)
  set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/uhftap_dissect.dir/Unity/unity_core_cxx.cxx"
    PROPERTIES COMPILE_OPTIONS "-O3;-Wno-subobject-linkage")
endif()

find_package(fmt REQUIRED)
add_library(uhftap_analysis STATIC ${analysis})
target_link_libraries(uhftap_analysis PUBLIC uhftap_dissect fmt::fmt)
