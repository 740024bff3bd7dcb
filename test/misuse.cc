// SPDX-License-Identifier: GPL-2.0-only
/* Makes the mistake that its argument names. The tests read the message that it ends with. */
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"
#include "ns3/internet-module.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#ifdef HOPCAST_WAVE
#include "ns3/wave-helper.h"
#include "ns3/wave-mac-helper.h"
#endif

using namespace ns3;

int
main(int, char* argv[])
{
    std::string mistake = argv[1];
    NodeContainer nodes(2);
    hopcast::MovementHelper().Install(nodes);
    hopcast::RadioHelper radio;
    if (mistake == "multicast-in-a-list")
    {
        Ipv4ListRoutingHelper list;
        list.Add(SmfHelper(), 10);
        InternetStackHelper stack;
        stack.SetRoutingHelper(list);
        stack.Install(nodes);
    }
    if (mistake == "static-routing-first")
    {
        Ipv4ListRoutingHelper list;
        list.Add(AodvLlHelper(), 10);
        list.Add(Ipv4StaticRoutingHelper(), 20);
        InternetStackHelper stack;
        stack.SetRoutingHelper(list);
        stack.Install(nodes);
        Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(radio.Install(nodes));
        Simulator::Run();
    }
#ifdef HOPCAST_WAVE
    if (mistake == "wave-device")
    {
        auto phy = YansWavePhyHelper::Default();
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        hopcast::StackHelper("nvsp").Install(
            WaveHelper::Default().Install(phy, QosWaveMacHelper::Default(), nodes));
        Simulator::Run();
    }
#endif
    if (mistake == "positions-without-movement")
    {
        NodeContainer bare(2);
        hopcast::StackHelper("gpsr").Install(radio.Install(bare));
        Simulator::Run();
    }
    if (mistake == "rate-in-megabits")
    {
        radio.SetModel("fast");
        radio.Set("BroadcastRate", DoubleValue(1));
    }
    const char* protocol = mistake == "join-without-source" ? "assm" : "nvsp";
    auto interfaces = hopcast::StackHelper(protocol).Install(radio.Install(nodes));
    hopcast::Measurement measurement(nodes, radio.GetRange());
    InetSocketAddress remote(interfaces.GetAddress(1), 9);

    if (mistake == "second-interface")
    {
        Ipv4AddressHelper("11.0.0.0", "255.0.0.0").Assign(radio.Install(nodes));
    }
    else if (mistake == "late-attribute")
    {
        Simulator::Schedule(Seconds(1), [] {
            Config::Set("/NodeList/*/$ns3::hopcast::Nvsp/ReplyWait", TimeValue(Seconds(1)));
        });
    }
    else if (mistake == "join-without-source")
    {
        hopcast::Join(nodes.Get(0), "225.0.0.1");
    }
    else if (mistake == "owner-after-join")
    {
        hopcast::Join(nodes.Get(0), "225.0.0.1");
        hopcast::SetOwner(nodes.Get(0), "225.0.0.1", interfaces.GetAddress(1));
    }
    else if (mistake == "no-receiver")
    {
        measurement.Watch(UdpClientHelper(remote).Install(nodes.Get(0)));
    }
    else if (mistake == "late-movement")
    {
        hopcast::MovementFile("late").Install(NodeContainer(1));
    }
    else if (mistake == "unknown-application")
    {
        nodes.Get(0)->AddApplication(CreateObject<Application>());
        measurement.Watch(nodes.Get(0)->GetApplication(0));
    }
    else if (mistake == "watched-broadcasts")
    {
        measurement.Watch(
            UdpClientHelper(InetSocketAddress("255.255.255.255", 9)).Install(nodes.Get(0)));
    }
    else if (mistake == "sleep-on-a-battery")
    {
        hopcast::BatteryHelper().Install(nodes, 100);
        auto phy = DynamicCast<WifiNetDevice>(nodes.Get(0)->GetDevice(0))->GetPhy();
        hopcast::ScheduleCall(Seconds(0.5), [phy] { phy->SetSleepMode(); });
        hopcast::ScheduleCall(Seconds(1), [phy] { phy->ResumeFromSleep(); });
    }
    else if (mistake == "backward-window")
    {
        measurement.SetWindow(Seconds(2), Seconds(1));
    }
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    Simulator::Destroy();
}
