// SPDX-License-Identifier: GPL-2.0-only
/* Which column of a table holds what: by their names, or by what the rows allow. */
#ifndef HOPCAST_COLUMNS_H
#define HOPCAST_COLUMNS_H

#include "hopcast-log.h"
#include "hopcast-sheet.h"

namespace ns3::hopcast::tracks
{

/** The name of BonnMotion's own format, where a list of columns is asked for. */
inline const std::string BONNMOTION = "bonnmotion";
inline const std::string NAMING_HINT = "; give --movementColumns a word for each column, out of "
                                       "time, node, x, y, z, lat, lon, down, and - to skip one";

struct Column
{
    size_t index;
    std::string word;   //!< the known name that it has
    std::string unit;   //!< empty if none is stated
    double scale;       //!< from that to seconds, metres or degrees
    std::string name{}; //!< as the user wrote it
};

struct Columns
{
    /**
     * From the header's names, in any letter case and perhaps with units, or from those `given` in
     * their place. Tells the log what they imply. Throws for a doubtful one.
     */
    Columns(const Words& header, const Words& given, Log& log);

    std::optional<Column> time;
    std::optional<Column> date; //!< sets the clock of `time`, which may be finer
    std::optional<Column> day;  //!< goes before a time of day
    std::optional<Column> node;
    std::optional<Column> x; //!< to the east
    std::optional<Column> y;
    std::optional<Column> z; //!< with a negative scale if it points down
    bool hasDegrees{false};
    bool hasOthers{false};
    bool isLocal{false}; //!< an autopilot's own frame

  private:
    void KnowAutopilots(const Words& header, bool isGiven, Log& log);
    void CheckHeights(const Words& names) const;
};

/** Whether the names have a place. Those in a comment must also have a time or a node. */
bool IsHeader(const Words& names, bool isComment);

/** Whether each row can be a node of BonnMotion's format. */
struct BonnMotionFit
{
    BonnMotionFit(TextFile& file, const Sheet& sheet);

    bool fitsPlane{true};
    bool fitsSpace{true};
    bool isMarked{false};    //!< as having a z
    bool hasStatuses{false}; //!< in place of z, as a disaster area has
    bool startsAtZero{true};
    bool startsTogether{true};
};

void ReadBonnMotion(Sheet& sheet,
                    const BonnMotionFit& fit,
                    MovementOptions::Radios radios,
                    Log& log);
/** The list of columns that the rows allow, or BONNMOTION. Throws unless there is just one. */
std::string GuessReading(const Sheet& sheet, const BonnMotionFit& fit, bool hasBounds);

} // namespace ns3::hopcast::tracks

#endif
