// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FAST_NET_DEVICE_H
#define HOPCAST_FAST_NET_DEVICE_H

#include "ns3/hopcast-radio-device.h"

namespace ns3::hopcast
{

/**
 * The DCF of 802.11 on a light model of its radio.
 *
 * An idle radio locks on to a frame whose preamble stands out from the others on the air. Later
 * frames cannot capture it, and cost it bit errors for as long as they overlap. A radio that only
 * senses or overhears a frame has no event for that, and no copy. With a CaptureRatio, the simpler
 * rule of ns-2 decides instead.
 */
class FastNetDevice : public RadioDevice
{
  public:
    static TypeId GetTypeId();

    FastNetDevice();

    hc_device Describe() const override;

  private:
    struct Signal
    {
        hc_time start;
        hc_time end;
        double power;
        const FastNetDevice* sender;
    };

    void DoInitialize() override;
    void BeginFrame(hc_time now, hc_time end) override;
    void EndFrame(hc_time now) override;
    void NoteSwitched(hc_time now) override;

    /** @return whether the radio has locked on to the sender's frame */
    bool Meet(const FastNetDevice* sender, hc_time now, hc_time end, double power);
    bool LockByInterference(const Signal& signal);
    bool LockByCapture(const Signal& signal);
    double GetInterference(const Signal& wanted, hc_time when) const;
    hc_time GetSensedEnd(hc_time now) const;
    bool Survives(const Airing& airing);
    bool IsIntact(const Airing& airing);

    std::vector<FastNetDevice*> m_receivers; //!< that locked on to its own frame
    std::vector<Signal> m_signals;           //!< on the air, or overlapping the locked one
    hc_time m_lastEnd{0};                    //!< of those
    Signal m_locked{};                       //!< without a sender if there is none
    double m_captureRatio{0};
    double m_sensedPower{0};
    double m_noise{0};
    double m_clockDivisor{1}; //!< by which the rates are below those of 802.11g
    bool m_isGarbled{false};  //!< the locked frame, by the rule of capture
};

} // namespace ns3::hopcast

#endif
