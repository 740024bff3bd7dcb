// SPDX-License-Identifier: GPL-2.0-only
/* Two members and one outsider send over MAODV's shared tree. AODV serves unicast traffic. */
#include "ns3/aodv-module.h"
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer nodes(20);
    hopcast::MovementHelper slow;
    slow.SetField(650, 650);
    slow.SetSpeed(1, 3);
    slow.Install(nodes);
    hopcast::RadioHelper radio;
    NetDeviceContainer devices = radio.Install(nodes);

    MaodvHelper maodv;
    maodv.SetUnicast(AodvHelper());
    InternetStackHelper stack;
    stack.SetRoutingHelper(maodv);
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);

    hopcast::Group group{"225.1.1.1", {0, 1, 19}};
    for (uint32_t member = 0; member < 5; member++)
    {
        hopcast::Join(nodes.Get(member), group.address);
    }

    hopcast::TrafficHelper traffic;
    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(traffic.InstallGroups(interfaces, {group}, Seconds(15), Seconds(35)));
    Simulator::Stop(Seconds(36));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
