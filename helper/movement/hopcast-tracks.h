// SPDX-License-Identifier: GPL-2.0-only
/* What a movement file says of each node, and what the readers of its formats share. */
#ifndef HOPCAST_TRACKS_H
#define HOPCAST_TRACKS_H

#include "hopcast-moment.h"

#include "ns3/hopcast-text-file.h"
#include "ns3/waypoint.h"

#include <map>

namespace ns3::hopcast::tracks
{

constexpr size_t MOST_NODES = 100000;

using Switches = std::map<Time, bool>; //!< of a radio, to on or off

struct Track
{
    std::vector<Waypoint> waypoints; //!< from time 0, at rising times
    Switches switches;
    std::string name{}; //!< as the file has it
};

double ReadCoordinate(std::string_view word);
/** Throws if it is not on Earth. */
void CheckDegrees(const Vector& place);
/** Throws if there are too many. */
void CheckSize(size_t nodes, size_t samples);
/** Makes the track end at this time, cutting short a move that is under way. */
void StopAt(std::vector<Waypoint>& track, Time time);
/** A jump takes one step of the clock, the one before its time. */
void JumpTo(std::vector<Waypoint>& track, Time time, const Vector& position);
Vector Between(const Vector& a, const Vector& b, double part);
/** In BonnMotion's disaster area a node's status is 0, or 2 as it leaves and 1 as it comes back. */
bool IsStatus(double value);
void AddStatus(Switches& switches, Time time, double status);

/** Sorts by the optional number that each has, if all have one. */
template <typename Iterator, typename GetNumber>
void
SortByNumber(Iterator begin, Iterator end, GetNumber number)
{
    if (std::all_of(begin, end, number))
    {
        std::stable_sort(begin, end, [&](auto& a, auto& b) { return number(a) < number(b); });
    }
}

} // namespace ns3::hopcast::tracks

#endif
