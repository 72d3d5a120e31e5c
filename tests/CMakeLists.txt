find_package(Catch2 CONFIG)
find_package(Threads REQUIRED)
if(NOT TARGET Catch2::Catch2 OR NOT TARGET newsvendor_clp OR NOT TARGET newsvendor_glpk)
  message(FATAL_ERROR "The tests need Catch2, Clp and GLPK (Debian: catch2 coinor-libclp-dev libglpk-dev). "
                      "tests/run installs them; -DNEWSVENDOR_BUILD_TESTS=OFF builds without the tests.")
endif()

add_library(newsvendor_test_main OBJECT support/main.cpp)
target_include_directories(newsvendor_test_main PUBLIC .)
target_compile_definitions(newsvendor_test_main PUBLIC NEWSVENDOR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(newsvendor_test_main PUBLIC newsvendor_program newsvendor_quick_build newsvendor_clp
                      newsvendor_glpk Catch2::Catch2 Threads::Threads)

# A test that reads the reference data. It shows as skipped where that is absent.
function(newsvendor_add_shared_test name)
  add_test(NAME ${name}.shared COMMAND bash "${PROJECT_SOURCE_DIR}/tests/support/with_shared_data" ${ARGN})
  set_tests_properties(${name}.shared PROPERTIES SKIP_RETURN_CODE 77 LABELS shared)
endfunction()

# Makes bin/test_<folder> from a folder's Catch2 tests. Further arguments are libraries to link.
function(newsvendor_add_test_folder folder)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  if(NOT sources)
    return()
  endif()
  add_executable(test_${folder} ${sources})
  newsvendor_compile_together(test_${folder})
  target_link_libraries(test_${folder} PRIVATE newsvendor_test_main ${ARGN})
  add_test(NAME ${folder} COMMAND test_${folder} "~[shared]~[.]")

  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
  foreach(source IN LISTS sources)
    file(STRINGS "${source}" tagged REGEX "\\[shared\\]" LIMIT_COUNT 1)
    if(tagged)
      newsvendor_add_shared_test(${folder} ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:test_${folder}>
                                 "[shared]~[.]")
      break()
    endif()
  endforeach()
endfunction()

foreach(folder model demand single simplex multi terms forecast history)
  newsvendor_add_test_folder(${folder})
endforeach()

# For a quick run under the thread sanitizer: tests/run --sanitize thread --only multi --label-regex threads
if(NEWSVENDOR_SANITIZE MATCHES thread)
  foreach(folder multi forecast)
    add_test(NAME ${folder}.threads COMMAND test_${folder} "*thread*")
    set_tests_properties(${folder}.threads PROPERTIES LABELS threads)
  endforeach()
endif()

add_executable(soak soak/soak.cpp)
target_include_directories(soak PRIVATE .)
target_link_libraries(soak PRIVATE newsvendor_program newsvendor_quick_build newsvendor_clp newsvendor_glpk
                      Threads::Threads)
add_custom_target(test_soak DEPENDS soak)
add_test(NAME soak COMMAND soak 1000)
# Unguarded, Clp aborts on this model: see clp_guarded_matrix.
add_test(NAME soak.clp_underflow COMMAND soak 1 777006601)

if(TARGET redraw_paper)
  newsvendor_add_test_folder(paper newsvendor_paper_code)
  add_dependencies(test_paper redraw_paper)
  add_test(NAME paper.redraw COMMAND redraw_paper "${CMAKE_CURRENT_BINARY_DIR}/figures")
endif()

if(TARGET newsvendor_planner)
  newsvendor_add_test_folder(input planner_reading)
  newsvendor_add_test_folder(planner newsvendor_planner_code)
  target_compile_definitions(test_planner PRIVATE NEWSVENDOR_PLANNER="$<TARGET_FILE:newsvendor_planner>")
  add_dependencies(test_planner newsvendor_planner)
  add_subdirectory(docs)
endif()

# The interpreter cannot load an extension that is sanitized, or built for another platform or standard library.
if(NOT NEWSVENDOR_SANITIZE AND NOT CMAKE_CROSSCOMPILING AND NOT CMAKE_CXX_FLAGS MATCHES "-nostdinc|-stdlib=")
  add_subdirectory(python)
endif()

add_custom_target(test_adoption)
add_test(NAME adoption.run_script COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/adoption/run_script")
