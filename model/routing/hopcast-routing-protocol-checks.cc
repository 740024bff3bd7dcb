// SPDX-License-Identifier: GPL-2.0-only
/* What a RoutingProtocol tells the user as it starts. */
#include "hopcast-routing-protocol.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/mobility-model.h"
#include "ns3/string.h"

namespace ns3::hopcast
{

void
RoutingProtocol::CheckDevice(Ptr<NetDevice> device) const
{
    std::string type = device->GetInstanceTypeId().GetName();
    NS_ABORT_MSG_UNLESS(device->IsBroadcast(),
                        "hopcast cannot use the " << type << " of node "
                                                  << device->GetNode()->GetId()
                                                  << ", which cannot broadcast.");
    if (!IsAdHocRadio(device) && hc_protocol_needs_link_failures(m_protocol))
    {
        Warn(std::string(GetInfo().name) +
             " relies on the device to learn of broken links, and this " + type +
             " reports none, as it is no ad hoc radio. A route or tree over a broken link can stay "
             "for good.");
    }
    BooleanValue hasFeedback(true);
    TimeValue helloInterval;
    GetAttributeFailSafe("LinkFeedback", hasFeedback);
    GetAttributeFailSafe("HelloInterval", helloInterval);
    if (!hasFeedback.Get() && helloInterval.Get().IsZero())
    {
        Warn(std::string(GetInfo().name) +
             " notices no broken link with LinkFeedback off, unless it has a HelloInterval.");
    }
    if (StringValue service; GetAttributeFailSafe("LocationService", service))
    {
        if (service.Get() == "free")
        {
            Warn(std::string(GetInfo().name) +
                 " is told each destination's position for free. No message or delay is counted "
                 "for that.");
        }
        NS_ABORT_MSG_UNLESS(device->GetNode()->GetObject<MobilityModel>(),
                            GetInfo().name << " routes by position, but node "
                                           << device->GetNode()->GetId()
                                           << " has no mobility model.");
    }
}

} // namespace ns3::hopcast
