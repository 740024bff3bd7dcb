// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-packet-log.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast
{

PacketLog::PacketLog(bool isOfGroup)
    : m_isOfGroup(isOfGroup)
{
}

void
PacketLog::NoteReception(uint32_t node, uint32_t step)
{
    if (m_isOfGroup)
    {
        m_isReached.resize(std::max<size_t>(m_isReached.size(), size_t{node} + 1));
        if (m_isReached[node])
        {
            return;
        }
        m_isReached[node] = true;
    }
    m_receptions.push_back({node, step, Now()});
}

void
PacketLog::NoteTransmission(uint32_t node,
                            std::optional<uint32_t> nextHop,
                            std::vector<uint32_t> neighbours)
{
    m_transmissions.push_back({node, nextHop, Now(), WithoutReached(std::move(neighbours))});
}

void
PacketLog::NoteTree(Tree tree)
{
    m_tree = std::move(tree);
}

std::vector<uint32_t>
PacketLog::WithoutReached(std::vector<uint32_t> nodes) const
{
    auto isReached = [this](uint32_t node) {
        return node < m_isReached.size() && m_isReached[node];
    };
    nodes.erase(std::remove_if(nodes.begin(), nodes.end(), isReached), nodes.end());
    return nodes;
}

Json
PacketLog::ToJson(bool isLost) const
{
    Json receptions = Json::Array();
    for (const auto& [node, step, time] : m_receptions)
    {
        receptions.Push(Json::Array().Push(node).Push(step).Push(time.GetSeconds()));
    }
    Json log = Json::Object().Add("receptions", receptions);
    if (!m_isOfGroup || !isLost)
    {
        return log;
    }
    Json transmissions = Json::Array();
    for (const auto& [node, nextHop, time, waiting] : m_transmissions)
    {
        Json missed = Json::Array(WithoutReached(waiting));
        transmissions.Push(
            Json::Array().Push(node).Push(nextHop).Push(time.GetSeconds()).Push(missed));
    }
    return log.Add("transmissions", transmissions).Add("tree", ListEdges(m_tree));
}

Json
ListEdges(const PacketLog::Tree& tree)
{
    Json edges = Json::Array();
    for (const auto& [node, upstream] : tree)
    {
        edges.Push(Json::Array().Push(node).Push(upstream));
    }
    return edges;
}

} // namespace ns3::hopcast
