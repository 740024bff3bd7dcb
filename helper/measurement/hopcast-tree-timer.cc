// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-tree-timer.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::hopcast
{

bool
Tree::AddPath(const std::vector<uint32_t>& fromSource, const std::vector<uint32_t>& fromReceiver)
{
    auto meeting = std::find_first_of(fromReceiver.begin(),
                                      fromReceiver.end(),
                                      fromSource.begin(),
                                      fromSource.end());
    if (meeting == fromReceiver.end())
    {
        return false;
    }
    std::vector<uint32_t> path(fromSource.begin(),
                               std::find(fromSource.begin(), fromSource.end(), *meeting));
    path.insert(path.end(), std::make_reverse_iterator(meeting + 1), fromReceiver.rend());
    for (size_t hop = 1; hop < path.size(); hop++)
    {
        edges.insert(std::minmax(path[hop - 1], path[hop]));
    }
    hops.Add(static_cast<double>(path.size() - 1));
    return true;
}

bool
Tree::IsIntact(const TopologyOracle& oracle) const
{
    return std::all_of(edges.begin(), edges.end(), [&oracle](const auto& edge) {
        return oracle.IsLinked(edge.first, edge.second);
    });
}

void
TreeTimer::NoteSent(const std::optional<Tree>& tree, const TopologyOracle& oracle)
{
    double seconds = (Now() - m_lastSent.value_or(Now())).GetSeconds();
    m_lastSent = Now();
    m_seconds += seconds;
    if (m_isInUse)
    {
        m_treeCount += std::exchange(m_isCounted, true) ? 0 : 1;
        m_secondsInUse += seconds;
        m_edgeSeconds += seconds * static_cast<double>(m_last->edges.size());
        m_hopSeconds += seconds * *m_last->hops.Get();
    }
    if (m_last && !m_last->IsIntact(oracle))
    {
        m_last.reset();
    }
    m_isInUse = tree && tree->hops.count > 0 && tree->IsIntact(oracle);
    if (m_isInUse)
    {
        m_isCounted = m_isCounted && m_last && m_last->edges == tree->edges;
        m_last = tree;
    }
}

void
TreeTimer::AddTo(Mean& lifetime, Mean& edges, Mean& hops, Mean& share) const
{
    if (m_secondsInUse > 0)
    {
        lifetime.Add(m_secondsInUse / static_cast<double>(m_treeCount));
        edges.Add(m_edgeSeconds / m_secondsInUse);
        hops.Add(m_hopSeconds / m_secondsInUse);
    }
    if (m_seconds > 0)
    {
        share.Add(m_secondsInUse / m_seconds);
    }
}

} // namespace ns3::hopcast
