// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SHEET_H
#define HOPCAST_SHEET_H

#include "ns3/hopcast-text-file.h"

namespace ns3::hopcast
{

/** A table, with whatever separator, decimal mark, title and header it was saved. */
class Sheet
{
  public:
    /** Whether these words, of a comment or of a row, name the columns that the caller needs. */
    using IsHeader = std::function<bool(const Words& names, bool isComment)>;

    /** The line nearest above the numbers that names them or, failing that, one that is as wide. */
    struct Header
    {
        size_t line;
        Words names; //!< with the units of the row below, if that has them
        bool isComment;
    };

    /** The file must outlive it. */
    Sheet(TextFile& file, const IsHeader& isHeader);

    const std::optional<Header>& GetHeader() const;
    /** Whether places stand in brackets, as GloMoSim and QualNet have them. */
    bool HasBrackets() const;
    /** A row near the top, counted from 0. Empty if there is none. */
    Words Peek(size_t row) const;
    void SkipRow();
    /** Calls `read` with each row's cells and line, and names the line if that throws. */
    void ForEachRow(const std::function<void(const Words&, size_t)>& read) const;

    /** The number in a cell, with either decimal mark. */
    static std::optional<double> Parse(const std::string& cell);
    /** A cell that is to be read as a number, with a decimal point. Throws if marks are mixed. */
    std::string WithPoint(std::string cell);
    /** Throws if the marks of all those cells may as well set thousands apart. */
    void CheckMarks() const;

  private:
    /** Trimmed, and without empty ones at the end. `isOpen` is set if a quote is not closed. */
    Words Split(std::string_view line, bool* isOpen = nullptr) const;
    void ChooseSeparator();
    Words ReadNames(const std::string& line, size_t width, const IsHeader& isHeader) const;
    void FindHeader(const IsHeader& isHeader);
    void TakeUnits();

    TextFile& m_file;
    const std::deque<TextFile::Line>& m_head;
    char m_separator{' '};
    size_t m_first{0}; //!< the index in m_head from which on there are rows
    std::optional<Header> m_header;
    Words m_headerCells;
    std::string m_marked; //!< the first number with a point or a comma
    char m_mark{0};
    bool m_isMarkDecimal{false};
};

} // namespace ns3::hopcast

#endif
