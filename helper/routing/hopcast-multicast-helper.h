// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MULTICAST_HELPER_H
#define HOPCAST_MULTICAST_HELPER_H

#include "ns3/hopcast-routing-helper.h"

#include <memory>

namespace ns3
{

class DsrHelper;

namespace hopcast
{

/** Installs a multicast protocol of the core over a unicast protocol. */
class MulticastHelper : public RoutingHelper
{
  public:
    /** Throws std::invalid_argument as RoutingHelper does. */
    explicit MulticastHelper(const std::string& protocol, const std::string& family = "");

    /** Takes a copy, as SetRoutingHelper does. Without it, the protocol's own choice runs. */
    void SetUnicast(const Ipv4RoutingHelper& unicast);

    /** DSR is then installed with the addresses, and needs no DsrMainHelper. */
    void SetUnicast(const DsrHelper& dsr);

    MulticastHelper* Copy() const override;
    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override;

  private:
    std::shared_ptr<const Ipv4RoutingHelper> m_unicast;
};

} // namespace hopcast

/** Simplified Multicast Forwarding: "smf-cf", "smf-smpr", "smf-nsmpr", "smf-ecds", "smf-mprcds". */
class SmfHelper : public hopcast::MulticastHelper
{
  public:
    explicit SmfHelper(const std::string& variant = "smf-cf")
        : MulticastHelper(variant, "smf")
    {
    }
};

/** Scalable SMF: "ssmf", "ssmf-simple" or "ssmf-measured". */
class SsmfHelper : public hopcast::MulticastHelper
{
  public:
    explicit SsmfHelper(const std::string& variant = "ssmf")
        : MulticastHelper(variant, "ssmf")
    {
    }
};

/** Ad hoc source-specific multicast: "assm" or "assm-triggered". */
class AssmHelper : public hopcast::MulticastHelper
{
  public:
    explicit AssmHelper(const std::string& variant = "assm")
        : MulticastHelper(variant, "assm")
    {
    }
};

/** hopcast-m, our own design for multicast. */
class HopcastMulticastHelper : public hopcast::MulticastHelper
{
  public:
    HopcastMulticastHelper()
        : MulticastHelper("hopcast-m")
    {
    }
};

/** The On-Demand Multicast Routing Protocol. */
class OdmrpHelper : public hopcast::MulticastHelper
{
  public:
    OdmrpHelper()
        : MulticastHelper("odmrp")
    {
    }
};

/** Adaptive Demand-Driven Multicast Routing. */
class AdmrHelper : public hopcast::MulticastHelper
{
  public:
    AdmrHelper()
        : MulticastHelper("admr")
    {
    }
};

/** NVSP's multicast extension. */
class NvspMHelper : public hopcast::MulticastHelper
{
  public:
    NvspMHelper()
        : MulticastHelper("nvsp-m")
    {
    }
};

/** The Bandwidth Efficient Multicast Routing Protocol. */
class BemrpHelper : public hopcast::MulticastHelper
{
  public:
    BemrpHelper()
        : MulticastHelper("bemrp")
    {
    }
};

/** Multicast AODV. */
class MaodvHelper : public hopcast::MulticastHelper
{
  public:
    MaodvHelper()
        : MulticastHelper("maodv")
    {
    }
};

/** The core-based tree of the CGSR paper. SetOwner names a group's core. */
class CbtHelper : public hopcast::MulticastHelper
{
  public:
    CbtHelper()
        : MulticastHelper("cbt")
    {
    }
};

} // namespace ns3

#endif
