// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-internals.h"

#include "hopcast-assigned-numbers.h"

#include "ns3/ipv4-raw-socket-impl.h"
#include "ns3/traffic-control-layer.h"

#include <algorithm>

namespace ns3::hopcast::internals
{

#ifndef HOPCAST_WITHOUT_INTERNALS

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
CanSkipInput(const Ipv4L3Protocol& ipv4,
             const Node& node,
             const TrafficControlLayer& layer,
             const NetDevice& device)
{
    return !HasSink<Rx, LocalDeliver>(ipv4) && (ipv4.*Open(RawSockets())).empty() &&
           CountFor(node.*Open(NodeHandlers()), device) == 2 &&
           CountFor(layer.*Open(LayerHandlers()), device) == 1;
}

bool
CanSkipOutput(const Ipv4L3Protocol& ipv4)
{
    return !HasSink<Tx, SendOutgoing, UnicastForward, MulticastForward>(ipv4);
}

uint16_t
TakeIdentification(Ipv4L3Protocol& ipv4, const Ipv4Header& header)
{
    uint64_t ends = uint64_t{header.GetSource().Get()} << 32 | header.GetDestination().Get();
    return (ipv4.*Open(Identifications()))[{ends, header.GetProtocol()}]++;
}

#else

bool
CanSkipInput(const Ipv4L3Protocol&, const Node&, const TrafficControlLayer&, const NetDevice&)
{
    return false;
}

bool
CanSkipOutput(const Ipv4L3Protocol&)
{
    return false;
}

uint16_t
TakeIdentification(Ipv4L3Protocol&, const Ipv4Header&)
{
    NS_FATAL_ERROR("This build of hopcast cannot skip IP.");
}

#endif

} // namespace ns3::hopcast::internals
