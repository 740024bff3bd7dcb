// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-stock-applications.h"

#include "ns3/data-rate.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <climits>

namespace ns3::hopcast
{

namespace
{

/** 0 if it has no such attribute. */
uint64_t
GetCount(const Application& application, const std::string& attribute)
{
    UintegerValue count(0);
    application.GetAttributeFailSafe(attribute, count);
    return count.Get();
}

} // namespace

std::optional<InetSocketAddress>
GetRemote(const Application& application)
{
    AddressValue remote;
    bool hasPort = application.GetAttributeFailSafe("Remote", remote) ||
                   !application.GetAttributeFailSafe("RemoteAddress", remote);
    if (Ipv4Address::IsMatchingType(remote.Get()))
    {
        return InetSocketAddress(Ipv4Address::ConvertFrom(remote.Get()),
                                 hasPort ? 0 : GetCount(application, "RemotePort"));
    }
    return InetSocketAddress::IsMatchingType(remote.Get())
               ? std::optional(InetSocketAddress::ConvertFrom(remote.Get()))
               : std::nullopt;
}

std::optional<uint16_t>
GetPort(const Application& application)
{
    if (std::optional<InetSocketAddress> remote = GetRemote(application))
    {
        return remote->GetPort();
    }
    uint64_t port = GetCount(application, "Port");
    if (AddressValue local; application.GetAttributeFailSafe("Local", local) &&
                            InetSocketAddress::IsMatchingType(local.Get()) &&
                            (port == 0 || port > UINT16_MAX))
    {
        port = InetSocketAddress::ConvertFrom(local.Get()).GetPort();
    }
    return port > 0 && port <= UINT16_MAX ? std::optional<uint16_t>(port) : std::nullopt;
}

Pace::Pace(Ptr<Application> sender)
    : m_sender(sender),
      m_installed(Now())
{
}

Time
Pace::GetTime(const std::string& attribute) const
{
    TimeValue time;
    m_sender->GetAttribute(attribute, time);
    return time.Get();
}

std::optional<Time>
Pace::GetInterval() const
{
    PointerValue pause;
    if (!m_sender->GetAttributeFailSafe("OffTime", pause))
    {
        return GetTime("Interval");
    }
    DataRateValue rate;
    m_sender->GetAttribute("DataRate", rate);
    auto constant = DynamicCast<ConstantRandomVariable>(pause.GetObject());
    if (!constant || constant->GetConstant() != 0 || rate.Get().GetBitRate() == 0)
    {
        return std::nullopt;
    }
    return rate.Get().CalculateBytesTxTime(GetCount(*m_sender, "PacketSize"));
}

bool
Pace::HasFinished() const
{
    uint64_t packets = GetCount(*m_sender, "MaxPackets");
    uint64_t bytes = GetCount(*m_sender, "MaxBytes");
    return (packets > 0 && m_sent >= packets) ||
           (bytes > 0 && m_sent * GetCount(*m_sender, "PacketSize") >= bytes);
}

// The last one that was due is left out: it may be this very packet, or a little late.
uint64_t
Pace::CountSinceLast(Time windowStart, Time windowStop) const
{
    constexpr double SLACK = 0.5;
    std::optional<Time> interval = GetInterval();
    if (!interval || !interval->IsStrictlyPositive() || HasFinished())
    {
        return 0;
    }
    Time stop = GetTime("StopTime");
    Time from = std::max(m_last.value_or(m_installed + GetTime("StartTime")), windowStart);
    Time until = std::min({Now(), windowStop, stop.IsZero() ? Time::Max() : m_installed + stop});
    double due = (until - from).GetSeconds() / std::max(*interval, m_lastInterval).GetSeconds();
    return static_cast<uint64_t>(std::max(due - SLACK, 0.0));
}

void
Pace::NoteSent(Time windowStart, Time windowStop)
{
    m_missing += CountSinceLast(windowStart, windowStop);
    m_last = Now();
    m_lastInterval = GetInterval().value_or(Time());
    m_sent++;
}

uint64_t
Pace::CountMissing(Time windowStart, Time windowStop) const
{
    return m_missing + CountSinceLast(windowStart, windowStop);
}

} // namespace ns3::hopcast
