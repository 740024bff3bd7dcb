// SPDX-License-Identifier: GPL-2.0-only
/* The tuned protocols, in a script of ns-3's own helpers. */
#include "../common/hopcast-stock-network.h"

#include "ns3/arp-cache.h"
#include "ns3/config.h"
#include "ns3/dsr-main-helper.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-routing-helper.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopcast::test
{

class TunedStory : public Story<TunedStory>
{
  public:
    using Story::Story;

    void NeedsNoArpAndMendsABreak()
    {
        StockNetwork net(m_protocol + "-tuned", "b");
        Inbox& inbox = net.SendBursts(12, 35, 1);
        net.Move(22.1, net.RELAY, 1, -5e3);
        net.BringSpare(22.1);
        RunUntil(36);
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(17, 22), 20, "before");
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(30, 35), 20, "after");
        auto ipv4 = net.nodes.Get(net.SOURCE)->GetObject<Ipv4L3Protocol>();
        ArpCache::Entry* entry = ipv4->GetInterface(1)->GetArpCache()->Lookup("10.1.1.4");
        NS_TEST_EXPECT_MSG_EQ(entry && entry->IsPermanent(), true, "the spare's entry");
    }

    void LeavesThePlainOneAndTheUsersDefault()
    {
        NS_TEST_EXPECT_MSG_EQ(GetHelloInterval(*MakeUnicastHelper("olsr-tuned")),
                              MilliSeconds(250),
                              "tuned");
        NS_TEST_EXPECT_MSG_EQ(GetHelloInterval(*MakeUnicastHelper("olsr")), Seconds(2), "plain");
        auto earlier = MakeUnicastHelper("olsr-tuned");
        Config::SetDefault("ns3::olsr::RoutingProtocol::HelloInterval", TimeValue(Seconds(2)));
        NS_TEST_EXPECT_MSG_EQ(GetHelloInterval(*earlier), Seconds(2), "the user's");
    }

    void ReplacesEntriesOfAnotherKind()
    {
        StockNetwork net(m_protocol, "b");
        auto ipv4 = net.nodes.Get(net.SOURCE)->GetObject<Ipv4L3Protocol>();
        ArpCache::Entry* entry = ipv4->GetInterface(1)->GetArpCache()->Add("10.1.1.2");
        RunUntil(0.1);
        NS_TEST_EXPECT_MSG_EQ(entry->IsPermanent(), true, "the kind");
        NS_TEST_EXPECT_MSG_EQ(entry->GetMacAddress(), net.devices.Get(1)->GetAddress(), "address");
    }

    void WarnsOfWhatDefeatsDsr()
    {
        StockNetwork net(m_protocol, "b");
        Ipv4AddressHelper("10.2.0.0", "255.255.0.0")
            .Assign(InstallStockWifi(NodeContainer(net.nodes.Get(1)), "b"));
        std::vector<std::string> warnings = GetWarnings();
        NS_TEST_ASSERT_MSG_EQ(warnings.size(), 1, "warnings");
        NS_TEST_EXPECT_MSG_NE(warnings[0].find("second interface"), std::string::npos, "which");
    }

    void RefusesToLoseItsSettings()
    {
        StockNetwork net(m_protocol, "b", "");
        DsrHelper dsr;
        DsrMainHelper().Install(dsr, NodeContainer(net.nodes.Get(0)));
        NS_TEST_EXPECT_MSG_EQ(
            GetComplaint([&] { net.Assign("255.255.255.0"); }).find("DsrMainHelper"),
            0,
            "");
    }

    // Static routes name a neighbour that has never been heard. Five packets wait for its address.
    void KnowsAnAddressThatItHasNotHeard()
    {
        Network net(2, "ns3-flood");
        Inbox& inbox = net.Send(0, 1, 5, 1, 0);
        Measurement measurement(net.nodes);
        measurement.Watch(net.applications);
        RunUntil(2);
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 5, "none is lost");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().arpPackets, 0, "nothing is asked");
    }

    // As a copy of ns-3's AODV does, under whatever name.
    void AnyoneHearsOfAFailureAsOnWifi()
    {
        Network net(2, m_protocol);
        std::vector<Mac48Address> lost;
        Ptr<WifiMac> mac = net.devices.Get(0)->GetObject<WifiNetDevice>()->GetMac();
        auto note = [&lost](WifiMacDropReason, Ptr<const Mpdu> mpdu) {
            lost.push_back(mpdu->GetHeader().GetAddr1());
        };
        mac->TraceConnectWithoutContext("DroppedMpdu", ToCallback(note));
        net.Send(0, 1, 2, 5, 1);
        net.Move(5.5, 1, 9);
        RunUntil(8);
        NS_TEST_ASSERT_MSG_GT(lost.size(), 0, "the second packet fails");
        NS_TEST_EXPECT_MSG_EQ(Address(lost[0]), net.devices.Get(1)->GetAddress(), "its receiver");
        auto listen = [&] { mac->TraceConnectWithoutContext("AckedMpdu", ToCallback(note)); };
        NS_TEST_EXPECT_MSG_NE(GetComplaint(listen).find("AckedMpdu"), std::string::npos, "absent");
    }

  private:
    static std::string GetComplaint(const std::function<void()>& step)
    {
        try
        {
            step();
        }
        catch (const std::invalid_argument& error)
        {
            return error.what();
        }
        return "";
    }

    static Time GetHelloInterval(const Ipv4RoutingHelper& helper)
    {
        NodeContainer nodes(1);
        InternetStackHelper stack;
        stack.SetRoutingHelper(helper);
        stack.Install(nodes);
        TimeValue interval;
        FindProtocols(nodes.Get(0)).at(0).object->GetAttribute("HelloInterval", interval);
        return interval.Get();
    }
};

class TunedSuite : public TestSuite
{
  public:
    TunedSuite()
        : TestSuite("hopcast-tuned")
    {
        using S = TunedStory;
        for (const char* name : {"aodv", "olsr", "dsdv", "dsr"})
        {
            AddTestCase(
                new S("needs no ARP and mends a break", &S::NeedsNoArpAndMendsABreak, name));
        }
        AddTestCase(new S("leaves the plain one and the user's default",
                          &S::LeavesThePlainOneAndTheUsersDefault,
                          "olsr"));
        AddTestCase(
            new S("replaces other entries", &S::ReplacesEntriesOfAnotherKind, "aodv-tuned"));
        AddTestCase(
            new S("refuses to lose its settings", &S::RefusesToLoseItsSettings, "dsr-tuned"));
        AddTestCase(new S("knows an unheard address", &S::KnowsAnAddressThatItHasNotHeard));
        for (const char* name : {"aodv@fast", "aodv@token"})
        {
            AddTestCase(new S("hears of a failure", &S::AnyoneHearsOfAFailureAsOnWifi, name));
        }
        AddTestCase(new S("warns of what defeats it", &S::WarnsOfWhatDefeatsDsr, "dsr-tuned"));
    }
} g_tunedSuite;

} // namespace ns3::hopcast::test
