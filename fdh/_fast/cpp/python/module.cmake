# fdh._fast._native. The top CMakeLists.txt includes this file.

option(FDH_SANITIZE "Build Python's module with AddressSanitizer and UBSan" OFF)

# Without the tools the package installs all the same, and FastHull says what is missing.
macro(skip_native_build reason)
  if(FDH_WARNINGS_AS_ERRORS OR FDH_SANITIZE)
    message(FATAL_ERROR "${reason}")
  endif()
  message(WARNING "${reason}: installing fdh without FastHull")
  return()
endmacro()

include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  skip_native_build("There is no C++ compiler")
endif()
enable_language(CXX)

include(CheckCXXSourceCompiles)
check_cxx_source_compiles("
  #include <algorithm>
  #include <bit>
  #include <span>
  int main() { int a[1] = {}; return std::ranges::count(std::span(a), std::bit_cast<int>(1.F)) + int(__uint128_t{}); }"
  FDH_COMPILER_SUFFICES)
if(NOT FDH_COMPILER_SUFFICES OR MSVC)
  skip_native_build("The compiler is not a 64-bit GCC or Clang with C++20")
endif()

find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python_Development.Module_FOUND)
  skip_native_build("Python's headers are missing")
endif()
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS "${cpp}/python/*.cpp")
nanobind_add_module(_native FREE_THREADED NOMINSIZE NB_SUPPRESS_WARNINGS ${core_sources} ${bindings})
target_include_directories(_native PRIVATE "${cpp}")

# One translation unit: it compiles faster, and inlines across files.
set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(_native PRIVATE ${exact_arithmetic} ${warnings})

if(FDH_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(_native PRIVATE ${sanitizers} -O1 -g1 -fno-omit-frame-pointer)
  target_compile_definitions(_native PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(_native PRIVATE ${sanitizers})
endif()

install(TARGETS _native LIBRARY DESTINATION fdh/_fast)
