cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

# A stand-in for a Boost that is built from source: Boost::headers is empty, and each library has a target.
if(BOOST_SOURCE_HEADERS)
  add_library(Boost::headers INTERFACE IMPORTED GLOBAL)
  add_library(Boost::math INTERFACE IMPORTED GLOBAL)
  target_include_directories(Boost::math INTERFACE "${BOOST_SOURCE_HEADERS}")
endif()

if(NEWSVENDOR_URL)
  include(FetchContent)
  FetchContent_Declare(newsvendor GIT_REPOSITORY "${NEWSVENDOR_URL}" GIT_TAG "${NEWSVENDOR_COMMIT}")
  FetchContent_MakeAvailable(newsvendor)
elseif(NEWSVENDOR_CHECKOUT)
  add_subdirectory("${NEWSVENDOR_CHECKOUT}" newsvendor)
else()
  find_package(newsvendor 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE newsvendor::newsvendor)
if(COMPILED)
  target_link_libraries(consumer PRIVATE newsvendor::compiled)
endif()

# The rest is the test's, and no part of a consumer.
get_property(found GLOBAL PROPERTY PACKAGES_FOUND)
get_property(not_found GLOBAL PROPERTY PACKAGES_NOT_FOUND)
set(sought ${found} ${not_found})
list(REMOVE_ITEM sought newsvendor Boost boost_headers Eigen3 Git)
if(sought)
  message(FATAL_ERROR "newsvendor looked for packages that the library does not need: ${sought}")
endif()
