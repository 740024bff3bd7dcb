// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-pcap.h"

#include "ns3/ethernet-header.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

namespace ns3::hopcast
{

namespace
{

/** Set aside for experiments by IEEE 802. */
constexpr uint16_t LOCAL_ETHER_TYPE = 0x88b5;

void
Write(Ptr<PcapFileWrapper> file, const Airing& airing)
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
    file->Write(Now(), ethernet, frame);
}

} // namespace

void
EnableRadioPcap(const std::string& prefix, Ptr<RadioDevice> device)
{
    constexpr auto ETHERNET = static_cast<PcapHelper::DataLinkType>(1); // its name differs
    PcapHelper pcap;
    Ptr<PcapFileWrapper> file =
        pcap.CreateFile(pcap.GetFilenameFromDevice(prefix, device), std::ios::out, ETHERNET);
    device->TraceConnectWithoutContext("PhyTx", MakeBoundCallback(&Write, file));
    device->TraceConnectWithoutContext("PhyRx", MakeBoundCallback(&Write, file));
}

} // namespace ns3::hopcast
