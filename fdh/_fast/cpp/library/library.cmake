# fdh::fdh. The top CMakeLists.txt includes this file.

enable_language(CXX)
if(MSVC OR NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  message(FATAL_ERROR "fdh needs a 64-bit GCC or Clang with C++20")
endif()

# One translation unit: it compiles faster, and inlines across files. CMake's own unity builds
# cannot take the flags below.
file(GLOB sources CONFIGURE_DEPENDS "${cpp}/library/*.cpp")
list(PREPEND sources ${core_sources})
list(FILTER sources EXCLUDE REGEX "/inspector\\.cpp$")  # only tests look inside a hull
list(TRANSFORM sources REPLACE ".*/([^/]+/[^/]+)$" "#include \"\\1\"\n")
list(JOIN sources "" includes)
set(unit "${PROJECT_BINARY_DIR}/fdh.cpp")
file(CONFIGURE OUTPUT "${unit}" CONTENT "${includes}")

add_library(fdh STATIC "${unit}")
add_library(fdh::fdh ALIAS fdh)
target_compile_features(fdh PUBLIC cxx_std_20)
target_include_directories(fdh BEFORE PRIVATE "${cpp}")
target_include_directories(fdh PUBLIC "$<BUILD_INTERFACE:${cpp}/include>")
set_target_properties(fdh PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

# As a subproject we inherit the user's flags. A source file's own come after all of those, even
# after the flags of link_libraries(), and CMake does not drop them as repeats.
set(own_flags
  # Always optimised, and never -Ofast. A call of std::isnan that was not inlined could be linked to
  # the user's copy, which under -ffast-math says "no" to everything.
  "$<IF:$<CONFIG:Release>,-O3,-O2>" -finline
  # Inlined into the user's code, ours would be compiled again with their flags.
  -fno-lto
  -fexceptions
  ${exact_arithmetic})
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND own_flags -fno-single-precision-constant)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|amd64|AMD64")
    list(APPEND own_flags -mfpmath=sse)
  endif()
endif()
# The user's warnings, which may be errors, are for the user's code.
if(NOT FDH_WARNINGS_AS_ERRORS)
  set(warnings -w)
endif()
set_property(SOURCE "${unit}" PROPERTY COMPILE_OPTIONS ${own_flags} ${warnings})

if(FDH_INSTALL)
  include(CMakePackageConfigHelpers)
  include(GNUInstallDirs)
  set(package "${CMAKE_INSTALL_LIBDIR}/cmake/fdh")
  install(TARGETS fdh EXPORT fdh INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(DIRECTORY "${cpp}/include/" TYPE INCLUDE)
  install(EXPORT fdh NAMESPACE fdh:: FILE fdhConfig.cmake DESTINATION "${package}")
  write_basic_package_version_file(fdhConfigVersion.cmake COMPATIBILITY SameMajorVersion)
  install(FILES "${PROJECT_BINARY_DIR}/fdhConfigVersion.cmake" DESTINATION "${package}")
endif()
