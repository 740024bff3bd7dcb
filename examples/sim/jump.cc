// SPDX-License-Identifier: GPL-2.0-only
#include "jump.h"

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-streams.h"
#include "ns3/hopcast-text.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

namespace ns3::hopcast::sim
{

namespace
{

Ptr<Node>
ChooseMember(const NodeContainer& nodes, Ipv4Address group, Ptr<UniformRandomVariable> random)
{
    NodeContainer members;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (Membership::Of(*node)->GetGroups().count(group) > 0)
        {
            members.Add(*node);
        }
    }
    return members.Get(random->GetInteger(0, members.GetN() - 1));
}

void
Check(const Options& options)
{
    if (options.Count("groups") == 0 || options.Count("groupSize") == 0)
    {
        throw std::invalid_argument("--jump: needs a group with a member");
    }
    if (!options.Text("movement").empty())
    {
        throw std::invalid_argument("--jump: a movement file leaves no node free to jump");
    }
    if (options.Text("mobility") == "group")
    {
        throw std::invalid_argument("--jump: under --mobility=group no node can leave its square");
    }
    if (Seconds(options.Number("warmup") + options.Number("jumpAt")).IsZero())
    {
        throw std::invalid_argument("--jumpAt: without a warm-up, no member has joined by then");
    }
    if (options.Number("jumpAt") >= options.Number("duration"))
    {
        throw std::invalid_argument("--jumpAt: allowed: less than the duration, " +
                                    FormatNumber(options.Number("duration")));
    }
}

} // namespace

void
ScheduleJump(Options& options,
             const NodeContainer& nodes,
             const std::vector<Group>& groups,
             Measurement& measurement)
{
    if (options.Text("jump") == "none")
    {
        return;
    }
    auto random = streams::MakeUniform(streams::JUMP);
    Vector place{random->GetValue(0, options.Number("width")),
                 random->GetValue(0, options.Number("height")),
                 0};
    // At one fixed time, every run would meet the protocols' timers in the same phase.
    options.Default("jumpAt", options.Number("duration") * random->GetValue(1, 2) / 3);
    place.z = random->GetValue(0, options.Number("depth"));
    Check(options);
    bool isSource = options.Text("jump") == "source";
    auto jump = [=, group = groups.front(), &measurement] {
        Ptr<Node> node = isSource ? nodes.Get(group.sources.front())
                                  : ChooseMember(nodes, group.address, random);
        node->GetObject<MobilityModel>()->SetPosition(place);
        measurement.NoteJump(node);
    };
    ScheduleCall(Seconds(options.Number("warmup") + options.Number("jumpAt")), jump);
}

} // namespace ns3::hopcast::sim
