// SPDX-License-Identifier: GPL-2.0-only
/* What ns-3's own tools see of hopcast's protocols: FlowMonitor, NetAnim and IP's traces. */
#include "../common/hopcast-test-network.h"

#include "ns3/flow-monitor-helper.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-stack.h"
#include "ns3/ipv4-flow-classifier.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"

namespace ns3::hopcast::test
{

class ObserverStory : public Story<ObserverStory>
{
  public:
    using Story::Story;

    void LossesCountOnce()
    {
        Network net(4, m_protocol + "@fast");
        net.Move(0, 3, 20);
        net.Send(0, 3, 100, START, 0.25, 64);
        net.Send(1, 3, 100, START, 0.25, 5000);
        FlowMonitorHelper helper;
        Ptr<FlowMonitor> monitor = helper.InstallAll();
        RunUntil(START + 70);
        monitor->CheckForLostPackets();
        auto flows = DynamicCast<Ipv4FlowClassifier>(helper.GetClassifier());
        std::vector<uint32_t> lost;
        for (const auto& [id, flow] : monitor->GetFlowStats())
        {
            if (flows->FindFlow(id).destinationAddress == net.interfaces.GetAddress(3))
            {
                lost.push_back(flow.lostPackets);
            }
        }
        NS_TEST_ASSERT_MSG_EQ(lost.size(), 2, "flows");
        NS_TEST_EXPECT_MSG_EQ(lost[0], 100, "small packets");
        NS_TEST_EXPECT_MSG_EQ(lost[1], 100, "packets of several fragments");
    }

    void RouteIsShown()
    {
        Network net(5, m_protocol + "@fast");
        FlowMonitorHelper helper; // which watches IP, as NetAnim does
        helper.InstallAll();
        net.Send(0, 4, 20, START, 0.25);
        RunUntil(START + 4);
        NS_TEST_EXPECT_MSG_EQ(Track(net, 0, 4), "0 1 2 3 4", "the flow's route");
        NS_TEST_EXPECT_MSG_EQ(Track(net, 0, 4), "0 1 2 3 4", "when asked again");
    }

    void DropSendsNoIcmp()
    {
        Network net(4, m_protocol + "@fast");
        uint32_t drops = 0;
        uint32_t complaints = 0;
        Ptr<Ipv4> relay = net.nodes.Get(2)->GetObject<Ipv4>();
        relay->TraceConnectWithoutContext("Drop",
                                          ToCallback([&drops](const Ipv4Header&,
                                                              Ptr<const Packet>,
                                                              Ipv4L3Protocol::DropReason,
                                                              Ptr<Ipv4>,
                                                              uint32_t) { drops++; }));
        relay->TraceConnectWithoutContext(
            "SendOutgoing",
            ToCallback([&complaints](const Ipv4Header& header, Ptr<const Packet>, uint32_t) {
                complaints += header.GetProtocol() == HC_ICMP_PROTOCOL ? 1 : 0;
            }));
        net.Send(0, 3, 20, START, 0.25);
        net.Move(START + 2, 3, 20);
        RunUntil(START + 6);
        NS_TEST_EXPECT_MSG_GT(drops, 0, "IP's trace has the drop");
        NS_TEST_EXPECT_MSG_EQ(complaints, 0, "and the source is not told by ICMP");
    }

  private:
    static constexpr double START = 15;

    /** Asks each node on the way to route an empty packet, as NetAnim does. */
    static std::string Track(const Network& net, uint32_t from, uint32_t to)
    {
        Ipv4Header header;
        header.SetDestination(net.interfaces.GetAddress(to));
        std::string path = std::to_string(from);
        for (uint32_t at = from; at != to && at < net.nodes.GetN();)
        {
            Socket::SocketErrno error;
            Ptr<Ipv4Route> route =
                net.nodes.Get(at)->GetObject<Ipv4>()->GetRoutingProtocol()->RouteOutput(
                    Create<Packet>(),
                    header,
                    nullptr,
                    error);
            at = route->GetGateway().Get() - net.interfaces.GetAddress(0).Get();
            path += " " + std::to_string(at);
        }
        return path;
    }
};

class ObserverSuite : public TestSuite
{
  public:
    ObserverSuite()
        : TestSuite("hopcast-observers")
    {
        using S = ObserverStory;
        for (const ProtocolInfo& protocol : GetProtocols())
        {
            if (protocol.core && !protocol.isMulticast)
            {
                AddTestCase(new S("FlowMonitor's losses", &S::LossesCountOnce, protocol.name));
                AddTestCase(new S("NetAnim's routes", &S::RouteIsShown, protocol.name));
            }
        }
        AddTestCase(new S("a drop sends no ICMP", &S::DropSendsNoIcmp, "nvsp"));
    }
} g_observerSuite;

} // namespace ns3::hopcast::test
