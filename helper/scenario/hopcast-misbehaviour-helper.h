// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MISBEHAVIOUR_HELPER_H
#define HOPCAST_MISBEHAVIOUR_HELPER_H

#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::hopcast
{

/** Makes nodes break the rules, in one of the textbook ways. Bad values throw
 * std::invalid_argument. */
class MisbehaviourHelper
{
  public:
    /** selfish, greyhole, blackhole, wormhole, flooder and jammer. */
    static const std::vector<std::string>& GetKinds();

    explicit MisbehaviourHelper(const std::string& kind);

    /** The nodes are honest until then. By default 0. */
    void SetStart(Time start);
    /** Each node misbehaves for `length` in each `period`, at a phase of its own. */
    void SetBursts(Time length, Time period);
    /** What a grey hole drops: by default half, or all if it has bursts. A wormhole drops none. */
    void SetDropShare(double share);
    double GetDropShare() const;
    /** A flooder's requests a second. By default 20. */
    void SetRequestRate(double rate);

    /**
     * This share of the nodes, by their places in the container. For one run number they are always
     * the same, and a larger share includes a smaller. Those of `spared` are taken last: give it
     * the sources and receivers. Wormholes come as pairs of nodes that are far apart.
     */
    std::vector<uint32_t> Choose(const NodeContainer& nodes,
                                 double share,
                                 const std::set<uint32_t>& spared = {}) const;

    /** Throws unless this kind has a model for the node's protocol and radio. */
    void Check(Ptr<Node> node) const;
    /** After the nodes have their addresses, and before the run. Wormholes are joined two by two.
     */
    void Install(const NodeContainer& nodes) const;

  private:
    std::string m_kind;
    Time m_start;
    Time m_burst;
    Time m_burstPeriod;
    std::optional<double> m_dropShare;
    double m_requestRate{20};
};

} // namespace ns3::hopcast

#endif
