// SPDX-License-Identifier: GPL-2.0-only
/* ASSM on ns-3's own unicast protocols, and what the adapter adds for ASSM, ODMRP and ADMR. */
#include "../common/hopcast-test-network.h"

#include "ns3/config.h"
#include "ns3/hopcast-datagram.h"
#include "ns3/hopcast-dsr.h"
#include "ns3/hopcast-group-helper.h"
#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-repair-timer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::hopcast::test
{

class AssmStory : public Story<AssmStory>
{
  public:
    using Story::Story;

    static void JoinAll(const Network& net, Ipv4Address group, const std::vector<uint32_t>& members)
    {
        for (uint32_t member : members)
        {
            Join(net.nodes.Get(member), group, net.interfaces.GetAddress(0));
        }
    }

    /** Node 0 sends 4 packets a second from 30.1 s on, and all is measured until `stop`. */
    static void Stream(Network& net, Measurement& measurement, double stop)
    {
        measurement.SetWindow(Seconds(30), Seconds(stop));
        net.ListenToGroups();
        net.SendToGroup(0, static_cast<uint32_t>(4 * (stop - 30)), 30.1, 0.25);
        measurement.Watch(net.applications);
    }

    void CountRouteRequests(Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t interface)
    {
        constexpr uint8_t REQUEST = 1;
        Datagram datagram = Datagram::FromPacket(packet);
        uint8_t start[9] = {};
        datagram.payload->CopyData(start, sizeof start);
        m_requests +=
            interface != 0 && datagram.GetUdpPort() == HC_AODV_PORT && start[8] == REQUEST;
    }

    uint32_t GetRequestsFor(uint32_t groupCount)
    {
        m_requests = 0;
        Network net(5, m_protocol, Air::CALM);
        for (Ipv4Address group : GroupHelper::GetAddresses(groupCount))
        {
            JoinAll(net, group, {4});
        }
        Config::ConnectWithoutContext("/NodeList/*/$ns3::Ipv4L3Protocol/Tx",
                                      MakeCallback(&AssmStory::CountRouteRequests, this));
        RunUntil(20);
        EndStory();
        return m_requests;
    }

    void OneDiscoveryForManyGroups()
    {
        uint32_t forOne = GetRequestsFor(1);
        uint32_t forMany = GetRequestsFor(10);
        NS_TEST_EXPECT_MSG_GT(forOne, 0, "there is a search");
        NS_TEST_EXPECT_MSG_LT(forMany, 2 * forOne, "and not one for each group");
    }

    void FurtherSource(const char* way, uint32_t fewest)
    {
        Config::SetDefault("ns3::hopcast::Assm::FurtherSources", StringValue(way));
        Network net(5, m_protocol, Air::CALM);
        for (uint32_t node : {0, 1, 3, 4})
        {
            SetOwner(net.nodes.Get(node), GROUP, net.interfaces.GetAddress(0));
        }
        Join(net.nodes.Get(1), GROUP);
        Join(net.nodes.Get(4), GROUP);
        auto inboxes = net.ListenToGroups();
        net.SendToGroup(3, 40, 30, 0.5, 3000);
        RunUntil(60);
        for (uint32_t node : {1, 4})
        {
            NS_TEST_EXPECT_MSG_GT(inboxes[node]->count + 1, fewest, way << " at " << node);
            NS_TEST_EXPECT_MSG_EQ(inboxes[node]->numbers.size(), inboxes[node]->count, "once");
            NS_TEST_EXPECT_MSG_EQ(inboxes[node]->lastSize, 3000, "whole");
        }
        NS_TEST_EXPECT_MSG_EQ(inboxes[0]->count + inboxes[2]->count, 0, "members only");
    }

    void Relay()
    {
        FurtherSource("relay", 40);
    }

    // These two lose what is sent before the new branch stands.
    void AdditionalGroups()
    {
        FurtherSource("groups", 36);
    }

    void SharedTree()
    {
        FurtherSource("shared", 36);
    }

    void UnknownChoice()
    {
        const char* name = "ns3::hopcast::Assm::FurtherSources";
        NS_TEST_EXPECT_MSG_EQ(Config::SetDefaultFailSafe(name, StringValue("shared")), true, "ok");
        NS_TEST_EXPECT_MSG_EQ(Config::SetDefaultFailSafe(name, StringValue("share")), false, "no");
    }

    // The member goes from the end of the row to the source's other side.
    void RepairIsTimed()
    {
        Network net(5, m_protocol, Air::CALM);
        JoinAll(net, GROUP, {2, 4});
        Measurement measurement(net.nodes, RANGE);
        Stream(net, measurement, 60);
        net.Move(40, 4, -1);
        Simulator::Schedule(Seconds(40), &Measurement::NoteJump, &measurement, net.nodes.Get(4));
        RunUntil(61);
        const auto& arrivals = std::next(net.inboxes.begin(), 4)->arrivals;
        Time first = *std::upper_bound(arrivals.begin(), arrivals.end(), Seconds(40.1));
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.repairsAwaited, 1, "only the one that jumped");
        NS_TEST_EXPECT_MSG_EQ(results.repairsDone, 1, "is served again");
        NS_TEST_EXPECT_MSG_EQ_TOL(*results.repairLatency, first.GetSeconds() - 40, 1e-9, "then");
        NS_TEST_EXPECT_MSG_LT(*results.repairOverhead, results.controlPackets, "a part");
    }

    void RepairOverhead()
    {
        RepairTimer timer;
        auto at = [](double seconds, auto step) { ScheduleCall(Seconds(seconds), step); };
        for (double seconds : {0.5, 1.1, 2.9, 3.2, 3.3})
        {
            at(seconds, [&] { timer.NoteMessage(); });
        }
        at(1, [&] { timer.NoteJump(0, Time()); });
        at(1.2, [&] {
            timer.NoteSent({0, GROUP, 1}, true);
            timer.NoteSent({0, GROUP, 2}, true);
            timer.NoteSent({3, GROUP, 2}, true);
            timer.NoteSent({0, GROUP, 4}, false);
            timer.NoteSent({0, GROUP, 4}, true);
            timer.NoteJoined(5, GROUP);
            timer.NoteSent({0, GROUP, 5}, true);
            timer.NoteSent({0, GROUP, 6}, true);
            timer.NoteLeft(6, GROUP);
            timer.NoteDelivered({0, GROUP, 1}, Seconds(0.9));
        });
        at(2, [&] { timer.NoteDelivered({0, GROUP, 1}, Seconds(1.2)); });
        at(3, [&] { timer.NoteDelivered({0, GROUP, 2}, Seconds(2.9)); });
        RunUntil(2.5);
        Results half;
        timer.AddTo(half);
        NS_TEST_EXPECT_MSG_EQ(half.repairsDone, 1, "the other still waits");
        NS_TEST_EXPECT_MSG_EQ_TOL(*half.repairLatency, 1.25, 1e-9, "and counts with its wait");
        NS_TEST_EXPECT_MSG_EQ(*half.repairOverhead, 1, "from the jump until now");
        RunUntil(4);
        Results whole;
        timer.AddTo(whole);
        NS_TEST_EXPECT_MSG_EQ(whole.repairsAwaited, 2, "the jumper's receivers");
        NS_TEST_EXPECT_MSG_EQ_TOL(*whole.repairLatency, 1.5, 1e-9, "an old packet is no repair");
        NS_TEST_EXPECT_MSG_EQ(*whole.repairOverhead, 3, "from the jump to the tail's end");
        NS_TEST_EXPECT_MSG_EQ_TOL(*whole.repairBackground, 2.25, 1e-9, "at one a second");
        NS_TEST_EXPECT_MSG_EQ(whole.repairsAfterLoss, 1, "the other got the first packet");
    }

    void QueriesAreCounted()
    {
        Network net(5, m_protocol, Air::CALM);
        JoinAll(net, GROUP, {1});
        Measurement measurement(net.nodes, RANGE);
        Stream(net, measurement, 32);
        RunUntil(33);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.queryTransmissions, 5, "one flood");
        NS_TEST_EXPECT_MSG_EQ(results.dataTransmissions, 12, "and seven packets over one hop");
    }

    void RoutedMessagesAreControl()
    {
        Config::SetDefault("ns3::hopcast::Assm::FurtherSources", StringValue("groups"));
        Network net(2, m_protocol, Air::CALM);
        SetOwner(net.nodes.Get(0), GROUP, net.interfaces.GetAddress(1));
        Measurement measurement(net.nodes, RANGE);
        Stream(net, measurement, 60);
        measurement.SetWindow(Seconds(40), Seconds(60));
        uint32_t sent = 0;
        auto count = [&sent](Ptr<const Packet>, Ptr<Ipv4>, uint32_t interface) {
            sent += interface != 0 && Now() >= Seconds(40) ? 1 : 0;
        };
        Config::ConnectWithoutContext("/NodeList/*/$ns3::Ipv4L3Protocol/Tx", ToCallback(count));
        RunUntil(60);
        NS_TEST_EXPECT_MSG_GT(sent, 5, "the source announces itself");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().controlPackets, sent, "inside DSR's data");
    }

    void ShortHopHeader()
    {
        const uint8_t bytes[] = {17, 9, 10, 0, 0, 1, 0};
        hc_packet packet{};
        packet.protocol = HC_HOP_PROTOCOL;
        packet.length = sizeof bytes;
        hc_datagram datagram;
        hc_datagram_init(&datagram, &packet, bytes);
        NS_TEST_EXPECT_MSG_EQ(hc_datagram_unwrap(&datagram), 0, "is not read");
        NS_TEST_EXPECT_MSG_EQ(datagram.packet.length, sizeof bytes, "or changed");
    }

    void DsrBroadcaster()
    {
        auto senderOf = [](const std::vector<uint8_t>& bytes) {
            Ipv4Header header;
            header.SetSource("10.0.0.5");
            header.SetProtocol(IP_PROTOCOL_DSR);
            return FindDsrBroadcaster(Packet(bytes.data(), bytes.size()), header);
        };
        std::vector<uint8_t> request{59, 0, 0, 8, 1, 6, 0, 0, 10, 0, 0, 1};
        NS_TEST_EXPECT_MSG_EQ(senderOf(request), Ipv4Address("10.0.0.5"), "at first");
        request[5] = 14;
        NS_TEST_EXPECT_MSG_EQ(senderOf(request), Ipv4Address::GetZero(), "cut short");
        request.insert(request.end(), {10, 0, 0, 4, 10, 0, 0, 3});
        NS_TEST_EXPECT_MSG_EQ(senderOf(request), Ipv4Address("10.0.0.3"), "relayed twice");
        request[1] = 1;
        NS_TEST_EXPECT_MSG_EQ(senderOf(request), Ipv4Address("10.0.0.5"), "up to ns-3.48");
    }

  private:
    uint32_t m_requests{0};
};

class AssmSuite : public TestSuite
{
  public:
    AssmSuite()
        : TestSuite("hopcast-assm")
    {
        using S = AssmStory;
        AddTestCase(new S("one discovery for many groups", &S::OneDiscoveryForManyGroups, "assm"));
        for (const char* name : {"assm", "assm+olsr", "assm+dsr"})
        {
            AddTestCase(new S("a further source relays", &S::Relay, name));
            AddTestCase(new S("a further source gets a group", &S::AdditionalGroups, name));
            AddTestCase(new S("a further source shares the tree", &S::SharedTree, name));
        }
        for (const char* name : {"assm", "assm+dsr", "assm-triggered", "odmrp", "admr"})
        {
            AddTestCase(new S("a repair is timed", &S::RepairIsTimed, name));
        }
        AddTestCase(new S("an unknown choice is refused", &S::UnknownChoice, "assm"));
        AddTestCase(new S("repair overhead", &S::RepairOverhead, "any"));
        AddTestCase(new S("queries are counted", &S::QueriesAreCounted, "odmrp"));
        AddTestCase(new S("queries are counted", &S::QueriesAreCounted, "admr"));
        AddTestCase(new S("routed messages are control", &S::RoutedMessagesAreControl, "assm+dsr"));
        AddTestCase(new S("a short hop header", &S::ShortHopHeader, "any"));
        AddTestCase(new S("who broadcast a request of DSR", &S::DsrBroadcaster, "any"));
    }
} g_assmSuite;

} // namespace ns3::hopcast::test
