// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SAMPLES_H
#define HOPCAST_SAMPLES_H

#include "hopcast-tracks.h"

#include <unordered_map>

namespace ns3::hopcast::tracks
{

inline const std::string PERSONS_LEFT_OUT =
    "has persons or containers, which are left out. Only its vehicles are nodes.";

/** Where nodes are at certain times, in any order. They go in straight lines in between. */
class Samples
{
  public:
    /** When a node's radio is on. A node of the file's last time has not left: the file has ended.
     */
    enum class Presence
    {
        ALWAYS,
        SPAN, //!< from its first sample to its last
        STEPS //!< the file lists all that are there at each of its times
    };

    /** `line` is an index, for messages. */
    void Add(const std::string& node, double seconds, const Vector& place, size_t line);
    /** A time of the file, at which there may be no node. */
    void AddStep(double seconds);

    /** Throws if a node is in two places at once, and ends that message with the hint. */
    Movement Finish(Presence presence, const std::string& hint = "");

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

        void Sort(const std::string& hint);
    };

    using Switches = std::vector<std::pair<Time, bool>>;

    Switches FindSpan(const std::vector<Sample>& samples) const;
    Switches FindSteps(const std::vector<Sample>& samples) const;

    std::vector<Series> m_series; //!< in the order of their first appearance
    std::unordered_map<std::string, size_t> m_indexes;
    std::vector<double> m_steps;
};

} // namespace ns3::hopcast::tracks

#endif
