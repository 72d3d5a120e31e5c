find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(EXPAT REQUIRED)
find_package(FastFloat CONFIG REQUIRED)
find_package(fmt 9 CONFIG REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json 3.11 CONFIG REQUIRED)
find_package(Threads REQUIRED)
find_path(NEWSVENDOR_utf8proc_INCLUDE_DIR utf8proc.h REQUIRED)
find_library(NEWSVENDOR_utf8proc_LIBRARY utf8proc REQUIRED)
# Debian's CMake package of libzip fails without the zip tools, which the library does not bring.
find_path(NEWSVENDOR_zip_INCLUDE_DIR zip.h REQUIRED)
find_library(NEWSVENDOR_zip_LIBRARY zip REQUIRED)

add_library(newsvendor_planner_settings INTERFACE)
target_compile_definitions(newsvendor_planner_settings INTERFACE NEWSVENDOR_VERSION="${PROJECT_VERSION}")
target_include_directories(newsvendor_planner_settings SYSTEM INTERFACE "${NEWSVENDOR_utf8proc_INCLUDE_DIR}"
                           "${NEWSVENDOR_zip_INCLUDE_DIR}")
target_link_libraries(newsvendor_planner_settings INTERFACE newsvendor_program CLI11::CLI11 FastFloat::fast_float
                      fmt::fmt Iconv::Iconv nlohmann_json::nlohmann_json Threads::Threads
                      EXPAT::EXPAT "${NEWSVENDOR_utf8proc_LIBRARY}" "${NEWSVENDOR_zip_LIBRARY}")

if(NEWSVENDOR_WITH_CLP AND TARGET newsvendor_clp)
  target_link_libraries(newsvendor_planner_settings INTERFACE newsvendor_clp)
  target_compile_definitions(newsvendor_planner_settings INTERFACE NEWSVENDOR_WITH_CLP)
else()
  message(STATUS "The planner is built without Clp (Debian: coinor-libclp-dev), so without --solver clp")
endif()

if(NEWSVENDOR_WITH_GLPK)
  if(NOT TARGET newsvendor_glpk)
    message(FATAL_ERROR "NEWSVENDOR_WITH_GLPK is on, but GLPK was not found (Debian: libglpk-dev)")
  endif()
  target_link_libraries(newsvendor_planner_settings INTERFACE newsvendor_glpk)
  target_compile_definitions(newsvendor_planner_settings INTERFACE NEWSVENDOR_WITH_GLPK)
endif()

# All of the planner but its main function, so that the tests can link it.
add_library(newsvendor_planner_code INTERFACE)
target_link_libraries(newsvendor_planner_code INTERFACE newsvendor_planner_settings)

# Adds the sources that match the patterns as one translation unit.
function(newsvendor_add_planner_part name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_library(planner_${name} OBJECT ${sources})
  newsvendor_compile_together(planner_${name})
  # Python's extension links this code too. Hidden functions can still be inlined there.
  set_target_properties(planner_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  target_link_libraries(planner_${name} PUBLIC newsvendor_planner_settings)
  # -O3 would take much longer to build, and gains only in the library's loops.
  target_compile_options(planner_${name} PRIVATE "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O2>")
  target_sources(newsvendor_planner_code INTERFACE $<TARGET_OBJECTS:planner_${name}>)
endfunction()

newsvendor_add_planner_part(reading core/unicode.cpp core/wording.cpp input/*.cpp cli/file_source.cpp
                            cli/option_values.cpp cli/time_zone.cpp)
newsvendor_add_planner_part(commands core/numbers.cpp core/request.cpp core/sentences.cpp commands/*.cpp)
newsvendor_add_planner_part(output output/*.cpp)
newsvendor_add_planner_part(cli cli/command_line.cpp cli/files.cpp cli/interpret.cpp cli/program.cpp)

add_executable(newsvendor_planner cli/main.cpp)
set_target_properties(newsvendor_planner PROPERTIES OUTPUT_NAME newsvendor)
target_link_libraries(newsvendor_planner PRIVATE newsvendor_planner_code)
if(NEWSVENDOR_INSTALL)
  install(TARGETS newsvendor_planner)
endif()
