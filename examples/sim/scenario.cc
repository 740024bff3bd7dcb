// SPDX-License-Identifier: GPL-2.0-only
#include "scenario.h"

#include "parameters.h"

#include "ns3/hopcast-movement-file.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-text.h"
#include "ns3/hopcast-traffic-helper.h"
#include "ns3/simulator.h"

#ifdef HOPCAST_NETANIM
#include "ns3/animation-interface.h"
#endif

#include <filesystem>
#include <stdexcept>
#include <unistd.h>

namespace ns3::hopcast::sim
{

namespace
{

/** A chain's or grid's step: neighbours hear each other, and diagonal ones do not. */
constexpr double SPACING_IN_RANGES = 0.8;

/** Runs a step, and puts the option that it concerns in front of any complaint. */
template <typename Step>
auto
Concerning(const std::string& option, Step step)
try
{
    return step();
}

catch (const std::invalid_argument& error)
{
    throw std::invalid_argument("--" + option + ": " + error.what());
}

/** ns-3 would abort on a file that it cannot write. */
void
CheckWritable(const std::string& option, const std::string& path)
{
    namespace fs = std::filesystem;
    std::error_code ignored;
    fs::path folder = fs::absolute(path, ignored).parent_path();
    if (!fs::is_directory(folder, ignored) || access(folder.c_str(), W_OK) != 0 ||
        (option == "anim" && fs::is_directory(path, ignored)))
    {
        throw std::invalid_argument("--" + option + "=" + path +
                                    ": needs a file name in a folder that can be written to");
    }
}

std::vector<Flow>
ParsePairs(const std::string& text, uint32_t nodeCount)
{
    Option node{"", int64_t{0}, "", 0, nodeCount - 1.0};
    std::vector<Flow> flows;
    for (const std::string& pair : SplitList(text))
    {
        std::vector<std::string> ends = SplitList(pair, ':');
        flows.push_back(Concerning("pairs=" + pair, [&] {
            if (ends.size() != 2 || ParseNumber(ends[0]) == ParseNumber(ends[1]))
            {
                throw std::invalid_argument("allowed: two different nodes, as source:destination");
            }
            return Flow{static_cast<uint32_t>(std::get<int64_t>(ParseValue(node, ends[0]))),
                        static_cast<uint32_t>(std::get<int64_t>(ParseValue(node, ends[1])))};
        }));
    }
    return flows;
}

} // namespace

Scenario::Scenario(Options& options)
    : m_options(options),
      m_start(Seconds(options.Number("warmup"))),
      m_stop(m_start + Seconds(options.Number("duration"))),
      m_end(m_stop + Seconds(options.Number("drain")))
{
    if (!options.Text("anim").empty())
    {
#ifndef HOPCAST_NETANIM
        throw std::invalid_argument("--anim: this build has no netanim module");
#endif
        CheckWritable("anim", options.Text("anim"));
    }
    ConfigureProtocol();
    PlaceNodes();
    StackHelper stack(options.Text("protocol"));
    stack.SetFillArp(options.Flag("fillArp"));
    Ipv4InterfaceContainer interfaces = stack.Install(InstallRadios());
    m_measurement = std::make_unique<Measurement>(m_nodes, options.Number("range"));
    m_measurement->SetWindow(m_start, m_stop);
    StartTraffic(interfaces);
    ScheduleSnapshots();
}

void
Scenario::ConfigureProtocol()
{
    const ProtocolInfo& protocol = GetProtocol(m_options.Text("protocol"));
    if (HasParameter(protocol, "Range") && !m_options.WasGiven(protocol.type.GetName() + "::Range"))
    {
        SetParameter(protocol, "Range", FormatNumber(m_options.Number("range")));
    }
    for (const std::string& setting : SplitList(m_options.Text("set")))
    {
        Concerning("set=" + setting, [&] {
            std::vector<std::string> parts = SplitList(setting, '=');
            if (parts.size() != 2)
            {
                throw std::invalid_argument("allowed: Name=value");
            }
            SetParameter(protocol, parts[0], parts[1]);
        });
    }
}

void
Scenario::PlaceNodes()
{
    if (!m_options.Text("movement").empty())
    {
        auto file =
            Concerning("movement", [&] { return MovementFile(m_options.Text("movement")); });
        m_options.Resolve("nodes", int64_t{file.GetNodeCount()});
        m_nodes.Create(file.GetNodeCount());
        file.Install(m_nodes);
        return;
    }
    if (m_options.Number("spacing") == 0)
    {
        m_options.Resolve("spacing", SPACING_IN_RANGES * m_options.Number("range"));
    }
    MovementHelper movement;
    movement.SetModel(m_options.Text("mobility"));
    movement.SetField(m_options.Number("width"), m_options.Number("height"));
    movement.SetSpeed(m_options.Number("minSpeed"), m_options.Number("maxSpeed"));
    movement.SetPause(Seconds(m_options.Number("pause")));
    movement.SetSpacing(m_options.Number("spacing"));
    m_nodes.Create(m_options.Count("nodes"));
    movement.Install(m_nodes);
}

NetDeviceContainer
Scenario::InstallRadios()
{
    RadioHelper radio;
    radio.SetRange(m_options.Number("range"));
    Concerning("dataRate", [&] { radio.SetDataRate(m_options.Number("dataRate")); });
    radio.SetRtsCts(m_options.Flag("rtsCts"));
    if (!m_options.Text("pcap").empty())
    {
        CheckWritable("pcap", m_options.Text("pcap"));
        radio.EnablePcap(m_options.Flag("check") ? "" : m_options.Text("pcap"));
    }
    return radio.Install(m_nodes);
}

void
Scenario::StartTraffic(const Ipv4InterfaceContainer& interfaces)
{
    uint32_t nodeCount = m_nodes.GetN();
    std::vector<Flow> flows = ParsePairs(m_options.Text("pairs"), nodeCount);
    if (flows.empty())
    {
        uint32_t count = m_options.Count("flows");
        if (!m_options.WasGiven("flows"))
        {
            count = nodeCount < 2 ? 0 : std::min(count, nodeCount);
        }
        flows = Concerning("flows", [&] { return ChooseFlows(nodeCount, count); });
    }
    std::string pairs;
    for (const Flow& flow : flows)
    {
        pairs += (pairs.empty() ? "" : ",") + std::to_string(flow.source) + ":" +
                 std::to_string(flow.destination);
    }
    m_options.Resolve("flows", static_cast<int64_t>(flows.size()));
    m_options.Resolve("pairs", pairs);

    TrafficHelper traffic;
    traffic.SetRate(m_options.Number("rate"));
    traffic.SetSize(m_options.Count("size"));
    traffic.SetStagger(Seconds(m_options.Number("stagger")));
    m_measurement->Watch(traffic.Install(interfaces, flows, m_start, m_stop));
}

void
Scenario::ScheduleSnapshots()
{
    Option time{"", 0.0, "", 0, m_end.GetSeconds()};
    for (const std::string& text : SplitList(m_options.Text("snapshots")))
    {
        auto seconds = Concerning("snapshots=" + text, [&] { return ParseValue(time, text); });
        Time when = std::min(Seconds(std::get<double>(seconds)), m_end);
        Simulator::Schedule(when, &Scenario::TakeSnapshot, this);
    }
}

void
Scenario::TakeSnapshot()
{
    Json positions = Json::Array();
    Json hops = Json::Array();
    for (uint32_t i = 0; i < m_nodes.GetN(); i++)
    {
        Vector place = m_nodes.Get(i)->GetObject<MobilityModel>()->GetPosition();
        positions.Push(Json::Array().Push(place.x).Push(place.y).Push(place.z));
        Json row = Json::Array();
        for (const auto& count : m_measurement->GetOracle().GetHops(i))
        {
            row.Push(count);
        }
        hops.Push(row);
    }
    m_snapshots.Push(Json::Object()
                         .Add("time", Now().GetSeconds())
                         .Add("positions", positions)
                         .Add("hops", hops));
}

Json
Scenario::GetConfig() const
{
    return m_options.ToJson()
        .Add("parameters", GetParameters(GetProtocol(m_options.Text("protocol"))))
        .Add("hopcastVersion", HOPCAST_VERSION)
        .Add("ns3Version", HOPCAST_NS3_VERSION);
}

Json
Scenario::GetUnusedOptions() const
{
    bool hasFile = !m_options.Text("movement").empty();
    std::string model = hasFile ? "" : m_options.Text("mobility");
    bool isMoving = model.find("waypoint") != std::string::npos;
    bool hasField = isMoving || model == "static";
    const std::pair<const char*, bool> uses[] = {
        {"mobility", !hasFile},
        {"width", hasField},
        {"height", hasField},
        {"minSpeed", isMoving},
        {"maxSpeed", isMoving},
        {"pause", isMoving},
        {"spacing", !hasFile && !hasField},
    };
    Json unused = Json::Array();
    for (const auto& [option, isUsed] : uses)
    {
        if (!isUsed)
        {
            unused.Push(option);
        }
    }
    return unused;
}

Json
Scenario::Run()
{
#ifdef HOPCAST_NETANIM
    std::optional<AnimationInterface> animation;
    if (!m_options.Text("anim").empty())
    {
        animation.emplace(m_options.Text("anim"));
        animation->SetMaxPktsPerTraceFile(UINT64_MAX);
    }
#endif
    Simulator::Stop(m_end);
    Simulator::Run();
    Json results = m_measurement->GetResults().ToJson();
    return m_options.Text("snapshots").empty() ? results : results.Add("snapshots", m_snapshots);
}

} // namespace ns3::hopcast::sim
