// SPDX-License-Identifier: GPL-2.0-only
/* A script's tables, where they differ from those of hopcast-sim. */
#include "../common/hopcast-stock-network.h"

#include "ns3/hopcast-traffic-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/udp-socket-factory.h"

#include <fstream>

namespace ns3::hopcast::test
{

class TableStory : public Story<TableStory>
{
  public:
    using Story::Story;

    void FlowsOfATableAndARelayThatIsNotMeasured()
    {
        StockNetwork net(m_protocol, "b");
        std::string plan = CreateTempDirFilename("plan.csv");
        std::ofstream(plan) << "source,destination,rate,size,stop\n2,0,5,100,2\n";
        Measurement measurement(NodeContainer(net.nodes.Get(2), net.nodes.Get(0)));
        measurement.Watch(TrafficHelper().InstallRows(net.interfaces,
                                                      ReadFlowTable(plan),
                                                      Seconds(START),
                                                      Seconds(END)));
        Write(measurement, END);
        Expect("flows", "\n2,0,,udp,10,10,10,10,1,0,1000,");
        Expect("packets", ",2,2,,2 1 0\n");
        Expect("nodes", "\n1,,0,10,0,0,10,,,,");
    }

    void NoPathIsKnownToAWiredHost()
    {
        StockNetwork net(m_protocol, "b");
        Measurement measurement(net.nodes);
        net.nodes.Create(1);
        InternetStackHelper().Install(net.nodes.Get(4));
        Ipv4AddressHelper("10.2.0.0", "255.255.255.0")
            .Assign(PointToPointHelper().Install(net.nodes.Get(net.SOURCE), net.nodes.Get(4)));
        net.Listen(net.RECEIVER, PORT);
        net.Listen(4, PORT);
        Send(net, START, "10.1.1.3", 100);
        Send(net, START + 400, "10.2.0.2", 100); // by then the first has its row
        measurement.WatchPort(PORT);
        Write(measurement, START + 401, {"a,\"b\"\nc", "", "", ""});
        Expect("packets", ",15,0,2,,100,,1,delivered,,0.");
        Expect("packets", ",,,,\n");
        Expect("flows", "\n0,2,,udp,1,1,,1,1,");
        Expect("nodes", "\n0,\"a,\"\"b\"\"\nc\",2,0,,0,");
        NS_TEST_EXPECT_MSG_EQ(Read("packets").find("0 1 2"), std::string::npos, "no path");
    }

    void WhatWasSentIsNotKnown()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        Send(net, START, "10.1.1.3", 100);
        Send(net, START + 1, "10.1.1.3", 70000);
        Measurement measurement(net.nodes);
        measurement.WatchPort(PORT);
        Write(measurement, END);
        Expect("flows", "\n0,2,,udp,,,,1,,0,100,");
        Expect("series", "\n15,1,,,,1,,0,100,800,");
    }

    void APacketFromBeforeTheWindowIsOnlyThroughput()
    {
        StockNetwork net(m_protocol, "b");
        net.Listen(net.RECEIVER, PORT);
        Send(net, START - 1e-4, "10.1.1.3", 100);
        Measurement measurement(net.nodes);
        measurement.WatchPort(PORT);
        measurement.SetWindow(Seconds(START), Seconds(START + 2));
        Write(measurement, END);
        Expect("flows", "\n0,2,,udp,0,0,0,0,,0,0,400,,\n");
        Expect("series", "\n15,1,0,0,0,0,,0,0,800,");
    }

  private:
    static constexpr uint16_t PORT = 9;
    static constexpr double START = 15;
    static constexpr double END = 20;

    static void Send(const Network& net, double when, Ipv4Address to, uint32_t size)
    {
        auto socket = Socket::CreateSocket(net.nodes.Get(0), UdpSocketFactory::GetTypeId());
        ScheduleCall(Seconds(when),
                     [=] { socket->SendTo(Create<Packet>(size), 0, InetSocketAddress(to, PORT)); });
    }

    void Write(Measurement& measurement, double end, const std::vector<std::string>& names = {})
    {
        m_folder = CreateTempDirFilename("tables");
        measurement.StartTables(m_folder, Seconds(1), names);
        RunUntil(end);
        measurement.CompleteTables();
    }

    std::string Read(const std::string& table) const
    {
        std::ifstream file(m_folder + "/" + table + ".csv");
        return {std::istreambuf_iterator<char>(file), {}};
    }

    void Expect(const std::string& table, const std::string& cells)
    {
        std::string text = Read(table);
        NS_TEST_EXPECT_MSG_NE(text.find(cells), std::string::npos, cells << " is not in " << text);
    }

    std::string m_folder;
};

class TableSuite : public TestSuite
{
  public:
    TableSuite()
        : TestSuite("hopcast-tables")
    {
        using S = TableStory;
        AddTestCase(
            new S("a relay that is not measured", &S::FlowsOfATableAndARelayThatIsNotMeasured));
        AddTestCase(new S("a wired host", &S::NoPathIsKnownToAWiredHost));
        AddTestCase(new S("unknown offers", &S::WhatWasSentIsNotKnown));
        AddTestCase(new S("an early packet", &S::APacketFromBeforeTheWindowIsOnlyThroughput));
    }
} g_tableSuite;

} // namespace ns3::hopcast::test
