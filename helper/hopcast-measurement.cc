// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-measurement.h"

namespace ns3::hopcast
{

Measurement::Measurement(const NodeContainer& nodes, double range)
    : m_logbook(nodes, range)
{
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        m_probes[nodes.Get(i)->GetId()] = Probe::Make(m_logbook, nodes.Get(i), i);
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
    results.arpPackets = m_logbook.arpPackets;
    results.transmissions = results.controlPackets + results.dataTransmissions;
    m_logbook.repairs.AddTo(results);
    m_logbook.trees.AddTo(results);
    results.events = m_logbook.events;
    results.energy = m_sendingPower * m_logbook.sendingTime.GetSeconds() +
                     m_receivingPower * m_logbook.receivingTime.GetSeconds();
    results.energyPerPacket = Mean{results.energy, results.delivered}.Get();
    return results;
}

const TopologyOracle&
Measurement::GetOracle() const
{
    return m_logbook.oracle;
}

} // namespace ns3::hopcast
