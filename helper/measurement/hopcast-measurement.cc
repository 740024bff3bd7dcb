// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-measurement.h"

#include "ns3/hopcast-multicast-protocol.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/olsr-routing-protocol.h"
#include "ns3/simulator.h"

#include <climits>

namespace ns3::hopcast
{

namespace
{

double
ToBits(uint64_t bytes)
{
    return CHAR_BIT * static_cast<double>(bytes);
}

/** In the node's unicast table. ns-3's AODV, DSDV and DSR do not show theirs. */
std::optional<size_t>
CountRoutes(Ptr<Node> node)
{
    Ptr<Ipv4RoutingProtocol> unicast = GetUnicastRouting(node->GetObject<Ipv4>());
    if (auto ours = Ipv4RoutingHelper::GetRouting<RoutingProtocol>(unicast))
    {
        return ours->GetRoutes().size();
    }
    auto olsr = Ipv4RoutingHelper::GetRouting<olsr::RoutingProtocol>(unicast);
    return olsr ? std::optional(olsr->GetRoutingTableEntries().size()) : std::nullopt;
}

} // namespace

Measurement::Measurement(const NodeContainer& nodes, double range)
    : m_logbook(nodes, range)
{
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        m_probes[nodes.Get(i)->GetId()] = std::make_unique<Probe>(m_logbook, nodes.Get(i), i);
    }
}

void
Measurement::Watch(const ApplicationContainer& applications)
{
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        if (m_watched.insert(*application).second)
        {
            GetProbe((*application)->GetNode()).Watch(*application);
        }
    }
}

void
Measurement::SetWindow(Time start, Time stop)
{
    m_logbook.start = start;
    m_logbook.stop = stop;
    m_logbook.clusters.SetWindow(start, stop);
}

void
Measurement::SetPower(double sending, double receiving)
{
    m_sendingPower = sending;
    m_receivingPower = receiving;
}

void
Measurement::NoteJump(Ptr<Node> node)
{
    m_logbook.repairs.NoteJump(GetProbe(node).GetIndex(), m_logbook.start);
}

Probe&
Measurement::GetProbe(Ptr<Node> node) const
{
    auto probe = m_probes.find(node->GetId());
    NS_ABORT_MSG_IF(probe == m_probes.end(), "Node " << node->GetId() << " is not measured.");
    return *probe->second;
}

Results
Measurement::GetResults() const
{
    Results results = m_logbook.ledger.GetResults();
    results.controlPackets = m_logbook.controlPackets;
    results.controlBytes = m_logbook.controlBytes;
    double seconds = (std::min(Now(), m_logbook.stop) - m_logbook.start).GetSeconds();
    if (seconds > 0)
    {
        results.throughput = ToBits(results.deliveredBytes) / seconds;
        results.routingOverhead =
            Mean{ToBits(results.controlBytes) / seconds, m_probes.size()}.Get();
    }
    Mean routes;
    for (const auto& [id, probe] : m_probes)
    {
        if (std::optional<size_t> count = CountRoutes(probe->GetNode()))
        {
            routes.Add(static_cast<double>(*count));
        }
    }
    results.routesPerNode = routes.Get();
    results.arpPackets = m_logbook.arpPackets;
    results.frames = m_logbook.frames;
    results.transmissions = results.controlPackets + results.dataTransmissions;
    m_logbook.repairs.AddTo(results);
    m_logbook.trees.AddTo(results);
    results.messages = m_logbook.messages;
    for (size_t event = 0; event < m_logbook.events.size(); event++)
    {
        if (m_logbook.events[event] > 0)
        {
            results.events[hc_event_name(static_cast<hc_event>(event))] = m_logbook.events[event];
        }
    }
    m_logbook.clusters.AddTo(results);
    results.energy = m_sendingPower * m_logbook.sendingTime.GetSeconds() +
                     m_receivingPower * m_logbook.receivingTime.GetSeconds();
    results.energyPerPacket = Mean{results.energy, results.delivered}.Get();
    results.warnings = hopcast::GetWarnings();
    for (const auto& [topic, text] : FindBlindSpots(results))
    {
        TellOnce(topic, text);
        results.warnings.push_back(text);
    }
    return results;
}

BlindSpots::Warnings
Measurement::FindBlindSpots(const Results& results) const
{
    std::vector<Ptr<Application>> unwatched;
    for (const auto& [id, probe] : m_probes)
    {
        for (uint32_t i = 0; i < probe->GetNode()->GetNApplications(); i++)
        {
            if (auto application = probe->GetNode()->GetApplication(i);
                m_watched.count(application) == 0)
            {
                unwatched.push_back(application);
            }
        }
    }
    BlindSpots::Warnings warnings = m_logbook.blindSpots.GetWarnings(results.transmissions);
    warnings.merge(BlindSpots::CheckUnwatched(unwatched));
    if (std::optional<std::string> text = m_logbook.ledger.CheckRange())
    {
        warnings["range"] = *text;
    }
    return warnings;
}

std::vector<Trail>
Measurement::GetTrails() const
{
    return m_logbook.ledger.GetTrails();
}

const TopologyOracle&
Measurement::GetOracle() const
{
    return m_logbook.oracle;
}

} // namespace ns3::hopcast
