// SPDX-License-Identifier: GPL-2.0-only
#include "options.h"

#include "agent.h"
#include "guest.h"
#include "option-table.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-compat.h"
#include "ns3/hopcast-foreign-protocols.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-text.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <sstream>
#include <stdexcept>

namespace ns3::hopcast::sim
{

namespace
{

std::string
FormatDefault(const Option::Value& value)
{
    std::ostringstream text;
    std::visit([&text](const auto& content) { text << std::boolalpha << content; }, value);
    return text.str();
}

/** ns-3 aborts on a number that it cannot read, so look at it first. */
bool
IsReadable(const std::string& attribute, const std::string& text)
{
    size_t colons = attribute.rfind("::");
    TypeId type;
    TypeId::AttributeInformation info;
    if (!TypeId::LookupByNameFailSafe(attribute.substr(0, colons), &type) ||
        !type.LookupAttributeByName(attribute.substr(colons + 2), &info))
    {
        return false;
    }
    std::optional<hc_param_type> kind = GetParameterType(*info.checker);
    if (kind == HC_PARAM_TIME)
    {
        static const std::set<std::string> units{"", "d", "h", "min", "s", "ms", "us", "ns"};
        size_t unit = std::min(text.find_first_not_of("+-.0123456789eE"), text.size());
        return ParseNumber(text.substr(0, unit)) && units.count(text.substr(unit)) > 0;
    }
    std::optional<double> number = ParseNumber(text);
    if (kind == HC_PARAM_COUNT)
    {
        return number && text.find_first_not_of("0123456789") == std::string::npos;
    }
    return number || kind != HC_PARAM_REAL;
}

/** Before all else, for they bring protocols, types and attributes. */
void
LoadLibraries(int argc, char* argv[])
{
    static const std::string option = "--load=";
    for (int i = 1; i < argc; i++)
    {
        std::string argument = argv[i];
        bool isLoad = argument.rfind(option, 0) == 0 && argument != option + "None";
        for (const std::string& path : SplitList(isLoad ? argument.substr(option.size()) : ""))
        {
            Guest guest(
                option + path +
                    ": it crashed as it was loaded; is the file whole, and built for this ns-3?",
                WRONG_INPUT);
            Concerning("load=" + path, [&] { LoadLibrary(path); });
        }
    }
}

/** The protocol cannot run without a file, so it is in the catalogue only when it is asked for. */
void
OfferPolicy(int argc, char* argv[])
{
    for (int i = 1; i < argc; i++)
    {
        std::string argument = argv[i];
        argument.erase(std::min(argument.find(':'), argument.size()));
        if (argument == "--protocol=policy" || argument == "--unicast=policy")
        {
            Agent::Offer();
            return;
        }
    }
}

} // namespace

std::vector<std::string>
SplitList(const std::string& text, char separator)
{
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);)
    {
        parts.push_back(boost::trim_copy(part));
    }
    return parts;
}

Options::Options(int argc, char* argv[])
{
    LoadLibraries(argc, argv);
    OfferPolicy(argc, argv);
    m_options = MakeOptionTable();
    CommandLine commandLine("hopcast-sim.cc");
    commandLine.Usage("Runs one scenario and prints its results as one JSON object.\n"
                      "--RngRun=N chooses the replication.");
    std::set<std::string> names;
    for (const Option& option : m_options)
    {
        names.insert(option.name);
        commandLine.AddValue(
            option.name,
            option.help,
            ToCallback([this, name = option.name](OptionText text) { return Parse(name, text); }),
            option.isAutomatic ? "auto" : FormatDefault(option.value));
    }
    // CommandLine would answer a wrong argument with its whole help and status 1.
    std::vector<std::string> arguments{argv[0]};
    for (int i = 1; i < argc; i++)
    {
        std::string argument = argv[i];
        if (argument.rfind("--", 0) != 0)
        {
            throw std::invalid_argument("'" + argument + "': write options as --name=value");
        }
        size_t equals = std::min(argument.find('='), argument.size());
        std::string name = argument.substr(2, equals - 2);
        std::string text = argument.substr(std::min(equals + 1, argument.size()));
        if (names.count(name) > 0 || !TakeForeign(name, text))
        {
            arguments.push_back(argument);
        }
    }
    commandLine.Parse(arguments);
}

bool
Options::Parse(std::string name, std::string text)
{
    if (static const std::string prefix = "policy:";
        name == "protocol" && text.rfind(prefix, 0) == 0)
    {
        return Parse("policy", text.substr(prefix.size())) && Parse(name, Agent::PROTOCOL);
    }
    if (name == "protocol" && text.find("::") != std::string::npos)
    {
        Concerning(name + "=" + text, [&] { GetProtocol(text); });
        Resolve(name, text);
        m_given.insert(name);
        return true;
    }
    if ((name == "set" || name == "load") && !Text(name).empty())
    {
        text = text.empty() ? Text(name) : Text(name) + "," + text;
    }
    if (text != "auto" || !Find(name).isAutomatic)
    {
        Resolve(name, Concerning(name + "=" + text, [&] { return ParseValue(Find(name), text); }));
        m_given.insert(name);
    }
    return true;
}

bool
Options::TakeForeign(const std::string& name, const std::string& text)
try
{
    static const std::set<std::string> general{"help",
                                               "PrintHelp",
                                               "PrintVersion",
                                               "PrintGlobals",
                                               "PrintGroups",
                                               "PrintGroup",
                                               "PrintTypeIds",
                                               "PrintAttributes"};
    if (name == "RngRun")
    {
        Option run{name, int64_t{0}, "", 0, 1e15};
        RngSeedManager::SetRun(std::get<int64_t>(ParseValue(run, text)));
    }
    else if (name == "RngSeed")
    {
        Option seed{name, int64_t{0}, "", 1, INT32_MAX};
        RngSeedManager::SetSeed(std::get<int64_t>(ParseValue(seed, text)));
    }
    else if (name == "ChecksumEnabled")
    {
        m_attributes[name] = ParseFlag(text) ? "true" : "false";
        Config::SetGlobal(name, StringValue(m_attributes[name]));
    }
    else if (name.rfind("ns3::", 0) == 0)
    {
        if (const char* option = FindOverridingOption(name))
        {
            throw std::invalid_argument(std::string("the scenario sets this; give it as --") +
                                        option);
        }
        if (!IsReadable(name, text) || !Config::SetDefaultFailSafe(name, StringValue(text)))
        {
            throw std::invalid_argument("no such attribute, or not a value that it allows; "
                                        "see --PrintAttributes=TYPE");
        }
        m_attributes[name] = text;
    }
    else if (general.count(name) == 0)
    {
        std::string allowed;
        for (const Option& option : m_options)
        {
            allowed += " --" + option.name;
        }
        throw std::invalid_argument("no such option; allowed:" + allowed + " --RngRun --help");
    }
    return general.count(name) == 0;
}

catch (const std::invalid_argument& error)
{
    throw std::invalid_argument("--" + name + (text.empty() ? "" : "=" + text) + ": " +
                                error.what());
}

const Option&
Options::Find(const std::string& name) const
{
    auto isNamed = [&name](const Option& option) { return option.name == name; };
    return m_options.at(std::find_if(m_options.begin(), m_options.end(), isNamed) -
                        m_options.begin());
}

bool
Options::Flag(const std::string& name) const
{
    return std::get<bool>(Find(name).value);
}

uint32_t
Options::Count(const std::string& name) const
{
    return std::get<int64_t>(Find(name).value);
}

double
Options::Number(const std::string& name) const
{
    return std::get<double>(Find(name).value);
}

const std::string&
Options::Text(const std::string& name) const
{
    return std::get<std::string>(Find(name).value);
}

bool
Options::WasGiven(const std::string& name) const
{
    return m_given.count(name) > 0 || m_attributes.count(name) > 0;
}

std::vector<std::string>
Options::GetAttributeNames() const
{
    std::vector<std::string> names;
    for (const auto& [name, value] : m_attributes)
    {
        if (name.rfind("ns3::", 0) == 0) // and so is no global value
        {
            names.push_back(name);
        }
    }
    return names;
}

void
Options::Resolve(const std::string& name, const Option::Value& value)
{
    m_options[&Find(name) - m_options.data()].value = value;
}

void
Options::Default(const std::string& name, const Option::Value& value)
{
    if (!WasGiven(name))
    {
        Resolve(name, value);
    }
}

Json
Options::ToJson() const
{
    Json json = Json::Object();
    for (const Option& option : m_options)
    {
        if (option.name != "list" && option.name != "check")
        {
            json.Add(option.name, sim::ToJson(option.value));
        }
    }
    Json attributes = Json::Object();
    for (const auto& [name, value] : m_attributes)
    {
        attributes.Add(name, value);
    }
    return json.Add("RngRun", RngSeedManager::GetRun())
        .Add("RngSeed", RngSeedManager::GetSeed())
        .Add("attributes", attributes);
}

} // namespace ns3::hopcast::sim
