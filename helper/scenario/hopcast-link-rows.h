// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_LINK_ROWS_H
#define HOPCAST_LINK_ROWS_H

#include "ns3/hopcast-text-file.h"

namespace ns3::hopcast
{

/** What the rows of a table of links say, in their order. */
struct LinkRows
{
    struct Row
    {
        uint32_t from; //!< an index of the names
        uint32_t to;
        double seconds;
        double delivery;
        double sent; //!< frames; 0 unless the table counts them
        size_t line;
    };

    /** Throws std::invalid_argument. */
    explicit LinkRows(TextFile& file);

    Words names; //!< in the order of first appearance
    std::vector<Row> rows;
};

} // namespace ns3::hopcast

#endif
