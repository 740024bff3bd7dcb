// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MOVEMENT_FILE_H
#define HOPCAST_MOVEMENT_FILE_H

#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/vector.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

struct Movement;

/** What a movement file may leave open. */
struct MovementOptions
{
    enum class Radios
    {
        AUTO,  //!< as TRACE, with a warning where a table may not mean that
        TRACE, //!< a node's radio is on only while the node is in the file
        ALWAYS
    };

    /** A table's columns, as "time,node,x,y" with any other word for one to skip; or "bonnmotion".
     */
    std::string columns;
    Radios radios{Radios::AUTO};
};

/** The time from `start` until just before `stop`. */
struct Period
{
    Time start;
    Time stop;
};

/** Movement from a table, or from a file of ns-2, BonnMotion, SUMO or the ONE simulator. */
class MovementFile
{
  public:
    /** Throws std::invalid_argument, with the file and line, for what it cannot read. */
    explicit MovementFile(const std::string& path, const MovementOptions& options = {});

    uint32_t GetNodeCount() const;
    /** What the file calls them: in the order of their numbers, or else of first appearance. */
    std::vector<std::string> GetNodeNames() const;

    /** When a node is present, which means that its radio is on. The last may stop at Time::Max. */
    std::vector<Period> GetStays(uint32_t node) const;
    /** Whether some node is absent at some moment from `start` until `stop`. */
    bool HasAbsences(Time start, Time stop) const;
    Vector GetPosition(uint32_t node, Time time) const;

    /**
     * Gives the file's node i to the container's node i. Their numbers must agree.
     *
     * It warns if the file makes no sense for a run until `end`. Without that, it does so once the
     * simulation has stopped.
     */
    void Install(const NodeContainer& nodes, std::optional<Time> end = std::nullopt) const;

  private:
    std::string m_path;
    std::shared_ptr<const Movement> m_movement;
};

} // namespace ns3::hopcast

#endif
