// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-measurement.h"

#include "hopcast-batteries.h"
#include "hopcast-membership-probe.h"
#include "hopcast-radio-probe.h"
#include "hopcast-run-summary.h"
#include "hopcast-traffic-watch.h"

#include "ns3/hopcast-require.h"
#include "ns3/hopcast-warnings.h"

#include <iostream>
#include <list>

namespace ns3::hopcast
{

struct Measurement::Parts
{
    Parts(const NodeContainer& nodes, std::optional<double> range)
        : run(nodes, range),
          batteries(nodes),
          traffic(run)
    {
        for (uint32_t i = 0; i < run.nodes.GetRadioNodes().GetN(); i++)
        {
            radioProbes.emplace_back(run, i);
        }
        for (uint32_t i = 0; i < nodes.GetN(); i++)
        {
            membershipProbes.emplace_back(run, i);
        }
    }

    MeasuredRun run;
    Batteries batteries;
    TrafficWatch traffic;
    std::list<RadioProbe> radioProbes;
    std::list<MembershipProbe> membershipProbes;
    EnergyModel energy;
};

Measurement::Measurement(const NodeContainer& nodes)
    : m_parts(std::make_unique<Parts>(nodes, std::nullopt))
{
}

Measurement::Measurement(const NodeContainer& nodes, double range)
{
    require::That(range > 0, "the range must be above 0 m");
    m_parts = std::make_unique<Parts>(nodes, range);
}

Measurement::~Measurement() = default;

void
Measurement::Watch(const ApplicationContainer& applications)
{
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        m_parts->traffic.Watch(*application);
    }
}

void
Measurement::WatchPort(uint16_t port)
{
    m_parts->traffic.WatchPort(port);
}

void
Measurement::SetWindow(Time start, Time stop)
{
    NS_ABORT_MSG_IF(stop < start,
                    "A Measurement's window ends at "
                        << stop.GetSeconds() << " s, before it starts at " << start.GetSeconds()
                        << " s.");
    require::That(!m_parts->run.tables || Now().IsZero(),
                  "with tables, the window must be set before the run");
    m_parts->run.window = {start, stop};
    m_parts->batteries.SetWindow(start, stop);
}

void
Measurement::SetDeadline(Time deadline)
{
    require::That(!deadline.IsStrictlyNegative(), "the deadline must not be negative");
    m_parts->run.packets.GetCounts().SetDeadline(deadline);
}

void
Measurement::SetPower(double sending, double receiving)
{
    require::That(sending >= 0 && receiving >= 0, "a power must not be negative");
    m_parts->energy.sendingW = sending;
    m_parts->energy.receivingW = receiving;
}

void
Measurement::SetIdlePower(double watts)
{
    require::That(watts >= 0, "a power must not be negative");
    m_parts->energy.idleW = watts;
}

void
Measurement::SetFreeOverhearing(bool isOn)
{
    m_parts->energy.isOverhearingFree = isOn;
}

void
Measurement::NoteJump(Ptr<Node> node)
{
    MeasuredRun& run = m_parts->run;
    uint32_t index = run.nodes.Find(node);
    NS_ABORT_MSG_IF(index >= run.nodes.GetMeasuredCount(),
                    "Node " << node->GetId() << " is not measured.");
    run.repairs.NoteJump(index, run.window.start);
}

Results
Measurement::GetResults() const
{
    std::optional<std::string> doubt = m_parts->traffic.FindDoubtOfOffers();
    Results results = Summarise(m_parts->run, m_parts->energy);
    m_parts->batteries.AddTo(results);
    if (doubt)
    {
        results.ForgetOffers(*doubt);
    }
    BlindSpots::Warnings blind = m_parts->run.blindSpots.GetWarnings(results.transmissions);
    blind.merge(m_parts->traffic.CheckUnwatched());
    std::vector<std::string> warnings = hopcast::GetWarnings();
    for (const std::string& text : results.warnings)
    {
        TellOnce(text.substr(0, text.find_first_of(",:0123456789")), text);
        warnings.push_back(text);
    }
    for (const auto& [topic, text] : blind)
    {
        TellOnce(topic, text);
        warnings.push_back(text);
    }
    results.warnings = warnings;
    return results;
}

void
Measurement::Print() const
{
    Results results = GetResults();
    std::cout << "\n" << results << std::endl;
}

std::vector<Trail>
Measurement::GetTrails() const
{
    return m_parts->run.packets.GetTrails();
}

std::set<std::pair<uint32_t, uint32_t>>
Measurement::GetTree(Ipv4Address source, Ipv4Address group) const
{
    return m_parts->run.trees.GetEdges(source, group, m_parts->run.joined[group]);
}

void
Measurement::SetFateListener(std::function<void(uint64_t, bool)> listener)
{
    m_parts->run.packets.SetFateListener(std::move(listener));
}

const Journal&
Measurement::StartJournal(std::ostream& stream)
{
    m_parts->run.trace.Open(stream);
    return m_parts->run.trace;
}

void
Measurement::CompleteJournal() const
{
    m_parts->run.packets.CompleteTrace();
}

void
Measurement::StartTables(const std::string& folder,
                         Time step,
                         const std::vector<std::string>& names)
{
    MeasuredRun& run = m_parts->run;
    require::That(!run.tables && Now().IsZero(), "tables must be started once, before the run");
    require::That(!folder.empty(), "tables need a folder");
    require::That(step.IsStrictlyPositive(), "the step of the tables must be above 0 s");
    require::That(names.empty() || names.size() == run.nodes.GetMeasuredCount(),
                  "tables need a name for each measured node, or none");
    run.tables = std::make_unique<Tables>(folder, run.window, run.nodes, step, names);
    for (const RadioProbe& probe : m_parts->radioProbes)
    {
        probe.ShowOverhearing(run.tables->GetFeatures());
    }
}

void
Measurement::CompleteTables()
{
    require::That(m_parts->run.tables != nullptr, "no tables have been started");
    m_parts->run.packets.CompleteTables(GetResults());
    m_parts->run.tables.reset();
}

const TopologyOracle&
Measurement::GetOracle() const
{
    return m_parts->run.oracle;
}

} // namespace ns3::hopcast
