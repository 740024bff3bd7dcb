// SPDX-License-Identifier: GPL-2.0-only
/* NVSP on 30 moving nodes. To try another protocol, change the routing helper. */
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
    movement.SetField(750, 750);
    movement.SetSpeed(1, 20);
    movement.Install(nodes);

    hopcast::RadioHelper radio;
    radio.SetRange(250);
    NetDeviceContainer devices = radio.Install(nodes);

    NvspHelper nvsp;
    nvsp.Set("ReplyWait", TimeValue(MilliSeconds(50)));
    InternetStackHelper stack;
    stack.SetRoutingHelper(nvsp);
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces =
        Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);

    hopcast::TrafficHelper traffic;
    traffic.SetRate(4);
    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(traffic.Install(interfaces,
                                      hopcast::ChooseFlows(nodes.GetN(), 5),
                                      Seconds(1),
                                      Seconds(31)));

    Simulator::Stop(Seconds(35));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
