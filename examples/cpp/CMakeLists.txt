cmake_minimum_required(VERSION 3.18)
project(first_hull CXX)

find_package(fdh REQUIRED)

add_executable(first_hull main.cpp)
target_link_libraries(first_hull PRIVATE fdh::fdh)
