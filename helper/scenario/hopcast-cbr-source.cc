// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-cbr-source.h"

#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(CbrSource);

TypeId
CbrSource::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::CbrSource")
                             .SetParent<Application>()
                             .SetGroupName("Hopcast")
                             .AddTraceSource("TxWithAddresses",
                                             "A datagram is about to be given to the socket",
                                             MakeTraceSourceAccessor(&CbrSource::m_txTrace),
                                             "ns3::Packet::TwoAddressTracedCallback")
                             .AddTraceSource("Refused",
                                             "The socket refused a datagram",
                                             MakeTraceSourceAccessor(&CbrSource::m_refusedTrace),
                                             "ns3::Packet::TracedCallback");
    return type;
}

CbrSource::CbrSource(InetSocketAddress remote, double packetsPerSecond, uint32_t size)
    : m_remote(remote),
      m_rate(packetsPerSecond),
      m_size(size)
{
}

void
CbrSource::SetCopyTo(const Ipv4InterfaceContainer& candidates, Ipv4Address ownAddress)
{
    m_copiesFrom = ownAddress;
    for (uint32_t i = 0; i < candidates.GetN(); i++)
    {
        m_candidates.emplace_back(Membership::Of(candidates.Get(i).first->GetObject<Node>()),
                                  candidates.GetAddress(i));
    }
}

void
CbrSource::SetTos(uint8_t tos)
{
    m_tos = tos;
}

void
CbrSource::SetPacketCount(uint64_t count)
{
    m_packetCount = count;
}

void
CbrSource::SetTtl(uint8_t ttl)
{
    m_ttl = ttl;
}

void
CbrSource::SetJitter(Ptr<RandomVariableStream> jitter)
{
    m_jitter = jitter;
}

void
CbrSource::SetGaps(Ptr<RandomVariableStream> gaps)
{
    m_gaps = gaps;
}

void
CbrSource::SetVideo(Video video)
{
    m_video = std::move(video);
}

void
CbrSource::SetBursts(Time length, Time period)
{
    m_burst = length;
    m_pause = period - length;
}

bool
CbrSource::HasPauses() const
{
    return m_pause.IsStrictlyPositive();
}

void
CbrSource::StartApplication()
{
    if (!m_stopTime.IsZero() && m_stopTime <= m_startTime)
    {
        return;
    }
    m_socket = Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId());
    m_socket->Bind();
    m_firstSend = Simulator::Now();
    if (m_gaps)
    {
        ScheduleSend(Seconds(m_gaps->GetValue()));
        return;
    }
    Send();
}

void
CbrSource::StopApplication()
{
    m_nextSend.Cancel();
}

void
CbrSource::DoDispose()
{
    m_candidates.clear();
    m_socket = nullptr;
    Application::DoDispose();
}

void
CbrSource::SendTo(Ptr<Packet> packet, Ipv4Address destination)
{
    if (m_socket->SendTo(packet, 0, InetSocketAddress(destination, m_remote.GetPort())) < 0)
    {
        m_refusedTrace(packet);
    }
}

void
CbrSource::ScheduleSend(Time sending)
{
    m_sending = sending;
    Time next = m_firstSend + m_sending + Seconds(m_jitter ? m_jitter->GetValue() : 0);
    if (HasPauses())
    {
        next += m_pause * (m_sending.GetTimeStep() / m_burst.GetTimeStep());
    }
    m_nextSend =
        Simulator::Schedule(std::max(next - Simulator::Now(), Time()), &CbrSource::Send, this);
}

void
CbrSource::Send()
{
    if (m_sent == m_packetCount)
    {
        return;
    }
    if (m_video)
    {
        VideoFrame frame = m_video();
        for (uint32_t done = 0; done < frame.bytes && m_sent < m_packetCount; done += m_size)
        {
            SendDatagram(std::min(m_size, frame.bytes - done));
        }
        ScheduleSend(frame.next);
        return;
    }
    SendDatagram(m_size);
    // A constant rate counts from the first datagram, so that rounding does not add up.
    ScheduleSend(m_gaps ? m_sending + Seconds(m_gaps->GetValue())
                        : Seconds(static_cast<double>(m_sent) / m_rate));
}

void
CbrSource::SendDatagram(uint32_t bytes)
{
    auto packet = Create<Packet>(bytes);
    if (m_tos != 0)
    {
        SocketIpTosTag tos; // the way to set it on a socket differs between ns-3's releases
        tos.SetTos(m_tos);
        packet->AddPacketTag(tos);
    }
    if (m_ttl != 0)
    {
        SocketIpTtlTag ttl;
        ttl.SetTtl(m_ttl);
        packet->AddPacketTag(ttl);
    }
    Address local;
    m_socket->GetSockName(local);
    m_txTrace(packet, local, m_remote);
    if (!m_copiesFrom)
    {
        SendTo(packet, m_remote.GetIpv4());
    }
    for (const auto& [membership, address] : m_candidates)
    {
        if (address != m_copiesFrom && membership->Has(m_remote.GetIpv4(), *m_copiesFrom))
        {
            SendTo(packet->Copy(), address);
        }
    }
    m_sent++;
}

} // namespace ns3::hopcast
