// SPDX-License-Identifier: GPL-2.0-only
/* Each metric on a network so small that its value can be worked out. */
#include "../common/hopcast-test-network.h"

#include "ns3/hopcast-measured-run.h"
#include "ns3/hopcast-traffic-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/simulator.h"

namespace ns3::hopcast::test
{

class MeasurementStory : public Story<MeasurementStory>
{
  public:
    using Story::Story;

    /** Four packets a second from node 0. */
    static Results Measure(const Network& net,
                           uint32_t to,
                           double start,
                           double stop,
                           double skip = 0)
    {
        Measurement measurement(net.nodes, RANGE);
        measurement.SetWindow(Seconds(start + skip), Seconds(stop));
        measurement.Watch(
            TrafficHelper().Install(net.interfaces, {{0, to}}, Seconds(start), Seconds(stop)));
        RunUntil(stop + 5);
        return measurement.GetResults();
    }

    void CountsAlike()
    {
        Results results = Measure(Network(4, m_protocol), 3, 40, 55, 5);
        NS_TEST_EXPECT_MSG_EQ(results.sent, 40, "sent");
        NS_TEST_EXPECT_MSG_EQ(results.reachable, 40, "reachable");
        NS_TEST_EXPECT_MSG_EQ(results.delivered, 40, "delivered");
        NS_TEST_EXPECT_MSG_EQ(results.dataTransmissions, 120, "three for each");
        NS_TEST_EXPECT_MSG_EQ(results.meanHops.value_or(0), 3, "hops");
        NS_TEST_EXPECT_MSG_EQ(results.shortestHops.value_or(0), 3, "shortest hops");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.routeLifetime.value_or(0), 10, 0.05, "one route");
        bool isPeriodic = m_protocol != "nvsp" && m_protocol != "dsr";
        NS_TEST_EXPECT_MSG_EQ((results.controlPackets > 0),
                              isPeriodic,
                              "control on a settled route");
    }

    void ControlTraffic()
    {
        Results results = Measure(Network(4, m_protocol), 3, 1, 11);
        // Requests of 12, 20 and 28 bytes and three replies of 21, each under 28 of UDP and IP.
        NS_TEST_EXPECT_MSG_EQ(results.controlPackets, 6, "packets");
        NS_TEST_EXPECT_MSG_EQ(results.controlBytes, 60 + 63 + 6 * 28, "bytes");
        NS_TEST_EXPECT_MSG_EQ(results.dataBytes, 120UL * 540, "data bytes");
        NS_TEST_EXPECT_MSG_EQ(results.arpPackets, 0, "neighbours' addresses are known");
    }

    void EnergyAndDelay()
    {
        Network net(3, m_protocol);
        net.Move(0, 2, 0.5); // it overhears everything
        Results results = Measure(net, 1, 1, 12, 1);
        // After a preamble of 192 us, at 2 Mb/s: 512 bytes under 64 of headers, and an ACK of 14.
        double data = 192e-6 + 576 * 4e-6;
        double ack = 192e-6 + 14 * 4e-6;
        NS_TEST_EXPECT_MSG_EQ_TOL(results.energyPerPacket.value_or(0),
                                  (data + ack) * (1.4 + 2 * 0.967),
                                  1e-9,
                                  "energy");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.idleEnergy.value_or(0),
                                  3 * (10 - 40 * (data + ack)) * 0.83,
                                  1e-9,
                                  "idle");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.airtime, 40 * (data + ack), 1e-9, "airtime");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.medianDelay.value_or(0), data + 50e-6, 2e-6, "with DIFS");
    }

    void PowersOfTheScript()
    {
        Network net(3, m_protocol);
        net.Move(0, 2, 0.5);
        Measurement measurement(net.nodes);
        measurement.SetWindow(Seconds(2), Seconds(12));
        measurement.SetPower(2, 1);
        measurement.SetIdlePower(0.5);
        measurement.SetFreeOverhearing(true);
        measurement.Watch(
            TrafficHelper().Install(net.interfaces, {{0, 1}}, Seconds(1), Seconds(12)));
        RunUntil(13);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ_TOL(results.energy, 3 * results.airtime, 1e-9, "one pays to receive");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.idleEnergy.value_or(0),
                                  1.5 * (10 - results.airtime),
                                  1e-9,
                                  "idle");
    }

    // The queue is full before the window opens, and nothing that is sent within it gets out then.
    void ThroughputHasEarlierPackets()
    {
        Network net(2, m_protocol);
        TrafficHelper traffic;
        traffic.SetRate(1000);
        Measurement measurement(net.nodes);
        measurement.SetWindow(Seconds(3), Seconds(3.2));
        measurement.Watch(traffic.Install(net.interfaces, {{0, 1}}, Seconds(1), Seconds(4)));
        RunUntil(6);
        NS_TEST_EXPECT_MSG_EQ_TOL(measurement.GetResults().throughput.value_or(0), 1.3e6, 1e5, "");
    }

    void Partition()
    {
        Network net(3, m_protocol);
        net.Move(50, 2, 9);
        Results results = Measure(net, 2, 40, 80);
        uint64_t dropped = 0;
        for (const auto& [reason, count] : results.drops)
        {
            dropped += count;
        }
        NS_TEST_EXPECT_MSG_EQ(results.sent, 160, "also what the socket refused");
        NS_TEST_EXPECT_MSG_EQ(results.reachable, 40, "reachable");
        NS_TEST_EXPECT_MSG_EQ(results.deliveryRatio.value_or(0), 0.25, "of all");
        NS_TEST_EXPECT_MSG_EQ(results.reachableDeliveryRatio.value_or(0), 1, "of the reachable");
        NS_TEST_EXPECT_MSG_EQ(dropped, 120, "each loss has one reason");
        NS_TEST_EXPECT_MSG_GT(results.controlPackets, 5, "the protocol's messages are recognised");
    }

    // Four packets arrive. The next is tried seven times, since the relay has made way for another.
    void CausesOfFramesAndLosses()
    {
        Network net(4, m_protocol);
        net.Move(0, 3, 1, 5000);
        net.Move(2.9, 3, 1);
        net.Move(2.9, 1, 1, 5000);
        Measurement measurement(net.nodes, RANGE);
        measurement.SetWindow(Seconds(2), Seconds(3.2));
        net.Send(0, 2, 9, 1, 0.25);
        measurement.Watch(net.applications);
        RunUntil(5);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.delivered, 4, "delivered");
        NS_TEST_EXPECT_MSG_EQ(results.losses.size(), 1, "one cause");
        NS_TEST_EXPECT_MSG_EQ(results.losses["brokenLink"], 1, "the relay was out of range");
        NS_TEST_EXPECT_MSG_EQ(results.retries, 6, "retries");
        NS_TEST_EXPECT_MSG_EQ(results.vainRetries, 6, "all in vain");
        NS_TEST_EXPECT_MSG_EQ(results.macFrames, 8 + 2, "ACKs of packets, and of a route's reply");
    }

    // The same path serves for 10 s, is gone for 10 s, and serves again.
    void RouteLifetimeLeavesOutGaps()
    {
        Network net(3, m_protocol);
        net.Move(11, 1, 1, 5000);
        net.Move(21, 1, 1);
        Inbox& inbox = net.Send(0, 2, 160, 1, 0.25);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        RunUntil(46);
        NS_TEST_ASSERT_MSG_EQ(inbox.CountBetween(0, 21), 40, "before the gap");
        NS_TEST_ASSERT_MSG_GT(inbox.count, 40, "after it");
        // The search waits at random, so each spell is timed from its first arrival.
        double first = 11 - inbox.arrivals[0].GetSeconds();
        double second = 41 - inbox.arrivals[40].GetSeconds();
        NS_TEST_EXPECT_MSG_EQ_TOL(measurement.GetResults().routeLifetime.value_or(0),
                                  (first + second) / 2,
                                  0.01, // what a packet takes over two hops
                                  "mean");
    }

    // Of ten packets a second apart, the 4th to 7th are lost although every link is in range.
    void RouteLifetimeLeavesOutLosses()
    {
        Network net(2, "");
        TopologyOracle oracle(net.nodes, RANGE);
        RouteTimer timer;
        for (int second = 1; second <= 10; second++)
        {
            RunUntil(second);
            uint64_t number = timer.NoteSent(oracle);
            if (second < 4 || second > 7)
            {
                timer.NoteDelivered(number, {0, 1});
            }
        }
        NS_TEST_EXPECT_MSG_EQ_TOL(timer.GetMeanLifetime().value_or(0), 6, 1e-9, "one route");
    }

    // A relay passes on its copy after the source has sent the packet anew.
    void RelayHoldsAPacketThatItsSourceRepeats()
    {
        Network net(3, "");
        MeasuredRun run(net.nodes, RANGE);
        auto packet = Create<Packet>();
        run.packets.NoteSent({packet->GetUid(), 0, 0, {}, {2}});
        run.packets.NoteQueued(packet, 0);
        Ptr<Packet> held = packet->Copy();
        run.packets.NoteQueued(packet, 0);
        run.packets.NoteQueued(held, 1);
        run.packets.NoteDelivered(held, 2);
        NS_TEST_EXPECT_MSG_EQ(run.packets.GetResults().meanHops.value_or(0), 2, "by the relay");
    }

    void Percentiles()
    {
        Network net(2, "");
        MeasuredRun run(net.nodes, RANGE);
        run.packets.GetCounts().SetDeadline(Seconds(50));
        for (int delay = 200; delay >= 1; delay--)
        {
            auto packet = Create<Packet>();
            run.packets.NoteSent({packet->GetUid(), 0, 0, {}, {1}});
            for (int copies = delay == 7 ? 2 : 1; copies > 0; copies--)
            {
                ScheduleCall(Seconds(delay),
                             [&run, packet] { run.packets.NoteDelivered(packet, 1); });
            }
        }
        RunUntil(251);
        Results results = run.packets.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.meanDelay.value_or(0), 100.5, "mean");
        NS_TEST_EXPECT_MSG_EQ(results.medianDelay.value_or(0), 100, "median");
        NS_TEST_EXPECT_MSG_EQ(results.delay95.value_or(0), 190, "95th");
        NS_TEST_EXPECT_MSG_EQ(results.delay99.value_or(0), 198, "99th");
        NS_TEST_EXPECT_MSG_EQ(results.onTimeRatio.value_or(0), 0.25, "the deadline itself is met");
        NS_TEST_EXPECT_MSG_EQ(results.duplicates, 1, "a second copy is no delivery");
    }

    // It is on for a second, and off for the next.
    void PausesOfAStockSource()
    {
        Network net(2, m_protocol);
        net.Listen(1, 9);
        OnOffHelper source("ns3::UdpSocketFactory",
                           InetSocketAddress(net.interfaces.GetAddress(1), 9));
        source.SetAttribute("DataRate", DataRateValue(DataRate(40960)));
        net.applications.Add(source.Install(net.nodes.Get(0)));
        Measurement measurement(net.nodes);
        measurement.Watch(net.applications);
        RunUntil(1.99);
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().routeLifetime.has_value(), true, "so far");
        RunUntil(10);
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().routeLifetime.has_value(), false, "pauses");
    }

    void UndefinedIsEmpty()
    {
        Network net(2, m_protocol);
        net.Move(0, 1, 9);
        Results results = Measure(net, 1, 1, 3);
        NS_TEST_EXPECT_MSG_EQ(results.deliveryRatio.value_or(-1), 0, "nothing arrives");
        for (const auto& metric : {results.reachableDeliveryRatio,
                                   results.meanDelay,
                                   results.delay95,
                                   results.meanHops,
                                   results.shortestHops,
                                   results.routeLifetime,
                                   results.energyPerPacket})
        {
            NS_TEST_EXPECT_MSG_EQ(metric.has_value(), false, "undefined");
        }
    }

    void OnOffApplication()
    {
        Network net(3, m_protocol);
        InetSocketAddress address(net.interfaces.GetAddress(2), 9);
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(DataRate(8000), 100);
        ApplicationContainer applications = source.Install(net.nodes.Get(0));
        applications.Stop(Seconds(2.05));
        applications.Add(
            PacketSinkHelper("ns3::UdpSocketFactory", address).Install(net.nodes.Get(2)));
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(applications);
        RunUntil(3);
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().delivered, 20, "delivered");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().dataTransmissions, 40, "transmitted");
    }

    // Node 3 is a member throughout. Node 1 joins after 12 packets, and leaves after 8 more.
    void GroupsAlike()
    {
        Network net(4, m_protocol);
        Join(net.nodes.Get(3), GROUP);
        Simulator::Schedule(Seconds(43), &Join, net.nodes.Get(1), GROUP, Ipv4Address::GetAny());
        Simulator::Schedule(Seconds(45), &Leave, net.nodes.Get(1), GROUP, Ipv4Address::GetAny());
        bool hasCopies = m_protocol == "olsr";
        TrafficHelper traffic;
        traffic.SetUnicastCopies(hasCopies);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(
            traffic.InstallGroups(net.interfaces, {{GROUP, {0}}}, Seconds(40), Seconds(50)));
        RunUntil(51);
        Results results = measurement.GetResults();
        uint64_t transmissions = hasCopies ? 40 * 3 + 8 : 40 * 4;
        NS_TEST_EXPECT_MSG_EQ(results.sent, 40, "sent");
        NS_TEST_EXPECT_MSG_EQ(results.expected, 48, "expected");
        NS_TEST_EXPECT_MSG_EQ(results.delivered, 48, "delivered");
        NS_TEST_EXPECT_MSG_EQ(results.duplicates, 0, "duplicates");
        NS_TEST_EXPECT_MSG_EQ(results.dataTransmissions, transmissions, "transmissions");
        NS_TEST_EXPECT_MSG_EQ(results.transmissionsPerDelivery.value_or(0),
                              transmissions / 48.0,
                              "for each");
        NS_TEST_EXPECT_MSG_EQ(results.meanHops.value_or(0), (40 * 3 + 8) / 48.0, "hops");
        NS_TEST_EXPECT_MSG_EQ(results.joins, 1, "joins");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.joinLatency.value_or(-1),
                                  0.13,
                                  0.13,
                                  "within an interval");
        NS_TEST_EXPECT_MSG_EQ(results.routeLifetime.has_value(), false, "a group has no route");
    }

    void RangeIsExact()
    {
        for (double distance : {RANGE - 0.1, RANGE + 0.1})
        {
            Network net(2, m_protocol);
            net.Move(0, 1, 0, distance);
            Results results = Measure(net, 1, 1, 2);
            uint64_t expected = distance < RANGE ? 4 : 0;
            NS_TEST_EXPECT_MSG_EQ(results.delivered, expected, "the radio at " << distance);
            NS_TEST_EXPECT_MSG_EQ(results.reachable, expected, "the oracle at " << distance);
            Simulator::Destroy();
        }
    }

    void InterfaceDownIsUnreachable()
    {
        Network net(3, m_protocol);
        net.SwitchOff(1, 3, 5);
        NS_TEST_EXPECT_MSG_EQ(Measure(net, 2, 1, 11).reachable, 32, "for two seconds of ten");
    }
};

class MeasurementSuite : public TestSuite
{
  public:
    MeasurementSuite()
        : TestSuite("hopcast-measurement")
    {
        using S = MeasurementStory;
        for (const char* name : {"nvsp", "forp", "aodv", "olsr", "dsdv", "dsr"})
        {
            AddTestCase(new S("a still chain", &S::CountsAlike, name));
            AddTestCase(new S("a partition", &S::Partition, name));
        }
        for (const char* name : {"smf-cf", "ns3-flood", "olsr"})
        {
            AddTestCase(new S("a group", &S::GroupsAlike, name));
        }
        AddTestCase(new S("control traffic", &S::ControlTraffic));
        for (const char* name : {"minhop", "minhop@fast"})
        {
            AddTestCase(new S("causes of frames and losses", &S::CausesOfFramesAndLosses, name));
        }
        AddTestCase(new S("energy and delay", &S::EnergyAndDelay));
        AddTestCase(new S("a script's powers", &S::PowersOfTheScript));
        AddTestCase(new S("throughput", &S::ThroughputHasEarlierPackets));
        AddTestCase(new S("a source that pauses", &S::PausesOfAStockSource));
        AddTestCase(new S("route lifetime", &S::RouteLifetimeLeavesOutGaps));
        AddTestCase(new S("route lifetime with losses", &S::RouteLifetimeLeavesOutLosses));
        AddTestCase(new S("a held packet", &S::RelayHoldsAPacketThatItsSourceRepeats));
        AddTestCase(new S("percentiles", &S::Percentiles));
        AddTestCase(new S("undefined metrics", &S::UndefinedIsEmpty));
        AddTestCase(new S("OnOffApplication", &S::OnOffApplication));
        AddTestCase(new S("the range", &S::RangeIsExact));
        AddTestCase(new S("an interface that is down", &S::InterfaceDownIsUnreachable));
    }
} g_measurementSuite;

} // namespace ns3::hopcast::test
