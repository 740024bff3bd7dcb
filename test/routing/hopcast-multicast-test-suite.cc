// SPDX-License-Identifier: GPL-2.0-only
/* What every multicast protocol must do on ns-3's WiFi, with stock sockets and applications. */
#include "../common/hopcast-test-network.h"

#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast::test
{

class MulticastStory : public Story<MulticastStory>
{
  public:
    using Story::Story;

    /** By then every protocol has learnt the network and its members. */
    static constexpr double SETTLED = 30;

    /** Node 0 is the source. */
    static void JoinAll(const Network& net, const std::vector<uint32_t>& members)
    {
        for (uint32_t member : members)
        {
            Join(net.nodes.Get(member), GROUP, net.interfaces.GetAddress(0));
        }
    }

    /** Sends ten datagrams of zeros from node 0, through a plain socket. */
    static void SendZeros(const Network& net, Ipv4Address group, uint32_t size, uint8_t ttl = 0)
    {
        Ptr<Socket> socket = Socket::CreateSocket(net.nodes.Get(0), UdpSocketFactory::GetTypeId());
        socket->SetAttribute("IpMulticastTtl", UintegerValue(ttl));
        for (int i = 0; i < 10; i++)
        {
            ScheduleCall(
                Seconds(SETTLED + 0.5 * i),
                [=] {
                    socket->SendTo(Create<Packet>(size), 0, InetSocketAddress(group, GROUP_PORT));
                },
                0);
        }
    }

    void ExpectCounts(const std::vector<Inbox*>& inboxes, const std::vector<uint32_t>& counts)
    {
        for (size_t i = 0; i < counts.size(); i++)
        {
            NS_TEST_EXPECT_MSG_EQ(inboxes[i]->count, counts[i], "at node " << i);
        }
    }

    void MembersGetEachOnce()
    {
        Network net(5, m_protocol, Air::CALM);
        JoinAll(net, {2, 4});
        auto inboxes = net.ListenToGroups();
        net.SendToGroup(0, 20, SETTLED, 0.25);
        RunUntil(SETTLED + 10);
        ExpectCounts(inboxes, {0, 0, 20, 0, 20});
        NS_TEST_EXPECT_MSG_EQ(inboxes[4]->numbers.size(), 20, "all different");
    }

    void IdenticalPayloads()
    {
        Network net(5, m_protocol, Air::CALM);
        JoinAll(net, {0, 1, 4});
        auto inboxes = net.ListenToGroups();
        SendZeros(net, GROUP, 100);
        RunUntil(SETTLED + 10);
        ExpectCounts(inboxes, {10, 10, 0, 0, 10});
    }

    void Fragments()
    {
        Network net(5, m_protocol, Air::CALM);
        JoinAll(net, {1, 2, 4});
        auto inboxes = net.ListenToGroups();
        SendZeros(net, GROUP, 5000);
        RunUntil(SETTLED + 10);
        ExpectCounts(inboxes, {0, 10, 10, 0, 10});
        NS_TEST_EXPECT_MSG_EQ(inboxes[4]->lastSize, 5000, "whole");
    }

    void FragmentsAmongHiddenNodes()
    {
        Network net(5, m_protocol);
        JoinAll(net, {3, 4});
        Inbox* far = net.ListenToGroups()[4];
        net.SendToGroup(0, 20, SETTLED, 0.5, 5000);
        RunUntil(SETTLED + 15);
        NS_TEST_EXPECT_MSG_GT(far->count, 15, "only other traffic collides with them");
        NS_TEST_EXPECT_MSG_EQ(far->numbers.size(), far->count, "never twice");
    }

    void LeavingAndJoining()
    {
        Network net(5, m_protocol, Air::CALM);
        JoinAll(net, {2, 4});
        Ipv4Address source = net.interfaces.GetAddress(0);
        Simulator::Schedule(Seconds(40), &Leave, net.nodes.Get(4), GROUP, source);
        Simulator::Schedule(Seconds(40), &Join, net.nodes.Get(3), GROUP, source);
        auto inboxes = net.ListenToGroups();
        net.SendToGroup(0, 1000, SETTLED + 0.1, 0.5);
        RunUntil(70);
        NS_TEST_EXPECT_MSG_EQ(inboxes[4]->CountBetween(0, 40), 20, "before leaving");
        NS_TEST_EXPECT_MSG_EQ(inboxes[4]->CountBetween(40, 70), 0, "after leaving");
        NS_TEST_EXPECT_MSG_EQ(inboxes[3]->CountBetween(0, 40), 0, "before joining");
        NS_TEST_EXPECT_MSG_EQ(inboxes[3]->CountBetween(60, 70), 20, "after joining");
    }

    void NoEcho()
    {
        Network net(3, m_protocol, Air::CALM);
        net.Move(0, 2, 0.5, 100);
        JoinAll(net, {1, 2});
        uint32_t sent = 0;
        auto count = [&sent](Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t interface) {
            sent += interface != 0 && packet->GetSize() > 512 ? 1 : 0;
        };
        net.interfaces.Get(0).first->TraceConnectWithoutContext("Tx", ToCallback(count));
        auto inboxes = net.ListenToGroups();
        net.SendToGroup(0, 10, SETTLED, 0.25);
        RunUntil(SETTLED + 10);
        ExpectCounts(inboxes, {0, 10, 10});
        // Some protocols send two unicast copies in place of a broadcast; an echo would add more.
        bool sendsCopies = m_protocol.rfind("ssmf", 0) == 0 || m_protocol.rfind("cbt", 0) == 0;
        NS_TEST_EXPECT_MSG_EQ((sent == 10 || (sent == 20 && sendsCopies)), true, sent);
    }

    void Ttl()
    {
        Network net(5, m_protocol, Air::CALM);
        JoinAll(net, {1, 2, 3, 4});
        auto inboxes = net.ListenToGroups();
        SendZeros(net, GROUP, 100, 2);
        RunUntil(SETTLED + 10);
        ExpectCounts(inboxes, {0, 10, 10, 0, 0});
    }

    void LinkLocal()
    {
        Network net(3, m_protocol, Air::CALM);
        Join(net.nodes.Get(2), "224.0.0.251");
        auto inboxes = net.ListenToGroups();
        SendZeros(net, "224.0.0.251", 100);
        RunUntil(SETTLED + 10);
        ExpectCounts(inboxes, {0, 10, 0});
    }

    void UnicastGoesOn()
    {
        Network net(5, m_protocol, Air::CALM);
        Inbox& inbox = net.Send(0, 4, 10, SETTLED, 0.5);
        RunUntil(SETTLED + 10);
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 10, "over four hops");
    }

    /** The trouble lasts from 40 s to `over`; 40 s after that all is well again. */
    void ExpectRecovery(Network& net, double over)
    {
        JoinAll(net, {3, 4});
        Inbox* far = net.ListenToGroups()[4];
        net.SendToGroup(0, 10000, SETTLED + 0.1, 0.5);
        RunUntil(over + 50);
        NS_TEST_EXPECT_MSG_EQ(far->CountBetween(SETTLED, 40), 20, "before");
        NS_TEST_EXPECT_MSG_EQ(far->CountBetween(40, over), 0, "during");
        // A broadcast may meet a message that starts in the same slot.
        NS_TEST_EXPECT_MSG_EQ_TOL(far->CountBetween(over + 40, over + 50), 20, 1, "after");
        NS_TEST_EXPECT_MSG_EQ(far->numbers.size(), far->count, "never twice");
    }

    void RelayIsReplaced()
    {
        Network net(6, m_protocol, Air::CALM);
        net.Move(0, 5, 2, 5000);
        net.Move(40, 2, 2, -5000);
        net.Move(40, 5, 2, 20);
        ExpectRecovery(net, 40);
    }

    void Partition()
    {
        Network net(5, m_protocol, Air::CALM);
        net.Move(40, 2, 2, 5000);
        net.Move(160, 2, 2);
        ExpectRecovery(net, 160);
    }

    void SourceGoesDownAndUp()
    {
        Network net(5, m_protocol, Air::CALM);
        net.SwitchOff(0, 40, 60);
        ExpectRecovery(net, 60);
    }

    void MemberGoesDownAndUp()
    {
        Network net(5, m_protocol, Air::CALM);
        net.SwitchOff(4, 40, 60);
        ExpectRecovery(net, 60);
    }
};

class MulticastSuite : public TestSuite
{
  public:
    MulticastSuite()
        : TestSuite("hopcast-multicast")
    {
        std::vector<std::string> stacks{"ssmf+aodv",
                                        "ssmf+dsdv",
                                        "ssmf+nvsp",
                                        "assm+olsr",
                                        "assm+dsdv",
                                        "assm+dsr",
                                        "assm+nvsp",
                                        "assm+lanmar#2",
                                        "cbt@token",
                                        "cbt@fast",
                                        "cbt+aodv",
                                        "smf-smpr+olsr",
                                        "smf-nsmpr+olsr",
                                        "smf-ecds+olsr",
                                        "smf-mprcds+olsr"};
        for (const ProtocolInfo& protocol : GetProtocols())
        {
            if (protocol.core && protocol.isMulticast)
            {
                stacks.push_back(protocol.name);
            }
        }
        using S = MulticastStory;
        for (const std::string& name : stacks)
        {
            AddTestCase(new S("members get each datagram once", &S::MembersGetEachOnce, name));
            AddTestCase(new S("identical payloads", &S::IdenticalPayloads, name));
            AddTestCase(new S("5000 bytes arrive whole", &S::Fragments, name));
            AddTestCase(new S("and among hidden nodes", &S::FragmentsAmongHiddenNodes, name));
            AddTestCase(new S("leaving and joining", &S::LeavingAndJoining, name));
            AddTestCase(new S("a source forwards no echo", &S::NoEcho, name));
            AddTestCase(new S("the multicast TTL", &S::Ttl, name));
            AddTestCase(new S("a link-local group is not relayed", &S::LinkLocal, name));
            AddTestCase(new S("unicast goes on", &S::UnicastGoesOn, name));
            AddTestCase(new S("a relay is replaced", &S::RelayIsReplaced, name));
            AddTestCase(new S("a partition heals", &S::Partition, name));
            AddTestCase(new S("the source goes down and up", &S::SourceGoesDownAndUp, name));
            AddTestCase(new S("a member goes down and up", &S::MemberGoesDownAndUp, name));
        }
    }
} g_multicastSuite;

} // namespace ns3::hopcast::test
