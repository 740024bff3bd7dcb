// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TABLE_FOLDER_H
#define HOPCAST_TABLE_FOLDER_H

#include "ns3/hopcast-csv-writer.h"
#include "ns3/hopcast-json.h"

#include <map>

namespace ns3::hopcast
{

/**
 * A user's folder, in which tables appear only when all are whole. Until then they are in a folder
 * of drafts within it. Its functions throw std::invalid_argument.
 */
class TableFolder
{
  public:
    explicit TableFolder(std::filesystem::path folder);
    TableFolder(const TableFolder&) = delete;
    TableFolder& operator=(const TableFolder&) = delete;
    ~TableFolder();

    /** Refuses if a file of that name is there, and is no such table. */
    CsvWriter& Add(const std::string& name, const CsvWriter::Columns& columns);
    /** For a file that goes with the drafts. */
    std::filesystem::path GetScratchPath(const std::string& name) const;
    void CheckWritten(bool isWhole, const std::string& name) const;

    /** Puts the tables in their places, with those columns empty, and then their description. */
    void Complete(const std::set<std::string>& unknown, const Json& description);

  private:
    void CheckIsOurs(const std::string& name, const std::string& beginning) const;
    void Publish(const std::string& name) const;

    std::filesystem::path m_folder;
    std::filesystem::path m_drafts;
    std::map<std::string, CsvWriter> m_tables;
};

} // namespace ns3::hopcast

#endif
