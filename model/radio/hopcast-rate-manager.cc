// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-rate-manager.h"

#include "ns3/packet.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(RateManager);

TypeId
RateManager::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::RateManager")
                             .SetParent<ConstantRateWifiManager>()
                             .SetGroupName("Hopcast")
                             .AddConstructor<RateManager>();
    return type;
}

void
RateManager::DoReportRtsFailed(WifiRemoteStation* station)
{
    m_unanswered = station == m_silentStation ? m_unanswered + 1 : 1;
    m_silentStation = station;
}

void
RateManager::DoReportRtsOk(WifiRemoteStation*, double, WifiMode, double)
{
    m_unanswered = 0;
}

void
RateManager::DoReportFinalRtsFailed(WifiRemoteStation*)
{
    m_unanswered = 0;
}

bool
RateManager::DoNeedRetransmission(WifiRemoteStation*, Ptr<const Packet>, bool normally)
{
    return normally && m_unanswered < RTS_LIMIT;
}

} // namespace ns3::hopcast
