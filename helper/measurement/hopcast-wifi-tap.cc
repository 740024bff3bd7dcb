// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-probe.h"

#include "ns3/ampdu-subframe-header.h"
#include "ns3/hopcast-radio-switch.h"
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
    WifiTap(MeasuredRun& run, RadioProbe& probe, Ptr<WifiNetDevice> device)
        : m_run(run),
          m_probe(probe),
          m_device(*device),
          m_phy(device->GetPhy()),
          m_address(device->GetMac()->GetAddress())
    {
        m_connections.Add(device->GetMac(), "MacTx", MakeCallback(&RadioProbe::NoteQueued, &probe));
        m_connections.Add(device->GetMac(),
                          "MacRx",
                          MakeCallback(&RadioProbe::NoteReceived, &probe));
        m_connections.Add(m_phy, "PhyTxPsduBegin", MakeCallback(&WifiTap::NoteSending, this));
        m_connections.Add(m_phy, "PhyRxPayloadBegin", MakeCallback(&WifiTap::NoteHearing, this));
        m_connections.Add(m_phy, "MonitorSnifferRx", MakeCallback(&WifiTap::NoteHeard, this));
        m_connections.Add(WifiWatch::Of(device), "Loss", MakeCallback(&WifiTap::NoteLoss, this));
        if (RadioCounts* counts = probe.GetCounts())
        {
            auto isResting = [phy = m_phy] { return phy->IsStateOff() || phy->IsStateSleep(); };
            RadioCounts::Radio& radio = counts->Add({std::nullopt, nullptr, isResting});
            counts->NoteSwitch(radio, MakePowerTest(device)());
            auto noteSwitch = [counts, &radio](bool isOn) { counts->NoteSwitch(radio, isOn); };
            m_connections.Add(WifiWatch::Of(device), "Switch", ToCallback(noteSwitch));
        }
    }

    uint64_t GetOverheardCount() const override
    {
        return m_overheardCount;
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
        if (first.HasData() && m_run.rangeCheck.IsNeeded())
        {
            m_run.rangeCheck.NoteSent(m_probe.GetIndex(), m_run.nodes.Find(first.GetAddr1()));
        }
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
            m_probe.NoteTransmission(payload, llc.GetType(), m_device);
        }
    }

    void NoteHearing(WifiTxVector vector, Time payloadDuration)
    {
        m_airtime = WifiPhy::CalculatePhyPreambleAndHeaderDuration(vector) + payloadDuration;
        if (RadioCounts* counts = m_probe.GetCounts())
        {
            counts->NoteReceiving(m_airtime);
        }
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
            m_overheardCount += header.HasData() ? 1 : 0;
            return;
        }
        if (header.HasData())
        {
            m_probe.NoteHeard(frame->GetUid(), header.GetAddr2(), header.GetAddr1());
        }
        Time airtime = std::exchange(m_airtime, Time()); // once for all frames of an aggregate
        if (RadioCounts* counts = m_probe.GetCounts())
        {
            counts->NoteAccepted(airtime);
        }
        bool checksRange = header.HasData() && !airtime.IsZero() && m_run.rangeCheck.IsNeeded();
        if (auto sender = checksRange ? m_run.nodes.Find(header.GetAddr2()) : std::nullopt)
        {
            m_run.rangeCheck.NoteHeard(*sender, m_probe.GetIndex(), header.GetAddr1().IsGroup());
        }
    }

    void NoteLoss(const WifiLoss& loss)
    {
        if (loss.body && (loss.fate == HC_FRAME_FAILED || loss.fate == HC_FRAME_RECALLED))
        {
            m_probe.NoteFailure(loss.receiver, loss.body);
        }
        if (loss.body)
        {
            m_probe.NoteLoss(loss.body, loss.fate);
        }
    }

    MeasuredRun& m_run;
    RadioProbe& m_probe;
    const WifiNetDevice& m_device;
    Ptr<WifiPhy> m_phy;
    Mac48Address m_address;
    Time m_airtime; //!< of the frame that is being received
    uint64_t m_overheardCount{0};
};

} // namespace

std::unique_ptr<RadioTap>
TapWifi(MeasuredRun& run, RadioProbe& probe, Ptr<WifiNetDevice> device)
{
    return std::make_unique<WifiTap>(run, probe, device);
}

} // namespace ns3::hopcast
