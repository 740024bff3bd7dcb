// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TRACE_WRITER_H
#define HOPCAST_TRACE_WRITER_H

#include "ns3/hopcast-json.h"
#include "ns3/simulator.h"

#include <ostream>

namespace ns3::hopcast
{

/** The events of a run, each as a line of JSON. The manual lists them, under "The trace". */
class TraceWriter
{
  public:
    static constexpr int FORMAT = 1;

    /** The stream must outlive the run. */
    void Open(std::ostream& stream)
    {
        m_stream = &stream;
        Note("format", FORMAT);
    }

    bool IsOpen() const
    {
        return m_stream != nullptr;
    }

    /** Writes the kind, the time and the details as an array, if the trace is open. */
    template <typename... Details>
    void Note(const char* kind, const Details&... details) const
    {
        if (IsOpen())
        {
            Json event = Json::Array();
            event.Push(kind).Push(Simulator::Now().GetSeconds());
            (event.Push(details), ...);
            *m_stream << event << '\n';
        }
    }

  private:
    std::ostream* m_stream{nullptr};
};

} // namespace ns3::hopcast

#endif
