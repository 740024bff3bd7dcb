// SPDX-License-Identifier: GPL-2.0-only
/* Misbehaving nodes in anyone's script, with stock applications. */
#include "../common/hopcast-test-network.h"

#include "ns3/hopcast-misbehaviour-helper.h"

#include <algorithm>

namespace ns3::hopcast::test
{

namespace
{

class MisbehaviourStory : public Story<MisbehaviourStory>
{
  public:
    using Story::Story;

    void ASelfishRelayDropsFromItsStartOn()
    {
        Network net(3, m_protocol);
        Inbox& inbox = net.Send(0, 2, 40, 3.05, 0.1);
        MisbehaviourHelper attack("selfish");
        attack.SetStart(Seconds(5));
        attack.Install(net.nodes.Get(1));
        Measurement measurement(net.nodes);
        measurement.Watch(net.applications);
        RunUntil(8);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 20, "those before its start");
        NS_TEST_EXPECT_MSG_EQ(results.drops["misbehaviour"], 20, "the others");
        NS_TEST_EXPECT_MSG_EQ(results.reachable, 20, "over honest nodes");
    }

    void ALargerShareIncludesASmallerAndSparesTheEnds()
    {
        Network net(10, m_protocol);
        MisbehaviourHelper attack("greyhole");
        std::vector<uint32_t> few = attack.Choose(net.nodes, 0.3, {0, 9});
        std::vector<uint32_t> many = attack.Choose(net.nodes, 0.8, {0, 9});
        std::set<uint32_t> all(many.begin(), many.end());
        NS_TEST_EXPECT_MSG_EQ(few.size(), 3, "nodes");
        NS_TEST_EXPECT_MSG_EQ((all == std::set<uint32_t>{1, 2, 3, 4, 5, 6, 7, 8}), true, "no end");
        std::vector<uint32_t> some = attack.Choose(net.nodes, 0.5, {0, 9});
        for (uint32_t node : few)
        {
            NS_TEST_EXPECT_MSG_EQ(std::count(some.begin(), some.end(), node), 1, "node " << node);
        }
    }
};

class MisbehaviourSuite : public TestSuite
{
  public:
    MisbehaviourSuite()
        : TestSuite("hopcast-misbehaviour")
    {
        using S = MisbehaviourStory;
        for (const char* setUp : {"aodv-ll", "aodv", "hopcast-u@fast"})
        {
            AddTestCase(new S("a selfish relay drops from its start on",
                              &S::ASelfishRelayDropsFromItsStartOn,
                              setUp));
        }
        AddTestCase(new S("a larger share includes a smaller, and spares the ends",
                          &S::ALargerShareIncludesASmallerAndSparesTheEnds));
    }
};

MisbehaviourSuite g_misbehaviourSuite;

} // namespace

} // namespace ns3::hopcast::test
