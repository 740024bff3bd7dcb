// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BLIND_SPOTS_H
#define HOPCAST_BLIND_SPOTS_H

#include "ns3/application.h"
#include "ns3/hopcast-datagram.h"

#include <map>
#include <set>

namespace ns3::hopcast
{

/** What a Measurement notices but cannot measure. It becomes the results' warnings. */
class BlindSpots
{
  public:
    /** Texts by topic. A topic stays the same as its counts grow. */
    using Warnings = std::map<std::string, std::string>;

    /** As "UDP port 9" or "IP protocol 99". */
    static std::string GetKind(const Datagram& datagram);
    static std::string GetKind(uint8_t ipProtocol);

    /** A packet went on the air that is neither measured nor control. */
    void NoteStray(const Datagram& datagram);
    void NoteStray(uint16_t etherType);
    /** A watched receiver got a packet that is not measured. */
    void NoteArrival(const Address& from);

    void NoteGroupPacket(uint32_t sourceId, Ipv4Address group, bool hasMembers);

    /** `transmissions` are those that were counted. */
    Warnings GetWarnings(uint64_t transmissions) const;

    /** A warning for the sending applications among these, if there is one. */
    static Warnings CheckUnwatched(const std::vector<Ptr<Application>>& applications);

  private:
    std::map<std::string, uint64_t> m_strays; //!< by kind
    uint64_t m_unwatchedArrivals{0};
    Address m_firstUnwatched;
    std::map<std::pair<Ipv4Address, uint32_t>, bool> m_hadMembers; //!< by group and source
};

} // namespace ns3::hopcast

#endif
