// SPDX-License-Identifier: GPL-2.0-only
#include "../animation.h"

#include "ns3/animation-interface.h"

void
HopcastAnimate(const std::string& file, std::shared_ptr<void>& animation)
{
    auto writer = std::make_shared<ns3::AnimationInterface>(file);
    writer->SetMaxPktsPerTraceFile(UINT64_MAX);
    animation = writer;
}
