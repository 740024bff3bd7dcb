// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MOVEMENT_FILE_H
#define HOPCAST_MOVEMENT_FILE_H

#include "ns3/hopcast-tracks.h"
#include "ns3/node-container.h"

#include <string>
#include <vector>

namespace ns3::hopcast
{

/** Movement in ns-2's format or in BonnMotion's own, perhaps compressed with gzip. */
class MovementFile
{
  public:
    /** Throws std::invalid_argument, with the file and line, for what it cannot read. */
    explicit MovementFile(const std::string& path);

    uint32_t GetNodeCount() const;

    /** Gives the file's node i to the container's node i. Their numbers must agree. */
    void Install(const NodeContainer& nodes) const;

  private:
    std::vector<Track> m_tracks;
};

} // namespace ns3::hopcast

#endif
