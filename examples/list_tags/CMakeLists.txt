cmake_minimum_required(VERSION 3.22)
project(list_tags LANGUAGES CXX)

find_package(uhftap REQUIRED)
add_executable(list_tags list_tags.cpp)
target_link_libraries(list_tags PRIVATE uhftap::dissect)
