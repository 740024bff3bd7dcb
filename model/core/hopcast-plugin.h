/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For the author of a plug-in: a C file that defines protocols, or variants of protocols, and is
 * compiled into a shared library. It needs GCC or Clang, and links to nothing.
 *
 * All nodes of a simulation share a static variable. Keep what a node knows in its state.
 */
#ifndef HOPCAST_PLUGIN_H
#define HOPCAST_PLUGIN_H

#include "base/geometry.h"
#include "base/multicast.h"
#include "base/quality.h"
#include "base/rules.h"
#include "base/send_buffer.h"
#include "plugins/definition.h"

#include <math.h>

/* C only warns of these, and a rule with such a fault would run and give wrong answers. */
#pragma GCC diagnostic error "-Wimplicit-function-declaration"
#pragma GCC diagnostic error "-Wincompatible-pointer-types"
#pragma GCC diagnostic error "-Wint-conversion"
#pragma GCC diagnostic error "-Woverride-init"
#pragma GCC diagnostic error "-Wreturn-type"

/* A variant, by the fields of hc_variant in base/variant.h. A file may have several. */
/* clang-format off */
#define HC_VARIANT(...) HC_DEFINITION(__COUNTER__){.variant = &(const hc_variant){__VA_ARGS__}}

/*
 * A whole protocol, by the fields of hc_protocol in base/protocol.h. Its info needs only a name
 * and, for a multicast protocol, `unicast`.
 */
#define HC_PROTOCOL(...) HC_DEFINITION(__COUNTER__){.protocol = &(const hc_protocol){__VA_ARGS__}}

/*
 * A row in a table of hc_param_field. The field's type, which is double, hc_time, uint32_t or bool,
 * gives the parameter's. The default and the bounds of a time are in seconds.
 */
#define HC_PARAM(state_type, field, name, unit, initial, min, max, help)                           \
    {offsetof(state_type, field),                                                                  \
     {name,                                                                                        \
      _Generic(((state_type *)0)->field, double: HC_PARAM_REAL, hc_time: HC_PARAM_TIME,            \
               uint32_t: HC_PARAM_COUNT, bool: HC_PARAM_BOOL),                                     \
      unit, initial, min, max, help}}
/* clang-format on */

/* Such a table as a variant's `params`, or as one of a protocol's `groups`. */
#define HC_PARAMS(table) HC_PARAM_GROUP(table, 0)
/* As in HC_DEFAULTS({"TtlStart", 30}, {"HelloInterval", 0.5}). */
#define HC_DEFAULTS(...) ((const hc_param_default[]){__VA_ARGS__, {0}})
/* Of events or messages. */
#define HC_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The linker gathers a library's definitions in one section, and names the ends of that. */
#define HC_DEFINITION(number) HC_NUMBERED_DEFINITION(number)
#define HC_NUMBERED_DEFINITION(number)                                                             \
    static const hc_definition *const hc_definition_##number                                       \
        __attribute__((used, section("hopcast_definitions"))) = &(const hc_definition)

extern const hc_definition *const hc_first_definition[] __asm__("__start_hopcast_definitions")
    __attribute__((weak));
extern const hc_definition *const hc_definitions_end[] __asm__("__stop_hopcast_definitions")
    __attribute__((weak));
__asm__(".hidden __start_hopcast_definitions\n.hidden __stop_hopcast_definitions");

/* It is weak, so that each file of one plug-in may include this header. */
__attribute__((weak, visibility("default")))
const hc_plugin hopcast_plugin = {HC_RELEASE, HC_LAYOUT, hc_first_definition, hc_definitions_end};

#endif
