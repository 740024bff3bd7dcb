// SPDX-License-Identifier: GPL-2.0-only
#include "configure.h"

#include "option-table.h"
#include "parameters.h"

#include "ns3/hopcast-subnets.h"
#include "ns3/hopcast-text.h"

#include <boost/algorithm/string/predicate.hpp>
#include <stdexcept>

namespace ns3::hopcast::sim
{

namespace
{

/** Sets the parameters that must match the scenario, where the protocol has them. */
void
TellScenario(const ProtocolInfo& protocol, const Options& options)
{
    const std::pair<std::string, double> facts[] = {
        {"Range", options.Number("range")},
        {"PrefixLength", GetPrefixLength(options.Count("nodes"), options.Count("subnets"))},
    };
    for (const auto& [name, value] : facts)
    {
        TypeId::AttributeInformation ignored;
        if (protocol.core && protocol.type.LookupAttributeByName(name, &ignored) &&
            !options.WasGiven(protocol.type.GetName() + "::" + name))
        {
            SetParameter(protocol, name, FormatNumber(value));
        }
    }
}

/** @return whether the parameter was the radio's alone */
bool
ApplyToRadio(const std::string& name, const std::string& text, const Options& options)
{
    static const std::string prefix = "Radio.";
    std::optional<ProtocolInfo> radio = FindRadio(options.Text("radio"));
    std::string bare = name.substr(name.find('.') + 1);
    // The token radio elects the heads, for whatever protocol is above it.
    bool isElection = options.Text("radio") == "token" && (bare == "Clustering" || bare == "Rank");
    if (!isElection && !boost::starts_with(name, prefix))
    {
        return false;
    }
    if (!radio)
    {
        throw std::invalid_argument("ns-3's WiFi takes its attributes as --ns3::Type::Name=value");
    }
    if (const char* option = FindOverridingOption(radio->type.GetName() + "::" + bare))
    {
        throw std::invalid_argument(std::string("give it as --") + option);
    }
    SetParameter(*radio, bare, text);
    return true;
}

bool
Borrows(const ProtocolInfo& protocol, const ProtocolInfo& unicast)
{
    return protocol.borrowsNeighbours && unicast.lendsNeighbours;
}

void
Apply(const std::string& setting, const Options& options, const ProtocolInfo* unicast)
{
    static const std::string prefix = "Unicast.";
    static const std::set<std::string> sensing{"HelloInterval",
                                               "HoldIntervals",
                                               "RouterPriority",
                                               "PriorityByDegree"};
    std::vector<std::string> parts = SplitList(setting, '=');
    if (parts.size() != 2)
    {
        throw std::invalid_argument("allowed: Name=value");
    }
    if (ApplyToRadio(parts[0], parts[1], options))
    {
        return;
    }
    if (unicast && boost::starts_with(parts[0], prefix))
    {
        SetParameter(*unicast, parts[0].substr(prefix.size()), parts[1]);
        return;
    }
    const ProtocolInfo& protocol = GetProtocol(options.Text("protocol"));
    SetParameter(protocol, parts[0], parts[1]);
    if (unicast && Borrows(protocol, *unicast) && sensing.count(parts[0]) > 0)
    {
        throw std::invalid_argument("it has no effect, because " + unicast->summary +
                                    " senses the neighbours; set "
                                    "its own, such as Unicast.HelloInterval");
    }
}

// Members join early in the warm-up, and SSMF's first JOIN is lost if there are no relays yet.
double
GetSensingTime(const ProtocolInfo& protocol, const Options& options)
{
    constexpr double HELLOS_TO_SETTLE = 3;
    constexpr double FIRST_JOIN_AT = 0.25;
    if (protocol.unicast.empty() || GetSeconds(protocol, "HelloInterval") == 0)
    {
        return 0;
    }
    const ProtocolInfo& unicast = GetProtocol(options.Text("unicast"));
    const ProtocolInfo& sensor = Borrows(protocol, unicast) ? unicast : protocol;
    double settling = HELLOS_TO_SETTLE * GetSeconds(sensor, "HelloInterval");
    return std::min(settling + GetSeconds(protocol, "UpdateInterval"), settling / FIRST_JOIN_AT);
}

} // namespace

void
ConfigureProtocols(Options& options)
{
    const ProtocolInfo& protocol = GetProtocol(options.Text("protocol"));
    options.Default("unicast", protocol.unicast);
    const ProtocolInfo* unicast = nullptr;
    if (!protocol.unicast.empty() || !options.Text("unicast").empty())
    {
        Concerning("unicast",
                   [&] { StackHelper(protocol.name).SetUnicast(options.Text("unicast")); });
        unicast = &GetProtocol(options.Text("unicast"));
        TellScenario(*unicast, options);
    }
    TellScenario(protocol, options);
    if (std::optional<ProtocolInfo> radio = FindRadio(options.Text("radio")))
    {
        const std::string& standard = options.Text("standard");
        SetParameter(*radio, "BitRate", FormatNumber(options.Number("dataRate") * 1e6));
        if (radio->name == "fast")
        {
            SetParameter(*radio,
                         "Standard",
                         standard == "a" || standard == "p" ? standard : "b-or-g");
            SetParameter(*radio,
                         "BroadcastRate",
                         FormatNumber(options.Number("broadcastRate") * 1e6));
            SetParameter(*radio, "RtsCts", options.Flag("rtsCts") ? "true" : "false");
        }
    }
    for (const std::string& setting : SplitList(options.Text("set")))
    {
        Concerning("set=" + setting, [&] { Apply(setting, options, unicast); });
    }
}

std::vector<std::string>
GetWarnings(const Options& options)
{
    std::vector<std::string> warnings;
    for (const std::string& name : {options.Text("protocol"), options.Text("unicast")})
    {
        if (name.empty())
        {
            continue;
        }
        const ProtocolInfo& protocol = GetProtocol(name);
        double needed =
            std::max(GetSeconds(protocol, "StartupTime"), GetSensingTime(protocol, options));
        if (protocol.core && options.Number("warmup") < needed)
        {
            warnings.push_back(name + " needs a --warmup of " + FormatNumber(needed) +
                               " s to settle at these intervals");
        }
    }
    return warnings;
}

} // namespace ns3::hopcast::sim
