// SPDX-License-Identifier: GPL-2.0-only
#include "scenario.h"

#include "agent.h"
#include "animation.h"
#include "batteries.h"
#include "configure.h"
#include "jump.h"
#include "links.h"
#include "misbehaviour.h"
#include "movement.h"
#include "parameters.h"
#include "radio.h"
#include "snapshot.h"
#include "stock-limits.h"
#include "traced-links.h"
#include "traffic.h"

#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-movement-file.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-subnets.h"
#include "ns3/hopcast-text.h"
#include "ns3/hopcast-warnings.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"

#include <filesystem>
#include <stdexcept>
#include <unistd.h>

namespace ns3::hopcast::sim
{

namespace
{

/** A chain's or grid's step: neighbours hear each other, and diagonal ones do not. */
constexpr double SPACING_IN_RANGES = 0.8;
/** As in the DFR paper. */
constexpr uint32_t MOVING_SUBNETS = 9;

/** ns-3 would abort on a file that it cannot write. */
void
CheckWritable(const std::string& option, const std::string& path)
{
    namespace fs = std::filesystem;
    std::error_code ignored;
    fs::path folder = fs::absolute(path, ignored).parent_path();
    if (!fs::is_directory(folder, ignored) || access(folder.c_str(), W_OK) != 0 ||
        (option != "pcap" && fs::is_directory(path, ignored)))
    {
        throw std::invalid_argument("--" + option + "=" + path +
                                    ": needs a file name in a folder that can be written to");
    }
}

/** It is no refusal, since a study may give one attribute to several protocols. */
void
WarnOf(const AttributeWatch::Unused& attributes)
{
    for (const auto& [attribute, reason] : attributes)
    {
        Warn(Compose("--", attribute, " has no effect: ", reason, "."));
    }
}

} // namespace

Scenario::Scenario(Options& options)
    : m_options(options),
      m_attributes(options),
      m_start(Seconds(options.Number("warmup"))),
      m_stop(m_start + Seconds(options.Number("duration"))),
      m_end(m_stop + Seconds(options.Number("drain")))
{
    if (!options.Text("anim").empty())
    {
        Animation::CheckAvailable();
        CheckWritable("anim", options.Text("anim"));
    }
    if (!options.Text("trace").empty())
    {
        CheckWritable("trace", options.Text("trace"));
    }
    RadioHelper radio = ResolveRadio(options);
    ReadNodes(radio);
    PlaceNodes();
    if (!options.Text("buildings").empty())
    {
        m_buildings = ReadBuildings(options, m_file, m_nodes);
        radio.SetBuildings(*m_buildings);
    }
    ConfigureProtocols(options);
    m_hasAgent = Agent::IsWanted(options);
    CheckParameters();
    std::vector<FlowRow> rows = ResolveTraffic(options, m_file, m_nodeNames, {m_start, m_stop});
    Culprits culprits(options, m_nodes, m_nodeNames, rows);
    WarnOfNumberedNames(options, m_nodeNames);
    Ipv4InterfaceContainer interfaces = InstallStack(InstallRadios(radio), culprits.GetAll());
    culprits.Corrupt(m_nodes);
    m_measurement = std::make_unique<Measurement>(m_nodes, options.Number("range"));
    m_measurement->SetWindow(m_start, m_stop);
    m_measurement->SetDeadline(Seconds(options.Number("deadline")));
    m_measurement->SetFreeOverhearing(options.Flag("freeOverhearing"));
    PowerNodes(options, m_nodes, m_nodeNames, *m_measurement);
    m_groups = StartTraffic(options,
                            interfaces,
                            m_file,
                            m_nodeNames,
                            rows,
                            culprits.GetAll(),
                            {m_start, m_stop},
                            *m_measurement);
    ScheduleJump(options, m_nodes, m_groups, *m_measurement);
    ScheduleSnapshots();
    m_file.reset();
}

void
Scenario::ReadNodes(RadioHelper& radio)
{
    if (!m_options.Text("movement").empty())
    {
        m_file = Concerning("movement", [&] { return ReadMovementFile(m_options); });
        m_nodeNames = m_file->GetNodeNames();
        m_reading = m_file->GetReading();
        m_options.Resolve("nodes", int64_t{m_file->GetNodeCount()});
    }
    if (!m_options.Text("links").empty())
    {
        LinkFile links = ReadLinks(m_options, m_file);
        radio.SetLinks(links);
        m_nodeNames = links.GetNodeNames();
        m_options.Resolve("nodes", int64_t{links.GetNodeCount()});
    }
}

void
Scenario::PlaceNodes()
{
    uint32_t count = m_options.Count("nodes");
    bool hasTable = !m_options.Text("links").empty();
    bool hasGroups = !m_file && !hasTable && m_options.Text("mobility") == "group";
    m_options.Default("subnets", int64_t{hasGroups ? std::min(count, MOVING_SUBNETS) : 1});
    Concerning("subnets", [&] { GetPrefixLength(count, m_options.Count("subnets")); });

    MovementHelper movement;
    movement.SetModel(m_options.Text("mobility"));
    movement.SetField(m_options.Number("width"), m_options.Number("height"));
    movement.SetDepth(m_options.Number("depth"));
    movement.SetSpeed(m_options.Number("minSpeed"), m_options.Number("maxSpeed"));
    movement.SetPause(Seconds(m_options.Number("pause")));
    if (m_options.WasGiven("legTime"))
    {
        movement.SetLegTime(Seconds(m_options.Number("legTime")));
    }
    m_options.Default("legTime", movement.GetLegTime().GetSeconds());
    m_options.Default("spacing", SPACING_IN_RANGES * m_options.Number("range"));
    movement.SetSpacing(m_options.Number("spacing"));
    movement.SetGroupCount(m_options.Count("subnets"));
    m_options.Default("subnetWidth", movement.GetGroupWidth());
    movement.SetGroupWidth(m_options.Number("subnetWidth"));
    m_nodes.Create(count);
    if (m_file)
    {
        m_file->Install(m_nodes, m_stop);
        return;
    }
    hasTable ? MobilityHelper().Install(m_nodes) : movement.Install(m_nodes);
}

void
Scenario::CheckParameters() const
{
    for (const std::string& name : {m_options.Text("protocol"), m_options.Text("unicast")})
    {
        if (!name.empty())
        {
            std::vector<Option> parameters = GetOptions(GetProtocol(name));
            CheckStockLimits(GetProtocol(name), parameters, m_end);
            auto isWatching = [](const Option& parameter) {
                return parameter.name == "Watchdog" && parameter.value == Option::Value(true);
            };
            require::That(m_options.Text("radio") != "token" ||
                              std::none_of(parameters.begin(), parameters.end(), isWatching),
                          "Watchdog: the token radio overhears too little; allowed: wifi fast");
        }
    }
}

NetDeviceContainer
Scenario::InstallRadios(RadioHelper radio)
{
    if (!m_options.Text("pcap").empty())
    {
        CheckWritable("pcap", m_options.Text("pcap"));
        radio.EnablePcap(m_options.Flag("check") ? "" : m_options.Text("pcap"));
    }
    return radio.Install(m_nodes);
}

Ipv4InterfaceContainer
Scenario::InstallStack(const NetDeviceContainer& devices, const std::set<uint32_t>& culprits)
{
    StackHelper stack(m_options.Text("protocol"));
    if (!m_options.Text("unicast").empty())
    {
        stack.SetUnicast(m_options.Text("unicast"));
    }
    stack.SetGroups(ListGroupAddresses(m_options, m_file, culprits, {m_start, m_stop}));
    stack.SetFillArp(m_options.Flag("fillArp"));
    stack.SetSubnetCount(m_options.Count("subnets"));
    return stack.Install(devices);
}

void
Scenario::ScheduleSnapshots()
{
    Option time{"", 0.0, "", 0, m_end.GetSeconds()};
    for (const std::string& text : SplitList(m_options.Text("snapshots")))
    {
        auto seconds = Concerning("snapshots=" + text, [&] { return ParseValue(time, text); });
        Time when = std::min(Seconds(std::get<double>(seconds)), m_end);
        ScheduleCall(when,
                     [this] { m_snapshots.Push(TakeSnapshot(m_nodes, m_groups, *m_measurement)); });
    }
}

void
Scenario::StartTrace()
{
    m_trace.open(m_options.Text("trace"));
    if (!m_trace)
    {
        throw std::invalid_argument("--trace=" + m_options.Text("trace") +
                                    ": it cannot be written");
    }
    const TraceWriter& writer = m_measurement->StartJournal(m_trace);
    if (m_buildings)
    {
        TraceBuildings(*m_buildings, writer);
    }
    ScheduleCall(Time(), [this, &writer] { TraceState(writer); });
}

void
Scenario::TraceState(const TraceWriter& writer)
{
    Json state = TakeState(m_nodes, m_groups, *m_measurement);
    if (m_options.Flag("traceChances"))
    {
        state.Add("chances", ListChances(m_nodes, m_measurement->GetOracle()));
    }
    writer.Note("state", state);
    if (!m_trace)
    {
        Simulator::Stop(); // for CompleteTrace to report
    }
    // The run's end was scheduled first, so an event at that very time would not take place.
    Time next = std::min(Seconds(m_options.Number("traceStep")), m_end - TimeStep(1) - Now());
    if (next.IsStrictlyPositive())
    {
        ScheduleCall(next, [this, &writer] { TraceState(writer); });
    }
}

void
Scenario::CompleteTrace()
{
    m_measurement->CompleteJournal();
    m_trace.close();
    if (!m_trace)
    {
        throw std::invalid_argument("--trace=" + m_options.Text("trace") + ": writing it failed");
    }
}

Json
Scenario::GetConfig() const
{
    const std::string& unicast = m_options.Text("unicast");
    Json config = m_options.ToJson();
    if (m_reading && m_reading->origin)
    {
        config.Add("origin", DescribeOrigin(*m_reading->origin));
    }
    return config.Add("parameters", GetParameters(GetProtocol(m_options.Text("protocol"))))
        .Add("unicastParameters",
             unicast.empty() ? Json::Object() : GetParameters(GetProtocol(unicast)))
        .Add("radioParameters", GetRadioParameters(m_options))
        .Add("hopcastVersion", HOPCAST_VERSION)
        .Add("ns3Version", HOPCAST_NS3_VERSION);
}

Json
Scenario::GetUnusedOptions() const
{
    bool hasFile = !m_options.Text("movement").empty();
    bool hasTable = !m_options.Text("links").empty();
    bool hasModel = !hasFile && !hasTable;
    std::string model = !hasModel ? "" : m_options.Text("mobility");
    bool hasPauses = model.find("waypoint") != std::string::npos || model == "group";
    bool isMoving = hasPauses || model == "walk" || model == "gauss-markov";
    bool hasSpeed = m_options.Number("maxSpeed") > 0;
    bool hasField = isMoving || model == "static";
    bool hasJump = m_options.Text("jump") != "none";
    const std::string& traffic = m_options.Text("traffic");
    bool isVideoTraced = traffic == "video" && !m_options.Text("videoTrace").empty();
    bool hasRows = !m_options.Text("flowTable").empty(); // each with a traffic of its own
    const std::string& kind = m_options.Text("misbehave");
    const std::pair<const char*, bool> uses[] = {
        {"mobility", hasModel},
        {"range", !hasTable},
        {"movementColumns", hasFile},
        {"movementRadios", hasFile},
        {"width", hasField || hasJump},
        {"height", hasField || hasJump},
        {"depth", hasModel},
        {"lossExponent", m_options.Text("propagation") == "log-distance"},
        {"nakagamiM", m_options.Text("fading") == "nakagami"},
        {"shadowingDeviation", m_options.Text("fading") == "shadowing"},
        {"shadowingDistance", m_options.Text("fading") == "shadowing"},
        {"rate", (traffic != "tcp" && !isVideoTraced) || hasRows},
        {"size", !isVideoTraced || hasRows},
        {"jitter", traffic == "cbr" || hasRows},
        {"videoTrace", traffic == "video" || hasRows},
        {"videoDatagram", traffic == "video" || hasRows},
        {"minSpeed", isMoving && hasSpeed},
        {"maxSpeed", isMoving},
        {"pause", hasPauses && hasSpeed},
        {"legTime", model == "walk" && hasSpeed},
        {"maxHops", m_options.Text("pairs") == "farthest"},
        {"spacing", hasModel && !hasField},
        {"subnetWidth", model == "group"},
        {"members", m_options.Count("groups") > 0},
        {"reliable", GetProtocol(m_options.Text("protocol")).heedsReliability},
        {"constantDraw", m_options.Number("battery") > 0},
        {"mains", m_options.Number("battery") > 0},
        {"misbehaveFrom", kind != "none"},
        {"misbehavePeriod", kind != "none"},
        {"misbehaveBurst", kind != "none" && m_options.Number("misbehavePeriod") > 0},
        {"dropShare", kind == "greyhole" || kind == "wormhole"},
        {"requestRate", kind == "flooder"},
        {"policy", m_hasAgent},
        {"jumpAt", hasJump},
        {"burst", m_options.Number("burstPeriod") > 0},
        {"traceStep", !m_options.Text("trace").empty()},
        {"traceChances", !m_options.Text("trace").empty()},
        {"tableStep", !m_options.Text("tables").empty()},
        {"churn", m_options.Count("groups") > 0},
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
Scenario::Check(std::vector<std::string> warnings) const
{
    AttributeWatch::Unused attributes = m_attributes.Foresee();
    WarnOf(attributes);
    Json unused = GetUnusedOptions();
    for (const auto& [attribute, reason] : attributes)
    {
        unused.Push(attribute);
    }
    for (const std::string& warning : hopcast::GetWarnings())
    {
        warnings.push_back(warning);
    }
    Json json = Json::Object().Add("warnings", Json::Array(warnings)).Add("unused", unused);
    return m_reading ? json.Add("movement", Describe(*m_reading, m_nodeNames)) : json;
}

Json
Scenario::Run(const std::vector<std::string>& warnings)
{
    std::optional<Animation> animation;
    if (!m_options.Text("anim").empty())
    {
        animation.emplace(m_options.Text("anim"));
    }
    bool isTraced = !m_options.Text("trace").empty();
    if (isTraced)
    {
        StartTrace();
    }
    const std::string& tables = m_options.Text("tables");
    if (!tables.empty())
    {
        Time step = Seconds(m_options.Number("tableStep"));
        Concerning("tables", [&] { m_measurement->StartTables(tables, step, m_nodeNames); });
    }
    std::optional<Agent> agent;
    if (m_hasAgent)
    {
        agent.emplace(m_options, m_nodes, *m_measurement);
    }
    Simulator::Stop(m_end);
    Simulator::Run();
    if (agent)
    {
        agent->Complete();
    }
    if (isTraced)
    {
        CompleteTrace();
    }
    if (animation)
    {
        animation->Complete();
    }
    WarnOf(m_attributes.Review());
    if (!tables.empty())
    {
        Concerning("tables", [&] { m_measurement->CompleteTables(); });
    }
    Results results = m_measurement->GetResults();
    results.warnings.insert(results.warnings.begin(), warnings.begin(), warnings.end());
    Json json = results.ToJson();
    if (!m_nodeNames.empty())
    {
        json.Add("nodeNames", Json::Array(m_nodeNames));
    }
    return m_options.Text("snapshots").empty() ? json : json.Add("snapshots", m_snapshots);
}

} // namespace ns3::hopcast::sim
