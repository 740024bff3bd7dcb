// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BYPASS_H
#define HOPCAST_BYPASS_H

#include "ns3/hopcast-frame.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::hopcast
{

/**
 * The way between one of hopcast's radios and its routing protocols that leaves out ns-3's IP
 * layer. A packet takes it only if nobody could tell: the same bytes go on the air at the same
 * times, and whoever watches IP on the node sends all packets through IP again.
 */
class Bypass : public Object, private SharedDevice::Shortcut
{
  public:
    class Receiver
    {
      public:
        virtual ~Receiver() = default;
        /** False, and nothing has changed, if the frame must go through IP. */
        virtual bool TakeFrame(const Frame& frame) = 0;
    };

    static TypeId GetTypeId();

    /** The interface's own, which is made if need be. Null if its device can have none. */
    static Ptr<Bypass> Of(Ptr<Ipv4L3Protocol> ipv4, uint32_t interface);

    /** `links` is how many Links the node has, each of which has a handler for IPv4. */
    void SetReceiver(Receiver* receiver, size_t links);

    /**
     * hopcast's protocols know their neighbours' link addresses, so the bypass leaves ARP's cache
     * alone. From this call on it is kept as IP would keep it, because something relies on it.
     */
    void TendArp();

    bool TendsArp() const
    {
        return m_tendsArp;
    }

    /** Whether an IP payload of this size can go this way now. */
    bool CanSend(uint32_t size) const;
    /** The header of a new packet, as IP would make it. */
    Ipv4Header MakeUdpHeader(Ipv4Address from, Ipv4Address to, uint32_t size, uint8_t ttl) const;
    void Send(const Ptr<Packet>& payload, const Ipv4Header& header, Mac48Address to) const;

  private:
    void DoDispose() override;
    bool Take(const Ptr<const Packet>& packet,
              uint16_t protocol,
              const Mac48Address& from) override;
    void RefreshArp(const Frame& frame) const;

    RadioDevice* m_radio{nullptr};
    Ptr<Node> m_node;
    Ptr<Ipv4L3Protocol> m_ipv4;
    Ptr<TrafficControlLayer> m_trafficControl;
    Ptr<FrameReader> m_reader;
    Receiver* m_receiver{nullptr};
    size_t m_links{0};
    bool m_tendsArp{false};
    Ptr<Ipv4Interface> m_interface;
};

} // namespace ns3::hopcast

#endif
