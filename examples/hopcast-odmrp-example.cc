// SPDX-License-Identifier: GPL-2.0-only
/* Three sources share ODMRP's mesh, which fast nodes have renewed every second. */
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer nodes(25);
    hopcast::MovementHelper fast;
    fast.SetField(700, 700);
    fast.SetSpeed(10, 20);
    fast.Install(nodes);
    hopcast::RadioHelper radio;
    NetDeviceContainer devices = radio.Install(nodes);

    OdmrpHelper odmrp;
    odmrp.Set("RefreshInterval", TimeValue(Seconds(1)));
    InternetStackHelper stack;
    stack.SetRoutingHelper(odmrp);
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);

    hopcast::Group group{"225.1.1.1", {0, 1, 2}};
    for (uint32_t member = 3; member < 10; member++)
    {
        hopcast::Join(nodes.Get(member), group.address);
    }

    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(
        hopcast::TrafficHelper().InstallGroups(interfaces, {group}, Seconds(1), Seconds(21)));
    Simulator::Stop(Seconds(22));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
