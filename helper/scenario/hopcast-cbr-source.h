// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CBR_SOURCE_H
#define HOPCAST_CBR_SOURCE_H

#include "ns3/application.h"
#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-video.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/random-variable-stream.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"

#include <optional>

namespace ns3::hopcast
{

/**
 * Sends UDP datagrams at a constant rate, the first as it starts. Unlike OnOffApplication it also
 * reports a datagram that its socket refuses for want of a route, and does not try it again.
 */
class CbrSource : public Application
{
  public:
    static TypeId GetTypeId();

    CbrSource(InetSocketAddress remote, double packetsPerSecond, uint32_t size);

    /** Sends a group's datagrams as a unicast copy to each of these that is a member just then. */
    void SetCopyTo(const Ipv4InterfaceContainer& candidates, Ipv4Address ownAddress);

    /** The IP type of service of its datagrams. */
    void SetTos(uint8_t tos);
    void SetPacketCount(uint64_t count);

    /** Of its datagrams; 0 leaves IP's. */
    void SetTtl(uint8_t ttl);
    /** Each datagram but the first is late by a draw from this, in seconds. */
    void SetJitter(Ptr<RandomVariableStream> jitter);
    /** In place of the constant rate: each datagram comes after a gap from this, in seconds. */
    void SetGaps(Ptr<RandomVariableStream> gaps);
    /** In place of the constant rate: these frames, each in datagrams of at most the size. */
    void SetVideo(Video video);
    /** Sends only for the first `length` of each `period`, counted from its start. */
    void SetBursts(Time length, Time period);
    bool HasPauses() const;

  private:
    void StartApplication() override;
    void StopApplication() override;
    void DoDispose() override;
    /** For when it will have sent for so long, without its pauses. */
    void ScheduleSend(Time sending);
    void Send();
    void SendDatagram(uint32_t bytes);
    void SendTo(Ptr<Packet> packet, Ipv4Address destination);

    InetSocketAddress m_remote;
    double m_rate;
    uint32_t m_size;
    uint8_t m_tos{0};
    uint8_t m_ttl{0};
    Ptr<RandomVariableStream> m_jitter;
    Ptr<RandomVariableStream> m_gaps;
    Video m_video;
    std::vector<std::pair<Ptr<Membership>, Ipv4Address>> m_candidates;
    std::optional<Ipv4Address> m_copiesFrom;
    Ptr<Socket> m_socket;
    Time m_firstSend;
    Time m_sending; ///< how long it will have sent for at its next datagram
    Time m_burst;
    Time m_pause;
    uint64_t m_sent{0};
    uint64_t m_packetCount{UINT64_MAX};
    EventId m_nextSend;
    TracedCallback<Ptr<const Packet>, const Address&, const Address&> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_refusedTrace;
};

} // namespace ns3::hopcast

#endif
