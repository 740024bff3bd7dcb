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
class Candidate
{
  public:
    /** `other` is the row's cell in the other of the two. */
    void Note(const std::string& cell, const std::string& other)
    {
        std::optional<double> number = Parse(cell);
        m_isNumber = m_isNumber && number;
        m_isTime = m_isTime && number >= 0.0;
        m_isRising = m_isRising && (m_rows == 0 || number > m_last);
        m_isName = m_isName && (!number || IsDigits(cell));
        m_isWhole = m_isWhole && number && *number == std::floor(*number);
        m_least = std::min(m_least, number.value_or(0));
        m_greatest = std::max(m_greatest, number.value_or(0));
        m_last = number;
        m_rows++;
        m_isWhole = m_isWhole && cell.find(':') == std::string::npos;
        if ((m_isName || m_isWhole) && m_latest.size() <= MOST_NODES)
        {
            std::optional<double> time = Parse(other);
            auto [latest, isNew] = m_latest.try_emplace(cell, time);
            m_ordersOther = m_ordersOther && (isNew || time > latest->second);
            latest->second = time;
        }
    }

    bool IsOneNodesTime() const
    {
        return m_isTime && m_isRising && m_rows > 1;
    }

    /** Names, or whole numbers. Those that are written as reals must be counted from 0 or 1. */
    bool IsNode() const
    {
        return m_latest.size() <= MOST_NODES && (m_isName || IsCounted());
    }

    bool IsCounted() const
    {
        return m_isWhole && (m_least == 0 || m_least == 1) &&
               m_greatest - m_least + 1 == static_cast<double>(m_latest.size());
    }

    /** Numbers that neither count nodes nor begin at the time 0 may as well be an x. */
    bool MayBeX() const
    {
        return m_isNumber && !IsCounted() && m_least != 0;
    }

    bool HasRepeats() const
    {
        return m_latest.size() < m_rows;
    }

    /** Whether it can be the node where the other column is the time. */
    bool IsNodeOf(const Candidate& time) const
    {
        // Where both are written as reals, that says nothing against either.
        return (IsNode() || (m_isWhole && !time.m_isName)) && time.m_isTime && m_ordersOther &&
               (HasRepeats() || (time.m_greatest == 0 && (IsCounted() || !m_isWhole))) &&
               (m_latest.size() > 1 || time.m_least == 0 || m_least > 0);
    }

  private:
    size_t m_rows{0};
    bool m_isNumber{true};
    bool m_isTime{true};
    bool m_isRising{true};
    bool m_isName{true};
    bool m_isWhole{true};
    bool m_ordersOther{true};
    double m_least{INFINITY};
    double m_greatest{0};
    std::optional<double> m_last;
    std::unordered_map<std::string, std::optional<double>> m_latest; //!< the other cell, by this
};

struct Survey
{
    explicit Survey(const Sheet& sheet)
        : width(sheet.Peek(0).size())
    {
        constexpr size_t FIFTH = 4;
        sheet.ForEachRow([this](const Words& cells, size_t) {
            isEven = isEven && cells.size() == width;
            if (isEven)
            {
                first.Note(cells[0], cells[1]);
                second.Note(cells[1], cells[0]);
                std::optional<double> fifth = width > FIFTH ? Sheet::Parse(cells[FIFTH]) : 0;
                hasFifth = hasFifth || fifth.value_or(0) != 0;
            }
        });
    }

    size_t width;
    bool isEven{true};
    bool hasFifth{false}; //!< a column after y, with a number other than 0
    Candidate first;
    Candidate second;
};

Words
FindTables(const Survey& survey, bool allowsOneColumn)
{
    constexpr size_t PLANE = 3;
    Words readings;
    auto add = [&](const std::string& columns, bool mayHaveZ) {
        readings.push_back(columns);
        readings.insert(readings.end(), mayHaveZ ? 1 : 0, columns + ",z");
    };
    if (survey.width > PLANE && survey.second.IsNodeOf(survey.first))
    {
        add("time,node,x,y", survey.hasFifth);
    }
    if (survey.width > PLANE && survey.first.IsNodeOf(survey.second))
    {
        add("node,time,x,y", survey.hasFifth);
    }
    if (survey.width > PLANE + 1 || !allowsOneColumn)
    {
        return readings;
    }
    std::string place = survey.width > PLANE ? "x,y,z" : "x,y";
    if (survey.first.IsOneNodesTime())
    {
        add("time," + place, false);
    }
    if (survey.first.IsNode() && !survey.first.HasRepeats())
    {
        add("node," + place, false);
    }
    if (survey.width == PLANE && !readings.empty() && survey.first.MayBeX())
    {
        add("x,y,z", false);
    }
    return readings;
}

} // namespace

// Rows that all begin at one time and hold moves are BonnMotion's. But with another time than 0 and
// only one move, they may as well be one node's samples.
std::string
GuessReading(const Sheet& sheet, const BonnMotionFit& fit)
{
    constexpr size_t ONE_MOVE = 6;
    constexpr size_t TWO_MOVES = 9;
    Survey survey(sheet);
    bool fits = fit.fitsPlane || fit.fitsSpace;
    bool isTypical = fits && fit.startsAtZero;
    bool canMove = fits && survey.width >= ONE_MOVE;
    if (!survey.isEven || (isTypical && (canMove || fit.isMarked)) ||
        (canMove && fit.startsTogether && survey.width >= TWO_MOVES))
    {
        return BONNMOTION;
    }
    Words readings = FindTables(survey, !isTypical);
    if (canMove && survey.first.IsOneNodesTime())
    {
        readings.emplace_back("time,x,y,z");
    }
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
