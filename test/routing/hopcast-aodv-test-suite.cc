// SPDX-License-Identifier: GPL-2.0-only
/* Our AODV in one network with ns-3's. */
#include "../common/hopcast-stock-network.h"

#include "ns3/ipv4-address-helper.h"

namespace ns3::hopcast::test
{

class AodvStory : public Story<AodvStory>
{
  public:
    using Story::Story;

    // The row has ours first or ns-3's first. Its middle node is replaced by one of the other kind.
    void AMixedRowDeliversAndMends()
    {
        for (uint32_t first : {0, 1})
        {
            Network net(6, m_protocol);
            for (uint32_t i = 0; i < net.nodes.GetN(); i++)
            {
                InstallStockStack(NodeContainer(net.nodes.Get(i)),
                                  (i + first) % 2 ? "aodv" : "aodv-ll");
            }
            net.interfaces = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(net.devices);
            net.Move(0, 5, 2, 5000);
            net.Move(12, 2, 2, -5000);
            net.Move(12, 5, 2, 20);
            Inbox& there = net.Send(0, 4, 120, 2, 0.25);
            Inbox& back = net.Send(3, 0, 110, 4.1, 0.25);
            RunUntil(33);
            for (const Inbox* inbox : {&there, &back})
            {
                NS_TEST_EXPECT_MSG_EQ(inbox->CountBetween(6, 12),
                                      24,
                                      "before, with first = " << first);
                NS_TEST_EXPECT_MSG_EQ(inbox->CountBetween(20, 30),
                                      40,
                                      "after, with first = " << first);
            }
            Simulator::Destroy();
        }
    }
};

class AodvSuite : public TestSuite
{
  public:
    AodvSuite()
        : TestSuite("hopcast-aodv")
    {
        for (const char* radio : {"@wifi", "@fast"})
        {
            AddTestCase(new AodvStory("a mixed row delivers and mends",
                                      &AodvStory::AMixedRowDeliversAndMends,
                                      radio));
        }
    }
} g_aodvSuite;

} // namespace ns3::hopcast::test
