// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TABLES_H
#define HOPCAST_TABLES_H

#include "ns3/hopcast-features.h"
#include "ns3/hopcast-series.h"

#include <tuple>

namespace ns3::hopcast
{

/** A run's results by packet, flow, node and time. The manual defines them, under "Tables". */
class Tables
{
  public:
    /** It rises when a column goes, or comes to mean something else. */
    static constexpr int FORMAT = 1;

    /** `names` are those of the first nodes. Throws std::invalid_argument. */
    Tables(const std::string& folder,
           const Window& window,
           const NodeDirectory& nodes,
           Time step,
           std::vector<std::string> names);

    /** Once for each measured datagram, when no more will be learnt of it. */
    void Add(uint64_t uid, const PacketRecord& record);
    /** The first arrival of a watched datagram, whenever it was sent. */
    void NoteArrival(uint32_t source,
                     uint32_t receiver,
                     std::optional<Ipv4Address> group,
                     uint32_t bytes);
    /** TCP has sent bytes. So their flow has a row, even if none arrives. */
    void NoteStreamSent(uint32_t source, std::optional<uint32_t> receiver);
    /** TCP's bytes have come in order. They have a delay if they were sent within the window. */
    void NoteStreamDelivery(std::optional<uint32_t> source,
                            uint32_t receiver,
                            uint32_t bytes,
                            std::optional<Time> delay);
    /** A measured packet is put on the air. A datagram's record keeps a count of its own. */
    void NoteData(uint32_t node, bool isOfStream);
    void NoteMessage(uint32_t node, bool isArp, uint32_t bytes);

    Features& GetFeatures()
    {
        return m_features;
    }

    /** Leaves empty what the results do not know. Throws std::invalid_argument. */
    void Complete(const Results& results, bool knowsPaths);

  private:
    /** Source, destination, group, and whether it is TCP. A missing node is NOBODY. */
    using FlowKey = std::tuple<uint32_t, uint32_t, std::optional<Ipv4Address>, bool>;

    struct NodeSums
    {
        uint64_t originated{0};
        uint64_t forwarded{0};
        uint64_t dropped{0};
        uint64_t received{0};
        AirSums air;
        std::optional<uint64_t> lastForwarded; //!< its UID
    };

    DeliverySums& GetFlow(uint32_t source, uint32_t receiver, std::optional<Ipv4Address> group);
    NodeSums& GetNode(uint32_t index);
    /** Users know a node by ns-3's number. */
    std::optional<uint64_t> GetId(uint32_t index) const;
    std::string Describe(const std::vector<uint32_t>& path) const;
    void AddDelivery(uint64_t uid,
                     const PacketRecord& record,
                     const PacketRecord::Receiver& receiver,
                     const std::string& group);
    void WriteFlows();
    void WriteNodes();

    const Window& m_window;
    const NodeDirectory& m_nodes;
    std::vector<std::string> m_names;
    TableFolder m_folder;
    CsvWriter& m_packetTable;
    CsvWriter& m_flowTable;
    CsvWriter& m_nodeTable;
    Series m_series;
    Features m_features;
    std::map<FlowKey, DeliverySums> m_flows;
    std::vector<NodeSums> m_nodeSums;
};

} // namespace ns3::hopcast

#endif
