// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-protocols.h"

#include "../../model/core/hopcast-registry.h"
#include "hopcast-foreign-protocols.h"
#include "hopcast-stock-protocols.h"
#include "hopcast-tuned-protocols.h"

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/ipv4-list-routing.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** The room is taken at once, so that references to entries last. */
constexpr size_t MOST_PROTOCOLS = 256;

UnicastAccess
AccessOurs(Ptr<Object> instance)
{
    auto ours = DynamicCast<RoutingProtocol>(instance);
    UnicastAccess access{ours->GetInfo().name};
    access.getNextHop = [ours](Ipv4Address, Ipv4Address to) { return ours->UseRoute(to); };
    access.getRoutes = [ours] { return ours->GetRoutes(); };
    if (hc_protocol_senses_neighbours(FindProtocol(ours->GetInfo().name)))
    {
        access.visitNeighbours = [ours](Ipv4Address, auto... arguments) {
            ours->VisitNeighbours(arguments...);
        };
    }
    return access;
}

std::vector<ProtocolInfo>&
GetCatalogue()
{
    static std::vector<ProtocolInfo> catalogue = [] {
        std::vector<ProtocolInfo> protocols;
        protocols.reserve(MOST_PROTOCOLS);
        for (size_t i = 0; i < hc_protocol_count(); i++)
        {
            protocols.push_back(DescribeCoreProtocol(hc_protocol_at(i)));
        }
        std::vector<ProtocolInfo> stock = DescribeStockProtocols();
        std::vector<ProtocolInfo> tuned = DescribeTunedProtocols(stock);
        protocols.insert(protocols.end(), stock.begin(), stock.end());
        protocols.insert(protocols.end(), tuned.begin(), tuned.end());
        return protocols;
    }();
    return catalogue;
}

/** The protocols in and under this one, without the lists that hold them. */
void
Collect(Ptr<Ipv4RoutingProtocol> protocol, std::vector<Ptr<Object>>& found)
{
    if (auto list = DynamicCast<Ipv4ListRouting>(protocol))
    {
        int16_t priority = 0;
        for (uint32_t i = 0; i < list->GetNRoutingProtocols(); i++)
        {
            Collect(list->GetRoutingProtocol(i, priority), found);
        }
    }
    else if (protocol)
    {
        found.emplace_back(protocol);
        auto ours = DynamicCast<RoutingProtocol>(protocol);
        Collect(ours ? ours->GetUnicast() : nullptr, found);
    }
}

std::vector<Ptr<Object>>
GetRouting(Ptr<Node> node)
{
    std::vector<Ptr<Object>> found;
    auto ipv4 = node->GetObject<Ipv4>();
    Collect(ipv4 ? ipv4->GetRoutingProtocol() : nullptr, found);
    return found;
}

} // namespace

ProtocolInfo
DescribeCoreProtocol(const hc_protocol* core)
{
    const hc_protocol_info* info = hc_protocol_describe(core);
    ProtocolInfo protocol{info->name,
                          info->summary,
                          GetProtocolTypeId(core),
                          core,
                          info->unicast != nullptr,
                          info->unicast ? info->unicast : ""};
    protocol.lendsNeighbours = hc_protocol_senses_neighbours(core);
    protocol.borrowsNeighbours = hc_protocol_may_borrow_neighbours(core);
    protocol.heedsReliability = info->heeds_reliability;
    protocol.assignStreams = AssignStreamsOf<RoutingProtocol>;
    if (!protocol.isMulticast)
    {
        protocol.makeHelper = [type = protocol.type] { return MakeTypeHelper(type); };
        protocol.access = AccessOurs;
    }
    return protocol;
}

const std::vector<ProtocolInfo>&
GetProtocols()
{
    return GetCatalogue();
}

const ProtocolInfo&
GetProtocol(const std::string& name)
{
    std::string allowed;
    for (const ProtocolInfo& protocol : GetProtocols())
    {
        if (protocol.name == name || (protocol.routesUnicast && protocol.type.GetName() == name))
        {
            return protocol;
        }
        allowed += " " + protocol.name;
    }
    if (name.find("::") != std::string::npos)
    {
        return AddProtocol(DescribeProtocol(name, name));
    }
    throw std::invalid_argument("no protocol '" + name + "'; allowed:" + allowed + ", or a TypeId");
}

const ProtocolInfo&
AddProtocol(ProtocolInfo protocol)
{
    std::vector<ProtocolInfo>& catalogue = GetCatalogue();
    auto isNamed = [&](const ProtocolInfo& other) { return other.name == protocol.name; };
    if (protocol.name.empty() || std::any_of(catalogue.begin(), catalogue.end(), isNamed))
    {
        throw std::invalid_argument("the protocol's name '" + protocol.name +
                                    "' is taken or empty");
    }
    if (catalogue.size() == MOST_PROTOCOLS)
    {
        throw std::invalid_argument("the catalogue has no room for " + protocol.name);
    }
    return catalogue.emplace_back(std::move(protocol));
}

// DSR is no Ipv4RoutingProtocol, and a helper need not aggregate what it makes. So look at both.
std::vector<ProtocolInstance>
FindProtocols(Ptr<Node> node)
{
    std::vector<Ptr<Object>> objects = GetRouting(node);
    for (auto aggregates = node->GetAggregateIterator(); aggregates.HasNext();)
    {
        objects.push_back(ConstCast<Object>(aggregates.Next()));
    }
    std::vector<std::pair<TypeId, Ptr<Object>>> kinds; // each object's type, and those above it
    for (const Ptr<Object>& object : objects)
    {
        for (TypeId type = object->GetInstanceTypeId();
             type != Object::GetTypeId() && type.HasParent();
             type = type.GetParent())
        {
            kinds.emplace_back(type, object);
        }
    }
    std::vector<ProtocolInstance> found;
    for (const ProtocolInfo& protocol : GetProtocols())
    {
        auto instance = std::find_if(kinds.begin(), kinds.end(), [&](const auto& kind) {
            return kind.first == protocol.type;
        });
        if (instance != kinds.end() && protocol.settings.empty())
        {
            found.push_back({&protocol, instance->second});
        }
    }
    return found;
}

bool
RunsForeignProtocol(Ptr<Node> node)
{
    std::vector<Ptr<Object>> objects = GetRouting(node);
    return std::any_of(objects.begin(), objects.end(), [](const Ptr<Object>& object) {
        auto isIt = [&](const ProtocolInfo& protocol) {
            return !protocol.isForeign && protocol.type == object->GetInstanceTypeId();
        };
        return object->GetInstanceTypeId().GetName() != "ns3::Ipv4GlobalRouting" &&
               std::none_of(GetProtocols().begin(), GetProtocols().end(), isIt);
    });
}

UnicastAccess
FindUnicastAccess(Ptr<Node> node)
{
    for (const auto& [protocol, object] : FindProtocols(node))
    {
        if (protocol->access)
        {
            return protocol->access(object);
        }
    }
    return {};
}

} // namespace ns3::hopcast
