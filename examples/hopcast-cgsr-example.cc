// SPDX-License-Identifier: GPL-2.0-only
/* The cluster stack: a core-based tree over CGSR, on the token radio. */
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer nodes(30);
    hopcast::MovementHelper movement;
    movement.SetField(800, 800);
    movement.SetSpeed(1, 3);
    movement.Install(nodes);

    hopcast::RadioHelper radio;
    radio.SetModel("token");
    radio.Set("Rank", StringValue("highest-degree"));
    NetDeviceContainer devices = radio.Install(nodes);

    CbtHelper cbt;
    cbt.SetUnicast(CgsrHelper());
    InternetStackHelper stack;
    stack.SetRoutingHelper(cbt);
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces = hopcast::AssignSubnets(devices, 1);

    Ipv4Address group("225.1.2.3");
    hopcast::SetOwner(nodes.Get(0), group, interfaces.GetAddress(0)); // the core
    for (uint32_t member : {5, 10, 15, 20})
    {
        hopcast::Join(nodes.Get(member), group);
    }

    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(hopcast::TrafficHelper().InstallGroups(interfaces,
                                                             {{group, {5, 10}}},
                                                             Seconds(10),
                                                             Seconds(30)));

    Simulator::Stop(Seconds(32));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
