// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-probe.h"

#include "ns3/ampdu-subframe-header.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <utility>

namespace ns3::hopcast
{

namespace
{

class WifiProbe : public Probe
{
  public:
    WifiProbe(Logbook& logbook, Ptr<WifiNetDevice> device, uint32_t index)
        : Probe(logbook, device->GetNode(), index),
          m_phy(device->GetPhy()),
          m_address(device->GetMac()->GetAddress())
    {
        m_connections.Add(device->GetMac(), "MacTx", MakeCallback(&WifiProbe::NoteQueued, this));
        m_connections.Add(m_phy, "PhyTxPsduBegin", MakeCallback(&WifiProbe::NoteSending, this));
        m_connections.Add(m_phy, "PhyRxPayloadBegin", MakeCallback(&WifiProbe::NoteHearing, this));
        m_connections.Add(m_phy, "MonitorSnifferRx", MakeCallback(&WifiProbe::NoteHeard, this));
        m_connections.Add(device->GetMac(),
                          "DroppedMpdu",
                          MakeCallback(&WifiProbe::NoteDrop, this));
    }

  private:
    void NoteSending(WifiConstPsduMap psdus, WifiTxVector vector, double)
    {
        if (m_logbook.IsOpen())
        {
            m_logbook.frames++;
            m_logbook.sendingTime +=
                WifiPhy::CalculateTxDuration(psdus, vector, m_phy->GetPhyBand());
        }
        for (const auto& [station, psdu] : psdus)
        {
            for (const auto& mpdu : *PeekPointer(psdu))
            {
                const WifiMacHeader& header = mpdu->GetHeader();
                NS_ABORT_MSG_IF(header.IsQosData() && header.IsQosAmsdu(),
                                "A Measurement cannot follow packets into an A-MSDU.");
                if (header.HasData() && !header.IsRetry() && header.GetFragmentNumber() == 0)
                {
                    NoteTransmission(Datagram::FromFrameBody(mpdu->GetPacket()));
                }
            }
        }
    }

    void NoteHearing(WifiTxVector vector, Time payloadDuration)
    {
        m_airtime = WifiPhy::CalculatePhyPreambleAndHeaderDuration(vector) + payloadDuration;
    }

    // Not PhyRxEnd, which also reports frames that arrived corrupted.
    void NoteHeard(Ptr<const Packet> frame,
                   uint16_t,
                   WifiTxVector,
                   MpduInfo info,
                   SignalNoiseDbm,
                   uint16_t)
    {
        if (info.type != NORMAL_MPDU)
        {
            uint32_t delimiter = AmpduSubframeHeader().GetSerializedSize();
            frame = frame->CreateFragment(delimiter, frame->GetSize() - delimiter);
        }
        WifiMacHeader header;
        frame->PeekHeader(header);
        if (header.GetAddr1() != m_address && !header.GetAddr1().IsGroup())
        {
            return;
        }
        Time airtime = std::exchange(m_airtime, Time()); // once for all frames of an aggregate
        if (m_logbook.IsOpen())
        {
            m_logbook.receivingTime += airtime;
        }
    }

    void NoteDrop(WifiMacDropReason reason, Ptr<const Mpdu> mpdu)
    {
        if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
        {
            NoteLinkFailure(mpdu->GetPacket());
            return;
        }
        m_logbook.ledger.NoteDropped(mpdu->GetPacket()->GetUid(),
                                     reason == WIFI_MAC_DROP_FAILED_ENQUEUE ? drops::QUEUE_FULL
                                                                            : drops::QUEUE_TIMEOUT);
    }

    Ptr<WifiPhy> m_phy;
    Mac48Address m_address;
    Time m_airtime; //!< of the frame that is being received
};

} // namespace

std::unique_ptr<Probe>
MakeWifiProbe(Logbook& logbook, Ptr<WifiNetDevice> device, uint32_t index)
{
    return std::make_unique<WifiProbe>(logbook, device, index);
}

} // namespace ns3::hopcast
