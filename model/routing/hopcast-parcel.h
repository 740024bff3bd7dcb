// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PARCEL_H
#define HOPCAST_PARCEL_H

#include "ns3/hopcast-core.h"
#include "ns3/hopcast-datagram.h"

#include <boost/container/small_vector.hpp>

namespace ns3::hopcast
{

/** On the stack, up to the size of a frame. */
using Bytes = boost::container::small_vector<uint8_t, 2048>;

Bytes GetBytes(const Packet& packet);

/** A datagram as the core is told of it. It never changes, so many handles and nodes share one. */
class Parcel : public SimpleRefCount<Parcel>
{
  public:
    /** `isOwn` marks a packet on its first hop. */
    Parcel(Datagram datagram, bool isOwn);

    /** The parcel behind a handle. */
    static const Parcel& Of(const hc_packet& packet)
    {
        return *static_cast<const Parcel*>(packet.handle);
    }

    /** Ends a handle. @return the datagram, with the TTL and the header that the core has left */
    static Datagram Take(const hc_packet& packet);

    /** Makes a handle, which lasts until Take or Unref. */
    const hc_packet* Lend() const
    {
        Ref();
        return &m_packet;
    }

    /** The same without a handle. */
    const hc_packet& Show() const
    {
        return m_packet;
    }

    bool IsOwn() const
    {
        return m_isOwn;
    }

  private:
    Datagram m_datagram;
    bool m_isOwn;
    hc_packet m_packet{};
};

} // namespace ns3::hopcast

#endif
