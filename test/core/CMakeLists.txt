# SPDX-License-Identifier: GPL-2.0-only
# Core tests, on a build of the core that has the sanitizers and no ns-3 header in reach.
find_package(cmocka REQUIRED)

option(HOPCAST_SANITIZE "Run the core's tests under ASan and UBSan" ON)

file(GLOB_RECURSE harness_sources CONFIGURE_DEPENDS harness/*.c)
add_library(hopcast-harness STATIC ${hopcast_core_sources} ${harness_sources})
target_include_directories(hopcast-harness PUBLIC ${hopcast_root}/model/core .)
target_link_libraries(hopcast-harness PUBLIC cmocka m)
target_compile_options(hopcast-harness PUBLIC ${hopcast_core_warnings} -Werror -O1 -g)
if(HOPCAST_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(hopcast-harness PUBLIC ${sanitizers})
  target_link_options(hopcast-harness PUBLIC ${sanitizers})
endif()

add_library(parameter-record OBJECT parameters/record.c)
target_link_libraries(parameter-record PUBLIC hopcast-harness)
target_link_options(parameter-record INTERFACE -Wl,--wrap=hc_protocol_configure)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS *_test.c)
add_custom_target(core-tests)
foreach(source IN LISTS tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} hopcast-harness)
  add_dependencies(core-tests ${name})
  add_test(NAME core/${name} COMMAND ${name})
  # The tests of faults change all timers and limits at once, which tests none of them.
  if(NOT name MATCHES "faults_test$")
    set(record ${CMAKE_CURRENT_BINARY_DIR}/${name}.parameters)
    list(APPEND records ${record})
    target_link_libraries(${name} parameter-record)
    set_tests_properties(
      core/${name} PROPERTIES ENVIRONMENT HOPCAST_RECORD=${record} FIXTURES_SETUP parameter-records
    )
  endif()
endforeach()

add_executable(parameters_check parameters/check.c)
target_link_libraries(parameters_check hopcast-harness)
add_dependencies(core-tests parameters_check)
add_test(NAME core/parameters_check COMMAND parameters_check ${records})
set_tests_properties(core/parameters_check PROPERTIES FIXTURES_REQUIRED parameter-records)

add_executable(groups_benchmark groups_benchmark.c)
target_link_libraries(groups_benchmark hopcast-harness)
