// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-traffic-helper.h"

#include "hopcast-cbr-source.h"
#include "hopcast-streams.h"

#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"

#include <numeric>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

std::vector<uint32_t>
ShuffleRange(uint32_t first, uint32_t end, Ptr<UniformRandomVariable> random)
{
    std::vector<uint32_t> numbers(end - first);
    std::iota(numbers.begin(), numbers.end(), first);
    streams::Shuffle(numbers, random);
    return numbers;
}

ApplicationContainer
InstallMissingSink(Ptr<Node> node)
{
    Address local = InetSocketAddress(Ipv4Address::GetAny(), TrafficHelper::PORT);
    for (uint32_t i = 0; i < node->GetNApplications(); i++)
    {
        AddressValue bound;
        if (DynamicCast<PacketSink>(node->GetApplication(i)) &&
            node->GetApplication(i)->GetAttributeFailSafe("Local", bound) && bound.Get() == local)
        {
            return {};
        }
    }
    return PacketSinkHelper("ns3::UdpSocketFactory", local).Install(node);
}

} // namespace

// The nodes stand in a random ring. In each round, all send a new distance along it.
std::vector<Flow>
ChooseFlows(uint32_t nodeCount, uint32_t flowCount)
{
    uint64_t pairCount = nodeCount < 2 ? 0 : uint64_t{nodeCount} * (nodeCount - 1);
    if (flowCount > pairCount)
    {
        throw std::invalid_argument(std::to_string(nodeCount) + " nodes allow at most " +
                                    std::to_string(pairCount) + " flows");
    }
    std::vector<Flow> flows;
    if (flowCount == 0)
    {
        return flows;
    }
    auto random = streams::MakeUniform(streams::FLOWS);
    std::vector<uint32_t> ring = ShuffleRange(0, nodeCount, random);
    std::vector<uint32_t> turns = ShuffleRange(0, nodeCount, random);
    std::vector<uint32_t> distances = ShuffleRange(1, nodeCount, random);
    for (uint32_t i = 0; i < flowCount; i++)
    {
        uint32_t place = turns[i % nodeCount];
        flows.push_back({ring[place], ring[(place + distances[i / nodeCount]) % nodeCount]});
    }
    return flows;
}

TrafficHelper::TrafficHelper()
    : m_random(streams::MakeUniform(streams::TRAFFIC))
{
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
    if (bytes < 1 || bytes > LARGEST_SIZE)
    {
        throw std::invalid_argument("the size must be from 1 to " + std::to_string(LARGEST_SIZE));
    }
    m_size = bytes;
}

void
TrafficHelper::SetStagger(Time span)
{
    m_stagger = span;
}

ApplicationContainer
TrafficHelper::Install(const Ipv4InterfaceContainer& interfaces,
                       const std::vector<Flow>& flows,
                       Time start,
                       Time stop)
{
    ApplicationContainer applications;
    double span = std::max(m_stagger.GetSeconds(), 1 / m_rate);
    for (const Flow& flow : flows)
    {
        if (std::max(flow.source, flow.destination) >= interfaces.GetN() ||
            flow.source == flow.destination)
        {
            throw std::invalid_argument("the flow " + std::to_string(flow.source) + ":" +
                                        std::to_string(flow.destination) +
                                        " must join two different nodes from 0 to " +
                                        std::to_string(interfaces.GetN() - 1));
        }
        InetSocketAddress remote(interfaces.GetAddress(flow.destination), PORT);
        auto source = CreateObject<CbrSource>(remote, m_rate, m_size);
        source->SetStartTime(start + Seconds(m_random->GetValue(0, span)));
        source->SetStopTime(stop);
        interfaces.Get(flow.source).first->GetObject<Node>()->AddApplication(source);
        applications.Add(source);
        applications.Add(
            InstallMissingSink(interfaces.Get(flow.destination).first->GetObject<Node>()));
    }
    return applications;
}

} // namespace ns3::hopcast
