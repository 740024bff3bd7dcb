// SPDX-License-Identifier: GPL-2.0-only
/* Every protocol mends a broken link on every WiFi that ns-3's own helpers build. */
#include "../common/hopcast-stock-network.h"

#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

namespace ns3::hopcast::test
{

class BreakStory : public Story<BreakStory>
{
  public:
    BreakStory(const std::string& name, Plot plot, const std::string& protocol, std::string radio)
        : Story("802.11" + radio + ": " + name, plot, protocol),
          m_radio(std::move(radio))
    {
    }

    void RelayLeaves()
    {
        // A protocol that relies on the link layer must be quick. The others have their timers.
        const ProtocolInfo& protocol = GetProtocol(m_protocol);
        double end = BREAK + (hc_protocol_needs_link_failures(protocol.core) ? 10 : 30);
        StockNetwork net(m_protocol, m_radio);
        Inbox& inbox = net.SendBursts(START, end, BURST);
        CountAggregates(net);
        net.Move(BREAK, net.RELAY, 1, -5e3);
        net.BringSpare(BREAK);
        RunUntil(end);
        NS_TEST_EXPECT_MSG_GT(inbox.CountBetween(BREAK - 4, BREAK), MOST_IN_4_S, "before");
        NS_TEST_EXPECT_MSG_GT(inbox.CountBetween(end - 4, end), MOST_IN_4_S, "after");
        bool canAggregate = m_radio[0] != 'b' && m_radio[0] != 'p' && m_radio != "n no-ampdu";
        if (canAggregate && !protocol.isMulticast) // broadcasts go one by one
        {
            NS_TEST_EXPECT_MSG_GT(m_aggregates, 20, "frames were aggregated");
        }
    }

    void BreakIsMeasured()
    {
        StockNetwork net(m_protocol, m_radio);
        Inbox& inbox = net.SendBursts(START, BREAK + 5, BURST);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        net.Move(BREAK, net.RELAY, 1, -5e3);
        net.BringSpare(BREAK);
        RunUntil(BREAK + 8);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.delivered, inbox.count, "all that arrived");
        NS_TEST_EXPECT_MSG_EQ(results.meanHops.value_or(0), 2, "hops");
        NS_TEST_EXPECT_MSG_GT(results.drops["linkFailure"], 0, "lost on the broken link");
        NS_TEST_EXPECT_MSG_EQ(results.drops["queueTimeout"] + results.drops["untraced"], 0, "else");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.dataTransmissions, 2 * results.sent, 3UL * BURST, "sent");
        NS_TEST_EXPECT_MSG_EQ(results.warnings.size(), 0, "warnings");
    }

    void QueueOverflows()
    {
        StockNetwork net(m_protocol, m_radio + " short-queue");
        net.Move(0, net.RECEIVER, 0.5);
        net.Send(net.SOURCE, net.RECEIVER, 4, 1, 0.25);
        net.SendBursts(3, 6, 60);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        RunUntil(7);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_GT(results.sent - results.delivered, 100, "the queue lost packets");
        NS_TEST_EXPECT_MSG_EQ(results.drops["linkFailure"], 0, "the link lost none");
        NS_TEST_EXPECT_MSG_EQ(results.events["routeBroken"], 0, "the route stays");
    }

  private:
    static constexpr double START = 12;
    static constexpr double BREAK = 22.1;
    static constexpr uint32_t BURST = 4;
    static constexpr uint32_t MOST_IN_4_S = 16 * BURST * 3 / 4;

    void CountAggregates(const Network& net)
    {
        DynamicCast<WifiNetDevice>(net.devices.Get(0))
            ->GetPhy()
            ->TraceConnectWithoutContext(
                "PhyTxPsduBegin",
                ToCallback([this](WifiConstPsduMap psdus, WifiTxVector, double) {
                    Ptr<const WifiPsdu> psdu = psdus.begin()->second;
                    m_aggregates += psdu->GetNMpdus() > 1 || GetBodies(*psdu->begin()).size() > 1;
                }));
    }

    std::string m_radio;
    uint32_t m_aggregates{0};
};

// On 802.11ax, ns-3.35 fails an assertion of its own when a frame for a group arrives.
static bool
CanRun(const ProtocolInfo& protocol, const std::string& radio)
{
    constexpr bool IS_3_35 = !std::is_same_v<Mac, WifiMac>;
    return !(IS_3_35 && protocol.isMulticast && radio.substr(0, 2) == "ax");
}

class BreakSuite : public TestSuite
{
  public:
    BreakSuite()
        : TestSuite("hopcast-breaks")
    {
        using S = BreakStory;
        const char* standards[] = {"b", "p", "n", "ax"};
        const char* variants[] = {"b qos",
                                  "b rts",
                                  "p qos",
                                  "p rts",
                                  "n no-ampdu",
                                  "n amsdu",
                                  "n amsdu no-ampdu",
                                  "n rts",
                                  "n minstrel",
                                  "ac",
                                  "ac amsdu rts",
                                  "ax spectrum",
                                  "ax amsdu"};
        for (const char* radio : standards)
        {
            for (const ProtocolInfo& protocol : GetProtocols())
            {
                if (protocol.core && CanRun(protocol, radio))
                {
                    AddTestCase(new S("a relay leaves", &S::RelayLeaves, protocol.name, radio));
                }
            }
            AddTestCase(new S("a full queue is no failure", &S::QueueOverflows, "nvsp", radio));
        }
        for (const char* radio : variants)
        {
            for (const char* protocol : {"nvsp", "dfr", "bemrp"})
            {
                if (CanRun(GetProtocol(protocol), radio))
                {
                    AddTestCase(new S("a relay leaves", &S::RelayLeaves, protocol, radio));
                }
            }
        }
        for (const char* radio : {"b", "p", "n", "ac amsdu", "ax spectrum"})
        {
            AddTestCase(new S("a break is measured", &S::BreakIsMeasured, "nvsp", radio));
        }
    }
} g_breakSuite;

} // namespace ns3::hopcast::test
