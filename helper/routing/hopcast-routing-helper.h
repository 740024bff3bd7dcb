// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ROUTING_HELPER_H
#define HOPCAST_ROUTING_HELPER_H

#include "ns3/ipv4-routing-helper.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

#include <memory>
#include <string>

namespace ns3
{

namespace hopcast
{

/** Installs a unicast protocol of the core, by the name that hopcast-sim knows it by. */
class RoutingHelper : public Ipv4RoutingHelper
{
  public:
    /**
     * Throws std::invalid_argument for a name that is unknown, or does not start with `family` or
     * one of the parts that "|" divides it into.
     */
    explicit RoutingHelper(const std::string& protocol, const std::string& family = "");

    /** Sets an attribute of the protocols that are created from now on. */
    void Set(const std::string& name, const AttributeValue& value);

    /**
     * Call it after the Internet stack is installed. It covers the unicast protocol under a
     * multicast one too. @return the number of streams taken
     */
    int64_t AssignStreams(NodeContainer nodes, int64_t stream);

    RoutingHelper* Copy() const override;
    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override;

  protected:
    RoutingHelper(const std::string& protocol, const std::string& family, bool isMulticast);

  private:
    ObjectFactory m_factory;
};

/**
 * The helper of any unicast protocol that GetProtocol finds. Throws std::invalid_argument.
 *
 * hopcast's protocols learn their neighbours' link addresses without ARP. For a fair comparison,
 * any other gets FillArpCaches, unless `fillsArp` is false.
 */
std::unique_ptr<Ipv4RoutingHelper> MakeUnicastHelper(const std::string& name, bool fillsArp = true);

/** Fixes the streams of all routing protocols on a node. @return the number of streams taken */
int64_t AssignRoutingStreams(Ptr<Node> node, int64_t stream);

/** Greedy perimeter stateless routing. It is in this namespace, as users have their own. */
class GpsrHelper : public RoutingHelper
{
  public:
    GpsrHelper()
        : RoutingHelper("gpsr")
    {
    }
};

/** AODV with several paths. Likewise. */
class AomdvHelper : public RoutingHelper
{
  public:
    AomdvHelper()
        : RoutingHelper("aomdv")
    {
    }
};

/** Greedy forwarding by position, which backs out of dead ends. Likewise. */
class GreedyHelper : public RoutingHelper
{
  public:
    GreedyHelper()
        : RoutingHelper("greedy")
    {
    }
};

} // namespace hopcast

/** Node velocity-based stable path routing: "nvsp" or "nvsp-slow-first". */
class NvspHelper : public hopcast::RoutingHelper
{
  public:
    explicit NvspHelper(const std::string& variant = "nvsp")
        : RoutingHelper(variant, "nvsp")
    {
    }
};

/** The flow-oriented routing protocol. Set its attribute Range to the radio's. */
class ForpHelper : public hopcast::RoutingHelper
{
  public:
    ForpHelper()
        : RoutingHelper("forp")
    {
    }
};

/** Minimum-hop routing by flooded discovery. */
class MinHopHelper : public hopcast::RoutingHelper
{
  public:
    MinHopHelper()
        : RoutingHelper("minhop")
    {
    }
};

/** hopcast-u, our own design for unicast. */
class HopcastUnicastHelper : public hopcast::RoutingHelper
{
  public:
    HopcastUnicastHelper()
        : RoutingHelper("hopcast-u")
    {
    }
};

/** AODV with link-layer feedback and the settings of ns-2. */
class AodvLlHelper : public hopcast::RoutingHelper
{
  public:
    AodvLlHelper()
        : RoutingHelper("aodv-ll")
    {
    }
};

/** OLSR with link-layer notification. */
class OlsrLlHelper : public hopcast::RoutingHelper
{
  public:
    OlsrLlHelper()
        : RoutingHelper("olsr-ll")
    {
    }
};

/** AODV by expected transmissions. */
class AodvEtxHelper : public hopcast::RoutingHelper
{
  public:
    AodvEtxHelper()
        : RoutingHelper("aodv-etx")
    {
    }
};

/** AODV that prefers relays with more energy left. */
class AodvEnergyHelper : public hopcast::RoutingHelper
{
  public:
    AodvEnergyHelper()
        : RoutingHelper("aodv-energy")
    {
    }
};

/** OLSR by expected transmissions. */
class OlsrEtxHelper : public hopcast::RoutingHelper
{
  public:
    OlsrEtxHelper()
        : RoutingHelper("olsr-etx")
    {
    }
};

/** Babel, which prefers the links that lose least. */
class BabelHelper : public hopcast::RoutingHelper
{
  public:
    BabelHelper()
        : RoutingHelper("babel")
    {
    }
};

/** Fisheye state routing. */
class FsrHelper : public hopcast::RoutingHelper
{
  public:
    FsrHelper()
        : RoutingHelper("fsr")
    {
    }
};

/** Landmark routing. Nodes whose addresses agree in PrefixLength bits are a group. */
class LanmarHelper : public hopcast::RoutingHelper
{
  public:
    LanmarHelper()
        : RoutingHelper("lanmar")
    {
    }
};

/** Direction forwarding on landmark routing. */
class DfrHelper : public hopcast::RoutingHelper
{
  public:
    DfrHelper()
        : RoutingHelper("dfr")
    {
    }
};

/** Routing over clusters, and its flat baseline: "cgsr", "dscr" or "flat-dsdv". */
class CgsrHelper : public hopcast::RoutingHelper
{
  public:
    explicit CgsrHelper(const std::string& variant = "cgsr")
        : RoutingHelper(variant, "cgsr|dscr|flat-dsdv")
    {
    }
};

/** QGeo: forwarding by position, with values that nodes learn. */
class QgeoHelper : public hopcast::RoutingHelper
{
  public:
    QgeoHelper()
        : RoutingHelper("qgeo")
    {
    }
};

/** Q-routing: nodes learn how long each way takes. */
class QRoutingHelper : public hopcast::RoutingHelper
{
  public:
    QRoutingHelper()
        : RoutingHelper("q-routing")
    {
    }
};

} // namespace ns3

#endif
