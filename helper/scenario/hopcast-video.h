// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_VIDEO_H
#define HOPCAST_VIDEO_H

#include "ns3/nstime.h"

#include <functional>
#include <memory>
#include <vector>

namespace ns3::hopcast
{

struct VideoFrame
{
    uint32_t bytes;
    Time next; //!< when the next is due, counted from the first
};

/** Gives one frame after another, without end. */
using Video = std::function<VideoFrame()>;

/** Frames at a constant rate, in MPEG's groups of pictures. It begins at `phase`, from 0 to 1. */
Video MakeVideo(double framesPerSecond, uint32_t meanBytes, double phase, int64_t stream);

/** The frames of a file as ns-3's UdpTraceClient takes it: index, type, time in ms, and bytes. */
class VideoTrace
{
  public:
    /** Throws std::invalid_argument. */
    explicit VideoTrace(const std::string& path);

    /** The mean time from one moment of sending to the next. */
    Time GetInterval() const;
    /** From its first frame, again and again. */
    static Video Play(std::shared_ptr<const VideoTrace> trace);

  private:
    std::vector<VideoFrame> m_frames;
    Time m_interval;
};

} // namespace ns3::hopcast

#endif
