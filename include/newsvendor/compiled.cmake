# The optional target newsvendor::compiled: the many-product solver, compiled once instead of in each file.
# It is built by the project that links it, also from an installed copy, so it gets that project's compiler
# and flags. A prebuilt library could disagree with its callers on how Eigen aligns memory.
if(TARGET newsvendor_compiled OR NOT CMAKE_CXX_COMPILER_LOADED)
  return()
endif()

add_library(newsvendor_compiled STATIC EXCLUDE_FROM_ALL "${CMAKE_CURRENT_LIST_DIR}/compiled.cpp")
set_target_properties(newsvendor_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_COMPILE_COMMANDS OFF)
target_compile_definitions(newsvendor_compiled PUBLIC NEWSVENDOR_COMPILED)
target_link_libraries(newsvendor_compiled PUBLIC newsvendor::newsvendor)

# Imported, so that a library that links it can still be exported.
add_library(newsvendor::compiled INTERFACE IMPORTED GLOBAL)
target_link_libraries(newsvendor::compiled INTERFACE newsvendor_compiled)
