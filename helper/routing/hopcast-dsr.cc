// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-dsr.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/udp-l4-protocol.h"

#include <array>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** ns-3's DSR takes this node ID to mean "no such node". */
constexpr uint32_t DSR_NODE_LIMIT = 256;

void
SendPastDsr(IpL4Protocol::DownTargetCallback toIp,
            IpL4Protocol::DownTargetCallback toDsr,
            Ptr<Packet> packet,
            Ipv4Address from,
            Ipv4Address to,
            uint8_t protocol,
            Ptr<Ipv4Route> route)
{
    (to.IsMulticast() ? toIp : toDsr)(packet, from, to, protocol, route);
}

class DsrBase : public Ipv4StaticRouting
{
  public:
    DsrBase(const DsrHelper& dsr, Ptr<Node> node)
        : m_dsr(dsr),
          m_node(PeekPointer(node))
    {
    }

    // Not earlier, because DSR wraps UDP and TCP, which come after the routing protocol.
    void NotifyAddAddress(uint32_t interface, Ipv4InterfaceAddress address) override
    {
        Ipv4StaticRouting::NotifyAddAddress(interface, address);
        auto udp = m_node->GetObject<UdpL4Protocol>();
        if (interface > 1)
        {
            Warn("ns-3's DSR cannot serve a node that has a second interface: it delivers nothing "
                 "there, or crashes.");
        }
        if (!m_hasInstalled && m_node->GetObject<dsr::DsrRouting>())
        {
            throw std::invalid_argument("DsrMainHelper has installed DSR already, without the "
                                        "routing helper's settings. Leave DsrMainHelper out.");
        }
        if (udp && !m_hasInstalled)
        {
            m_hasInstalled = true;
            IpL4Protocol::DownTargetCallback toIp = udp->GetDownTarget();
            m_dsr.Create(m_node)->SetNode(m_node);
            udp->SetDownTarget(MakeBoundCallback(&SendPastDsr, toIp, udp->GetDownTarget()));
        }
    }

  private:
    DsrHelper m_dsr;
    Node* m_node; //!< which owns this object
    bool m_hasInstalled{false};
};

class DsrBaseHelper : public Ipv4RoutingHelper
{
  public:
    explicit DsrBaseHelper(const DsrHelper& dsr)
        : m_dsr(dsr)
    {
    }

    DsrBaseHelper* Copy() const override
    {
        return new DsrBaseHelper(*this);
    }

    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override
    {
        if (node->GetId() >= DSR_NODE_LIMIT)
        {
            throw std::invalid_argument("ns-3's dsr works with at most 256 nodes");
        }
        return CreateObject<DsrBase>(m_dsr, node);
    }

  private:
    DsrHelper m_dsr;
};

} // namespace

std::unique_ptr<Ipv4RoutingHelper>
MakeDsrHelper(const DsrHelper& dsr)
{
    return std::make_unique<DsrBaseHelper>(dsr);
}

// After ns-3.48 a request keeps its first sender as IP source. Each relay adds itself to its end.
Ipv4Address
FindDsrBroadcaster(const Packet& payload, const Ipv4Header& header)
{
    constexpr uint8_t REQUEST = 1;
    constexpr size_t TYPE = 4;
    constexpr size_t OPTION_DATA = 6;
    constexpr size_t RELAYS = 12;
    if (header.GetProtocol() != IP_PROTOCOL_DSR)
    {
        return Ipv4Address::GetZero();
    }
    std::array<uint8_t, OPTION_DATA + UINT8_MAX> bytes{};
    size_t size = payload.CopyData(bytes.data(), bytes.size());
    size_t end = OPTION_DATA + bytes[TYPE + 1];
    if (bytes[1] != 0 || (bytes[TYPE] == REQUEST && end == RELAYS))
    {
        return header.GetSource();
    }
    if (bytes[TYPE] != REQUEST || end < RELAYS + sizeof(uint32_t) || end > size)
    {
        return Ipv4Address::GetZero();
    }
    return Ipv4Address::Deserialize(&bytes[end - sizeof(uint32_t)]);
}

} // namespace ns3::hopcast
