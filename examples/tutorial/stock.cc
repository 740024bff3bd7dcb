// SPDX-License-Identifier: GPL-2.0-only
/* Plain ns-3: one flow among 30 moving nodes, over AODV. The tutorial starts from here. */
#include "ns3/aodv-module.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/wifi-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    NodeContainer nodes(30);

    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::SteadyStateRandomWaypointMobilityModel",
                              "MinSpeed",
                              DoubleValue(1),
                              "MaxSpeed",
                              DoubleValue(20),
                              "MaxX",
                              DoubleValue(800),
                              "MaxY",
                              DoubleValue(800));
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, 0); // or the movement would depend on the protocol

    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(250));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate2Mbps"),
                                 "ControlMode",
                                 StringValue("DsssRate1Mbps"));
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);

    AodvHelper routing;
    InternetStackHelper stack;
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
    auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);

    ApplicationContainer server = UdpServerHelper(9).Install(nodes.Get(1));
    UdpClientHelper sender(interfaces.GetAddress(1), 9);
    sender.SetAttribute("MaxPackets", UintegerValue(120));
    sender.SetAttribute("Interval", TimeValue(MilliSeconds(250)));
    ApplicationContainer client = sender.Install(nodes.Get(0));
    client.Start(Seconds(5));

    Simulator::Stop(Seconds(40));
    Simulator::Run();
    std::cout << DynamicCast<UdpServer>(server.Get(0))->GetReceived() << " of 120 arrived\n";
    Simulator::Destroy();
}
