// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SHARED_DEVICE_H
#define HOPCAST_SHARED_DEVICE_H

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/node.h"

namespace ns3::hopcast
{

/** What ns-3 asks of any device that has a 48-bit address on a shared medium. */
class SharedDevice : public NetDevice
{
  public:
    /** Is offered each packet before the node is. */
    class Shortcut
    {
      public:
        virtual ~Shortcut() = default;
        /** @return whether it has done all that the node would have */
        virtual bool Take(const Ptr<const Packet>& packet,
                          uint16_t protocol,
                          const Mac48Address& from) = 0;
    };

    static TypeId GetTypeId();

    /** Null for none. It is not asked once a script has put its own callback in the node's place.
     */
    void SetShortcut(Shortcut* shortcut);

    /** Of the frame that it is passing up, in mW. */
    double GetPower() const
    {
        return m_power;
    }

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool SendFrom(Ptr<Packet>, const Address&, const Address&, uint16_t) override;
    bool SupportsSendFrom() const override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;

  protected:
    /** As on ns-3's WiFi, so that datagrams are fragmented alike. */
    static constexpr uint16_t LARGEST_MTU = 2296;

    void DoDispose() override;
    /** Gives the node a packet that was sent to this device, or to a group. */
    void PassUp(const Ptr<const Packet>& packet,
                uint16_t protocol,
                Mac48Address from,
                Mac48Address to,
                double power);
    /** Gives it to the promiscuous callback alone, whoever it was sent to. */
    void Sniff(Ptr<const Packet> packet,
               uint16_t protocol,
               Mac48Address from,
               Mac48Address to,
               double power);

    bool IsPromiscuous() const
    {
        return m_isPromiscuous;
    }

    Mac48Address m_address;

  private:
    Ptr<Node> m_node;
    uint32_t m_ifIndex{0};
    uint16_t m_mtu{LARGEST_MTU};
    bool m_isPromiscuous{false};
    bool m_isReceiverReplaced{false};
    double m_power{0};
    Shortcut* m_shortcut{nullptr};
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_sniff;
};

} // namespace ns3::hopcast

#endif
