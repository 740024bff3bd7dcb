// SPDX-License-Identifier: GPL-2.0-only
/* The readers of the formats, and how their files make up one movement. */
#ifndef HOPCAST_LOG_H
#define HOPCAST_LOG_H

#include "hopcast-movement-file.h"
#include "hopcast-samples.h"

namespace ns3::hopcast::tracks
{

/** What one file says: either samples, or whole tracks. */
struct Log : MovementReading::File
{
    enum class Units
    {
        UNSTATED,
        LENGTHS,
        SUMO,     //!< metres, but its exports do not say so
        SUMO_GEO, //!< degrees if its network has a projection, and otherwise metres
        DEGREES
    };

    enum class Heights
    {
        NONE,
        UNSTATED,
        ABOVE_SEA,
        ABOVE_GROUND
    };

    /** The warning goes on from the file's name. */
    void WarnIf(bool condition, const std::string& warning)
    {
        warnings.insert(warnings.end(), condition ? 1 : 0, path + " " + warning);
    }

    bool isOneOfMany{false};
    Samples samples;
    std::vector<Track> tracks;
    Units units{Units::UNSTATED};
    Heights heights{Heights::NONE};
    bool countsFromBoot{false};
    bool hasEnd{true}; //!< its last sample is where the recording stops
    bool hasOnlySpeedZero{false};
    Words warnings;
};

/** A table of samples, or BonnMotion's own format, which can look like one. */
void ReadRows(TextFile& file, const MovementOptions& options, Log& log);
void ReadXml(TextFile& file, Log& log);
void ReadNs2(TextFile& file, Log& log);
void ReadNs3(TextFile& file, Log& log);

/** Takes a unit of time off the end of a number, and returns its seconds. */
std::optional<double> TakeTimeUnit(std::string& number);

struct Movement
{
    std::vector<Track> tracks;
    MovementReading reading;
    Words warnings;
    std::optional<Time> end; //!< the last time of files of samples
    bool hasOnlySpeedZero{false};
};

/** From a file, a folder or a list. Throws std::invalid_argument, with the file and the line. */
Movement ReadMovement(const std::string& path, const MovementOptions& options);

} // namespace ns3::hopcast::tracks

#endif
