// SPDX-License-Identifier: GPL-2.0-only
/* What every unicast protocol must do on ns-3's WiFi, with stock applications. */
#include "../common/hopcast-test-network.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/hopcast-stack.h"
#include "ns3/ipv4-flow-classifier.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast::test
{

class UnicastStory : public Story<UnicastStory>
{
  public:
    using Story::Story;

    void UdpFromAColdStart()
    {
        Network net(5, m_protocol);
        Inbox& inbox = net.Send(0, 4, 20, 0, 0.25);
        RunUntil(10);
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 20, "every datagram arrives");
        NS_TEST_EXPECT_MSG_EQ(inbox.numbers.size(), 20, "and once");
    }

    void TcpFromAColdStart()
    {
        Network net(5, m_protocol);
        InetSocketAddress address(net.interfaces.GetAddress(4), 80);
        BulkSendHelper sender("ns3::TcpSocketFactory", address);
        sender.SetAttribute("MaxBytes", UintegerValue(200000));
        sender.Install(net.nodes.Get(0));
        auto sink = PacketSinkHelper("ns3::TcpSocketFactory", address).Install(net.nodes.Get(4));
        RunUntil(60);
        NS_TEST_EXPECT_MSG_EQ(DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx(), 200000, "bytes");
    }

    void Fragments()
    {
        Network net(5, m_protocol);
        Inbox& inbox = net.Send(0, 4, 1, 1, 1, 5000);
        RunUntil(10);
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 1, "the datagram arrives");
        NS_TEST_EXPECT_MSG_EQ(inbox.lastSize, 5000, "whole");
    }

    void BurstBeforeARoute()
    {
        Network net(5, m_protocol);
        Inbox& inbox = net.Send(0, 4, 100, 0, 0.0001);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        RunUntil(60);
        Results results = measurement.GetResults();
        uint64_t traced = 0;
        for (const auto& [reason, count] : results.drops)
        {
            traced += reason == "untraced" ? 0 : count;
        }
        NS_TEST_EXPECT_MSG_EQ(inbox.numbers.size(), inbox.count, "none arrives twice");
        NS_TEST_EXPECT_MSG_EQ(inbox.count + traced, 100, "each arrives or has a traced drop");
        UintegerValue room;
        net.nodes.Get(0)->GetObject<RoutingProtocol>()->GetAttribute("BufferSize", room);
        NS_TEST_EXPECT_MSG_EQ(results.drops["bufferFull"], (room.Get() == 64 ? 36 : 0), "the rest");
        NS_TEST_EXPECT_MSG_GT(inbox.count, 50, "most of the buffer arrives");
    }

    void RelayIsReplaced()
    {
        Network net(6, m_protocol);
        net.Move(0, 5, 2, 5000);
        net.Move(10, 2, 2, -5000);
        net.Move(10, 5, 2, 20);
        Inbox& inbox = net.Send(0, 4, 160, 0.1, 0.25);
        RunUntil(41);
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(0, 10), 40, "before");
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(30, 40), 40, "after");
    }

    void LongPartition()
    {
        Network net(5, m_protocol);
        net.Move(10, 2, 2, 5000);
        net.Move(310, 2, 2);
        Inbox& inbox = net.Send(0, 4, 340, 0.1, 1);
        RunUntil(341);
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(10, 310), 0, "during");
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(330, 340), 10, "after");
    }

    void InterfacesGoDownAndUp()
    {
        Network net(5, m_protocol);
        const uint32_t victims[] = {0, 2, 4};
        for (uint32_t i = 0; i < 3; i++)
        {
            net.SwitchOff(victims[i], 40 * i + 10, 40 * i + 20);
        }
        Inbox& inbox = net.Send(0, 4, 1000, 0.1, 0.25);
        RunUntil(131);
        for (uint32_t i = 0; i < 3; i++)
        {
            NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(40 * i + 10, 40 * i + 20), 0, victims[i]);
            NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(40 * i + 40, 40 * i + 50), 40, victims[i]);
        }
    }

    // Both send their first request, which has the same number, through the same relays.
    void TwoSources()
    {
        Network net(6, m_protocol);
        net.Move(0, 5, 0, 20);
        Inbox& first = net.Send(0, 4, 1, 5, 1);
        Inbox& second = net.Send(5, 4, 1, 5.15, 1);
        RunUntil(5.45);
        NS_TEST_EXPECT_MSG_EQ(first.count, 1, "without a second request");
        NS_TEST_EXPECT_MSG_EQ(second.count, 1, "without a second request");
    }

    void FlowMonitorAgrees()
    {
        Network net(6, m_protocol);
        net.Move(0, 5, 2, 5000);
        net.Move(10, 2, 2, -5000);
        net.Move(17, 5, 2, 20);
        net.Move(19, 4, 4, 5000);
        net.Send(0, 4, 80, 0.1, 0.25);
        net.Send(3, 1, 70, 0.2, 0.3);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        FlowMonitorHelper helper;
        helper.SetMonitorAttribute("MaxPerHopDelay", TimeValue(Seconds(40)));
        Ptr<FlowMonitor> monitor = helper.Install(net.nodes);
        RunUntil(40);

        FlowMonitor::FlowStats total{};
        auto classifier = DynamicCast<Ipv4FlowClassifier>(helper.GetClassifier());
        for (const auto& [flow, stats] : monitor->GetFlowStats())
        {
            if (!hc_is_neighbour_port(classifier->FindFlow(flow).destinationPort))
            {
                total.txPackets += stats.txPackets;
                total.rxPackets += stats.rxPackets;
                total.timesForwarded += stats.timesForwarded;
                total.delaySum += stats.delaySum;
            }
        }
        Results results = measurement.GetResults();
        double received = total.rxPackets;
        NS_TEST_EXPECT_MSG_EQ(results.sent, 150, "sent");
        NS_TEST_EXPECT_MSG_EQ(results.sent, total.txPackets, "sent");
        NS_TEST_EXPECT_MSG_LT(results.delivered, 150, "a receiver has left for good");
        NS_TEST_EXPECT_MSG_EQ(results.delivered, total.rxPackets, "delivered");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.meanDelay.value_or(0),
                                  total.delaySum.GetSeconds() / received,
                                  1e-9,
                                  "delay");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.meanHops.value_or(0),
                                  1 + total.timesForwarded / received,
                                  1e-9,
                                  "hops");
    }
};

class UnicastSuite : public TestSuite
{
  public:
    UnicastSuite()
        : TestSuite("hopcast-unicast")
    {
        using S = UnicastStory;
        std::vector<std::string> names{"lanmar#3",
                                       "dfr#3",
                                       "cgsr@token",
                                       "flat-dsdv@token",
                                       "nvsp@fast",
                                       "dfr@fast"};
        for (const ProtocolInfo& protocol : GetProtocols())
        {
            if (protocol.core && !protocol.isMulticast)
            {
                names.push_back(protocol.name);
            }
        }
        for (const std::string& name : names)
        {
            AddTestCase(new S("UDP crosses four hops", &S::UdpFromAColdStart, name));
            AddTestCase(new S("TCP crosses four hops", &S::TcpFromAColdStart, name));
            AddTestCase(new S("5000 bytes arrive whole", &S::Fragments, name));
            AddTestCase(new S("a burst is accounted for", &S::BurstBeforeARoute, name));
            AddTestCase(new S("a relay is replaced", &S::RelayIsReplaced, name));
            AddTestCase(new S("a partition of 300 s heals", &S::LongPartition, name));
            AddTestCase(new S("interfaces go down and up", &S::InterfacesGoDownAndUp, name));
            AddTestCase(new S("two sources find routes", &S::TwoSources, name));
            AddTestCase(new S("FlowMonitor agrees", &S::FlowMonitorAgrees, name));
        }
    }
} g_unicastSuite;

} // namespace ns3::hopcast::test
