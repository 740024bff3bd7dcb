// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-interfaces.h"

#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/loopback-net-device.h"
#include "ns3/wifi-net-device.h"

namespace ns3::hopcast
{

void
CheckHasOneMac(const NetDevice& device)
{
    NS_ABORT_MSG_IF(IsOfType(device, "ns3::WaveNetDevice"),
                    "hopcast cannot use the WaveNetDevice of node "
                        << device.GetNode()->GetId()
                        << ", which switches between several MACs and channels. "
                        << "For 802.11p, install the devices with Wifi80211pHelper.");
}

bool
IsAdHocRadio(Ptr<NetDevice> device)
{
    CheckHasOneMac(*device);
    auto wifi = DynamicCast<WifiNetDevice>(device);
    return wifi ? DynamicCast<AdhocWifiMac>(wifi->GetMac()) || IsOcbMac(*wifi->GetMac())
                : bool(DynamicCast<RadioDevice>(device));
}

std::vector<uint32_t>
FindAdHocInterfaces(Ptr<Ipv4> ipv4)
{
    std::vector<uint32_t> adHoc;
    std::vector<uint32_t> shared;
    for (uint32_t i = 0; i < ipv4->GetNInterfaces(); i++)
    {
        Ptr<NetDevice> device = ipv4->GetNetDevice(i);
        if (IsAdHocRadio(device))
        {
            adHoc.push_back(i);
        }
        else if (!DynamicCast<LoopbackNetDevice>(device) && !device->IsPointToPoint())
        {
            shared.push_back(i);
        }
    }
    return adHoc.empty() ? shared : adHoc;
}

std::optional<uint32_t>
FindAdHocInterface(Ptr<Ipv4> ipv4)
{
    std::vector<uint32_t> candidates = FindAdHocInterfaces(ipv4);
    NS_ABORT_MSG_IF(candidates.size() > 1,
                    "hopcast routes on one ad hoc interface a node, but node "
                        << ipv4->GetObject<Node>()->GetId() << " has a second: interfaces "
                        << candidates[0] << " and " << candidates[1]
                        << ". Remove one, or choose one with the attribute Interface.");
    return candidates.empty() ? std::nullopt : std::optional(candidates[0]);
}

} // namespace ns3::hopcast
