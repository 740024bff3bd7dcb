// SPDX-License-Identifier: GPL-2.0-only
/* A movement file is refused, or gives tracks that ns-3's waypoint model accepts. */
#include "hopcast-tracks.h"

#include "ns3/hopcast-text.h"

#include <cmath>
#include <cstdlib>
#include <stdexcept>

using namespace ns3;

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t length)
try
{
    auto lines = hopcast::SplitLines({reinterpret_cast<const char*>(bytes), length});
    auto movement = hopcast::ReadMovement(lines.value_or(hopcast::Lines()), {});
    for (const auto& track : movement.tracks)
    {
        Time earlier = TimeStep(0) - TimeStep(1);
        for (const Waypoint& waypoint : track.waypoints)
        {
            if (waypoint.time <= earlier || !std::isfinite(waypoint.position.GetLength()))
            {
                std::abort();
            }
            earlier = waypoint.time;
        }
        if (!track.waypoints.front().time.IsZero())
        {
            std::abort();
        }
    }
    return 0;
}

catch (const std::invalid_argument&)
{
    return 0;
}
