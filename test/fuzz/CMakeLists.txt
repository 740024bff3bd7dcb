# SPDX-License-Identifier: GPL-2.0-only
# The fuzzers. They need clang, so scripts/fuzz builds them as a project of their own.
cmake_minimum_required(VERSION 3.18)
project(hopcast-fuzzers LANGUAGES C CXX)
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(root ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/find-ns3.cmake)
find_package(ZLIB REQUIRED)
find_package(LibXml2 REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)

set(sanitizers address,undefined,float-cast-overflow)
add_compile_options(-O1 -g -fsanitize=fuzzer-no-link,${sanitizers} -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,${sanitizers})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/model/core/*.c ${root}/test/core/harness/*.c)
add_library(core STATIC ${sources})
target_include_directories(core PUBLIC ${root}/model/core ${root}/test/core)
target_link_libraries(core PUBLIC cmocka m)
foreach(name protocols macs stacks)
  add_executable(${name} core/${name}_fuzzer.c)
  target_link_libraries(${name} core)
endforeach()

file(GLOB readers CONFIGURE_DEPENDS ${root}/helper/movement/*.cc)
list(FILTER readers EXCLUDE REGEX movement-file)
file(GLOB text_helpers CONFIGURE_DEPENDS ${root}/helper/common/hopcast-text*.cc)
add_executable(movement movement_fuzzer.cc ${readers} ${text_helpers})
file(CONFIGURE OUTPUT ns3/hopcast-text-file.h
     CONTENT "#include \"@root@/helper/common/hopcast-text-file.h\"\n"
)
target_include_directories(movement PRIVATE ${root}/helper/movement ${PROJECT_BINARY_DIR})
target_link_libraries(movement ${libmobility} ZLIB::ZLIB LibXml2::LibXml2 ICU::uc ICU::i18n csv)
