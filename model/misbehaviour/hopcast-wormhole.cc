// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-wormhole.h"

#include "ns3/arp-cache.h"
#include "ns3/hopcast-compat.h"

namespace ns3::hopcast
{

void
Wormhole::Join(Wormhole& a, Wormhole& b)
{
    a.Meet(b);
    b.Meet(a);
}

// ARP's own frames do not pass the gate.
void
Wormhole::Meet(Wormhole& partner)
{
    m_partner = &partner;
    Ptr<ArpCache> cache = m_gate->GetInterface()->GetArpCache();
    Ipv4Address address = partner.m_gate->GetAddress();
    ArpCache::Entry* entry = cache->Lookup(address) ? cache->Lookup(address) : cache->Add(address);
    entry->SetMacAddress(partner.m_gate->GetLinkAddress());
    entry->MarkPermanent();
}

bool
Wormhole::IsOn() const
{
    return IsActive() && m_conduct.isRadioOn();
}

// A packet leaves the wormhole as it leaves any relay, so only there can it be dropped.
void
Wormhole::Send(const Frame& frame)
{
    constexpr int64_t DELAY_US = 100;
    bool isOpen = IsOn() && m_partner->IsOn();
    bool isForPartner = isOpen && frame.receiver == m_partner->m_gate->GetLinkAddress();
    if (isForPartner || (isOpen && frame.receiver.IsGroup()))
    {
        Frame copy{frame.payload->Copy(), frame.header, frame.receiver};
        m_tunnelTrace(copy.payload);
        ScheduleCall(
            MicroSeconds(DELAY_US),
            [this, copy] { m_partner->Emerge(copy); },
            m_partner->GetObject<Node>()->GetId());
    }
    if (!isForPartner)
    {
        Misbehaviour::Send(frame);
    }
}

void
Wormhole::Hear(const Frame&, Mac48Address, bool)
{
}

void
Wormhole::Emerge(const Frame& frame)
{
    m_isEmerging = true;
    m_gate->PassUp(frame, m_partner->m_gate->GetLinkAddress());
    m_isEmerging = false;
}

bool
Wormhole::MayDrop() const
{
    return m_isEmerging || !DropsOnArrival();
}

} // namespace ns3::hopcast
