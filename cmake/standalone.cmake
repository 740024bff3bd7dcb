# SPDX-License-Identifier: GPL-2.0-only
# The build against an installed ns-3, and its installation.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

option(HOPCAST_TESTS "Build the tests, with warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(options -Wall $<$<BOOL:${HOPCAST_TESTS}>:-Werror> -fno-semantic-interposition)
if(NOT CMAKE_BUILD_TYPE)
  list(APPEND options -O2)
endif()
add_compile_options(${options})
target_compile_options(hopcast-core-objects PRIVATE ${options})
target_compile_options(hopcast-lie-objects PRIVATE ${options})

# ns-3 shows all public headers in one folder, with a header that includes the whole module.
set(flat_headers ${PROJECT_BINARY_DIR}/include)
hopcast_write_stubs(${flat_headers}/ns3 ${hopcast_headers})
set(module_header "#pragma once\n")
foreach(header IN LISTS hopcast_headers)
  get_filename_component(name ${header} NAME)
  string(APPEND module_header "#include \"ns3/${name}\"\n")
endforeach()
file(CONFIGURE OUTPUT ${flat_headers}/ns3/hopcast-module.h CONTENT "${module_header}")

add_library(hopcast-core STATIC $<TARGET_OBJECTS:hopcast-core-objects>)
set_target_properties(hopcast-core PROPERTIES EXPORT_NAME core)
target_link_libraries(hopcast-core PUBLIC m)
target_include_directories(
  hopcast-core PUBLIC $<BUILD_INTERFACE:${hopcast_root}/model/core>
                      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/hopcast>
)
add_library(hopcast::core ALIAS hopcast-core)

add_library(
  hopcast SHARED ${hopcast_sources} $<TARGET_OBJECTS:hopcast-core-objects>
                 $<TARGET_OBJECTS:hopcast-lie-objects>
)
target_link_libraries(hopcast PUBLIC ${hopcast_ns3_libraries} PRIVATE ${hopcast_other_libraries})
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:-Bsymbolic-functions hopcast_can_bind_locally)
if(hopcast_can_bind_locally)
  target_link_options(hopcast PRIVATE LINKER:-Bsymbolic-functions)
endif()
target_compile_features(hopcast PUBLIC cxx_std_17)
target_compile_definitions(hopcast PUBLIC NS3_LOG_ENABLE NS3_ASSERT_ENABLE)
target_include_directories(
  hopcast PUBLIC $<BUILD_INTERFACE:${flat_headers}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
)
target_include_directories(hopcast PRIVATE ${hopcast_private_include})
add_library(hopcast::hopcast ALIAS hopcast)

add_subdirectory(examples)
if(HOPCAST_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/hopcast)
write_basic_package_version_file(
  hopcastConfigVersion.cmake VERSION ${hopcast_version} COMPATIBILITY AnyNewerVersion
)
install(TARGETS hopcast hopcast-core EXPORT hopcastTargets)
install(TARGETS hopcast-sim hopcast-saturation)
install(EXPORT hopcastTargets NAMESPACE hopcast:: DESTINATION ${package_folder})
install(FILES cmake/hopcastConfig.cmake ${PROJECT_BINARY_DIR}/hopcastConfigVersion.cmake
        DESTINATION ${package_folder}
)
install(FILES ${hopcast_headers} ${flat_headers}/ns3/hopcast-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3
)
include(cmake/core-headers.cmake)
install(PROGRAMS scripts/hopcast TYPE BIN)
install(DIRECTORY scripts/python scripts/studies scripts/wireshark DESTINATION share/hopcast
        PATTERN __pycache__ EXCLUDE PATTERN ".*rc*" EXCLUDE
        PATTERN "*.egg-info" EXCLUDE PATTERN VERSION EXCLUDE
)
install(FILES VERSION DESTINATION share/hopcast/python/hopcast) # in the clone, a link
install(FILES LICENSE README.md CHANGELOG.md CITATION.cff TYPE DOC)
install(DIRECTORY examples/tutorial examples/my-protocol examples/core examples/plugins examples/python
        examples/learning DESTINATION share/hopcast/examples PATTERN ".clang-*" EXCLUDE
)

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_VERSION ${hopcast_version})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Unicast and multicast routing for ad hoc networks in ns-3")
set(CPACK_RESOURCE_FILE_LICENSE ${hopcast_root}/LICENSE)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/build/" "/results/")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
