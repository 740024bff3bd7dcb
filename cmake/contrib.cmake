# SPDX-License-Identifier: GPL-2.0-only
# The build inside an ns-3 tree.
build_lib(
  LIBNAME hopcast
  SOURCE_FILES ${hopcast_sources}
  HEADER_FILES ${hopcast_headers}
  LIBRARIES_TO_LINK ${hopcast_ns3_libraries} ${hopcast_test_libraries} ${ZLIB_LIBRARIES}
                    ${LIBXML2_LIBRARIES} ${CMAKE_DL_LIBS}
  TEST_SOURCES ${hopcast_test_sources}
)
target_sources(${libhopcast} PRIVATE $<TARGET_OBJECTS:hopcast-core-objects>)
