// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-node-directory.h"

#include "ns3/channel.h"
#include "ns3/hopcast-interfaces.h"
#include "ns3/hopcast-routing-protocol.h"
#include "ns3/mobility-model.h"
#include "ns3/node-list.h"

#include <algorithm>
#include <set>

namespace ns3::hopcast
{

namespace
{

std::set<Ptr<Channel>>
FindChannels(Ptr<Node> node)
{
    std::set<Ptr<Channel>> channels;
    auto ipv4 = node->GetObject<Ipv4>();
    for (uint32_t interface : ipv4 ? FindRoutedInterfaces(ipv4) : std::vector<uint32_t>())
    {
        if (IsAdHocRadio(ipv4->GetNetDevice(interface)))
        {
            channels.insert(ipv4->GetNetDevice(interface)->GetChannel());
        }
    }
    return channels;
}

template <typename Key>
std::optional<uint32_t>
LookUp(const std::map<Key, uint32_t>& indexes, const Key& key)
{
    auto found = indexes.find(key);
    return found == indexes.end() ? std::nullopt : std::optional(found->second);
}

} // namespace

NodeDirectory::NodeDirectory(const NodeContainer& measured)
    : m_measuredCount(measured.GetN()),
      m_radioNodes(measured)
{
    std::set<Ptr<Channel>> channels;
    for (uint32_t i = 0; i < measured.GetN(); i++)
    {
        NS_ABORT_MSG_UNLESS(m_byId.emplace(measured.Get(i)->GetId(), i).second,
                            "The Measurement is given node " << measured.Get(i)->GetId()
                                                             << " twice.");
        channels.merge(FindChannels(measured.Get(i)));
    }
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (m_byId.count((*node)->GetId()) > 0 || !(*node)->GetObject<MobilityModel>())
        {
            continue;
        }
        std::set<Ptr<Channel>> own = FindChannels(*node);
        if (std::find_first_of(own.begin(), own.end(), channels.begin(), channels.end()) !=
            own.end())
        {
            m_byId[(*node)->GetId()] = m_radioNodes.GetN();
            m_radioNodes.Add(*node);
        }
    }
}

Ptr<Node>
NodeDirectory::GetNode(uint32_t index) const
{
    return IsOutsider(index) ? m_outsiders.Get(index - m_radioNodes.GetN())
                             : m_radioNodes.Get(index);
}

uint32_t
NodeDirectory::Find(Ptr<Node> node)
{
    auto [entry, isNew] = m_byId.emplace(node->GetId(), m_byId.size());
    if (isNew)
    {
        m_outsiders.Add(node);
        onOutsider(entry->second);
    }
    return entry->second;
}

// An address may be new, or may have moved to another node.
std::optional<uint32_t>
NodeDirectory::Find(Ipv4Address address)
{
    auto hasIt = [address](Ptr<Node> node) {
        auto ipv4 = node->GetObject<Ipv4>();
        return ipv4 && ipv4->GetInterfaceForAddress(address) >= 0;
    };
    if (std::optional<uint32_t> known = FindKnown(address); known && hasIt(GetNode(*known)))
    {
        return known;
    }
    auto owner = std::find_if(NodeList::Begin(), NodeList::End(), hasIt);
    if (owner == NodeList::End())
    {
        return std::nullopt;
    }
    return m_byAddress[address] = Find(*owner);
}

std::optional<uint32_t>
NodeDirectory::FindKnown(Ipv4Address address) const
{
    return LookUp(m_byAddress, address);
}

std::optional<uint32_t>
NodeDirectory::Find(Mac48Address radio) const
{
    return LookUp(m_byRadio, radio);
}

void
NodeDirectory::NoteAddress(Ipv4Address address, uint32_t index)
{
    m_byAddress[address] = index;
}

void
NodeDirectory::NoteRadio(Mac48Address radio, uint32_t index)
{
    m_byRadio[radio] = index;
}

} // namespace ns3::hopcast
