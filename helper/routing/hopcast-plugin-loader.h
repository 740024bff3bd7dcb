// SPDX-License-Identifier: GPL-2.0-only
/* Protocols and variants that are written in C against hopcast-plugin.h. */
#ifndef HOPCAST_PLUGIN_LOADER_H
#define HOPCAST_PLUGIN_LOADER_H

#include <string>

struct hc_choice;
struct hc_node;

namespace ns3::hopcast
{

/**
 * Loads a compiled plug-in. Its protocols then have TypeIds, and every helper takes their names.
 * Call it before CommandLine::Parse. Throws std::invalid_argument with the cause, and then has
 * added nothing. To load a file again does nothing.
 */
void LoadPlugin(const std::string& path);

/** @cond */
/**
 * Opens any shared library, and adds its protocols if it is a plug-in. Throws as LoadPlugin does.
 * @return null for a plug-in, and otherwise the handle of dlopen
 */
void* OpenUnlessPlugin(const std::string& path);
/** Adds "policy", a variant of greedy in which this function chooses each hop. Throws likewise. */
void AddPolicy(size_t (*policy)(hc_node*, const hc_choice*));
/** @endcond */

} // namespace ns3::hopcast

#endif
