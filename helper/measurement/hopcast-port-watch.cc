// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-port-watch.h"

#include "hopcast-stock-applications.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::hopcast
{

namespace
{

/** From here on, ns-3 gives ports to sockets that ask for none. Nobody waits on those. */
constexpr uint16_t FIRST_EPHEMERAL_PORT = 49152;

bool
HasPortIn(const Datagram& datagram, const std::set<uint16_t>& ports)
{
    auto ends = ports.empty() ? std::nullopt : datagram.GetPorts();
    return ends && ports.count(ends->first) + ports.count(ends->second) > 0;
}

} // namespace

bool
PortWatch::Sender::operator<(const Sender& other) const
{
    return std::tie(node, localPort, to) < std::tie(other.node, other.localPort, other.to);
}

PortWatch::PortWatch(NodeDirectory& nodes)
    : m_nodes(nodes),
      m_ofRouting{HC_ROUTED_PORT,
                  HC_TUNNEL_PORT,
                  HC_GATEWAY_TUNNEL_PORT,
                  HC_BINDING_PORT,
                  HC_OVERSIZE_PORT}
{
}

bool
PortWatch::Watch(uint16_t port)
{
    return m_watched.insert(port).second;
}

bool
PortWatch::IsWatched(uint16_t port) const
{
    return m_watched.count(port) > 0;
}

bool
PortWatch::IsOnWatchedPort(const Datagram& datagram) const
{
    return HasPortIn(datagram, m_watched);
}

bool
PortWatch::IsOfAnApplication(const Datagram& datagram)
{
    return HasPortIn(datagram, GetApplicationPorts());
}

const std::set<uint16_t>&
PortWatch::GetApplicationPorts()
{
    if (Now() < m_applicationsUntil)
    {
        return m_ofApplications;
    }
    m_applicationsUntil = Now() + Seconds(1);
    const NodeContainer& nodes = m_nodes.GetRadioNodes();
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); i++)
        {
            if (std::optional<uint16_t> port = GetPort(*(*node)->GetApplication(i)))
            {
                m_ofApplications.insert(*port);
            }
        }
    }
    return m_ofApplications;
}

void
PortWatch::NoteRoutingPort(uint16_t port)
{
    m_ofRouting.insert(port);
}

bool
PortWatch::IsOfRouting(uint16_t port) const
{
    return hc_is_neighbour_port(port) || m_ofRouting.count(port) > 0;
}

void
PortWatch::NoteSent(const Sender& sender, uint16_t port)
{
    if (m_watched.empty() || IsWatched(sender.localPort) || IsOfRouting(sender.localPort))
    {
        return;
    }
    m_sent[sender] |= IsWatched(port) ? WATCHED : OTHER;
    if (!IsWatched(port))
    {
        m_others.insert(port);
    }
}

PortWatch::Kinds
PortWatch::FindListeners(Ipv4Address address)
{
    Kinds kinds = 0;
    std::optional<uint32_t> node = m_nodes.Find(address);
    for (const Ptr<Socket>& socket :
         node ? GetUdpSockets(*m_nodes.GetNode(*node)) : std::vector<Ptr<Socket>>())
    {
        uint16_t port = GetLocalPort(*socket);
        bool isOther = port != 0 && port < FIRST_EPHEMERAL_PORT && !IsOfRouting(port);
        kinds |= IsWatched(port) ? WATCHED : isOther ? OTHER : 0;
    }
    return kinds;
}

PortWatch::Kinds
PortWatch::Infer(const Sender& sender)
{
    if (IsWatched(sender.localPort))
    {
        return WATCHED;
    }
    if (m_watched.empty() || IsOfRouting(sender.localPort))
    {
        return OTHER;
    }
    if (auto sent = m_sent.find(sender); sent != m_sent.end())
    {
        return sent->second;
    }
    Kinds kinds = FindListeners(sender.to);
    for (auto sent = m_sent.lower_bound({sender.node, sender.localPort, Ipv4Address::GetZero()});
         sent != m_sent.end() && sent->first.node == sender.node &&
         sent->first.localPort == sender.localPort;
         ++sent)
    {
        kinds |= sent->second;
    }
    bool areOthersUsed = std::any_of(m_others.begin(), m_others.end(), [this](uint16_t port) {
        return !IsOfRouting(port) && port < FIRST_EPHEMERAL_PORT &&
               GetApplicationPorts().count(port) == 0;
    });
    return kinds != 0 ? kinds : WATCHED | (areOthersUsed ? OTHER : 0);
}

bool
PortWatch::JudgeRefusal(const Sender& sender)
{
    Kinds& judged = m_judged[sender];
    if (judged == 0)
    {
        judged = Infer(sender) == OTHER ? OTHER : WATCHED;
    }
    return judged == WATCHED;
}

std::optional<PortWatch::Sender>
PortWatch::FindDoubtful()
{
    for (const auto& [sender, judged] : m_judged)
    {
        if (Infer(sender) != judged)
        {
            return sender;
        }
    }
    return std::nullopt;
}

} // namespace ns3::hopcast
