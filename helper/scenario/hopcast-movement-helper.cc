// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-movement-helper.h"

#include "hopcast-subnets.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/gauss-markov-mobility-model.h"
#include "ns3/hierarchical-mobility-model.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-streams.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/position-allocator.h"
#include "ns3/random-walk-2d-mobility-model.h"
#include "ns3/random-waypoint-mobility-model.h"
#include "ns3/steady-state-random-waypoint-mobility-model.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::hopcast
{

namespace
{

/** Any slower, and one leg of a walk could outlast ns-3's clock. */
constexpr double SLOWEST_M_PER_S = 0.001;
/** In less room than this, a walk would be all turns. */
constexpr double NARROWEST_M = 1;

} // namespace

const std::vector<std::string>&
MovementHelper::GetModels()
{
    static const std::vector<std::string> models{"waypoint",
                                                 "classic-waypoint",
                                                 "walk",
                                                 "group",
                                                 "static",
                                                 "chain",
                                                 "grid",
                                                 "gauss-markov"};
    return models;
}

void
MovementHelper::SetModel(const std::string& model)
{
    m_model = require::OneOf(GetModels(), model, "movement model");
}

void
MovementHelper::SetField(double width, double height)
{
    require::That(width > 0 && height > 0, "the field's width and height must be above 0 m");
    m_width = width;
    m_height = height;
}

void
MovementHelper::SetDepth(double depth)
{
    require::That(depth >= 0, "the field's depth must not be negative");
    m_depth = depth;
}

void
MovementHelper::SetSpeed(double min, double max)
{
    require::That(min >= 0 && max >= 0, "speeds must not be negative");
    m_minSpeed = min;
    m_maxSpeed = max;
}

void
MovementHelper::SetPause(Time pause)
{
    require::That(!pause.IsStrictlyNegative(), "the pause must not be negative");
    m_pause = pause;
}

void
MovementHelper::SetSpacing(double spacing)
{
    require::That(spacing > 0, "the spacing must be above 0 m");
    m_spacing = spacing;
}

void
MovementHelper::SetGroupCount(uint32_t count)
{
    require::That(count > 0, "there must be at least one group");
    m_groupCount = count;
}

void
MovementHelper::SetGroupWidth(double width)
{
    require::That(width >= NARROWEST_M, "a group's square must be at least 1 m wide");
    m_groupWidth = width;
}

double
MovementHelper::GetGroupWidth() const
{
    double tile = std::min(m_width, m_height) / std::sqrt(m_groupCount);
    return m_groupWidth.value_or(std::max(tile, NARROWEST_M));
}

void
MovementHelper::CheckSpeeds() const
{
    require::That(m_minSpeed <= m_maxSpeed, "minSpeed must not be above maxSpeed");
    require::That(m_maxSpeed >= SLOWEST_M_PER_S, "maxSpeed must be 0, or at least 0.001 m/s");
    require::That(
        m_model != "waypoint" || m_minSpeed >= SLOWEST_M_PER_S,
        "speeds from 0 never reach a steady state: use a minSpeed of at least 0.001 m/s, or "
        "the model classic-waypoint");
}

Vector
MovementHelper::GetPlace(uint32_t index, uint32_t count, int64_t stream) const
{
    if (m_model == "chain" || m_model == "grid")
    {
        auto columns = m_model == "chain" ? count : static_cast<uint32_t>(std::ceil(sqrt(count)));
        uint32_t row = index / columns;
        return {m_spacing * (index % columns), m_spacing * row, 0};
    }
    auto random = streams::MakeUniform(stream);
    auto draw = [&] {
        return Vector{random->GetValue(0, m_width), random->GetValue(0, m_height), 0};
    };
    Vector from = draw();
    if (m_model != "waypoint")
    {
        return {from.x, from.y, random->GetValue(0, m_depth)};
    }
    // In the steady state a node is anywhere on a leg, and on a longer leg in proportion.
    Vector to = draw();
    while (random->GetValue(0, std::hypot(m_width, m_height)) >= CalculateDistance(from, to))
    {
        from = draw();
        to = draw();
    }
    double part = random->GetValue();
    return {from.x + part * (to.x - from.x), from.y + part * (to.y - from.y), 0};
}

Ptr<MobilityModel>
MovementHelper::MakeSteadyWaypoint(int64_t stream) const
{
    auto model = CreateObject<SteadyStateRandomWaypointMobilityModel>();
    model->SetAttribute("MinSpeed", DoubleValue(m_minSpeed));
    model->SetAttribute("MaxSpeed", DoubleValue(m_maxSpeed));
    model->SetAttribute("MinPause", DoubleValue(m_pause.GetSeconds()));
    model->SetAttribute("MaxPause", DoubleValue(m_pause.GetSeconds()));
    model->SetAttribute("MinX", DoubleValue(0));
    model->SetAttribute("MaxX", DoubleValue(m_width));
    model->SetAttribute("MinY", DoubleValue(0));
    model->SetAttribute("MaxY", DoubleValue(m_height));
    model->AssignStreams(stream);
    return model;
}

Ptr<MobilityModel>
MovementHelper::MakeClassicWaypoint(int64_t stream) const
{
    auto waypoints = CreateObject<RandomBoxPositionAllocator>();
    waypoints->SetX(streams::MakeUniform(stream, 0, m_width));
    waypoints->SetY(streams::MakeUniform(stream + 1, 0, m_height));
    waypoints->SetZ(streams::MakeUniform(stream + 4, 0, m_depth));
    double slowest = std::max(m_minSpeed, SLOWEST_M_PER_S);
    auto speed = streams::MakeUniform(stream + 2, slowest, m_maxSpeed);
    auto pause = streams::MakeUniform(stream + 3, m_pause.GetSeconds(), m_pause.GetSeconds());
    auto model = CreateObject<RandomWaypointMobilityModel>();
    model->SetAttribute("PositionAllocator", PointerValue(waypoints));
    model->SetAttribute("Speed", PointerValue(speed));
    model->SetAttribute("Pause", PointerValue(pause));
    return model;
}

void
MovementHelper::SetLegTime(Time time)
{
    require::That(time.IsStrictlyPositive(), "the time of a leg must be above 0");
    m_legTime = time;
}

Time
MovementHelper::GetLegTime() const
{
    constexpr double LEGS_ACROSS = 4;
    double speed = std::max(m_maxSpeed, SLOWEST_M_PER_S);
    return m_legTime.value_or(Seconds(std::min(m_width, m_height) / LEGS_ACROSS / speed));
}

// Legs of equal time, so that slow ones do not come to prevail. They are reflected at the edges.
Ptr<MobilityModel>
MovementHelper::MakeWalk(int64_t stream) const
{
    auto model = CreateObject<RandomWalk2dMobilityModel>();
    model->SetAttribute("Bounds", RectangleValue({0, m_width, 0, m_height}));
    model->SetAttribute("Mode", StringValue("Time"));
    model->SetAttribute("Time", TimeValue(GetLegTime()));
    double slowest = std::max(m_minSpeed, SLOWEST_M_PER_S);
    model->SetAttribute("Speed", PointerValue(streams::MakeUniform(stream, slowest, m_maxSpeed)));
    model->SetAttribute("Direction", PointerValue(streams::MakeUniform(stream + 1, 0, 2 * M_PI)));
    return model;
}

// The noise is bounded, so that the speed stays between its limits.
Ptr<MobilityModel>
MovementHelper::MakeFlight(int64_t stream) const
{
    constexpr double MEMORY = 0.85;
    constexpr double LONGEST_STEP_S = 1;
    constexpr double STEPS_ACROSS = 4;
    constexpr double TURN_RADIANS = 0.4;
    constexpr double STEEPEST_RADIANS = 0.2;
    const double gain = std::sqrt(1 - MEMORY * MEMORY) / (1 - MEMORY); // of steady noise
    double step = std::min(LONGEST_STEP_S, std::min(m_width, m_height) / STEPS_ACROSS / m_maxSpeed);
    double climb = std::min(STEEPEST_RADIANS, m_depth / STEPS_ACROSS / (m_maxSpeed * step));
    double slowest = std::max(m_minSpeed, SLOWEST_M_PER_S);
    double speed = streams::MakeUniform(stream++, slowest, m_maxSpeed)->GetValue();
    auto model = CreateObject<GaussMarkovMobilityModel>();
    auto setMean = [&](const std::string& name, double min, double max) {
        model->SetAttribute(name, PointerValue(streams::MakeUniform(stream++, min, max)));
    };
    auto setNoise = [&](const std::string& name, double bound) {
        auto noise = CreateObject<NormalRandomVariable>();
        noise->SetAttribute("Variance", DoubleValue(bound * bound / 4));
        noise->SetAttribute("Bound", DoubleValue(bound));
        noise->SetStream(stream++);
        model->SetAttribute(name, PointerValue(noise));
    };
    model->SetAttribute("Bounds", BoxValue({0, m_width, 0, m_height, 0, m_depth}));
    model->SetAttribute("TimeStep", TimeValue(Seconds(step)));
    model->SetAttribute("Alpha", DoubleValue(MEMORY));
    setMean("MeanVelocity", speed, speed);
    setMean("MeanDirection", 0, 2 * M_PI);
    setMean("MeanPitch", -climb, climb);
    setNoise("NormalVelocity", std::min(speed - slowest, m_maxSpeed - speed) / gain);
    setNoise("NormalDirection", 2 * TURN_RADIANS);
    setNoise("NormalPitch", climb / gain);
    return model;
}

Ptr<MobilityModel>
MovementHelper::Make(uint32_t index, uint32_t count, int64_t stream) const
{
    Ptr<MobilityModel> model;
    if ((m_model == "waypoint" || m_model == "classic-waypoint") && m_maxSpeed > 0)
    {
        CheckSpeeds();
        model = m_model == "waypoint" ? MakeSteadyWaypoint(stream + 1)
                                      : MakeClassicWaypoint(stream + 1);
    }
    else if ((m_model == "walk" || m_model == "gauss-markov") && m_maxSpeed > 0)
    {
        CheckSpeeds();
        model = m_model == "walk" ? MakeWalk(stream + 1) : MakeFlight(stream + 1);
    }
    else
    {
        model = CreateObject<ConstantPositionMobilityModel>();
    }
    model->SetPosition(GetPlace(index, count, stream));
    return model;
}

// A square's corner roams as far as keeps the whole square in the field (DFR, section V.B).
void
MovementHelper::InstallGroups(const NodeContainer& nodes) const
{
    constexpr int64_t CORNER_STREAMS = 100; // above those of the group's first node
    constexpr double HAIR_M = 0.01;         // ns-3's waypoints need an area
    double side = GetGroupWidth();
    require::That(side <= std::min(m_width, m_height), "a group's square must fit into the field");
    MovementHelper within = *this;
    within.SetModel("waypoint");
    within.SetField(side, side);
    MovementHelper across = within;
    across.SetField(std::max(m_width - side, HAIR_M), std::max(m_height - side, HAIR_M));
    if (std::max(m_width, m_height) - side < NARROWEST_M)
    {
        across.SetSpeed(0, 0);
    }
    std::map<uint32_t, Ptr<MobilityModel>> corners;
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        int64_t stream = streams::OfNode(streams::MOVEMENT, nodes.Get(i)->GetId());
        Ptr<MobilityModel>& corner = corners[GetSubnet(i, nodes.GetN(), m_groupCount)];
        corner = corner ? corner : across.Make(0, 1, stream + CORNER_STREAMS);
        auto model = CreateObject<HierarchicalMobilityModel>();
        model->SetParent(corner);
        model->SetChild(within.Make(0, 1, stream));
        nodes.Get(i)->AggregateObject(model);
    }
}

void
MovementHelper::Install(const NodeContainer& nodes) const
{
    require::That(
        m_depth == 0 || m_model == "gauss-markov" || m_model == "classic-waypoint" ||
            m_model == "static",
        "the model " + m_model +
            " stays on the ground; for a depth, allowed: gauss-markov classic-waypoint static");
    if (m_model == "group")
    {
        InstallGroups(nodes);
        return;
    }
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        int64_t stream = streams::OfNode(streams::MOVEMENT, nodes.Get(i)->GetId());
        nodes.Get(i)->AggregateObject(Make(i, nodes.GetN(), stream));
    }
}

} // namespace ns3::hopcast
