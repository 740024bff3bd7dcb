// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_POOL_H
#define HOPCAST_POOL_H

#include "ns3/random-variable-stream.h"

#include <unordered_map>
#include <vector>

namespace ns3::hopcast
{

/** A set of nodes to draw from. No operation takes longer as the set grows. */
class Pool
{
  public:
    void Add(uint32_t node)
    {
        m_places[node] = m_nodes.size();
        m_nodes.push_back(node);
    }

    /** It must be in the pool. */
    void Remove(uint32_t node)
    {
        size_t place = m_places.at(node);
        m_nodes[place] = m_nodes.back();
        m_places[m_nodes.back()] = place;
        m_nodes.pop_back();
        m_places.erase(node);
    }

    bool Has(uint32_t node) const
    {
        return m_places.count(node) > 0;
    }

    size_t GetSize() const
    {
        return m_nodes.size();
    }

    const std::vector<uint32_t>& GetNodes() const
    {
        return m_nodes;
    }

    /** The pool must not be empty. The node stays in it. */
    uint32_t Draw(UniformRandomVariable& random) const
    {
        return m_nodes[random.GetInteger(0, m_nodes.size() - 1)];
    }

  private:
    std::vector<uint32_t> m_nodes;
    std::unordered_map<uint32_t, size_t> m_places;
};

} // namespace ns3::hopcast

#endif
