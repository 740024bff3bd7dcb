// SPDX-License-Identifier: GPL-2.0-only
/*
 * A small distance-vector protocol in plain ns-3, to copy. At each beat a node broadcasts its
 * routes. Of two routes to one node, the one with the later beat of that node wins.
 */
#include "ns3/core-module.h"
#include "ns3/internet-module.h"

#include <map>
#include <vector>

namespace ns3::mine
{

class RoutingProtocol : public Ipv4StaticRouting
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::mine::RoutingProtocol")
                                 .SetParent<Ipv4StaticRouting>()
                                 .AddConstructor<RoutingProtocol>()
                                 .AddAttribute("Beat",
                                               "Time between a node's updates",
                                               TimeValue(Seconds(1)),
                                               MakeTimeAccessor(&RoutingProtocol::m_beat),
                                               MakeTimeChecker(MilliSeconds(1)));
        return type;
    }

  private:
    static constexpr uint16_t PORT = 7777;
    static constexpr uint32_t RADIO = 1; //!< the interface after the loopback

    /** As an update carries it. */
    struct Route
    {
        uint32_t destination;
        uint16_t beat;
        uint16_t hops;
    };

    void DoInitialize() override
    {
        m_socket = Socket::CreateSocket(GetObject<Node>(), UdpSocketFactory::GetTypeId());
        m_socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        m_socket->SetAllowBroadcast(true);
        m_socket->SetRecvCallback(MakeCallback(&RoutingProtocol::Receive, this));
        Simulator::Schedule(m_beat * m_random->GetValue(), &RoutingProtocol::Beat, this);
        Ipv4StaticRouting::DoInitialize();
    }

    void DoDispose() override
    {
        m_socket = nullptr;
        Ipv4StaticRouting::DoDispose();
    }

    void Beat()
    {
        uint32_t self = GetObject<Ipv4>()->GetAddress(RADIO, 0).GetLocal().Get();
        m_routes[self] = {self, ++m_beats, 0};
        std::vector<Route> update;
        update.reserve(m_routes.size());
        for (const auto& [destination, route] : m_routes)
        {
            update.push_back(route);
        }
        m_socket->SendTo(reinterpret_cast<const uint8_t*>(update.data()),
                         update.size() * sizeof(Route),
                         0,
                         InetSocketAddress(Ipv4Address::GetBroadcast(), PORT));
        Simulator::Schedule(m_beat * m_random->GetValue(0.9, 1.1), &RoutingProtocol::Beat, this);
    }

    void Receive(Ptr<Socket> socket)
    {
        Address sender;
        Ptr<Packet> packet = socket->RecvFrom(sender);
        std::vector<Route> update(packet->GetSize() / sizeof(Route));
        packet->CopyData(reinterpret_cast<uint8_t*>(update.data()), update.size() * sizeof(Route));
        for (Route offer : update)
        {
            offer.hops++;
            auto [known, isNew] = m_routes.try_emplace(offer.destination, offer);
            auto lead = static_cast<int16_t>(offer.beat - known->second.beat);
            if (isNew || lead > 0 || (lead == 0 && offer.hops < known->second.hops))
            {
                known->second = offer;
                SetNextHop(Ipv4Address(offer.destination),
                           InetSocketAddress::ConvertFrom(sender).GetIpv4());
            }
        }
    }

    void SetNextHop(Ipv4Address destination, Ipv4Address nextHop)
    {
        for (uint32_t i = 0; i < GetNRoutes(); i++)
        {
            if (GetRoute(i).IsHost() && GetRoute(i).GetDest() == destination)
            {
                RemoveRoute(i);
                break;
            }
        }
        AddHostRouteTo(destination, nextHop, RADIO);
    }

    Time m_beat;
    uint16_t m_beats{0};
    std::map<uint32_t, Route> m_routes;
    Ptr<Socket> m_socket;
    Ptr<UniformRandomVariable> m_random{CreateObject<UniformRandomVariable>()};
};

NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

} // namespace ns3::mine
