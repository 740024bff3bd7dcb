// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-counts.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopcast
{

RadioCounts::RadioCounts(const Window& window, const SetUpTime& setUp)
    : m_window(window),
      m_setUp(setUp)
{
}

RadioCounts::Radio&
RadioCounts::Add(Radio radio)
{
    m_mayRestUnseen = m_mayRestUnseen || radio.isResting;
    m_collected += radio.getReceivingTime ? radio.getReceivingTime() : Time();
    return m_radios.emplace_back(std::move(radio));
}

void
RadioCounts::NoteSwitch(Radio& radio, bool isOn)
{
    m_secondsOn += radio.onSince ? m_window.GetSecondsSince(*radio.onSince) : 0;
    radio.onSince = isOn ? std::optional(Now()) : std::nullopt;
}

Time
RadioCounts::GetUncollected() const
{
    Time all;
    for (const Radio& radio : m_radios)
    {
        all += radio.getReceivingTime ? radio.getReceivingTime() : Time();
    }
    return all - m_collected;
}

bool
RadioCounts::IsAnyRestingUnseen() const
{
    return m_mayRestUnseen && std::any_of(m_radios.begin(), m_radios.end(), [](const Radio& radio) {
               return radio.onSince && radio.isResting && radio.isResting();
           });
}

double
RadioCounts::GetSecondsOn() const
{
    double seconds = m_secondsOn;
    for (const Radio& radio : m_radios)
    {
        seconds += radio.onSince ? m_window.GetSecondsSince(*radio.onSince) : 0;
    }
    return seconds;
}

double
RadioCounts::GetShareOn() const
{
    double most = m_window.GetSeconds() * static_cast<double>(m_radios.size());
    return most > 0 ? GetSecondsOn() / most : 1;
}

// Nothing is received without a frame, so the first frame of a phase may close the one before.
void
RadioCounts::NoteFrame(FrameKind kind, const Time& duration)
{
    if (SetUpTime::Phase phase = m_setUp.GetPhase(); phase != m_phase)
    {
        Time received = GetUncollected();
        m_uses[m_phase].receiving += received;
        m_collected += received;
        m_phase = phase;
    }
    m_uses[m_phase].frames[static_cast<size_t>(kind)]++;
    m_uses[m_phase].sending += duration;
    m_hasRestedUnseen = m_hasRestedUnseen || (m_phase == SetUpTime::WINDOW && IsAnyRestingUnseen());
}

void
RadioCounts::NoteReceiving(const Time& duration)
{
    m_uses[m_phase].receiving += duration;
}

void
RadioCounts::NoteAccepted(const Time& duration)
{
    m_uses[m_phase].accepted += duration;
}

void
RadioCounts::AddTo(Results& results,
                   const EnergyModel& model,
                   TransmissionCounts::Share setUp) const
{
    auto uses = m_uses;
    uses[m_phase].receiving += GetUncollected();
    const Use& within = uses[SetUpTime::WINDOW];
    const Use& before = uses[SetUpTime::SET_UP];
    auto count = [&](FrameKind kind) -> uint64_t {
        auto index = static_cast<size_t>(kind);
        return within.frames[index] +
               std::llround(setUp.packets * static_cast<double>(before.frames[index]));
    };
    auto seconds = [&](Time Use::*time) {
        return (within.*time).GetSeconds() + setUp.bytes * (before.*time).GetSeconds();
    };
    results.vainRetries = count(FrameKind::VAIN_RETRY);
    results.retries = results.vainRetries + count(FrameKind::RETRY);
    results.macFrames = count(FrameKind::MAC_ONLY);
    results.frames = count(FrameKind::FIRST_ATTEMPT) + results.retries + results.macFrames;
    results.airtime = seconds(&Use::sending);
    results.energy =
        model.sendingW * results.airtime +
        model.receivingW * seconds(model.isOverhearingFree ? &Use::accepted : &Use::receiving);
    results.energyPerPacket = Mean{results.energy, results.deliveredInWindow}.Get();

    if (m_hasRestedUnseen || IsAnyRestingUnseen())
    {
        results.warnings.emplace_back("idleEnergy is null, because a WiFi radio was asleep or off "
                                      "for a time that is not known. SwitchRadios makes it known.");
        return;
    }
    double idle = GetSecondsOn() - (within.sending + within.receiving).GetSeconds();
    results.idleEnergy = model.idleW * std::max(idle, 0.0); // a frame may outlast the window
}

} // namespace ns3::hopcast
