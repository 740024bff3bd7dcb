// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_PROBE_H
#define HOPCAST_RADIO_PROBE_H

#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-frame-sorter.h"
#include "ns3/ipv4-l3-protocol.h"

namespace ns3
{
class WifiNetDevice;
class QueueDiscItem;
} // namespace ns3

namespace ns3::hopcast
{

class RadioDevice;

/** Connects to one radio's trace sources, and tells its node's RadioProbe. */
class RadioTap
{
  public:
    virtual ~RadioTap() = default;

    /** The frames with a payload for another node that the radio has heard intact. */
    virtual uint64_t GetOverheardCount() const = 0;

  protected:
    Connections m_connections;
};

/** Watches what one node's radios send, and where a packet is dropped on its way to them. */
class RadioProbe
{
  public:
    /** Aborts if the node has no radio. */
    RadioProbe(MeasuredRun& run, uint32_t index);

    void ShowOverhearing(Features& features) const;

    /** The following are for the node's RadioTaps. A node that only relays has no counts. */
    RadioCounts* GetCounts() const;
    uint32_t GetIndex() const;
    void NoteQueued(Ptr<const Packet> packet);
    void NoteReceived(Ptr<const Packet> packet);
    /** Each time that a frame with a payload arrives, for this node or for all. */
    void NoteHeard(uint64_t uid, Mac48Address sender, Mac48Address receiver);
    void NoteFrame(FrameKind kind, Mac48Address receiver, const Time& duration);
    /** The first attempt to send a frame with this payload. */
    void NoteTransmission(Ptr<const Packet> payload, uint16_t etherType, const NetDevice& device);
    /** The MAC has given up on this neighbour. The packet may be null. */
    void NoteFailure(Mac48Address receiver, Ptr<const Packet> packet, uint16_t etherType = 0);
    void NoteLoss(Ptr<const Packet> packet, hc_frame_fate fate);
    void NoteCoreEvent(hc_event event, Ipv4Address subject);

  private:
    static void NoteProtocolEvent(RadioProbe* probe,
                                  const hc_protocol* protocol,
                                  hc_event event,
                                  Ipv4Address subject);
    void NoteAccusation(Ipv4Address accused);
    void WatchRadio(Ptr<Ipv4Interface> interface);
    bool HasNoLinkTo(Mac48Address radio) const;
    void NoteArpDrop(Ptr<const Packet> packet);
    void NoteQueueDrop(Ptr<const QueueDiscItem> item);
    void NoteIpDrop(const Ipv4Header& header,
                    Ptr<const Packet> packet,
                    Ipv4L3Protocol::DropReason reason,
                    Ptr<Ipv4> ipv4,
                    uint32_t interface);
    void NoteCoreDrop(Ptr<const Packet> packet, const Ipv4Header& header, hc_drop_reason reason);

    MeasuredRun& m_run;
    uint32_t m_index;
    FrameSorter m_sorter;
    Connections m_connections;
    std::vector<std::unique_ptr<RadioTap>> m_taps;
    Ptr<Ipv4Interface> m_interface; //!< from which its group packets come
    Ipv4Address m_address;
    Mac48Address m_lastReceiver; //!< of a frame
    bool m_hasOwnUnicast{false};
};

std::unique_ptr<RadioTap> TapWifi(MeasuredRun& run, RadioProbe& probe, Ptr<WifiNetDevice> device);
std::unique_ptr<RadioTap> TapRadio(RadioProbe& probe, Ptr<RadioDevice> device);

} // namespace ns3::hopcast

#endif
