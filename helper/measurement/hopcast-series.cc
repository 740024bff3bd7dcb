// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-series.h"

namespace ns3::hopcast
{

namespace
{

constexpr const char* NAME = "series.csv";

} // namespace

Series::Series(TableFolder& folder, const Window& window, Time step)
    : m_folder(folder),
      m_table(folder.Add(NAME, AirSums::After(DeliverySums::After({"time", "duration"})))),
      m_window(window),
      m_step(step),
      m_presents(folder.GetScratchPath("presents")),
      m_sendings(folder.GetScratchPath("sendings"))
{
}

int64_t
Series::FindRow(Time time)
{
    int64_t row = (time - m_window.start).GetTimeStep() / m_step.GetTimeStep();
    m_rowCount = std::max(m_rowCount, row + 1);
    return row;
}

Series::Present&
Series::GetPresent()
{
    return m_presents.At(FindRow(Now()));
}

void
Series::Add(const PacketRecord& record)
{
    Sendings& row = m_sendings.At(FindRow(record.sent));
    row.deliveries.Add(record);
    row.transmissions += record.transmissions;
}

void
Series::AddSegment(Time delay)
{
    m_sendings.At(FindRow(Now() - delay)).deliveries.AddSegment(delay);
}

void
Series::Write()
{
    Time end = std::min(Now(), m_window.stop);
    Time start = m_window.start;
    for (int64_t row = 0; row < m_rowCount || start < end; row++, start += m_step)
    {
        Present present = m_presents.At(row);
        auto [deliveries, transmissions] = m_sendings.At(row);
        deliveries.deliveredBytes += present.streamBytes;
        deliveries.bytesInWindow = present.arrivedBytes;
        present.air.dataTransmissions += transmissions;
        double seconds = ToSeconds(std::min(m_step, end - start));
        deliveries.WriteTo(m_table.Number(ToSeconds(start)).Number(seconds), seconds);
        present.air.WriteTo(m_table);
        m_table.EndRow();
        m_folder.CheckWritten(m_presents.IsWhole() && m_sendings.IsWhole(), NAME);
    }
}

} // namespace ns3::hopcast
