// SPDX-License-Identifier: GPL-2.0-only
/* The adapter keeps ns-3's conventions. */
#include "../common/hopcast-test-network.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-multicast-helper.h"
#include "ns3/hopcast-packets.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/queue-size.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simple-net-device.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3::hopcast::test
{

class AdapterStory : public Story<AdapterStory>
{
  public:
    using Story::Story;

    static Ipv4InterfaceContainer Install(const Ipv4RoutingHelper& routing,
                                          const NodeContainer& nodes,
                                          const NetDeviceContainer& devices)
    {
        InternetStackHelper stack;
        stack.SetRoutingHelper(routing);
        stack.Install(nodes);
        return Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
    }

    /** Of node 0's link to node 1, which is 125 m away. */
    hc_link GetLink(RadioHelper radio)
    {
        NodeContainer nodes(2);
        MobilityHelper().Install(nodes);
        nodes.Get(1)->GetObject<MobilityModel>()->SetPosition({RANGE / 2, 0, 0});
        NetDeviceContainer devices = radio.Install(nodes);
        Ipv4InterfaceContainer interfaces = Install(FsrHelper(), nodes, devices);
        RunUntil(20);
        hc_link link =
            nodes.Get(0)->GetObject<RoutingProtocol>()->GetLink(interfaces.GetAddress(1));
        Address own = devices.Get(1)->GetAddress();
        NS_TEST_EXPECT_MSG_EQ(ToAddress(link.link_address, own), own, "its link address");
        DestroySimulation();
        return link;
    }

    void LinksHaveSignals()
    {
        RadioHelper radio;
        radio.SetModel(m_protocol);
        NS_TEST_EXPECT_MSG_EQ_TOL(GetLink(radio).signal,
                                  16.02,
                                  0.01,
                                  "a sharp range loses nothing");
        if (m_protocol == "token")
        {
            return;
        }
        radio.SetSenseRange(2 * RANGE);
        NS_TEST_EXPECT_MSG_EQ_TOL(GetLink(radio).signal, -60 + 12.04, 0.01, "by the fourth power");
        radio = RadioHelper();
        radio.SetModel(m_protocol);
        radio.SetPropagation("friis");
        radio.SetTxPower(10);
        NS_TEST_EXPECT_MSG_EQ_TOL(GetLink(radio).signal, 10 - 82.03, 0.05, "in free space");
    }

    void Attributes()
    {
        Config::SetDefault("ns3::hopcast::Nvsp::BufferSize", UintegerValue(3));
        Network net(2, "");
        NvspHelper nvsp;
        nvsp.Set("ReplyWait", TimeValue(Seconds(0.1)));
        net.interfaces = Install(nvsp, net.nodes, net.devices);
        Config::Set("/NodeList/1/$ns3::hopcast::Nvsp/ReplyWait", TimeValue(Seconds(0.3)));
        NS_TEST_EXPECT_MSG_EQ(nvsp.AssignStreams(net.nodes, 5), 2, "one stream a node");

        auto protocol = net.nodes.Get(0)->GetObject<RoutingProtocol>();
        TimeValue wait;
        protocol->GetAttribute("ReplyWait", wait);
        NS_TEST_EXPECT_MSG_EQ(wait.Get(), Seconds(0.1), "read back");
        NS_TEST_EXPECT_MSG_EQ(protocol->SetAttributeFailSafe("MaxHops", UintegerValue(256)),
                              false,
                              "out of bounds");
        Inbox& inbox = net.Send(0, 1, 10, 0, 0.001);
        RunUntil(2);
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(0.3, 0.4), 3, "both values reach the core");
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 3, "both values reach the core");
    }

    void BoundsSurviveConversion()
    {
        for (size_t i = 0; i < hc_protocol_count(); i++)
        {
            for (size_t j = 0; j < hc_protocol_param_count(hc_protocol_at(i)); j++)
            {
                hc_param param = hc_protocol_param(hc_protocol_at(i), j);
                for (double value : {param.min, param.initial, param.max})
                {
                    double back = FromAttribute(param, *ToAttribute(param, value));
                    NS_TEST_EXPECT_MSG_EQ(back, value, param.name);
                }
            }
        }
    }

    void SpeedComesFromTheMobilityModel()
    {
        for (uint32_t fast : {1, 2})
        {
            NodeContainer nodes(4);
            const Vector places[] = {{0, 0, 0}, {200, 50, 0}, {200, -50, 0}, {400, 0, 0}};
            for (uint32_t i = 0; i < 4; i++)
            {
                auto model = CreateObject<ConstantVelocityMobilityModel>();
                model->SetPosition(places[i]);
                model->SetVelocity({i == fast ? 5.0 : 1.0, 0, 0});
                nodes.Get(i)->AggregateObject(model);
            }
            Network net(0, "");
            net.nodes = nodes;
            net.interfaces = StackHelper(m_protocol).Install(RadioHelper().Install(nodes));
            net.Send(0, 3, 1, 1, 1);
            RunUntil(2);
            auto routes = nodes.Get(0)->GetObject<RoutingProtocol>()->GetRoutes();
            NS_TEST_ASSERT_MSG_EQ(routes.size(), 1, "one route");
            NS_TEST_EXPECT_MSG_EQ(Ipv4Address(routes[0].next_hop),
                                  net.interfaces.GetAddress(3 - fast),
                                  "over the slow relay");
            Simulator::Destroy();
        }
    }

    void PrintsItsTable()
    {
        Network net(3, m_protocol);
        net.Send(0, 2, 1, 0, 1);
        RunUntil(1);
        std::ostringstream text;
        net.nodes.Get(0)->GetObject<RoutingProtocol>()->PrintRoutingTable(
            Create<OutputStreamWrapper>(&text));
        std::string row =
            "10.0.0.1            10.0.0.3            10.0.0.2            2                   +9.";
        NS_TEST_EXPECT_MSG_NE(text.str().find(row), std::string::npos, text.str());
    }

    void FullQueueIsNoLinkFailure()
    {
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(MilliSeconds(50)));
        Network net(2, m_protocol);
        net.Send(0, 1, 3000, 0, 0.0005);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        RunUntil(3);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_GT(results.drops["queueTimeout"], 1000, "the queue overflows");
        NS_TEST_EXPECT_MSG_EQ(results.events["routeBroken"], 0, "the route stays");
    }

    void BreakUnderRtsCts()
    {
        for (bool isOurRadio : {true, false})
        {
            Network net(0, "");
            net.nodes.Create(3);
            MovementHelper movement;
            movement.SetModel("chain");
            movement.Install(net.nodes);
            RadioHelper radio;
            radio.SetRtsCts(true);
            net.interfaces =
                StackHelper(m_protocol)
                    .Install(isOurRadio ? radio.Install(net.nodes) : InstallStockRts(net.nodes));
            net.Move(2, 2, -0.5);
            Inbox& inbox = net.Send(0, 2, 20, 0.1, 0.25);
            RunUntil(6);
            // One packet meets the break. The stock MAC of ns-3.37 repeats its RTS until it expires
            // after 0.5 s, so the relay's error is two packets late.
            uint32_t mostLost = isOurRadio ? 1 : 3;
            NS_TEST_EXPECT_MSG_LT(inbox.count, 20, "the link broke; our radio: " << isOurRadio);
            NS_TEST_EXPECT_MSG_GT_OR_EQ(inbox.count, 20 - mostLost, "our radio: " << isOurRadio);
            NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(2.8, 6), 9, "our radio: " << isOurRadio);
            Simulator::Destroy();
        }
    }

    static NetDeviceContainer InstallStockRts(const NodeContainer& nodes)
    {
        YansWifiChannelHelper channel;
        channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
        channel.AddPropagationLoss("ns3::RangePropagationLossModel");
        YansWifiPhyHelper phy;
        phy.SetChannel(channel.Create());
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211b);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue("DsssRate2Mbps"),
                                     "ControlMode",
                                     StringValue("DsssRate1Mbps"),
                                     "RtsCtsThreshold",
                                     UintegerValue(0));
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        return wifi.Install(phy, mac, nodes);
    }

    void TtlIsExact()
    {
        for (uint32_t ttl : {3, 4})
        {
            Config::SetDefault("ns3::Ipv4L3Protocol::DefaultTtl", UintegerValue(ttl));
            Network net(5, m_protocol);
            Inbox& inbox = net.Send(0, 4, 1, 0, 1);
            Measurement measurement(net.nodes, RANGE);
            measurement.Watch(net.applications);
            RunUntil(2);
            NS_TEST_EXPECT_MSG_EQ(inbox.count, ttl - 3, "four hops need a TTL of four");
            NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().drops["ttlExpired"], 4 - ttl, "traced");
            Simulator::Destroy();
        }
    }

    void OwnAddress()
    {
        Network net(2, m_protocol);
        Inbox& inbox = net.Send(0, 0, 2, 0, 0.1);
        RunUntil(1);
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 2, "a node reaches itself");
    }

    void DeviceThatIsNotWifi()
    {
        Network net(0, "");
        net.nodes.Create(3);
        NetDeviceContainer devices = SimpleNetDeviceHelper().Install(net.nodes);
        auto channel = DynamicCast<SimpleChannel>(devices.Get(0)->GetChannel());
        auto first = DynamicCast<SimpleNetDevice>(devices.Get(0));
        auto last = DynamicCast<SimpleNetDevice>(devices.Get(2));
        channel->BlackList(first, last);
        channel->BlackList(last, first);
        net.interfaces = Install(NvspHelper(), net.nodes, devices);
        Inbox& inbox = net.Send(0, 2, 5, 0, 0.1);
        RunUntil(2);
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 5, "over two hops");
    }

    /** Node 0 also has a wire to a host, which has a second address that needs a static route. */
    void CheckWire(const Ipv4RoutingHelper& routing)
    {
        Network net(3, "");
        net.interfaces = Install(routing, net.nodes, net.devices);
        auto host = CreateObject<Node>();
        InternetStackHelper().Install(host);
        NetDeviceContainer wire = SimpleNetDeviceHelper().Install({net.nodes.Get(0), host});
        Ipv4InterfaceContainer ends = Ipv4AddressHelper("10.2.0.0", "255.255.0.0").Assign(wire);
        Ipv4InterfaceContainer far =
            Ipv4AddressHelper("10.3.0.0", "255.255.0.0").Assign(wire.Get(1));
        Ipv4RoutingHelper::GetRouting<RoutingProtocol>(ends.Get(0).first->GetRoutingProtocol())
            ->GetStaticRouting()
            ->AddNetworkRouteTo("10.3.0.0", "255.255.0.0", ends.GetAddress(1), 2);
        net.nodes.Add(host);
        net.interfaces.Add(ends.Get(1));
        Inbox& onLink = net.Send(0, 3, 3, 0.1, 0.1);
        Inbox& adHoc = net.Send(0, 2, 3, 0.1, 0.1);
        Inbox& routed = net.Listen(3, 5000);
        net.StartClient(0, InetSocketAddress(far.GetAddress(0, 1), 5000), 3, 0.1, 0.1, 64);
        RunUntil(2);
        NS_TEST_EXPECT_MSG_EQ(onLink.count, 3, "over the wire");
        NS_TEST_EXPECT_MSG_EQ(routed.count, 3, "by the static route");
        NS_TEST_EXPECT_MSG_EQ(adHoc.count, 3, "over the air");
    }

    void WireBesideTheRadio()
    {
        CheckWire(NvspHelper());
    }

    void InAList()
    {
        Ipv4ListRoutingHelper list;
        list.Add(Ipv4StaticRoutingHelper(), 0);
        list.Add(NvspHelper(), 10);
        CheckWire(list);
        Simulator::Destroy();
        SmfHelper smf;
        smf.SetUnicast(list);
        CheckWire(smf);
        Simulator::Destroy();
        CheckWire(SmfHelper());
    }
};

class AdapterSuite : public TestSuite
{
  public:
    AdapterSuite()
        : TestSuite("hopcast-adapter")
    {
        using S = AdapterStory;
        for (const char* radio : {"wifi", "fast", "token"})
        {
            AddTestCase(new S("links have signals", &S::LinksHaveSignals, radio));
        }
        AddTestCase(new S("parameters are attributes", &S::Attributes));
        AddTestCase(new S("bounds survive conversion", &S::BoundsSurviveConversion));
        AddTestCase(new S("speed is the mobility model's", &S::SpeedComesFromTheMobilityModel));
        AddTestCase(new S("the table is printed", &S::PrintsItsTable));
        AddTestCase(new S("a full queue is no link failure", &S::FullQueueIsNoLinkFailure));
        AddTestCase(new S("a break is noticed with RTS on", &S::BreakUnderRtsCts));
        AddTestCase(new S("the TTL is exact", &S::TtlIsExact));
        AddTestCase(new S("a node reaches itself", &S::OwnAddress));
        AddTestCase(new S("a device that is not WiFi", &S::DeviceThatIsNotWifi));
        AddTestCase(new S("a wire beside the radio", &S::WireBesideTheRadio));
        AddTestCase(new S("under a list or a multicast protocol", &S::InAList));
    }
} g_adapterSuite;

} // namespace ns3::hopcast::test
