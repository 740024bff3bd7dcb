// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-table-folder.h"

#include "ns3/hopcast-require.h"

#include <cstdlib>
#include <unistd.h>

namespace ns3::hopcast
{

namespace fs = std::filesystem;

namespace
{

constexpr const char* DESCRIPTION = "tables.json";
/** By these a table is known, whichever release wrote it. New columns go behind them. */
constexpr int FIXED_COLUMNS = 5;

} // namespace

TableFolder::TableFolder(fs::path folder)
    : m_folder(std::move(folder))
{
    CheckIsOurs(DESCRIPTION, R"({"format":)");
    std::error_code error;
    fs::create_directories(m_folder, error);
    std::string drafts = fs::absolute(m_folder / "unfinished-XXXXXX").string();
    if (!error && !mkdtemp(drafts.data()))
    {
        error.assign(errno, std::generic_category());
    }
    require::That(!error,
                  "the folder " + m_folder.string() + " cannot be written to: " + error.message());
    m_drafts = drafts;
}

TableFolder::~TableFolder()
{
    std::error_code ignored;
    fs::remove_all(m_drafts, ignored);
}

void
TableFolder::CheckIsOurs(const std::string& name, const std::string& beginning) const
{
    fs::path path = m_folder / name;
    std::error_code ignored;
    std::string found(beginning.size(), '\0');
    if (fs::is_regular_file(path, ignored))
    {
        std::ifstream(path).read(found.data(), static_cast<std::streamsize>(found.size()));
    }
    require::That(!fs::exists(path, ignored) || found == beginning,
                  path.string() + " is not a table of an earlier run, and would be lost. Move it, "
                                  "or choose another folder");
}

CsvWriter&
TableFolder::Add(const std::string& name, const CsvWriter::Columns& columns)
{
    CheckIsOurs(name, CsvWriter::MakeHeader({columns.begin(), columns.begin() + FIXED_COLUMNS}));
    return m_tables.try_emplace(name, m_drafts / name, columns).first->second;
}

fs::path
TableFolder::GetScratchPath(const std::string& name) const
{
    return m_drafts / name;
}

void
TableFolder::CheckWritten(bool isWhole, const std::string& name) const
{
    require::That(isWhole, "writing " + (m_folder / name).string() + " failed");
}

void
TableFolder::Publish(const std::string& name) const
{
    std::error_code error;
    fs::rename(m_drafts / name, m_folder / name, error);
    CheckWritten(!error, name);
}

void
TableFolder::Complete(const std::set<std::string>& unknown, const Json& description)
{
    for (auto& [name, table] : m_tables)
    {
        CheckWritten(table.Close(unknown), name);
    }
    std::ofstream file(m_drafts / DESCRIPTION);
    file << description << '\n';
    file.close();
    CheckWritten(file.good(), DESCRIPTION);

    // While the tables are of two runs, the folder has no description.
    std::error_code ignored;
    fs::remove(m_folder / DESCRIPTION, ignored);
    for (const auto& [name, table] : m_tables)
    {
        Publish(name);
    }
    Publish(DESCRIPTION);
}

} // namespace ns3::hopcast
