// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-misbehaviour-watch.h"

#include "hopcast-measured-run.h"

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-misbehaviour.h"

namespace ns3::hopcast
{

MisbehaviourWatch::MisbehaviourWatch(MeasuredRun& run)
    : m_run(run),
      m_search(Simulator::ScheduleNow(&MisbehaviourWatch::FindCulprits, this))
{
}

MisbehaviourWatch::~MisbehaviourWatch()
{
    m_search.Cancel();
    for (auto& [node, culprit] : m_culprits)
    {
        culprit.start.Cancel();
    }
}

void
MisbehaviourWatch::FindCulprits()
{
    for (uint32_t node = 0; node < m_run.nodes.GetRadioNodes().GetN(); node++)
    {
        auto model = m_run.nodes.GetNode(node)->GetObject<Misbehaviour>();
        if (!model)
        {
            continue;
        }
        Time wait = Max(model->GetConduct().start - Now(), Time());
        m_culprits[node] = {
            model,
            Simulator::Schedule(wait, &TopologyOracle::Exclude, &m_run.oracle, node)};
        auto noteDrop = [this, node](Ptr<const Packet> packet) { NoteDrop(node, *packet); };
        auto noteTunnel = [this, node](Ptr<const Packet> packet) {
            m_run.packets.NoteQueued(packet, node);
        };
        m_connections.Add(model, "Drop", ToCallback(noteDrop));
        m_connections.Add(model, "Tunnel", ToCallback(noteTunnel));
    }
}

const Misbehaviour*
MisbehaviourWatch::Find(uint32_t node) const
{
    auto found = m_culprits.find(node);
    return found == m_culprits.end() ? nullptr : PeekPointer(found->second.model);
}

void
MisbehaviourWatch::NoteDrop(uint32_t node, const Packet& packet)
{
    Culprit& culprit = m_culprits.at(node);
    culprit.firstDrop = culprit.firstDrop.value_or(Now());
    m_run.packets.NoteDropped(packet, node, drops::MISBEHAVIOUR);
    if (m_run.tables)
    {
        m_run.tables->GetFeatures().NoteMisdeed(node, packet.GetUid());
    }
}

void
MisbehaviourWatch::NoteAccusation(Ipv4Address accused)
{
    std::optional<uint32_t> node = m_run.nodes.FindKnown(accused);
    auto found = node ? m_culprits.find(*node) : m_culprits.end();
    if (found == m_culprits.end() || Now() < found->second.model->GetConduct().start)
    {
        m_falseAccusations++;
        return;
    }
    found->second.firstAccusation = found->second.firstAccusation.value_or(Now());
}

void
MisbehaviourWatch::AddTo(Results& results) const
{
    Mean detected;
    Mean delay;
    for (const auto& [node, culprit] : m_culprits)
    {
        results.detections += culprit.firstAccusation ? 1 : 0;
        if (culprit.firstDrop)
        {
            detected.Add(culprit.firstAccusation ? 1 : 0);
        }
        if (culprit.firstDrop && culprit.firstAccusation >= culprit.firstDrop)
        {
            delay.Add((*culprit.firstAccusation - *culprit.firstDrop).GetSeconds());
        }
    }
    results.falseAccusations = m_falseAccusations;
    results.detectedShare = detected.Get();
    results.timeToDetect = delay.Get();
}

} // namespace ns3::hopcast
