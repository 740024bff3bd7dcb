# SPDX-License-Identifier: GPL-2.0-only
cmake_minimum_required(VERSION 3.18)
project(mine CXX)
set(CMAKE_CXX_STANDARD 17)
find_package(ns3 REQUIRED)
add_library(mine SHARED mine.cc)
target_link_libraries(mine ns3::libinternet ns3::libnetwork ns3::libcore)
