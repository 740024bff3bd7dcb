// SPDX-License-Identifier: GPL-2.0-only
/* Our AODV and OLSR, each in one network with ns-3's. */
#include "../common/hopcast-stock-network.h"

#include "ns3/ipv4-address-helper.h"

namespace ns3::hopcast::test
{

class StandardStory : public Story<StandardStory>
{
  public:
    using Story::Story;

    // The row has ours first or ns-3's first. Its middle node is replaced by one of the other kind.
    void AMixedRowDeliversAndMends()
    {
        for (uint32_t first : {0, 1})
        {
            Network net(6, m_protocol.substr(m_protocol.find('@')));
            std::string stock = m_protocol.substr(0, m_protocol.find('@'));
            for (uint32_t i = 0; i < net.nodes.GetN(); i++)
            {
                InstallStockStack(NodeContainer(net.nodes.Get(i)),
                                  (i + first) % 2 ? stock : stock + "-ll");
            }
            net.interfaces = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(net.devices);
            net.Move(0, 5, 2, 5000);
            net.Move(22, 2, 2, -5000);
            net.Move(22, 5, 2, 20);
            Inbox& there = net.Send(0, 4, 200, 12, 0.25);
            Inbox& back = net.Send(3, 0, 190, 14.1, 0.25);
            RunUntil(62);
            for (const Inbox* inbox : {&there, &back})
            {
                NS_TEST_EXPECT_MSG_EQ(inbox->CountBetween(16, 22),
                                      24,
                                      "before, with first = " << first);
                NS_TEST_EXPECT_MSG_EQ(inbox->CountBetween(50, 60),
                                      40,
                                      "after, with first = " << first);
            }
            Simulator::Destroy();
        }
    }
};

class StandardSuite : public TestSuite
{
  public:
    StandardSuite()
        : TestSuite("hopcast-standards")
    {
        for (const char* setUp : {"aodv@wifi", "aodv@fast", "olsr@wifi", "olsr@fast"})
        {
            AddTestCase(new StandardStory("a mixed row delivers and mends",
                                          &StandardStory::AMixedRowDeliversAndMends,
                                          setUp));
        }
    }
} g_standardSuite;

} // namespace ns3::hopcast::test
