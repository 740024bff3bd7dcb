// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CAPTURE_H
#define HOPCAST_CAPTURE_H

#include "ns3/net-device.h"
#include "ns3/pcap-file-wrapper.h"

#include <cerrno>

namespace ns3::hopcast
{

/**
 * A device's pcap file, which is whole or else ends the program, with status 1 and a line that
 * names it. ns-3 alone would lose the file's end in silence, or fail an assertion.
 */
class Capture : public SimpleRefCount<Capture>
{
  public:
    /**
     * Opens PREFIX-node-device.pcap until Simulator::Destroy or the program's end.
     * Throws std::invalid_argument if it cannot.
     */
    static Ptr<Capture> Open(const std::string& prefix, Ptr<NetDevice> device, uint32_t linkType);

    Ptr<PcapFileWrapper> GetFile() const;

    /** Runs a step that writes to the file. */
    template <typename Step>
    void Write(Step step)
    {
        if (m_isOpen)
        {
            errno = 0;
            step();
            Check();
        }
    }

    void Close();

  private:
    void Check() const;

    std::string m_path;
    Ptr<PcapFileWrapper> m_file;
    bool m_isOpen{true};
};

} // namespace ns3::hopcast

#endif
