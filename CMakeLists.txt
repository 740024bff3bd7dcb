# SPDX-License-Identifier: GPL-2.0-only
# In an ns-3 tree this is a contrib module. On its own it builds against an installed ns-3.
if(COMMAND build_lib)
  set(hopcast_build contrib)
  enable_language(C)
else()
  cmake_minimum_required(VERSION 3.18)
  set(hopcast_build standalone)
  project(hopcast LANGUAGES C CXX)
  include(cmake/find-ns3.cmake)
endif()

set(hopcast_root ${CMAKE_CURRENT_SOURCE_DIR})
file(STRINGS VERSION hopcast_version)

# ns-3 finds a module's dependencies by searching this file's text for these variables.
set(hopcast_ns3_libraries
    ${libcore}
    ${libnetwork}
    ${libinternet}
    ${libmobility}
    ${libpropagation}
    ${libspectrum}
    ${libenergy}
    ${libwifi}
    ${libtraffic-control}
    ${libapplications}
    ${libflow-monitor}
    ${libaodv}
    ${libolsr}
    ${libdsdv}
    ${libdsr}
)

set(hopcast_test_libraries ${libcsma} ${libpoint-to-point})

macro(hopcast_glob variable)
  file(GLOB ${variable} RELATIVE ${hopcast_root} CONFIGURE_DEPENDS ${ARGN})
endmacro()
hopcast_glob(hopcast_sources model/*/*.cc helper/*/*.cc)
hopcast_glob(hopcast_all_headers model/*/*.h helper/*/*.h)
hopcast_glob(hopcast_test_sources test/*/hopcast-*.cc)
include(cmake/core.cmake)

# What misbehaving nodes forge is in C too, but for the simulator alone.
hopcast_glob(hopcast_lie_sources model/misbehaviour/lies/*.c)
add_library(hopcast-lie-objects OBJECT ${hopcast_lie_sources})
target_include_directories(hopcast-lie-objects PRIVATE model/core)
target_compile_options(hopcast-lie-objects PRIVATE ${hopcast_core_warnings})
set_target_properties(hopcast-lie-objects PROPERTIES POSITION_INDEPENDENT_CODE ON)

find_path(hopcast_boost_include boost/container/small_vector.hpp)
if(NOT hopcast_boost_include)
  message(FATAL_ERROR "hopcast needs the Boost headers (Debian: libboost-dev).")
endif()
include_directories(SYSTEM ${hopcast_boost_include})

find_path(hopcast_rapidjson_include rapidjson/prettywriter.h)
if(NOT hopcast_rapidjson_include)
  message(FATAL_ERROR "hopcast needs the headers of RapidJSON (Debian: rapidjson-dev).")
endif()
include_directories(SYSTEM ${hopcast_rapidjson_include})

find_package(ZLIB)
if(NOT ZLIB_FOUND)
  message(FATAL_ERROR "hopcast needs zlib (Debian: zlib1g-dev).")
endif()
include_directories(SYSTEM ${ZLIB_INCLUDE_DIRS})

find_package(LibXml2)
if(NOT LIBXML2_FOUND)
  message(FATAL_ERROR "hopcast needs libxml2 (Debian: libxml2-dev).")
endif()
include_directories(SYSTEM ${LIBXML2_INCLUDE_DIRS})

find_package(ICU COMPONENTS uc i18n)
if(NOT ICU_FOUND)
  message(FATAL_ERROR "hopcast needs ICU (Debian: libicu-dev).")
endif()
include_directories(SYSTEM ${ICU_INCLUDE_DIRS})

find_path(hopcast_csv_include csv.h)
find_library(hopcast_csv_library csv)
if(NOT hopcast_csv_include OR NOT hopcast_csv_library)
  message(FATAL_ERROR "hopcast needs libcsv (Debian: libcsv-dev).")
endif()
include_directories(SYSTEM ${hopcast_csv_include})

set(hopcast_other_libraries ${ZLIB_LIBRARIES} ${LIBXML2_LIBRARIES} ${ICU_LIBRARIES}
                            ${hopcast_csv_library} ${CMAKE_DL_LIBS}
)

include(cmake/headers.cmake)
include(cmake/internals.cmake)
include(cmake/${hopcast_build}.cmake)
