// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RUN_SUMMARY_H
#define HOPCAST_RUN_SUMMARY_H

#include "ns3/hopcast-measured-run.h"

namespace ns3::hopcast
{

/** The metrics so far. One that cannot be known is empty, with the reason among the warnings. */
Results Summarise(const MeasuredRun& run, const EnergyModel& energy);

} // namespace ns3::hopcast

#endif
