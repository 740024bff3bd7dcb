// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-csv-writer.h"

#include "hopcast-text.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <csv.h>

namespace ns3::hopcast
{

namespace
{

/** With the apostrophe itself, so that a reader can always take one off. */
constexpr std::string_view FORMULA_STARTS = "=+-@\t\r'";

} // namespace

CsvWriter::CsvWriter(std::filesystem::path path, Columns columns)
    : m_path(std::move(path)),
      m_columns(std::move(columns)),
      m_file(m_path, std::ios::binary)
{
    m_file << MakeHeader(m_columns) << '\n';
}

std::string
CsvWriter::MakeHeader(const Columns& columns)
{
    return boost::join(columns, ",");
}

CsvWriter&
CsvWriter::Count(std::optional<uint64_t> count)
{
    return Word(count ? std::to_string(*count) : "");
}

CsvWriter&
CsvWriter::Number(std::optional<double> number)
{
    return Word(number ? FormatNumber(*number) : "");
}

CsvWriter&
CsvWriter::Word(std::string_view word)
{
    m_row.append(word).push_back(',');
    return *this;
}

CsvWriter&
CsvWriter::Text(std::string text)
{
    if (text.empty())
    {
        return Word(text);
    }
    if (FORMULA_STARTS.find(text.front()) != std::string_view::npos)
    {
        text.insert(0, "'");
    }
    AddQuoted(text);
    return *this;
}

void
CsvWriter::AddQuoted(std::string_view text)
{
    std::string quoted(csv_write(nullptr, 0, text.data(), text.size()), '\0');
    csv_write(quoted.data(), quoted.size(), text.data(), text.size());
    Word(quoted);
}

void
CsvWriter::EndRow()
{
    m_row.back() = '\n';
    m_file << m_row;
    m_row.clear();
}

bool
CsvWriter::Close(const std::set<std::string>& unknown)
{
    m_file.close();
    auto isUnknown = [&unknown](const std::string& column) { return unknown.count(column) > 0; };
    return m_file &&
           (std::none_of(m_columns.begin(), m_columns.end(), isUnknown) || Rewrite(unknown));
}

// Only the end of a run shows what was not known, and by then most rows are on the disk.
bool
CsvWriter::Rewrite(const std::set<std::string>& unknown) const
{
    struct Copy
    {
        CsvWriter writer;
        const std::set<std::string>& unknown;
        size_t column{0};
    } copy{{m_path.string() + ".new", m_columns}, unknown};

    auto addCell = [](void* bytes, size_t size, void* context) {
        Copy& to = *static_cast<Copy*>(context);
        std::string_view cell(static_cast<const char*>(bytes), size);
        cell = to.unknown.count(to.writer.m_columns.at(to.column++)) > 0 ? "" : cell;
        bool isPlain = cell.find_first_of(",;\"\t\r\n") == std::string_view::npos;
        isPlain ? void(to.writer.Word(cell)) : to.writer.AddQuoted(cell);
    };
    auto endRow = [](int, void* context) {
        static_cast<Copy*>(context)->writer.EndRow();
        static_cast<Copy*>(context)->column = 0;
    };
    std::ifstream file(m_path, std::ios::binary);
    std::string line;
    std::getline(file, line); // the copy has a header already
    csv_parser parser{};
    csv_init(&parser, 0);
    bool isWhole = true;
    while (isWhole && std::getline(file, line))
    {
        line.push_back('\n');
        isWhole =
            csv_parse(&parser, line.data(), line.size(), addCell, endRow, &copy) == line.size();
    }
    csv_free(&parser);
    copy.writer.m_file.close();
    std::error_code error;
    std::filesystem::rename(copy.writer.m_path, m_path, error);
    return isWhole && file.eof() && copy.writer.m_file && !error;
}

} // namespace ns3::hopcast
