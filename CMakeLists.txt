cmake_minimum_required(VERSION 3.21...3.25)
project(newsvendor VERSION 1.2.0 LANGUAGES CXX
        DESCRIPTION "Exact risk-averse (CVaR) newsvendor orders, for one product or many")

option(NEWSVENDOR_BUILD_PLANNER "Build the newsvendor program" ${PROJECT_IS_TOP_LEVEL})
set(whole_project OFF)
if(PROJECT_IS_TOP_LEVEL AND NEWSVENDOR_BUILD_PLANNER)
  set(whole_project ON)
endif()
option(NEWSVENDOR_BUILD_TESTS "Build the tests" ${whole_project})
option(NEWSVENDOR_BUILD_EXAMPLES "Build the short examples and the paper's figures" OFF)
option(NEWSVENDOR_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(NEWSVENDOR_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})

# ---- The library

include(GNUInstallDirs)
include(include/newsvendor/find_boost.cmake)
if(newsvendor_lacks)
  message(FATAL_ERROR "newsvendor needs ${newsvendor_lacks}")
endif()
# Eigen 5 rejects a request for 3.4, and 3.4.0 rejects a range of versions.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 CONFIG REQUIRED)
  if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "newsvendor needs Eigen 3.4 or later, but found ${Eigen3_VERSION}")
  endif()
endif()

# An installed Boost has all its headers in Boost::headers. One that is built from source, as FetchContent
# does, has nothing there, and a target for each library.
set(boost_targets "")
foreach(library headers math random)
  if(TARGET Boost::${library})
    list(APPEND boost_targets "$<BUILD_INTERFACE:Boost::${library}>")
  endif()
  list(APPEND boost_targets "$<INSTALL_INTERFACE:$<TARGET_NAME_IF_EXISTS:Boost::${library}>>")
endforeach()

add_library(newsvendor INTERFACE)
add_library(newsvendor::newsvendor ALIAS newsvendor)
target_include_directories(newsvendor INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                                "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_compile_features(newsvendor INTERFACE cxx_std_20)
target_link_libraries(newsvendor INTERFACE ${boost_targets} Eigen3::Eigen)
include(include/newsvendor/compiled.cmake)

# ---- The programs

if(NEWSVENDOR_BUILD_PLANNER OR NEWSVENDOR_BUILD_TESTS OR NEWSVENDOR_BUILD_EXAMPLES
   OR NEWSVENDOR_BUILD_BENCHMARKS)
  include(examples/programs.cmake)
  add_subdirectory(examples)
endif()
if(NEWSVENDOR_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(NEWSVENDOR_BUILD_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()

if(NOT NEWSVENDOR_INSTALL)
  return()
endif()

# ---- The installed tree. It names its own parts by relative paths, so it can be moved.

set(package_folder "${CMAKE_INSTALL_DATADIR}/cmake/newsvendor")
install(DIRECTORY include/newsvendor TYPE INCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(TARGETS newsvendor EXPORT newsvendor-targets)
install(EXPORT newsvendor-targets NAMESPACE newsvendor:: DESTINATION "${package_folder}")

file(RELATIVE_PATH way_to_headers "${CMAKE_INSTALL_FULL_DATADIR}/cmake/newsvendor" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(CONFIGURE OUTPUT newsvendor-config.cmake @ONLY CONTENT [[
include(CMakeFindDependencyMacro)
include("${CMAKE_CURRENT_LIST_DIR}/@way_to_headers@/newsvendor/find_boost.cmake")
if(newsvendor_lacks)
  set(newsvendor_FOUND FALSE)
  set(newsvendor_NOT_FOUND_MESSAGE "it needs ${newsvendor_lacks}")
  return()
endif()
if(NOT TARGET Eigen3::Eigen)
  find_dependency(Eigen3 CONFIG)
  if(Eigen3_VERSION VERSION_LESS 3.4)
    set(newsvendor_FOUND FALSE)
    set(newsvendor_NOT_FOUND_MESSAGE "it needs Eigen 3.4 or later, but found ${Eigen3_VERSION}")
    return()
  endif()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/newsvendor-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/@way_to_headers@/newsvendor/compiled.cmake")
]])
include(CMakePackageConfigHelpers)
write_basic_package_version_file(newsvendor-config-version.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES "${PROJECT_BINARY_DIR}/newsvendor-config.cmake"
              "${PROJECT_BINARY_DIR}/newsvendor-config-version.cmake" DESTINATION "${package_folder}")

# Boost has no pkg-config file, and Eigen's uses -I, which would show its warnings to the consumer.
set(system_flags "")
foreach(dependency Eigen3::Eigen Boost::headers)
  if(NOT TARGET ${dependency})
    continue()
  endif()
  get_target_property(folders ${dependency} INTERFACE_INCLUDE_DIRECTORIES)
  foreach(folder IN LISTS folders)
    if(IS_DIRECTORY "${folder}" AND NOT folder IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
      string(APPEND system_flags " -isystem \"${folder}\"")
    endif()
  endforeach()
endforeach()
file(RELATIVE_PATH way_to_headers "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(CONFIGURE OUTPUT newsvendor.pc @ONLY CONTENT [[
includedir=${pcfiledir}/@way_to_headers@

Name: newsvendor
Description: @PROJECT_DESCRIPTION@
Version: @PROJECT_VERSION@
Requires: eigen3 >= 3.4
Cflags: -I${includedir}@system_flags@
]])
install(FILES "${PROJECT_BINARY_DIR}/newsvendor.pc" DESTINATION "${CMAKE_INSTALL_DATADIR}/pkgconfig")

# ---- Packages

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(NEWSVENDOR_DPKG_SHLIBDEPS dpkg-shlibdeps)
  if(NEWSVENDOR_DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_VENDOR "The newsvendor authors")
  set(CPACK_PACKAGE_CONTACT "${CPACK_PACKAGE_VENDOR}")
  set(CPACK_PACKAGE_DESCRIPTION "A header-only C++20 library, and a planner that turns sales into orders.")
  set(CPACK_PACKAGE_FILE_NAME "newsvendor-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_SOURCE_IGNORE_FILES "/[.]git(/|$)" "/[.]build[^/]*/" "/[.]cache/")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev (>= 1.74) | libboost1.81-dev, libeigen3-dev (>= 3.4)")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  if(NEWSVENDOR_NATIVE)
    file(CONFIGURE OUTPUT refuse_package.cmake CONTENT
         "message(FATAL_ERROR \"This planner runs on this CPU only. Package one with NEWSVENDOR_NATIVE=OFF.\")")
    set(CPACK_PROJECT_CONFIG_FILE "${PROJECT_BINARY_DIR}/refuse_package.cmake")
  endif()
  include(CPack)
endif()
