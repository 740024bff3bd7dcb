// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ROW_FILE_H
#define HOPCAST_ROW_FILE_H

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <type_traits>

namespace ns3::hopcast
{

/** An array of any length on the disk, of which one row is in memory. Rows begin as zero bytes. */
template <typename Row>
class RowFile
{
    static_assert(std::is_trivially_copyable_v<Row>);

  public:
    explicit RowFile(const std::filesystem::path& path)
        : m_file(path, std::ios::binary | std::ios::in | std::ios::out | std::ios::trunc)
    {
    }

    /** The reference holds until the next call. */
    Row& At(int64_t index)
    {
        if (index != m_index)
        {
            m_file.seekp(m_index * SIZE).write(reinterpret_cast<const char*>(&m_row), SIZE);
            m_row = {};
            if (index < m_count)
            {
                m_file.seekg(index * SIZE).read(reinterpret_cast<char*>(&m_row), SIZE);
            }
            m_index = index;
            m_count = std::max(m_count, index + 1);
        }
        return m_row;
    }

    /** False if a row could not be written or read. */
    bool IsWhole() const
    {
        return m_file.good();
    }

  private:
    static constexpr int64_t SIZE = sizeof(Row);

    std::fstream m_file;
    Row m_row{};
    int64_t m_index{0};
    int64_t m_count{1};
};

} // namespace ns3::hopcast

#endif
