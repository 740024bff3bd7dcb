# SPDX-License-Identifier: GPL-2.0-only
# The core's objects, for ns-3's module and for hopcastd.
file(GLOB_RECURSE hopcast_core_sources CONFIGURE_DEPENDS ${hopcast_root}/model/core/*.c)

set(hopcast_core_warnings -Wall -Wextra -Wpedantic -Wconversion)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)

# An object library keeps the C files away from ns-3's precompiled C++ header.
add_library(hopcast-core-objects OBJECT ${hopcast_core_sources})
target_include_directories(hopcast-core-objects PRIVATE ${hopcast_root}/model/core)
target_compile_options(hopcast-core-objects PRIVATE ${hopcast_core_warnings})
set_target_properties(hopcast-core-objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
