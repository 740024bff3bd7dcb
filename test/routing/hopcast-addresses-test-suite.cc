// SPDX-License-Identifier: GPL-2.0-only
/* Addresses that change, come late or stand alone, and interfaces that go down. */
#include "../common/hopcast-stock-network.h"

#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/point-to-point-helper.h"

namespace ns3::hopcast::test
{

class AddressStory : public Story<AddressStory>
{
  public:
    using Story::Story;

    void OldAddressGoesFirst()
    {
        Endure([](const StockNetwork&, Ptr<Ipv4> ipv4, uint32_t interface) {
            ipv4->RemoveAddress(interface, 0);
            ipv4->AddAddress(interface, {"10.1.1.99", "255.255.255.0"});
        });
    }

    void NewAddressComesFirst()
    {
        Endure([](const StockNetwork&, Ptr<Ipv4> ipv4, uint32_t interface) {
            ipv4->AddAddress(interface, {"10.1.1.99", "255.255.255.0"});
            ipv4->RemoveAddress(interface, 0);
        });
    }

    void RelayGoesDownForGood()
    {
        Endure([](const StockNetwork& net, Ptr<Ipv4> ipv4, uint32_t interface) {
            ipv4->SetDown(interface);
            net.BringSpare(0);
        });
    }

    void HostAddresses()
    {
        StockNetwork net(m_protocol, "b", "255.255.255.255");
        if (m_protocol.find("+olsr") != std::string::npos) // or it would soon fail an assertion
        {
            RunUntil(1e-6);
            NS_TEST_EXPECT_MSG_EQ(GetWarnings().size(), 1, "OLSR needs a subnet");
            return;
        }
        WorksOrSaysWhy(net);
    }

    void LateInterfaces()
    {
        StockNetwork net(m_protocol, "b", "");
        // OLSR asserts that it has some address at its start.
        Ipv4AddressHelper wires("192.168.0.0", "255.255.255.252");
        for (uint32_t i = 0; i < net.nodes.GetN(); i++)
        {
            wires.Assign(
                PointToPointHelper().Install(net.nodes.Get(i), CreateObject<Node>()).Get(0));
            wires.NewNetwork();
        }
        ScheduleCall(Seconds(1), [&net] { net.Assign("255.255.255.0"); });
        WorksOrSaysWhy(net);
    }

  private:
    void Endure(const std::function<void(const StockNetwork&, Ptr<Ipv4>, uint32_t)>& change)
    {
        StockNetwork net(m_protocol, "b");
        Inbox& inbox = net.SendBursts(12, 55, 1);
        ScheduleCall(Seconds(22.1), [&] {
            auto [ipv4, interface] = net.interfaces.Get(net.RELAY);
            change(net, ipv4, interface);
        });
        RunUntil(22.100001);
        NS_TEST_EXPECT_MSG_GT(inbox.CountBetween(18, 22), 13, "before");
        bool isDeaf = m_protocol.find("+olsr") != std::string::npos &&
                      net.interfaces.GetAddress(net.RELAY) != "10.1.1.2";
        NS_TEST_EXPECT_MSG_EQ(GetWarnings().size(), (isDeaf ? 1 : 0), "OLSR keeps its address");
        if (!isDeaf) // or it would soon fail an assertion
        {
            RunUntil(55);
            NS_TEST_EXPECT_MSG_GT(inbox.CountBetween(51, 55), 13, "after");
        }
    }

    // Unicast beside the group's packets shows whether the protocol underneath works.
    void WorksOrSaysWhy(StockNetwork& net)
    {
        Inbox& inbox = net.SendBursts(20, 40, 1);
        Inbox& unicast = net.Listen(net.RECEIVER, 9);
        net.StartClient(net.SOURCE, InetSocketAddress("10.1.1.3", 9), 80, 20.1, 0.25, 100);
        RunUntil(41);
        bool works = inbox.CountBetween(36, 41) > 13 && unicast.CountBetween(36, 41) > 13;
        NS_TEST_EXPECT_MSG_EQ(GetWarnings().size(), (works ? 0 : 1), "one warning, if it fails");
        NS_TEST_EXPECT_MSG_EQ(
            (works || !GetProtocol(m_protocol.substr(m_protocol.find('+') + 1)).core),
            true,
            "ours work");
    }
};

class AddressSuite : public TestSuite
{
  public:
    AddressSuite()
        : TestSuite("hopcast-addresses")
    {
        using S = AddressStory;
        std::vector<std::string> setUps{"assm+minhop", "assm+olsr", "ssmf+minhop", "ssmf+aodv"};
        for (const ProtocolInfo& protocol : GetProtocols())
        {
            if (protocol.core)
            {
                setUps.push_back(protocol.name + (protocol.isMulticast ? "+" : "") +
                                 protocol.unicast);
            }
        }
        for (const std::string& setUp : setUps)
        {
            AddTestCase(new S("a relay gives up its address", &S::OldAddressGoesFirst, setUp));
            AddTestCase(new S("a relay takes another address", &S::NewAddressComesFirst, setUp));
            AddTestCase(new S("a relay's interface goes down", &S::RelayGoesDownForGood, setUp));
            AddTestCase(new S("addresses of 32 bits", &S::HostAddresses, setUp));
            AddTestCase(new S("interfaces that come late", &S::LateInterfaces, setUp));
        }
        AddTestCase(new S("a relay's interface goes down", &S::RelayGoesDownForGood, "cbt+dsr"));
        AddTestCase(new S("addresses of 32 bits", &S::HostAddresses, "assm+dsdv"));
        AddTestCase(new S("interfaces that come late", &S::LateInterfaces, "assm+dsdv"));
    }
} g_addressSuite;

} // namespace ns3::hopcast::test
