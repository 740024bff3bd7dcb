// SPDX-License-Identifier: GPL-2.0-only
/* Every packet that a watched sender offers is counted, or else delivery is not given. */
#include "../common/hopcast-stock-network.h"

#include "ns3/hopcast-text.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/olsr-routing-protocol.h"
#include "ns3/on-off-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::hopcast::test
{

/** In the stock network, the receiver can be reached and the spare cannot. */
class OfferStory : public Story<OfferStory>
{
  public:
    using Story::Story;

    void PlainSockets()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        Send(net, RECEIVER);
        Send(net, SPARE);
        ExpectDelivery(MeasurePort(net.nodes), 20, 10);
    }

    void AnAddressThatNobodyHas()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        Send(net, RECEIVER);
        Send(net, "10.1.1.77");
        Results results = MeasurePort(net.nodes);
        ExpectDelivery(results, 20, 10);
        NS_TEST_EXPECT_MSG_EQ(results.reachable, 10, "reachable");
    }

    // The one offers its first packet again and again. The other counts only those that go.
    void StockApplications()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        net.Listen(net.SPARE, PORT);
        net.StartClient(net.SOURCE, InetSocketAddress(RECEIVER, PORT), 10, START, 0.25, 100);
        net.StartClient(net.SOURCE, InetSocketAddress(SPARE, PORT), 10, END - 0.9, 0.25, 100);
        net.applications.Add(InstallOnOff(net, InetSocketAddress(SPARE, PORT), END - 2.1));
        InstallOnOff(net, InetSocketAddress(SPARE, PORT + 1), START);
        Measurement measurement(net.nodes);
        measurement.Watch(net.applications);
        RunUntil(END);
        Results results = measurement.GetResults();
        ExpectDelivery(results, 10 + 4 + 8, 10);
        NS_TEST_EXPECT_MSG_EQ(results.drops["noRoute"], 12, "each has its reason");
    }

    // As does NetAnim, a script asks for a route that there is not.
    void UnwatchedRefusalsDoNotCount()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        net.Listen(net.SPARE, PORT + 1);
        Send(net, RECEIVER);
        Send(net, SPARE, PORT + 1);
        InstallOnOff(net, InetSocketAddress("10.1.1.77", PORT + 2), START);
        ScheduleCall(Seconds(START), [&net] {
            Ipv4Header header;
            header.SetDestination(SPARE);
            Socket::SocketErrno error;
            auto routing = net.nodes.Get(net.SOURCE)->GetObject<Ipv4>()->GetRoutingProtocol();
            routing->RouteOutput(Create<Packet>(), header, nullptr, error);
        });
        ExpectDelivery(MeasurePort(net.nodes), 10, 10);
    }

    void RefusalsThatMayBeOfEitherPort()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        net.Listen(net.SPARE, PORT);
        net.Listen(net.SPARE, PORT + 1);
        Send(net, RECEIVER);
        Send(net, SPARE, PORT + 1);
        ExpectNoDelivery(MeasurePort(net.nodes), "packets for 10.1.1.4 that may or may not");
    }

    void APacketThatIsTooLarge()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        Send(net, RECEIVER);
        Send(net, RECEIVER, PORT, 70000);
        ExpectNoDelivery(MeasurePort(net.nodes), "too large for UDP");
    }

    void TheInterfaceIsDown()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RELAY, PORT);
        Send(net, "10.1.1.2");
        net.SwitchOff(net.SOURCE, START + 1.9, END + 1);
        Results results = MeasurePort(net.nodes);
        m_protocol == "aodv" ? ExpectNoDelivery(results, "while its interface was down")
                             : ExpectDelivery(results, 10, 8);
    }

    void TheProtocolIsInAList()
    {
        Network net(3, "");
        net.Move(0, 2, 9);
        Ipv4ListRoutingHelper list;
        list.Add(OlsrHelper(), 10);
        InternetStackHelper stack;
        stack.SetRoutingHelper(list);
        stack.Install(net.nodes);
        Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(net.devices);
        net.Listen(1, PORT);
        Send(net, "10.1.1.2");
        Send(net, "10.1.1.3");
        ExpectDelivery(MeasurePort(net.nodes), 20, 10);
    }

    void TheScriptStillFindsItsProtocol()
    {
        StockNetwork net(m_protocol, "b");
        auto ipv4 = net.nodes.Get(0)->GetObject<Ipv4>();
        Ptr<Ipv4RoutingProtocol> own = ipv4->GetRoutingProtocol();
        Measurement measurement(net.nodes);
        measurement.WatchPort(PORT);
        NS_TEST_EXPECT_MSG_EQ(ipv4->GetRoutingProtocol(), own, "before the run");
        RunUntil(1);
        Ptr<Ipv4RoutingProtocol> top = ipv4->GetRoutingProtocol();
        NS_TEST_EXPECT_MSG_EQ(Ipv4RoutingHelper::GetRouting<olsr::RoutingProtocol>(top), own, "");
        NS_TEST_EXPECT_MSG_EQ(top->GetObject<olsr::RoutingProtocol>(), own, "as an aggregate");
    }

    void ARelayAndAReceiverAreNotMeasured()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        Send(net, RECEIVER);
        Results results = MeasurePort(NodeContainer(net.nodes.Get(net.SOURCE)));
        ExpectDelivery(results, 10, 10);
        NS_TEST_EXPECT_MSG_EQ(results.reachable, 10, "through the relay");
        NS_TEST_EXPECT_MSG_EQ(results.meanHops.value_or(0), 2, "hops");
        NS_TEST_EXPECT_MSG_EQ(results.dataTransmissions, 20, "transmissions");
    }

    void AWiredHost()
    {
        StockNetwork net(m_protocol, "b");
        NodeContainer radios = net.nodes;
        net.nodes.Create(1);
        InternetStackHelper().Install(net.nodes.Get(4));
        Ipv4AddressHelper("10.2.0.0", "255.255.255.0")
            .Assign(PointToPointHelper().Install(net.nodes.Get(net.SOURCE), net.nodes.Get(4)));
        net.Listen(4, PORT);
        Send(net, "10.2.0.2");
        Send(net, SPARE);
        Results results = MeasurePort(radios);
        ExpectDelivery(results, 20, 10);
        NS_TEST_EXPECT_MSG_EQ((results.knowsLinks || results.meanHops), false, "no path is known");
    }

    // A relay holds the first packet for longer than the measurement follows it.
    void APacketArrivesAfterItWasGivenUp()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RELAY, PORT);
        Ptr<Socket> socket = Send(net, "10.1.1.2");
        Ptr<Packet> held;
        auto ipv4 = net.nodes.Get(net.RELAY)->GetObject<Ipv4L3Protocol>();
        auto hold = [&held](Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t) {
            held = !held && packet->GetSize() == 128 ? packet->Copy() : held;
        };
        ipv4->TraceConnectWithoutContext("Rx", ToCallback(hold));
        ScheduleCall(Seconds(400), [=] {
            socket->SendTo(Create<Packet>(12), 0, InetSocketAddress("10.1.1.2", PORT));
        });
        Ptr<NetDevice> device = net.devices.Get(net.RELAY);
        ScheduleCall(Seconds(401), [&] {
            Address self = device->GetAddress();
            ipv4->Receive(device, held, 0x0800, self, self, NetDevice::PACKET_HOST);
        });
        Measurement measurement(net.nodes);
        measurement.WatchPort(PORT);
        RunUntil(400.5);
        ExpectDelivery(measurement.GetResults(), 11, 11);
        RunUntil(402);
        ExpectNoDelivery(measurement.GetResults(), "arrived after the measurement had given it up");
    }

  private:
    static constexpr uint16_t PORT = 9;
    static constexpr double START = 15;
    static constexpr double END = 20;
    static constexpr const char* RECEIVER = "10.1.1.3";
    static constexpr const char* SPARE = "10.1.1.4";

    /** Ten packets from node 0, through a socket that is not connected. */
    static Ptr<Socket> Send(const Network& net,
                            Ipv4Address to,
                            uint16_t port = PORT,
                            uint32_t size = 100)
    {
        auto socket = Socket::CreateSocket(net.nodes.Get(0), UdpSocketFactory::GetTypeId());
        for (int i = 0; i < 10; i++)
        {
            ScheduleCall(Seconds(START + 0.25 * i), [=] {
                socket->SendTo(Create<Packet>(size), 0, InetSocketAddress(to, port));
            });
        }
        return socket;
    }

    /** Four packets a second. */
    static ApplicationContainer InstallOnOff(const Network& net, const Address& to, double start)
    {
        OnOffHelper helper("ns3::UdpSocketFactory", to);
        helper.SetConstantRate(DataRate("4000bps"), 125);
        ApplicationContainer sender = helper.Install(net.nodes.Get(0));
        sender.Start(Seconds(start));
        return sender;
    }

    static Results MeasurePort(const NodeContainer& nodes)
    {
        Measurement measurement(nodes);
        measurement.WatchPort(PORT);
        RunUntil(END);
        return measurement.GetResults();
    }

    void ExpectDelivery(const Results& results, uint64_t sent, uint64_t delivered)
    {
        NS_TEST_EXPECT_MSG_EQ(results.sent, sent, "sent");
        NS_TEST_EXPECT_MSG_EQ(results.delivered, delivered, "delivered");
        NS_TEST_EXPECT_MSG_EQ(results.deliveryRatio.value_or(-1),
                              static_cast<double>(delivered) / static_cast<double>(sent),
                              Json::Array(results.warnings));
    }

    void ExpectNoDelivery(const Results& results, const std::string& reason)
    {
        std::string text = Compose(results);
        NS_TEST_EXPECT_MSG_NE(text.find("\"deliveryRatio\": null"), std::string::npos, text);
        NS_TEST_EXPECT_MSG_NE(text.find(reason), std::string::npos, text);
    }
};

class OfferSuite : public TestSuite
{
  public:
    OfferSuite()
        : TestSuite("hopcast-offers")
    {
        using S = OfferStory;
        for (const char* name : {"olsr", "aodv", "aodv-ll", "smf-cf+olsr"})
        {
            AddTestCase(new S("plain sockets", &S::PlainSockets, name));
            AddTestCase(new S("an address that nobody has", &S::AnAddressThatNobodyHas, name));
            AddTestCase(new S("the interface is down", &S::TheInterfaceIsDown, name));
        }
        for (const char* name : {"olsr", "smf-cf+olsr"})
        {
            AddTestCase(new S("stock applications", &S::StockApplications, name));
            AddTestCase(new S("unwatched refusals", &S::UnwatchedRefusalsDoNotCount, name));
            AddTestCase(new S("refusals of either port", &S::RefusalsThatMayBeOfEitherPort, name));
        }
        AddTestCase(new S("a packet that is too large", &S::APacketThatIsTooLarge));
        AddTestCase(new S("a list", &S::TheProtocolIsInAList, "olsr"));
        AddTestCase(new S("the script finds it", &S::TheScriptStillFindsItsProtocol, "olsr"));
        AddTestCase(new S("nodes that are not measured", &S::ARelayAndAReceiverAreNotMeasured));
        AddTestCase(new S("a wired host", &S::AWiredHost));
        AddTestCase(new S("a packet that was given up", &S::APacketArrivesAfterItWasGivenUp));
    }
} g_offerSuite;

} // namespace ns3::hopcast::test
