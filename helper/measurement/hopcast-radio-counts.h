// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_COUNTS_H
#define HOPCAST_RADIO_COUNTS_H

#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-transmission-counts.h"

#include <list>

namespace ns3::hopcast
{

enum class FrameKind
{
    FIRST_ATTEMPT,
    RETRY,
    VAIN_RETRY, //!< to a receiver that the sender has no link with
    MAC_ONLY    //!< it carries no packet
};

/** How the radios draw energy. */
struct EnergyModel
{
    double sendingW{PowerDraw().sending};
    double receivingW{PowerDraw().receiving};
    double idleW{PowerDraw().idle};
    bool isOverhearingFree{false};
};

/** Counts the measured radios' frames, and their time of sending, receiving and idling. */
class RadioCounts
{
  public:
    /** What it asks one radio. */
    struct Radio
    {
        std::optional<Time> onSince;
        /** All its time of receiving so far. Without this, the radio calls NoteReceiving. */
        std::function<Time()> getReceivingTime{};
        /** Whether it is off or asleep, where that can happen without a call of NoteSwitch. */
        std::function<bool()> isResting{};
    };

    RadioCounts(const Window& window, const SetUpTime& setUp);

    Radio& Add(Radio radio);
    void NoteSwitch(Radio& radio, bool isOn);
    void NoteFrame(FrameKind kind, const Time& duration);
    /** A radio has begun to receive a frame, whoever it is for. */
    void NoteReceiving(const Time& duration);
    /** The frame has arrived intact, and is for that radio or for all. */
    void NoteAccepted(const Time& duration);

    /** The share of the window for which the radios were on; 1 without radios. */
    double GetShareOn() const;
    /** The results must have their deliveries already. */
    void AddTo(Results& results, const EnergyModel& model, TransmissionCounts::Share setUp) const;

  private:
    struct Use
    {
        std::array<uint64_t, static_cast<size_t>(FrameKind::MAC_ONLY) + 1> frames{};
        Time sending;
        Time receiving;
        Time accepted;
    };

    /** What the radios that keep their own count have received since it last asked. */
    Time GetUncollected() const;
    bool IsAnyRestingUnseen() const;
    /** Within the window, summed over the radios. */
    double GetSecondsOn() const;

    const Window& m_window;
    const SetUpTime& m_setUp;
    std::list<Radio> m_radios;
    std::array<Use, SetUpTime::PHASE_COUNT> m_uses;
    SetUpTime::Phase m_phase{SetUpTime::IDLE}; //!< of the latest frame
    Time m_collected;
    double m_secondsOn{0}; //!< of the spells that are over
    bool m_mayRestUnseen{false};
    bool m_hasRestedUnseen{false};
};

} // namespace ns3::hopcast

#endif
