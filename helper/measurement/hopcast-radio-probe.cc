// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-probe.h"

#include "ns3/hopcast-radio-device.h"

namespace ns3::hopcast
{

namespace
{

class OwnRadioTap : public RadioTap
{
  public:
    OwnRadioTap(Logbook& logbook, Probe& probe, Ptr<RadioDevice> device)
        : m_logbook(logbook),
          m_probe(probe)
    {
        m_connections.Add(device, "MacTx", MakeCallback(&Probe::NoteQueued, &probe));
        m_connections.Add(device, "PhyTx", MakeCallback(&OwnRadioTap::NoteSending, this));
        m_connections.Add(device, "PhyRx", MakeCallback(&OwnRadioTap::NoteHeard, this));
        m_connections.Add(device, "Drop", MakeCallback(&Probe::NoteLoss, &probe));
        m_connections.Add(device, "LinkFailure", MakeCallback(&Probe::NoteFailure, &probe));
        m_connections.Add(device, "Event", MakeCallback(&Probe::NoteCoreEvent, &probe));
    }

  private:
    void NoteSending(const Airing& airing)
    {
        FrameKind kind = !airing.payload   ? FrameKind::MAC_ONLY
                         : airing.isRepeat ? FrameKind::RETRY
                                           : FrameKind::FIRST_ATTEMPT;
        m_probe.NoteFrame(kind, airing.to, airing.duration);
        if (kind == FrameKind::FIRST_ATTEMPT)
        {
            m_probe.NoteTransmission(airing.payload, airing.protocol);
        }
    }

    void NoteHeard(const Airing& airing)
    {
        if (m_logbook.IsOpen())
        {
            m_logbook.receivingTime += airing.duration;
        }
    }

    Logbook& m_logbook;
    Probe& m_probe;
};

} // namespace

std::unique_ptr<RadioTap>
TapRadio(Logbook& logbook, Probe& probe, Ptr<RadioDevice> device)
{
    return std::make_unique<OwnRadioTap>(logbook, probe, device);
}

} // namespace ns3::hopcast
