// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-stack-helper.h"

#include "hopcast-subnets.h"

#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-multicast-helper.h"
#include "ns3/hopcast-permanent-arp.h"
#include "ns3/hopcast-streams.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"

#include <stdexcept>

namespace ns3::hopcast
{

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
        multicast.SetUnicast(*MakeUnicastHelper(m_unicast, false));
        stack.SetRoutingHelper(multicast);
    }
    else if (m_protocol.makeHelper)
    {
        stack.SetRoutingHelper(*m_protocol.makeHelper());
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
    for (uint32_t i = 0; m_fillsArp && i < devices.GetN(); i++)
    {
        FillArpCaches(devices.Get(i)->GetNode());
    }
    if (m_protocol.finish)
    {
        m_protocol.finish(interfaces, m_groups);
    }
    return interfaces;
}

void
DestroySimulation()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (const auto& [protocol, object] : FindProtocols(*node))
        {
            if (protocol->prepareToDestroy)
            {
                protocol->prepareToDestroy(*node);
            }
        }
    }
    Simulator::Destroy();
}

} // namespace ns3::hopcast
