// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-fast-net-device.h"

#include "hopcast-bit-errors.h"
#include "hopcast-radio-channel.h"
#include "hopcast-wifi-rates.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(FastNetDevice);

namespace
{

/** 4 dB, as in ns-3's detection of preambles. */
constexpr double DETECTION_RATIO = 2.512;
constexpr double MEGA = 1e6;

} // namespace

TypeId
FastNetDevice::GetTypeId()
{
    static TypeId type = AddParameters(TypeId("ns3::hopcast::FastNetDevice")
                                           .SetParent<RadioDevice>()
                                           .SetGroupName("Hopcast")
                                           .AddConstructor<FastNetDevice>(),
                                       hc_mac_find("fast"));
    return type;
}

FastNetDevice::FastNetDevice()
    : RadioDevice(hc_mac_find("fast"))
{
}

void
FastNetDevice::DoInitialize()
{
    DoubleValue data;
    DoubleValue broadcast;
    GetAttribute("BitRate", data);
    GetAttribute("BroadcastRate", broadcast);
    StringValue name;
    GetAttribute("Standard", name);
    const WifiProfile& standard = WifiProfile::Get(name.Get() != "b-or-g" ? name.Get()
                                                   : IsOfdm(data.Get())   ? "g"
                                                                          : "b");
    NS_ABORT_MSG_UNLESS(standard.FindRate(data.Get() / MEGA) &&
                            (broadcast.Get() == 0 || standard.FindRate(broadcast.Get() / MEGA)),
                        "BitRate and BroadcastRate are in b/s, and must both be of one standard: "
                            << standard.DescribeRates() << ".");
    m_clockDivisor = WifiProfile::Get("g").widthMhz / standard.widthMhz;
    if (auto channel = DynamicCast<RadioChannel>(GetChannel()))
    {
        m_sensedPower = channel->GetSensedPower();
        m_noise = channel->GetNoise();
    }
    DoubleValue capture;
    GetAttribute("CaptureRatio", capture);
    m_captureRatio = capture.Get();
    RadioDevice::DoInitialize();
}

hc_device
FastNetDevice::Describe() const
{
    DoubleValue data;
    DoubleValue broadcast;
    GetAttribute("BitRate", data);
    GetAttribute("BroadcastRate", broadcast);
    return {false, broadcast.Get() > 0 && broadcast.Get() < data.Get(), false};
}

double
FastNetDevice::GetInterference(const Signal& wanted, hc_time when) const
{
    double power = 0;
    for (const Signal& signal : m_signals)
    {
        bool isOther = signal.sender != wanted.sender || signal.start != wanted.start;
        power += isOther && signal.start <= when && signal.end > when ? signal.power : 0;
    }
    return power;
}

bool
FastNetDevice::LockByInterference(const Signal& signal)
{
    hc_time now = signal.start;
    auto standsOut = [this, now](const Signal& wanted) {
        return wanted.power >= 1 &&
               (m_signals.size() == 1 ||
                wanted.power >= DETECTION_RATIO * (GetInterference(wanted, now) + m_noise));
    };
    if (m_locked.sender && now - m_locked.start <= HC_DETECTION_TIME && !standsOut(m_locked))
    {
        m_locked.sender = nullptr;
    }
    return !m_locked.sender && !IsSending(now) && standsOut(signal);
}

// An idle radio takes any frame that it senses. After a collision it waits for the later end.
bool
FastNetDevice::LockByCapture(const Signal& signal)
{
    if (!m_locked.sender)
    {
        m_isGarbled = signal.power < 1 || IsSending(signal.start);
        return true;
    }
    bool collides = m_locked.power < m_captureRatio * signal.power;
    m_isGarbled = m_isGarbled || collides;
    return collides && signal.end > m_locked.end;
}

// Signals that are too faint to be sensed alone add up.
hc_time
FastNetDevice::GetSensedEnd(hc_time now) const
{
    hc_time until = now;
    for (const Signal& signal : m_signals)
    {
        if (signal.end > until &&
            signal.power + GetInterference(signal, signal.end - 1) >= m_sensedPower)
        {
            until = signal.end;
        }
    }
    return until;
}

bool
FastNetDevice::Meet(const FastNetDevice* sender, hc_time now, hc_time end, double power)
{
    hc_time oldest = m_locked.sender ? m_locked.start : now;
    auto isOver = [oldest](const Signal& other) { return other.end <= oldest; };
    m_signals.erase(m_lastEnd <= oldest
                        ? m_signals.begin()
                        : std::remove_if(m_signals.begin(), m_signals.end(), isOver),
                    m_signals.end());
    m_lastEnd = std::max(m_lastEnd, end);
    Signal& signal = m_signals.emplace_back();
    signal.start = now;
    signal.end = end;
    signal.power = power;
    signal.sender = sender;
    if (!IsRunning() || (power < m_sensedPower && m_captureRatio > 0))
    {
        return false;
    }
    bool locks = m_captureRatio > 0 ? LockByCapture(signal) : LockByInterference(signal);
    if (locks)
    {
        CountReceiving(m_locked.sender ? now - m_locked.start : 0);
        m_locked = {now, end, power, sender};
    }
    if (hc_time until = power >= m_sensedPower ? end : GetSensedEnd(now); until > now)
    {
        hc_node_sense(m_core, now, until, locks);
    }
    return locks;
}

void
FastNetDevice::NoteSwitched(hc_time now)
{
    m_locked.sender = nullptr;
    hc_time busyUntil = std::max(GetFrameEnd(), GetSensedEnd(now));
    if (IsRunning() && busyUntil > now)
    {
        hc_node_sense(m_core, now, busyUntil, false);
    }
}

void
FastNetDevice::BeginFrame(hc_time now, hc_time end)
{
    m_isGarbled = true;
    m_locked.sender = m_captureRatio > 0 ? m_locked.sender : nullptr;
    m_receivers.clear();
    for (const auto& [radio, power] : Spread())
    {
        auto* other = static_cast<FastNetDevice*>(radio);
        if (other->Meet(this, now, end, power))
        {
            m_receivers.push_back(other);
        }
    }
}

// The preamble and the header are at the lowest rate, and are taken to survive.
bool
FastNetDevice::Survives(const Airing& airing)
{
    double logChance = 0;
    for (hc_time from = m_locked.start + airing.preamble.GetNanoSeconds(); from < m_locked.end;)
    {
        hc_time to = m_locked.end;
        for (const Signal& signal : m_signals)
        {
            to = std::min(
                {to, signal.start > from ? signal.start : to, signal.end > from ? signal.end : to});
        }
        if (double interference = GetInterference(m_locked, from); interference > 0)
        {
            double bits = static_cast<double>(to - from) * airing.rate / HC_SECONDS(1);
            logChance += bits * GetLogBitSurvival(m_clockDivisor * airing.rate,
                                                  m_locked.power / (interference + m_noise));
        }
        from = to;
    }
    return logChance == 0 || Draw() < std::exp(logChance);
}

bool
FastNetDevice::IsIntact(const Airing& airing)
{
    return m_captureRatio > 0 ? !m_isGarbled : m_signals.size() == 1 || Survives(airing);
}

void
FastNetDevice::EndFrame(hc_time now)
{
    for (FastNetDevice* receiver : m_receivers)
    {
        if (receiver->m_locked.sender == this)
        {
            bool isIntact = GetAiring().headerLength > 0 && receiver->IsIntact(GetAiring());
            receiver->CountReceiving(now - receiver->m_locked.start);
            receiver->m_locked.sender = nullptr;
            receiver->Receive(now, isIntact ? this : nullptr, receiver->m_locked.power);
        }
    }
}

} // namespace ns3::hopcast
