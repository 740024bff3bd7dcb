// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MOVEMENT_FILE_H
#define HOPCAST_MOVEMENT_FILE_H

#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/vector.h"

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::hopcast
{

namespace tracks
{
struct Movement;
}

/** What a movement file may leave open. */
struct MovementOptions
{
    enum class Radios
    {
        AUTO,  //!< as TRACE, with a warning where a table may not mean that
        TRACE, //!< a node's radio is on only while the node is in the file
        ALWAYS
    };

    /** A table's columns, as "time,node,x,y" with any other word to skip one; or "bonnmotion". */
    std::string columns;
    Radios radios{Radios::AUTO};
};

/** The time from `start` until just before `stop`. */
struct Period
{
    Time start;
    Time stop;
};

/** How a movement was read. */
struct MovementReading
{
    struct Column
    {
        std::string meaning;
        std::string name;
        std::string unit;
    };

    struct File
    {
        std::string path;
        std::string format;
        std::vector<Column> columns; //!< of a table
    };

    std::vector<File> files;
    Vector low; //!< a corner of the field
    Vector high;
    Period span;                  //!< from the first sample to the last
    std::optional<double> date;   //!< the Unix time of the run's time 0, for files with dates
    std::optional<Vector> origin; //!< for files in degrees: the longitude as x, the latitude as y
};

/** Movement from tables, GPX, or a file of ns-2, ns-3, BonnMotion, SUMO or the ONE simulator. */
class MovementFile
{
  public:
    /**
     * The path may also be a folder of logs, or a list of them with commas between.
     * Throws std::invalid_argument, with the file and line, for what it cannot read.
     */
    explicit MovementFile(const std::string& path, const MovementOptions& options = {});

    const MovementReading& GetReading() const;
    uint32_t GetNodeCount() const;
    /** What the file calls them: in the order of their numbers, or else of first appearance. */
    std::vector<std::string> GetNodeNames() const;

    /** When a node is present, which means that its radio is on. The last may stop at Time::Max. */
    std::vector<Period> GetStays(uint32_t node) const;
    /** Whether some node is absent at some moment from `start` until `stop`. */
    bool HasAbsences(Time start, Time stop) const;
    /** For choosing sources and receivers: the same, with these nodes never present. */
    MovementFile Without(const std::set<uint32_t>& nodes) const;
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
    std::shared_ptr<const tracks::Movement> m_movement;
};

} // namespace ns3::hopcast

#endif
