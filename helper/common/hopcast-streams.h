// SPDX-License-Identifier: GPL-2.0-only
/*
 * The random streams that hopcast's helpers take. They are fixed, so for one run number movement
 * and traffic do not depend on the protocol, and they lie far above those that scripts assign.
 */
#ifndef HOPCAST_STREAMS_H
#define HOPCAST_STREAMS_H

#include "ns3/double.h"
#include "ns3/random-variable-stream.h"

#include <vector>

namespace ns3::hopcast::streams
{

constexpr int64_t BLOCK = int64_t{1} << 32;
constexpr int64_t MOVEMENT = 1 * BLOCK;
constexpr int64_t FLOWS = 2 * BLOCK;
constexpr int64_t TRAFFIC = 3 * BLOCK;
constexpr int64_t RADIO = 4 * BLOCK;
constexpr int64_t STACK = 5 * BLOCK;
constexpr int64_t GROUPS = 6 * BLOCK;
constexpr int64_t CHANNEL = 7 * BLOCK;
constexpr int64_t JUMP = 8 * BLOCK;
constexpr int64_t JITTER = 9 * BLOCK;
constexpr int64_t GATEWAYS = 10 * BLOCK;
constexpr int64_t BATTERIES = 16 * BLOCK;
constexpr int64_t MISBEHAVING = 24 * BLOCK;
constexpr int64_t MISBEHAVIOUR = 25 * BLOCK;

/** The first of a node's streams within a block. */
constexpr int64_t
OfNode(int64_t block, uint32_t nodeId)
{
    constexpr int64_t PER_NODE = 1024;
    return block + PER_NODE * nodeId;
}

inline Ptr<UniformRandomVariable>
MakeUniform(int64_t stream, double min = 0, double max = 1)
{
    auto random = CreateObject<UniformRandomVariable>();
    random->SetAttribute("Min", DoubleValue(min));
    random->SetAttribute("Max", DoubleValue(max));
    random->SetStream(stream);
    return random;
}

/** Not std::shuffle, whose result differs between standard libraries. */
template <typename T>
void
Shuffle(std::vector<T>& items, Ptr<UniformRandomVariable> random)
{
    for (size_t left = items.size(); left > 1; left--)
    {
        std::swap(items[left - 1], items[random->GetInteger(0, left - 1)]);
    }
}

} // namespace ns3::hopcast::streams

#endif
