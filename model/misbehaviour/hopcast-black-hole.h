// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BLACK_HOLE_H
#define HOPCAST_BLACK_HOLE_H

#include "lies/lies.h"

#include "ns3/hopcast-misbehaviour.h"

#include <map>

namespace ns3::hopcast
{

/** Claims the best route by its protocol's lies, and drops what that attracts. */
class BlackHole : public Misbehaviour
{
  public:
    explicit BlackHole(const hc_lies& lies);

  private:
    void Send(const Frame& frame) override;
    void Hear(const Frame& frame, Mac48Address sender, bool isOverheard) override;
    void Rush(hc_packet query);
    /** Empty unless it is a whole message on the protocol's port. */
    std::optional<hc_udp> FindMessage(const hc_datagram& datagram) const;
    hc_liar* GetLiar();
    void Tell(const hc_lie& lie, Ipv4Address to, Mac48Address receiver);

    const hc_lies& m_lies;
    hc_liar m_liar{};
    /** The header of the last query that it has rushed, by source and group. */
    std::map<std::pair<hc_addr, hc_addr>, std::vector<uint8_t>> m_rushed;
};

} // namespace ns3::hopcast

#endif
