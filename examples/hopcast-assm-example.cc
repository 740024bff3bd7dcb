// SPDX-License-Identifier: GPL-2.0-only
/* ASSM over DSR on a grid. A second source shares the owner's tree. */
#include "ns3/core-module.h"
#include "ns3/dsr-module.h"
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

    AssmHelper assm("assm-triggered");
    assm.SetUnicast(DsrHelper());
    assm.Set("FurtherSources", StringValue("shared"));
    InternetStackHelper stack;
    stack.SetRoutingHelper(assm);
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);

    hopcast::Group group{"232.1.1.1", {0, 3}};
    for (uint32_t node : {0, 3, 10, 12, 15})
    {
        hopcast::SetOwner(nodes.Get(node), group.address, interfaces.GetAddress(0));
    }
    for (uint32_t member : {10, 12, 15})
    {
        hopcast::Join(nodes.Get(member), group.address);
    }

    hopcast::TrafficHelper traffic;
    traffic.SetReliable(true);
    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(traffic.InstallGroups(interfaces, {group}, Seconds(5), Seconds(35)));
    Simulator::Stop(Seconds(37));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    hopcast::DestroySimulation();
}
