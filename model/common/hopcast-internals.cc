// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-internals.h"

#include "ns3/hopcast-datagram.h"
#include "ns3/interference-helper.h"
#include "ns3/ipv4-raw-socket-impl.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/wifi-phy.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopcast::internals
{

namespace
{

/** C++ lets an explicit instantiation name a private member. This one passes it on to Open. */
template <typename Key, auto MEMBER>
struct Lock
{
    friend auto Open(Key)
    {
        return MEMBER;
    }
};

#define HOPCAST_UNLOCK(Key, member)                                                                \
    struct Key                                                                                     \
    {                                                                                              \
        friend auto Open(Key);                                                                     \
    };                                                                                             \
    template struct Lock<Key, &member> // NOLINT(bugprone-macro-parentheses)

HOPCAST_UNLOCK(Rx, Ipv4L3Protocol::m_rxTrace);
HOPCAST_UNLOCK(LocalDeliver, Ipv4L3Protocol::m_localDeliverTrace);
HOPCAST_UNLOCK(Tx, Ipv4L3Protocol::m_txTrace);
HOPCAST_UNLOCK(SendOutgoing, Ipv4L3Protocol::m_sendOutgoingTrace);
HOPCAST_UNLOCK(UnicastForward, Ipv4L3Protocol::m_unicastForwardTrace);
HOPCAST_UNLOCK(MulticastForward, Ipv4L3Protocol::m_multicastForwardTrace);
HOPCAST_UNLOCK(RawSockets, Ipv4L3Protocol::m_sockets);
HOPCAST_UNLOCK(DetectsDuplicates, Ipv4L3Protocol::m_enableDpd);
HOPCAST_UNLOCK(Identifications, Ipv4L3Protocol::m_identification);
HOPCAST_UNLOCK(NodeHandlers, Node::m_handlers);
HOPCAST_UNLOCK(LayerHandlers, TrafficControlLayer::m_handlers);
HOPCAST_UNLOCK(Interference, WifiPhy::m_interference);
HOPCAST_UNLOCK(NoiseFigure, InterferenceHelper::m_noiseFigure);

/** Up to ns-3.35 a PHY holds its helper by value. */
template <typename Helper>
const InterferenceHelper&
GetHelper(const Helper& helper)
{
    if constexpr (std::is_same_v<Helper, InterferenceHelper>)
    {
        return helper;
    }
    else
    {
        return *helper;
    }
}

template <typename... Traces>
bool
HasSink(const Ipv4L3Protocol& ipv4)
{
    return (!(ipv4.*Open(Traces())).IsEmpty() || ...) || ipv4.*Open(DetectsDuplicates());
}

template <typename Handlers>
size_t
CountFor(const Handlers& handlers, const NetDevice& device)
{
    return std::count_if(handlers.begin(), handlers.end(), [&device](const auto& handler) {
        const NetDevice* own = PeekPointer(handler.device);
        return (handler.protocol == ETHER_TYPE_IPV4 || handler.protocol == 0) &&
               !handler.promiscuous && (!own || own == &device);
    });
}

} // namespace

bool
IsInputWatched(const Ipv4L3Protocol& ipv4)
{
    return HasSink<Rx, LocalDeliver>(ipv4) || !(ipv4.*Open(RawSockets())).empty();
}

bool
IsOutputWatched(const Ipv4L3Protocol& ipv4)
{
    return HasSink<Tx, SendOutgoing, UnicastForward, MulticastForward>(ipv4);
}

size_t
CountIpHandlers(const Node& node, const NetDevice& device)
{
    return CountFor(node.*Open(NodeHandlers()), device);
}

size_t
CountIpHandlers(const TrafficControlLayer& layer, const NetDevice& device)
{
    return CountFor(layer.*Open(LayerHandlers()), device);
}

uint16_t
TakeIdentification(Ipv4L3Protocol& ipv4, const Ipv4Header& header)
{
    uint64_t ends = uint64_t{header.GetSource().Get()} << 32 | header.GetDestination().Get();
    return (ipv4.*Open(Identifications()))[{ends, header.GetProtocol()}]++;
}

double
GetNoiseFigureDb(const WifiPhy& phy)
{
    return 10 * std::log10(GetHelper(phy.*Open(Interference())).*Open(NoiseFigure()));
}

} // namespace ns3::hopcast::internals
