# SPDX-License-Identifier: GPL-2.0-only
"""The module for ns-3 releases that build with waf. Like CMakeLists.txt, it takes every source."""

import os
import re


def find(context, *patterns):
    return sorted(node.path_from(context.path) for node in context.path.ant_glob(list(patterns)))


def write_stubs(bld, headers):
    """Returns a folder through which each of these headers is included as "ns3/NAME"."""
    folder = bld.path.get_bld().make_node("private/ns3")
    folder.mkdir()
    for header in map(bld.path.find_node, headers):
        folder.make_node(header.name).write(f'#include "{header.path_from(folder)}"\n')
    return folder.parent.abspath()


def configure(conf):
    conf.check_cxx(header_name="boost/container/small_vector.hpp", msg="hopcast: Boost")
    conf.check_cxx(header_name="zlib.h", lib="z", uselib_store="HOPCAST_ZLIB", msg="hopcast: zlib")
    conf.check_cxx(header_name="rapidjson/prettywriter.h", msg="hopcast: RapidJSON")
    conf.check_cxx(lib="dl", uselib_store="HOPCAST_DL", msg="hopcast: dl")
    conf.check_cfg(package="libxml-2.0", args="--cflags --libs", uselib_store="HOPCAST_XML")
    conf.check_cfg(package="icu-i18n icu-uc", args="--cflags --libs", uselib_store="HOPCAST_ICU")
    conf.check_cxx(
        header_name="csv.h", lib="csv", uselib_store="HOPCAST_CSV", msg="hopcast: libcsv"
    )


def build(bld):
    listed = bld.path.find_node("CMakeLists.txt").read()
    module = bld.create_ns3_module("hopcast", re.findall(r"\$\{lib([\w-]+)\}", listed))
    module.source = find(bld, "model/*/*.cc", "helper/*/*.cc")
    module.use += ["hopcast-core"]
    module.use += [f"HOPCAST_{name}" for name in ("ZLIB", "XML", "ICU", "CSV", "DL")]

    # ns-3 gives its warnings and optimisation to C++ alone.
    flags = [flag for flag in bld.env.CXXFLAGS if re.match(r"-(O|g|Wall$|Werror$)", flag)]
    bld.objects(
        target="hopcast-core",
        source=find(bld, "model/core/**/*.c", "model/misbehaviour/lies/*.c"),
        includes="model/core",
        cflags=[*flags, "-std=c11", "-fPIC"],
    )

    tests = bld.create_ns3_module_test_library("hopcast")
    tests.source = find(bld, "test/*/hopcast-*.cc")

    public_names = bld.path.find_node("cmake/public-headers.txt").read().split()
    headers = find(bld, "model/*/*.h", "helper/*/*.h")
    public = [header for header in headers if os.path.basename(header) in public_names]
    bld(features="ns3header", module="hopcast").source = public
    bld.hopcast_private_include = write_stubs(bld, set(headers) - set(public))
    for target in (module, tests):
        target.env.append_value("INCLUDES", bld.hopcast_private_include)
    if bld.env.ENABLE_EXAMPLES:
        bld.recurse("examples")
