// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-link-loss.h"

#include "ns3/node.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(LinkLoss);

LinkEnd
LinkEnd::Of(const Ptr<MobilityModel>& mobility)
{
    Ptr<Node> node = mobility->GetObject<Node>();
    return {node ? node->GetId() : NO_NODE, mobility->GetPosition(), PeekPointer(mobility)};
}

TypeId
LinkLoss::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::LinkLoss").SetParent<PropagationLossModel>().SetGroupName("Hopcast");
    return type;
}

double
LinkLoss::GetLargestGainDb() const
{
    return 0;
}

double
LinkLoss::DoCalcRxPower(double dbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const
{
    constexpr double FAR_BELOW_NOISE_DBM = -200;
    return Apply(dbm, LinkEnd::Of(a), LinkEnd::Of(b), FAR_BELOW_NOISE_DBM);
}

int64_t
LinkLoss::DoAssignStreams(int64_t)
{
    return 0;
}

} // namespace ns3::hopcast
