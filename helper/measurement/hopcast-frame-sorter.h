// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FRAME_SORTER_H
#define HOPCAST_FRAME_SORTER_H

#include "ns3/hopcast-measured-run.h"
#include "ns3/hopcast-packet-head.h"

namespace ns3::hopcast
{

/** Sorts the packets that one node puts on the air into data, routing messages and strays. */
class FrameSorter
{
  public:
    FrameSorter(MeasuredRun& run, uint32_t index);

    /** The first attempt to send a frame with this payload, over a device of this MTU. */
    void Sort(Ptr<const Packet> payload, uint16_t etherType, Mac48Address receiver, uint16_t mtu);

  private:
    /** One packet on the air. */
    struct Transmission
    {
        Ptr<const Packet> packet;
        PacketHead head; //!< past any hop header
        uint32_t bytes;
        uint32_t hopHeaderBytes;
        Mac48Address receiver;
        uint16_t mtu;
    };

    /** Of the protocol that uses a port. */
    struct Messages
    {
        std::vector<std::string> names;
        bool areOfTables;
    };

    void LearnProtocol(const hc_protocol_info& protocol, bool keepsTables);
    void SortOtherFrame(uint32_t bytes, uint16_t etherType, Mac48Address receiver);
    bool IsKnownControl(const Transmission& sent) const;
    /** True for a known protocol's message, and for a foreign one that could pass for data. */
    bool RecogniseControl(const Transmission& sent);
    /** For a packet that is neither measured nor known to be control. True if it is control. */
    bool SortOut(const Transmission& sent);
    /** Returns true. A foreign protocol's messages are counted under their port or IP protocol. */
    bool RememberControl(uint64_t uid, const std::string& otherName);
    void CountControl(const Transmission& sent);
    void CountData(const Transmission& sent, PacketRecord& record);
    void LogGroupData(const Transmission& sent, const PacketRecord& record);
    /** Beyond those of plain IP, for a datagram that was so long as UDP or TCP sent it. */
    static uint32_t GetAddedBytes(const Transmission& sent,
                                  uint32_t plain,
                                  uint16_t& fragmentBytes);
    /** Null unless the message's protocol names its types. */
    const std::string* FindType(const PacketHead& message) const;

    MeasuredRun& m_run;
    uint32_t m_index;
    bool m_isMeasured;
    bool m_hasOwnProtocol{false};
    bool m_hasOwnUnicast{false};
    bool m_marksUnicastQueries{false};
    bool m_marksGroupQueries{false};
    bool m_hasForeignProtocol;
    bool m_hasDsr;
    std::map<uint16_t, Messages> m_messages;  //!< by port
    std::optional<uint64_t> m_lastControlUid; //!< by which later fragments are known
    uint16_t m_lastControlPort{0};
    std::string m_lastOtherName;
    std::optional<uint64_t> m_lastStreamUid;
    uint16_t m_streamFragmentBytes{0};
};

} // namespace ns3::hopcast

#endif
