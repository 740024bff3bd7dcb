// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TEST_NETWORK_H
#define HOPCAST_TEST_NETWORK_H

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-measurement.h"
#include "ns3/hopcast-membership.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/mobility-model.h"
#include "ns3/net-device-container.h"
#include "ns3/test.h"

#include <functional>
#include <set>

namespace ns3::hopcast::test
{

constexpr double RANGE = 250;
constexpr double STEP = 200;
const Ipv4Address GROUP("225.1.2.3");
constexpr uint16_t GROUP_PORT = 5000;

/** A test case that runs one member function of `Suite`, with checksums on. */
template <typename Suite>
class Story : public TestCase
{
  public:
    using Plot = void (Suite::*)();

    Story(const std::string& name, Plot plot, std::string protocol = "nvsp")
        : TestCase(protocol + ": " + name),
          m_protocol(std::move(protocol)),
          m_plot(plot)
    {
    }

  protected:
    std::string m_protocol;

  private:
    void DoRun() override;

    Plot m_plot;
};

void BeginStory();
void EndStory();

template <typename Suite>
void
Story<Suite>::DoRun()
{
    BeginStory();
    (static_cast<Suite*>(this)->*m_plot)();
    EndStory();
}

/** What a stock UdpServer has received from a stock UdpClient. */
struct Inbox
{
    uint32_t count{0};
    uint32_t lastSize{0};
    std::set<uint32_t> numbers;
    std::vector<Time> arrivals;

    void Receive(Ptr<const Packet> packet, const Address& from, const Address& to);
    uint32_t CountBetween(double from, double to) const;
};

enum class Air
{
    PLAIN,
    /** No hidden nodes, short frames and long back-offs: a test can count on every broadcast. */
    CALM
};

/** Nodes in a row, each in range of its neighbours alone. */
struct Network
{
    /**
     * The set-up is a protocol, such as "ssmf+aodv", "dfr#3" for three subnets, or "cgsr@token" for
     * that radio. Without a protocol, the test installs the stack itself.
     */
    Network(uint32_t nodeCount, const std::string& setUp, Air air = Air::PLAIN);

    /** A stock UdpServer on every node, on GROUP_PORT. */
    std::vector<Inbox*> ListenToGroups();
    /** A stock UdpClient that sends to GROUP. */
    void SendToGroup(uint32_t from, uint32_t count, double start, double gap, uint32_t size = 512);
    Inbox& Listen(uint32_t node, uint16_t port);
    void StartClient(uint32_t from,
                     InetSocketAddress to,
                     uint32_t count,
                     double start,
                     double gap,
                     uint32_t size);

    /** A stock UdpClient and UdpServer. Times are in seconds. */
    Inbox& Send(uint32_t from,
                uint32_t to,
                uint32_t count,
                double start,
                double gap,
                uint32_t size = 512);

    /** Puts a node `steps` along the row, and `aside` metres off it. */
    void Move(double when, uint32_t node, double steps, double aside = 0) const;
    void SwitchOff(uint32_t node, double from, double to) const;

    NodeContainer nodes;
    NetDeviceContainer devices;
    Ipv4InterfaceContainer interfaces;
    ApplicationContainer applications;
    std::list<Inbox> inboxes;
};

/** Runs the simulation up to this time. */
void RunUntil(double seconds);

} // namespace ns3::hopcast::test

#endif
