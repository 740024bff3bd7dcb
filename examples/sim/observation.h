// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_OBSERVATION_H
#define HOPCAST_SIM_OBSERVATION_H

#include "ns3/hopcast-choice.h"

#include <array>

namespace ns3::hopcast::sim
{

/** What a policy is shown of one neighbour, in the order of the Python package's Column. */
using ObservationRow = std::array<float, 22>;

/** Lengths are in ranges, and all else is scaled to about 1 too. No number is beyond 100. */
ObservationRow Observe(const hc_choice& choice, size_t place, double range);

} // namespace ns3::hopcast::sim

#endif
