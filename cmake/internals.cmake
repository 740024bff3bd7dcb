# SPDX-License-Identifier: GPL-2.0-only
# Some private members of ns-3 make hopcast's own radios quicker. Where they do not compile, or with
# -DHOPCAST_INTERNALS=OFF, the module does without them, and gives the same results.
if(NOT DEFINED HOPCAST_INTERNALS)
  if(hopcast_build STREQUAL standalone)
    set(hopcast_trial CXX_STANDARD 17 LINK_LIBRARIES ${libinternet})
  else()
    set(hopcast_trial CMAKE_FLAGS -DINCLUDE_DIRECTORIES=${CMAKE_OUTPUT_DIRECTORY}/include)
  endif()
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  try_compile(
    HOPCAST_INTERNALS ${CMAKE_CURRENT_BINARY_DIR}/internals
    ${hopcast_root}/model/common/hopcast-internals.cc ${hopcast_trial}
  )
  unset(CMAKE_TRY_COMPILE_TARGET_TYPE)
endif()
if(NOT HOPCAST_INTERNALS)
  message(STATUS "hopcast: without ns-3's private members; all packets go through IP")
  set_property(DIRECTORY APPEND PROPERTY COMPILE_DEFINITIONS HOPCAST_WITHOUT_INTERNALS)
endif()
