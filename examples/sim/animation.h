// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_ANIMATION_H
#define HOPCAST_SIM_ANIMATION_H

#include <memory>
#include <string>

/** Has a file written for NetAnim, for as long as `animation` lives. */
extern "C" void HopcastAnimate(const std::string& file, std::shared_ptr<void>& animation);

namespace ns3::hopcast::sim
{

using Animator = decltype(&HopcastAnimate);

/** Throws std::invalid_argument if this build cannot animate. */
Animator FindAnimator();

} // namespace ns3::hopcast::sim

#endif
