// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-stack-helper.h"

#include "hopcast-subnets.h"

#include "ns3/arp-cache.h"
#include "ns3/boolean.h"
#include "ns3/dsr-routing.h"
#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-multicast-helper.h"
#include "ns3/hopcast-streams.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/node-list.h"

#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** As long as our protocols remember a packet. ns-3's default, a millisecond, stops no flood. */
constexpr double FLOOD_HOLD_TIME_S = 10;

/** Every node sends each group's packets out where they came in, unless IP has seen them. */
void
AddFloodRoutes(const Ipv4InterfaceContainer& interfaces, const std::vector<Ipv4Address>& groups)
{
    for (auto each = interfaces.Begin(); each != interfaces.End(); ++each)
    {
        const auto& [ipv4, interface] = *each;
        ipv4->SetAttribute("EnableDuplicatePacketDetection", BooleanValue(true));
        ipv4->SetAttribute("DuplicateExpire", TimeValue(Seconds(FLOOD_HOLD_TIME_S)));
        Ptr<Ipv4StaticRouting> routing = Ipv4StaticRoutingHelper().GetStaticRouting(ipv4);
        routing->SetDefaultMulticastRoute(interface);
        for (Ipv4Address group : groups)
        {
            routing->AddMulticastRoute(Ipv4Address::GetAny(), group, interface, {interface});
        }
    }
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

} // namespace

StackHelper::StackHelper(const std::string& protocol)
    : m_protocol(GetProtocol(protocol)),
      m_unicast(m_protocol.unicast)
{
}

void
StackHelper::SetUnicast(const std::string& protocol)
{
    if (m_protocol.unicast.empty())
    {
        throw std::invalid_argument(m_protocol.name + " runs over no unicast protocol");
    }
    if (GetProtocol(protocol).isMulticast)
    {
        throw std::invalid_argument(m_protocol.name + " cannot run over " + protocol);
    }
    m_unicast = protocol;
}

void
StackHelper::SetGroups(const std::vector<Ipv4Address>& groups)
{
    m_groups = groups;
}

void
StackHelper::InstallStack(Ptr<Node> node) const
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    if (!m_unicast.empty())
    {
        MulticastHelper multicast(m_protocol.name);
        multicast.SetUnicast(*MakeUnicastHelper(m_unicast));
        stack.SetRoutingHelper(multicast);
    }
    else if (m_protocol.name != "ns3-flood")
    {
        stack.SetRoutingHelper(*MakeUnicastHelper(m_protocol.name));
    }
    stack.Install(node);
}

void
StackHelper::SetFillArp(bool isOn)
{
    m_fillsArp = isOn;
}

void
StackHelper::SetSubnetCount(uint32_t count)
{
    m_subnetCount = count;
}

Ipv4InterfaceContainer
StackHelper::Install(const NetDeviceContainer& devices) const
{
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        InstallStack((*device)->GetNode());
    }
    Ipv4InterfaceContainer interfaces = AssignSubnets(devices, m_subnetCount);
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        Ptr<Node> node = (*device)->GetNode();
        int64_t stream = streams::OfNode(streams::STACK, node->GetId());
        InternetStackHelper().AssignStreams(node, stream + AssignRoutingStreams(node, stream));
    }
    if (m_fillsArp)
    {
        FillArpCaches(interfaces, devices);
    }
    if (m_protocol.name == "ns3-flood")
    {
        AddFloodRoutes(interfaces, m_groups);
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
