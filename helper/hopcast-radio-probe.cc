// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-probe.h"

#include "ns3/hopcast-radio-device.h"

namespace ns3::hopcast
{

namespace
{

class RadioProbe : public Probe
{
  public:
    RadioProbe(Logbook& logbook, Ptr<RadioDevice> device, uint32_t index)
        : Probe(logbook, device->GetNode(), index)
    {
        m_connections.Add(device, "MacTx", MakeCallback(&RadioProbe::NoteQueued, this));
        m_connections.Add(device, "PhyTx", MakeCallback(&RadioProbe::NoteSending, this));
        m_connections.Add(device, "PhyRx", MakeCallback(&RadioProbe::NoteHeard, this));
        m_connections.Add(device, "Drop", MakeCallback(&RadioProbe::NoteDrop, this));
        m_connections.Add(device, "Event", MakeCallback(&RadioProbe::NoteCoreEvent, this));
    }

  private:
    void NoteSending(const Airing& airing)
    {
        if (m_logbook.IsOpen())
        {
            m_logbook.frames++;
            m_logbook.sendingTime += airing.duration;
        }
        if (airing.payload && !airing.isRepeat)
        {
            NoteTransmission(Datagram::FromPayload(airing.payload, airing.protocol));
        }
    }

    void NoteHeard(const Airing& airing)
    {
        if (m_logbook.IsOpen())
        {
            m_logbook.receivingTime += airing.duration;
        }
    }

    void NoteDrop(Ptr<const Packet> packet, hc_frame_fate fate)
    {
        static const std::map<hc_frame_fate, const char*> names{

            {HC_FRAME_REFUSED, drops::QUEUE_FULL},
            {HC_FRAME_EXPIRED, drops::QUEUE_TIMEOUT},
            {HC_FRAME_ABANDONED, hc_drop_reason_name(HC_DROP_INTERFACE_DOWN)}};
        if (fate == HC_FRAME_FAILED)
        {
            NoteLinkFailure(packet);
            return;
        }
        m_logbook.ledger.NoteDropped(packet->GetUid(), names.at(fate));
    }
};

} // namespace

std::unique_ptr<Probe>
MakeRadioProbe(Logbook& logbook, Ptr<RadioDevice> device, uint32_t index)
{
    return std::make_unique<RadioProbe>(logbook, device, index);
}

} // namespace ns3::hopcast
