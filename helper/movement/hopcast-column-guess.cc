// SPDX-License-Identifier: GPL-2.0-only
/* The ways in which a table without a header can be read. */
#include "hopcast-columns.h"

#include <boost/algorithm/string/join.hpp>

namespace ns3::hopcast::tracks
{

namespace
{

/** A number, or the seconds of a date or a clock. A link address has more colons. */
std::optional<double>
Parse(const std::string& cell)
{
    std::optional<double> number = Sheet::Parse(cell);
    auto colons = number ? 0 : std::count(cell.begin(), cell.end(), ':');
    return (colons == 2 || colons == 3) && IsDigits(cell.substr(0, 1)) ? ReadMoment(cell).seconds
                                                                       : number;
}

/** What one of the first two columns could hold. */
struct Candidate
{
    /** `other` is the row's cell in the other of the two. */
    void Note(const std::string& cell, const std::string& other)
    {
        std::optional<double> number = Parse(cell);
        isNumber = isNumber && number;
        isTime = isTime && number >= 0.0;
        isRising = isRising && (rows == 0 || number > last);
        isName = isName && (!number || IsDigits(cell));
        isWhole = isWhole && number && *number == std::floor(*number) &&
                  cell.find(':') == std::string::npos;
        least = std::min(least, number.value_or(0));
        greatest = std::max(greatest, number.value_or(0));
        last = number;
        rows++;
        if ((isName || isWhole) && latest.size() <= MOST_NODES)
        {
            std::optional<double> time = Parse(other);
            auto [entry, isNew] = latest.try_emplace(cell, time);
            ordersOther = ordersOther && (isNew || time > entry->second);
            entry->second = time;
        }
        isCounted = isWhole && (least == 0 || least == 1) &&
                    greatest - least + 1 == static_cast<double>(latest.size());
        isNode = latest.size() <= MOST_NODES && (isName || isCounted);
    }

    /** Whether it can be the node where the other column is the time. */
    bool IsNodeOf(const Candidate& time) const
    {
        // Where both are written as reals, that says nothing against either.
        return (isNode || (isWhole && !time.isName)) && time.isTime && ordersOther &&
               (latest.size() < rows || (time.greatest == 0 && (isCounted || !isWhole))) &&
               (latest.size() > 1 || time.least == 0 || least > 0);
    }

    size_t rows{0};
    bool isNumber{true};
    bool isTime{true};
    bool isRising{true};
    bool isName{true};
    bool isWhole{true};
    bool isCounted{false}; //!< from 0 or 1, without a gap
    bool isNode{true};     //!< names or whole numbers; those written as reals must be counted
    bool ordersOther{true};
    double least{INFINITY};
    double greatest{0};
    std::optional<double> last;
    std::unordered_map<std::string, std::optional<double>> latest; //!< the other cell, by this
};

/**
 * The lists of columns that fit, unless the rows differ in width. One column alone may go before
 * the place in rows of up to four cells if `allowsOneColumn`, and a time in any rows if
 * `allowsWide`.
 */
std::optional<Words>
FindTables(const Sheet& sheet, bool allowsOneColumn, bool allowsWide)
{
    constexpr size_t PLANE = 3;
    constexpr size_t SPACE = 4;
    size_t width = sheet.Peek(0).size();
    bool isEven = true;
    bool hasZ = false; // a column after y, with a number other than 0
    Candidate first;
    Candidate second;
    sheet.ForEachRow([&](const Words& cells, size_t) {
        isEven = isEven && cells.size() == width;
        if (isEven)
        {
            first.Note(cells[0], cells[1]);
            second.Note(cells[1], cells[0]);
            hasZ = hasZ || (width > SPACE && Sheet::Parse(cells[SPACE]).value_or(0) != 0);
        }
    });
    bool isTimeNode = width > PLANE && second.IsNodeOf(first);
    bool isNodeTime = width > PLANE && first.IsNodeOf(second);
    bool isNarrow = width <= SPACE && allowsOneColumn;
    bool isTime = first.isTime && first.isRising && first.rows > 1 && (isNarrow || allowsWide);
    bool isNode = isNarrow && first.isNode && first.latest.size() == first.rows;
    // Numbers that neither count nodes nor begin at the time 0 may as well be an x.
    bool isX = width == PLANE && (isTime || isNode) && first.isNumber && !first.isCounted &&
               first.least != 0;
    std::string place = width > PLANE ? "x,y,z" : "x,y";
    Words readings;
    auto addIf = [&](bool fits, auto list) { readings.insert(readings.end(), fits ? 1 : 0, list); };
    addIf(isTimeNode, "time,node,x,y");
    addIf(isTimeNode && hasZ, "time,node,x,y,z");
    addIf(isNodeTime, "node,time,x,y");
    addIf(isNodeTime && hasZ, "node,time,x,y,z");
    addIf(isTime, "time," + place);
    addIf(isNode, "node," + place);
    addIf(isX, "x,y,z");
    return isEven ? std::optional(readings) : std::nullopt;
}

} // namespace

// Rows that all begin at one time and hold moves are BonnMotion's. But with another time than 0 and
// only one move, they may as well be one node's samples.
std::string
GuessReading(const Sheet& sheet, const BonnMotionFit& fit, bool hasBounds)
{
    constexpr size_t ONE_MOVE = 6;
    constexpr size_t TWO_MOVES = 9;
    size_t width = sheet.Peek(0).size();
    bool fits = fit.fitsPlane || fit.fitsSpace;
    bool isTypical = fits && fit.startsAtZero;
    bool canMove = fits && width >= ONE_MOVE;
    if (width == 0 || (isTypical && (hasBounds || sheet.GetHeader() || canMove || fit.isMarked)))
    {
        return BONNMOTION;
    }
    if (hasBounds || sheet.GetHeader())
    {
        bool hasZ = width == 8 && sheet.Peek(1).size() == 5;
        return !hasBounds ? "" : hasZ ? "time,node,x,y,z" : "time,node,x,y";
    }
    std::optional<Words> tables = FindTables(sheet, !isTypical, canMove);
    if (!tables || (canMove && fit.startsTogether && width >= TWO_MOVES))
    {
        return BONNMOTION;
    }
    Words& readings = *tables;
    if (isTypical || canMove || (fits && readings.size() > 1))
    {
        readings.insert(canMove ? readings.begin() : readings.end(), BONNMOTION);
    }
    require::That(!readings.empty(),
                  "has no header, and its rows do not show which column is which" + NAMING_HINT);
    require::That(readings.size() == 1,
                  "has no header, and can be read as " + boost::join(readings, " or as ") +
                      "; choose as in --movementColumns=" + readings[0]);
    return readings[0];
}

} // namespace ns3::hopcast::tracks
