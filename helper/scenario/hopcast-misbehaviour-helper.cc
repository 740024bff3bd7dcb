// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-misbehaviour-helper.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-black-hole.h"
#include "ns3/hopcast-datagram.h"
#include "ns3/hopcast-fast-net-device.h"
#include "ns3/hopcast-flooder.h"
#include "ns3/hopcast-interfaces.h"
#include "ns3/hopcast-jammer.h"
#include "ns3/hopcast-packets.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-radio-switch.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-streams.h"
#include "ns3/hopcast-text.h"
#include "ns3/hopcast-wormhole.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/mobility-model.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>
#include <numeric>

namespace ns3::hopcast
{

namespace
{

Ptr<Ipv4Interface>
FindInterface(Ptr<Node> node)
{
    auto ipv4 = node->GetObject<Ipv4L3Protocol>();
    std::vector<uint32_t> found = ipv4 ? FindAdHocInterfaces(ipv4) : std::vector<uint32_t>();
    require::That(
        found.size() == 1 && ipv4->GetNAddresses(found[0]) > 0,
        Compose("node ", node->GetId(), " needs one radio, with an address, to misbehave"));
    return ipv4->GetInterface(found[0]);
}

/** ns-3's AODV has the messages of ours. */
const hc_lies*
FindLies(const ProtocolInfo& protocol)
{
    const hc_protocol* core = protocol.name == "aodv" ? hc_protocol_find("aodv-ll") : protocol.core;
    return core ? hc_lies_for(core) : nullptr;
}

/** A node's multicast protocol, or else its unicast one. With `isUnicast` always the latter. */
const ProtocolInfo*
FindVictim(Ptr<Node> node, bool isUnicast)
{
    const ProtocolInfo* found = nullptr;
    for (const auto& [protocol, object] : FindProtocols(node))
    {
        found = (protocol->isMulticast ? !isUnicast : !found) ? protocol : found;
    }
    return found;
}

std::string
Name(const ProtocolInfo* protocol)
{
    return protocol ? protocol->name : "this protocol";
}

Ptr<Misbehaviour>
MakeBlackHole(Ptr<Node> node)
{
    const ProtocolInfo* protocol = FindVictim(node, false);
    const hc_lies* lies = protocol ? FindLies(*protocol) : nullptr;
    require::That(lies && (lies->censor || lies->rushes_queries),
                  "blackhole has no model for " + Name(protocol) +
                      "; allowed: aodv-ll aomdv aodv olsr-ll babel gpsr hopcast-u odmrp maodv, and "
                      "their variants");
    return CreateObject<BlackHole>(*lies);
}

Ptr<Misbehaviour>
MakeFlooder(Ptr<Node> node, double rate)
{
    const ProtocolInfo* protocol = FindVictim(node, true);
    const hc_lies* lies = protocol ? FindLies(*protocol) : nullptr;
    require::That(
        (lies && lies->request) || Name(protocol) == "dsr",
        "flooder has no model for " + Name(protocol) +
            "; allowed: aodv-ll aomdv aodv dsr hopcast-u nvsp forp minhop, their variants, "
            "and multicast over them");
    return CreateObject<Flooder>(lies, rate);
}

Ptr<Misbehaviour>
MakeJammer(Ptr<NetDevice> device, Time burst)
{
    constexpr double SHORTEST_ON_WIFI_S = 0.1;
    if (DynamicCast<FastNetDevice>(device))
    {
        return CreateObject<FastJammer>();
    }
    auto wifi = DynamicCast<WifiNetDevice>(device);
    require::That(wifi != nullptr, "jammer has no model for this radio; allowed: wifi fast");
    require::That(burst.IsZero() || burst >= Seconds(SHORTEST_ON_WIFI_S),
                  "on WiFi a jammer sends whole frames, so a burst must last at least 0.1 s");
    return CreateObject<WifiJammer>();
}

Ptr<Misbehaviour>
Make(const std::string& kind, Ptr<Node> node, double requestRate, Time burst)
{
    Ptr<NetDevice> device = FindInterface(node)->GetDevice();
    require::That(IsAdHocRadio(device),
                  "only a node on WiFi or one of hopcast's radios can misbehave");
    return kind == "blackhole"  ? MakeBlackHole(node)
           : kind == "flooder"  ? MakeFlooder(node, requestRate)
           : kind == "jammer"   ? MakeJammer(device, burst)
           : kind == "wormhole" ? Ptr<Misbehaviour>(CreateObject<Wormhole>())
                                : CreateObject<Misbehaviour>();
}

bool
IsMessage(const Frame& frame)
{
    if (frame.header.GetProtocol() == IP_PROTOCOL_DSR)
    {
        return Datagram{frame.payload, frame.header}.IsDsrControl();
    }
    ShownPacket shown(*frame.payload, frame.header);
    hc_datagram_unwrap(&shown);
    return hc_is_neighbour_port(shown.port) || shown.port == HC_ROUTED_PORT;
}

/** Its packets must pass its IP, and it must not accuse others of what it has dropped itself. */
bool
PrepareProtocols(Ptr<Node> node)
{
    bool marksQueries = false;
    for (const auto& [protocol, object] : FindProtocols(node))
    {
        if (protocol->core)
        {
            object->SetAttribute("BypassIp", BooleanValue(false));
            object->SetAttributeFailSafe("Watchdog", BooleanValue(false));
            marksQueries = marksQueries || hc_protocol_describe(protocol->core)->marks_queries;
        }
    }
    return marksQueries;
}

/** Brings the farthest of the later nodes next to each first of a pair, from within its class. */
void
PairUp(std::vector<uint32_t>& order, size_t count, size_t unspared, const NodeContainer& nodes)
{
    auto getPlace = [&](uint32_t index) {
        auto mobility = nodes.Get(index)->GetObject<MobilityModel>();
        require::That(mobility != nullptr, "wormholes need the nodes' places");
        mobility->Initialize(); // some choose their first place only then
        return mobility->GetPosition();
    };
    for (size_t first = 0; first < count; first += 2)
    {
        Vector from = getPlace(order[first]);
        auto partner = order.begin() + static_cast<ptrdiff_t>(first) + 1;
        auto end =
            first + 1 < unspared ? order.begin() + static_cast<ptrdiff_t>(unspared) : order.end();
        std::iter_swap(partner, std::max_element(partner, end, [&](uint32_t a, uint32_t b) {
                           return CalculateDistance(from, getPlace(a)) <
                                  CalculateDistance(from, getPlace(b));
                       }));
        require::That(CalculateDistance(from, getPlace(*partner)) > 0,
                      "without places, no two nodes are far apart; list the wormholes");
    }
}

} // namespace

const std::vector<std::string>&
MisbehaviourHelper::GetKinds()
{
    static const std::vector<std::string> kinds{"selfish",
                                                "greyhole",
                                                "blackhole",
                                                "wormhole",
                                                "flooder",
                                                "jammer"};
    return kinds;
}

MisbehaviourHelper::MisbehaviourHelper(const std::string& kind)
    : m_kind(require::OneOf(GetKinds(), kind, "misbehaviour"))
{
}

void
MisbehaviourHelper::SetStart(Time start)
{
    require::That(!start.IsStrictlyNegative(), "the start must not be negative");
    m_start = start;
}

void
MisbehaviourHelper::SetBursts(Time length, Time period)
{
    require::That(length.IsStrictlyPositive() && length <= period,
                  "a burst must be longer than 0 s, and no longer than its period");
    m_burst = length;
    m_burstPeriod = period;
}

void
MisbehaviourHelper::SetDropShare(double share)
{
    require::That(share >= 0 && share <= 1, "the share to drop must be from 0 to 1");
    require::That(m_kind == "greyhole" || m_kind == "wormhole" || share == GetDropShare(),
                  "only greyhole and wormhole have a share to drop");
    m_dropShare = share;
}

double
MisbehaviourHelper::GetDropShare() const
{
    constexpr double HALF = 0.5;
    double ofGreyHole = m_burstPeriod.IsZero() ? HALF : 1;
    return m_dropShare.value_or(m_kind == "greyhole"                          ? ofGreyHole
                                : m_kind == "wormhole" || m_kind == "flooder" ? 0
                                                                              : 1);
}

void
MisbehaviourHelper::SetRequestRate(double rate)
{
    require::That(rate > 0, "the rate of requests must be above 0");
    m_requestRate = rate;
}

std::vector<uint32_t>
MisbehaviourHelper::Choose(const NodeContainer& nodes,
                           double share,
                           const std::set<uint32_t>& spared) const
{
    require::That(share >= 0 && share <= 1, "the share of nodes must be from 0 to 1");
    size_t step = m_kind == "wormhole" ? 2 : 1;
    size_t count = std::min<size_t>(std::lround(share * nodes.GetN() / static_cast<double>(step)),
                                    nodes.GetN() / step) *
                   step;
    require::That(count > 0 || share == 0,
                  Compose("of ", nodes.GetN(), " nodes, that is less than ", step));
    std::vector<uint32_t> order(nodes.GetN());
    std::iota(order.begin(), order.end(), 0);
    streams::Shuffle(order, streams::MakeUniform(streams::MISBEHAVING));
    auto firstSpared = std::stable_partition(order.begin(), order.end(), [&](uint32_t index) {
        return spared.count(index) == 0;
    });
    if (m_kind == "wormhole")
    {
        PairUp(order, count, firstSpared - order.begin(), nodes);
    }
    order.resize(count);
    return order;
}

void
MisbehaviourHelper::Check(Ptr<Node> node) const
{
    Make(m_kind, node, m_requestRate, m_burst);
}

void
MisbehaviourHelper::Install(const NodeContainer& nodes) const
{
    require::That(Now().IsZero(), "misbehaviour must be installed before the run; use SetStart");
    require::That(m_kind != "wormhole" || nodes.GetN() % 2 == 0, "a wormhole needs two nodes");
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        Ptr<Node> node = nodes.Get(i);
        require::That(!node->GetObject<Misbehaviour>(),
                      Compose("node ", node->GetId(), " misbehaves already"));
        Ptr<Misbehaviour> model = Make(m_kind, node, m_requestRate, m_burst);
        Ptr<Ipv4Interface> interface = FindInterface(node);
        model->Install(interface,
                       {m_kind,
                        m_start,
                        m_burst,
                        m_burstPeriod,
                        GetDropShare(),
                        PrepareProtocols(node),
                        IsMessage,
                        MakePowerTest(interface->GetDevice())},
                       streams::MakeUniform(streams::OfNode(streams::MISBEHAVIOUR, node->GetId())));
        if (m_kind == "wormhole" && i % 2 == 1)
        {
            Wormhole::Join(*StaticCast<Wormhole>(nodes.Get(i - 1)->GetObject<Misbehaviour>()),
                           *StaticCast<Wormhole>(model));
        }
    }
}

} // namespace ns3::hopcast
