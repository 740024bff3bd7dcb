// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-gate.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-packets.h"
#include "ns3/hopcast-shared-device.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/llc-snap-header.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopcast
{

namespace
{

/** The devices offer their ways up to their children alone. */
struct OpenWifi : WifiNetDevice
{
    using WifiNetDevice::ForwardUp;
};

struct OpenRadio : SharedDevice
{
    using SharedDevice::PassUp;
};

} // namespace

std::optional<hc_packet>
FindQuery(const Frame& frame)
{
    if (!frame.header.GetDestination().IsMulticast())
    {
        return std::nullopt;
    }
    ShownPacket shown(*frame.payload, frame.header);
    hc_datagram_unwrap(&shown);
    const hc_packet& packet = shown.packet;
    bool isQuery = packet.fragment_offset == 0 && packet.header_length > 0 &&
                   (packet.header[0] & HC_HEADER_IS_QUERY) != 0;
    return isQuery ? std::optional(packet) : std::nullopt;
}

Gate::Gate(Ptr<Ipv4Interface> interface, std::function<void(const Frame&)> keeper)
    : m_interface(interface),
      m_real(interface->GetDevice()->GetNode()->GetObject<TrafficControlLayer>()),
      m_keeper(std::move(keeper))
{
    interface->SetTrafficControl(this);
}

void
Gate::DoDispose()
{
    m_interface = nullptr;
    m_real = nullptr;
    TrafficControlLayer::DoDispose();
}

void
Gate::Send(Ptr<NetDevice>, Ptr<QueueDiscItem> item)
{
    const Ipv4Header& header = StaticCast<Ipv4QueueDiscItem>(item)->GetHeader();
    m_keeper({item->GetPacket(), header, Mac48Address::ConvertFrom(item->GetAddress())});
}

void
Gate::Pass(const Frame& frame) const
{
    if (m_interface->IsUp())
    {
        m_real->Send(m_interface->GetDevice(),
                     Create<Ipv4QueueDiscItem>(frame.payload,
                                               frame.receiver,
                                               ETHER_TYPE_IPV4,
                                               frame.header));
    }
}

Frame
Gate::Make(Ptr<Packet> payload,
           uint8_t protocol,
           uint8_t ttl,
           std::optional<std::pair<Ipv4Address, Mac48Address>> to)
{
    auto [address, receiver] = to.value_or(
        std::pair(m_interface->GetAddress(0).GetBroadcast(), Mac48Address::GetBroadcast()));
    hc_packet fields{nullptr, GetAddress().Get(), address.Get(), ttl, protocol};
    fields.identification = --m_identification; // IP's own count upwards
    return {payload, MakeHeader(fields, *payload), receiver};
}

void
Gate::PassUp(const Frame& frame, Mac48Address sender) const
{
    Ptr<Packet> packet = frame.payload->Copy();
    packet->AddHeader(frame.header);
    if (auto wifi = DynamicCast<WifiNetDevice>(m_interface->GetDevice()))
    {
        LlcSnapHeader llc;
        llc.SetType(ETHER_TYPE_IPV4);
        packet->AddHeader(llc);
        std::invoke(&OpenWifi::ForwardUp, *wifi, packet, sender, frame.receiver);
        return;
    }
    auto radio = StaticCast<SharedDevice>(m_interface->GetDevice());
    std::invoke(&OpenRadio::PassUp, *radio, packet, ETHER_TYPE_IPV4, sender, frame.receiver, 0);
}

Ipv4Address
Gate::GetAddress() const
{
    return m_interface->GetNAddresses() > 0 ? m_interface->GetAddress(0).GetLocal()
                                            : Ipv4Address::GetZero();
}

Mac48Address
Gate::GetLinkAddress() const
{
    return Mac48Address::ConvertFrom(m_interface->GetDevice()->GetAddress());
}

} // namespace ns3::hopcast
