// SPDX-License-Identifier: GPL-2.0-only
/* Which column of a table holds what: by their names, or by what the rows allow. */
#ifndef HOPCAST_COLUMNS_H
#define HOPCAST_COLUMNS_H

#include "hopcast-sheet.h"

namespace ns3::hopcast::tracks
{

/** The name of BonnMotion's own format, where a list of columns is asked for. */
inline const std::string BONNMOTION = "bonnmotion";
/** How a message tells the user to name them. */
inline const std::string COLUMNS_OPTION = "--movementColumns";
inline const std::string NAMING_HINT =
    "; name the columns as in " + COLUMNS_OPTION + "=time,node,x,y";

struct Column
{
    size_t index;
    double scale; //!< from its unit to seconds or metres
    bool hasUnit{false};
};

struct Columns
{
    /** From their names, perhaps with units, in any letter case. Throws for a doubtful one. */
    explicit Columns(const Words& names);

    std::optional<Column> time;
    std::optional<Column> node;
    std::optional<Column> x;
    std::optional<Column> y;
    std::optional<Column> z;
    size_t otherCount{0};
    bool isSumos{false}; //!< as its xml2csv.py names them
};

/** Whether the names have an x and a y, or a latitude and a longitude. */
bool IsHeader(const Words& names);
bool HasNode(const Words& names);
bool HasTimeOrNode(const Words& names);
/** The names that a user has given, with the header's units, and its z if that comes after them. */
Words Rename(const Words& header, Words names);
/** A unit that stands apart from its name, as in "x (m)" split at blanks, joins it. */
Words JoinUnits(const Words& names);
/** The seconds in a unit of time, if it is one. */
std::optional<double> GetSeconds(const std::string& unit);

/** Whether each row from this line can be a node of BonnMotion's format, and begins at 0. */
struct BonnMotionFit
{
    bool fits;
    bool startsAtZero;
};

BonnMotionFit FitBonnMotion(const Sheet& sheet, size_t from);
bool IsMarkOf3d(const std::string& line);
Movement ReadBonnMotion(Sheet& sheet,
                        const Lines& lines,
                        size_t from,
                        MovementOptions::Radios radios);

/** The lists of columns that the rows from this line allow, and BONNMOTION if they allow that. */
Words GuessReadings(const Sheet& sheet, size_t from);

} // namespace ns3::hopcast::tracks

#endif
