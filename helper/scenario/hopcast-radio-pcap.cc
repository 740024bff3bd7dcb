// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-pcap.h"

#include "hopcast-capture.h"

#include "ns3/ethernet-header.h"
#include "ns3/hopcast-compat.h"
#include "ns3/simulator.h"
#include "ns3/wifi-helper.h"

namespace ns3::hopcast
{

namespace
{

/** Set aside for experiments by IEEE 802. */
constexpr uint16_t LOCAL_ETHER_TYPE = 0x88b5;

void
Write(Ptr<Capture> capture, const Airing& airing)
{
    Ptr<Packet> frame = airing.payload ? airing.payload->Copy() : Create<Packet>(&airing.code, 1);
    if (!airing.payload)
    {
        frame->AddAtEnd(Create<Packet>(airing.header.data(), airing.headerLength));
    }
    EthernetHeader ethernet(false);
    ethernet.SetSource(airing.from);
    ethernet.SetDestination(airing.to);
    ethernet.SetLengthType(airing.payload ? airing.protocol : LOCAL_ETHER_TYPE);
    capture->Write([&] { capture->GetFile()->Write(Now(), ethernet, frame); });
}

/** ns-3 offers the functions that write WiFi's frames to the children of its helper. */
class WifiSniffer : public WifiPhyHelper
{
  public:
    static void Connect(Ptr<Capture> capture, Ptr<WifiNetDevice> device)
    {
        Ptr<WifiPhy> phy = device->GetPhy();
        phy->TraceConnectWithoutContext("MonitorSnifferTx",
                                        Bind(&PcapSniffTxEvent, capture, device));
        phy->TraceConnectWithoutContext("MonitorSnifferRx",
                                        Bind(&PcapSniffRxEvent, capture, device));
    }

  private:
    /** In earlier releases they take the file. */
    template <typename... Frame>
    static Callback<void, Frame...> Bind(void (*sniff)(Ptr<PcapFileWrapper>, Frame...),
                                         Ptr<Capture> capture,
                                         Ptr<WifiNetDevice>)
    {
        return ToCallback([sniff, capture](Frame... frame) {
            capture->Write([&] { sniff(capture->GetFile(), frame...); });
        });
    }

    /** In later ones they take a device's list of files, and the number of its PHY. */
    template <typename Files, typename... Frame>
    static Callback<void, Frame...> Bind(void (*sniff)(const std::shared_ptr<Files>&,
                                                       uint8_t,
                                                       Frame...),
                                         Ptr<Capture> capture,
                                         Ptr<WifiNetDevice> device)
    {
        using Layout = decltype(Files::pcapType);
        using LinkType = decltype(Files::pcapDlt);
        auto files = std::make_shared<Files>("",
                                             static_cast<LinkType>(DLT_IEEE802_11_RADIO),
                                             Layout::PCAP_PER_DEVICE,
                                             device);
        files->files[0] = capture->GetFile();
        return ToCallback([sniff, capture, files](Frame... frame) {
            capture->Write([&] { sniff(files, 0, frame...); });
        });
    }
};

} // namespace

void
EnableRadioPcap(const std::string& prefix, Ptr<RadioDevice> device)
{
    constexpr uint32_t ETHERNET = 1; // its name differs between releases
    Ptr<Capture> capture = Capture::Open(prefix, device, ETHERNET);
    device->TraceConnectWithoutContext("PhyTx", MakeBoundCallback(&Write, capture));
    device->TraceConnectWithoutContext("PhyRx", MakeBoundCallback(&Write, capture));
}

void
EnableWifiPcap(const std::string& prefix, Ptr<WifiNetDevice> device)
{
    WifiSniffer::Connect(Capture::Open(prefix, device, WifiPhyHelper::DLT_IEEE802_11_RADIO),
                         device);
}

} // namespace ns3::hopcast
