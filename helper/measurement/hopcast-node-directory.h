// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_NODE_DIRECTORY_H
#define HOPCAST_NODE_DIRECTORY_H

#include "ns3/ipv4-address.h"
#include "ns3/mac48-address.h"
#include "ns3/node-container.h"

#include <functional>
#include <map>
#include <optional>

namespace ns3::hopcast
{

/**
 * Numbers the nodes that a measurement meets, and finds them by their addresses.
 *
 * The measured nodes come first. Then come the others on their channels, which may relay. Last
 * come outsiders, such as wired hosts, as packets are sent to them.
 */
class NodeDirectory
{
  public:
    explicit NodeDirectory(const NodeContainer& measured);

    /** All but the outsiders. */
    const NodeContainer& GetRadioNodes() const
    {
        return m_radioNodes;
    }

    uint32_t GetMeasuredCount() const
    {
        return m_measuredCount;
    }

    bool IsOutsider(uint32_t index) const
    {
        return index >= m_radioNodes.GetN();
    }

    Ptr<Node> GetNode(uint32_t index) const;
    /** The node becomes an outsider if it has no number yet. */
    uint32_t Find(Ptr<Node> node);
    /** Likewise. Empty if no node has the address. */
    std::optional<uint32_t> Find(Ipv4Address address);
    /** Among the addresses that have been noted. */
    std::optional<uint32_t> FindKnown(Ipv4Address address) const;
    std::optional<uint32_t> Find(Mac48Address radio) const;

    void NoteAddress(Ipv4Address address, uint32_t index);
    void NoteRadio(Mac48Address radio, uint32_t index);

    /** Is called with each new outsider. */
    std::function<void(uint32_t index)> onOutsider;

  private:
    uint32_t m_measuredCount;
    NodeContainer m_radioNodes;
    NodeContainer m_outsiders;
    std::map<uint32_t, uint32_t> m_byId;
    std::map<Ipv4Address, uint32_t> m_byAddress;
    std::map<Mac48Address, uint32_t> m_byRadio;
};

} // namespace ns3::hopcast

#endif
