# SPDX-License-Identifier: GPL-2.0-only
# Finds an installed ns-3, and names its libraries as its own tree does.
find_package(ns3 CONFIG QUIET)
if(NOT ns3_FOUND)
  message(
    FATAL_ERROR
      "No installed ns-3 was found. Install it (Debian: libns3-dev), point CMAKE_PREFIX_PATH at "
      "it, or put this folder into an ns-3 tree as contrib/hopcast."
  )
endif()
set(NS3_VER ${ns3_VERSION})

foreach(module core network internet mobility propagation wifi traffic-control applications
        flow-monitor aodv olsr dsdv dsr netanim csma point-to-point spectrum energy
)
  set(lib${module} ns3::lib${module})
endforeach()
