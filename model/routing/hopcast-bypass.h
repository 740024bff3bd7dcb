// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BYPASS_H
#define HOPCAST_BYPASS_H

#include "ns3/hopcast-ip-path.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::hopcast
{

class NodeStack;

/**
 * The way between one of hopcast's radios and its stack that leaves out ns-3's IP layer. A packet
 * takes it only if nobody could tell: the same bytes go on the air at the same times, and whoever
 * watches IP on the node sends all packets through IP again.
 */
class Bypass : private SharedDevice::Shortcut
{
  public:
    /** Whether the radio, which may be null, can have one. */
    static bool Suits(const Ptr<RadioDevice>& radio);

    /** `routesUnicast` says that IP would ask none but the stack's unicast protocol. */
    Bypass(NodeStack& stack, Ptr<RadioDevice> radio, bool routesUnicast);
    Bypass(const Bypass&) = delete;
    Bypass& operator=(const Bypass&) = delete;
    ~Bypass() override;

    /** Whether an IP payload of this size can go this way now. */
    bool CanSend(uint32_t size, hc_hop to);
    void Send(const Ptr<Packet>& payload, const Ipv4Header& header, hc_hop to) const;

    /** The stack needs no ARP. If something else does, its cache is kept as IP would keep it. */
    bool tendsArp{false};

  private:
    struct LastFrame;

    bool Take(const Ptr<const Packet>& packet,
              uint16_t protocol,
              const Mac48Address& from) override;
    bool Route(const hc_datagram& datagram) const;
    void RefreshArp(Ipv4Address source, const Address& sender) const;

    NodeStack& m_stack;
    const IpPath& m_ip;
    Ptr<RadioDevice> m_radio;
    Ptr<Node> m_node;
    Ptr<TrafficControlLayer> m_trafficControl;
    Ptr<LastFrame> m_frame;
    bool m_routesUnicast;
};

} // namespace ns3::hopcast

#endif
