// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-tree-watch.h"

#include "hopcast-link-rule.h"

#include <algorithm>

namespace ns3::hopcast
{

TreeWatch::TreeWatch(const NodeDirectory& nodes, const TopologyOracle& oracle)
    : m_nodes(nodes),
      m_oracle(oracle)
{
    for (auto node = nodes.GetRadioNodes().Begin(); node != nodes.GetRadioNodes().End(); ++node)
    {
        auto ipv4 = (*node)->GetObject<Ipv4>();
        m_protocols.push_back(ipv4 ? DynamicCast<MulticastProtocol>(ipv4->GetRoutingProtocol())
                                   : nullptr);
    }
}

std::vector<uint32_t>
TreeWatch::Walk(uint32_t node, hc_trail trail) const
{
    std::vector<uint32_t> walk{node};
    for (; m_protocols[walk.back()]; trail.hop_count++)
    {
        auto next = m_nodes.FindKnown(m_protocols[walk.back()]->GetUpstream(trail));
        if (!next || m_nodes.IsOutsider(*next) || std::count(walk.begin(), walk.end(), *next) > 0)
        {
            break;
        }
        walk.push_back(*next);
    }
    return trail.is_unused ? std::vector<uint32_t>() : walk;
}

bool
TreeWatch::HasTrees(uint32_t node) const
{
    return node < m_protocols.size() && m_protocols[node] && m_protocols[node]->HasTrees();
}

void
TreeWatch::NoteSent(Ipv4Address source, const PacketRecord& record, bool isOfBursts)
{
    if (!HasTrees(record.GetSource()))
    {
        return;
    }
    hc_addr group = record.group->Get();
    std::vector<uint32_t> fromSource =
        Walk(record.GetSource(), {source.Get(), group, 0, true, false});
    Tree tree;
    auto addPath = [&](const PacketRecord::Receiver& receiver) {
        return !receiver.shortestHops ||
               tree.AddPath(fromSource,
                            Walk(receiver.node, {source.Get(), group, 0, false, false}));
    };
    bool isWhole = std::all_of(record.receivers.begin(), record.receivers.end(), addPath);
    m_hasWeakTree = m_hasWeakTree || (m_oracle.GetRule().Fades() && !tree.IsIntact(m_oracle));
    Session& session = m_sessions[{source, *record.group}];
    session.trees.NoteSent(isWhole ? std::optional(tree) : std::nullopt, m_oracle);
    session.pace.NoteSent();
    if (isOfBursts)
    {
        session.pace.NoteBursts();
    }
}

std::set<std::pair<uint32_t, uint32_t>>
TreeWatch::GetEdges(Ipv4Address source, Ipv4Address group, const std::set<uint32_t>& members) const
{
    std::set<std::pair<uint32_t, uint32_t>> edges;
    auto follow = [&](uint32_t node, bool isSource) {
        std::vector<uint32_t> walk = Walk(node, {source.Get(), group.Get(), 0, isSource, false});
        for (size_t hop = 1; hop < walk.size(); hop++)
        {
            edges.emplace(walk[hop - 1], walk[hop]);
        }
    };
    if (std::optional<uint32_t> sender = m_nodes.FindKnown(source); sender && HasTrees(*sender))
    {
        follow(*sender, true);
        for (uint32_t member : members)
        {
            follow(member, false);
        }
    }
    return edges;
}

void
TreeWatch::AddTo(Results& results) const
{
    Mean lifetime;
    Mean edges;
    Mean hops;
    Mean share;
    bool hasPauses = false;
    for (const auto& [key, session] : m_sessions)
    {
        session.trees.AddTo(lifetime, edges, hops, share);
        hasPauses = hasPauses || session.pace.HasPauses();
    }
    if (hasPauses || m_hasWeakTree)
    {
        results.warnings.push_back(
            std::string("The metrics of trees are null, because ") +
            (hasPauses ? "a source has pauses, in which no tree is in use."
                       : "trees had branches that are too weak to count as links."));
        return;
    }
    results.treeLifetime = lifetime.Get();
    results.treeEdges = edges.Get();
    results.treeHops = hops.Get();
    results.treeShare = share.Get();
}

} // namespace ns3::hopcast
