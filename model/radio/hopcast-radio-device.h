// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_DEVICE_H
#define HOPCAST_RADIO_DEVICE_H

#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-core-runner.h"
#include "ns3/hopcast-radio-channel.h"
#include "ns3/hopcast-shared-device.h"
#include "ns3/hopcast-stack.h"
#include "ns3/hopcast-wifi-stand-in.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

#include <array>
#include <unordered_map>

namespace ns3::hopcast
{

/** A frame on the air. */
struct Airing
{
    static constexpr size_t LONGEST_HEADER = 160;

    Mac48Address from;
    Mac48Address to;
    Time duration;
    Time preamble;
    double rate; //!< b/s; 0 where there are no bit errors
    uint8_t code;
    Ptr<const Packet> payload; //!< null for a frame of the MAC's own
    uint16_t protocol;         //!< of the payload
    bool isRepeat;
    bool isCutShort; //!< its sender was switched off
    size_t headerLength;
    std::array<uint8_t, LONGEST_HEADER> header;
};

/** A device whose MAC is one of the core's. A subclass says what becomes of frames on the air. */
class RadioDevice : public SharedDevice,
                    public Parameterised,
                    protected CoreRunner,
                    private Agenda::Client
{
  public:
    static TypeId GetTypeId();

    /** Signature of the trace sources PhyTx and PhyRx. */
    using AiringCallback = void (*)(const Airing& airing);
    /** Signature of the trace source Tune. */
    using TuneCallback = void (*)(uint8_t code);
    /** Signature of the trace source Switch. */
    using SwitchCallback = void (*)(bool isOn);
    /** Signature of the trace source Drop. */
    using DropCallback = void (*)(Ptr<const Packet> payload, hc_frame_fate fate);
    /** Signature of the trace source Acknowledged. */
    using ArrivalCallback = void (*)(Mac48Address to, uint32_t tries);
    /** Signature of the trace source LinkFailure. The payload may be null. */
    using FailureCallback = void (*)(Mac48Address to, Ptr<const Packet> payload, uint16_t protocol);

    ~RadioDevice() override;

    void Attach(Ptr<RadioChannel> channel);
    /** A radio that is off neither sends nor hears, and forgets all. At first it is on. */
    void Switch(bool isOn);
    bool IsOn() const;
    /** It is off too while hopcast's routing protocol says that its interface is down. */
    void FollowInterface(bool isUp);
    using CoreRunner::AssignStreams;

    /** The payloads that it has been given and is not yet done with. */
    uint32_t GetQueueLength() const
    {
        return m_queueLength;
    }

    /** Drops the payloads for this station that have not been on the air, as HC_FRAME_RECALLED. */
    void Recall(Mac48Address station);
    virtual hc_device Describe() const = 0;

    /** How long it has spent on receiving frames: whoever they were for, and intact or not. */
    Time GetReceivingTime() const
    {
        return NanoSeconds(m_receivingTime);
    }

    /** The frames with a payload for another station that it has heard intact. */
    uint64_t GetOverheardCount() const
    {
        return m_overheardCount;
    }

    /** Sends what nobody can read, unless it is sending or off. Returns when to call it again. */
    Time SendNoise(Time duration);

    /** This node's role among the MAC's clusters, if it forms any. */
    hc_cluster_role GetRole() const;
    using CoreRunner::Pin;

    Ptr<Channel> GetChannel() const override;
    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override;
    bool SendTo(const Ptr<const Packet>& packet, Mac48Address to, uint16_t protocol);

  protected:
    explicit RadioDevice(const hc_protocol* mac);

    void DoInitialize() override;
    void DoDispose() override;

    /** The radio's own frame, which GetAiring has, begins and ends. */
    virtual void BeginFrame(hc_time now, hc_time end) = 0;
    virtual void EndFrame(hc_time now) = 0;
    /** The MAC has just started or stopped. */
    virtual void NoteSwitched(hc_time now) = 0;
    /** For a MAC with codes. */
    virtual void Tune(uint8_t code);
    virtual hc_time GetBusyUntil() const;

    const Airing& GetAiring() const
    {
        return m_airing;
    }

    /** Of its own frame, or 0. */
    hc_time GetFrameEnd() const
    {
        return m_frameEnd == HC_NEVER ? 0 : m_frameEnd;
    }

    bool IsSending(hc_time now) const
    {
        return GetFrameEnd() > now;
    }

    const std::vector<RadioChannel::Arrival>& Spread() const;

    uint8_t GetCode() const
    {
        return m_code;
    }

    /** Gives the MAC this radio's frame, which has just ended; or null for one that was garbled. */
    void Receive(hc_time now, const RadioDevice* sender, double power);

    /** Adds to GetReceivingTime. */
    void CountReceiving(hc_time duration)
    {
        m_receivingTime += duration;
    }

  private:
    struct Host;

    /** The core knows a station by the last four bytes of its address. */
    static hc_addr ToStation(Mac48Address address);
    Mac48Address ToAddress(hc_addr station) const;

    void Emit(const hc_emission& emission);
    void Finish(const hc_frame& frame, hc_frame_fate fate);
    void ReportFailure(Mac48Address to, Ptr<const Packet> payload, uint16_t protocol);
    void Report(hc_event event, hc_addr subject) override;
    void Settle() override;
    Agenda::Deadline GetDeadline() const override;
    void Act() override;
    void Land(hc_time now);
    void Overhear(const RadioDevice& sender, double power);
    void StartOrStop();

    const hc_protocol* m_mac;
    Ptr<RadioChannel> m_channel;
    uint32_t m_place{0};
    uint32_t m_queueLength{0};
    uint32_t m_context{0};
    hc_addr m_station{HC_NO_ADDRESS};
    hc_addr m_addressee{HC_NO_ADDRESS}; //!< of its own frame
    Airing m_airing{};
    uint64_t m_payloadCount{0};                         //!< put on the air, without repeats
    std::unordered_map<uint32_t, uint64_t> m_overheard; //!< that count at the last, by sender
    uint64_t m_overheardCount{0};
    hc_time m_frameEnd{HC_NEVER};
    hc_time m_receivingTime{0};
    WifiDropReporter m_reportAsWifi;
    bool m_isOn{true};
    bool m_isInterfaceUp{true};
    uint8_t m_code{0};

    TracedCallback<Ptr<const Packet>> m_macTxTrace;
    TracedCallback<uint8_t> m_tuneTrace;
    TracedCallback<bool> m_switchTrace;
    TracedCallback<const Airing&> m_phyTxTrace;
    TracedCallback<const Airing&> m_phyRxTrace;
    TracedCallback<Ptr<const Packet>, hc_frame_fate> m_dropTrace;
    TracedCallback<Mac48Address, Ptr<const Packet>, uint16_t> m_failureTrace;
    TracedCallback<Mac48Address, uint32_t> m_acknowledgedTrace;
    TracedCallback<Mac48Address, Ptr<const Packet>, uint16_t> m_recallTrace;
    TracedCallback<hc_event, Ipv4Address> m_eventTrace;
};

} // namespace ns3::hopcast

#endif
