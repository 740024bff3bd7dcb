# SPDX-License-Identifier: GPL-2.0-only
# The tests of a build against an installed ns-3. In an ns-3 tree, test.py runs the suites.
add_subdirectory(core)

include_directories(${hopcast_private_include})

list(TRANSFORM hopcast_test_sources PREPEND ${hopcast_root}/)
add_executable(hopcast-test-runner runner.cc ${hopcast_test_sources})
target_link_libraries(hopcast-test-runner hopcast ${hopcast_test_libraries})
target_compile_options(hopcast-test-runner PRIVATE -O0)

foreach(source IN LISTS hopcast_test_sources)
  if(source MATCHES "/(hopcast-[a-z-]+)-test-suite.cc$")
    set(suite ${CMAKE_MATCH_1})
    add_test(NAME ns3/${suite} COMMAND hopcast-test-runner --suite=${suite} --verbose)
    # The runner is silent, and content, about a suite that it does not have.
    set_tests_properties(
      ns3/${suite} PROPERTIES PASS_REGULAR_EXPRESSION "PASS ${suite} " FAIL_REGULAR_EXPRESSION FAIL
    )
  endif()
endforeach()

# Mistakes in a script's set-up, which end the program and so cannot be part of a suite.
add_executable(hopcast-misuse misuse.cc)
target_link_libraries(hopcast-misuse hopcast)
target_compile_options(hopcast-misuse PRIVATE -O0)

# Up to ns-3.38, 802.11p has a MAC of its own.
if(TARGET ns3::libwave)
  foreach(target hopcast-test-runner hopcast-misuse)
    target_link_libraries(${target} ns3::libwave)
    target_compile_definitions(${target} PRIVATE HOPCAST_WAVE)
  endforeach()
endif()
