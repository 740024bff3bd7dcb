# SPDX-License-Identifier: GPL-2.0-only
# Installs the headers for hosts and plug-ins. A plug-in may use all that a built-in protocol does.
install(DIRECTORY ${hopcast_root}/model/core/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hopcast
        FILES_MATCHING PATTERN "*.h" PATTERN stack EXCLUDE PATTERN mac EXCLUDE
)
