// SPDX-License-Identifier: GPL-2.0-only
/* The parts of a Measurement that sit on each node. Scripts have no need of them. */
#ifndef HOPCAST_PROBE_H
#define HOPCAST_PROBE_H

#include "ns3/application.h"
#include "ns3/hopcast-cluster-watch.h"
#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-core.h"
#include "ns3/hopcast-datagram.h"
#include "ns3/hopcast-ledger.h"
#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-tree-watch.h"
#include "ns3/ipv4-l3-protocol.h"

#include <memory>
#include <set>

namespace ns3
{
class WifiNetDevice;
class QueueDiscItem;
} // namespace ns3

namespace ns3::hopcast
{

class RadioDevice;

/** Where all the probes of one measurement write. */
struct Logbook
{
    Logbook(const NodeContainer& nodes, double range);

    /** Whether this moment is within the measured window. */
    bool IsOpen() const;

    TopologyOracle oracle;
    RepairTimer repairs;
    Ledger ledger;
    Time start;
    Time stop{Time::Max()};
    std::map<Ipv4Address, uint32_t> nodeByAddress;
    TreeWatch trees;
    ClusterWatch clusters;
    std::vector<Ptr<Membership>> memberships;
    std::set<uint32_t> receivers; //!< the nodes with a watched receiving application

    uint64_t controlPackets{0};
    uint64_t controlBytes{0};
    uint64_t arpPackets{0};
    uint64_t frames{0};
    Time sendingTime;
    Time receivingTime;
    std::map<std::string, uint64_t> messages;
    std::array<uint64_t, HC_EVENT_COUNT> events{};
};

/** Watches one node's applications, IP layer and radio. */
class Probe
{
  public:
    Probe(Logbook& logbook, Ptr<Node> node, uint32_t index);
    virtual ~Probe() = default;

    /** The probe that suits the node's ad hoc device. Aborts if there is none. */
    static std::unique_ptr<Probe> Make(Logbook& logbook, Ptr<Node> node, uint32_t index);

    /** Aborts for an application whose packets it cannot follow. */
    void Watch(Ptr<Application> application);

    /** The node's place among those measured. */
    uint32_t GetIndex() const
    {
        return m_index;
    }

    Ptr<Node> GetNode() const
    {
        return m_node;
    }

  protected:
    /** The first attempt to send a frame with this packet; without one, it holds ARP. */
    void NoteTransmission(const std::optional<Datagram>& datagram);
    void NoteQueued(Ptr<const Packet> packet);
    void NoteLinkFailure(Ptr<const Packet> packet);
    void NoteCoreEvent(hc_event event, Ipv4Address subject);

    Logbook& m_logbook;
    uint32_t m_index;
    Connections m_connections;

  private:
    bool IsControl(const Datagram& datagram);
    void WatchUdpClient(Ptr<Application> client);
    void WarnOfHiddenRefusals(Ptr<Application> application) const;
    void NoteUdpSent(Ptr<const Packet> packet, const Address& to);
    void NoteSent(Ptr<const Packet> packet, const Address& from, const Address& to);
    void NoteDelivered(Ptr<const Packet> packet, const Address& from, const Address& to);
    void NoteJoin(Ipv4Address group, Ipv4Address source);
    void NoteLeave(Ipv4Address group, Ipv4Address source);
    void CheckIsWatched(uint32_t receiver, Ipv4Address destination) const;
    void NoteRefused(Ptr<const Packet> packet);
    void NoteArpDrop(Ptr<const Packet> packet);
    void NoteQueueDrop(Ptr<const QueueDiscItem> item);
    void NoteIpDrop(const Ipv4Header& header,
                    Ptr<const Packet> packet,
                    Ipv4L3Protocol::DropReason reason,
                    Ptr<Ipv4> ipv4,
                    uint32_t interface);
    void NoteCoreDrop(Ptr<const Packet> packet, const Ipv4Header& header, hc_drop_reason reason);
    void CountByType(const Datagram& message);

    Ptr<Node> m_node;
    Ipv4Address m_address;
    std::optional<uint64_t> m_lastControlUid;
    std::map<uint16_t, std::vector<std::string>> m_messageNames; //!< by port
    bool m_hasOwnUnicast{false};
    Ptr<Object> m_udpTap;
    std::set<Address> m_udpClientRemotes;
};

/** The probe for a node with ns-3's WiFi. */
std::unique_ptr<Probe> MakeWifiProbe(Logbook& logbook, Ptr<WifiNetDevice> device, uint32_t index);
/** The probe for a node with one of hopcast's own radios. */
std::unique_ptr<Probe> MakeRadioProbe(Logbook& logbook, Ptr<RadioDevice> device, uint32_t index);

} // namespace ns3::hopcast

#endif
