# Builds the C++ library, fdh::fdh; or under pip, Python's module from the same sources.
cmake_minimum_required(VERSION 3.18...3.31)
file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/pyproject.toml" fdh_version REGEX "^version = ")
string(REGEX MATCH "[0-9]+(\\.[0-9]+)*" fdh_version "${fdh_version}")
project(fdh VERSION ${fdh_version} LANGUAGES NONE)

# SKBUILD alone may be that of another Python package, which uses the library.
string(COMPARE EQUAL "${SKBUILD_PROJECT_NAME}" fdh is_under_pip)
string(COMPARE EQUAL "${PROJECT_SOURCE_DIR}" "${CMAKE_SOURCE_DIR}" is_top_level)
option(FDH_PYTHON "Build Python's module in place of the C++ library" ${is_under_pip})
option(FDH_INSTALL "Install the C++ library, its headers and its CMake package" ${is_top_level})
option(FDH_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)

set(cpp "${PROJECT_SOURCE_DIR}/fdh/_fast/cpp")
file(GLOB core_sources CONFIGURE_DEPENDS "${cpp}/*/*.cpp")
list(FILTER core_sources EXCLUDE REGEX "/(library|python)/[^/]*$")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

# The filters' error bounds count one rounding an operation, to a double. Each flag undoes others
# that a user may have given, so these have to come last.
set(exact_arithmetic -fno-fast-math -fno-rounding-math -ffp-contract=off)

set(warnings -Wall -Wextra -Wshadow -Wconversion)
if(FDH_WARNINGS_AS_ERRORS)
  list(APPEND warnings -Werror)
endif()

if(FDH_PYTHON)
  include("${cpp}/python/module.cmake")
else()
  include("${cpp}/library/library.cmake")
endif()
