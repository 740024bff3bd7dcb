// SPDX-License-Identifier: GPL-2.0-only
/* Every protocol on devices that a user's own script may have. */
#include "../common/hopcast-test-network.h"

#include "ns3/csma-helper.h"
#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::hopcast::test
{

class DeviceStory : public Story<DeviceStory>
{
  public:
    using Story::Story;

    static constexpr double START = 12;

    /** Three nodes in a row, without devices. */
    static void Place(Network& net)
    {
        net.nodes.Create(3);
        MovementHelper movement;
        movement.SetModel("chain");
        movement.SetSpacing(STEP);
        movement.Install(net.nodes);
    }

    /** Node 0 sends to node 2, or to a group of it, four times a second. */
    Inbox& Send(Network& net, uint32_t count) const
    {
        if (!GetProtocol(m_protocol).isMulticast)
        {
            return net.Send(0, 2, count, START, 0.25);
        }
        Join(net.nodes.Get(2), GROUP, net.interfaces.GetAddress(0));
        net.SendToGroup(0, count, START, 0.25);
        return *net.ListenToGroups()[2];
    }

    void Csma()
    {
        Network net(0, "");
        Place(net);
        CsmaHelper csma;
        csma.SetChannelAttribute("DataRate", StringValue("10Mbps"));
        net.interfaces = StackHelper(m_protocol).Install(csma.Install(net.nodes));
        Inbox& inbox = Send(net, 40);
        RunUntil(START + 11);
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(START + 5, START + 11), 20, "all arrive, once");
    }

    void Wire()
    {
        Network net(3, m_protocol + "@fast");
        Ipv4InterfaceContainer wired =
            Ipv4AddressHelper("192.168.0.0", "255.255.255.252")
                .Assign(PointToPointHelper().Install(net.nodes.Get(0), net.nodes.Get(1)));
        Inbox& byAir = Send(net, 40);
        net.interfaces = wired;
        Inbox& byWire = net.Send(0, 1, 5, START, 1);
        RunUntil(START + 11);
        NS_TEST_EXPECT_MSG_EQ(byAir.CountBetween(START + 5, START + 11), 20, "by air");
        NS_TEST_EXPECT_MSG_EQ(byWire.count, 5, "by wire");
    }
};

class DeviceSuite : public TestSuite
{
  public:
    DeviceSuite()
        : TestSuite("hopcast-devices")
    {
        using S = DeviceStory;
        for (const ProtocolInfo& protocol : GetProtocols())
        {
            if (protocol.core)
            {
                AddTestCase(new S("CSMA", &S::Csma, protocol.name));
                AddTestCase(new S("a wire beside the radio", &S::Wire, protocol.name));
            }
        }
    }
} g_deviceSuite;

} // namespace ns3::hopcast::test
