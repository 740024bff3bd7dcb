// SPDX-License-Identifier: GPL-2.0-only
#include "option-table.h"

#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-misbehaviour-helper.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/hopcast-traffic-helper.h"

#include <regex>

namespace ns3::hopcast::sim
{

namespace
{

constexpr double MOST_NODES = 100000;
constexpr double LONGEST_S = 1e7;
constexpr double FARTHEST_M = 1e6;
constexpr double FASTEST_M_PER_S = 1e4;
constexpr double FASTEST_MEGABITS = 122;
constexpr double MOST_J = 1e12;
constexpr double MOST_W = 1e6;

Option
Count(const char* name, int64_t initial, double min, double max, const char* help)
{
    return {name, initial, help, min, max};
}

Option
Number(const char* name, double initial, double min, double max, const char* help)
{
    return {name, initial, help, min, max};
}

Option
Flag(const char* name, const char* help, bool initial = false)
{
    return {name, initial, help};
}

Option
Text(const char* name, const char* help)
{
    return {name, std::string(), help};
}

/** The first choice is the default. */
Option
Choice(const char* name, const std::vector<std::string>& choices, const std::string& help)
{
    std::string list;
    for (const std::string& choice : choices)
    {
        list += " " + choice;
    }
    return {name, choices.front(), help + ":" + list, 0, 0, choices};
}

Option
Automatic(Option option)
{
    option.isAutomatic = true;
    return option;
}

std::vector<std::string>
GetProtocolNames()
{
    std::vector<std::string> names;
    for (const ProtocolInfo& protocol : GetProtocols())
    {
        names.push_back(protocol.name);
    }
    return names;
}

std::vector<std::string>
GetMisbehaviours()
{
    std::vector<std::string> kinds = MisbehaviourHelper::GetKinds();
    kinds.insert(kinds.begin(), "none");
    return kinds;
}

} // namespace

std::vector<Option>
MakeOptionTable()
{
    return {
        Choice("protocol", GetProtocolNames(), "The routing protocol"),
        Text("load", "Shared libraries with protocols of your own: plug-ins, or ns-3 types"),
        Text("policy", "The Python file of the protocol policy; --protocol=policy:FILE sets both"),
        Automatic(Text("unicast",
                       "The unicast protocol under a multicast one; by default its own choice")),
        Text("set", "Parameters, as Name=value,Unicast.Name=value,Radio.Name=value"),

        Choice("radio", RadioHelper::GetModels(), "The link model"),
        Automatic(Choice("standard",
                         WifiProfile::GetNames(),
                         "The standard of 802.11, by default b or g as the data rate implies")),
        Choice("propagation", Propagation::GetModels(), "A sharp range, or a loss model"),
        Number("lossExponent", 3, 1, 10, "The exponent of log-distance loss"),
        Number("range",
               250,
               0.001,
               FARTHEST_M,
               "Reception range, m; with a loss model it sets the power"),
        Automatic(Number("txPower",
                         0,
                         -100,
                         200,
                         "With a loss model, the power in dBm, which then sets the range")),
        Automatic(Number("senseRange",
                         0,
                         0.001,
                         FARTHEST_M,
                         "Range of carrier sense, and without a loss model of interference, m; by "
                         "default the range")),
        Choice("fading", Propagation::GetFadings(), "Fading of each reception"),
        Number("nakagamiM", 3, 0.5, 1000, "The shape of Nakagami fading; 1 is Rayleigh's"),
        Number("shadowingDeviation", 4, 0, 30, "The standard deviation of shadowing, dB"),
        Number("shadowingDistance",
               25,
               0,
               FARTHEST_M,
               "How far a link's ends move before its shadow is new, m; 0 draws it for each frame"),
        Text("buildings", "A SUMO file of polygons; its buildings weaken signals"),
        Text(
            "links",
            "A table of measured links: from,to,delivery and perhaps time; it sets the node count"),
        Number("dataRate",
               2,
               1,
               FASTEST_MEGABITS,
               "Rate of unicast frames, Mb/s; about 6 by default with a standard other than b"),
        Automatic(Number("broadcastRate",
                         0,
                         1,
                         54,
                         "Rate of broadcasts, Mb/s; by default the same, or 6 for n, ac and ax")),
        Flag("rtsCts", "Send RTS and CTS before each unicast frame"),
        Flag("fillArp",
             "Nodes know each other's link addresses, so that no protocol pays for ARP",
             true),

        Count("nodes", 50, 1, MOST_NODES, "Number of nodes"),
        Number("width", 1000, 1, FARTHEST_M, "Width of the field, m"),
        Number("height", 1000, 1, FARTHEST_M, "Height of the field, m"),
        Number("depth", 0, 0, FARTHEST_M, "The field's third side, upwards, m"),
        Choice("mobility", MovementHelper::GetModels(), "How nodes stand or move"),
        Number("minSpeed", 1, 0, FASTEST_M_PER_S, "Lowest speed, m/s"),
        Number("maxSpeed", 10, 0, FASTEST_M_PER_S, "Highest speed, m/s; at 0 all stand still"),
        Number("pause", 0, 0, LONGEST_S, "Pause at each waypoint, s"),
        Automatic(Number("legTime",
                         0,
                         0.001,
                         LONGEST_S,
                         "Time of a walk's leg, s; by default that for a quarter of the field")),
        Automatic(Number("spacing",
                         0,
                         0.001,
                         FARTHEST_M,
                         "Step of a chain or grid, m; by default 0.8 of the range")),
        Automatic(Count("subnets",
                        1,
                        1,
                        MOST_NODES,
                        "Subnets, which under --mobility=group each move together; by default 9 "
                        "there, else 1")),
        Automatic(Number("subnetWidth",
                         0,
                         1,
                         FARTHEST_M,
                         "Side of a moving subnet's square, m; by default the field's over the "
                         "root of their number")),
        Text("movement",
             "A table, GPX, a file of ns-2, ns-3, BonnMotion, SUMO or the ONE simulator, or a "
             "folder "
             "or list of logs; it sets the node count"),
        Text("movementColumns",
             "The only columns to read, as time,node,x,y or time,-,lat,lon,alt; or bonnmotion"),
        Choice("movementRadios",
               {"auto", "trace", "always"},
               "Whether a radio is on only while its node is in that file, or always"),

        Automatic(Count("flows",
                        15,
                        0,
                        MOST_NODES,
                        "Unicast flows between random nodes; by default 15, or none with groups")),
        Text("pairs",
             "The flows instead, as source:destination,source:destination with numbers or the "
             "movement file's names; or farthest"),
        Text("sink", "The node that every flow goes to, by its number or name"),
        Text("flowTable",
             "The flows instead, as a table: source,destination and perhaps "
             "rate,size,start,stop,packets,traffic"),
        Count("maxHops",
              MOST_NODES,
              1,
              MOST_NODES,
              "The farthest pair is no more hops apart than this"),
        Automatic(
            Count("groups",
                  1,
                  0,
                  MOST_NODES,
                  "Multicast groups; by default 1 with a multicast protocol or a group option")),
        Automatic(Count("groupSize", 10, 0, MOST_NODES, "Receivers in each group; by default 10")),
        Automatic(Count("sources", 1, 1, MOST_NODES, "Sources in each group; by default 1")),
        Choice("members", {"scattered", "clustered"}, "Receivers anywhere, or nearest the source"),
        Number("churn", 0, 0, 1e3, "Times a second that a group's member is replaced"),
        Flag("reliable", "Group packets ask for reliable forwarding, which ASSM offers"),
        Choice("jump",
               {"none", "member", "source"},
               "Who of the first group jumps to a random place"),
        Automatic(Number("jumpAt",
                         0,
                         0,
                         LONGEST_S,
                         "When, in s after the warm-up; by default at random in the middle third")),
        Choice("traffic",
               TrafficHelper::GetModels(),
               "UDP at a constant rate or with random gaps, TCP, or frames of varying size"),
        Text("videoTrace", "A video's frames, in a file as ns-3's UdpTraceClient takes it"),
        Count("videoDatagram",
              TrafficHelper::USUAL_VIDEO_DATAGRAM,
              1,
              TrafficHelper::LARGEST_SIZE,
              "Most bytes of a video's frame in one datagram"),
        Number("rate", 4, 1e-6, 1e5, "Packets a second of each flow or source; of a video, frames"),
        Count("size",
              512,
              1,
              TrafficHelper::LARGEST_SIZE,
              "Bytes of payload in a datagram or segment; of a video, in a frame on average"),
        Count("packets", 1000000000, 0, 1e9, "Packets after which each flow or source stops"),
        Count("ttl", 0, 0, 255, "TTL of the data packets; 0 leaves IP's"),
        Number("jitter",
               0,
               0,
               1,
               "Each packet is late at random by up to this share of the interval"),
        Number("burst", 1, 0.001, LONGEST_S, "With --burstPeriod, how long a source sends for, s"),
        Number("burstPeriod",
               0,
               0,
               LONGEST_S,
               "Time from one burst's start to the next, s; at 0 a source never pauses"),
        Number("stagger", 0, 0, LONGEST_S, "Flows start at random within this time, s"),

        Number("warmup", 20, 0, LONGEST_S, "Time before the traffic, s"),
        Number("duration", 100, 0.001, LONGEST_S, "Time of measured traffic, s"),
        Number("drain", 5, 0, LONGEST_S, "Time after it, for packets on their way, s"),
        Number("deadline", 0.15, 0, LONGEST_S, "A packet is on time if it arrives within this, s"),
        Flag("freeOverhearing",
             "Only intact frames for a node cost it energy to receive, as in the NVSP paper"),

        Choice("misbehave", GetMisbehaviours(), "How some nodes break the rules"),
        Number("misbehaving", 0, 0, 1, "Their share of all nodes"),
        Text("misbehavingNodes", "Those nodes instead, by number or name; wormholes two by two"),
        Number("misbehaveFrom",
               0,
               0,
               LONGEST_S,
               "When they begin, s from the start of the warm-up"),
        Number("misbehaveBurst",
               1,
               0.001,
               LONGEST_S,
               "With --misbehavePeriod, how long they go on for, s"),
        Number("misbehavePeriod",
               0,
               0,
               LONGEST_S,
               "Time from one such burst's start to the next, s; at 0 they never pause"),
        Automatic(Number("dropShare",
                         0,
                         0,
                         1,
                         "What a greyhole or wormhole drops; by default 0.5 for a greyhole without "
                         "bursts, 1 with them, and 0 for a wormhole")),
        Number("requestRate", 20, 0.001, 1e4, "Requests a second of a flooder"),

        Number("battery",
               0,
               0,
               MOST_J,
               "Each node's energy, J; it dies when that is spent. 0 is for no batteries"),
        Automatic(Number("maxBattery",
                         0,
                         0,
                         MOST_J,
                         "Each node's energy is drawn from --battery up to this, J")),
        Text("mains", "These nodes have no battery and never die, as 0,7"),
        Number("sendingDraw", PowerDraw().sending, 0, MOST_W, "What a radio draws as it sends, W"),
        Number("receivingDraw",
               PowerDraw().receiving,
               0,
               MOST_W,
               "What it draws as it receives, W"),
        Number("idleDraw", PowerDraw().idle, 0, MOST_W, "What it draws otherwise, W"),
        Number("constantDraw",
               0,
               0,
               MOST_W,
               "What a node draws from its battery beside that, as for flight, W"),

        Text("tables",
             "Write packets.csv, flows.csv, nodes.csv, series.csv and features.csv to this folder"),
        Number("tableStep",
               1,
               0.001,
               LONGEST_S,
               "Time that a row of series.csv or features.csv covers, s"),
        Text("pcap", "Write PREFIX-node-device.pcap for each node"),
        Text("anim", "Write this file for NetAnim"),
        Text("trace", "Write the run's events to this file, as lines of JSON"),
        Number("traceStep", 0.25, 0.001, LONGEST_S, "Time between the network's states in it, s"),
        Flag("traceChances", "Give each state the chance that a frame arrives, for each link"),
        Text("snapshots", "Report the network's state at these times, as 0,12.5"),
        Flag("list", "Print the protocols and their parameters as JSON, and stop"),
        Flag("check", "Print the resolved configuration and how the movement was read, and stop"),
    };
}

Json
ListOptions()
{
    Json options = Json::Array();
    for (const Option& option : MakeOptionTable())
    {
        Json choices = Json::Array();
        for (const std::string& choice : option.choices)
        {
            choices.Push(choice);
        }
        options.Push(Json::Object()
                         .Add("name", option.name)
                         .Add("default", option.isAutomatic ? "auto" : ToJson(option.value))
                         .Add("choices", choices)
                         .Add("help", option.help));
    }
    return options;
}

const char*
FindOverridingOption(const std::string& attribute)
{
    static const std::pair<const char*, const char*> overrides[] = {
        {"hopcast::.*NetDevice::BitRate|ConstantRateWifiManager::.*Mode", "dataRate"},
        {"hopcast::.*NetDevice::BroadcastRate|WifiRemoteStationManager::NonUnicastMode",
         "broadcastRate"},
        {"hopcast::.*NetDevice::RtsCts|WifiRemoteStationManager::RtsCtsThreshold", "rtsCts"},
        {"hopcast::RadioChannel::Range|RangePropagationLossModel::.*", "range"},
        {"(LogDistance|Friis|TwoRayGround)PropagationLossModel::.*",
         "range, --propagation or --lossExponent"},
        {"hopcast::FastNetDevice::Standard", "standard"},
        {"TcpSocket::SegmentSize", "size"},
        {"WifiPhy::TxPower(Start|End)|ThresholdPreambleDetectionModel::MinimumRssi", "range"},
        {"hopcast::RadioChannel::SenseRange|WifiPhy::(.*Sensitivity|CcaEdThreshold)", "senseRange"},
        {"hopcast::RadioChannel::RayleighFading|(NakagamiPropagationLossModel::m.|"
         "RandomPropagationLossModel::.*)",
         "fading"},
        {"hopcast::ShadowingLossModel::.*", "shadowingDeviation or --shadowingDistance"},
        {"hopcast::JakesLossModel::Frequency", "standard"},
        {"hopcast::TableLossModel::.*", "links"},
        {".*(RandomWaypoint|RandomWalk2d|GaussMarkov)MobilityModel::.*",
         "mobility and its options"},
    };
    for (const auto& [pattern, option] : overrides)
    {
        if (std::regex_match(attribute, std::regex(std::string("ns3::(") + pattern + ")")))
        {
            return option;
        }
    }
    return nullptr;
}

} // namespace ns3::hopcast::sim
