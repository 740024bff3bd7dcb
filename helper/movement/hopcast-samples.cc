// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-samples.h"

namespace ns3::hopcast::tracks
{

/** Times that are nearer than this are one. */
constexpr double INSTANT_S = 1e-6;

void
Samples::Add(const std::string& node, Moment time, const Vector& place, size_t line)
{
    REFUSE_IF(std::isfinite(time.seconds) && std::exchange(hasDates, time.isDate) == !time.isDate,
              "dates or Unix times are mixed with times since the start");
    auto [entry, isNew] = m_indexes.try_emplace(node, m_series.size());
    if (isNew)
    {
        m_series.push_back({node, {}});
    }
    m_series[entry->second].samples.push_back({time.seconds, place, line});
    CheckSize(m_series.size(), ++count);
}

void
Samples::AddStep(double seconds)
{
    if (m_steps.empty() || m_steps.back() != seconds)
    {
        m_steps.push_back(seconds);
        CheckSize(0, m_steps.size());
        first = std::min(first, seconds);
        last = std::max(last, seconds);
    }
}

void
Samples::DropUnfixed()
{
    constexpr double FAR_DEGREES = 2;
    auto isZero = [](const Sample& sample) { return sample.place.x == 0 && sample.place.y == 0; };
    bool isFar = std::any_of(m_series.begin(), m_series.end(), [&](const Series& series) {
        auto fix = std::find_if_not(series.samples.begin(), series.samples.end(), isZero);
        return fix != series.samples.end() && std::hypot(fix->place.x, fix->place.y) > FAR_DEGREES;
    });
    for (auto& [name, samples] : m_series)
    {
        auto end = isFar ? std::remove_if(samples.begin(), samples.end(), isZero) : samples.end();
        leftOut += samples.end() - end;
        samples.erase(end, samples.end());
        require::That(!samples.empty(),
                      "node " + Quote(name) + " has no fix: it is always at 0, 0");
    }
}

void
Samples::Sort(double share, const std::string& hint)
{
    if (share > 0)
    {
        DropUnfixed();
    }
    for (Series& series : m_series)
    {
        std::vector<Sample>& samples = series.samples;
        auto isEarlier = [](const Sample& a, const Sample& b) { return a.seconds < b.seconds; };
        if (!std::is_sorted(samples.begin(), samples.end(), isEarlier))
        {
            std::stable_sort(samples.begin(), samples.end(), isEarlier);
        }
        auto hasZ = [](const Sample& sample) { return !std::isnan(sample.place.z); };
        auto known = std::find_if(samples.begin(), samples.end(), hasZ);
        lacksHeights = lacksHeights || known == samples.end();
        double z = known == samples.end() ? 0 : known->place.z;
        for (Sample& sample : samples)
        {
            z = sample.place.z = hasZ(sample) ? sample.place.z : z;
            lowest = std::min(lowest, z);
            highest = std::max(highest, z);
        }
        size_t most = leftOut + static_cast<size_t>(share * static_cast<double>(samples.size()));
        auto isRepeat = [&](const Sample& a, const Sample& b) {
            bool isClash = a.seconds == b.seconds && CalculateDistance(a.place, b.place) > 0;
            REFUSE_IF(
                isClash && ++leftOut > most,
                Compose(":", b.line, ": node ", Quote(series.name), " has another place for ") +
                    "the time " + FormatNumber(std::max(b.seconds, 0.0)) +
                    Compose(" in line ", a.line, hint));
            return a.seconds == b.seconds;
        };
        samples.erase(std::unique(samples.begin(), samples.end(), isRepeat), samples.end());
        first = std::isinf(samples[0].seconds) ? first : std::min(first, samples[0].seconds);
        last = std::max(last, samples.back().seconds);
    }
    std::sort(m_steps.begin(), m_steps.end());
    m_steps.erase(std::unique(m_steps.begin(), m_steps.end()), m_steps.end());
}

void
Samples::FixIfLone()
{
    if (m_series.size() == 1 && m_series[0].samples.size() == 1 && m_steps.empty())
    {
        m_series[0].samples[0].seconds = last = ALWAYS.seconds;
        first = INFINITY;
        hasDates.reset();
    }
}

// A node has come late or left only if the files reach to where its next sample would have been.
std::vector<double>
Samples::FindSpan(const Series& series, double from, double to)
{
    const std::vector<Sample>& samples = series.samples;
    double comes = samples.front().seconds;
    double goes = samples.back().seconds;
    size_t next = std::min<size_t>(1, samples.size() - 1);
    std::vector<double> times;
    if (comes > from && 2 * comes - samples[next].seconds >= from - INSTANT_S)
    {
        times = {ALWAYS.seconds, comes};
    }
    bool isPlaced = goes <= from; // once, for good
    if (!isPlaced && goes < to && 2 * goes - samples.rbegin()[next].seconds <= to + INSTANT_S)
    {
        times.push_back(goes);
    }
    return times;
}

std::vector<double>
Samples::FindSteps(const Series& series) const
{
    std::vector<double> times;
    double seen = ALWAYS.seconds;
    auto step = m_steps.begin(); // the one at which the node goes on being there
    for (const Sample& sample : series.samples)
    {
        bool hasMissedOne = step != m_steps.end() && *step < sample.seconds;
        if (std::isinf(seen) ? sample.seconds > 0 : hasMissedOne)
        {
            times.insert(times.end(), {seen, sample.seconds});
        }
        step = std::upper_bound(step, m_steps.end(), seen = sample.seconds);
    }
    times.insert(times.end(), step != m_steps.end() ? 1 : 0, seen);
    return times;
}

std::vector<Track>
Samples::TakeTracks(double start, double from, double to)
{
    // A double holds a date to less than a microsecond.
    auto toTime = [&](double seconds) {
        seconds = std::max(seconds - start, 0.0);
        return start == 0 ? Seconds(seconds) : MicroSeconds(std::llround(seconds / INSTANT_S));
    };
    auto getNumber = [](const Series& series) {
        std::optional<double> number = ParseNumber(series.name);
        return number && *number == std::floor(*number) ? number : std::nullopt;
    };
    auto isVehicle = [](const Series& series) { return series.name[0] != PERSON; };
    auto persons = std::stable_partition(m_series.begin(), m_series.end(), isVehicle);
    SortByNumber(m_series.begin(), persons, getNumber);
    SortByNumber(persons, m_series.end(), getNumber);
    std::vector<Track> tracks;
    for (Series& series : m_series)
    {
        Track& track =
            tracks.emplace_back(Track{{{Time(), series.samples[0].place}}, {}, series.name});
        if (!isVehicle(series))
        {
            track.name.replace(0, 1, m_indexes.count(track.name.substr(1)) > 0 ? "person " : "");
        }
        track.waypoints.reserve(series.samples.size() + 1);
        for (const Sample& sample : series.samples)
        {
            if (Time time = toTime(sample.seconds); time > track.waypoints.back().time)
            {
                track.waypoints.emplace_back(time, sample.place);
            }
        }
        bool isOn = true;
        for (double seconds : presence == Presence::STEPS  ? FindSteps(series)
                              : presence == Presence::SPAN ? FindSpan(series, from, to)
                                                           : std::vector<double>())
        {
            isOn = !isOn;
            track.switches[toTime(seconds) + TimeStep(isOn || std::isinf(seconds) ? 0 : 1)] = isOn;
        }
        series.samples = std::vector<Sample>();
    }
    return tracks;
}

} // namespace ns3::hopcast::tracks
