# A user's project, which takes fdh from its sources. test_library.py builds it with many flags.
cmake_minimum_required(VERSION 3.18...3.31)
project(user CXX)

# Besides CMAKE_CXX_FLAGS, there are two more ways for a flag to reach a subproject.
separate_arguments(options UNIX_COMMAND "${CMAKE_CXX_FLAGS}")
add_compile_options(${options})
add_library(options INTERFACE)
target_compile_options(options INTERFACE "SHELL:${CMAKE_CXX_FLAGS}")
link_libraries(options)

get_filename_component(root ../.. ABSOLUTE)
if(BY_FETCH_CONTENT)
  include(FetchContent)
  FetchContent_Declare(fdh SOURCE_DIR "${root}" BINARY_DIR "${PROJECT_BINARY_DIR}/fdh")
  FetchContent_MakeAvailable(fdh)
else()
  add_subdirectory("${root}" fdh)
endif()
link_libraries(fdh::fdh)

find_package(Threads REQUIRED)
add_executable(api api.cpp)
target_link_libraries(api PRIVATE Threads::Threads)

# A shared library under BUILD_SHARED_LIBS, with all of fdh in it.
add_library(served "${root}/adversarial/_builtins/own_library.cpp")
target_include_directories(served PRIVATE "${root}/adversarial/helpers")
target_compile_definitions(served PRIVATE "FDH_VERSION=\"${CMAKE_SYSTEM_PROCESSOR}\"")
add_executable(subject start_in_mode.cpp)
target_link_libraries(subject PRIVATE served)

add_executable(guard_cost EXCLUDE_FROM_ALL guard_cost.cpp)
target_include_directories(guard_cost PRIVATE "${root}/fdh/_fast/cpp")
