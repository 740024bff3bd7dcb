// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ROW_FILE_H
#define HOPCAST_ROW_FILE_H

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <type_traits>

namespace ns3::hopcast
{

/** An array of any length on the disk, of which one page is in memory. Rows begin as zero bytes. */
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
        if (int64_t page = index / PAGE_ROWS; page != m_page)
        {
            auto* bytes = reinterpret_cast<char*>(m_rows.data());
            m_file.seekp(m_page * PAGE_BYTES).write(bytes, PAGE_BYTES);
            m_rows.fill({});
            if (page < m_pageCount)
            {
                m_file.seekg(page * PAGE_BYTES).read(bytes, PAGE_BYTES);
            }
            m_page = page;
            m_pageCount = std::max(m_pageCount, page + 1);
        }
        return m_rows[index % PAGE_ROWS];
    }

    /** False if a row could not be written or read. */
    bool IsWhole() const
    {
        return m_file.good();
    }

  private:
    static constexpr int64_t PAGE_ROWS = 128;
    static constexpr int64_t PAGE_BYTES = PAGE_ROWS * sizeof(Row);

    std::fstream m_file;
    std::array<Row, PAGE_ROWS> m_rows{};
    int64_t m_page{0};
    int64_t m_pageCount{1};
};

} // namespace ns3::hopcast

#endif
