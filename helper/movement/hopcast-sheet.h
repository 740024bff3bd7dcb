// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SHEET_H
#define HOPCAST_SHEET_H

#include "hopcast-tracks.h"

namespace ns3::hopcast::tracks
{

/** Lines as rows of cells, with whatever separator and decimal mark they were saved. */
class Sheet
{
  public:
    /** The lines must outlive it. */
    explicit Sheet(const Lines& lines);

    size_t GetLineCount() const;
    bool IsComment(size_t line) const;
    /** Trimmed, without quotes, and without empty ones at the end. A comment's follow its mark. */
    Words GetCells(size_t line) const;
    /** A comment's words, after any "Columns:", whatever sets them apart. */
    Words GetRemark(size_t line) const;
    /** Whether cells are set apart by blanks, so that none can be empty. */
    bool IsSpaced() const;
    /** Whether places stand in brackets, as GloMoSim and QualNet have them. */
    bool HasBrackets() const;

    /** The first line from this one that is a row of numbers, and no title; or the line count. */
    size_t FindData(size_t from = 0) const;
    /** Calls `read` for each line from this one that has cells, and names the line if it throws. */
    void ForEachRow(size_t from, const std::function<void(const Words&, size_t)>& read) const;

    /** The number in a cell, with either decimal mark. */
    static std::optional<double> Parse(const std::string& cell);
    /** A cell that is to be read as a number, with a decimal point. Throws if marks are mixed. */
    std::string WithPoint(const std::string& cell);
    /** Throws if the marks of all those cells may as well set thousands apart. */
    void CheckCommas() const;

  private:
    /** How well a separator splits some lines. */
    struct Fit
    {
        size_t rows{0}; //!< with enough numbers for a sample
        size_t numbers{0};
        size_t others{0}; //!< cells of those rows

        bool Beats(const Fit& other) const;
    };

    Fit Try(const std::vector<size_t>& sample) const;
    bool IsRagged(const std::vector<size_t>& sample) const;

    const Lines& m_lines;
    char m_separator{' '};
    bool m_hasBrackets{false};
    std::string m_withPoint; //!< the first such cell
    std::string m_withComma;
    bool m_isMarkDecimal{false};
};

} // namespace ns3::hopcast::tracks

#endif
