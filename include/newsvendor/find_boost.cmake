# Defines Boost::headers, from Boost's config files or else from its headers alone, which is all that
# conda-forge's libboost-headers or an unpacked archive has. Sets newsvendor_lacks if there is no Boost.
set(newsvendor_lacks "")
if(NOT TARGET Boost::headers AND NOT TARGET Boost::math)
  find_package(Boost 1.74 CONFIG QUIET)
endif()
if(TARGET Boost::headers OR TARGET Boost::math)
  return()
endif()

find_path(Boost_INCLUDE_DIR boost/math/distributions.hpp PATH_SUFFIXES include
          HINTS ${Boost_ROOT} ${BOOST_ROOT} ENV Boost_ROOT ENV BOOST_ROOT)
set(newsvendor_boost_version "")
if(EXISTS "${Boost_INCLUDE_DIR}/boost/version.hpp")
  file(STRINGS "${Boost_INCLUDE_DIR}/boost/version.hpp" newsvendor_boost_version REGEX "^#define BOOST_VERSION ")
  string(REGEX MATCH "[0-9]+" newsvendor_boost_version "${newsvendor_boost_version}")
endif()
if(newsvendor_boost_version GREATER_EQUAL 107400)
  add_library(Boost::headers INTERFACE IMPORTED)
  set_target_properties(Boost::headers PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${Boost_INCLUDE_DIR}")
else()
  set(newsvendor_lacks "the headers of Boost 1.74 or later (Debian: libboost-dev; conda-forge: libboost-headers). \
Install them, or name their folder with -DBoost_INCLUDE_DIR=")
endif()
