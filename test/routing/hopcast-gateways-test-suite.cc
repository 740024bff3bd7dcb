// SPDX-License-Identifier: GPL-2.0-only
/* Gateways under every unicast protocol, in a network of ns-3's own helpers. */
#include "../common/hopcast-stock-network.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/csma-helper.h"
#include "ns3/hopcast-gateway-agent.h"
#include "ns3/hopcast-gateway-helper.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast::test
{

/**
 * WEST - WEST_RELAY - CAR      EAST_RELAY - EAST, with the two ends on a wire to the server. The
 * server's own route to the ad hoc network is through WEST.
 */
struct Road : Network
{
    enum : uint32_t
    {
        WEST,
        WEST_RELAY,
        CAR,
        EAST_RELAY,
        EAST,
        SERVER
    };

    Road(const std::string& protocol, bool isServerARouter)
        : Network(0, "")
    {
        nodes.Create(SERVER);
        MobilityHelper().Install(nodes);
        const double steps[] = {0, 1, 2, 6, 7};
        for (uint32_t i = 0; i < SERVER; i++)
        {
            nodes.Get(i)->GetObject<MobilityModel>()->SetPosition({STEP * steps[i], 0, 0});
        }
        devices = InstallStockWifi(nodes, "b");
        InstallStockStack(nodes, protocol);
        interfaces = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);

        NodeContainer server(1);
        NodeContainer gateways(nodes.Get(WEST), nodes.Get(EAST));
        InternetStackHelper().Install(server);
        CsmaHelper csma;
        csma.SetChannelAttribute("DataRate", StringValue("100Mbps"));
        wired = Ipv4AddressHelper("192.168.1.0", "255.255.255.0")
                    .Assign(csma.Install(NodeContainer(gateways, server)));
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(wired.Get(2).first)
            ->AddNetworkRouteTo("10.1.1.0", "255.255.255.0", wired.GetAddress(0), 1);
        GatewayHelper().Install(nodes, gateways, isServerARouter ? server : NodeContainer());
        nodes.Add(server);
        interfaces.Add(wired.Get(2));
    }

    Ipv4Address GetGateway(uint32_t node) const
    {
        return nodes.Get(node)->GetObject<GatewayAgent>()->GetGateway(wired.GetAddress(2));
    }

    /** The two halves become one row. */
    void Close() const
    {
        Move(0, EAST_RELAY, 3);
        Move(0, EAST, 4);
    }

    Ipv4InterfaceContainer wired;
};

class GatewayStory : public Story<GatewayStory>
{
  public:
    using Story::Story;

    void BothWays()
    {
        Road road(m_protocol, false);
        Inbox& up = road.Send(Road::EAST_RELAY, Road::SERVER, 10, 15, 0.5, 3000);
        Inbox& down = road.Send(Road::SERVER, Road::EAST_RELAY, 10, 15.25, 0.5, 3000);
        Inbox& near = road.Send(Road::SERVER, Road::CAR, 10, 15.1, 0.5);
        RunUntil(22);
        NS_TEST_EXPECT_MSG_EQ(up.count, 10, "to the wire, in fragments");
        NS_TEST_EXPECT_MSG_EQ(down.count, 10, "from it, through the other gateway");
        NS_TEST_EXPECT_MSG_EQ(down.lastSize, 3000, "whole");
        NS_TEST_EXPECT_MSG_EQ(near.count, 10, "over two hops");
        NS_TEST_EXPECT_MSG_EQ(road.GetGateway(Road::CAR), Ipv4Address("10.1.1.1"), "its own");
    }

    void Transfer(uint32_t from, uint32_t to)
    {
        constexpr uint32_t BYTES = 1000000;
        Road road(m_protocol, false);
        InetSocketAddress address(road.interfaces.GetAddress(to), 80);
        BulkSendHelper sender("ns3::TcpSocketFactory", address);
        sender.SetAttribute("MaxBytes", UintegerValue(BYTES));
        sender.Install(road.nodes.Get(from)).Start(Seconds(15));
        auto sink = DynamicCast<PacketSink>(
            PacketSinkHelper("ns3::TcpSocketFactory", address).Install(road.nodes.Get(to)).Get(0));
        // Hidden nodes break links, and a table-driven protocol mends them slowly.
        auto waitFor = [&sink](uint32_t bytes) {
            while (sink->GetTotalRx() < bytes && Now() < Seconds(600))
            {
                RunUntil(Now().GetSeconds() + 0.1);
            }
        };
        waitFor(BYTES / 4);
        NS_TEST_EXPECT_MSG_EQ(road.GetGateway(Road::CAR), Ipv4Address("10.1.1.1"), "one gateway");
        NS_TEST_EXPECT_MSG_LT(sink->GetTotalRx(), BYTES / 2, "it is far from done");
        road.Move(0, Road::CAR, 5);
        waitFor(BYTES);
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), BYTES, "it ends through the other");
        NS_TEST_EXPECT_MSG_EQ(road.GetGateway(Road::CAR), Ipv4Address("10.1.1.5"), "the other");
    }

    void Upload()
    {
        Transfer(Road::CAR, Road::SERVER);
    }

    void Download()
    {
        Transfer(Road::SERVER, Road::CAR);
    }

    void Outage(bool losesRadio, bool losesWire)
    {
        Road road(m_protocol, losesWire);
        road.Close();
        for (uint32_t interface : {1, 2})
        {
            if (interface == 1 ? losesRadio : losesWire)
            {
                Simulator::Schedule(Seconds(20),
                                    &Ipv4::SetDown,
                                    road.wired.Get(0).first,
                                    interface);
            }
        }
        Inbox& up = road.Send(Road::WEST_RELAY, Road::SERVER, 100, 15, 0.25);
        Inbox& down = road.Send(Road::SERVER, Road::WEST_RELAY, 100, 15.1, 0.25);
        RunUntil(19.9);
        NS_TEST_EXPECT_MSG_EQ(road.GetGateway(Road::WEST_RELAY),
                              Ipv4Address("10.1.1.1"),
                              "nearest");
        RunUntil(41);
        for (const Inbox* inbox : {&up, &down})
        {
            NS_TEST_EXPECT_MSG_EQ(inbox->CountBetween(17, 20), 12, "before");
            NS_TEST_EXPECT_MSG_EQ(inbox->CountBetween(30, 40), 40, "after");
        }
    }

    void RadioGoes()
    {
        Outage(true, false);
    }

    void WireGoes()
    {
        Outage(false, true);
    }

    void AllGoes()
    {
        Outage(true, true);
    }

    // Each gateway hears the other's default route, here one that has come after the start.
    void DefaultRoutes()
    {
        Road road(m_protocol, true);
        road.Close();
        road.Move(15, Road::EAST, 40);
        RunUntil(3);
        for (uint32_t gateway : {Road::WEST, Road::EAST})
        {
            road.nodes.Get(gateway)
                ->GetObject<RoutingProtocol>()
                ->GetStaticRouting()
                ->SetDefaultRoute(road.wired.GetAddress(2), 2);
        }
        road.Move(2, Road::WEST, 3, 100);
        road.Move(7, Road::WEST, 0);
        Inbox& down = road.Send(Road::SERVER, Road::WEST_RELAY, 40, 12.1, 0.25);
        RunUntil(26);
        auto agent = road.nodes.Get(Road::WEST_RELAY)->GetObject<GatewayAgent>();
        NS_TEST_EXPECT_MSG_EQ(agent->GetGateway("203.0.113.1"), Ipv4Address("10.1.1.1"), "default");
        NS_TEST_EXPECT_MSG_EQ(down.CountBetween(20, 26), 20, "not by the gateway that has left");
    }

    void Mistakes()
    {
        StockNetwork net("aodv", "b");
        std::string complaint;
        try
        {
            GatewayHelper().Install(net.nodes, net.nodes.Get(0));
        }
        catch (const std::invalid_argument& error)
        {
            complaint = error.what();
        }
        NS_TEST_EXPECT_MSG_EQ(complaint.rfind("node 0 runs none of hopcast's", 0), 0, complaint);
    }
};

class GatewaySuite : public TestSuite
{
  public:
    GatewaySuite()
        : TestSuite("hopcast-gateways")
    {
        using S = GatewayStory;
        for (const ProtocolInfo& protocol : GetProtocols())
        {
            if (protocol.core && !protocol.isMulticast)
            {
                AddTestCase(new S("UDP goes both ways", &S::BothWays, protocol.name));
                AddTestCase(new S("an upload survives a change", &S::Upload, protocol.name));
            }
        }
        for (const char* name : {"nvsp", "aodv-ll", "olsr-ll", "gpsr", "odmrp"})
        {
            AddTestCase(new S("a download survives a change", &S::Download, name));
            AddTestCase(new S("a gateway's radio goes", &S::RadioGoes, name));
            AddTestCase(new S("its wire goes", &S::WireGoes, name));
            AddTestCase(new S("both go", &S::AllGoes, name));
        }
        AddTestCase(new S("default routes", &S::DefaultRoutes));
        AddTestCase(new S("ns-3's protocols are refused", &S::Mistakes, "aodv"));
    }
} g_gatewaySuite;

} // namespace ns3::hopcast::test
