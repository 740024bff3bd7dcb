// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-plugin-loader.h"

#include "../../model/core/hopcast-registry.h"
#include "hopcast-protocols.h"

#include "ns3/hopcast-attributes.h"
#include "ns3/hopcast-protocol-types.h"

#include <algorithm>
#include <dlfcn.h>
#include <filesystem>
#include <set>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

const hc_plugin*
FindPlugin(void* library)
{
    return library ? static_cast<const hc_plugin*>(dlsym(library, HC_PLUGIN_SYMBOL)) : nullptr;
}

/** A plug-in of another release may call a function that is gone. The release is then the cause. */
[[noreturn]] void
ExplainFailure(const std::string& file)
{
    std::string cause = dlerror();
    const hc_plugin* plugin = FindPlugin(dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL));
    if (hc_refusal refusal; plugin && !hc_plugin_fits(plugin, &refusal))
    {
        throw std::invalid_argument(refusal.text);
    }
    if (cause.find("undefined symbol: hc_") != std::string::npos)
    {
        cause += "; is it built for this release of hopcast?";
    }
    throw std::invalid_argument("it does not load: " + cause);
}

const ProtocolInfo*
FindInCatalogue(const std::string& name)
{
    auto isNamed = [&](const ProtocolInfo& protocol) { return protocol.name == name; };
    auto found = std::find_if(GetProtocols().begin(), GetProtocols().end(), isNamed);
    return found == GetProtocols().end() ? nullptr : &*found;
}

bool
RoutesUnicast(const std::string& name)
{
    const hc_protocol* ours = FindProtocol(name);
    const ProtocolInfo* other = FindInCatalogue(name);
    return ours ? !hc_protocol_describe(ours)->unicast : other && !other->isMulticast;
}

/** What the core cannot know: the names of ns-3's protocols and types. */
void
CheckFitsHost(const hc_protocol* protocol)
{
    const hc_protocol_info* info = hc_protocol_describe(protocol);
    std::string name = info->name;
    if (FindInCatalogue(name))
    {
        throw std::invalid_argument(name + ": another protocol has this name");
    }
    if (info->unicast && !RoutesUnicast(info->unicast))
    {
        throw std::invalid_argument(name + ": its .unicast, '" + info->unicast +
                                    "', is no unicast protocol");
    }
    CheckTypeIsFree(protocol);
}

/** `add` appends to the core's registry. */
void
AddToCatalogue(const std::function<bool(hc_registry*, hc_refusal*)>& add, bool isPlugin)
{
    GetProtocols(); // the catalogue must begin without the plug-in
    hc_registry* registry = GetRegistry();
    size_t first = hc_registry_count(registry);
    if (hc_refusal refusal; !add(registry, &refusal))
    {
        throw std::invalid_argument(refusal.text);
    }
    std::vector<const hc_protocol*> added = GetCoreProtocols();
    added.erase(added.begin(), added.begin() + static_cast<ptrdiff_t>(first));
    try
    {
        std::for_each(added.begin(), added.end(), CheckFitsHost);
    }
    catch (const std::invalid_argument&)
    {
        hc_registry_truncate(registry, first);
        throw;
    }
    for (const hc_protocol* protocol : added)
    {
        RegisterType(protocol);
        ProtocolInfo entry = DescribeCoreProtocol(protocol);
        entry.isPlugin = isPlugin;
        AddProtocol(entry);
    }
}

} // namespace

// If plug-ins shared their symbols, the second of two with a function of one name would run the
// first one's. And dlopen would not look for a bare name in the working folder.
void*
OpenUnlessPlugin(const std::string& path)
{
    namespace fs = std::filesystem;
    if (fs::path(path).extension() == ".c")
    {
        throw std::invalid_argument("it is a source file; give it to the command hopcast, or "
                                    "compile it with cc -shared -fPIC and load the library");
    }
    std::error_code none;
    std::string file = fs::exists(path, none) ? fs::absolute(path, none).string() : path;
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (!library)
    {
        ExplainFailure(file);
    }
    const hc_plugin* plugin = FindPlugin(library);
    if (!plugin)
    {
        return dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL); // a later library may build on it
    }
    if (static std::set<const hc_plugin*> loaded; loaded.count(plugin) == 0)
    {
        auto add = [plugin](hc_registry* registry, hc_refusal* refusal) {
            return hc_registry_add(registry, plugin, refusal);
        };
        AddToCatalogue(add, true);
        loaded.insert(plugin);
    }
    return nullptr;
}

void
AddPolicy(hc_policy* policy)
{
    auto add = [policy](hc_registry* registry, hc_refusal* refusal) {
        return hc_registry_add_policy(registry, policy, refusal);
    };
    AddToCatalogue(add, false);
}

void
LoadPlugin(const std::string& path)
try
{
    if (OpenUnlessPlugin(path))
    {
        throw std::invalid_argument("it is no plug-in: it does not include hopcast-plugin.h");
    }
}

catch (const std::invalid_argument& error)
{
    throw std::invalid_argument(path + ": " + error.what());
}

} // namespace ns3::hopcast
