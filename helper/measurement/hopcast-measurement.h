// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MEASUREMENT_H
#define HOPCAST_MEASUREMENT_H

#include "ns3/application-container.h"
#include "ns3/hopcast-oracle.h"
#include "ns3/hopcast-results.h"
#include "ns3/hopcast-trace-writer.h"
#include "ns3/ipv4-address.h"

#include <functional>
#include <set>

namespace ns3::hopcast
{

/** What writes a run's trace. Its ``Note(kind, details...)`` adds an event. */
using Journal = TraceWriter;

/**
 * Measures any routing protocol the same way: at the applications and at the radios.
 *
 * Create it after the nodes have their movement and addresses, and keep it while they run.
 */
class Measurement
{
  public:
    /** Asks the channel's loss model and the radios' thresholds who could have been reached. */
    explicit Measurement(const NodeContainer& nodes);
    /** Where they cannot tell, it goes by this range in metres, unless frames disprove it. */
    Measurement(const NodeContainer& nodes, double range);
    ~Measurement();

    /** Follows the traffic between these applications: give it senders and receivers. */
    void Watch(const ApplicationContainer& applications);

    /** Follows all UDP and TCP to or from this port, whichever sockets send and take it. */
    void WatchPort(uint16_t port);

    /**
     * Counts only the packets sent, and the control traffic and energy spent, from `start` until
     * `stop`. Those packets are followed for as long as the simulation runs.
     */
    void SetWindow(Time start, Time stop);

    /** A packet is on time if it arrives within this. By default 0.15 s. */
    void SetDeadline(Time deadline);

    /** The radio's draw in watts. By default 1.4 and 0.967, as in the NVSP paper. */
    void SetPower(double sending, double receiving);
    /** By default 0.83 W. */
    void SetIdlePower(double watts);
    /** As in the NVSP paper, a radio then pays only for intact frames that are for it. */
    void SetFreeOverhearing(bool isOn);

    /** Call it as a member or a source is moved, to have the repair of its groups timed. */
    void NoteJump(Ptr<Node> node);

    /** Each of their warnings is also printed on standard error, once. */
    Results GetResults() const;
    /** Writes them on standard output, as scripts/hopcast reads them from a program. */
    void Print() const;
    /** Where the latest packets went, for a picture. */
    std::vector<Trail> GetTrails() const;
    /** The links of a source's tree, each from a node to its upstream. Empty for other protocols.
     */
    std::set<std::pair<uint32_t, uint32_t>> GetTree(Ipv4Address source, Ipv4Address group) const;
    const TopologyOracle& GetOracle() const;

    /** @cond */
    /** It is told of each drop and first arrival of a measured packet, by its UID. */
    void SetFateListener(std::function<void(uint64_t uid, bool isDelivered)> listener);
    /** @endcond */

    /** Has the run's events written to this stream. The caller may add some to the journal too. */
    const Journal& StartJournal(std::ostream& stream);
    /** Call it once, after the run. It writes the packets that are still being followed. */
    void CompleteJournal() const;

    /**
     * Has the results by packet, flow, node and step of time written to this folder, as CSV. Call
     * it before the run. `names` are those of the measured nodes. Throws std::invalid_argument.
     */
    void StartTables(const std::string& folder,
                     Time step = Seconds(1),
                     const std::vector<std::string>& names = {});
    /** Call it once, after the run. Only then do the tables appear. Throws if one is not whole. */
    void CompleteTables();

  private:
    struct Parts;

    std::unique_ptr<Parts> m_parts;
};

} // namespace ns3::hopcast

#endif
