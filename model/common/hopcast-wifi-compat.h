// SPDX-License-Identifier: GPL-2.0-only
/* What differs between ns-3 releases in WiFi, whose headers are too slow for hopcast-compat.h. */
#ifndef HOPCAST_WIFI_COMPAT_H
#define HOPCAST_WIFI_COMPAT_H

#include "ns3/adhoc-wifi-mac.h"
#include "ns3/hopcast-compat.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-remote-station-manager.h"

#include <type_traits>

namespace ns3::hopcast
{

namespace detail
{
template <typename Member, typename Class>
Class* GetOwner(Member Class::*);
} // namespace detail

/** WifiMpdu, which was WifiMacQueueItem before 3.37. */
using Mpdu = std::decay_t<decltype(*std::declval<const WifiMacQueue&>().Peek())>;

/** WifiMac, of which RegularWifiMac had the queues and frame exchanges in 3.35. */
using Mac = std::remove_pointer_t<decltype(detail::GetOwner(&AdhocWifiMac::GetQosSupported))>;

/** Whether it is the MAC for 802.11p of the module wave, which later releases lack. */
inline bool
IsOcbMac(const WifiMac& mac)
{
    return IsOfType(mac, "ns3::OcbWifiMac");
}

namespace detail
{
template <typename Standard>
auto
GetHtStandard(bool isHe, int) -> decltype(Standard::WIFI_STANDARD_80211n)
{
    return isHe ? Standard::WIFI_STANDARD_80211ax : Standard::WIFI_STANDARD_80211n;
}

template <typename Standard>
Standard
GetHtStandard(bool isHe, ...)
{
    return isHe ? Standard::WIFI_STANDARD_80211ax_5GHZ : Standard::WIFI_STANDARD_80211n_5GHZ;
}
} // namespace detail

/** 802.11n or ax. ns-3.35 has the band in their names. */
inline WifiStandard
GetHtStandard(bool isHe)
{
    return detail::GetHtStandard<WifiStandard>(isHe, 0);
}

/** Of a SpectrumWifiPhy, or null. Give 0 as the second argument. ns-3.35 has another name. */
template <typename Phy>
auto
GetAntenna(const Phy& phy, int) -> decltype(phy.GetAntenna())
{
    return phy.GetAntenna();
}

template <typename Phy>
auto
GetAntenna(const Phy& phy, ...)
{
    return phy.GetRxAntenna();
}

/** How often a frame is tried. Where that cannot be read from the MAC, it is the default. */
inline uint32_t
GetRetryLimit(const WifiMac& mac)
{
    UintegerValue limit;
    TypeId::AttributeInformation info;
    if (!mac.GetAttributeFailSafe("FrameRetryLimit", limit) &&
        WifiRemoteStationManager::GetTypeId().LookupAttributeByName("MaxSsrc", &info))
    {
        limit.DeserializeFromString(info.initialValue->SerializeToString(info.checker),
                                    info.checker);
    }
    return limit.Get();
}

/** Give 0 as the third argument. Before 3.37 the queue wants the packet, and returns a bool. */
template <typename Queue>
auto
RemoveFrame(Queue& queue, Ptr<const Mpdu> mpdu, int) -> decltype(void(*queue.Remove(mpdu)))
{
    queue.Remove(mpdu);
}

template <typename Queue>
void
RemoveFrame(Queue& queue, Ptr<const Mpdu> mpdu, long)
{
    queue.Remove(mpdu->GetPacket());
}

inline bool
IsFragment(const WifiMacHeader& header)
{
    return header.IsMoreFragments() || header.GetFragmentNumber() > 0;
}

/** The packets in a frame, with their LLC headers: several in an A-MSDU, and none but in data. */
inline std::vector<Ptr<const Packet>>
GetBodies(Ptr<const Mpdu> mpdu)
{
    const WifiMacHeader& header = mpdu->GetHeader();
    std::vector<Ptr<const Packet>> bodies;
    if (header.IsQosData() && header.IsQosAmsdu())
    {
        for (const auto& [body, subframe] : *PeekPointer(ConstCast<Mpdu>(mpdu)))
        {
            bodies.push_back(body);
        }
    }
    else if (header.HasData())
    {
        bodies.push_back(mpdu->GetPacket());
    }
    return bodies;
}

} // namespace ns3::hopcast

#endif
