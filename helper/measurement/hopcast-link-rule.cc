// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-link-rule.h"

#include "ns3/channel.h"
#include "ns3/hopcast-radio-switch.h"
#include "ns3/hopcast-routing-protocol.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>
#include <utility>

namespace ns3::hopcast
{

namespace
{

constexpr double LEAST_CHANCE = 0.1;
constexpr double ROUNDING = 1e-12;
constexpr double FARTHEST_M = 1e7;
constexpr double SHORTEST_M = 1e-3;
constexpr size_t DISTANCE_STEPS = 1024;
/** Within this share, a stated range is the radios' own but for rounding. */
constexpr double SAME_RANGE = 1e-6;
/** Attributes of loss models and of preamble detection are too slow to read at every look. */
constexpr double READING_INTERVAL_S = 1;

/** How far two radios like this one are linked. */
double
FindRange(const RadioReach& radio)
{
    double linked = 0;
    double apart = FARTHEST_M;
    for (double middle = apart / 2; linked < middle && middle < apart;
         middle = (linked + apart) / 2)
    {
        (radio.GetBestChanceOfBoth(middle) >= LEAST_CHANCE ? linked : apart) = middle;
    }
    return linked;
}

} // namespace

bool
LinkRule::Radio::IsUp() const
{
    return interface->IsUp() && isOn();
}

LinkRule::LinkRule(const NodeContainer& nodes, std::optional<double> range, bool asksRadios)
    : m_range(range),
      m_asksRadios(asksRadios)
{
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        Station& station =
            m_stations.emplace_back(Station{(*node)->GetObject<MobilityModel>(), {}});
        NS_ABORT_MSG_UNLESS(station.mobility,
                            "Node " << (*node)->GetId() << " has no mobility model.");
        station.end = {(*node)->GetId(), {}, PeekPointer(station.mobility)};
        auto ipv4 = (*node)->GetObject<Ipv4L3Protocol>();
        for (uint32_t index : ipv4 ? FindRoutedInterfaces(ipv4) : std::vector<uint32_t>())
        {
            station.radios.push_back(
                {ipv4->GetInterface(index), MakePowerTest(ipv4->GetNetDevice(index)), 0});
        }
    }
    Read();
}

void
LinkRule::Refresh()
{
    m_look++;
    if (!m_canChange || (std::exchange(m_lastLook, Now()) == Now() && !Now().IsZero()))
    {
        return;
    }
    auto hasChanged = [](const Station& station) {
        return std::any_of(station.radios.begin(), station.radios.end(), [](const Radio& radio) {
            return radio.reach->HasChanged();
        });
    };
    if (Now() >= m_nextReading || std::any_of(m_stations.begin(), m_stations.end(), hasChanged))
    {
        Read();
    }
}

void
LinkRule::Read()
{
    // A script may change its radios until it runs.
    m_nextReading = Now().IsZero() ? TimeStep(1) : Now() + Seconds(READING_INTERVAL_S);
    NumberChannels();
    std::vector<RadioReach> best = ReadRadios();
    m_chances.clear();
    m_isByTable = false;
    if (m_asksRadios && m_doubt.empty())
    {
        FindBound(best);
        FindPartners();
        return;
    }
    m_isByBound = HasRange();
    m_bound = m_range.value_or(SHORTEST_M);
}

// WiFi's frequencies count as channels.
void
LinkRule::NumberChannels()
{
    constexpr size_t MOST = std::numeric_limits<Channels>::digits;
    std::map<std::pair<const Channel*, double>, size_t> numbers;
    for (Station& station : m_stations)
    {
        for (Radio& radio : station.radios)
        {
            Ptr<NetDevice> device = radio.interface->GetDevice();
            std::pair key(PeekPointer(device->GetChannel()), GetFrequency(device));
            size_t number = numbers.emplace(key, numbers.size()).first->second;
            radio.channel = Channels{1} << number % MOST;
        }
    }
    if (numbers.size() > MOST)
    {
        m_doubt = "the radios are on more than " + std::to_string(MOST) + " channels";
        m_range.reset();
    }
}

std::vector<RadioReach>
LinkRule::ReadRadios()
{
    RadioReach::Losses losses;
    std::map<Channels, size_t> places;
    std::vector<RadioReach> best;
    m_isByBound = true;
    for (Station& station : m_stations)
    {
        m_doubt = station.radios.empty() ? "a node has no radio" : m_doubt;
        for (Radio& radio : station.radios)
        {
            const RadioReach& reach = radio.reach.emplace(radio.interface->GetDevice(), losses);
            m_canChange = m_canChange || reach.CanChange();
            m_doubt = m_doubt.empty() ? reach.GetDoubt() : m_doubt;
            auto [place, isNew] = places.emplace(radio.channel, best.size());
            best.insert(best.end(), isNew ? 1 : 0, reach);
            m_isByBound = m_isByBound && reach.IsLike(best.front());
            best[place->second].Outdo(reach);
        }
    }
    return best;
}

// Radios that are all alike, with a loss that follows the distance alone, simply have a range.
void
LinkRule::FindBound(const std::vector<RadioReach>& best)
{
    m_bound = SHORTEST_M;
    m_isByTable = !best.empty();
    for (const RadioReach& radio : best)
    {
        const PathLoss& loss = radio.GetLoss();
        m_bound = std::max(m_bound, loss.isBestAloft ? FindRange(radio) : FARTHEST_M);
        m_isByBound = m_isByBound && loss.isByDistance;
        m_isByTable = m_isByTable && loss.GetTable();
        m_fades = m_fades || loss.Fades();
    }
    if (m_range && m_isByBound && std::abs(m_bound - *m_range) <= SAME_RANGE * m_bound)
    {
        m_bound = *m_range;
    }
    else if (m_range && m_isByBound && !m_fades)
    {
        m_otherRange = m_bound;
    }
}

void
LinkRule::FindPartners()
{
    if (!m_isByTable)
    {
        return;
    }
    std::unordered_map<uint32_t, uint32_t> places;
    for (uint32_t place = 0; place < m_stations.size(); place++)
    {
        places[m_stations[place].end.node] = place;
    }
    for (Station& station : m_stations)
    {
        std::set<uint32_t> partners;
        for (const Radio& radio : station.radios)
        {
            for (uint32_t node : radio.reach->GetLoss().GetTable()->GetReceivers(station.end.node))
            {
                if (auto place = places.find(node); place != places.end())
                {
                    partners.insert(place->second);
                }
            }
        }
        station.partners.assign(partners.begin(), partners.end());
    }
}

LinkRule::Channels
LinkRule::GetChannels(uint32_t node) const
{
    const std::vector<Radio>& radios = m_stations[node].radios;
    Channels channels = radios.empty() ? ~Channels{0} : 0;
    for (const Radio& radio : radios)
    {
        channels |= radio.IsUp() ? radio.channel : 0;
    }
    return channels;
}

const LinkEnd&
LinkRule::Locate(const Station& station) const
{
    if (!m_isByTable && std::exchange(station.look, m_look) != m_look)
    {
        station.end.place = station.mobility->GetPosition();
    }
    return station.end;
}

template <typename Visitor>
void
LinkRule::VisitRadios(const Station& here, const Station& there, Visitor visit) const
{
    bool hasChoice = here.radios.size() > 1 || there.radios.size() > 1;
    for (const Radio& one : here.radios)
    {
        for (const Radio& other : there.radios)
        {
            if (!hasChoice || (one.channel == other.channel && one.IsUp() && other.IsUp()))
            {
                visit(*one.reach, *other.reach);
            }
        }
    }
}

double
LinkRule::AskRadios(uint32_t a, uint32_t b) const
{
    if (!m_doubt.empty() || a == b)
    {
        return m_doubt.empty() ? 1 : 0;
    }
    const LinkEnd& here = Locate(m_stations[a]);
    const LinkEnd& there = Locate(m_stations[b]);
    double best = 0;
    VisitRadios(m_stations[a], m_stations[b], [&](const RadioReach& one, const RadioReach& other) {
        if (double chance = one.GetChance(other, here, there); chance >= LEAST_CHANCE)
        {
            double back = other.GetChance(one, there, here);
            best = std::max(best, one.GetLoss().GetChanceOfBoth(chance, back));
        }
    });
    return best >= LEAST_CHANCE - ROUNDING ? best : 0;
}

double
LinkRule::GetOneWayChance(uint32_t from, uint32_t to) const
{
    if (!m_doubt.empty() || from == to || (GetChannels(from) & GetChannels(to)) == 0)
    {
        return 0;
    }
    const LinkEnd& here = Locate(m_stations[from]);
    const LinkEnd& there = Locate(m_stations[to]);
    double best = 0;
    auto ask = [&](const RadioReach& one, const RadioReach& other) {
        best = std::max(best, one.GetChance(other, here, there));
    };
    VisitRadios(m_stations[from], m_stations[to], ask);
    return best;
}

bool
LinkRule::IsWeak(uint32_t a, uint32_t b) const
{
    if (!m_fades || (GetChannels(a) & GetChannels(b)) == 0)
    {
        return false;
    }
    const LinkEnd& here = Locate(m_stations[a]);
    const LinkEnd& there = Locate(m_stations[b]);
    bool isHeard = !m_isByTable;
    VisitRadios(m_stations[a], m_stations[b], [&](const RadioReach& one, const RadioReach& other) {
        isHeard = isHeard || one.GetChance(other, here, there) > 0 ||
                  other.GetChance(one, there, here) > 0;
    });
    return isHeard;
}

// The distributions of fading are too slow to work out for each link of each search.
const std::vector<double>&
LinkRule::GetChancesByDistance() const
{
    if (m_chances.empty())
    {
        const RadioReach& radio = *m_stations.front().radios.front().reach;
        m_leastCostOfAMetre = INFINITY;
        for (size_t step = 0; step <= DISTANCE_STEPS; step++)
        {
            auto getMetres = [this](size_t steps) { return m_bound * steps / DISTANCE_STEPS; };
            m_chances.push_back(radio.GetBestChanceOfBoth(getMetres(step)));
            m_leastCostOfAMetre =
                std::min(m_leastCostOfAMetre, 1 / m_chances.back() / getMetres(step + 1));
        }
    }
    return m_chances;
}

double
LinkRule::GetChance(uint32_t a, uint32_t b, double metres) const
{
    if (!m_isByBound)
    {
        return AskRadios(a, b);
    }
    if (!m_fades || !m_doubt.empty())
    {
        return 1;
    }
    const std::vector<double>& chances = GetChancesByDistance();
    double steps = metres / m_bound * DISTANCE_STEPS;
    size_t step = std::min(static_cast<size_t>(steps), DISTANCE_STEPS - 1);
    return chances[step] + (steps - step) * (chances[step + 1] - chances[step]);
}

double
LinkRule::GetLeastCostOfAMetre() const
{
    if (m_isByBound && m_fades && m_doubt.empty())
    {
        GetChancesByDistance();
        return m_leastCostOfAMetre;
    }
    return 1 / m_bound;
}

const std::string&
LinkRule::GetDoubt() const
{
    return m_doubt;
}

bool
LinkRule::Fades() const
{
    return m_fades;
}

bool
LinkRule::HasRange() const
{
    return m_range.has_value();
}

std::optional<double>
LinkRule::GetOtherRange() const
{
    return m_otherRange;
}

} // namespace ns3::hopcast
