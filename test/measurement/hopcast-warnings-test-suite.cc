// SPDX-License-Identifier: GPL-2.0-only
/* A measurement in a user's script says what it cannot see, and is silent otherwise. */
#include "../common/hopcast-stock-network.h"

#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/yans-wifi-channel.h"

namespace ns3::hopcast::test
{

class OwnLoss : public PropagationLossModel
{
    double DoCalcRxPower(double dbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override
    {
        return a->GetDistanceFrom(b) <= RANGE ? dbm : -1000;
    }

    int64_t DoAssignStreams(int64_t) override
    {
        return 0;
    }
};

class WarningStory : public Story<WarningStory>
{
  public:
    using Story::Story;

    void AllIsSeen()
    {
        StockNetwork net(m_protocol, "b");
        net.SendBursts(12, 20, 1);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        measurement.SetWindow(Seconds(15.001), Seconds(18.001)); // with packets on their way
        net.Move(16.0005, net.RECEIVER, 50);
        net.Move(16.5, net.RECEIVER, 2);
        RunUntil(21);
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().sent, 12, "measured");
        ExpectWarnings(measurement, {});
    }

    void TheRadiosOverruleAStatedRange()
    {
        for (double range : {150, 450})
        {
            StockNetwork net(m_protocol, "b");
            net.SendBursts(12, 20, 1);
            Measurement measurement(net.nodes, range);
            measurement.Watch(net.applications);
            RunUntil(21);
            NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().shortestHops.value_or(0), 2, range);
            ExpectWarnings(measurement, {"The radios reach 250 m, which is not the stated range"});
            Simulator::Destroy();
        }
    }

    // The loss model is a user's own, so only the frames can tell that it reaches 250 m.
    void FramesTestAStatedRange()
    {
        for (auto [range, fault] : {std::pair{150, "too short"}, {450, "too long"}, {250, ""}})
        {
            StockNetwork net(m_protocol, "b");
            DynamicCast<YansWifiChannel>(net.devices.Get(0)->GetChannel())
                ->SetPropagationLossModel(CreateObject<OwnLoss>());
            net.SendBursts(12, 20, 1);
            Measurement measurement(net.nodes, range);
            measurement.Watch(net.applications);
            RunUntil(21);
            NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().shortestHops.value_or(0),
                                  (range == RANGE ? 2 : 0),
                                  range);
            ExpectWarnings(measurement, std::vector<std::string>(range == RANGE ? 0 : 1, fault));
            Simulator::Destroy();
        }
    }

    void ARadioSleeps()
    {
        StockNetwork net(m_protocol, "b");
        Measurement measurement(net.nodes);
        Ptr<WifiPhy> phy = DynamicCast<WifiNetDevice>(net.devices.Get(net.SPARE))->GetPhy();
        ScheduleCall(Seconds(1), [phy] { phy->SetSleepMode(); });
        RunUntil(2);
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().idleEnergy.has_value(), false, "idle");
        ExpectWarnings(measurement, {"idleEnergy is null"});
    }

    void OwnBroadcasts()
    {
        StockNetwork net(m_protocol, "b");
        Measurement measurement(net.nodes, RANGE);
        SendBySocket(net, InetSocketAddress("10.1.1.255", 5555));
        RunUntil(10);
        ExpectWarnings(measurement, {"nor counted as control: 7 of UDP port 5555"});
    }

    void SocketSendsToAWatchedReceiver()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, 9);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        SendBySocket(net, InetSocketAddress("10.1.1.3", 9));
        RunUntil(10);
        ExpectWarnings(measurement,
                       {"7 packets reached a watched receiver from a sender that is not watched, "
                        "the first from 10.1.1.1",
                        "14 of UDP port 9"});
    }

    void SenderIsNotWatched()
    {
        StockNetwork net(m_protocol, "b");
        net.Send(net.SOURCE, net.RECEIVER, 5, 1, 1);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        net.Send(net.RELAY, net.RECEIVER, 5, 1.5, 1);
        RunUntil(10);
        ExpectWarnings(
            measurement,
            {"ns3::UdpClient on node 1 is a sender that is not watched", "5 of UDP port 4001"});
    }

    void NobodyJoins()
    {
        StockNetwork net(m_protocol, "b");
        net.ListenToGroups();
        Join(net.nodes.Get(net.RECEIVER), GROUP, "10.1.1.2");
        net.SendToGroup(net.SOURCE, 5, 1, 1);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        RunUntil(10);
        ExpectWarnings(measurement, {"Node 0 sent to the group 225.1.2.3, which nobody else has"});
    }

    // The relay joins two channels. The spare one is beside it, but on a third.
    void TwoRadios()
    {
        StockNetwork net(m_protocol, "b", "");
        Ipv4AddressHelper addresses("10.2.0.0", "255.255.255.0");
        auto link = [&](const NodeContainer& ends) {
            addresses.NewNetwork();
            return addresses.Assign(InstallStockWifi(ends, "b"));
        };
        link({net.nodes.Get(net.SOURCE), net.nodes.Get(net.RELAY)});
        auto far = link({net.nodes.Get(net.RELAY), net.nodes.Get(net.RECEIVER)});
        link(net.nodes.Get(net.SPARE));
        net.BringSpare(0);
        net.Move(0, net.RECEIVER, 1.1);
        net.Listen(net.RECEIVER, 9);
        net.StartClient(net.SOURCE, InetSocketAddress(far.GetAddress(1), 9), 20, 20, 0.25, 100);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        RunUntil(30);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.delivered, 20, "delivered");
        NS_TEST_EXPECT_MSG_EQ(results.dataTransmissions, 40, "on both radios");
        NS_TEST_EXPECT_MSG_EQ(results.shortestHops.value_or(0), 2, "in range, on another channel");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetOracle().IsLinked(net.RELAY, net.SPARE), false, "");
    }

  private:
    static void SendBySocket(const StockNetwork& net, InetSocketAddress to)
    {
        auto socket = Socket::CreateSocket(net.nodes.Get(0), UdpSocketFactory::GetTypeId());
        socket->SetAllowBroadcast(true);
        for (int i = 1; i <= 7; i++)
        {
            ScheduleCall(Seconds(i), [=] { socket->SendTo(Create<Packet>(100), 0, to); });
        }
    }

    void ExpectWarnings(const Measurement& measurement, const std::vector<std::string>& parts)
    {
        std::vector<std::string> warnings = measurement.GetResults().warnings;
        NS_TEST_ASSERT_MSG_EQ(warnings.size(), parts.size(), Json::Array(warnings));
        for (size_t i = 0; i < std::min(parts.size(), warnings.size()); i++)
        {
            NS_TEST_EXPECT_MSG_NE(warnings[i].find(parts[i]), std::string::npos, warnings[i]);
        }
    }
};

class WarningSuite : public TestSuite
{
  public:
    WarningSuite()
        : TestSuite("hopcast-warnings")
    {
        using S = WarningStory;
        for (const char* protocol : {"nvsp", "aodv", "smf-cf", "odmrp"})
        {
            AddTestCase(new S("none where all is seen", &S::AllIsSeen, protocol));
            AddTestCase(new S("a wrong range", &S::TheRadiosOverruleAStatedRange, protocol));
        }
        AddTestCase(new S("frames test a range", &S::FramesTestAStatedRange, "aodv"));
        AddTestCase(new S("a radio sleeps", &S::ARadioSleeps));
        AddTestCase(new S("a script's own broadcasts", &S::OwnBroadcasts));
        AddTestCase(new S("a plain socket sends", &S::SocketSendsToAWatchedReceiver));
        AddTestCase(new S("a sender is not watched", &S::SenderIsNotWatched));
        AddTestCase(new S("nobody joins for the source", &S::NobodyJoins, "smf-cf"));
        for (const char* protocol : {"aodv", "olsr"})
        {
            AddTestCase(new S("a node with two radios", &S::TwoRadios, protocol));
        }
    }
} g_warningSuite;

} // namespace ns3::hopcast::test
