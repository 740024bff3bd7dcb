// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FLOW_TABLE_H
#define HOPCAST_FLOW_TABLE_H

#include "ns3/hopcast-pace.h"
#include "ns3/hopcast-packet-store.h"
#include "ns3/hopcast-route-timer.h"

namespace ns3::hopcast
{

/** The metrics that are means over unicast flows. */
class FlowTable
{
  public:
    explicit FlowTable(const TopologyOracle& oracle);

    /** Numbers the packet within its flow. */
    void NoteSent(PacketRecord& record, bool isOfBursts);
    void NoteDropped(const PacketRecord& record);
    void NoteDelivered(const PacketRecord& record);
    /** Not for a way that leaves the radios. */
    void NotePath(const PacketRecord& record, const std::vector<uint32_t>& path);

    void AddTo(Results& results, const PacketStore& packets) const;

  private:
    using Ends = std::pair<uint32_t, uint32_t>;

    struct Flow
    {
        Time start;
        Time end; //!< its last arrival or drop
        uint64_t deliveredBytes{0};
        RouteTimer routes{};
        Pace pace{};
    };

    Flow& Get(const PacketRecord& record);
    std::optional<double> GetTransferRate(const PacketStore& packets) const;

    const TopologyOracle& m_oracle;
    std::map<Ends, Flow> m_flows;
    bool m_hasWeakRoute{false};
};

} // namespace ns3::hopcast

#endif
