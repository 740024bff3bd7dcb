// SPDX-License-Identifier: GPL-2.0-only
/* A member jumps across a grid, and the measurement times ADMR's repair. */
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer nodes(25);
    hopcast::MovementHelper grid;
    grid.SetModel("grid");
    grid.Install(nodes);
    hopcast::RadioHelper radio;
    NetDeviceContainer devices = radio.Install(nodes);

    InternetStackHelper stack;
    stack.SetRoutingHelper(AdmrHelper());
    stack.Install(nodes);
    Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);

    hopcast::Group group{"225.1.1.1", {0}};
    Ptr<Node> member = nodes.Get(4);
    hopcast::Join(member, group.address);

    hopcast::Measurement measurement(nodes, radio.GetRange());
    measurement.Watch(
        hopcast::TrafficHelper().InstallGroups(interfaces, {group}, Seconds(1), Seconds(31)));
    hopcast::ScheduleCall(Seconds(10), [&] {
        member->GetObject<MobilityModel>()->SetPosition({100, 700, 0});
        measurement.NoteJump(member);
    });
    Simulator::Stop(Seconds(32));
    Simulator::Run();
    std::cout << measurement.GetResults() << "\n";
    Simulator::Destroy();
}
