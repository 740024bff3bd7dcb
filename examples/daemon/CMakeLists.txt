# SPDX-License-Identifier: GPL-2.0-only
# hopcastd. It is part of the whole build, and also a project of its own that needs no ns-3.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.18)
  project(hopcastd LANGUAGES C)
  include(GNUInstallDirs)
  get_filename_component(hopcast_root ../.. ABSOLUTE)
  file(STRINGS ${hopcast_root}/VERSION hopcast_version)
  if(NOT CMAKE_BUILD_TYPE)
    add_compile_options(-O2)
  endif()
  include(${hopcast_root}/cmake/core.cmake)
  include(${hopcast_root}/cmake/core-headers.cmake)
  set(if_missing FATAL_ERROR)
else()
  set(if_missing STATUS)
endif()

set(libraries m ${CMAKE_DL_LIBS})
foreach(name cap-ng ev jansson mnl nftnl)
  find_library(hopcastd_${name} ${name})
  if(NOT hopcastd_${name} OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    message(${if_missing} "hopcastd is not built: it needs Linux and lib${name} (Debian: lib${name}-dev).")
    return()
  endif()
  list(APPEND libraries ${hopcastd_${name}})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS *.c)

function(hopcast_daemon name)
  add_executable(${name} ${sources} ${ARGN})
  target_include_directories(${name} PRIVATE ${hopcast_root}/model/core)
  target_link_libraries(${name} PRIVATE ${libraries})
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE HOPCAST_VERSION="${hopcast_version}")
  # Callbacks have parameters that they do not need, and libev's macros cast between watchers.
  target_compile_options(
    ${name} PRIVATE ${hopcast_core_warnings} -Wno-unused-parameter -fno-strict-aliasing
                    -fstack-protector-strong
  )
  # Plug-ins call the core in the program.
  set_target_properties(${name} PROPERTIES ENABLE_EXPORTS ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

hopcast_daemon(hopcastd $<TARGET_OBJECTS:hopcast-core-objects>)

# The harness of the core's tests brings a core that has the sanitizers.
if(HOPCAST_TESTS AND NOT PROJECT_NAME STREQUAL hopcastd)
  hopcast_daemon(hopcastd-sanitized)
  target_link_libraries(hopcastd-sanitized PRIVATE hopcast-harness)
  # clang-tidy would check each file twice, and misread va_list the second time.
  set_target_properties(hopcastd-sanitized PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()

install(TARGETS hopcastd DESTINATION ${CMAKE_INSTALL_SBINDIR})
install(FILES hopcastd.8 DESTINATION ${CMAKE_INSTALL_MANDIR}/man8)
# The unit names the program, whose place `cmake --install --prefix` may yet change.
install(CODE "
  set(program_folder \"${CMAKE_INSTALL_SBINDIR}\")
  get_filename_component(program_folder \"\${program_folder}\" ABSOLUTE BASE_DIR \"\${CMAKE_INSTALL_PREFIX}\")
  configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/hopcastd@.service.in\"
                 \"${CMAKE_CURRENT_BINARY_DIR}/hopcastd@.service\" @ONLY)"
)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hopcastd@.service DESTINATION lib/systemd/system)
