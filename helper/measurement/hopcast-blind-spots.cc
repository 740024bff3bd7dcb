// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-blind-spots.h"

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-text.h"
#include "ns3/inet-socket-address.h"
#include "ns3/node.h"

#include <algorithm>

namespace ns3::hopcast
{

namespace
{

const std::string ICMP = "ICMP";
/** IP answers a packet that has looped, or has no route, with ICMP. A few are part of any run. */
constexpr uint64_t FEW_ICMP = 5;
constexpr uint64_t TRANSMISSIONS_FOR_AN_ICMP = 100;
constexpr size_t MOST_KINDS_NAMED = 5;

/** The commonest first. */
std::string
ListKinds(const std::map<std::string, uint64_t>& counts)
{
    std::vector<std::pair<std::string, uint64_t>> kinds(counts.begin(), counts.end());
    std::stable_sort(kinds.begin(), kinds.end(), [](auto& a, auto& b) {
        return a.second > b.second;
    });
    std::string list;
    for (size_t i = 0; i < std::min(kinds.size(), MOST_KINDS_NAMED); i++)
    {
        list += Compose(i > 0 ? ", " : "", kinds[i].second, " of ", kinds[i].first);
    }
    return list + (kinds.size() > MOST_KINDS_NAMED ? ", and more" : "");
}

std::string
Others(size_t count, const char* what)
{
    return count > 1 ? Compose(" The same holds for ", count - 1, " more ", what, ".") : "";
}

bool
IsSender(Ptr<Application> application)
{
    const char* types[] = {"ns3::OnOffApplication",
                           "ns3::UdpClient",
                           "ns3::UdpEchoClient",
                           "ns3::UdpTraceClient",
                           "ns3::BulkSendApplication",
                           "ns3::hopcast::CbrSource"};
    return std::any_of(std::begin(types), std::end(types), [&](const char* type) {
        return IsOfType(*application, type);
    });
}

} // namespace

std::string
BlindSpots::GetKind(const Datagram& datagram)
{
    if (std::optional<uint16_t> port = datagram.GetUdpPort())
    {
        return Compose("UDP port ", *port);
    }
    return GetKind(datagram.GetTransport());
}

std::string
BlindSpots::GetKind(uint8_t ipProtocol)
{
    switch (ipProtocol)
    {
    case IP_PROTOCOL_ICMP:
        return ICMP;
    case IP_PROTOCOL_TCP:
        return "TCP";
    case IP_PROTOCOL_UDP:
        return "fragments of UDP";
    default:
        return Compose("IP protocol ", int{ipProtocol});
    }
}

void
BlindSpots::NoteStray(const Datagram& datagram)
{
    m_strays[GetKind(datagram)]++;
}

void
BlindSpots::NoteStray(uint16_t etherType)
{
    m_strays[etherType == ETHER_TYPE_IPV6 ? "IPv6"
                                          : Compose("EtherType 0x", std::hex, etherType)]++;
}

void
BlindSpots::NoteArrival(const Address& from)
{
    if (m_unwatchedArrivals++ == 0)
    {
        m_firstUnwatched = from;
    }
}

void
BlindSpots::NoteGroupPacket(uint32_t sourceId, Ipv4Address group, bool hasMembers)
{
    m_hadMembers[{group, sourceId}] |= hasMembers;
}

BlindSpots::Warnings
BlindSpots::GetWarnings(uint64_t transmissions) const
{
    Warnings warnings;
    auto strays = m_strays;
    if (strays[ICMP] <= FEW_ICMP || strays[ICMP] * TRANSMISSIONS_FOR_AN_ICMP <= transmissions)
    {
        strays.erase(ICMP);
    }
    if (!strays.empty())
    {
        warnings["strays"] =
            "Packets were on the air that are neither measured nor counted as control: " +
            ListKinds(strays) + ". They count in frames and energy only.";
    }
    if (m_unwatchedArrivals > 0)
    {
        bool isIpv4 = InetSocketAddress::IsMatchingType(m_firstUnwatched);
        warnings["arrivals"] =
            Compose(m_unwatchedArrivals,
                    " packets reached a watched receiver from a sender that is not watched",
                    isIpv4 ? Compose(", the first from ",
                                     InetSocketAddress::ConvertFrom(m_firstUnwatched).GetIpv4())
                           : "",
                    ". They count neither as sent nor as delivered.");
    }
    auto isUnheard = [](const auto& session) { return !session.second; };
    auto unheard = std::find_if(m_hadMembers.begin(), m_hadMembers.end(), isUnheard);
    if (unheard != m_hadMembers.end())
    {
        warnings["members"] =
            Compose("Node ",
                    unheard->first.second,
                    " sent to the group ",
                    unheard->first.first,
                    ", which nobody else has joined for that source. A receiver needs "
                    "hopcast::Join; binding a socket to the group is not enough.",
                    Others(std::count_if(unheard, m_hadMembers.end(), isUnheard), "sources"));
    }
    return warnings;
}

BlindSpots::Warnings
BlindSpots::CheckUnwatched(const std::vector<Ptr<Application>>& applications)
{
    auto first = std::find_if(applications.begin(), applications.end(), IsSender);
    if (first == applications.end())
    {
        return {};
    }
    return {{"senders",
             Compose("The ",
                     (*first)->GetInstanceTypeId().GetName(),
                     " on node ",
                     (*first)->GetNode()->GetId(),
                     " is a sender that is not watched, so its packets are not measured.",
                     Others(std::count_if(first, applications.end(), IsSender), "senders"))}};
}

} // namespace ns3::hopcast
