// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_AGENT_H
#define HOPCAST_SIM_AGENT_H

#include "fates.h"
#include "options.h"
#include "policy-line.h"

#include "ns3/hopcast-choice.h"
#include "ns3/hopcast-measurement.h"
#include "ns3/node-container.h"

#include <unordered_map>

namespace ns3::hopcast::sim
{

/**
 * Puts each choice of the protocol `policy` to another program, and waits for the answer. The
 * Python package's learning/line.py reads what it sends. One may exist at a time.
 */
class Agent
{
  public:
    static constexpr const char* PROTOCOL = "policy";

    /** Adds the protocol to the catalogue. */
    static void Offer();
    /** Whether the options name the protocol. Throws std::invalid_argument if they do not suit. */
    static bool IsWanted(const Options& options);

    /** The nodes must have their protocols and addresses. */
    Agent(const Options& options, const NodeContainer& nodes, Measurement& measurement);
    ~Agent();

    Agent(const Agent&) = delete;
    Agent& operator=(const Agent&) = delete;

    /** After the run. Throws std::invalid_argument if the other program has not seen it through. */
    void Complete();

  private:
    /** A message begins with this. A choice's rows follow, and then the fates. */
    struct Head
    {
        uint32_t rowCount; //!< 0 at the run's end
        uint32_t fateCount;
        uint64_t packet;
        double time;
        double lastChance; //!< that a frame crosses the link of the last answer
        int32_t fragment;
        int32_t node;
        int32_t source;
        int32_t destination;
    };

    size_t Choose(const hc_choice& choice);
    /** Fills in the rest of the head. */
    bool Send(Head head, const hc_choice* choice);
    void AppendRows(const hc_choice& choice);
    /** -1 for an address that no node has. */
    int32_t FindNode(hc_addr address) const;
    double FindChance(int32_t from, int32_t to) const;

    std::string m_policy;
    bool m_isLearning; //!< only then is it told what no node knows
    double m_range;
    uint32_t m_rowCount{0};
    const TopologyOracle& m_oracle;
    std::unordered_map<uint32_t, int32_t> m_nodes; //!< by address
    PolicyLine m_line;
    Fates m_fates;
    std::string m_message;
    double m_lastChance{0};
    uint64_t m_choices{0};
    uint64_t m_refused{0};
    bool m_isCutOff{false};
};

} // namespace ns3::hopcast::sim

#endif
