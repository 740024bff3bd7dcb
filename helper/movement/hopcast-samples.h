// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SAMPLES_H
#define HOPCAST_SAMPLES_H

#include "hopcast-tracks.h"

#include <unordered_map>

namespace ns3::hopcast::tracks
{

/** The time of a sample that has none: its node stands there throughout. */
constexpr Moment ALWAYS{-INFINITY};
/** Before the name of a person of SUMO, who comes after the vehicles and may be named like one. */
constexpr char PERSON = '\n';

/** Where nodes are at certain times, in any order. They go in straight lines in between. */
class Samples
{
  public:
    /** When a node's radio is on. A node of the last time has not left: the file has ended. */
    enum class Presence
    {
        THROUGHOUT,
        SPAN, //!< from its first sample to its last
        STEPS //!< the file lists all that are there at each of its times
    };

    /** A z that is NaN stands for the node's last known one. */
    void Add(const std::string& node, Moment time, const Vector& place, size_t line);
    /** A time of the file, at which there may be no node. */
    void AddStep(double seconds);
    /**
     * Call it after the last sample. A receiver's log, whose `share` is above 0, may put a node in
     * two places at once in that share of its samples. Beyond it this throws, with the hint.
     */
    void Sort(double share, const std::string& hint);
    /** Lets a lone sample hold for all times. */
    void FixIfLone();
    /** `start` becomes the time 0. `from` and `to` span all files of the run. */
    std::vector<Track> TakeTracks(double start, double from, double to);

    Presence presence{Presence::SPAN};
    std::optional<bool> hasDates; //!< unknown without a time
    bool lacksHeights{false};     //!< of a whole node
    double first{INFINITY};       //!< of the times
    double last{-INFINITY};
    double lowest{INFINITY}; //!< of the heights
    double highest{-INFINITY};
    size_t count{0};
    size_t leftOut{0};

  private:
    struct Sample
    {
        double seconds;
        Vector place;
        size_t line;
    };

    struct Series
    {
        std::string name;
        std::vector<Sample> samples;
    };

    /** Leaves out the place 0, 0 among degrees far from it: a receiver has it until its fix. */
    void DropUnfixed();
    /** The times at which a radio goes off, on, off and so on. */
    static std::vector<double> FindSpan(const Series& series, double from, double to);
    std::vector<double> FindSteps(const Series& series) const;

    std::vector<Series> m_series; //!< in the order of their first appearance
    std::unordered_map<std::string, size_t> m_indexes;
    std::vector<double> m_steps;
};

} // namespace ns3::hopcast::tracks

#endif
