// SPDX-License-Identifier: GPL-2.0-only
/* The flows and groups that the options describe. These functions throw std::invalid_argument. */
#ifndef HOPCAST_TRAFFIC_H
#define HOPCAST_TRAFFIC_H

#include "options.h"

#include "ns3/hopcast-measurement.h"
#include "ns3/hopcast-traffic-helper.h"

namespace ns3::hopcast::sim
{

/** The node that an option means. A table of links with numbers for names goes by those. */
uint32_t ParseEnd(std::string_view text,
                  const Options& options,
                  const std::vector<std::string>& names);

/** The other way round. */
std::string NameEnd(uint32_t node, const Options& options, const std::vector<std::string>& names);

/** Where the options name nodes, and a file's names are numbers that differ from hopcast's. */
void WarnOfNumberedNames(const Options& options, const std::vector<std::string>& names);

/**
 * Settles how many groups and which flows there are, once the number of nodes is known.
 * @return the rows of the table of flows, if there is one
 */
std::vector<FlowRow> ResolveTraffic(Options& options,
                                    const std::optional<MovementFile>& file,
                                    const std::vector<std::string>& names,
                                    Period period);

/** The sources and destinations of the resolved flows, as far as they never change. */
std::set<uint32_t> ListFlowEnds(const Options& options,
                                const std::vector<std::string>& names,
                                const std::vector<FlowRow>& rows);
/** Draws random flows anew if they have an end among these nodes, and refuses any other that has.
 */
void KeepFlowsFrom(const std::set<uint32_t>& outcasts,
                   Options& options,
                   const std::vector<std::string>& names,
                   const std::vector<FlowRow>& rows);

/** All that the groups have in their time. */
std::vector<Ipv4Address> ListGroupAddresses(const Options& options,
                                            const std::optional<MovementFile>& file,
                                            const std::set<uint32_t>& outcasts,
                                            Period period);

/** Has the measurement watch it all. No outcast becomes a source or a receiver. */
std::vector<Group> StartTraffic(const Options& options,
                                const Ipv4InterfaceContainer& interfaces,
                                const std::optional<MovementFile>& file,
                                const std::vector<std::string>& names,
                                const std::vector<FlowRow>& rows,
                                const std::set<uint32_t>& outcasts,
                                Period period,
                                Measurement& measurement);

} // namespace ns3::hopcast::sim

#endif
