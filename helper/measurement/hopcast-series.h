// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SERIES_H
#define HOPCAST_SERIES_H

#include "ns3/hopcast-row-file.h"
#include "ns3/hopcast-table-folder.h"
#include "ns3/hopcast-table-sums.h"
#include "ns3/hopcast-window.h"

namespace ns3::hopcast
{

/** series.csv: the window in steps of time. */
class Series
{
  public:
    /** What is counted in the step in which it happens. */
    struct Present
    {
        AirSums air;
        uint64_t arrivedBytes{0};
        uint64_t streamBytes{0}; //!< TCP's part of them
    };

    Series(TableFolder& folder, const Window& window, Time step);

    /** Only within the window. */
    Present& GetPresent();
    /** These two count in the step of the sending, however long ago that is. */
    void Add(const PacketRecord& record);
    void AddSegment(Time delay);

    void Write();

  private:
    struct Sendings
    {
        DeliverySums deliveries;
        uint64_t transmissions{0};
    };

    int64_t FindRow(Time time);

    const TableFolder& m_folder;
    CsvWriter& m_table;
    const Window& m_window;
    Time m_step;
    int64_t m_rowCount{0};
    RowFile<Present> m_presents;
    RowFile<Sendings> m_sendings;
};

} // namespace ns3::hopcast

#endif
