// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-stack-helper.h"

#include "hopcast-routing-helper.h"
#include "hopcast-streams.h"

#include "ns3/aodv-helper.h"
#include "ns3/arp-cache.h"
#include "ns3/dsdv-helper.h"
#include "ns3/dsdv-routing-protocol.h"
#include "ns3/dsr-helper.h"
#include "ns3/dsr-main-helper.h"
#include "ns3/hopcast-attributes.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node-list.h"
#include "ns3/olsr-helper.h"

#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** ns-3's DSR takes this node ID to mean "no such node". */
constexpr uint32_t DSR_NODE_LIMIT = 256;

template <typename Helper>
int64_t
InstallWith(InternetStackHelper& stack, Helper routing, Ptr<Node> node, int64_t stream)
{
    stack.SetRoutingHelper(routing);
    stack.Install(node);
    return routing.AssignStreams(node, stream);
}

/** @return the number of streams taken */
int64_t
InstallProtocol(InternetStackHelper& stack, const std::string& name, Ptr<Node> node, int64_t stream)
{
    if (name == "aodv")
    {
        return InstallWith(stack, AodvHelper(), node, stream);
    }
    if (name == "olsr")
    {
        return InstallWith(stack, OlsrHelper(), node, stream);
    }
    if (name == "dsdv")
    {
        stack.SetRoutingHelper(DsdvHelper());
        stack.Install(node);
        return node->GetObject<dsdv::RoutingProtocol>()->AssignStreams(stream);
    }
    if (name == "dsr")
    {
        if (node->GetId() >= DSR_NODE_LIMIT)
        {
            throw std::invalid_argument("ns-3's dsr works with at most 256 nodes");
        }
        stack.Install(node);
        DsrHelper dsr;
        DsrMainHelper().Install(dsr, node);
        return node->GetObject<dsr::DsrRouting>()->AssignStreams(stream);
    }
    return InstallWith(stack, RoutingHelper(name), node, stream);
}

void
FillArpCaches(const Ipv4InterfaceContainer& interfaces, const NetDeviceContainer& devices)
{
    for (uint32_t i = 0; i < interfaces.GetN(); i++)
    {
        auto [ipv4, index] = interfaces.Get(i);
        Ptr<ArpCache> cache = ipv4->GetObject<Ipv4L3Protocol>()->GetInterface(index)->GetArpCache();
        for (uint32_t other = 0; cache && other < interfaces.GetN(); other++)
        {
            ArpCache::Entry* entry = cache->Add(interfaces.GetAddress(other));
            entry->SetMacAddress(devices.Get(other)->GetAddress());
            entry->MarkPermanent();
        }
    }
}

std::vector<ProtocolInfo>
ListProtocols()
{
    std::vector<ProtocolInfo> protocols;
    for (size_t i = 0; i < hc_protocol_count(); i++)
    {
        const hc_protocol* core = hc_protocol_at(i);
        const hc_protocol_info* info = hc_protocol_describe(core);
        protocols.push_back({info->name, info->summary, GetProtocolTypeId(core), core});
    }
    auto add = [&protocols](const char* name, const char* summary, const char* type) {
        protocols.push_back({name, summary, TypeId::LookupByName(type), nullptr});
    };
    add("aodv", "ns-3's AODV", "ns3::aodv::RoutingProtocol");
    add("olsr", "ns-3's OLSR", "ns3::olsr::RoutingProtocol");
    add("dsdv", "ns-3's DSDV", "ns3::dsdv::RoutingProtocol");
    add("dsr", "ns-3's DSR", "ns3::dsr::DsrRouting");
    return protocols;
}

} // namespace

const std::vector<ProtocolInfo>&
GetProtocols()
{
    static const std::vector<ProtocolInfo> protocols = ListProtocols();
    return protocols;
}

const ProtocolInfo&
GetProtocol(const std::string& name)
{
    std::string allowed;
    for (const ProtocolInfo& protocol : GetProtocols())
    {
        if (protocol.name == name)
        {
            return protocol;
        }
        allowed += " " + protocol.name;
    }
    throw std::invalid_argument("no protocol '" + name + "'; allowed:" + allowed);
}

StackHelper::StackHelper(const std::string& protocol)
    : m_protocol(GetProtocol(protocol))
{
}

void
StackHelper::SetFillArp(bool isOn)
{
    m_fillsArp = isOn;
}

Ipv4InterfaceContainer
StackHelper::Install(const NetDeviceContainer& devices) const
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        Ptr<Node> node = (*device)->GetNode();
        int64_t stream = streams::OfNode(streams::STACK, node->GetId());
        stream += InstallProtocol(stack, m_protocol.name, node, stream);
        stack.AssignStreams(node, stream);
    }
    Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
    if (m_fillsArp)
    {
        FillArpCaches(interfaces, devices);
    }
    return interfaces;
}

void
DestroySimulation()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        bool hasDsr = (*node)->GetObject<dsr::DsrRouting>() != nullptr;
        for (uint32_t i = 0; hasDsr && i < (*node)->GetNDevices(); i++)
        {
            (*node)->GetDevice(i)->Dispose();
        }
    }
    Simulator::Destroy();
}

} // namespace ns3::hopcast
