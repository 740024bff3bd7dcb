// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RATE_MANAGER_H
#define HOPCAST_RATE_MANAGER_H

#include "ns3/constant-rate-wifi-manager.h"

namespace ns3::hopcast
{

/**
 * ConstantRateWifiManager with 802.11's limit on unanswered RTS frames. ns-3.37 counts them but
 * checks another counter, so it repeats an RTS until the frame expires in the queue.
 */
class RateManager : public ConstantRateWifiManager
{
  public:
    /** dot11ShortRetryLimit */
    static constexpr uint32_t RTS_LIMIT = 7;

    static TypeId GetTypeId();

  private:
    // These override, but the last has gone from later releases, which keep the limit themselves.
    // NOLINTBEGIN(modernize-use-override)
    void DoReportRtsFailed(WifiRemoteStation* station);
    void DoReportRtsOk(WifiRemoteStation* station, double ctsSnr, WifiMode ctsMode, double rtsSnr);
    void DoReportFinalRtsFailed(WifiRemoteStation* station);
    bool DoNeedRetransmission(WifiRemoteStation* station, Ptr<const Packet> packet, bool normally);
    // NOLINTEND(modernize-use-override)

    const WifiRemoteStation* m_silentStation{nullptr};
    uint32_t m_unanswered{0};
};

} // namespace ns3::hopcast

#endif
