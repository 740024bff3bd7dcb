// SPDX-License-Identifier: GPL-2.0-only
/* The parts of a Measurement that sit on each node. Scripts have no need of them. */
#ifndef HOPCAST_PROBE_H
#define HOPCAST_PROBE_H

#include "ns3/application.h"
#include "ns3/hopcast-blind-spots.h"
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

    /** Takes in the addresses that a node's radios have now. */
    void NoteAddresses(uint32_t index);
    std::optional<uint32_t> FindNode(Ipv4Address address);

    NodeContainer nodes;
    TopologyOracle oracle;
    RepairTimer repairs;
    Ledger ledger;
    Time start;
    Time stop{Time::Max()};
    std::map<Ipv4Address, uint32_t> nodeByAddress;
    TreeWatch trees;
    ClusterWatch clusters;
    BlindSpots blindSpots;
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

/** Watches one radio, and tells its node's Probe. */
class RadioTap
{
  public:
    virtual ~RadioTap() = default;

  protected:
    Connections m_connections;
};

/** Watches one node's applications, IP layer and radios. */
class Probe
{
  public:
    /** Aborts if the node has no radio. */
    Probe(Logbook& logbook, Ptr<Node> node, uint32_t index);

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

    /** The following are for the node's RadioTaps. */
    void NoteQueued(Ptr<const Packet> packet);
    /** The first attempt to send a frame with this payload. */
    void NoteTransmission(Ptr<const Packet> payload, uint16_t etherType);
    void NoteLoss(Ptr<const Packet> packet, hc_frame_fate fate);
    void NoteCoreEvent(hc_event event, Ipv4Address subject);

  private:
    void WatchRadio(Ptr<Ipv4Interface> interface);
    void WatchOwnProtocols();
    void FollowAddress();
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

    Logbook& m_logbook;
    uint32_t m_index;
    Ptr<Node> m_node;
    Ptr<Ipv4Interface> m_interface; //!< from which its group packets come
    Ipv4Address m_address;
    Connections m_connections;
    std::vector<std::unique_ptr<RadioTap>> m_taps;
    std::optional<uint64_t> m_lastControlUid;
    std::map<uint16_t, std::vector<std::string>> m_messageNames; //!< by port
    bool m_hasOwnUnicast{false};
    Ptr<Object> m_udpTap;
    std::set<Address> m_udpClientRemotes;
};

std::unique_ptr<RadioTap> TapWifi(Logbook& logbook, Probe& probe, Ptr<WifiNetDevice> device);
std::unique_ptr<RadioTap> TapRadio(Logbook& logbook, Probe& probe, Ptr<RadioDevice> device);

} // namespace ns3::hopcast

#endif
