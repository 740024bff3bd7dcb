// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_FILE_H
#define HOPCAST_LINK_FILE_H

#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::hopcast
{

struct LinkTable;

/** A table of measured links, with the columns from, to, delivery and perhaps time. */
class LinkFile
{
  public:
    /** Throws std::invalid_argument, with the file and line, for what it cannot read. */
    explicit LinkFile(const std::string& path);

    uint32_t GetNodeCount() const;
    /** What the file calls them: in the order of their numbers, or else of first appearance. */
    const std::vector<std::string>& GetNodeNames() const;

    /** The same links among nodes in this order, which may be more. Throws if one is missing. */
    LinkFile Rearrange(const std::vector<std::string>& names) const;

    /**
     * For a channel of ns-3, as its only loss model. The file's node i is the container's node i,
     * and their numbers must agree. The nodes need mobility models, but any place will do.
     */
    Ptr<PropagationLossModel> MakeLossModel(const NodeContainer& nodes) const;

  private:
    std::string m_path;
    std::vector<std::string> m_names;
    std::shared_ptr<const LinkTable> m_table;
};

} // namespace ns3::hopcast

#endif
