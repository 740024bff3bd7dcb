// SPDX-License-Identifier: GPL-2.0-only
/* The lifetime, edges and hops of trees. */
#include "../common/hopcast-test-network.h"

#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-tree-timer.h"
#include "ns3/simulator.h"

#include <numeric>

namespace ns3::hopcast::test
{

class TreeStory : public Story<TreeStory>
{
  public:
    using Story::Story;

    /** Trees along a row, by their number of edges, or none for 0, each for so many seconds. */
    static Results Average(const std::vector<std::pair<uint32_t, int>>& spells)
    {
        Network net(9, "");
        TopologyOracle oracle(net.nodes, RANGE);
        TreeTimer timer;
        double now = 0;
        for (auto [edges, seconds] : spells)
        {
            std::vector<uint32_t> walk(edges + 1);
            std::iota(walk.rbegin(), walk.rend(), 0);
            Tree tree;
            tree.AddPath({0}, walk);
            for (int i = 0; i < seconds; i++)
            {
                timer.NoteSent(edges > 0 ? std::optional(tree) : std::nullopt, oracle);
                RunUntil(++now);
            }
        }
        timer.NoteSent(std::nullopt, oracle);
        Mean means[4];
        timer.AddTo(means[0], means[1], means[2], means[3]);
        Results results;
        results.treeLifetime = means[0].Get();
        results.treeEdges = means[1].Get();
        results.treeHops = means[2].Get();
        results.treeShare = means[3].Get();
        return results;
    }

    void PapersEdges()
    {
        Results results = Average({{5, 12}, {8, 6}, {6, 15}});
        NS_TEST_EXPECT_MSG_EQ_TOL(*results.treeEdges, 6, 1e-9, "and not 6.33");
        NS_TEST_EXPECT_MSG_EQ_TOL(*results.treeLifetime, 11, 1e-9, "three trees in 33 s");
    }

    void PapersHops()
    {
        Results results = Average({{3, 10}, {5, 5}});
        NS_TEST_EXPECT_MSG_EQ_TOL(*results.treeHops, 3.67, 0.005, "and not 4");
    }

    void SameTreeAgain()
    {
        Results results = Average({{3, 4}, {0, 2}, {3, 4}});
        NS_TEST_EXPECT_MSG_EQ_TOL(*results.treeLifetime, 8, 1e-9, "is no new tree");
        NS_TEST_EXPECT_MSG_EQ_TOL(*results.treeShare, 0.8, 1e-9, "and the gap is in no lifetime");
    }

    void NoTreeEver()
    {
        Results results = Average({{0, 4}});
        NS_TEST_EXPECT_MSG_EQ(results.treeLifetime.has_value(), false, "has no lifetime");
        NS_TEST_EXPECT_MSG_EQ(results.treeShare.value_or(-1), 0, "but counts in the share");
    }

    // The source is in the middle. One receiver is out of reach from 40 s to 50 s.
    void OnWifi()
    {
        Network net(5, m_protocol, Air::CALM);
        for (uint32_t member : {0, 3, 4})
        {
            Join(net.nodes.Get(member), GROUP, net.interfaces.GetAddress(2));
        }
        net.ListenToGroups();
        net.SendToGroup(2, 1000, 20.1, 0.25);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        measurement.SetWindow(Seconds(30), Seconds(50.2));
        net.Move(40, 4, 4, 5000);
        RunUntil(51);
        Results results = measurement.GetResults();
        if (m_protocol == "smf-cf" || m_protocol == "odmrp")
        {
            NS_TEST_EXPECT_MSG_EQ(results.treeEdges.has_value(), false, "it has no trees");
            NS_TEST_EXPECT_MSG_EQ(results.treeShare.has_value(), false, "nor a share of them");
            return;
        }
        NS_TEST_EXPECT_MSG_EQ_TOL(results.treeEdges.value_or(0), 3.5, 0.1, "4, and then 3");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.treeHops.value_or(0), (5.0 / 3 + 1.5) / 2, 0.02, "hops");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.treeLifetime.value_or(0), 10, 2, "two trees");
    }
};

class TreeSuite : public TestSuite
{
  public:
    TreeSuite()
        : TestSuite("hopcast-tree")
    {
        using S = TreeStory;
        AddTestCase(new S("the paper's edges", &S::PapersEdges, "any"));
        AddTestCase(new S("the paper's hops", &S::PapersHops, "any"));
        AddTestCase(new S("the same tree again", &S::SameTreeAgain, "any"));
        AddTestCase(new S("no tree ever", &S::NoTreeEver, "any"));
        for (const char* name : {"nvsp-m", "bemrp", "maodv", "assm", "admr", "odmrp", "smf-cf"})
        {
            AddTestCase(new S("trees on WiFi", &S::OnWifi, name));
        }
    }
} g_treeSuite;

} // namespace ns3::hopcast::test
