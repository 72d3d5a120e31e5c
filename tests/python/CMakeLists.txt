# Lays the Python package out in the build folder, and runs its tests there. The extension links the solver and the planner
# that the other tests use, so only the bindings are compiled. Users build it with pip: see `install` in this folder.
add_custom_target(test_python)

# Debian's Python packages serve its own interpreter, which need not be the first on the PATH.
if(DEFINED ENV{PYTHON})
  find_program(Python_EXECUTABLE "$ENV{PYTHON}")
elseif(EXISTS /etc/debian_version)
  find_program(Python_EXECUTABLE python3 PATHS /usr/bin NO_DEFAULT_PATH)
endif()
find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
find_path(NEWSVENDOR_pybind11_INCLUDE_DIR pybind11/pybind11.h)
if(NOT Python_FOUND OR NOT NEWSVENDOR_pybind11_INCLUDE_DIR)
  add_test(NAME python COMMAND "${CMAKE_COMMAND}" -E echo "Skipped: it needs python3-dev and python3-pybind11.")
  set_tests_properties(python PROPERTIES SKIP_REGULAR_EXPRESSION Skipped)
  return()
endif()

set(source "${PROJECT_SOURCE_DIR}/examples/python")
set(site "${PROJECT_BINARY_DIR}/python")
file(GLOB bindings CONFIGURE_DEPENDS "${source}/extension/*.cpp")
Python_add_library(newsvendor_python MODULE WITH_SOABI ${bindings})
newsvendor_compile_together(newsvendor_python)
set_target_properties(newsvendor_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${site}/newsvendor"
                      CXX_VISIBILITY_PRESET hidden)
target_include_directories(newsvendor_python SYSTEM PRIVATE "${NEWSVENDOR_pybind11_INCLUDE_DIR}")
target_link_libraries(newsvendor_python PRIVATE newsvendor_planner_code)
add_dependencies(test_python newsvendor_python newsvendor_planner)

if(NEWSVENDOR_BUILD_BENCHMARKS)
  add_library(python_baseline MODULE baseline.cpp)
  set_target_properties(python_baseline PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${site}")
  target_link_libraries(python_baseline PRIVATE newsvendor_program)
else()
  target_link_libraries(newsvendor_python PRIVATE newsvendor_quick_build)
endif()

file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${source}/src" "${source}/src/newsvendor/*.py")
file(MAKE_DIRECTORY "${site}/newsvendor")
foreach(module IN LISTS modules)
  file(CREATE_LINK "${source}/src/${module}" "${site}/${module}" SYMBOLIC)
endforeach()

set(pytest "${CMAKE_COMMAND}" -E env "PYTHONPATH=${site}" "NEWSVENDOR_PLANNER=$<TARGET_FILE:newsvendor_planner>"
    "${Python_EXECUTABLE}" -B -m pytest "${CMAKE_CURRENT_SOURCE_DIR}")
add_test(NAME python COMMAND ${pytest} -m "not shared")
newsvendor_add_shared_test(python ${pytest} -m shared)
