// SPDX-License-Identifier: GPL-2.0-only
#include "../animation.h"

#include "ns3/animation-interface.h"

void
HopcastAnimate(const std::string& file, void (*onWrite)(const char*), std::shared_ptr<void>& writer)
{
    auto animation = std::make_shared<ns3::AnimationInterface>(file);
    animation->SetMaxPktsPerTraceFile(UINT64_MAX);
    animation->SetAnimWriteCallback(onWrite);
    writer = animation;
}
