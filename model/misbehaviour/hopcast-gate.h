// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_GATE_H
#define HOPCAST_GATE_H

#include "ns3/hopcast-core.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4-interface-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/mac48-address.h"
#include "ns3/traffic-control-layer.h"

#include <functional>
#include <optional>

namespace ns3::hopcast
{

/** An IPv4 packet on one hop. */
struct Frame
{
    Ptr<Packet> payload;
    Ipv4Header header;
    Mac48Address receiver;
};

/** The fields of a group's packet that is flooded to find routes; empty for any other. */
std::optional<hc_packet> FindQuery(const Frame& frame);

/** Takes the place of an interface's traffic control, and so gets all that any protocol sends. */
class Gate : public TrafficControlLayer
{
  public:
    Gate(Ptr<Ipv4Interface> interface, std::function<void(const Frame&)> keeper);

    void Send(Ptr<NetDevice>, Ptr<QueueDiscItem> item) override;

    /** Lets a frame go on to the radio. */
    void Pass(const Frame& frame) const;
    /** A new packet of this node's, to the subnet's broadcast address unless `to` is given. */
    Frame Make(Ptr<Packet> payload,
               uint8_t protocol,
               uint8_t ttl,
               std::optional<std::pair<Ipv4Address, Mac48Address>> to = std::nullopt);
    /** Gives the node a frame as if its radio had received it. */
    void PassUp(const Frame& frame, Mac48Address sender) const;

    Ipv4Address GetAddress() const;
    Mac48Address GetLinkAddress() const;

    const Ptr<Ipv4Interface>& GetInterface() const
    {
        return m_interface;
    }

  private:
    void DoDispose() override;

    Ptr<Ipv4Interface> m_interface;
    Ptr<TrafficControlLayer> m_real;
    std::function<void(const Frame&)> m_keeper;
    uint16_t m_identification{0};
};

} // namespace ns3::hopcast

#endif
