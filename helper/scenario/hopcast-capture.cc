// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-capture.h"

#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <stdexcept>
#include <utility>

namespace ns3::hopcast
{

namespace
{

/** Nodes may outlive the simulation, and a script need not destroy it. */
struct OpenCaptures
{
    ~OpenCaptures()
    {
        Close();
    }

    static OpenCaptures& Get()
    {
        static OpenCaptures open;
        return open;
    }

    void Add(Ptr<Capture> capture)
    {
        if (captures.empty())
        {
            Simulator::ScheduleDestroy(&OpenCaptures::Close, this);
        }
        captures.push_back(capture);
    }

    void Close()
    {
        for (const Ptr<Capture>& capture : std::exchange(captures, {}))
        {
            capture->Close();
        }
    }

    std::vector<Ptr<Capture>> captures;
};

std::string
DescribeFailure(const std::string& path)
{
    std::string cause = errno != 0 ? std::string(": ") + std::strerror(errno) : "";
    return "writing " + path + " failed" + cause;
}

} // namespace

Ptr<Capture>
Capture::Open(const std::string& prefix, Ptr<NetDevice> device, uint32_t linkType)
{
    auto capture = Create<Capture>();
    capture->m_path = PcapHelper().GetFilenameFromDevice(prefix, device);
    capture->m_file = CreateObject<PcapFileWrapper>();
    errno = 0;
    capture->m_file->Open(capture->m_path, std::ios::out);
    if (capture->m_file->Fail())
    {
        throw std::invalid_argument(DescribeFailure(capture->m_path));
    }
    capture->Write([&] { capture->m_file->Init(linkType); });
    OpenCaptures::Get().Add(capture);
    return capture;
}

Ptr<PcapFileWrapper>
Capture::GetFile() const
{
    return m_file;
}

void
Capture::Close()
{
    Write([this] { m_file->Close(); });
    m_isOpen = false;
}

// An exception could not pass through the core's C, and destructors must not run in mid-event.
void
Capture::Check() const
{
    if (m_file->Fail())
    {
        std::string failure = DescribeFailure(m_path);
        std::cout.flush();
        std::cerr << "hopcast: " << failure << std::endl;
        std::fflush(nullptr);
        std::_Exit(EXIT_FAILURE);
    }
}

} // namespace ns3::hopcast
