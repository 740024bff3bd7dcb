# SPDX-License-Identifier: GPL-2.0-only
# Sorts the headers. Those that public-headers.txt names become hopcast_headers, and are installed.
# The others are included as "ns3/NAME" too, by the targets that are given hopcast_private_include.
set(hopcast_public_list ${CMAKE_CURRENT_LIST_DIR}/public-headers.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${hopcast_public_list})
file(STRINGS ${hopcast_public_list} hopcast_public_names)

# Leaves in the folder a stub for each of these headers, and for no other of hopcast's.
function(hopcast_write_stubs folder)
  file(GLOB stale ${folder}/hopcast-*.h)
  list(REMOVE_ITEM stale ${folder}/hopcast-module.h)
  foreach(header IN LISTS ARGN)
    get_filename_component(name ${header} NAME)
    file(CONFIGURE OUTPUT ${folder}/${name} CONTENT "#include \"@hopcast_root@/@header@\"\n")
    list(REMOVE_ITEM stale ${folder}/${name})
  endforeach()
  if(stale)
    file(REMOVE ${stale})
  endif()
endfunction()

set(hopcast_headers "")
set(hopcast_private_headers "")
foreach(header IN LISTS hopcast_all_headers)
  get_filename_component(name ${header} NAME)
  if(name IN_LIST hopcast_public_names)
    list(APPEND hopcast_headers ${header})
  else()
    list(APPEND hopcast_private_headers ${header})
  endif()
endforeach()

set(hopcast_private_include ${CMAKE_CURRENT_BINARY_DIR}/private)
hopcast_write_stubs(${hopcast_private_include}/ns3 ${hopcast_private_headers})
