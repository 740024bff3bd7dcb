// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-link-file.h"

#include "hopcast-link-rows.h"

#include "ns3/hopcast-link-table.h"
#include "ns3/hopcast-warnings.h"

#include <cmath>
#include <set>
#include <tuple>
#include <unordered_map>

namespace ns3::hopcast
{

namespace
{

using Row = LinkRows::Row;

constexpr double NANOSECONDS = 1e9;

/** Counts of one link and time add up. Shares cannot, so they must agree. */
void
Merge(Row& row, const Row& repeat, const Words& names)
{
    if (double sent = row.sent + repeat.sent; sent > 0)
    {
        row.delivery = (row.delivery * row.sent + repeat.delivery * repeat.sent) / sent;
        row.sent = sent;
    }
    else if (row.delivery != repeat.delivery)
    {
        throw std::invalid_argument(Compose(":",
                                            repeat.line,
                                            ": the link from ",
                                            Quote(names[row.from]),
                                            " to ",
                                            Quote(names[row.to]),
                                            " has another delivery in line ",
                                            row.line,
                                            "; keep one of the rows, or give each its time"));
    }
}

LinkTable
ToTable(LinkRows& read)
{
    auto getKey = [](const Row& row) { return std::tie(row.from, row.to, row.seconds); };
    std::stable_sort(read.rows.begin(), read.rows.end(), [&](const Row& a, const Row& b) {
        return getKey(a) < getKey(b);
    });
    LinkTable table;
    table.senders.resize(read.names.size());
    for (auto next = read.rows.begin(); next != read.rows.end();)
    {
        Row row = *next;
        while (++next != read.rows.end() && getKey(*next) == getKey(row))
        {
            Merge(row, *next, read.names);
        }
        std::vector<LinkTable::Link>& links = table.senders[row.from];
        bool isNew = links.empty() || links.back().to != row.to;
        if (row.from == row.to || (isNew && row.delivery == 0))
        {
            continue;
        }
        links.insert(links.end(), isNew ? 1 : 0, {row.to, {}});
        links.back().changes.push_back({std::llround(row.seconds * NANOSECONDS), row.delivery});
    }
    return table;
}

bool
HasTwoWayLink(const LinkTable& table)
{
    std::set<std::pair<uint32_t, uint32_t>> pairs;
    for (uint32_t from = 0; from < table.senders.size(); from++)
    {
        for (const LinkTable::Link& link : table.senders[from])
        {
            if (!pairs.insert(std::minmax(from, link.to)).second)
            {
                return true;
            }
        }
    }
    return false;
}

Words
SortIfNumbers(Words names)
{
    if (std::all_of(names.begin(), names.end(), IsDigits))
    {
        std::stable_sort(names.begin(), names.end(), [](const auto& a, const auto& b) {
            return ParseNumber(a) < ParseNumber(b);
        });
    }
    return names;
}

} // namespace

LinkFile::LinkFile(const std::string& path)
    : m_path(path)
{
    ReadTextFile(path, [this](TextFile& file) {
        LinkRows rows(file);
        m_table = std::make_shared<LinkTable>(ToTable(rows));
        m_names = std::move(rows.names);
    });
    *this = Rearrange(SortIfNumbers(m_names));
    if (!HasTwoWayLink(*m_table))
    {
        Warn("No link in " + path +
             " works both ways, so no frame can be acknowledged. Each direction needs a row.");
    }
}

uint32_t
LinkFile::GetNodeCount() const
{
    return m_names.size();
}

const std::vector<std::string>&
LinkFile::GetNodeNames() const
{
    return m_names;
}

LinkFile
LinkFile::Rearrange(const std::vector<std::string>& names) const
{
    std::unordered_map<std::string, uint32_t> indexes;
    for (uint32_t index = 0; index < names.size(); index++)
    {
        indexes[names[index]] = index;
    }
    auto renumber = [&](uint32_t old) {
        auto found = indexes.find(m_names[old]);
        return found != indexes.end()
                   ? found->second
                   : throw std::invalid_argument(m_path + ": its node " + Quote(m_names[old]) +
                                                 " is not among those of the movement");
    };
    auto table = std::make_shared<LinkTable>();
    table->senders.resize(names.size());
    for (uint32_t from = 0; from < m_names.size(); from++)
    {
        std::vector<LinkTable::Link>& links = table->senders[renumber(from)];
        for (const LinkTable::Link& link : m_table->senders[from])
        {
            links.push_back({renumber(link.to), link.changes});
        }
        std::sort(links.begin(), links.end(), [](auto& a, auto& b) { return a.to < b.to; });
    }
    LinkFile rearranged = *this;
    rearranged.m_names = names;
    rearranged.m_table = table;
    return rearranged;
}

Ptr<PropagationLossModel>
LinkFile::MakeLossModel(const NodeContainer& nodes) const
{
    require::That(nodes.GetN() == GetNodeCount(),
                  Compose(m_path, " has ", GetNodeCount(), " nodes, and not ", nodes.GetN()));
    return CreateObject<TableLossModel>(m_table, nodes);
}

} // namespace ns3::hopcast
