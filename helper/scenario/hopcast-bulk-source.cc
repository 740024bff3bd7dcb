// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-bulk-source.h"

#include "ns3/hopcast-compat.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(BulkSource);

namespace
{

constexpr double RETRY_S = 1;

uint32_t
GetBufferSize(const Socket& socket)
{
    UintegerValue size;
    socket.GetAttribute("SndBufSize", size);
    return size.Get();
}

} // namespace

TypeId
BulkSource::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::BulkSource")
                             .SetParent<Application>()
                             .SetGroupName("Hopcast")
                             .AddAttribute("Remote",
                                           "Where it sends to",
                                           TypeId::ATTR_GET,
                                           AddressValue(),
                                           MakeAddressAccessor(&BulkSource::GetRemote),
                                           MakeAddressChecker());
    return type;
}

BulkSource::BulkSource(InetSocketAddress remote, uint32_t segmentSize, uint64_t segmentCount)
    : m_remote(remote),
      m_segmentSize(segmentSize),
      m_segmentsLeft(std::make_shared<uint64_t>(segmentCount))
{
}

void
BulkSource::SetTtl(uint8_t ttl)
{
    m_ttl = ttl;
}

void
BulkSource::ShareCount(std::shared_ptr<uint64_t> segmentsLeft)
{
    m_segmentsLeft = std::move(segmentsLeft);
}

Address
BulkSource::GetRemote() const
{
    return m_remote;
}

void
BulkSource::StartApplication()
{
    m_isSending = m_stopTime.IsZero() || m_stopTime > m_startTime;
    if (*m_segmentsLeft == 0)
    {
        // A source that shares the count may stop at this very time, and give some back.
        Simulator::ScheduleNow(&BulkSource::Connect, this);
        return;
    }
    Connect();
}

void
BulkSource::StopApplication()
{
    m_isSending = false;
    if (m_socket)
    {
        TakeBackUnsent();
    }
}

void
BulkSource::DoDispose()
{
    m_isSending = false;
    m_socket = nullptr;
    Application::DoDispose();
}

void
BulkSource::Connect()
{
    if (!m_isSending || *m_segmentsLeft == 0)
    {
        return;
    }
    m_socket = Socket::CreateSocket(GetNode(), TcpSocketFactory::GetTypeId());
    m_socket->SetAttribute("SegmentSize", UintegerValue(m_segmentSize));
    if (m_ttl != 0)
    {
        m_socket->SetIpTtl(m_ttl);
    }
    auto retry = MakeCallback(&BulkSource::Retry, this);
    m_socket->SetConnectCallback(ToCallback([this](Ptr<Socket> socket) { Fill(socket, 0); }),
                                 retry);
    m_socket->SetCloseCallbacks(retry, retry);
    m_socket->SetSendCallback(MakeCallback(&BulkSource::Fill, this));
    if (m_socket->Connect(m_remote) != 0)
    {
        Retry(m_socket);
    }
}

void
BulkSource::Fill(Ptr<Socket> socket, uint32_t)
{
    while (m_isSending && *m_segmentsLeft > 0 && socket->GetTxAvailable() >= m_segmentSize &&
           socket->Send(Create<Packet>(m_segmentSize)) > 0)
    {
        --*m_segmentsLeft;
    }
}

// What the socket still holds is sent again over the next connection.
void
BulkSource::TakeBackUnsent()
{
    *m_segmentsLeft += (GetBufferSize(*m_socket) - m_socket->GetTxAvailable()) / m_segmentSize;
    m_socket = nullptr;
}

void
BulkSource::Retry(Ptr<Socket> socket)
{
    if (socket == m_socket)
    {
        TakeBackUnsent();
        Simulator::Schedule(Seconds(RETRY_S), &BulkSource::Connect, this);
    }
}

} // namespace ns3::hopcast
