// SPDX-License-Identifier: GPL-2.0-only
/* SSMF over OLSR serves a group of moving nodes, whose members come and go. */
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"
#include "ns3/olsr-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer nodes(30);
    hopcast::MovementHelper movement;
    movement.SetField(750, 750);
    movement.SetSpeed(1, 5);
    movement.Install(nodes);
    hopcast::RadioHelper radio;
    NetDeviceContainer devices = radio.Install(nodes);

    OlsrHelper olsr;
    SsmfHelper ssmf;
    ssmf.SetUnicast(olsr);
    ssmf.Set("SafetyFactor", UintegerValue(1));
    InternetStackHelper stack;
    stack.SetRoutingHelper(ssmf);
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces =
        Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);

    hopcast::GroupHelper members;
    members.SetSize(8, 1);
    members.SetChurn(0.2);
    std::vector<hopcast::Group> groups = members.Install(interfaces, 1, Seconds(20), Seconds(50));

    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.SetWindow(Seconds(20), Seconds(50));
    measurement.Watch(
        hopcast::TrafficHelper().InstallGroups(interfaces, groups, Seconds(20), Seconds(50)));
    Simulator::Stop(Seconds(52));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
