// SPDX-License-Identifier: GPL-2.0-only
/* The measurement in anyone's script: its radios, sockets, batteries and protocols. */
#include "../common/hopcast-stock-network.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/hopcast-foreign-protocols.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/hopcast-text.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/udp-echo-helper.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model-helper.h"
#include "ns3/yans-wifi-channel.h"

namespace ns3::hopcast::test
{

/** Static routing that broadcasts a beacon each second, under an IP protocol of its own. */
class RawBeacons : public Ipv4StaticRouting
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::hopcast::test::RawBeacons")
                                 .SetParent<Ipv4StaticRouting>()
                                 .AddConstructor<RawBeacons>();
        return type;
    }

    static inline uint8_t ipProtocol = 99;
    static inline std::function<Ptr<Packet>()> makeBeacon = [] { return Create<Packet>(30); };

  private:
    void DoInitialize() override
    {
        for (int second = 1; second <= 5; second++)
        {
            ScheduleCall(Seconds(second + 0.1 * GetObject<Node>()->GetId()), [this] {
                auto ipv4 = GetObject<Ipv4>();
                ipv4->Send(makeBeacon(),
                           ipv4->GetAddress(1, 0).GetLocal(),
                           Ipv4Address::GetBroadcast(),
                           ipProtocol,
                           nullptr);
            });
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(RawBeacons);

class ScriptStory : public Story<ScriptStory>
{
  public:
    using Story::Story;

    // The edge is where packets stop arriving, to the metre.
    void OracleAsksTheLossModel()
    {
        Config::SetDefault("ns3::TwoRayGroundPropagationLossModel::HeightAboveZ", DoubleValue(1));
        for (const char* type : {"ns3::FriisPropagationLossModel",
                                 "ns3::LogDistancePropagationLossModel",
                                 "ns3::TwoRayGroundPropagationLossModel"})
        {
            StockNetwork net(m_protocol, "b");
            SetLoss(net, type);
            net.Move(0, net.RECEIVER, 0, 9e3);
            TopologyOracle oracle(net.nodes);
            auto relay = net.nodes.Get(net.RELAY)->GetObject<MobilityModel>();
            double edge = 1;
            for (relay->SetPosition({edge, 0, 0}); oracle.IsLinked(0, 1) && edge < 1e3;)
            {
                relay->SetPosition({++edge, 0, 0});
            }
            relay->SetPosition({edge - 1, 0, 0});
            net.Move(5, net.RELAY, edge / STEP);
            net.Send(net.SOURCE, net.RELAY, 8, 1.5, 1);
            Measurement measurement(net.nodes);
            measurement.Watch(net.applications);
            RunUntil(10);
            Results results = measurement.GetResults();
            NS_TEST_EXPECT_MSG_EQ(results.reachable, 4, type << " to " << edge);
            NS_TEST_EXPECT_MSG_EQ(results.delivered, 4, type << " to " << edge);
            Simulator::Destroy();
        }
    }

    void OracleCannotKnowAnyRandomLoss()
    {
        Results results[2];
        for (bool hasRange : {false, true})
        {
            StockNetwork net(m_protocol, "b", "");
            SetLoss(net, "ns3::RandomPropagationLossModel");
            net.Assign("255.255.255.0");
            net.SendBursts(1, 3, 1);
            auto measurement = hasRange ? std::make_unique<Measurement>(net.nodes, 1e4)
                                        : std::make_unique<Measurement>(net.nodes);
            measurement->Watch(net.applications);
            RunUntil(4);
            results[hasRange] = measurement->GetResults();
            Simulator::Destroy();
        }
        NS_TEST_EXPECT_MSG_EQ(results[0].delivered, 8, "delivery is known");
        NS_TEST_EXPECT_MSG_EQ((results[0].reachableDeliveryRatio || results[0].routeLifetime),
                              false,
                              "");
        NS_TEST_EXPECT_MSG_NE(Compose(results[0]).find("\"reachable\": null"),
                              std::string::npos,
                              "");
        NS_TEST_EXPECT_MSG_NE(results[0].warnings.at(0).find("Random"), std::string::npos, "why");
        NS_TEST_EXPECT_MSG_EQ(results[1].reachable, 8, "with a stated range");
    }

    // For two seconds of ten, the relay's frames are too weak for the source.
    void OracleFollowsAChangedPower()
    {
        StockNetwork net(m_protocol, "b");
        SetLoss(net, "ns3::FriisPropagationLossModel");
        net.Move(0, net.RELAY, 0.5);
        net.Send(net.SOURCE, net.RELAY, 40, 1.1, 0.25);
        Ptr<WifiPhy> phy = DynamicCast<WifiNetDevice>(net.devices.Get(net.RELAY))->GetPhy();
        for (auto [seconds, dbm] : {std::pair{4.5, -10}, {6.5, 16}})
        {
            ScheduleCall(Seconds(seconds), [phy, dbm = dbm] {
                phy->SetTxPowerStart(dbm);
                phy->SetTxPowerEnd(dbm);
            });
        }
        net.Move(0, net.RECEIVER, 0, 9e3);
        Measurement measurement(net.nodes);
        measurement.Watch(net.applications);
        RunUntil(12);
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().reachable, 32, "reachable");
    }

    // One Packet is sent six times, and each is sent back. A seventh finds no socket.
    void PlainSockets()
    {
        StockNetwork net(m_protocol, "b");
        auto server =
            Socket::CreateSocket(net.nodes.Get(net.RECEIVER), UdpSocketFactory::GetTypeId());
        server->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
        server->SetRecvCallback(ToCallback([](Ptr<Socket> socket) {
            Address from;
            Ptr<Packet> packet = socket->RecvFrom(from);
            socket->SendTo(packet, 0, from);
        }));
        auto client =
            Socket::CreateSocket(net.nodes.Get(net.SOURCE), UdpSocketFactory::GetTypeId());
        auto packet = Create<Packet>(100);
        for (int i = 1; i <= 7; i++)
        {
            ScheduleCall(Seconds(i), [=] {
                client->SendTo(packet, 0, InetSocketAddress(i < 7 ? "10.1.1.3" : "10.1.1.2", 9));
            });
        }
        Measurement measurement(net.nodes);
        measurement.WatchPort(9);
        RunUntil(10);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.sent, 13, "sent");
        NS_TEST_EXPECT_MSG_EQ(results.delivered, 12, "delivered");
        NS_TEST_EXPECT_MSG_EQ(results.duplicates, 0, "duplicates");
        NS_TEST_EXPECT_MSG_EQ(results.deliveredBytes, 1200, "bytes");
        NS_TEST_EXPECT_MSG_EQ(results.meanHops.value_or(0), 2, "hops");
    }

    void EchoApplications()
    {
        StockNetwork net(m_protocol, "b");
        ApplicationContainer applications = UdpEchoServerHelper(7).Install(net.nodes.Get(2));
        UdpEchoClientHelper client(net.interfaces.GetAddress(2), 7);
        client.SetAttribute("MaxPackets", UintegerValue(5));
        applications.Add(client.Install(net.nodes.Get(0)));
        applications.Start(Seconds(1));
        Measurement measurement(net.nodes);
        measurement.Watch(applications);
        RunUntil(10);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.delivered, 10, "there and back");
        NS_TEST_EXPECT_MSG_EQ(results.dataTransmissions, 20, "over two hops");
        NS_TEST_EXPECT_MSG_EQ(results.warnings.size(), 0, "warnings");
    }

    // It reports a packet only after IP has passed it on.
    void OnOffOverOneHop()
    {
        StockNetwork net(m_protocol, "b");
        InetSocketAddress to(net.interfaces.GetAddress(net.RELAY), 9);
        OnOffHelper sender("ns3::UdpSocketFactory", to);
        sender.SetConstantRate(DataRate("4000bps"), 125);
        ApplicationContainer applications = sender.Install(net.nodes.Get(net.SOURCE));
        applications.Add(PacketSinkHelper("ns3::UdpSocketFactory", to).Install(net.nodes.Get(1)));
        applications.Start(Seconds(1));
        Measurement measurement(net.nodes);
        measurement.Watch(applications);
        measurement.WatchPort(9);
        RunUntil(11.1);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(results.sent, 40, "each once");
        NS_TEST_EXPECT_MSG_EQ(results.delivered + results.duplicates, 40, "each once");
        NS_TEST_EXPECT_MSG_EQ(results.meanHops.value_or(0), 1, "hops");
        NS_TEST_EXPECT_MSG_GT(results.routeLifetime.value_or(0), 9, "the route lasts");
        NS_TEST_EXPECT_MSG_EQ(results.warnings.size(), 0, "warnings");
    }

    void TcpAcrossABreak()
    {
        StockNetwork net(m_protocol, "b");
        InetSocketAddress to(net.interfaces.GetAddress(net.RECEIVER), 9);
        ApplicationContainer applications =
            PacketSinkHelper("ns3::TcpSocketFactory", to).Install(net.nodes.Get(net.RECEIVER));
        applications.Add(BulkSendHelper("ns3::TcpSocketFactory", to).Install(net.nodes.Get(0)));
        applications.Start(Seconds(1));
        net.Move(2, net.RELAY, 1, -5e3);
        net.BringSpare(2);
        Measurement measurement(net.nodes);
        measurement.Watch(applications);
        RunUntil(6);
        Results results = measurement.GetResults();
        uint64_t received = DynamicCast<PacketSink>(applications.Get(0))->GetTotalRx();
        NS_TEST_EXPECT_MSG_GT(received, 50000, "it flows");
        NS_TEST_EXPECT_MSG_EQ(results.deliveredBytes, received, "goodput");
        NS_TEST_EXPECT_MSG_GT(results.delay99.value_or(0), 0.1, "some waited for the new route");
        NS_TEST_EXPECT_MSG_GT(results.dataBytes, 2 * received, "over two hops");
        NS_TEST_EXPECT_MSG_EQ(results.deliveryRatio.has_value(), false, "no datagrams");
        NS_TEST_EXPECT_MSG_EQ(results.warnings.size(), 0, Json::Array(results.warnings));
    }

    // An idle radio draws 0.273 A at 3 V, and a source is spent at a tenth of its energy.
    void Batteries()
    {
        StockNetwork net(m_protocol, "b");
        Measurement measurement(net.nodes);
        measurement.SetWindow(Seconds(2), Seconds(6));
        BasicEnergySourceHelper battery;
        battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(8));
        battery.Set("PeriodicEnergyUpdateInterval", TimeValue(MilliSeconds(10)));
        WifiRadioEnergyModelHelper().Install(net.devices, battery.Install(net.nodes));
        RunUntil(8);
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().firstDeath.has_value(), false, "all live");
        RunUntil(9.5);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ_TOL(results.batteryEnergy.value_or(0), 4 * 4 * 0.819, 0.01, "J");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.firstDeath.value_or(0), 7.2 / 0.819, 0.02, "s");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.halfDeath.value_or(0), 7.2 / 0.819, 0.02, "all alike");
    }

    void AddedProtocol()
    {
        ProtocolInfo entry = DescribeProtocol("raw", "ns3::hopcast::test::RawBeacons");
        static uint32_t assigned;
        entry.assignStreams = [](Ptr<Object>, int64_t) { return ++assigned; };
        AddProtocol(entry);
        Network net(2, "raw");
        net.Send(0, 1, 3, 1.5, 1);
        Measurement measurement(net.nodes);
        measurement.Watch(net.applications);
        net.Send(1, 0, 2, 1.7, 1);
        RunUntil(10);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ(assigned, 2, "the entry is asked");
        NS_TEST_EXPECT_MSG_EQ(results.delivered, 3, "delivered");
        NS_TEST_EXPECT_MSG_EQ(results.controlPackets, 10, "but not an application's packets");
        NS_TEST_EXPECT_MSG_EQ(results.controlBytes, 10UL * 50, "with IP's header");
        NS_TEST_EXPECT_MSG_EQ(results.messages["IP protocol 99"], 10, "by kind");
    }

    // The first two are the IP protocols of DSR and of our hop header. The last quotes a packet.
    void ForeignMessagesInDisguise()
    {
        for (auto [protocol, size, packets] :
             {std::tuple{48, 30, 10}, {253, 30, 10}, {99, 3000, 20}, {99, 0, 10}})
        {
            Network net(2, "raw");
            Ptr<const Packet> data;
            net.Send(0, 1, 3, 0.5, 1);
            net.Move(0, 1, 0.5);
            net.applications.Get(0)->TraceConnectWithoutContext(
                "RxWithAddresses",
                ToCallback([&data](Ptr<const Packet> packet, const Address&, const Address&) {
                    data = packet;
                }));
            RawBeacons::ipProtocol = protocol;
            RawBeacons::makeBeacon = [&data, size = size] {
                return size > 0 ? Create<Packet>(size) : data->CreateFragment(0, 8);
            };
            Measurement measurement(net.nodes);
            measurement.Watch(net.applications);
            RunUntil(10);
            Results results = measurement.GetResults();
            NS_TEST_EXPECT_MSG_EQ(results.dataTransmissions, 3, protocol << ", " << size);
            NS_TEST_EXPECT_MSG_EQ(results.controlPackets,
                                  uint64_t(packets),
                                  protocol << ", " << size);
            NS_TEST_EXPECT_MSG_EQ(results.messages[Compose("IP protocol ", protocol)],
                                  uint64_t(packets),
                                  protocol);
            Simulator::Destroy();
        }
    }

    void NoiseOrWidthLimitsTheRange()
    {
        for (auto [radio, noiseFigure, isKnown] :
             {std::tuple{"n", 7, true}, {"n", 18, false}, {"ac", 7, false}})
        {
            Config::SetDefault("ns3::WifiPhy::RxNoiseFigure", DoubleValue(noiseFigure));
            StockNetwork net(m_protocol, radio);
            SetLoss(net, "ns3::FriisPropagationLossModel");
            NS_TEST_EXPECT_MSG_EQ(TopologyOracle(net.nodes).GetDoubt().empty(),
                                  isKnown,
                                  radio << noiseFigure);
            Simulator::Destroy();
        }
    }

    void TcpCountsWhatArrivesInTheWindow()
    {
        StockNetwork net(m_protocol, "b");
        InetSocketAddress to(net.interfaces.GetAddress(net.RECEIVER), 9);
        ApplicationContainer applications =
            PacketSinkHelper("ns3::TcpSocketFactory", to).Install(net.nodes.Get(net.RECEIVER));
        applications.Add(BulkSendHelper("ns3::TcpSocketFactory", to).Install(net.nodes.Get(0)));
        auto sink = DynamicCast<PacketSink>(applications.Get(0));
        Measurement measurement(net.nodes);
        measurement.Watch(applications);
        measurement.SetWindow(Seconds(0.5), Seconds(1.5));
        RunUntil(0.5);
        uint64_t before = sink->GetTotalRx();
        RunUntil(1.5);
        uint64_t within = sink->GetTotalRx() - before;
        RunUntil(3);
        NS_TEST_EXPECT_MSG_GT(within, 10000, "it flows");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().deliveredBytes, within, "goodput");
    }

    // On a busy radio, the model of some releases stops early.
    void ABatteryIsSpentOrThereIsAWarning()
    {
        StockNetwork net(m_protocol, "b");
        net.SendBursts(0.5, 2, 1);
        BasicEnergySourceHelper battery;
        battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(8));
        WifiRadioEnergyModelHelper().Install(net.devices.Get(0),
                                             battery.Install(net.nodes.Get(0)).Get(0));
        Measurement measurement(net.nodes);
        measurement.Watch(net.applications);
        RunUntil(15);
        Results results = measurement.GetResults();
        bool isWarned = Compose(results).find("stopped drawing") != std::string::npos;
        NS_TEST_EXPECT_MSG_NE(results.firstDeath.has_value(), isWarned, "one of the two");
        NS_TEST_EXPECT_MSG_NE(results.batteryEnergy.has_value(), isWarned, "nor too low a sum");
    }

  private:
    static void SetLoss(const StockNetwork& net, const std::string& type)
    {
        DynamicCast<YansWifiChannel>(net.devices.Get(0)->GetChannel())
            ->SetPropagationLossModel(ObjectFactory(type).Create<PropagationLossModel>());
    }
};

class ScriptSuite : public TestSuite
{
  public:
    ScriptSuite()
        : TestSuite("hopcast-scripts")
    {
        using S = ScriptStory;
        AddTestCase(new S("the oracle asks the loss model", &S::OracleAsksTheLossModel));
        AddTestCase(new S("it cannot know any random loss", &S::OracleCannotKnowAnyRandomLoss));
        for (const char* protocol : {"nvsp", "aodv"})
        {
            AddTestCase(new S("plain sockets", &S::PlainSockets, protocol));
            AddTestCase(new S("echo applications", &S::EchoApplications, protocol));
            AddTestCase(new S("OnOff over one hop", &S::OnOffOverOneHop, protocol));
            AddTestCase(new S("TCP across a break", &S::TcpAcrossABreak, protocol));
        }
        AddTestCase(new S("it follows a changed power", &S::OracleFollowsAChangedPower));
        AddTestCase(new S("batteries", &S::Batteries));
        AddTestCase(new S("a protocol is added to the catalogue", &S::AddedProtocol));
        AddTestCase(new S("foreign messages in disguise", &S::ForeignMessagesInDisguise));
        AddTestCase(new S("noise or width limits the range", &S::NoiseOrWidthLimitsTheRange));
        AddTestCase(
            new S("TCP counts what arrives in the window", &S::TcpCountsWhatArrivesInTheWindow));
        AddTestCase(new S("a battery is spent or there is a warning",
                          &S::ABatteryIsSpentOrThereIsAWarning));
    }
} g_scriptSuite;

} // namespace ns3::hopcast::test
