// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_DSR_GUARD_H
#define HOPCAST_DSR_GUARD_H

#include "ns3/ip-l4-protocol.h"
#include "ns3/ipv4-interface.h"

#include <functional>

namespace ns3::hopcast
{

/**
 * Keeps packets from ns-3's DSR, which runs above IP. It would notice what is dropped below it,
 * send that again, and report a broken link.
 */
class DsrGuard : public IpL4Protocol
{
  public:
    /** True if the packet is to go no further. */
    using Test = std::function<bool(Ptr<Packet>, const Ipv4Header&)>;

    /** False if the node runs no DSR. */
    static bool Install(Ptr<Ipv4Interface> interface, Test swallows);

    int GetProtocolNumber() const override;
    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv4Header& header,
                     Ptr<Ipv4Interface> interface) override;
    RxStatus Receive(Ptr<Packet>, const Ipv6Header&, Ptr<Ipv6Interface>) override;
    void SetDownTarget(DownTargetCallback) override;
    void SetDownTarget6(DownTargetCallback6) override;
    DownTargetCallback GetDownTarget() const override;
    DownTargetCallback6 GetDownTarget6() const override;

  private:
    Ptr<IpL4Protocol> m_dsr;
    Test m_swallows;
};

} // namespace ns3::hopcast

#endif
