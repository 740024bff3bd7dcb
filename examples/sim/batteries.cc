// SPDX-License-Identifier: GPL-2.0-only
#include "batteries.h"

#include "traffic.h"

#include "ns3/hopcast-battery-helper.h"
#include "ns3/hopcast-require.h"

namespace ns3::hopcast::sim
{

namespace
{

NodeContainer
LeaveOutMains(const Options& options,
              const NodeContainer& nodes,
              const std::vector<std::string>& names)
{
    std::set<uint32_t> onMains;
    for (const std::string& text : SplitList(options.Text("mains")))
    {
        onMains.insert(Concerning("mains=" + text, [&] { return ParseEnd(text, options, names); }));
    }
    NodeContainer others;
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        if (onMains.count(i) == 0)
        {
            others.Add(nodes.Get(i));
        }
    }
    require::That(others.GetN() > 0, "--mains: it names every node, so none has a battery");
    return others;
}

} // namespace

void
PowerNodes(Options& options,
           const NodeContainer& nodes,
           const std::vector<std::string>& names,
           Measurement& measurement)
{
    PowerDraw draw{options.Number("sendingDraw"),
                   options.Number("receivingDraw"),
                   options.Number("idleDraw"),
                   options.Number("constantDraw")};
    measurement.SetPower(draw.sending, draw.receiving);
    measurement.SetIdlePower(draw.idle);

    double least = options.Number("battery");
    options.Default("maxBattery", least);
    double most = options.Number("maxBattery");
    require::That(most >= least, "--maxBattery: it must not be below --battery");
    if (least == 0)
    {
        require::That(most == 0, "--maxBattery: it needs --battery, the least of the range");
        return;
    }
    require::That(!options.Flag("freeOverhearing"),
                  "--freeOverhearing: it cannot go with --battery, which pays for every frame");
    BatteryHelper batteries;
    batteries.SetDraw(draw);
    batteries.Install(LeaveOutMains(options, nodes, names), least, most);
}

} // namespace ns3::hopcast::sim
