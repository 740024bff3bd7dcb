// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_DEVICE_H
#define HOPCAST_RADIO_DEVICE_H

#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-core-runner.h"
#include "ns3/hopcast-shared-device.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

#include <array>

namespace ns3::hopcast
{

class RadioChannel;

/** A frame on the air. */
struct Airing
{
    static constexpr size_t LONGEST_HEADER = 160;

    Mac48Address from;
    Mac48Address to;
    Time duration;
    uint8_t code;
    Ptr<const Packet> payload; //!< null for a frame of the MAC's own
    uint16_t protocol;         //!< of the payload
    bool isRepeat;
    size_t headerLength;
    std::array<uint8_t, LONGEST_HEADER> header;
};

/** A device whose MAC is one of the core's. A subclass says what becomes of frames on the air. */
class RadioDevice : public SharedDevice, public Parameterised, protected CoreRunner
{
  public:
    static TypeId GetTypeId();

    /** Signature of the trace sources PhyTx and PhyRx. */
    using AiringCallback = void (*)(const Airing& airing);
    /** Signature of the trace source Tune. */
    using TuneCallback = void (*)(uint8_t code);
    /** Signature of the trace source Drop. */
    using DropCallback = void (*)(Ptr<const Packet> payload, hc_frame_fate fate);
    /** Signature of the trace source LinkFailure. The payload may be null. */
    using FailureCallback = void (*)(Mac48Address to, Ptr<const Packet> payload, uint16_t protocol);

    ~RadioDevice() override;

    void Attach(Ptr<RadioChannel> channel);
    /** A radio that is off neither sends nor hears, and forgets all. At first it is on. */
    void Switch(bool isOn);
    /** @return the number of streams taken */
    int64_t AssignStreams(int64_t stream);

    /** This node's role among the MAC's clusters, if it forms any. */
    hc_cluster_role GetRole() const;
    using CoreRunner::Pin;

    Ptr<Channel> GetChannel() const override;
    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override;

  protected:
    explicit RadioDevice(const hc_protocol* mac);

    void DoInitialize() override;
    void DoDispose() override;

    /** The MAC's calls to its radio. */
    virtual void Transmit(const Airing& airing) = 0;
    virtual void Tune(uint8_t code);
    virtual Time GetBusyUntil() const = 0;

    uint8_t GetCode() const
    {
        return m_code;
    }

    /** Gives the MAC a frame that has just ended, intact. */
    void Receive(const Airing& airing);

    Ptr<RadioChannel> m_channel;
    uint32_t m_place{0};

  private:
    struct Host;

    RadioDevice(const hc_protocol* mac, Ptr<UniformRandomVariable> random);

    /** The core knows a station by the last four bytes of its address. */
    static hc_addr ToStation(Mac48Address address);
    Mac48Address ToAddress(hc_addr station) const;

    void Emit(const hc_emission& emission);
    void Finish(const hc_frame& frame, hc_frame_fate fate);
    void ReportFailure(Mac48Address to, Ptr<const Packet> payload, uint16_t protocol);
    void Report(hc_event event, hc_addr subject) override;

    const hc_protocol* m_mac;
    Ptr<UniformRandomVariable> m_streams;
    bool m_isOn{true};
    uint8_t m_code{0};

    TracedCallback<Ptr<const Packet>> m_macTxTrace;
    TracedCallback<uint8_t> m_tuneTrace;
    TracedCallback<const Airing&> m_phyTxTrace;
    TracedCallback<const Airing&> m_phyRxTrace;
    TracedCallback<Ptr<const Packet>, hc_frame_fate> m_dropTrace;
    TracedCallback<Mac48Address, Ptr<const Packet>, uint16_t> m_failureTrace;
    TracedCallback<hc_event, Ipv4Address> m_eventTrace;
};

} // namespace ns3::hopcast

#endif
