// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TRAFFIC_WATCH_H
#define HOPCAST_TRAFFIC_WATCH_H

#include "ns3/hopcast-traffic-probe.h"

namespace ns3::hopcast
{

/** Which applications and ports are watched. It gives each node that needs one its TrafficProbe. */
class TrafficWatch
{
  public:
    explicit TrafficWatch(MeasuredRun& run);

    void Watch(Ptr<Application> application);
    void WatchPort(uint16_t port);

    /** Why it is not known how many packets were offered, if it is not. */
    std::optional<std::string> FindDoubtOfOffers();
    /** A warning if a measured node has a sender that is neither watched nor on a watched port. */
    BlindSpots::Warnings CheckUnwatched() const;

  private:
    void AddProbe(uint32_t index);
    void WatchApplicationsOn(uint16_t port);
    std::vector<Ptr<Application>> GetUnwatched() const;

    MeasuredRun& m_run;
    std::vector<std::unique_ptr<TrafficProbe>> m_probes;
    std::set<Ptr<Application>> m_watched;
    bool m_tapsSockets{false};
    std::shared_ptr<bool> m_isAlive{std::make_shared<bool>()}; //!< for events that may outlast it
};

} // namespace ns3::hopcast

#endif
