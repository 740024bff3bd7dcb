// SPDX-License-Identifier: GPL-2.0-only
#include "agent.h"

#include "observation.h"

#include "ns3/hopcast-assigned-numbers.h"
#include "ns3/hopcast-link-rule.h"
#include "ns3/hopcast-plugin-loader.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-text.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/ipv4.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast::sim
{

namespace
{

/** A rule of the core has no context of its own. */
Agent* g_agent = nullptr;

template <typename Plain>
void
Append(std::string& bytes, const Plain& value)
{
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

uint32_t
ReadRowCount(Ptr<Node> node)
{
    UintegerValue count;
    for (const auto& [protocol, object] : FindProtocols(node))
    {
        if (protocol->name == Agent::PROTOCOL)
        {
            object->GetAttribute("Candidates", count);
        }
    }
    return count.Get();
}

} // namespace

void
Agent::Offer()
{
    AddPolicy([](hc_node*, const hc_choice* choice) {
        return g_agent ? g_agent->Choose(*choice) : SIZE_MAX;
    });
}

bool
Agent::IsWanted(const Options& options)
{
    const std::string& policy = options.Text("policy");
    if (options.Text("protocol") != PROTOCOL && options.Text("unicast") != PROTOCOL)
    {
        require::That(policy.empty() || options.WasGiven("protocol"),
                      "--policy needs its protocol; write --protocol=policy:" + policy);
        return false;
    }
    require::That(!policy.empty(), "the protocol policy needs its file, as in policy:FILE.py");
    Concerning("policy=" + policy, [&] { PolicyLine::Check(policy); });
    return true;
}

Agent::Agent(const Options& options, const NodeContainer& nodes, Measurement& measurement)
    : m_policy(options.Text("policy")),
      m_isLearning(PolicyLine::IsInherited(m_policy)),
      m_range(options.Number("range")),
      m_rowCount(ReadRowCount(nodes.Get(0))),
      m_oracle(measurement.GetOracle()),
      m_line(m_policy)
{
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        constexpr uint32_t AD_HOC_INTERFACE = 1;
        auto ipv4 = nodes.Get(i)->GetObject<Ipv4>();
        m_nodes[ipv4->GetAddress(AD_HOC_INTERFACE, 0).GetLocal().Get()] = static_cast<int32_t>(i);
    }
    if (m_isLearning)
    {
        measurement.SetFateListener([](uint64_t packet, bool isDelivered) {
            if (g_agent)
            {
                g_agent->m_fates.NoteEnd(packet, isDelivered);
            }
        });
    }
    g_agent = this;
}

Agent::~Agent()
{
    g_agent = nullptr;
}

int32_t
Agent::FindNode(hc_addr address) const
{
    auto found = m_nodes.find(HC_TO_IPV4(address));
    return found == m_nodes.end() ? -1 : found->second;
}

double
Agent::FindChance(int32_t from, int32_t to) const
{
    if (to < 0 || !m_oracle.IsLinked(from, to))
    {
        return 0;
    }
    return m_oracle.GetRule().GetChance(from, to, m_oracle.GetDistance(from, to));
}

void
Agent::AppendRows(const hc_choice& choice)
{
    size_t empty = m_rowCount - choice.count;
    for (size_t i = 0; i < choice.count; i++)
    {
        Append(m_message, Observe(choice, i, m_range));
    }
    m_message.append(empty * sizeof(ObservationRow), '\0');
    for (size_t i = 0; i < m_rowCount; i++)
    {
        Append(m_message, i < choice.count ? FindNode(choice.candidates[i].link.address) : -1);
    }
    m_message.append(choice.allowed_count, '\1').append(m_rowCount - choice.allowed_count, '\0');
}

bool
Agent::Send(Head head, const hc_choice* choice)
{
    std::vector<Fates::Fate> fates = m_fates.Take(!choice);
    head.rowCount = choice ? m_rowCount : 0;
    head.fateCount = fates.size();
    head.time = Now().GetSeconds();
    head.lastChance = m_lastChance;
    m_message.clear();
    Append(m_message, head);
    if (choice)
    {
        AppendRows(*choice);
    }
    for (const Fates::Fate& fate : fates)
    {
        Append(m_message, fate);
    }
    return m_line.Send(m_message);
}

// No exception may pass through the core, so a failure stops the run, and Complete tells of it.
size_t
Agent::Choose(const hc_choice& choice)
{
    if (choice.packet->protocol == IP_PROTOCOL_ICMP)
    {
        return 0; // IP's own messages are not traffic, and go as under greedy
    }
    Head head{};
    head.packet = static_cast<const Packet*>(choice.packet->handle)->GetUid();
    head.fragment = choice.packet->fragment_offset;
    head.node = FindNode(choice.node);
    head.source = FindNode(choice.packet->source);
    head.destination = FindNode(choice.packet->destination);
    if (m_isLearning)
    {
        m_fates.NoteChoice(head.packet);
    }
    std::optional<int32_t> answer =
        !m_isCutOff && Send(head, &choice) ? m_line.Receive() : std::nullopt;
    if (!answer)
    {
        m_isCutOff = true;
        Simulator::Stop();
        return SIZE_MAX;
    }
    m_fates.NoteAnswer(head.packet);
    auto place = static_cast<size_t>(*answer);
    bool isAllowed = place < choice.allowed_count;
    m_choices++;
    m_refused += isAllowed ? 0 : 1;
    m_lastChance = isAllowed && m_isLearning
                       ? FindChance(head.node, FindNode(choice.candidates[place].link.address))
                       : 0;
    return place;
}

void
Agent::Complete()
{
    bool hasListened = !m_isCutOff && Send({}, nullptr);
    require::That(m_line.Close() && hasListened,
                  Compose("--policy=", m_policy, ": it has failed, after ", m_choices, " choices"));
    if (m_refused > 0 && !m_isLearning)
    {
        Warn(Compose("the policy chose outside its mask in ",
                     m_refused,
                     " of ",
                     m_choices,
                     " choices, and those packets were dropped."));
    }
}

} // namespace ns3::hopcast::sim
