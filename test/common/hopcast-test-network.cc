// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-test-network.h"

#include "ns3/adhoc-wifi-mac.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"
#include "ns3/txop.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>

namespace ns3::hopcast::test
{

void
BeginStory()
{
    Config::SetGlobal("ChecksumEnabled", BooleanValue(true));
}

void
EndStory()
{
    DestroySimulation();
    Config::Reset();
}

void
Inbox::Receive(Ptr<const Packet> packet, const Address&, const Address&)
{
    SeqTsHeader header;
    packet->PeekHeader(header);
    count++;
    lastSize = packet->GetSize();
    numbers.insert(header.GetSeq());
    arrivals.push_back(Now());
}

uint32_t
Inbox::CountBetween(double from, double to) const
{
    return std::count_if(arrivals.begin(), arrivals.end(), [=](const Time& time) {
        return time >= Seconds(from) && time < Seconds(to);
    });
}

Network::Network(uint32_t nodeCount, const std::string& setUp, Air air)
    : nodes(nodeCount)
{
    size_t at = setUp.find('@');
    std::string protocol = setUp.substr(0, at);
    MovementHelper movement;
    movement.SetModel("chain");
    movement.SetSpacing(STEP);
    movement.Install(nodes);
    RadioHelper radio;
    radio.SetRange(RANGE);
    if (at != std::string::npos)
    {
        radio.SetModel(setUp.substr(at + 1));
        air = Air::PLAIN;
    }
    if (air == Air::CALM)
    {
        radio.SetSenseRange(nodeCount * STEP);
        radio.SetDataRate(11);
    }
    devices = radio.Install(nodes);
    for (uint32_t i = 0; i < nodeCount && air == Air::CALM; i++)
    {
        DynamicCast<AdhocWifiMac>(DynamicCast<WifiNetDevice>(devices.Get(i))->GetMac())
            ->GetTxop()
            ->SetMinCw(511);
    }
    if (protocol.empty())
    {
        return;
    }
    size_t plus = protocol.find('+');
    size_t hash = protocol.find('#');
    StackHelper stack(protocol.substr(0, std::min(plus, hash)));
    if (hash != std::string::npos)
    {
        stack.SetSubnetCount(std::stoi(protocol.substr(hash + 1)));
    }
    if (plus != std::string::npos)
    {
        stack.SetUnicast(protocol.substr(plus + 1, hash - plus - 1));
    }
    stack.SetGroups({GROUP});
    interfaces = stack.Install(devices);
}

Inbox&
Network::Listen(uint32_t node, uint16_t port)
{
    Inbox& inbox = inboxes.emplace_back();
    ApplicationContainer server = UdpServerHelper(port).Install(nodes.Get(node));
    server.Get(0)->TraceConnectWithoutContext("RxWithAddresses",
                                              MakeCallback(&Inbox::Receive, &inbox));
    applications.Add(server);
    return inbox;
}

void
Network::StartClient(uint32_t from,
                     InetSocketAddress to,
                     uint32_t count,
                     double start,
                     double gap,
                     uint32_t size)
{
    UdpClientHelper helper(to.GetIpv4(), to.GetPort());
    helper.SetAttribute("MaxPackets", UintegerValue(count));
    helper.SetAttribute("Interval", TimeValue(Seconds(gap)));
    helper.SetAttribute("PacketSize", UintegerValue(size));
    ApplicationContainer client = helper.Install(nodes.Get(from));
    client.Start(Seconds(start));
    applications.Add(client);
}

Inbox&
Network::Send(uint32_t from, uint32_t to, uint32_t count, double start, double gap, uint32_t size)
{
    auto port = static_cast<uint16_t>(4000 + inboxes.size());
    Inbox& inbox = Listen(to, port);
    StartClient(from, InetSocketAddress(interfaces.GetAddress(to), port), count, start, gap, size);
    return inbox;
}

std::vector<Inbox*>
Network::ListenToGroups()
{
    std::vector<Inbox*> all;
    for (uint32_t node = 0; node < nodes.GetN(); node++)
    {
        all.push_back(&Listen(node, GROUP_PORT));
    }
    return all;
}

void
Network::SendToGroup(uint32_t from, uint32_t count, double start, double gap, uint32_t size)
{
    StartClient(from, InetSocketAddress(GROUP, GROUP_PORT), count, start, gap, size);
}

void
Network::Move(double when, uint32_t node, double steps, double aside) const
{
    Simulator::Schedule(Seconds(when),
                        &MobilityModel::SetPosition,
                        nodes.Get(node)->GetObject<MobilityModel>(),
                        Vector(steps * STEP, aside, 0));
}

void
Network::SwitchOff(uint32_t node, double from, double to) const
{
    auto [ipv4, interface] = interfaces.Get(node);
    Simulator::Schedule(Seconds(from), &Ipv4::SetDown, ipv4, interface);
    Simulator::Schedule(Seconds(to), &Ipv4::SetUp, ipv4, interface);
}

void
RunUntil(double seconds)
{
    Simulator::Stop(Seconds(seconds) - Now());
    Simulator::Run();
}

} // namespace ns3::hopcast::test
