// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-flooder.h"

#include "ns3/dsr-routing.h"
#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-packets.h"
#include "ns3/simulator.h"

namespace ns3::hopcast
{

namespace
{

/** 198.18.0.0/15 is set aside for benchmarks (RFC 2544). */
constexpr uint32_t FIRST_ABSENT = 0xc6120001;
constexpr uint32_t ABSENT_COUNT = 0x1fffe;
constexpr double JITTER = 0.1;

} // namespace

Flooder::Flooder(const hc_lies* lies, double rate)
    : m_lies(lies),
      m_rate(rate)
{
}

void
Flooder::Switch(bool isOn)
{
    isOn ? Plan(0, 1) : m_next.Cancel();
}

void
Flooder::Plan(double leastIntervals, double mostIntervals)
{
    Time wait = Seconds(m_random->GetValue(leastIntervals, mostIntervals) / m_rate);
    m_next = Simulator::Schedule(wait, &Flooder::Ask, this);
}

// DSR asks its neighbours and then the whole network. It is stopped before it repeats that.
void
Flooder::AskThroughDsr(Ipv4Address target) const
{
    auto dsr = GetObject<dsr::DsrRouting>();
    TimeValue wait;
    dsr->GetAttribute("NonPropRequestTimeout", wait);
    SendInitialRequest(*dsr, m_gate->GetAddress(), target);
    ScheduleCall(2 * wait.Get(), [dsr, target] { dsr->CancelRreqTimer(target, true); });
}

void
Flooder::Ask()
{
    Plan(1 - JITTER, 1 + JITTER);
    Ipv4Address target(FIRST_ABSENT + m_count++ % ABSENT_COUNT);
    if (!m_gate->GetInterface()->IsUp() || m_gate->GetInterface()->GetNAddresses() == 0)
    {
        return;
    }
    if (!m_lies)
    {
        AskThroughDsr(target);
        return;
    }
    hc_lie lie{};
    m_liar.address = m_gate->GetAddress().Get();
    m_lies->request(&m_liar, target.Get(), &lie);
    Ipv4Address all = m_gate->GetInterface()->GetAddress(0).GetBroadcast();
    hc_udp message{all.Get(), m_lies->port, lie.ttl, lie.bytes, lie.length};
    Ptr<Packet> payload = MakeUdp(message, nullptr, m_gate->GetAddress(), all);
    m_gate->Pass(m_gate->Make(payload, IP_PROTOCOL_UDP, lie.ttl));
}

} // namespace ns3::hopcast
