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
        return DrawBits(*static_cast<CoreRunner*>(context)->m_random);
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
    Visit visit(*this);
    m_core = hc_node_new(&config, GetNow());
    NS_ABORT_MSG_UNLESS(m_core, "No memory to start " << hc_protocol_describe(protocol)->name);
    hc_node_pin(m_core, m_isPinned);
}

void
CoreRunner::Stop()
{
    hc_node_free(std::exchange(m_core, nullptr));
}

double
CoreRunner::Draw() const
{
    return m_random->GetValue(0, 1);
}

int64_t
CoreRunner::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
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

} // namespace ns3::hopcast
