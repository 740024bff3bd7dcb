// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-probe.h"

#include "ns3/ampdu-subframe-header.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/hopcast-wifi-watch.h"
#include "ns3/llc-snap-header.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

#include <utility>

namespace ns3::hopcast
{

namespace
{

class WifiTap : public RadioTap
{
  public:
    WifiTap(Logbook& logbook, Probe& probe, Ptr<WifiNetDevice> device)
        : m_logbook(logbook),
          m_probe(probe),
          m_phy(device->GetPhy()),
          m_address(device->GetMac()->GetAddress())
    {
        m_connections.Add(device->GetMac(), "MacTx", MakeCallback(&Probe::NoteQueued, &probe));
        m_connections.Add(m_phy, "PhyTxPsduBegin", MakeCallback(&WifiTap::NoteSending, this));
        m_connections.Add(m_phy, "PhyRxPayloadBegin", MakeCallback(&WifiTap::NoteHearing, this));
        m_connections.Add(m_phy, "MonitorSnifferRx", MakeCallback(&WifiTap::NoteHeard, this));
        m_connections.Add(WifiWatch::Of(device), "Loss", MakeCallback(&WifiTap::NoteLoss, this));
    }

  private:
    void NoteSending(WifiConstPsduMap psdus, WifiTxVector vector, double)
    {
        const WifiMacHeader& first = psdus.begin()->second->GetHeader(0);
        m_probe.NoteFrame(!first.HasData()  ? FrameKind::MAC_ONLY
                          : first.IsRetry() ? FrameKind::RETRY
                                            : FrameKind::FIRST_ATTEMPT,
                          first.GetAddr1(),
                          WifiPhy::CalculateTxDuration(psdus, vector, m_phy->GetPhyBand()));
        for (const auto& [station, psdu] : psdus)
        {
            for (const auto& mpdu : *PeekPointer(psdu))
            {
                NoteFirstAttempts(mpdu);
            }
        }
    }

    void NoteFirstAttempts(Ptr<const Mpdu> mpdu)
    {
        NS_ABORT_MSG_IF(mpdu->GetHeader().HasData() && IsFragment(mpdu->GetHeader()),
                        "A Measurement cannot follow packets that WiFi's MAC sends in fragments. "
                        "Raise FragmentationThreshold, or lower the MTU.");
        if (mpdu->GetHeader().IsRetry())
        {
            return;
        }
        for (const auto& body : GetBodies(mpdu))
        {
            Ptr<Packet> payload = body->Copy();
            LlcSnapHeader llc;
            payload->RemoveHeader(llc);
            m_probe.NoteTransmission(payload, llc.GetType());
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

    void NoteLoss(const WifiLoss& loss)
    {
        if (loss.body && loss.fate == HC_FRAME_FAILED)
        {
            m_probe.NoteFailure(loss.receiver, loss.body);
        }
        if (loss.body)
        {
            m_probe.NoteLoss(loss.body, loss.fate);
        }
    }

    Logbook& m_logbook;
    Probe& m_probe;
    Ptr<WifiPhy> m_phy;
    Mac48Address m_address;
    Time m_airtime; //!< of the frame that is being received
};

} // namespace

std::unique_ptr<RadioTap>
TapWifi(Logbook& logbook, Probe& probe, Ptr<WifiNetDevice> device)
{
    return std::make_unique<WifiTap>(logbook, probe, device);
}

} // namespace ns3::hopcast
