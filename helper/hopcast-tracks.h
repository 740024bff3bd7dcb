// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TRACKS_H
#define HOPCAST_TRACKS_H

/* What a movement file says of each node, and the readers of its formats. */
#include "ns3/waypoint.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

struct Track
{
    std::vector<Waypoint> waypoints;             //!< from time 0, at rising times
    std::vector<std::pair<Time, bool>> switches; //!< of its radio, to on or off
};

/**
 * Each throws std::invalid_argument for what it cannot read. The text begins with ":LINE: ", or
 * with ": " if no one line is at fault.
 */
std::vector<Track> ReadNs2Tracks(const std::vector<std::string>& lines);
std::vector<Track> ReadBonnMotionTracks(const std::vector<std::string>& lines);
/** In whichever of these formats the lines are. */
std::vector<Track> ReadTracks(const std::vector<std::string>& lines);

/** What the readers share. */
namespace tracks
{

constexpr double LATEST_S = 1e9;
constexpr size_t MOST_NODES = 100000;

using Words = std::vector<std::string>;

/** Calls `read` for each line that has words, without its comment, and names the line if it throws.
 */
void ForEachLine(const std::vector<std::string>& lines, const std::function<void(Words)>& read);
double ReadNumber(const std::string& word, const std::string& what, double min, double max);
double ReadCoordinate(const std::string& word);
Time ReadTime(const std::string& word);
/** Makes the track end at this time, cutting short a move that is under way. */
void StopAt(std::vector<Waypoint>& track, Time time);
/** A jump takes one step of the clock, the one before its time. */
void JumpTo(std::vector<Waypoint>& track, Time time, const Vector& position);
Vector Between(const Vector& a, const Vector& b, double part);

} // namespace tracks

} // namespace ns3::hopcast

#endif
