// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-probe.h"

#include "ns3/hopcast-radio-device.h"

namespace ns3::hopcast
{

namespace
{

class OwnRadioTap : public RadioTap
{
  public:
    OwnRadioTap(RadioProbe& probe, Ptr<RadioDevice> device)
        : m_probe(probe),
          m_device(*device)
    {
        m_connections.Add(device, "MacTx", MakeCallback(&RadioProbe::NoteQueued, &probe));
        m_connections.Add(device, "PhyRx", MakeCallback(&OwnRadioTap::NoteHeard, this));
        m_connections.Add(device, "PhyTx", MakeCallback(&OwnRadioTap::NoteSending, this));
        m_connections.Add(device, "Drop", MakeCallback(&RadioProbe::NoteLoss, &probe));
        m_connections.Add(device, "LinkFailure", MakeCallback(&RadioProbe::NoteFailure, &probe));
        m_connections.Add(device, "Recall", MakeCallback(&RadioProbe::NoteFailure, &probe));
        m_connections.Add(device, "Event", MakeCallback(&RadioProbe::NoteCoreEvent, &probe));
        if (RadioCounts* counts = probe.GetCounts())
        {
            RadioCounts::Radio& radio =
                counts->Add({std::nullopt, [device] { return device->GetReceivingTime(); }});
            counts->NoteSwitch(radio, device->IsOn());
            auto noteSwitch = [counts, &radio](bool isOn) { counts->NoteSwitch(radio, isOn); };
            m_connections.Add(device, "Switch", ToCallback(noteSwitch));
            m_counts = counts;
        }
    }

    uint64_t GetOverheardCount() const override
    {
        return m_device.GetOverheardCount();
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
            m_probe.NoteTransmission(airing.payload, airing.protocol, m_device);
        }
    }

    void NoteHeard(const Airing& airing)
    {
        if (m_counts)
        {
            m_counts->NoteAccepted(airing.duration);
        }
        if (airing.payload)
        {
            m_probe.NoteReceived(airing.payload);
            m_probe.NoteHeard(airing.payload->GetUid(), airing.from, airing.to);
        }
    }

    RadioProbe& m_probe;
    const RadioDevice& m_device;
    RadioCounts* m_counts{nullptr};
};

} // namespace

std::unique_ptr<RadioTap>
TapRadio(RadioProbe& probe, Ptr<RadioDevice> device)
{
    return std::make_unique<OwnRadioTap>(probe, device);
}

} // namespace ns3::hopcast
