// SPDX-License-Identifier: GPL-2.0-only
/* Tells the formats of movement files apart. */
#include "hopcast-tracks.h"

#include "ns3/hopcast-text.h"

#include <algorithm>

namespace ns3::hopcast
{

namespace
{

Movement
ReadAnyFormat(const Lines& lines, const MovementOptions& options)
{
    auto begins = [](const std::string& line, char c) { return Trim(line).find(c) == 0; };
    auto first = std::find_if(lines.begin(), lines.end(), [](const std::string& line) {
        return !Trim(line).empty();
    });
    bool isXml = first != lines.end() && begins(*first, '<');
    bool isTcl = !isXml && std::any_of(lines.begin(), lines.end(), [&](const std::string& line) {
        return begins(line, '$');
    });
    if (!isXml && !isTcl)
    {
        return ReadRows(lines, options);
    }
    if (!options.columns.empty())
    {
        throw std::invalid_argument(": is no table, and has no columns to name");
    }
    return isXml ? ReadXml(lines) : Movement{ReadNs2Tracks(lines)};
}

} // namespace

Movement
ReadMovement(const Lines& lines, const MovementOptions& options)
{
    Movement movement = ReadAnyFormat(lines, options);
    if (movement.tracks.empty())
    {
        throw std::invalid_argument(": places no node");
    }
    for (Track& track : movement.tracks)
    {
        if (options.radios == MovementOptions::Radios::ALWAYS)
        {
            track.switches.clear();
        }
    }
    return movement;
}

} // namespace ns3::hopcast
