cmake_minimum_required(VERSION 3.22)
project(locate LANGUAGES CXX)

find_package(exsa 0.1 REQUIRED)
add_executable(locate locate.cpp)
target_link_libraries(locate PRIVATE exsa::exsa)
