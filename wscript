# SPDX-License-Identifier: GPL-2.0-only
"""The module for ns-3 releases that build with waf. Like CMakeLists.txt, it takes every source."""

import re


def find(context, *patterns):
    return sorted(node.path_from(context.path) for node in context.path.ant_glob(list(patterns)))


def configure(conf):
    conf.check_cxx(header_name="boost/container/small_vector.hpp", msg="hopcast: Boost")
    conf.check_cxx(header_name="zlib.h", lib="z", uselib_store="HOPCAST_ZLIB", msg="hopcast: zlib")
    conf.check_cxx(header_name="rapidjson/prettywriter.h", msg="hopcast: RapidJSON")
    conf.check_cxx(lib="dl", uselib_store="HOPCAST_DL", msg="hopcast: dl")
    conf.check_cfg(package="libxml-2.0", args="--cflags --libs", uselib_store="HOPCAST_XML")


def build(bld):
    listed = bld.path.find_node("CMakeLists.txt").read()
    module = bld.create_ns3_module("hopcast", re.findall(r"\$\{lib([\w-]+)\}", listed))
    module.source = find(bld, "model/*/*.cc", "helper/*/*.cc")
    module.use += ["hopcast-core", "HOPCAST_ZLIB", "HOPCAST_XML", "HOPCAST_DL"]

    # ns-3 gives its warnings and optimisation to C++ alone.
    flags = [flag for flag in bld.env.CXXFLAGS if re.match(r"-(O|g|Wall$|Werror$)", flag)]
    bld.objects(
        target="hopcast-core",
        source=find(bld, "model/core/**/*.c"),
        includes="model/core",
        cflags=[*flags, "-std=c11", "-fPIC"],
    )

    bld.create_ns3_module_test_library("hopcast").source = find(bld, "test/*/hopcast-*.cc")
    headers = bld(features="ns3header", module="hopcast")
    for_c_only = find(bld, "model/core/hopcast-plugin.h", "model/core/hopcast-registry.h")
    headers.source = [h for h in find(bld, "model/*/*.h", "helper/*/*.h") if h not in for_c_only]
    if bld.env.ENABLE_EXAMPLES:
        bld.recurse("examples")
