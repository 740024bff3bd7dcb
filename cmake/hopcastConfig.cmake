# SPDX-License-Identifier: GPL-2.0-only
# A project in plain C gets hopcast::core, and needs no ns-3.
get_property(_hopcast_languages GLOBAL PROPERTY ENABLED_LANGUAGES)
if("CXX" IN_LIST _hopcast_languages AND NOT TARGET ns3::libcore)
  include(CMakeFindDependencyMacro)
  find_dependency(ns3)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/hopcastTargets.cmake")
