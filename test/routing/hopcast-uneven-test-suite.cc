// SPDX-License-Identifier: GPL-2.0-only
/* Every protocol delivers with its defaults where nodes or devices are not all alike. */
#include "../common/hopcast-stock-network.h"

#include "ns3/double.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-routing-helper.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simple-net-device.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/yans-wifi-channel.h"

namespace ns3::hopcast::test
{

class UnevenStory : public Story<UnevenStory>
{
  public:
    UnevenStory(const std::string& name,
                Plot plot,
                const std::string& protocol,
                std::string variant)
        : Story(name + " (" + variant + ")", plot, protocol),
          m_variant(std::move(variant))
    {
    }

    void StrongNode()
    {
        Network net(4, "@wifi");
        auto freeSpace =
            CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", DoubleValue(2.4e9));
        DynamicCast<YansWifiChannel>(net.devices.Get(0)->GetChannel())
            ->SetPropagationLossModel(freeSpace);
        for (uint32_t i = 0; i < net.nodes.GetN(); i++)
        {
            double dbm = m_variant[0] == static_cast<char>('0' + i) ? 16 : 6; // for 790 m and 250 m
            Ptr<WifiPhy> phy = DynamicCast<WifiNetDevice>(net.devices.Get(i))->GetPhy();
            phy->SetTxPowerStart(dbm);
            phy->SetTxPowerEnd(dbm);
        }
        InstallStack(net);
        Inbox& inbox = Send(net, 3, 100, 64);
        RunUntil(START + 30);
        NS_TEST_EXPECT_MSG_GT_OR_EQ(inbox.count, 90, "most arrive");
    }

    void TwoSubnets()
    {
        Network net(4, "@" + m_variant);
        InstallStockStack(net.nodes, m_protocol);
        for (uint32_t half = 0; half < 2; half++)
        {
            net.interfaces.Add(
                Ipv4AddressHelper(half == 0 ? "10.1.1.0" : "10.1.2.0", "255.255.255.0")
                    .Assign({net.devices.Get(2 * half), net.devices.Get(2 * half + 1)}));
        }
        Inbox& inbox = Send(net, 3, 20, 64);
        RunUntil(START + 6);
        uint32_t collisions = GetProtocol(m_protocol).isMulticast ? 2 : 0; // of broadcasts
        NS_TEST_EXPECT_MSG_GT_OR_EQ(inbox.count, 20 - collisions, "all others arrive");
    }

    void SmallMtu()
    {
        Network net(4, m_protocol + "@" + m_variant);
        net.devices.Get(2)->SetMtu(500);
        Inbox& inbox = Send(net, 3, 40, 1200);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        RunUntil(START + 11);
        NS_TEST_EXPECT_MSG_GT_OR_EQ(inbox.count, 38, "but for collisions, all arrive");
        NS_TEST_EXPECT_MSG_EQ(inbox.numbers.size(), inbox.count, "once");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().delivered, inbox.count, "and are counted");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().meanHops.value_or(0), 3, "on their way");
    }

    void SilentDevice()
    {
        Network net(4, "");
        net.Move(0, 3, 1, 10);
        net.devices = SimpleNetDeviceHelper().Install(net.nodes);
        InstallStack(net);
        Link(net, {{0, 1}, {1, 2}});
        ScheduleCall(Seconds(START + 5), [&net] { Link(net, {{0, 3}, {3, 2}}); });
        bool isQuick = hc_protocol_needs_link_failures(GetProtocol(m_protocol).core);
        double end = START + (isQuick ? 15 : 40);
        Inbox& inbox = Send(net, 2, 160, 64);
        RunUntil(end);
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(START + 3.1, START + 4.1), 4, "before the break");
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(end - 3.9, end - 0.9), 12, "after it");
    }

    void OtherSoftwareAnswers()
    {
        Network net(3, "");
        net.devices = SimpleNetDeviceHelper().Install(net.nodes);
        InstallStockStack({net.nodes.Get(0), net.nodes.Get(1)}, m_protocol);
        InstallStockStack(net.nodes.Get(2), m_variant);
        net.interfaces = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(net.devices);
        Link(net, {{0, 1}, {1, 2}});
        uint32_t drops = 0;
        net.nodes.Get(1)->GetObject<Ipv4>()->TraceConnectWithoutContext(
            "Drop",
            ToCallback([&drops](const Ipv4Header&,
                                Ptr<const Packet>,
                                Ipv4L3Protocol::DropReason,
                                Ptr<Ipv4>,
                                uint32_t) { drops++; }));
        Inbox& inbox = Send(net, 2, 40, 64);
        RunUntil(START + 14);
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 40, "all arrive");
        NS_TEST_EXPECT_MSG_EQ(drops, 0, "and none is taken to have failed");
    }

    /** A burst waits for a relay that has just left. Only its first packet is tried in vain. */
    void QueueComesBack()
    {
        constexpr uint32_t BURST = 12;
        Network net(4, m_variant == "fast" ? "@fast" : "");
        if (m_variant != "fast")
        {
            net.devices = InstallStockWifi(net.nodes, m_variant);
        }
        InstallStockStack(net.nodes, m_protocol);
        net.interfaces = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(net.devices);
        net.Move(0, 3, 1, 5e3);
        net.Send(0, 2, 20, START, 0.25);
        net.Move(START + 4.9, 3, 1, 50);
        net.Move(START + 4.9, 1, 1, -5e3);
        Inbox& inbox = net.Send(0, 2, BURST, START + 5, 1e-6, 64);
        RunUntil(START + 8);
        NS_TEST_EXPECT_MSG_GT_OR_EQ(inbox.count, BURST - 1, "the others take the new route");
    }

    /** Few acknowledgments arrive, so packets that have arrived are sent again. */
    void DeliversOnce()
    {
        Network net(0, "");
        net.nodes.Create(3);
        MobilityHelper().Install(net.nodes);
        net.Move(0, 1, 1.15);
        net.Move(0, 2, 0.6, 50);
        RadioHelper radio;
        radio.SetModel(m_variant.substr(0, m_variant.find(' ')));
        radio.SetFading("rayleigh");
        net.devices = radio.Install(net.nodes);
        InstallStack(net);
        uint32_t discarded = 0;
        auto count = [&discarded](hc_event event, Ipv4Address) {
            discarded += event == HC_EVENT_DUPLICATE_DISCARDED ? 1 : 0;
        };
        net.nodes.Get(1)->GetObject<RoutingProtocol>()->TraceConnectWithoutContext(
            "Event",
            ToCallback(count));
        Inbox& inbox = Send(net, 1, 200, 64);
        RunUntil(START + 52);
        NS_TEST_EXPECT_MSG_GT(discarded, 0, "copies came");
        NS_TEST_EXPECT_MSG_GT(inbox.count, 180, "most arrive");
        NS_TEST_EXPECT_MSG_EQ(inbox.count, inbox.numbers.size(), "once");
    }

  private:
    static constexpr double START = 15;

    void InstallStack(Network& net) const
    {
        if (m_variant.find("in a list") == std::string::npos)
        {
            InstallStockStack(net.nodes, m_protocol);
        }
        else
        {
            Ipv4ListRoutingHelper list;
            list.Add(*MakeUnicastHelper(m_protocol), 1);
            list.Add(Ipv4StaticRoutingHelper(), 0);
            InternetStackHelper stack;
            stack.SetRoutingHelper(list);
            stack.Install(net.nodes);
        }
        net.interfaces = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(net.devices);
    }

    /** Node 0 sends to this node, or to a group of it, four times a second. */
    Inbox& Send(Network& net, uint32_t to, uint32_t count, uint32_t size) const
    {
        if (!GetProtocol(m_protocol).isMulticast)
        {
            return net.Send(0, to, count, START, 0.25, size);
        }
        Join(net.nodes.Get(to), GROUP, net.interfaces.GetAddress(0));
        net.SendToGroup(0, count, START, 0.25, size);
        return net.Listen(to, GROUP_PORT);
    }

    /** Only these pairs of simple devices hear each other. */
    static void Link(const Network& net, const std::set<std::set<uint32_t>>& pairs)
    {
        auto channel = DynamicCast<SimpleChannel>(net.devices.Get(0)->GetChannel());
        for (uint32_t a = 0; a < net.devices.GetN(); a++)
        {
            for (uint32_t b = 0; b < net.devices.GetN(); b++)
            {
                auto from = DynamicCast<SimpleNetDevice>(net.devices.Get(a));
                auto to = DynamicCast<SimpleNetDevice>(net.devices.Get(b));
                pairs.count({a, b}) ? channel->UnBlackList(from, to) : channel->BlackList(from, to);
            }
        }
    }

    std::string m_variant;
};

class UnevenSuite : public TestSuite
{
  public:
    UnevenSuite()
        : TestSuite("hopcast-uneven")
    {
        using S = UnevenStory;
        for (const ProtocolInfo& protocol : GetProtocols())
        {
            if (protocol.core)
            {
                AddStories(protocol.name);
            }
        }
        AddTestCase(new S("a neighbour answers", &S::OtherSoftwareAnswers, "aodv-ll", "aodv"));
        AddTestCase(new S("a neighbour answers", &S::OtherSoftwareAnswers, "olsr-ll", "olsr"));
        for (const char* radio : {"fast", "fast in a list", "wifi in a list"})
        {
            AddTestCase(new S("each datagram once", &S::DeliversOnce, "gpsr", radio));
        }
        for (const char* radio : {"fast", "b", "b qos", "b rts", "p"})
        {
            for (const char* protocol : {"aodv-ll", "aomdv", "nvsp", "hopcast-u"})
            {
                AddTestCase(new S("the queue comes back", &S::QueueComesBack, protocol, radio));
            }
        }
    }

  private:
    void AddStories(const std::string& protocol)
    {
        using S = UnevenStory;
        for (const char* strong : {"0", "1", "2", "3"})
        {
            AddTestCase(new S("one node is stronger", &S::StrongNode, protocol, strong));
        }
        for (const char* radio : {"wifi", "fast"})
        {
            AddTestCase(new S("two subnets", &S::TwoSubnets, protocol, radio));
            AddTestCase(new S("a relay has a smaller MTU", &S::SmallMtu, protocol, radio));
        }
        AddTestCase(new S("a device reports nothing", &S::SilentDevice, protocol, "simple"));
        if (!GetProtocol(protocol).isMulticast)
        {
            AddTestCase(new S("one node is stronger", &S::StrongNode, protocol, "0, in a list"));
            AddTestCase(new S("a device reports nothing", &S::SilentDevice, protocol, "in a list"));
        }
    }
} g_unevenSuite;

} // namespace ns3::hopcast::test
