// SPDX-License-Identifier: GPL-2.0-only
/* SMF carries the datagrams of a stock application to two members of a group, across a grid. */
#include "ns3/applications-module.h"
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
    hopcast::MovementHelper movement;
    movement.SetModel("grid");
    movement.SetSpacing(150);
    movement.Install(nodes);
    hopcast::RadioHelper radio;
    NetDeviceContainer devices = radio.Install(nodes);

    SmfHelper smf("smf-ecds");
    InternetStackHelper stack;
    stack.SetRoutingHelper(smf);
    stack.Install(nodes);
    Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);

    Ipv4Address group("225.1.2.3");
    hopcast::Join(nodes.Get(12), group);
    hopcast::Join(nodes.Get(15), group);

    // The relay set needs a few HELLOs to settle.
    OnOffHelper sender("ns3::UdpSocketFactory", InetSocketAddress(group, 5000));
    sender.SetConstantRate(DataRate("16kb/s"));
    ApplicationContainer applications = sender.Install(nodes.Get(0));
    applications.Start(Seconds(10));
    applications.Stop(Seconds(30));
    applications.Add(UdpServerHelper(5000).Install(nodes));

    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(applications);
    Simulator::Stop(Seconds(31));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
