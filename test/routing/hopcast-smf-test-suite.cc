// SPDX-License-Identifier: GPL-2.0-only
/* SMF and SSMF on ns-3: their HELLOs, and their use of the unicast protocol. */
#include "../common/hopcast-test-network.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/hopcast-datagram.h"
#include "ns3/hopcast-membership.h"
#include "ns3/packetbb.h"
#include "ns3/udp-header.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast::test
{

class SmfStory : public Story<SmfStory>
{
  public:
    using Story::Story;

    /** Keeps what a node puts on the air. */
    void Tap(const Network& net, uint32_t node)
    {
        net.interfaces.Get(node).first->TraceConnectWithoutContext(
            "Tx",
            MakeCallback(&SmfStory::Keep, this));
    }

    void Keep(Ptr<const Packet> packet, Ptr<Ipv4>, uint32_t interface)
    {
        if (interface != 0)
        {
            m_sent.push_back(Datagram::FromPacket(packet));
        }
    }

    size_t CountSentTo(uint16_t port) const
    {
        return std::count_if(m_sent.begin(), m_sent.end(), [port](const Datagram& datagram) {
            return datagram.GetUdpPort() == port;
        });
    }

    static std::vector<uint8_t> GetValue(Ptr<PbbTlv> tlv)
    {
        std::vector<uint8_t> bytes(tlv->GetValue().GetSize());
        tlv->GetValue().CopyData(bytes.data(), bytes.size());
        return bytes;
    }

    // Node 1 has two neighbours, and needs node 2 to reach node 3.
    void PacketBbReadsAHello()
    {
        Network net(4, m_protocol);
        Tap(net, 1);
        RunUntil(15);
        const Datagram& last = m_sent.back();
        NS_TEST_EXPECT_MSG_EQ(last.header.GetDestination(), Ipv4Address("224.0.0.109"), "address");
        NS_TEST_EXPECT_MSG_EQ(last.header.GetTtl(), 1, "TTL");
        NS_TEST_EXPECT_MSG_EQ(CountSentTo(269), m_sent.size(), "port");
        Ptr<Packet> bytes = last.payload->Copy();
        bytes->RemoveAtStart(UdpHeader().GetSerializedSize());
        PbbPacket packet;
        bytes->RemoveHeader(packet);
        NS_TEST_EXPECT_MSG_EQ(bytes->GetSize(), 0, "all of it is read");
        NS_TEST_ASSERT_MSG_EQ(packet.MessageSize(), 1, "one message");

        Ptr<PbbMessage> hello = packet.MessageFront();
        std::map<int, std::vector<uint8_t>> values;
        for (auto tlv = hello->TlvBegin(); tlv != hello->TlvEnd(); ++tlv)
        {
            values[(*tlv)->GetType()] = GetValue(*tlv);
        }
        const decltype(values) timesAndPriority{{0, {88}}, {1, {100}}, {128, {64}}};
        NS_TEST_EXPECT_MSG_EQ(hello->GetType(), 0, "a HELLO");
        NS_TEST_EXPECT_MSG_EQ((values == timesAndPriority), true, "2 s, 6 s and priority 64");
        NS_TEST_EXPECT_MSG_EQ(hello->TlvBack()->GetTypeExt(), 1, "S-MPR");
        NS_TEST_ASSERT_MSG_EQ(hello->AddressBlockSize(), 2, "its own address, and its links");
        NS_TEST_EXPECT_MSG_EQ(hello->AddressBlockFront()->AddressFront(),
                              Address(net.interfaces.GetAddress(1)),
                              "its own address");

        Ptr<PbbAddressBlock> links = hello->AddressBlockBack();
        bool isRelayFirst = links->AddressFront() == Address(net.interfaces.GetAddress(2));
        const std::vector<uint8_t> symmetric{1, 1};
        std::vector<uint8_t> chosen{0, 0};
        chosen[isRelayFirst ? 0 : 1] = 0x80;
        NS_TEST_EXPECT_MSG_EQ(links->AddressBack(),
                              Address(net.interfaces.GetAddress(isRelayFirst ? 0 : 2)),
                              "its neighbours");
        NS_TEST_EXPECT_MSG_EQ((GetValue(links->TlvFront()) == symmetric), true, "link status");
        NS_TEST_EXPECT_MSG_EQ((GetValue(links->TlvBack()) == chosen), true, "node 2 is its relay");
    }

    // The ends of the row are no one's relays.
    void BorrowsOlsrsNeighbourhood()
    {
        Network net(5, m_protocol, Air::CALM);
        Join(net.nodes.Get(4), GROUP);
        Tap(net, 2);
        net.ListenToGroups();
        net.SendToGroup(0, 10, 20, 0.5);
        Measurement measurement(net.nodes, RANGE);
        measurement.Watch(net.applications);
        RunUntil(30);
        NS_TEST_EXPECT_MSG_EQ(CountSentTo(269), 0, "no second HELLO");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().delivered, 10, "delivered");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().dataTransmissions, 40, "by four nodes");
    }

    // A packet's TTL shows how far away the source takes its receiver to be.
    void RegistersByUnicast()
    {
        Config::SetDefault("ns3::hopcast::Ssmf::RegisterByUnicast", BooleanValue(true));
        Network net(5, m_protocol);
        Join(net.nodes.Get(3), GROUP, net.interfaces.GetAddress(0));
        Tap(net, 4);
        Inbox* inbox = net.ListenToGroups()[3];
        net.SendToGroup(0, 30, 40.1, 1);
        for (uint32_t ttl : {3, 2})
        {
            RunUntil(70 - 10 * ttl);
            net.interfaces.Get(0).first->SetAttribute("DefaultTtl", UintegerValue(ttl));
        }
        RunUntil(60);
        NS_TEST_EXPECT_MSG_EQ(inbox->CountBetween(40, 50), 10, "three hops away");
        NS_TEST_EXPECT_MSG_EQ(inbox->CountBetween(50, 60), 0, "and not two");
        NS_TEST_EXPECT_MSG_EQ(CountSentTo(49101), 0, "nothing is flooded");
    }

    // The member moves away with a datagram half received.
    void LostFragmentsRaiseNoComplaint()
    {
        Network net(2, m_protocol);
        Join(net.nodes.Get(1), GROUP);
        Tap(net, 1);
        net.ListenToGroups();
        net.SendToGroup(0, 1, 1, 1, 5000);
        net.Move(1.012, 1, 9);
        net.interfaces.Get(1).first->TraceConnectWithoutContext(
            "Drop",
            MakeCallback(&SmfStory::NoteDrop, this));
        RunUntil(40);
        NS_TEST_EXPECT_MSG_EQ(m_timeouts, 1, "timed out");
        NS_TEST_EXPECT_MSG_EQ(CountSentTo(49100), 0, "no search for the source");
    }

    void NoteDrop(const Ipv4Header&,
                  Ptr<const Packet>,
                  Ipv4L3Protocol::DropReason reason,
                  Ptr<Ipv4>,
                  uint32_t)
    {
        m_timeouts += reason == Ipv4L3Protocol::DROP_FRAGMENT_TIMEOUT ? 1 : 0;
    }

  private:
    uint32_t m_timeouts{0};
    std::vector<Datagram> m_sent;
};

class SmfSuite : public TestSuite
{
  public:
    SmfSuite()
        : TestSuite("hopcast-smf")
    {
        using S = SmfStory;
        AddTestCase(new S("PacketBB reads a HELLO", &S::PacketBbReadsAHello, "smf-smpr"));
        for (const char* name :
             {"smf-smpr+olsr", "smf-nsmpr+olsr", "smf-ecds+olsr", "smf-mprcds+olsr"})
        {
            AddTestCase(new S("OLSR's neighbourhood serves", &S::BorrowsOlsrsNeighbourhood, name));
        }
        for (const char* name : {"ssmf+olsr", "ssmf+aodv", "ssmf+dsdv", "ssmf+nvsp"})
        {
            AddTestCase(new S("registration by unicast", &S::RegistersByUnicast, name));
        }
        AddTestCase(new S("lost fragments", &S::LostFragmentsRaiseNoComplaint, "smf-cf"));
    }
} g_smfSuite;

} // namespace ns3::hopcast::test
