// SPDX-License-Identifier: GPL-2.0-only
/* NVSP-M as in its paper: the source sends only while all four receivers are on its tree. */
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    uint32_t receivers = 4;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("receivers", "How many there are, and the source waits for", receivers);
    commandLine.Parse(argc, argv);

    NodeContainer nodes(50);
    hopcast::MovementHelper().Install(nodes);
    hopcast::RadioHelper radio;
    NetDeviceContainer devices = radio.Install(nodes);

    NvspMHelper nvspM;
    nvspM.Set("WaitForReceivers", UintegerValue(receivers));
    InternetStackHelper stack;
    stack.SetRoutingHelper(nvspM);
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);

    hopcast::GroupHelper members;
    members.SetSize(receivers, 1);
    std::vector<hopcast::Group> groups = members.Install(interfaces, 1, Seconds(1), Seconds(61));

    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(
        hopcast::TrafficHelper().InstallGroups(interfaces, groups, Seconds(1), Seconds(61)));
    Simulator::Stop(Seconds(65));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
