// SPDX-License-Identifier: GPL-2.0-only
/* Movement files are refused, or give tracks that ns-3's waypoint model accepts. */
#include "hopcast-log.h"

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <unistd.h>

using namespace ns3;

namespace
{

/** Bytes after this one go into a second log. */
constexpr char NEXT_FILE = '\x1C';

std::string
Save(std::FILE* file, std::string_view bytes)
{
    if (ftruncate(fileno(file), 0) != 0 || pwrite(fileno(file), bytes.data(), bytes.size(), 0) < 0)
    {
        std::abort();
    }
    return "/dev/fd/" + std::to_string(fileno(file));
}

bool
IsSound(const hopcast::tracks::Track& track)
{
    Time earlier = TimeStep(0) - TimeStep(1);
    for (const Waypoint& waypoint : track.waypoints)
    {
        if (waypoint.time <= earlier || !std::isfinite(waypoint.position.GetLength()))
        {
            return false;
        }
        earlier = waypoint.time;
    }
    return track.waypoints.front().time.IsZero();
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t length)
try
{
    static std::FILE* files[] = {std::tmpfile(), std::tmpfile()};
    std::string_view text(reinterpret_cast<const char*>(bytes), length);
    size_t cut = text.find(NEXT_FILE);
    std::string paths = Save(files[0], text.substr(0, cut));
    paths += cut == std::string::npos ? "" : "," + Save(files[1], text.substr(cut + 1));
    auto movement = hopcast::tracks::ReadMovement(paths, {});
    if (!std::all_of(movement.tracks.begin(), movement.tracks.end(), IsSound))
    {
        std::abort();
    }
    return 0;
}

catch (const std::invalid_argument&)
{
    return 0;
}
