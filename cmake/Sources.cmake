# Sets `result` to the sources in and below the current folder that suit the target system. NAME_windows.cpp is for
# Windows alone, where it takes the place of NAME.cpp. Paths that start with one of the further arguments are for
# Linux alone.
function(collect_sources result)
  file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
  if(WIN32)
    set(replaced ${sources})
    list(FILTER replaced INCLUDE REGEX "_windows\\.cpp$")
    list(TRANSFORM replaced REPLACE "_windows\\.cpp$" ".cpp")
    list(REMOVE_ITEM sources ${replaced})
    foreach(linux_only IN LISTS ARGN)
      list(FILTER sources EXCLUDE REGEX "^${linux_only}")
    endforeach()
  else()
    list(FILTER sources EXCLUDE REGEX "_windows\\.cpp$")
  endif()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()
