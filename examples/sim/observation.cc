// SPDX-License-Identifier: GPL-2.0-only
#include "observation.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopcast::sim
{

namespace
{

constexpr double SPEED_UNIT_M_PER_S = 10;
constexpr double SIGNAL_UNIT_DBM = 100;
constexpr double QUEUE_UNIT = 10;
constexpr double TTL_UNIT = 64;
constexpr double LARGEST = 100;

double
Length(const hc_vector& v)
{
    return std::sqrt(v.x * v.x + v.y * v.y + v.z * v.z);
}

} // namespace

ObservationRow
Observe(const hc_choice& choice, size_t place, double range)
{
    const hc_candidate& candidate = choice.candidates[place];
    const auto& [position, velocity] = candidate.relative;
    double signal = candidate.link.signal;
    const std::array numbers{place < choice.allowed_count ? 1.0 : 0.0,
                             candidate.is_visited ? 1.0 : 0.0,
                             candidate.is_destination ? 1.0 : 0.0,
                             candidate.progress / range,
                             1 / candidate.link.cost,
                             std::isfinite(signal) ? signal / SIGNAL_UNIT_DBM : 0,
                             candidate.age,
                             Length(position) / range,
                             position.x / range,
                             position.y / range,
                             position.z / range,
                             velocity.x / SPEED_UNIT_M_PER_S,
                             velocity.y / SPEED_UNIT_M_PER_S,
                             velocity.z / SPEED_UNIT_M_PER_S,
                             candidate.queue / QUEUE_UNIT,
                             candidate.energy_left,
                             choice.target.x / range,
                             choice.target.y / range,
                             choice.target.z / range,
                             choice.queue / QUEUE_UNIT,
                             choice.energy_left,
                             choice.packet->ttl / TTL_UNIT};
    static_assert(std::tuple_size_v<decltype(numbers)> == std::tuple_size_v<ObservationRow>);
    ObservationRow row;
    std::transform(numbers.begin(), numbers.end(), row.begin(), [](double number) {
        return static_cast<float>(std::clamp(number, -LARGEST, LARGEST));
    });
    return row;
}

} // namespace ns3::hopcast::sim
