// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-video.h"

#include "ns3/double.h"
#include "ns3/hopcast-sheet.h"
#include "ns3/random-variable-stream.h"

#include <array>
#include <cmath>
#include <numeric>

namespace ns3::hopcast
{

namespace
{

/** The relative sizes of the frames IBBPBBPBBPBB. */
constexpr std::array<double, 12> GROUP_OF_PICTURES{5, 1, 1, 2, 1, 1, 2, 1, 1, 2, 1, 1};
/** Of the logarithm of a frame's size. */
constexpr double DEVIATION = 0.3;

constexpr double LARGEST_FRAME = 1e8;
constexpr double LATEST_MS = 1e10;
constexpr double MS_PER_S = 1e3;
constexpr double SHORTEST_INTERVAL_S = 1e-3; // shorter ones are of a trace in seconds
constexpr const char* LAYOUT = "a frame has an index, a type such as I, P or B, a time in ms, and "
                               "a size in bytes";

constexpr const char* TYPES = "i p b pb idr h s";
constexpr const char* OTHER_UNITS = "s sec seconds us ns bit bits kb kbit kbyte kbytes kib";

/** A line of a trace. */
struct TracedFrame
{
    bool isB;
    Time time;
    uint32_t bytes;
};

TracedFrame
ReadFrame(Sheet& sheet, const Words& cells)
{
    enum : size_t
    {
        INDEX,
        TYPE,
        TIME,
        BYTES,
        WIDTH
    };

    REFUSE_IF(cells.size() != WIDTH || !Sheet::Parse(cells[INDEX]) ||
                  !IsAmong(ToLower(cells[TYPE]), TYPES),
              LAYOUT);
    double ms = ReadNumber(sheet.WithPoint(cells[TIME]), "a time in ms", 0, LATEST_MS);
    double bytes = ReadNumber(sheet.WithPoint(cells[BYTES]), "a frame's size", 0, LARGEST_FRAME);
    REFUSE_IF(bytes != std::floor(bytes), Quote(cells[BYTES]) + " is not a whole number of bytes");
    return {ToLower(cells[TYPE]) == "b", Seconds(ms / MS_PER_S), static_cast<uint32_t>(bytes)};
}

/** A first frame with a fault would pass for the header. */
void
CheckHeader(Sheet& sheet, const Words& names)
{
    if (Sheet::Parse(names.front()) || Sheet::Parse(names.back()))
    {
        ReadFrame(sheet, names);
    }
    for (const std::string& name : names)
    {
        Words words = SplitWords(ToLower(name), " _-()[]");
        REFUSE_IF(words.size() > 1 && IsAmong(words.back(), OTHER_UNITS),
                  Compose("the column ", Quote(name), " has another unit; ", LAYOUT));
    }
}

} // namespace

Video
MakeVideo(double framesPerSecond, uint32_t meanBytes, double phase, int64_t stream)
{
    auto factor = CreateObject<LogNormalRandomVariable>();
    factor->SetAttribute("Mu", DoubleValue(-DEVIATION * DEVIATION / 2)); // so its mean is 1
    factor->SetAttribute("Sigma", DoubleValue(DEVIATION));
    factor->SetStream(stream);
    constexpr double LENGTH = GROUP_OF_PICTURES.size();
    double unit = meanBytes * LENGTH /
                  std::accumulate(GROUP_OF_PICTURES.begin(), GROUP_OF_PICTURES.end(), 0.0);
    auto first = static_cast<uint64_t>(phase * LENGTH);
    return [=, count = uint64_t{0}]() mutable {
        double weight = GROUP_OF_PICTURES[(first + count++) % GROUP_OF_PICTURES.size()];
        double bytes = std::max(std::round(unit * weight * factor->GetValue()), 1.0);
        return VideoFrame{static_cast<uint32_t>(bytes),
                          Seconds(static_cast<double>(count) / framesPerSecond)};
    };
}

// A B frame is shown before the frame that it follows in the file, so it is sent with that one.
VideoTrace::VideoTrace(const std::string& path)
{
    ReadTextFile(path, [this](TextFile& file) {
        Sheet sheet(file, [](const Words&, bool) { return false; });
        if (const auto& header = sheet.GetHeader())
        {
            AtLine(header->line, [&] { CheckHeader(sheet, header->names); });
        }
        std::optional<Time> first;
        Time latest; // counted from that
        int64_t gaps = 0;
        auto add = [&](const TracedFrame& frame) {
            if (!frame.isB)
            {
                first = first.value_or(frame.time);
                REFUSE_IF(frame.time - *first < latest,
                          Compose("the time goes back, as only a B frame's may; ", LAYOUT));
                gaps += frame.time - *first > latest ? 1 : 0;
                latest = frame.time - *first;
            }
            if (!m_frames.empty())
            {
                m_frames.back().next = latest;
            }
            m_frames.push_back({frame.bytes, latest});
        };
        sheet.ForEachRow([&](const Words& cells, size_t) { add(ReadFrame(sheet, cells)); });
        sheet.CheckMarks();
        m_interval = gaps > 0 ? latest / gaps : Time();
        require::That(
            m_interval >= Seconds(SHORTEST_INTERVAL_S),
            Compose("it needs I or P frames that are 1 ms or more apart on average; ", LAYOUT));
        m_frames.back().next = latest + m_interval;
    });
}

Time
VideoTrace::GetInterval() const
{
    return m_interval;
}

Video
VideoTrace::Play(std::shared_ptr<const VideoTrace> trace)
{
    return [trace = std::move(trace), count = size_t{0}]() mutable {
        const std::vector<VideoFrame>& frames = trace->m_frames;
        auto rounds = static_cast<int64_t>(count / frames.size());
        VideoFrame frame = frames[count++ % frames.size()];
        frame.next += frames.back().next * rounds;
        return frame;
    };
}

} // namespace ns3::hopcast
