// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RESULTS_H
#define HOPCAST_RESULTS_H

#include "ns3/hopcast-json.h"

#include <map>
#include <vector>

namespace ns3::hopcast
{

/** The reasons for a drop outside the core, as keys of Results::drops. */
namespace drops
{
inline constexpr const char* QUEUE_FULL = "queueFull";
inline constexpr const char* QUEUE_TIMEOUT = "queueTimeout";
inline constexpr const char* ARP = "arp";
inline constexpr const char* BAD_CHECKSUM = "badChecksum";
inline constexpr const char* UNTRACED = "untraced";
inline constexpr const char* MISBEHAVIOUR = "misbehaviour";
inline constexpr const char* ALL[] =
    {QUEUE_FULL, QUEUE_TIMEOUT, ARP, BAD_CHECKSUM, UNTRACED, MISBEHAVIOUR};
} // namespace drops

/** The keys that Results::losses has beside those of Results::drops. */
namespace losses
{
inline constexpr const char* BROKEN_LINK = "brokenLink";
inline constexpr const char* WEAK_LINK = "weakLink";
inline constexpr const char* UNHEARD = "unheard";
inline constexpr const char* NOT_RELAYED = "notRelayed";
inline constexpr const char* NOT_SENT = "notSent";
inline constexpr const char* BEYOND_REACH = "beyondReach";
inline constexpr const char* ALL[] =
    {BROKEN_LINK, WEAK_LINK, UNHEARD, NOT_RELAYED, NOT_SENT, BEYOND_REACH};
} // namespace losses

/** One node's battery, when the results were read. */
struct BatteryReading
{
    uint32_t node;               //!< its ID
    double capacity;             //!< J
    double left;                 //!< J
    std::optional<double> death; //!< s
};

/** What a Measurement found. The manual defines each metric. An undefined one is empty. */
struct Results
{
    /** It rises when a metric comes to mean something else. Runs of two versions do not mix. */
    static constexpr int DEFINITIONS = 2;

    uint64_t sent{0};
    uint64_t expected{0};
    uint64_t reachable{0};
    uint64_t delivered{0};
    uint64_t duplicates{0};
    std::optional<double> deliveryRatio;
    std::optional<double> reachableDeliveryRatio;
    uint64_t deliveredBytes{0};
    std::optional<double> throughput;   //!< b/s
    std::optional<double> transferRate; //!< b/s
    std::optional<double> meanDelay;    //!< s
    std::optional<double> medianDelay;  //!< s
    std::optional<double> delay95;      //!< s
    std::optional<double> delay99;      //!< s
    std::optional<double> meanHops;
    std::optional<double> shortestHops;
    uint64_t controlPackets{0};
    uint64_t controlBytes{0};
    std::optional<double> routingOverhead; //!< b/s a node
    std::optional<double> routesPerNode;
    uint64_t arpPackets{0};
    uint64_t dataTransmissions{0};
    uint64_t dataBytes{0};
    uint64_t queryTransmissions{0};
    uint64_t transmissions{0};
    uint64_t frames{0};
    std::optional<double> transmissionsPerDelivery;
    uint64_t joins{0};
    uint64_t joinsServed{0};
    std::optional<double> joinLatency; //!< s
    uint64_t repairsAwaited{0};
    uint64_t repairsDone{0};
    uint64_t repairsAfterLoss{0};
    std::optional<double> repairLatency; //!< s
    std::optional<uint64_t> repairOverhead;
    std::optional<double> repairBackground;
    std::optional<double> routeLifetime; //!< s
    std::optional<double> treeLifetime;  //!< s
    std::optional<double> treeEdges;
    std::optional<double> treeHops;
    std::optional<double> treeShare;
    std::optional<uint64_t> headChanges;
    std::optional<double> meanClusters;
    std::optional<uint64_t> reconfigurations;
    std::optional<uint64_t> loopsRemoved;
    std::optional<double> ackLatency; //!< s
    std::optional<double> ackShare;
    std::optional<double> graftLatency; //!< s
    std::optional<double> treeOverhead;
    double energy{0};                      //!< J
    std::optional<double> energyPerPacket; //!< J
    std::map<std::string, uint64_t> drops;
    std::map<std::string, uint64_t> messages;
    std::map<std::string, uint64_t> events;
    std::vector<std::string> warnings;   //!< why some are empty, and what none shows
    std::optional<double> batteryEnergy; //!< J
    std::optional<double> firstDeath;    //!< s
    bool knowsLinks{true};               //!< if not, the counts that need the oracle mean nothing
    uint64_t retries{0};
    uint64_t vainRetries{0};
    uint64_t macFrames{0};
    double airtime{0}; //!< s
    std::map<std::string, uint64_t> losses;
    std::optional<double> onTimeRatio;
    uint64_t deliveredInWindow{0};
    uint64_t arpBytes{0};
    uint64_t headerBytes{0};
    uint64_t queryBytes{0};
    uint64_t setUpPackets{0};
    uint64_t setUpBytes{0};
    std::optional<double> idleEnergy; //!< J
    bool knowsOffers{true};           //!< if not, sent, expected and reachable mean nothing
    bool knowsArrivals{true};         //!< if not, the counts of deliveries mean nothing
    bool knowsVainRetries{true};
    std::optional<double> fewestTransmissions;
    std::optional<double> halfDeath; //!< s
    std::optional<double> aliveShare;
    std::vector<BatteryReading> batteries; //!< of the measured nodes that have one
    uint64_t detections{0};
    std::optional<double> detectedShare;
    uint64_t falseAccusations{0};
    std::optional<double> timeToDetect; //!< s

    /** Each empties all that rests on one thing, and gives the reason among the warnings. */
    void ForgetLinks(const std::string& reason);
    void ForgetOffers(const std::string& reason);
    void ForgetArrivals(const std::string& reason);

    /** With a zero for every name that the counts can have. */
    static Results MakeBlank();

    Json ToJson() const;
    /** The same without the warnings, the version of the definitions and the batteries. */
    Json GetMetrics() const;

  private:
    void ForgetRatios();
};

/** Where one packet went. */
struct Trail
{
    uint32_t source;
    std::vector<uint32_t> receivers;
    std::vector<uint32_t> senders;            //!< that gave it to their radios
    std::vector<std::vector<uint32_t>> paths; //!< from the source to each receiver that it reached
};

/** Prints the results as one JSON object. */
std::ostream& operator<<(std::ostream& stream, const Results& results);

/** A sum and a count, whose mean is undefined until there is a value. */
struct Mean
{
    double sum{0};
    uint64_t count{0};

    void Add(double value)
    {
        sum += value;
        count++;
    }

    std::optional<double> Get() const
    {
        return count > 0 ? std::optional(sum / static_cast<double>(count)) : std::nullopt;
    }
};

/** A set of values, whose statistics are undefined if it is empty. */
class Spread
{
  public:
    explicit Spread(std::vector<double> values);

    std::optional<double> GetMean() const;
    /** By nearest rank. */
    std::optional<double> GetPercentile(size_t percent) const;

  private:
    std::vector<double> m_sorted;
};

} // namespace ns3::hopcast

#endif
