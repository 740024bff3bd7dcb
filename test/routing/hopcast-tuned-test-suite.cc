// SPDX-License-Identifier: GPL-2.0-only
/* The tuned protocols, in a script of ns-3's own helpers. */
#include "../common/hopcast-stock-network.h"

#include "ns3/arp-cache.h"
#include "ns3/config.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"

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
        NS_TEST_EXPECT_MSG_EQ(GetHelloInterval("olsr-tuned"), MilliSeconds(250), "tuned");
        NS_TEST_EXPECT_MSG_EQ(GetHelloInterval("olsr"), Seconds(2), "plain");
        Config::SetDefault("ns3::olsr::RoutingProtocol::HelloInterval", TimeValue(Seconds(2)));
        NS_TEST_EXPECT_MSG_EQ(GetHelloInterval("olsr-tuned"), Seconds(2), "the user's");
    }

  private:
    static Time GetHelloInterval(const std::string& protocol)
    {
        NodeContainer nodes(1);
        InstallStockStack(nodes, protocol);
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
    }
} g_tunedSuite;

} // namespace ns3::hopcast::test
