// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MOVEMENT_HELPER_H
#define HOPCAST_MOVEMENT_HELPER_H

#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/vector.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3
{
class MobilityModel;
}

namespace ns3::hopcast
{

/**
 * Places nodes and moves them. For one run number a node moves the same way whatever else the
 * script does. Bad values throw std::invalid_argument.
 */
class MovementHelper
{
  public:
    /**
     * "waypoint": random waypoint, in its steady state from the start.
     * "classic-waypoint": from uniform places, and with speeds that may start at 0.
     * "walk": straight legs in random directions, which keep the density uniform.
     * "group": squares that move by random waypoint, and their nodes likewise within them.
     * "gauss-markov": flight, whose speed, heading and climb drift about a mean of the node's own.
     * "static": uniform places. "chain": a row. "grid": rows as long as a square needs.
     */
    static const std::vector<std::string>& GetModels();

    void SetModel(const std::string& model);
    void SetField(double width, double height);
    /** The field's third side, for "gauss-markov", "classic-waypoint" and "static". */
    void SetDepth(double depth);
    /** In m/s. With a top speed of 0, nodes stand where the model would have started them. */
    void SetSpeed(double min, double max);
    void SetPause(Time pause);
    /** For "walk": the time of a leg. By default a quarter of the field takes so long. */
    void SetLegTime(Time time);
    Time GetLegTime() const;
    /** Metres between neighbours in a chain or grid. */
    void SetSpacing(double spacing);

    /** For "group": how many there are, 9 by default. They share the nodes as GetSubnet says. */
    void SetGroupCount(uint32_t count);
    /** The side of a group's square in metres. By default the squares could just tile the field. */
    void SetGroupWidth(double width);
    double GetGroupWidth() const;

    void Install(const NodeContainer& nodes) const;

  private:
    void CheckSpeeds() const;
    Vector GetPlace(uint32_t index, uint32_t count, int64_t stream) const;
    /** The movement of one of `count` nodes. It takes its streams from `stream` up. */
    Ptr<MobilityModel> Make(uint32_t index, uint32_t count, int64_t stream) const;
    void InstallGroups(const NodeContainer& nodes) const;
    Ptr<MobilityModel> MakeSteadyWaypoint(int64_t stream) const;
    Ptr<MobilityModel> MakeClassicWaypoint(int64_t stream) const;
    Ptr<MobilityModel> MakeWalk(int64_t stream) const;
    Ptr<MobilityModel> MakeFlight(int64_t stream) const;

    std::string m_model{"waypoint"};
    double m_width{1000};
    double m_height{1000};
    double m_depth{0};
    double m_minSpeed{1};
    double m_maxSpeed{10};
    Time m_pause;
    std::optional<Time> m_legTime;
    double m_spacing{200};
    uint32_t m_groupCount{9};
    std::optional<double> m_groupWidth;
};

} // namespace ns3::hopcast

#endif
