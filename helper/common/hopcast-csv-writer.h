// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CSV_WRITER_H
#define HOPCAST_CSV_WRITER_H

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::hopcast
{

/** Writes a CSV file, cell by cell. */
class CsvWriter
{
  public:
    using Columns = std::vector<std::string>;

    CsvWriter(std::filesystem::path path, Columns columns);

    /** The first line of a file with these columns. */
    static std::string MakeHeader(const Columns& columns);

    CsvWriter& Count(std::optional<uint64_t> count);
    CsvWriter& Number(std::optional<double> number);
    /** Words of our own, which need no quotes. */
    CsvWriter& Word(std::string_view word);
    /** A user's text. An apostrophe goes before what a spreadsheet would take for a formula. */
    CsvWriter& Text(std::string text);
    void EndRow();

    /** Empties these columns in all rows, and closes the file. False unless it is whole. */
    bool Close(const std::set<std::string>& unknown);

  private:
    bool Rewrite(const std::set<std::string>& unknown) const;
    void AddQuoted(std::string_view text);

    std::filesystem::path m_path;
    Columns m_columns;
    std::ofstream m_file;
    std::string m_row; //!< with a comma after each cell
};

} // namespace ns3::hopcast

#endif
