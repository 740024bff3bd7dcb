// SPDX-License-Identifier: GPL-2.0-only
/* Packets that leave out IP on hopcast's radios: nobody must be able to tell. */
#include "../common/hopcast-test-network.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-header.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-packets.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/hopcast-text.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <boost/algorithm/hex.hpp>

namespace ns3::hopcast::test
{

class BypassStory : public Story<BypassStory>
{
  public:
    using Story::Story;

    /** What has been seen, in order. */
    using Log = std::vector<std::string>;
    using Watch = std::function<void(Network&, Log&)>;

    void TheAirIsTheSame()
    {
        Compare(WatchTheAir);
    }

    void StaticRoutesFindTheSameArpCache()
    {
        Compare([](Network& net, Log& log) {
            WatchTheAir(net, log);
            net.nodes.Get(0)->GetObject<RoutingProtocol>()->GetStaticRouting()->SetDefaultRoute(
                net.interfaces.GetAddress(1),
                1);
            net.Move(1, 4, 1, 900);
            net.StartClient(0, InetSocketAddress("192.168.0.1", 9), 2, 12, 0.5, 100);
        });
    }

    void AQueueDiscThatComesLateIsUsed()
    {
        Compare([](Network& net, Log& log) {
            WatchTheAir(net, log);
            ScheduleCall(Seconds(11), [&net] {
                TrafficControlHelper slow;
                slow.SetRootQueueDisc("ns3::TbfQueueDisc",
                                      "Rate",
                                      StringValue("10kbps"),
                                      "Burst",
                                      UintegerValue(3000));
                slow.Install(net.devices.Get(2)).Get(0)->Initialize();
                net.nodes.Get(2)->GetObject<TrafficControlLayer>()->ScanDevices();
            });
        });
    }

    void TracesThatComeLateSeeAll()
    {
        for (const char* trace : {"Rx", "Tx"})
        {
            Compare([trace](Network& net, Log& log) {
                auto note = [&log](Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t) {
                    log.push_back(Describe(*packet));
                };
                ScheduleCall(Seconds(13), [=, &net] {
                    net.nodes.Get(2)->GetObject<Ipv4>()->TraceConnectWithoutContext(
                        trace,
                        ToCallback(note));
                });
            });
        }
    }

    void RawSocketsAndHandlersSeeAll()
    {
        Compare([](Network& net, Log& log) {
            auto socket = Socket::CreateSocket(net.nodes.Get(1), Ipv4RawSocketFactory::GetTypeId());
            socket->SetAttribute("Protocol", UintegerValue(IP_PROTOCOL_UDP));
            socket->SetRecvCallback(
                ToCallback([&log](Ptr<Socket> raw) { log.push_back(Describe(*raw->Recv())); }));
            auto note = [&log](Ptr<NetDevice>,
                               Ptr<const Packet> packet,
                               uint16_t,
                               const Address&,
                               const Address&,
                               NetDevice::PacketType) { log.push_back(Describe(*packet)); };
            net.nodes.Get(2)->RegisterProtocolHandler(ToCallback(note), ETHER_TYPE_IPV4, nullptr);
        });
    }

    void FlowMonitorSeesAll()
    {
        Compare([](Network& net, Log& log) {
            auto helper = std::make_shared<FlowMonitorHelper>();
            helper->Install(net.nodes);
            ScheduleCall(Seconds(END_S - 1), [helper, &log] {
                for (const auto& [id, flow] : helper->GetMonitor()->GetFlowStats())
                {
                    log.push_back(Compose(flow.txPackets,
                                          " ",
                                          flow.rxPackets,
                                          " ",
                                          flow.timesForwarded,
                                          " ",
                                          flow.delaySum));
                }
            });
            Simulator::ScheduleDestroy(&BypassStory::Keep, helper);
        });
    }

    // IP needs the next hop in ARP's cache, and the bypass does not.
    void ItIsTaken()
    {
        for (bool bypassesIp : {true, false})
        {
            Choose(bypassesIp);
            Network net(3, m_protocol);
            Inbox& inbox = net.Send(0, 2, 5, 1, 0.25);
            RunUntil(4);
            auto relay = net.nodes.Get(1)->GetObject<Ipv4L3Protocol>()->GetInterface(1);
            NS_TEST_EXPECT_MSG_EQ(inbox.count, 5, "all arrive");
            NS_TEST_EXPECT_MSG_EQ(!relay->GetArpCache()->Lookup(net.interfaces.GetAddress(2)),
                                  bypassesIp,
                                  "");
            DestroySimulation();
        }
    }

  private:
    static constexpr double END_S = 30;

    static void Choose(bool bypassesIp)
    {
        Config::SetGlobal("ChecksumEnabled", BooleanValue(false));
        Config::SetDefault("ns3::hopcast::RoutingProtocol::BypassIp", BooleanValue(bypassesIp));
    }

    // ns-3.35 goes on counting its addresses from one simulation to the next.
    static std::string NameReceiver(const Network& net, Mac48Address address)
    {
        for (uint32_t i = 0; i < net.devices.GetN(); i++)
        {
            if (net.devices.Get(i)->GetAddress() == address)
            {
                return Compose("node ", i);
            }
        }
        return Compose(address);
    }

    static std::string DescribePayload(const Airing& airing)
    {
        if (!airing.payload || airing.protocol == ETHER_TYPE_IPV4)
        {
            return airing.payload ? Describe(*airing.payload) : "";
        }
        ArpHeader arp;
        airing.payload->PeekHeader(arp);
        return Compose(" at ", Now(), arp.IsReply(), arp.GetDestinationIpv4Address());
    }

    static void WatchTheAir(Network& net, Log& log)
    {
        for (uint32_t i = 0; i < net.devices.GetN(); i++)
        {
            auto note = [&net, &log](const Airing& airing) {
                log.push_back(NameReceiver(net, airing.to) + DescribePayload(airing));
            };
            net.devices.Get(i)->TraceConnectWithoutContext("PhyTx", ToCallback(note));
        }
    }

    static void Keep(std::shared_ptr<FlowMonitorHelper>)
    {
    }

    static std::string Describe(const Packet& packet)
    {
        std::string text = Compose(" at ", Now(), ": ");
        Bytes bytes;
        CopyBytes(packet, bytes);
        boost::algorithm::hex(bytes, std::back_inserter(text));
        return text;
    }

    /** Small and fragmented packets along a row, whose relays go down, move and change address. */
    Log Play(bool bypassesIp, const Watch& watch) const
    {
        Choose(bypassesIp);
        Log log;
        Network net(5, m_protocol);
        net.Move(0, 4, 1, 20);
        net.Send(0, 3, 60, 10, 0.25);
        net.Send(3, 0, 10, 10.1, 1.5, 5000);
        if (GetProtocol(m_protocol.substr(0, m_protocol.find_first_of("+@"))).isMulticast)
        {
            net.ListenToGroups();
            Join(net.nodes.Get(3), GROUP, net.interfaces.GetAddress(0));
            net.SendToGroup(0, 60, 10.2, 0.25);
        }
        net.SwitchOff(1, 14, 16);
        net.Move(18, 4, 1, 900);
        ScheduleCall(Seconds(20), [&net] {
            auto ipv4 = net.nodes.Get(2)->GetObject<Ipv4>();
            Ipv4InterfaceAddress address = ipv4->GetAddress(1, 0);
            ipv4->RemoveAddress(1, 0);
            ipv4->AddAddress(1, {Ipv4Address(address.GetLocal().Get() + 50), address.GetMask()});
        });
        watch(net, log);
        RunUntil(END_S);
        log.push_back(Compose(net.inboxes.front().count));
        DestroySimulation();
        return log;
    }

    void Compare(const Watch& watch)
    {
        Log past = Play(true, watch);
        Log through = Play(false, watch);
        NS_TEST_EXPECT_MSG_GT(through.size(), 2, "something is seen");
        NS_TEST_EXPECT_MSG_EQ(past.size(), through.size(), "as much");
        auto [one, other] = std::mismatch(past.begin(), past.end(), through.begin(), through.end());
        if (one != past.end() && other != through.end())
        {
            NS_TEST_EXPECT_MSG_EQ(*one, *other, "the same bytes at the same times");
        }
    }
};

class BypassSuite : public TestSuite
{
  public:
    BypassSuite()
        : TestSuite("hopcast-bypass")
    {
        using S = BypassStory;
#ifndef HOPCAST_WITHOUT_INTERNALS
        AddTestCase(new S("it is taken", &S::ItIsTaken, "nvsp@fast"));
#endif
        for (const char* setUp : {"nvsp@fast",
                                  "dfr@fast",
                                  "smf-smpr@fast",
                                  "odmrp@fast",
                                  "assm+minhop@fast",
                                  "cbt@token"})
        {
            AddTestCase(new S("the air is the same", &S::TheAirIsTheSame, setUp));
        }
        for (const char* setUp : {"nvsp@fast", "odmrp@fast"})
        {
            AddTestCase(
                new S("traces that come late see all", &S::TracesThatComeLateSeeAll, setUp));
            AddTestCase(
                new S("raw sockets and handlers see all", &S::RawSocketsAndHandlersSeeAll, setUp));
            AddTestCase(new S("static routes find the same ARP cache",
                              &S::StaticRoutesFindTheSameArpCache,
                              setUp));
            AddTestCase(new S("a queue disc that comes late is used",
                              &S::AQueueDiscThatComesLateIsUsed,
                              setUp));
            AddTestCase(new S("FlowMonitor sees all", &S::FlowMonitorSeesAll, setUp));
        }
    }
} g_bypassSuite;

} // namespace ns3::hopcast::test
