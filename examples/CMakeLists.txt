# SPDX-License-Identifier: GPL-2.0-only
# Each .cc file here is a program; hopcast-sim also has the files in sim/.
function(hopcast_example name)
  cmake_parse_arguments(example "" "" "SOURCES;LIBRARIES" ${ARGN})
  if(hopcast_build STREQUAL contrib)
    build_lib_example(
      NAME ${name} SOURCE_FILES ${name}.cc ${example_SOURCES}
      LIBRARIES_TO_LINK ${libhopcast} ${example_LIBRARIES}
    )
  else()
    add_executable(${name} ${name}.cc ${example_SOURCES})
    target_link_libraries(${name} hopcast ${example_LIBRARIES})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  endif()
endfunction()

file(GLOB examples CONFIGURE_DEPENDS *-example.cc)
foreach(source IN LISTS examples)
  get_filename_component(name ${source} NAME_WE)
  hopcast_example(${name})
endforeach()

hopcast_example(hopcast-saturation)

if(hopcast_build STREQUAL standalone)
  add_subdirectory(daemon)
  add_executable(hopcast-core-example core/hopcast-core-example.c)
  target_link_libraries(hopcast-core-example hopcast::core)
  target_compile_options(hopcast-core-example PRIVATE ${hopcast_core_warnings})
  # The manual's files to copy. The tests build them as a user does, and these targets serve lint.
  add_library(hopcast-tutorial OBJECT EXCLUDE_FROM_ALL tutorial/stock.cc tutorial/field.cc my-protocol/mine.cc)
  target_link_libraries(hopcast-tutorial hopcast)
  file(GLOB plugins CONFIGURE_DEPENDS plugins/*.c)
  add_library(hopcast-example-plugins OBJECT EXCLUDE_FROM_ALL ${plugins})
  target_link_libraries(hopcast-example-plugins hopcast::core)
  target_compile_options(hopcast-example-plugins PRIVATE ${hopcast_core_warnings})
endif()

file(GLOB sim_sources CONFIGURE_DEPENDS sim/*.cc)
# An ns-3 tree silently leaves out a program that names any library but a module here.
set(sim_libraries "")
set(animation "")

# NetAnim output is optional. Against an installed ns-3 it is loaded only when it is asked for.
if(hopcast_build STREQUAL standalone AND TARGET ns3::libnetanim)
  add_library(hopcast-netanim MODULE sim/netanim/netanim.cc)
  target_link_libraries(hopcast-netanim hopcast ${libnetanim})
  set_target_properties(hopcast-netanim PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  list(APPEND sim_libraries ${CMAKE_DL_LIBS})
  install(TARGETS hopcast-netanim DESTINATION ${CMAKE_INSTALL_LIBDIR})
  set(animation HOPCAST_NETANIM_LIBRARY="$<TARGET_FILE_NAME:hopcast-netanim>")
elseif("netanim" IN_LIST ns3-all-enabled-modules)
  list(APPEND sim_sources sim/netanim/netanim.cc)
  list(APPEND sim_libraries ${libnetanim})
  set(animation HOPCAST_NETANIM)
endif()

hopcast_example(hopcast-sim SOURCES ${sim_sources} LIBRARIES ${sim_libraries})
if(hopcast_build STREQUAL standalone)
  target_include_directories(hopcast-sim PRIVATE ${hopcast_private_include})
endif()
if(TARGET hopcast-netanim)
  add_dependencies(hopcast-sim hopcast-netanim)
endif()
set_property(SOURCE sim/animation.cc PROPERTY COMPILE_DEFINITIONS ${animation})
set_property(
  SOURCE sim/scenario.cc
  PROPERTY COMPILE_DEFINITIONS HOPCAST_VERSION="${hopcast_version}" HOPCAST_NS3_VERSION="${NS3_VER}"
)
