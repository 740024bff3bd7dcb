// SPDX-License-Identifier: GPL-2.0-only
/* Direction forwarding between four teams of ten that move together. */
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    constexpr uint32_t TEAMS = 4;

    NodeContainer nodes(10 * TEAMS);
    hopcast::MovementHelper movement;
    movement.SetModel("group");
    movement.SetGroupCount(TEAMS);
    movement.SetField(1000, 1000);
    movement.SetSpeed(10, 10);
    movement.Install(nodes);

    hopcast::RadioHelper radio;
    NetDeviceContainer devices = radio.Install(nodes);

    DfrHelper dfr;
    dfr.Set("Range", DoubleValue(radio.GetRange()));
    InternetStackHelper stack;
    stack.SetRoutingHelper(dfr);
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces = hopcast::AssignSubnets(devices, TEAMS);

    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.SetWindow(Seconds(10), Seconds(30));
    measurement.Watch(hopcast::TrafficHelper().Install(interfaces,
                                                       hopcast::ChooseFlows(nodes.GetN(), 5),
                                                       Seconds(10),
                                                       Seconds(30)));

    Simulator::Stop(Seconds(32));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
