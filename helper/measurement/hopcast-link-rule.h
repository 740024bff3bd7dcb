// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_RULE_H
#define HOPCAST_LINK_RULE_H

#include "ns3/hopcast-radio-reach.h"
#include "ns3/ipv4-interface.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::hopcast
{

/**
 * Whether two nodes are linked: a frame and its acknowledgment both arrive in at least one try in
 * ten. Without fading they arrive always or never.
 */
class LinkRule
{
  public:
    /** A bit for each channel. */
    using Channels = uint64_t;

    /** If it asks the radios, the range serves only where they cannot tell. */
    LinkRule(const NodeContainer& nodes, std::optional<double> range, bool asksRadios);

    /** Takes in what has changed at the radios. */
    void Refresh();

    /** No link is longer. */
    double GetBound() const
    {
        return m_bound;
    }

    /** Those that the node is on now. Without an interface, that is all. */
    Channels GetChannels(uint32_t node) const;

    /** For two that share a channel, and are within the bound. */
    bool HearEachOther(uint32_t a, uint32_t b) const
    {
        return m_isByBound || AskRadios(a, b) > 0;
    }

    /** For the same two: that a frame and its acknowledgment both arrive, or 0 if they are not
     * linked. */
    double GetChance(uint32_t a, uint32_t b, double metres) const;

    /** That one frame from the first node arrives at the second. It is 0 if there is a doubt. */
    double GetOneWayChance(uint32_t from, uint32_t to) const;

    /** No link needs fewer expected transmissions for each metre of its length. */
    double GetLeastCostOfAMetre() const;

    /** Whether the distance alone tells who hears whom. */
    bool IsByBound() const
    {
        return m_isByBound;
    }

    /** Whether tables say who hears whom, so that places mean nothing. */
    bool IsByTable() const
    {
        return m_isByTable;
    }

    /** Under tables, the only ones that the node can be linked to. */
    const std::vector<uint32_t>& GetPartners(uint32_t node) const
    {
        return m_stations[node].partners;
    }

    /** Of two that are not linked: whether it is for want of luck, and not because all is silent.
     */
    bool IsWeak(uint32_t a, uint32_t b) const;

    /** Why the radios cannot tell, or at some time could not; empty if they can. */
    const std::string& GetDoubt() const;
    bool Fades() const;
    bool HasRange() const;
    /** How far the radios reach, if they all have one range and it is not the stated one. */
    std::optional<double> GetOtherRange() const;

  private:
    struct Radio
    {
        Ptr<Ipv4Interface> interface;
        std::function<bool()> isOn;
        Channels channel;
        std::optional<RadioReach> reach{};

        bool IsUp() const;
    };

    struct Station
    {
        Ptr<MobilityModel> mobility;
        std::vector<Radio> radios;
        std::vector<uint32_t> partners{};
        mutable LinkEnd end{};
        mutable uint64_t look{0}; //!< at which the end had its place
    };

    void Read();
    void NumberChannels();
    /** @return for each channel, a radio that has the best power and threshold of all on it */
    std::vector<RadioReach> ReadRadios();
    void FindBound(const std::vector<RadioReach>& best);
    void FindPartners();
    const LinkEnd& Locate(const Station& station) const;
    /** Calls `visit(one, other)` for each two radios of theirs that are up on one channel. */
    template <typename Visitor>
    void VisitRadios(const Station& here, const Station& there, Visitor visit) const;
    double AskRadios(uint32_t a, uint32_t b) const;
    const std::vector<double>& GetChancesByDistance() const;

    std::vector<Station> m_stations;
    std::optional<double> m_range;
    bool m_asksRadios;
    std::string m_doubt;
    double m_bound{0};
    bool m_isByBound{true}; //!< and nothing else
    bool m_isByTable{false};
    bool m_fades{false};
    uint64_t m_look{1};
    mutable std::vector<double> m_chances; //!< at even steps up to the bound, once they are needed
    mutable double m_leastCostOfAMetre{0}; //!< by those
    bool m_canChange{false};
    std::optional<double> m_otherRange;
    Time m_lastLook{Time::Min()};
    Time m_nextReading;
};

} // namespace ns3::hopcast

#endif
