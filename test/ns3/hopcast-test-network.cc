// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-test-network.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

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
Inbox::Receive(Ptr<const Packet> packet)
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

Network::Network(uint32_t nodeCount, const std::string& protocol)
    : nodes(nodeCount)
{
    MovementHelper movement;
    movement.SetModel("chain");
    movement.SetSpacing(STEP);
    movement.Install(nodes);
    RadioHelper radio;
    radio.SetRange(RANGE);
    devices = radio.Install(nodes);
    if (!protocol.empty())
    {
        interfaces = StackHelper(protocol).Install(devices);
    }
}

Inbox&
Network::Send(uint32_t from, uint32_t to, uint32_t count, double start, double gap, uint32_t size)
{
    Inbox& inbox = inboxes.emplace_back();
    auto port = static_cast<uint16_t>(4000 + inboxes.size());
    ApplicationContainer server = UdpServerHelper(port).Install(nodes.Get(to));
    server.Get(0)->TraceConnectWithoutContext("Rx", MakeCallback(&Inbox::Receive, &inbox));

    UdpClientHelper helper(interfaces.GetAddress(to), port);
    helper.SetAttribute("MaxPackets", UintegerValue(count));
    helper.SetAttribute("Interval", TimeValue(Seconds(gap)));
    helper.SetAttribute("PacketSize", UintegerValue(size));
    ApplicationContainer client = helper.Install(nodes.Get(from));
    client.Start(Seconds(start));
    applications.Add(server);
    applications.Add(client);
    return inbox;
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
