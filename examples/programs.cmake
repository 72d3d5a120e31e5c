# What the project's own programs share: the planner, the examples, the tests and the benchmarks. None of it
# reaches a consumer of newsvendor::newsvendor.
#
#   newsvendor_flags     our warnings, OpenMP and the options below
#   newsvendor_program   the compiled library, with those flags
#   newsvendor_clp       Clp, where it is found
#   newsvendor_glpk      GLPK, where it is found

option(NEWSVENDOR_NATIVE "Optimise the programs for this CPU; they may not run on another" OFF)
option(NEWSVENDOR_WITH_OPENMP "Give the programs threads, where OpenMP is found" ON)
option(NEWSVENDOR_WITH_CLP "Give the planner --solver clp, where Clp is found" ON)
option(NEWSVENDOR_WITH_GLPK "Give the planner --solver glpk, which puts it under the GPL" OFF)
set(NEWSVENDOR_SANITIZE "" CACHE STRING "Sanitizers for the programs, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

add_library(newsvendor_flags INTERFACE)
target_include_directories(newsvendor_flags INTERFACE "${PROJECT_SOURCE_DIR}/examples")
target_compile_options(newsvendor_flags INTERFACE
                       "$<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-Wall;-Wextra;-Wpedantic;-Wconversion>")

if(NEWSVENDOR_NATIVE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native NEWSVENDOR_HAS_MARCH_NATIVE)
  if(NEWSVENDOR_HAS_MARCH_NATIVE)
    target_compile_options(newsvendor_flags INTERFACE -march=native)
  endif()
  # GCC 12 warns of its own AVX-512 intrinsics wherever Eigen uses them, for thousands of lines.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(newsvendor_flags INTERFACE -Wno-maybe-uninitialized -Wno-uninitialized)
  endif()
endif()

if(NEWSVENDOR_WITH_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(newsvendor_flags INTERFACE OpenMP::OpenMP_CXX)
  endif()
endif()

if(NEWSVENDOR_SANITIZE)
  target_compile_options(newsvendor_flags INTERFACE -fsanitize=${NEWSVENDOR_SANITIZE}
                         -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_link_options(newsvendor_flags INTERFACE -fsanitize=${NEWSVENDOR_SANITIZE})
endif()

target_link_libraries(newsvendor_compiled PRIVATE newsvendor_flags)
set_target_properties(newsvendor_compiled PROPERTIES EXPORT_COMPILE_COMMANDS "${CMAKE_EXPORT_COMPILE_COMMANDS}")
add_library(newsvendor_program INTERFACE)
target_link_libraries(newsvendor_program INTERFACE newsvendor::compiled newsvendor_flags)

# Defines the target newsvendor_<name> if the header and all the libraries are found. Clp's pkg-config file
# is passed over: on Debian it asks for zlib's development files, which Clp's package does not bring.
function(newsvendor_find_solver name header)
  find_path(NEWSVENDOR_${name}_INCLUDE_DIR ${header} PATH_SUFFIXES coin coin-or clp/coin)
  if(NOT NEWSVENDOR_${name}_INCLUDE_DIR)
    return()
  endif()
  set(libraries "")
  foreach(library IN LISTS ARGN)
    find_library(NEWSVENDOR_${library}_LIBRARY ${library})
    if(NOT NEWSVENDOR_${library}_LIBRARY)
      return()
    endif()
    list(APPEND libraries "${NEWSVENDOR_${library}_LIBRARY}")
  endforeach()
  add_library(newsvendor_${name} INTERFACE IMPORTED)
  target_include_directories(newsvendor_${name} INTERFACE "${NEWSVENDOR_${name}_INCLUDE_DIR}")
  target_link_libraries(newsvendor_${name} INTERFACE ${libraries})
endfunction()

newsvendor_find_solver(clp ClpSimplex.hpp Clp CoinUtils)
newsvendor_find_solver(glpk glpk.h glpk)

# Compiles the target's sources as one translation unit, so that Boost and Eigen are parsed only once.
# -DCMAKE_UNITY_BUILD=OFF compiles them one by one, which suits editors and small changes.
function(newsvendor_compile_together target)
  if(CMAKE_UNITY_BUILD OR NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()

# For programs that run for a moment: compiling takes far longer than running, and assertions stay on.
set(NEWSVENDOR_TEST_OPTIMISATION -O0 CACHE STRING "The optimisation flag of the tests and short examples")
add_library(newsvendor_quick_build INTERFACE)
target_compile_options(newsvendor_quick_build INTERFACE
                       "$<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:${NEWSVENDOR_TEST_OPTIMISATION};-UNDEBUG>")
