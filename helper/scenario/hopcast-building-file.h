// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BUILDING_FILE_H
#define HOPCAST_BUILDING_FILE_H

#include "ns3/propagation-loss-model.h"
#include "ns3/vector.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::hopcast
{

class Town;

/** The buildings among SUMO's polygons. */
class BuildingFile
{
  public:
    /**
     * With movement in degrees, give the origin of its MovementReading. The polygons must then be
     * in degrees too. Throws std::invalid_argument, with the file and line, for what it cannot
     * read.
     */
    explicit BuildingFile(const std::string& path, std::optional<Vector> origin = std::nullopt);

    /** Whether any stands within the rectangle that has these corners. */
    bool HasAnyWithin(const Vector& low, const Vector& high) const;
    /** Whether the file tells how high each is. One without a height has no top. */
    bool HasAllHeights() const;
    /** Each building's corners, in metres. */
    std::vector<std::vector<Vector2D>> GetOutlines() const;

    /** For a channel of ns-3, after the model for the distance. */
    Ptr<PropagationLossModel> MakeLossModel() const;

  private:
    std::shared_ptr<const Town> m_town;
    bool m_hasAllHeights{true};
};

} // namespace ns3::hopcast

#endif
