// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TRAFFIC_HELPER_H
#define HOPCAST_TRAFFIC_HELPER_H

#include "ns3/application-container.h"
#include "ns3/hopcast-movement-file.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/random-variable-stream.h"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::hopcast
{

/** A unicast flow, by the places of its two ends in a container. */
struct Flow
{
    uint32_t source;
    uint32_t destination;
};

/** A flow with settings of its own. Where it has none, the TrafficHelper's hold. */
struct FlowRow
{
    Flow ends;
    std::optional<double> rate{};
    std::optional<uint32_t> size{};
    std::optional<Time> start{}; //!< counted from the start of all traffic
    std::optional<Time> stop{};  //!< likewise
    std::optional<uint64_t> packetCount{};
    std::optional<std::string> model{};
};

/** Gives a node's place by its name, or throws std::invalid_argument. */
using NodeFinder = std::function<uint32_t(const std::string& name)>;

/** Without a finder, the table has the nodes' places. Throws std::invalid_argument. */
std::vector<FlowRow> ReadFlowTable(const std::string& path, const NodeFinder& findNode = {});

/** A time for which two nodes are the ends of a flow. */
struct FlowTurn
{
    Flow ends;
    Period period;
};

/** Flows among nodes that come and go. */
struct FlowPlan
{
    Period period;
    std::vector<std::vector<FlowTurn>> flows; //!< each flow's turns, in order of time
};

/** A time for which a node is a source of a group, and the address that the group then has. */
struct SourceTurn
{
    uint32_t source;
    Ipv4Address address;
    Period period;
};

/** A group, with its sources by their places in a container. */
struct Group
{
    Ipv4Address address;
    std::vector<uint32_t> sources;
    /**
     * Where nodes come and go, the address and sources above are only the first. Then this has
     * for each source its turn and those of its successors. Otherwise it is empty.
     */
    std::vector<std::vector<SourceTurn>> turns{};
    /** With `turns`: the nodes that are members at some time. */
    std::vector<uint32_t> members{};
};

class CbrSource;
class VideoTrace;

/**
 * Random flows, the same for one run number. No node is the source or the destination of two,
 * unless there are more flows than nodes, and no pair comes twice.
 */
std::vector<Flow> ChooseFlows(uint32_t nodeCount, uint32_t flowCount);

/**
 * The same among the nodes of a file that are present. When an end of a flow leaves, two other ends
 * are drawn; a flow waits while no pair is free. If no node is absent from `start` until `stop`,
 * these are the flows of the function above.
 */
FlowPlan ChooseFlows(const MovementFile& file, uint32_t flowCount, Time start, Time stop);

/** Many to one: flows from random nodes, each a source once, to the sink. */
std::vector<Flow> ChooseFlowsTo(uint32_t sink, uint32_t nodeCount, uint32_t flowCount);

/** The same among the nodes that are present. All flows wait while the sink is absent. */
FlowPlan ChooseFlowsTo(uint32_t sink,
                       const MovementFile& file,
                       uint32_t flowCount,
                       Time start,
                       Time stop);

/** Sources and receivers. Bad values throw std::invalid_argument. */
class TrafficHelper
{
  public:
    static constexpr uint16_t PORT = 9000;
    static constexpr uint32_t LARGEST_SIZE = 65000;
    /** As in ns-3's UdpTraceClient. */
    static constexpr uint32_t USUAL_VIDEO_DATAGRAM = 1024;

    TrafficHelper();

    /**
     * "cbr", the default: UDP at a constant rate. "poisson": UDP at that mean rate, with gaps at
     * random. "tcp": as much as TCP can carry, in segments of the size, and not to groups.
     * "video": frames of varying size over UDP. The rate and the mean size are then the frames'.
     */
    static const std::vector<std::string>& GetModels();

    void SetModel(const std::string& model);
    void SetRate(double packetsPerSecond);
    /** Bytes of UDP payload. */
    void SetSize(uint32_t bytes);
    /** Chooses "video", with the frames of a file as ns-3's UdpTraceClient takes it. */
    void SetVideoTrace(const std::string& path);
    /** A video's frame is sent in datagrams of at most so many bytes of payload. */
    void SetVideoDatagram(uint32_t bytes);
    /** Each source stops after so many packets: a file, or with 0 a group without traffic. */
    void SetPacketCount(uint64_t count);
    /** Each source starts at a random time within this span; under "cbr" and "video", of at least
     * one interval.
     */
    void SetStagger(Time span);
    /** Each packet is late at random by up to this share of the interval, from 0 to 1. */
    void SetJitter(double share);
    /** A UDP source sends only for the first `length` of each `period`. */
    void SetBursts(Time length, Time period);
    /** The TTL of the packets; 0 leaves IP's. */
    void SetTtl(uint8_t ttl);

    /** @return the sources, and the receivers that their destinations did not have yet */
    ApplicationContainer Install(const Ipv4InterfaceContainer& interfaces,
                                 const std::vector<Flow>& flows,
                                 Time start,
                                 Time stop);

    /** The same for a plan. A flow keeps its rate, bursts and packet count as its ends change. */
    ApplicationContainer Install(const Ipv4InterfaceContainer& interfaces, const FlowPlan& plan);

    /** The same for flows with settings of their own. None runs beyond `stop`. */
    ApplicationContainer InstallRows(const Ipv4InterfaceContainer& interfaces,
                                     const std::vector<FlowRow>& rows,
                                     Time start,
                                     Time stop);

    /** Has sources send a unicast copy to each member, whom they know for free. */
    void SetUnicastCopies(bool isOn);

    /** Has group packets ask for reliable forwarding, which ASSM offers. */
    void SetReliable(bool isOn);

    /** As Install, with a receiver on every node. Who is a member is up to Join and Leave. */
    ApplicationContainer InstallGroups(const Ipv4InterfaceContainer& interfaces,
                                       const std::vector<Group>& groups,
                                       Time start,
                                       Time stop);

  private:
    TrafficHelper CopyFor(const FlowRow& row) const;
    Time DrawStart(Time start);
    std::vector<Period> KeepBeat(Time origin, Period turn) const;
    Ptr<Application> MakeSource(Ipv4Address destination);
    Ptr<CbrSource> MakeUdpSource(Ipv4Address destination);
    ApplicationContainer InstallGroup(const Ipv4InterfaceContainer& interfaces,
                                      const Group& group,
                                      Period period);

    std::string m_model{"cbr"};
    bool m_sendsCopies{false};
    bool m_isReliable{false};
    double m_rate{4};
    uint32_t m_size{512};
    uint32_t m_videoDatagram{USUAL_VIDEO_DATAGRAM};
    std::shared_ptr<const VideoTrace> m_videoTrace;
    uint64_t m_packetCount{UINT64_MAX};
    Time m_stagger;
    double m_jitter{0};
    Time m_burst;
    Time m_burstPeriod;
    uint8_t m_ttl{0};
    uint32_t m_sourceCount{0};
    Ptr<UniformRandomVariable> m_random;
};

} // namespace ns3::hopcast

#endif
