// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_H
#define HOPCAST_LINK_H

#include "ns3/hopcast-bypass.h"
#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-core-node.h"
#include "ns3/hopcast-interfaces.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-route.h"
#include "ns3/mac48-address.h"
#include "ns3/socket.h"

#include <array>
#include <functional>
#include <set>
#include <unordered_map>

namespace ns3::hopcast
{

struct WifiLoss;

/** One hop on the ad hoc interface: control messages, neighbours' link addresses and failures. */
class Link
{
  public:
    /** Must come before the node's interfaces, so as to see each frame before IP does. */
    Link(Ptr<Ipv4L3Protocol> ipv4, CoreNode& core);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;

    /** The bypass may be null. */
    void Open(uint32_t interface, const hc_protocol_info& protocol, Ptr<Bypass> bypass = nullptr);
    void Close();

    /** Null unless the link is open, on one of hopcast's own radios. */
    Ptr<RadioDevice> GetRadio() const;

    /** For a frame that IP does not handle. It must last while it is dealt with. */
    void NoteFrame(const Frame& frame)
    {
        m_lastSender = &frame.sender;
    }

    /** Whether it is a message of this link's protocol, for this node or for all. */
    bool IsOwnMessage(const Frame& frame) const
    {
        return frame.kind == Frame::Kind::MESSAGE && frame.port == m_port && m_interface &&
               (frame.destination == m_everyone.Get() || frame.destination == m_address.Get());
    }

    void ReceiveControl(const Frame& frame);

    /** The sender of the frame that IP is handling, or 0.0.0.0 if it has not been heard before. */
    Ipv4Address GetPreviousHop() const;

    /**
     * Notes that the frame that IP is handling comes from the neighbour with this address. If it
     * had another before, the link to that one has failed.
     */
    void NoteSender(Ipv4Address neighbour);

    /** As NoteSender, and it tells ARP, for the sake of another protocol's packets. */
    void Introduce(Ipv4Address neighbour);

    /** A route over this neighbour, or to a broadcast or group address. */
    Ptr<Ipv4Route> GetRoute(Ipv4Address destination, Ipv4Address nextHop);

    /** As HopHeader::Unwrap, if the protocol gives its packets a header. */
    std::optional<Ipv4Address> Unwrap(Datagram& datagram) const;
    /** Until it is closed, the core is shown the packets for other nodes. */
    void Overhear();
    /** The frames that the device has yet to send; 0 for a device that does not tell. */
    uint32_t GetQueueLength() const;

    /** On the protocol's port, unless another is given. */
    void SendControl(Ipv4Address to, Ptr<Packet> message, uint16_t otherPort = 0);
    /** Sends a packet by the bypass, as a route of GetRoute would. False if it must go through IP.
     */
    bool SendPastIp(const Datagram& datagram, bool isOwn, Ipv4Address nextHop);
    /** Says that packets may cross the link which are not sent through this object. */
    void ExpectOtherTraffic();

    /** Reports the link to an address as failed, because the neighbour has given that up. */
    void Retire(Ipv4Address neighbour);
    /** Has each such address that this link finds passed on, for another protocol on the node. */
    void OnRetire(std::function<void(Ipv4Address)> listener);
    /** Likewise each neighbour to which a link has failed, before the core hears of it. */
    void OnFailure(std::function<void(Ipv4Address)> listener);

    bool HasChangedAddress() const
    {
        return !m_formerAddresses.empty();
    }

    /**
     * Takes a control message for an address that the node has given up, and answers with an empty
     * one from its present address. The link layer has acknowledged it, so nothing else would tell.
     * @return false for any other packet
     */
    bool AnswerForFormerAddress(const Datagram& datagram);

  private:
    struct Neighbour
    {
        uint64_t linkAddress{0};
        Ipv4Address address{Ipv4Address::GetZero()};
        int64_t introduced{INT64_MIN}; //!< when ARP was last told of it, in ns
    };

    /** With the address 0.0.0.0 if it has not been heard. It lasts until the next call. */
    Neighbour& FindNeighbour(uint64_t linkAddress) const;
    /** Where the bypass is to send an IP payload of this size, if it can. */
    std::optional<Mac48Address> FindBypassTo(Ipv4Address nextHop, uint32_t size);
    void ReceiveControl(Ipv4Address neighbour, const uint8_t* message, size_t size, uint8_t ttl);
    void FillArpCache(Ipv4Address neighbour);

    void NoteIpFrame(Ptr<NetDevice> device,
                     Ptr<const Packet> packet,
                     uint16_t protocol,
                     const Address& from,
                     const Address& to,
                     NetDevice::PacketType type);
    void NoteOverheard(Ptr<NetDevice> device,
                       Ptr<const Packet> packet,
                       uint16_t protocol,
                       const Address& from,
                       const Address& to,
                       NetDevice::PacketType type);
    void ReadSocket(Ptr<Socket> socket);
    void FollowInterface(bool isUp) const;
    void NoteWifiLoss(const WifiLoss& loss);
    void NoteRadioFailure(Mac48Address receiver, Ptr<const Packet> payload, uint16_t protocol);
    void NoteFailure(Mac48Address receiver, const std::optional<Datagram>& datagram);
    void NoteArpDrop(Ptr<const Packet> packet);
    void NoteStrangerFailed(const Datagram& datagram);
    void ReportFailure(Ipv4Address neighbour, std::optional<Datagram> datagram);

    Ptr<Ipv4L3Protocol> m_ipv4;
    CoreNode& m_core;
    Ptr<Ipv4Interface> m_interface;
    Ipv4Address m_address{Ipv4Address::GetAny()};
    Ipv4Address m_everyone{Ipv4Address::GetBroadcast()}; //!< where broadcast messages go
    uint16_t m_port{0};
    bool m_isForGroups{false};
    bool m_hasHeaders{false};
    Ptr<Socket> m_socket;
    Connections m_connections;
    Ptr<Bypass> m_bypass;
    LinkAddress m_lastIpSender;
    const LinkAddress* m_lastSender{&m_lastIpSender};
    int64_t m_arpInterval{0};                //!< ns
    std::set<Ipv4Address> m_formerAddresses; //!< of this node
    std::function<void(Ipv4Address)> m_onFailure{[](Ipv4Address) {}};
    std::function<void(Ipv4Address)> m_onRetire{[](Ipv4Address) {}};
    std::unordered_map<uint64_t, Ipv4Address> m_neighbours;
    mutable std::array<Neighbour, 64> m_recent; //!< a cache of that, which every frame needs
    std::unordered_map<uint32_t, LinkAddress> m_linkAddresses; //!< by IP address
    std::function<uint32_t()> m_getQueueLength;
};

} // namespace ns3::hopcast

#endif
