// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_WIFI_WATCH_H
#define HOPCAST_WIFI_WATCH_H

#include "ns3/hopcast-core.h"
#include "ns3/mac48-address.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

#include <map>
#include <memory>

namespace ns3
{
class WifiNetDevice;
} // namespace ns3

namespace ns3::hopcast
{

class WifiQueues;

/** What a WiFi device has failed to send. */
struct WifiLoss
{
    Mac48Address receiver;
    hc_frame_fate fate;     //!< only HC_FRAME_FAILED says that the link is broken
    Ptr<const Packet> body; //!< of a data frame; null where no packet is lost
    bool isWhole;           //!< and not one of the MAC's fragments
};

/**
 * Tells broken links from full queues on one of ns-3's WiFi devices, with any MAC. Its trace source
 * Loss gives a WifiLoss, and Acknowledged the receiver of a frame that has arrived.
 *
 * A MAC's retry limit does not cover every frame. Under a Block Ack agreement frames are repeated
 * until they expire, and so is an RTS in ns-3.37. There the watch counts the attempts itself.
 */
class WifiWatch : public Object
{
  public:
    using LossCallback = void (*)(const WifiLoss& loss);

    static TypeId GetTypeId();

    WifiWatch();
    ~WifiWatch() override;

    /** The device's own, which is made if need be. */
    static Ptr<WifiWatch> Of(Ptr<WifiNetDevice> device);

    /** Keeps the device from acknowledging frames that a downed interface would throw away. */
    static void FollowInterface(Ptr<WifiNetDevice> device, bool isUp);

    /** Fires the trace source Switch, which ns-3's PHY lacks. */
    void NoteSwitch(bool isOn) const;

    /** The frames in all the MAC's queues. */
    uint32_t GetQueueLength() const;
    /** Takes the frames for this receiver from the queues, if they have not been on the air. */
    void Recall(Mac48Address receiver);

    /** From now on, GetPower tells. It costs some time for each frame. */
    void WatchPower(const WifiNetDevice& device);
    /** Of the frame that has ended in this instant, in mW; otherwise 0. */
    double GetPower() const;

  private:
    /** The attempts to reach one receiver since it last answered. */
    struct Silence
    {
        uint32_t requests{0}; //!< RTS frames
        uint32_t frames{0};
        uint32_t repeats{0}; //!< of the frame at hand
        Time lastFrame{Time::Min()};
        Time brokenUntil{Time::Min()}; //!< what expires till then has waited for a broken link
    };

    void Listen(Ptr<WifiNetDevice> device);
    void NoteUnansweredRts(Mac48Address receiver);
    void NoteUnansweredFrame(Mac48Address receiver);
    void Count(Mac48Address receiver, uint32_t& attempts);
    bool IsBroken(Mac48Address receiver) const;

    std::unique_ptr<WifiQueues> m_queues;
    uint32_t m_retryLimit{0};
    Time m_frameLifetime;
    bool m_hasBlockAcks{false};
    bool m_isUp{true};
    bool m_watchesPower{false};
    double m_lastDbm{0};
    Time m_lastArrival{Time::Min()};
    std::map<Mac48Address, Silence> m_silences;
    TracedCallback<const WifiLoss&> m_lossTrace;
    TracedCallback<Mac48Address, uint32_t> m_acknowledgedTrace;
    TracedCallback<bool> m_switchTrace;
};

} // namespace ns3::hopcast

#endif
