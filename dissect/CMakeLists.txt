# The decoders link nothing, so the plugin works when copied alone and users of the library need nothing else.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB_RECURSE analysis CONFIGURE_DEPENDS analysis/*.cpp)
list(REMOVE_ITEM sources ${analysis})
add_library(uhftap_dissect STATIC ${sources})
target_include_directories(uhftap_dissect PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(uhftap_dissect PUBLIC cxx_std_20)

find_package(fmt REQUIRED)
add_library(uhftap_analysis STATIC ${analysis})
target_link_libraries(uhftap_analysis PUBLIC uhftap_dissect fmt::fmt)

# Compiles the files that match as one unit at -O3, so that `gnu::flatten` can inline from one into another.
function(compile_together target name)
  file(GLOB files ${ARGN})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${name})
  set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${name}_cxx.cxx"
    PROPERTIES COMPILE_OPTIONS "-O3;-Wno-subobject-linkage")
endfunction()

# What each tag report passes through. Link-time optimisation of everything gains less, and takes longer.
if(CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  compile_together(uhftap_dissect core core/*.cpp gen2/tag.cpp
    uhfreader/dialect.cpp uhfreader/inventory.cpp uhfreader/reports.cpp uhfreader/statuses.cpp)
  set(watchers account damage doctor exchanges line sides silence)
  list(TRANSFORM watchers REPLACE .+ "analysis/doctor/\\0.cpp")
  compile_together(uhftap_analysis doctor ${watchers})
endif()

if(UHFTAP_FUZZ)
  # Frames are told apart by single bytes, which chance finds. Tracing each comparison would take half of the time.
  target_compile_options(uhftap_dissect PRIVATE -fno-sanitize-coverage=trace-cmp)
  target_compile_options(uhftap_analysis PRIVATE -fno-sanitize-coverage=trace-cmp)
  set_source_files_properties(core/checksums.cpp PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=fuzzer-no-link")
endif()
