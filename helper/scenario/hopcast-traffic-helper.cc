// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-traffic-helper.h"

#include "hopcast-bulk-source.h"
#include "hopcast-cbr-source.h"
#include "hopcast-video.h"

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-core.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-streams.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"

#include <cmath>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

Ptr<Node>
GetNode(const Ipv4InterfaceContainer& interfaces, uint32_t index)
{
    return interfaces.Get(index).first->GetObject<Node>();
}

ApplicationContainer
InstallMissingSink(Ptr<Node> node, bool isTcp)
{
    TypeId factory =
        TypeId::LookupByName(isTcp ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory");
    Address local = InetSocketAddress(Ipv4Address::GetAny(), TrafficHelper::PORT);
    for (uint32_t i = 0; i < node->GetNApplications(); i++)
    {
        AddressValue bound;
        TypeIdValue protocol;
        if (DynamicCast<PacketSink>(node->GetApplication(i)) &&
            node->GetApplication(i)->GetAttributeFailSafe("Local", bound) && bound.Get() == local &&
            node->GetApplication(i)->GetAttributeFailSafe("Protocol", protocol) &&
            protocol.Get() == factory)
        {
            return {};
        }
    }
    return PacketSinkHelper(factory.GetName(), local).Install(node);
}

uint32_t
CheckSize(uint32_t bytes)
{
    require::That(bytes >= 1 && bytes <= TrafficHelper::LARGEST_SIZE,
                  "the size must be from 1 to " + std::to_string(TrafficHelper::LARGEST_SIZE));
    return bytes;
}

void
CheckEnds(const Ipv4InterfaceContainer& interfaces, const Flow& flow)
{
    if (std::max(flow.source, flow.destination) >= interfaces.GetN() ||
        flow.source == flow.destination)
    {
        throw std::invalid_argument(
            "the flow " + std::to_string(flow.source) + ":" + std::to_string(flow.destination) +
            " must join two different nodes from 0 to " + std::to_string(interfaces.GetN() - 1));
    }
}

void
Start(Ptr<Application> source, Ptr<Node> node, Period period)
{
    source->SetStartTime(period.start);
    source->SetStopTime(period.stop);
    node->AddApplication(source);
}

/** Has a source that starts at this time send only what those before it have left of a count. */
void
ShareCount(Ptr<Application> source, Time start, const std::shared_ptr<uint64_t>& left)
{
    if (auto bulk = DynamicCast<BulkSource>(source))
    {
        bulk->ShareCount(left);
        return;
    }
    auto count = [left](Ptr<const Packet>, const Address&, const Address&) { --*left; };
    source->TraceConnectWithoutContext("TxWithAddresses", ToCallback(count));
    ScheduleCall(start, [=] { DynamicCast<CbrSource>(source)->SetPacketCount(*left); });
}

/** A group whose sources stay has one turn for each. */
std::vector<std::vector<SourceTurn>>
GetTurns(const Group& group, Period period)
{
    std::vector<std::vector<SourceTurn>> turns = group.turns;
    for (size_t i = 0; group.turns.empty() && i < group.sources.size(); i++)
    {
        turns.push_back({{group.sources[i], group.address, period}});
    }
    return turns;
}

/** A source of unicast copies asks each of these for each packet. */
Ipv4InterfaceContainer
GetPossibleMembers(const Ipv4InterfaceContainer& interfaces, const Group& group)
{
    if (group.turns.empty())
    {
        return interfaces;
    }
    Ipv4InterfaceContainer members;
    for (uint32_t member : group.members)
    {
        members.Add(interfaces.Get(member));
    }
    return members;
}

} // namespace

TrafficHelper::TrafficHelper()
    : m_random(streams::MakeUniform(streams::TRAFFIC))
{
}

const std::vector<std::string>&
TrafficHelper::GetModels()
{
    static const std::vector<std::string> models{"cbr", "poisson", "tcp", "video"};
    return models;
}

void
TrafficHelper::SetModel(const std::string& model)
{
    m_model = require::OneOf(GetModels(), model, "traffic");
}

void
TrafficHelper::SetRate(double packetsPerSecond)
{
    if (!(packetsPerSecond > 0))
    {
        throw std::invalid_argument("the rate must be above 0 packets/s");
    }
    m_rate = packetsPerSecond;
}

void
TrafficHelper::SetSize(uint32_t bytes)
{
    m_size = CheckSize(bytes);
}

void
TrafficHelper::SetVideoTrace(const std::string& path)
{
    m_videoTrace = std::make_shared<VideoTrace>(path);
    SetModel("video");
}

void
TrafficHelper::SetVideoDatagram(uint32_t bytes)
{
    m_videoDatagram = CheckSize(bytes);
}

void
TrafficHelper::SetPacketCount(uint64_t count)
{
    m_packetCount = count;
}

void
TrafficHelper::SetStagger(Time span)
{
    m_stagger = span;
}

void
TrafficHelper::SetJitter(double share)
{
    if (!(share >= 0 && share <= 1))
    {
        throw std::invalid_argument("the jitter must be from 0 to 1 of the interval");
    }
    m_jitter = share;
}

void
TrafficHelper::SetBursts(Time length, Time period)
{
    require::That(length.IsStrictlyPositive() && length <= period,
                  "a burst must be longer than 0 s, and no longer than its period");
    m_burst = length;
    m_burstPeriod = period;
}

void
TrafficHelper::SetTtl(uint8_t ttl)
{
    m_ttl = ttl;
}

ApplicationContainer
TrafficHelper::Install(const Ipv4InterfaceContainer& interfaces,
                       const std::vector<Flow>& flows,
                       Time start,
                       Time stop)
{
    FlowPlan plan{{start, stop}, {}};
    for (const Flow& flow : flows)
    {
        plan.flows.push_back({{flow, plan.period}});
    }
    return Install(interfaces, plan);
}

ApplicationContainer
TrafficHelper::Install(const Ipv4InterfaceContainer& interfaces, const FlowPlan& plan)
{
    ApplicationContainer applications;
    for (const std::vector<FlowTurn>& turns : plan.flows)
    {
        Time origin = DrawStart(plan.period.start);
        auto left = std::make_shared<uint64_t>(m_packetCount);
        for (const auto& [ends, turn] : turns)
        {
            CheckEnds(interfaces, ends);
            std::vector<Period> parts = KeepBeat(origin, turn);
            for (const Period& part : parts)
            {
                Ptr<Application> source = MakeSource(interfaces.GetAddress(ends.destination));
                if (turns.size() > 1 || parts.size() > 1)
                {
                    ShareCount(source, part.start, left);
                }
                Start(source, GetNode(interfaces, ends.source), part);
                applications.Add(source);
            }
            applications.Add(
                InstallMissingSink(GetNode(interfaces, ends.destination), m_model == "tcp"));
        }
    }
    return applications;
}

TrafficHelper
TrafficHelper::CopyFor(const FlowRow& row) const
{
    TrafficHelper own = *this;
    own.SetModel(row.model.value_or(m_model));
    require::That(own.m_model != "video" || !m_videoTrace || (!row.rate && !row.size),
                  "a flow that plays a video's trace can have no rate or size of its own");
    require::That(own.m_model != "tcp" || !row.rate, "a flow of TCP can have no rate");
    own.SetRate(row.rate.value_or(m_rate));
    own.SetSize(row.size.value_or(m_size));
    own.SetPacketCount(row.packetCount.value_or(m_packetCount));
    own.SetStagger(row.start ? Time() : m_stagger);
    return own;
}

ApplicationContainer
TrafficHelper::InstallRows(const Ipv4InterfaceContainer& interfaces,
                           const std::vector<FlowRow>& rows,
                           Time start,
                           Time stop)
{
    ApplicationContainer applications;
    for (const FlowRow& row : rows)
    {
        Time begin = row.start.value_or(Time());
        require::That(!begin.IsStrictlyNegative() && (!row.stop || *row.stop > begin),
                      "a flow must start at 0 s or later, and stop after that");
        TrafficHelper own = CopyFor(row);
        Time end = row.stop ? std::min(start + *row.stop, stop) : stop;
        applications.Add(own.Install(interfaces, {row.ends}, start + begin, end));
        m_sourceCount = own.m_sourceCount;
    }
    return applications;
}

void
TrafficHelper::SetUnicastCopies(bool isOn)
{
    m_sendsCopies = isOn;
}

void
TrafficHelper::SetReliable(bool isOn)
{
    m_isReliable = isOn;
}

ApplicationContainer
TrafficHelper::InstallGroups(const Ipv4InterfaceContainer& interfaces,
                             const std::vector<Group>& groups,
                             Time start,
                             Time stop)
{
    require::That(groups.empty() || m_model != "tcp", "TCP cannot send to a group");
    ApplicationContainer applications;
    for (const Group& group : groups)
    {
        applications.Add(InstallGroup(interfaces, group, {start, stop}));
    }
    for (uint32_t i = 0; i < interfaces.GetN() && !groups.empty(); i++)
    {
        applications.Add(InstallMissingSink(GetNode(interfaces, i), false));
    }
    return applications;
}

ApplicationContainer
TrafficHelper::InstallGroup(const Ipv4InterfaceContainer& interfaces,
                            const Group& group,
                            Period period)
{
    ApplicationContainer sources;
    for (const std::vector<SourceTurn>& turns : GetTurns(group, period))
    {
        Time origin = DrawStart(period.start);
        auto left = std::make_shared<uint64_t>(m_packetCount);
        for (const auto& [index, address, turn] : turns)
        {
            if (index >= interfaces.GetN())
            {
                throw std::invalid_argument("there is no node " + std::to_string(index) +
                                            " to be a source");
            }
            std::vector<Period> parts = KeepBeat(origin, turn);
            for (const Period& part : parts)
            {
                Ptr<CbrSource> source = MakeUdpSource(address);
                source->SetTos(m_isReliable ? HC_TOS_RELIABLE : 0);
                if (m_sendsCopies)
                {
                    source->SetCopyTo(GetPossibleMembers(interfaces, group),
                                      interfaces.GetAddress(index));
                }
                if (turns.size() > 1 || parts.size() > 1)
                {
                    ShareCount(source, part.start, left);
                }
                Start(source, GetNode(interfaces, index), part);
                sources.Add(source);
            }
        }
    }
    return sources;
}

Ptr<CbrSource>
TrafficHelper::MakeUdpSource(Ipv4Address destination)
{
    bool isVideo = m_model == "video";
    auto source = CreateObject<CbrSource>(InetSocketAddress(destination, PORT),
                                          m_rate,
                                          isVideo ? m_videoDatagram : m_size);
    source->SetPacketCount(m_packetCount);
    source->SetBursts(m_burst, m_burstPeriod);
    source->SetTtl(m_ttl);
    if (isVideo)
    {
        int64_t stream = streams::JITTER + m_sourceCount++;
        source->SetVideo(m_videoTrace ? VideoTrace::Play(m_videoTrace)
                                      : MakeVideo(m_rate, m_size, m_random->GetValue(), stream));
    }
    else if (m_model == "poisson")
    {
        auto gaps = CreateObject<ExponentialRandomVariable>();
        gaps->SetAttribute("Mean", DoubleValue(1 / m_rate));
        gaps->SetAttribute("Bound", DoubleValue(0));
        gaps->SetStream(streams::JITTER + m_sourceCount++);
        source->SetGaps(gaps);
    }
    else if (m_jitter > 0)
    {
        source->SetJitter(
            streams::MakeUniform(streams::JITTER + m_sourceCount++, 0, m_jitter / m_rate));
    }
    return source;
}

Ptr<Application>
TrafficHelper::MakeSource(Ipv4Address destination)
{
    if (m_model != "tcp")
    {
        return MakeUdpSource(destination);
    }
    require::That(m_burst == m_burstPeriod, "TCP cannot send in bursts");
    auto source =
        CreateObject<BulkSource>(InetSocketAddress(destination, PORT), m_size, m_packetCount);
    source->SetTtl(m_ttl);
    return source;
}

// A Poisson source waits for one of its own gaps instead of a part of the interval.
Time
TrafficHelper::DrawStart(Time start)
{
    bool isTraced = m_model == "video" && m_videoTrace;
    double interval = isTraced ? m_videoTrace->GetInterval().GetSeconds() : 1 / m_rate;
    bool hasBeat = m_model == "cbr" || m_model == "video";
    double span = std::max(m_stagger.GetSeconds(), hasBeat ? interval : 0);
    return start + Seconds(m_random->GetValue(0, span));
}

// When sources must run within a turn, for the flow to send as if one had run from `origin` on.
// A source counts its bursts from its own start, so the rest of a burst takes a source of its own.
std::vector<Period>
TrafficHelper::KeepBeat(Time origin, Period turn) const
{
    if (turn.start <= origin)
    {
        return {{origin, turn.stop}};
    }
    bool hasPauses = m_burst < m_burstPeriod;
    Time cycle = hasPauses ? turn.start - (turn.start - origin) % m_burstPeriod : origin;
    Time first = turn.start;
    if (m_model == "cbr" || (m_model == "video" && !m_videoTrace))
    {
        first = cycle + Seconds(std::ceil((first - cycle).GetSeconds() * m_rate) / m_rate);
    }
    if (!hasPauses)
    {
        return {{first, turn.stop}};
    }
    return {{first, std::min(cycle + m_burst, turn.stop)}, {cycle + m_burstPeriod, turn.stop}};
}

} // namespace ns3::hopcast
