// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TRACKS_H
#define HOPCAST_TRACKS_H

/* What a movement file says of each node, and what the readers of its formats share. */
#include "hopcast-movement-file.h"

#include "ns3/waypoint.h"

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace ns3::hopcast
{

struct Track
{
    std::vector<Waypoint> waypoints;             //!< from time 0, at rising times
    std::vector<std::pair<Time, bool>> switches; //!< of its radio, to on or off
    std::string name{};                          //!< as the file has it
};

struct Movement
{
    /** What a file itself says of its places. */
    enum class Units
    {
        UNSTATED,
        LENGTHS,
        DEGREES //!< if SUMO's network has a projection, and otherwise metres
    };

    std::vector<Track> tracks;
    std::vector<std::string> warnings{}; //!< each goes on from the file's name
    std::optional<Time> end{};           //!< the last time of a file of samples
    Units units{Units::UNSTATED};
};

using Lines = std::vector<std::string>;

/**
 * In whichever format the lines are. Each reader throws std::invalid_argument for what it cannot
 * read. The text begins with ":LINE: ", or with ": " if no one line is at fault.
 */
Movement ReadMovement(const Lines& lines, const MovementOptions& options);

std::vector<Track> ReadNs2Tracks(const Lines& lines);
/** A table of samples, or BonnMotion's own format, which can look like one. */
Movement ReadRows(const Lines& lines, const MovementOptions& options);
Movement ReadXml(const Lines& lines);

namespace tracks
{

constexpr double LATEST_S = 1e9;
constexpr size_t MOST_NODES = 100000;

using Words = std::vector<std::string>;

/** Runs a step, and puts the number of the line with this index before any complaint. */
template <typename Step>
auto
AtLine(size_t index, Step step)
{
    try
    {
        return step();
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(":" + std::to_string(index + 1) + ": " + error.what());
    }
}

/** Calls `read` for each line of Tcl that has words, without its comment and quotes. */
void ForEachLine(const Lines& lines, const std::function<void(Words)>& read);
/** A user's word for a message: in quotes, and cut short. */
std::string Quote(const std::string& word);
double ReadNumber(const std::string& word, const std::string& what, double min, double max);
double ReadCoordinate(const std::string& word);
Time ReadTime(const std::string& word);
/** A number of seconds, or HH:MM:SS, perhaps after days. */
double ReadClock(const std::string& word);
/** Throws if a file has too many. */
void CheckNodeCount(size_t count);
/** Puts the tracks in the order of their numbers, which are in their present order, if all have
 * one. */
void SortByNumber(std::vector<Track>& tracks, const std::vector<std::optional<double>>& numbers);
/** Makes the track end at this time, cutting short a move that is under way. */
void StopAt(std::vector<Waypoint>& track, Time time);
/** A jump takes one step of the clock, the one before its time. */
void JumpTo(std::vector<Waypoint>& track, Time time, const Vector& position);
Vector Between(const Vector& a, const Vector& b, double part);
/** In BonnMotion's disaster area a node's status is 0, or 2 as it leaves and 1 as it comes back. */
bool IsStatus(double value);
void AddStatus(std::vector<std::pair<Time, bool>>& switches, Time time, double status);

} // namespace tracks

} // namespace ns3::hopcast

#endif
