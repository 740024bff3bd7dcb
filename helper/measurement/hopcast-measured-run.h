// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MEASURED_RUN_H
#define HOPCAST_MEASURED_RUN_H

#include "ns3/hopcast-blind-spots.h"
#include "ns3/hopcast-cluster-watch.h"
#include "ns3/hopcast-link-rule.h"
#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-misbehaviour-watch.h"
#include "ns3/hopcast-packet-tracker.h"
#include "ns3/hopcast-port-watch.h"
#include "ns3/hopcast-radio-counts.h"
#include "ns3/hopcast-range-check.h"
#include "ns3/hopcast-tables.h"
#include "ns3/hopcast-tcp-streams.h"
#include "ns3/hopcast-tree-watch.h"

namespace ns3::hopcast
{

/** What all the probes of one Measurement write to. */
struct MeasuredRun
{
    MeasuredRun(const NodeContainer& measured, std::optional<double> range)
        : nodes(measured),
          oracle(nodes.GetRadioNodes(),
                 std::make_unique<LinkRule>(nodes.GetRadioNodes(), range, true))
    {
    }

    Window window;
    NodeDirectory nodes;
    TopologyOracle oracle;
    RangeCheck rangeCheck{oracle};
    TraceWriter trace;
    std::unique_ptr<Tables> tables; //!< null unless they are written
    RepairTimer repairs;
    PacketTracker packets{window, nodes, oracle, repairs, trace, tables};
    TcpStreams streams;
    bool hasTracedTcp{false};
    PortWatch ports{nodes};
    SetUpTime setUp{window};
    TransmissionCounts transmissions{setUp};
    RadioCounts radios{window, setUp};
    TreeWatch trees{nodes, oracle};
    ClusterWatch clusters{window};
    BlindSpots blindSpots;
    MisbehaviourWatch misbehaviour{*this};
    std::array<uint64_t, HC_EVENT_COUNT> events{};
    std::map<std::string, uint64_t> ownEvents; //!< those that a protocol names itself

    std::map<uint32_t, Ptr<Membership>> memberships;  //!< of the measured nodes
    std::map<Ipv4Address, std::set<uint32_t>> joined; //!< by group, for whatever source
    std::set<uint32_t> receivers; //!< the nodes with a watched receiving application
};

} // namespace ns3::hopcast

#endif
