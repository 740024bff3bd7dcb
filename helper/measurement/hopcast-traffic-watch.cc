// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-traffic-watch.h"

#include "hopcast-stock-applications.h"

#include "ns3/hopcast-text.h"

#include <algorithm>

namespace ns3::hopcast
{

TrafficWatch::TrafficWatch(MeasuredRun& run)
    : m_run(run)
{
    for (uint32_t i = 0; i < run.nodes.GetRadioNodes().GetN(); i++)
    {
        AddProbe(i);
    }
    run.nodes.onOutsider = [this](uint32_t index) { AddProbe(index); };
}

void
TrafficWatch::AddProbe(uint32_t index)
{
    m_probes.push_back(std::make_unique<TrafficProbe>(m_run, index));
    if (m_tapsSockets)
    {
        m_probes.back()->TapSockets();
    }
}

void
TrafficWatch::Watch(Ptr<Application> application)
{
    uint32_t index = m_run.nodes.Find(application->GetNode());
    if (m_watched.insert(application).second && !m_probes[index]->Watch(application))
    {
        std::optional<uint16_t> port = GetPort(*application);
        NS_ABORT_MSG_UNLESS(port,
                            "A Measurement cannot tell the IPv4 port of this "
                                << application->GetInstanceTypeId().GetName()
                                << ". Give that port to WatchPort.");
        WatchPort(*port);
    }
}

void
TrafficWatch::WatchPort(uint16_t port)
{
    if (!m_run.ports.Watch(port))
    {
        return;
    }
    // Senders that come before the start are watched themselves too, for they may tell more.
    ScheduleCall(Time(), [this, port, alive = std::weak_ptr(m_isAlive)] {
        if (!alive.expired())
        {
            WatchApplicationsOn(port);
        }
    });
    m_tapsSockets = true;
    for (const auto& probe : m_probes)
    {
        probe->TapSockets();
    }
}

void
TrafficWatch::WatchApplicationsOn(uint16_t port)
{
    for (const Ptr<Application>& application : GetUnwatched())
    {
        if (GetPort(*application) == port)
        {
            Watch(application);
        }
    }
}

std::vector<Ptr<Application>>
TrafficWatch::GetUnwatched() const
{
    std::vector<Ptr<Application>> unwatched;
    for (uint32_t index = 0; index < m_run.nodes.GetMeasuredCount(); index++)
    {
        Ptr<Node> node = m_run.nodes.GetNode(index);
        for (uint32_t i = 0; i < node->GetNApplications(); i++)
        {
            Ptr<Application> application = node->GetApplication(i);
            unwatched.insert(unwatched.end(), 1 - m_watched.count(application), application);
        }
    }
    return unwatched;
}

std::optional<std::string>
TrafficWatch::FindDoubtOfOffers()
{
    for (uint32_t index = 0; index < m_probes.size(); index++)
    {
        if (std::optional<std::string> refused = m_probes[index]->FindUnseenRefusals())
        {
            return Compose("a socket on node ",
                           m_run.nodes.GetNode(index)->GetId(),
                           " refused ",
                           *refused);
        }
    }
    if (std::optional<PortWatch::Sender> sender = m_run.ports.FindDoubtful())
    {
        return Compose("a socket on node ",
                       m_run.nodes.GetNode(sender->node)->GetId(),
                       " refused packets for ",
                       sender->to,
                       " that may or may not have been for a watched port. Connect that socket, "
                       "or watch all its ports");
    }
    return std::nullopt;
}

BlindSpots::Warnings
TrafficWatch::CheckUnwatched() const
{
    std::vector<Ptr<Application>> unwatched = GetUnwatched();
    auto isOnPort = [this](const Ptr<Application>& application) {
        return m_run.ports.IsWatched(GetPort(*application).value_or(0));
    };
    unwatched.erase(std::remove_if(unwatched.begin(), unwatched.end(), isOnPort), unwatched.end());
    return BlindSpots::CheckUnwatched(unwatched);
}

} // namespace ns3::hopcast
