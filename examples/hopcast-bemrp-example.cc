// SPDX-License-Identifier: GPL-2.0-only
/* Receivers join BEMRP's tree one by one along a grid's edge, each at its nearest node. */
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer nodes(16);
    hopcast::MovementHelper grid;
    grid.SetModel("grid");
    grid.Install(nodes);
    hopcast::RadioHelper radio;
    NetDeviceContainer devices = radio.Install(nodes);

    InternetStackHelper stack;
    stack.SetRoutingHelper(BemrpHelper());
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);

    hopcast::Group group{"232.1.1.1", {0}};
    Time when;
    for (uint32_t member : {3, 7, 11, 15, 14, 13})
    {
        when += Seconds(1);
        Simulator::Schedule(when,
                            &hopcast::Join,
                            nodes.Get(member),
                            group.address,
                            interfaces.GetAddress(0));
    }

    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(
        hopcast::TrafficHelper().InstallGroups(interfaces, {group}, Seconds(8), Seconds(28)));
    Simulator::Stop(Seconds(29));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
