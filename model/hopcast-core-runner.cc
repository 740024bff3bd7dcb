// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-core-runner.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

#include <cstdlib>
#include <utility>

namespace ns3::hopcast
{

CoreRunner::CoreRunner(Ptr<UniformRandomVariable> random)
    : m_random(random)
{
}

hc_host
CoreRunner::MakeHost()
{
    hc_host host{};
    host.random = [](void* context) {
        return static_cast<uint32_t>(
            static_cast<CoreRunner*>(context)->m_random->GetValue(0, UINT32_MAX + 1.0));
    };
    host.allocate = [](void*, size_t size) { return std::malloc(size); };
    host.release = [](void*, void* memory) { std::free(memory); };
    host.report = [](void* context, hc_event event, hc_addr subject) {
        static_cast<CoreRunner*>(context)->Report(event, subject);
    };
    return host;
}

hc_time
CoreRunner::GetNow()
{
    return Simulator::Now().GetNanoSeconds();
}

void
CoreRunner::Launch(const hc_protocol* protocol,
                   const std::vector<double>& params,
                   hc_addr address,
                   const hc_host& host)
{
    hc_node_config config{protocol, params.data(), address, &host, this};
    m_core = hc_node_new(&config, GetNow());
    NS_ABORT_MSG_UNLESS(m_core, "No memory to start " << hc_protocol_describe(protocol)->name);
    hc_node_pin(m_core, m_isPinned);
    Settle();
}

void
CoreRunner::Stop()
{
    if (m_wakeUpTime != HC_NEVER)
    {
        m_wakeUp.PeekEventImpl()->Cancel(); // safe while the simulator is being destroyed, too
    }
    m_wakeUpTime = HC_NEVER;
    hc_node_free(std::exchange(m_core, nullptr));
}

bool
CoreRunner::IsRunning() const
{
    return m_core != nullptr;
}

hc_standing
CoreRunner::GetStanding(hc_addr node) const
{
    return m_core ? hc_node_standing(m_core, node) : hc_standing{};
}

void
CoreRunner::Pin(bool isPinned)
{
    m_isPinned = isPinned;
    if (m_core)
    {
        hc_node_pin(m_core, isPinned);
    }
}

void
CoreRunner::Advance()
{
    m_wakeUpTime = HC_NEVER;
    hc_node_advance(m_core, GetNow());
    Settle();
}

void
CoreRunner::Settle()
{
    // A wake-up that has become too early does no harm, and costs less than moving it.
    hc_time deadline = hc_node_deadline(m_core);
    if (deadline < m_wakeUpTime)
    {
        m_wakeUp.Cancel();
        m_wakeUpTime = deadline;
        Time delay = NanoSeconds(deadline - GetNow());
        if ((Simulator::Now() + delay).GetNanoSeconds() < deadline)
        {
            delay += TimeStep(1); // the simulation's resolution is coarser than the core's
        }
        m_wakeUp = Simulator::Schedule(delay, &CoreRunner::Advance, this);
    }
}

} // namespace ns3::hopcast
