// SPDX-License-Identifier: GPL-2.0-only
/* What the tables of links and of flows read alike. */
#ifndef HOPCAST_NAMED_COLUMN_H
#define HOPCAST_NAMED_COLUMN_H

#include "ns3/hopcast-moment.h"
#include "ns3/hopcast-sheet.h"

namespace ns3::hopcast
{

struct NamedColumn
{
    size_t index;
    std::string unit; //!< the last word after its name
};

/**
 * The column with the first of these names that the header has. The name may be followed by one of
 * the `units`, as in "Delivery (%)" and "time_ms". Both lists have blanks between their words.
 */
std::optional<NamedColumn> FindNamedColumn(const Words& header,
                                           const char* names,
                                           const char* units);

/** Spreadsheets and pandas make 7.0 of 7 at times. */
std::string ReadNodeName(std::string cell);

/** A time in a column of this unit. */
Moment ReadTimeCell(Sheet& sheet, const std::string& cell, const std::string& unit);

} // namespace ns3::hopcast

#endif
