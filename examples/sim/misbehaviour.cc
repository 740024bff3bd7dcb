// SPDX-License-Identifier: GPL-2.0-only
#include "misbehaviour.h"

#include "traffic.h"

#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-warnings.h"

namespace ns3::hopcast::sim
{

namespace
{

MisbehaviourHelper
MakeHelper(Options& options)
{
    MisbehaviourHelper helper(options.Text("misbehave"));
    helper.SetStart(Seconds(options.Number("misbehaveFrom")));
    helper.SetRequestRate(options.Number("requestRate"));
    if (double period = options.Number("misbehavePeriod"); period > 0)
    {
        Concerning("misbehaveBurst", [&] {
            helper.SetBursts(Seconds(options.Number("misbehaveBurst")), Seconds(period));
        });
    }
    if (options.WasGiven("dropShare"))
    {
        Concerning("dropShare", [&] { helper.SetDropShare(options.Number("dropShare")); });
    }
    options.Resolve("dropShare", helper.GetDropShare());
    return helper;
}

// Both may be given if they agree in number, as in a run's own configuration.
std::vector<uint32_t>
FindCulprits(const Options& options,
             const MisbehaviourHelper& helper,
             const NodeContainer& nodes,
             const std::vector<std::string>& names,
             const std::set<uint32_t>& ends)
{
    double share = options.Number("misbehaving");
    auto chosen = Concerning("misbehaving", [&] { return helper.Choose(nodes, share, ends); });
    std::vector<uint32_t> listed;
    for (const std::string& text : SplitList(options.Text("misbehavingNodes")))
    {
        listed.push_back(
            Concerning("misbehavingNodes=" + text, [&] { return ParseEnd(text, options, names); }));
    }
    require::That(!listed.empty() || options.WasGiven("misbehaving"),
                  "--misbehave: say who does, with --misbehaving or --misbehavingNodes");
    require::That(listed.empty() || chosen.empty() || listed.size() == chosen.size(),
                  "--misbehaving: give either it or --misbehavingNodes");
    return listed.empty() ? chosen : listed;
}

} // namespace

Culprits::Culprits(Options& options,
                   const NodeContainer& nodes,
                   const std::vector<std::string>& names,
                   const std::vector<FlowRow>& rows)
    : m_option(options.Text("misbehavingNodes").empty() ? "misbehaving" : "misbehavingNodes")
{
    if (options.Text("misbehave") == "none")
    {
        require::That(options.Number("misbehaving") == 0 &&
                          options.Text("misbehavingNodes").empty(),
                      "--" + m_option + ": say what they do, with --misbehave");
        return;
    }
    require::That(
        options.Text("misbehave") != "blackhole" || options.Count("flows") == 0 ||
            !GetProtocol(options.Text("protocol")).isMulticast,
        "--misbehave: under a multicast protocol, blackhole has no model for unicast flows");
    if (options.Number("misbehaveFrom") >= options.Number("warmup") + options.Number("duration"))
    {
        Warn("--misbehaveFrom: nobody misbehaves before the traffic has ended.");
    }
    m_helper = MakeHelper(options);
    m_order = FindCulprits(options, *m_helper, nodes, names, ListFlowEnds(options, names, rows));
    std::string list;
    for (uint32_t index : m_order)
    {
        list += (list.empty() ? "" : ",") + NameEnd(index, options, names);
    }
    Concerning(m_option, [&] { KeepFlowsFrom(GetAll(), options, names, rows); });
    options.Resolve("misbehavingNodes", list);
}

std::set<uint32_t>
Culprits::GetAll() const
{
    return {m_order.begin(), m_order.end()};
}

void
Culprits::Corrupt(const NodeContainer& nodes) const
{
    if (!m_helper)
    {
        return;
    }
    NodeContainer chosen;
    for (uint32_t index : m_order)
    {
        chosen.Add(nodes.Get(index));
    }
    Concerning("misbehave", [&] { m_helper->Check(nodes.Get(0)); });
    Concerning(m_option, [&] { m_helper->Install(chosen); });
}

} // namespace ns3::hopcast::sim
