// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TRAFFIC_PROBE_H
#define HOPCAST_TRAFFIC_PROBE_H

#include "ns3/application.h"
#include "ns3/hopcast-measured-run.h"
#include "ns3/hopcast-refusal-watch.h"
#include "ns3/hopcast-transport-tap.h"
#include "ns3/inet-socket-address.h"

namespace ns3::hopcast
{

/** Watches what one node's applications and sockets send and take. */
class TrafficProbe
{
  public:
    TrafficProbe(MeasuredRun& run, uint32_t index);
    ~TrafficProbe();

    /** False for an application that has no trace source to follow it by. */
    bool Watch(Ptr<Application> application);
    /** Follows what any socket takes on the watched ports, and on a measured node what it sends. */
    void TapSockets();
    /** What a socket has refused without being counted, if anything. */
    std::optional<std::string> FindUnseenRefusals();

  private:
    void TapUdp();
    void TapTcp();
    void WatchRefusals();
    /** @return the packet to send in its place */
    Ptr<Packet> NoteUdpSent(Ptr<Packet> packet, Ipv4Address to);
    void NoteUdpReceived(Ptr<const Packet> packet,
                         Ipv4Address from,
                         const std::function<bool()>& pass);
    void NoteReported(Ptr<const Packet> packet, const Address& to, bool isOfBursts);
    void NoteRefused(const RefusalWatch::Refusal& refusal);
    /** Unless the packet is on a watched port, its receivers must be watched. */
    void Enter(PacketTracker::Offer offer, Ipv4Address to, bool isOnPort);
    void EnterForGroup(PacketTracker::Offer offer, Ipv4Address group, bool isOnPort);
    void CheckIsWatched(uint32_t receiver, Ipv4Address destination) const;
    void NoteArrival(Ptr<const Packet> packet, const Address& from);

    MeasuredRun& m_run;
    uint32_t m_index;
    Ptr<Node> m_node;
    bool m_isMeasured;
    Connections m_connections;
    Ptr<TransportTap> m_udpTap;
    Ptr<TransportTap> m_tcpTap;
    std::unique_ptr<RefusalWatch> m_refusals;
    std::set<Address> m_clientRemotes; //!< where the watched UdpClients send
    std::set<Ptr<Application>> m_onOffs;
    std::optional<uint64_t> m_lastReportedUid;
    std::array<std::optional<uint32_t>, 2> m_reaches; //!< of the unicast and the multicast protocol
    bool m_isPassingUp{false};                        //!< a datagram that the tap itself will count
};

} // namespace ns3::hopcast

#endif
