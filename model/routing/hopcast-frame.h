// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FRAME_H
#define HOPCAST_FRAME_H

#include "ns3/channel.h"
#include "ns3/hopcast-parcel.h"
#include "ns3/mac48-address.h"

namespace ns3::hopcast
{

/** A device's address, with a number for it that is quick to compare. */
struct LinkAddress
{
    LinkAddress() = default;
    explicit LinkAddress(const Address& address);

    Address address;
    uint64_t number{0};
};

/** An IPv4 packet that has crossed one of hopcast's radios, parsed once for all its receivers. */
struct Frame
{
    enum class Kind
    {
        MESSAGE, //!< a whole UDP datagram for the port of a routing protocol
        GROUP,   //!< a packet for a routed group
        OTHER,
        ODD //!< with IP options or padding
    };

    Kind kind{Kind::ODD};
    Ptr<const Packet> packet;
    LinkAddress sender;
    Ipv4Address source;
    hc_addr destination{HC_NO_ADDRESS};

    /** Of a message. */
    uint16_t port{0};
    uint8_t ttl{0};
    std::vector<uint8_t> message;

    /** Of a group packet, without its HopHeader; and the sender that such a header names. */
    Ptr<Parcel> parcel;
    std::optional<Ipv4Address> hopSender;
};

/** Keeps a channel's latest frame, whose receivers come one after another. */
class FrameReader : public Object
{
  public:
    static TypeId GetTypeId();

    /** The channel's own, which is made if need be. */
    static Ptr<FrameReader> Of(Ptr<Channel> channel);

    /** The frame lasts until the next call. */
    const Frame& Read(const Ptr<const Packet>& packet, const Mac48Address& from)
    {
        if (packet != m_frame.packet || from != m_from)
        {
            Parse(packet, from);
        }
        return m_frame;
    }

  private:
    void DoDispose() override;
    void Parse(const Ptr<const Packet>& packet, const Mac48Address& from);

    Frame m_frame;
    Mac48Address m_from;
};

} // namespace ns3::hopcast

#endif
