# SPDX-License-Identifier: GPL-2.0-only
# The build inside an ns-3 tree.

# ns-3's default build profile has flags for C++ alone, which would leave the core unoptimised.
set(CMAKE_C_FLAGS_DEFAULT ${CMAKE_CXX_FLAGS_DEFAULT})

# ns-3 writes a stub with the path of each public header once, and keeps it when the header moves
# or becomes private.
foreach(header ${hopcast_all_headers})
  get_filename_component(name ${header} NAME)
  set(stub ${CMAKE_HEADER_OUTPUT_DIRECTORY}/${name})
  if(EXISTS ${stub})
    file(READ ${stub} text)
    string(FIND "${text}" "/${header}\"" found)
    if(found EQUAL -1 OR header IN_LIST hopcast_private_headers)
      file(REMOVE ${stub})
    endif()
  endif()
endforeach()

# For all targets from here on: the library, its tests and the examples. It is an option because
# ns-3 exports a module's include directories, to scripts and to its installation.
add_compile_options(-I${hopcast_private_include})

build_lib(
  LIBNAME hopcast
  SOURCE_FILES ${hopcast_sources}
  HEADER_FILES ${hopcast_headers}
  LIBRARIES_TO_LINK ${hopcast_ns3_libraries} ${hopcast_test_libraries} ${hopcast_other_libraries}
  TEST_SOURCES ${hopcast_test_sources}
)
target_sources(
  ${libhopcast} PRIVATE $<TARGET_OBJECTS:hopcast-core-objects>
                        $<TARGET_OBJECTS:hopcast-lie-objects>
)
