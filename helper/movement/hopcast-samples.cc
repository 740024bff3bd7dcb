// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-samples.h"

#include "ns3/hopcast-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopcast::tracks
{

namespace
{

/** Times that are nearer than this are one. */
constexpr double INSTANT_S = 1e-6;

std::optional<double>
GetNumber(const std::string& name)
{
    std::optional<double> number = ParseNumber(name);
    return number && *number == std::floor(*number) ? number : std::nullopt;
}

} // namespace

void
Samples::Add(const std::string& node, double seconds, const Vector& place, size_t line)
{
    auto [entry, isNew] = m_indexes.try_emplace(node, m_series.size());
    if (isNew)
    {
        m_series.push_back({node, {}});
        CheckNodeCount(m_series.size());
    }
    m_series[entry->second].samples.push_back({seconds, place, line});
    AddStep(seconds);
}

void
Samples::AddStep(double seconds)
{
    if (m_steps.empty() || m_steps.back() != seconds)
    {
        m_steps.push_back(seconds);
    }
}

void
Samples::Series::Sort(const std::string& hint)
{
    auto isEarlier = [](const Sample& a, const Sample& b) { return a.seconds < b.seconds; };
    if (!std::is_sorted(samples.begin(), samples.end(), isEarlier))
    {
        std::stable_sort(samples.begin(), samples.end(), isEarlier);
    }
    auto isRepeat = [&](const Sample& a, const Sample& b) {
        if (a.seconds == b.seconds && CalculateDistance(a.place, b.place) > 0)
        {
            throw std::invalid_argument(Compose(":", b.line + 1, ": node ", Quote(name)) +
                                        Compose(" has another place for the time ", b.seconds) +
                                        Compose(" in line ", a.line + 1, hint));
        }
        return a.seconds == b.seconds;
    };
    samples.erase(std::unique(samples.begin(), samples.end(), isRepeat), samples.end());
}

// A node has come late or left only if the file reaches to where its next sample would have been.
Samples::Switches
Samples::FindSpan(const std::vector<Sample>& samples) const
{
    double first = samples.front().seconds;
    double last = samples.back().seconds;
    if (last == m_steps.front()) // placed once, for good
    {
        return {};
    }
    size_t next = std::min<size_t>(1, samples.size() - 1);
    double before = 2 * first - samples[next].seconds;
    double after = 2 * last - samples[samples.size() - 1 - next].seconds;
    Switches switches;
    if (first > m_steps.front() && before >= m_steps.front() - INSTANT_S)
    {
        switches = {{Time(), false}, {Seconds(first), true}};
    }
    if (last < m_steps.back() && after <= m_steps.back() + INSTANT_S)
    {
        switches.emplace_back(Seconds(last) + TimeStep(1), false);
    }
    return switches;
}

Samples::Switches
Samples::FindSteps(const std::vector<Sample>& samples) const
{
    Switches switches;
    auto step = m_steps.end(); // the one at which the node goes on being there
    for (size_t i = 0; i < samples.size(); i++)
    {
        if (i == 0 || *step != samples[i].seconds)
        {
            step = std::lower_bound(m_steps.begin(), m_steps.end(), samples[i].seconds);
            if (*step > 0)
            {
                switches.emplace_back(i > 0 ? Seconds(samples[i - 1].seconds) + TimeStep(1)
                                            : Time(),
                                      false);
                switches.emplace_back(Seconds(*step), true);
            }
        }
        ++step;
    }
    if (step != m_steps.end())
    {
        switches.emplace_back(Seconds(samples.back().seconds) + TimeStep(1), false);
    }
    return switches;
}

Movement
Samples::Finish(Presence presence, const std::string& hint)
{
    std::sort(m_steps.begin(), m_steps.end());
    m_steps.erase(std::unique(m_steps.begin(), m_steps.end()), m_steps.end());
    Movement movement;
    std::vector<std::optional<double>> numbers;
    for (Series& series : m_series)
    {
        series.Sort(hint);
        Track& track = movement.tracks.emplace_back(Track{{}, {}, series.name});
        track.waypoints.reserve(series.samples.size() + 1);
        track.waypoints.emplace_back(Time(), series.samples.front().place);
        for (const Sample& sample : series.samples)
        {
            if (Time time = Seconds(sample.seconds); time > track.waypoints.back().time)
            {
                track.waypoints.emplace_back(time, sample.place);
            }
        }
        if (presence != Presence::ALWAYS)
        {
            track.switches =
                presence == Presence::SPAN ? FindSpan(series.samples) : FindSteps(series.samples);
        }
        numbers.push_back(GetNumber(series.name));
        series.samples = {};
    }
    SortByNumber(movement.tracks, numbers);
    if (m_steps.size() > 1)
    {
        movement.end = Seconds(m_steps.back());
    }
    return movement;
}

} // namespace ns3::hopcast::tracks
