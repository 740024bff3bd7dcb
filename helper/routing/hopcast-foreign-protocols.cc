// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-foreign-protocols.h"

#include "ns3/ipv4-routing-protocol.h"
#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/interprocess/file_mapping.hpp>
#include <boost/interprocess/mapped_region.hpp>
#include <dlfcn.h>
#include <filesystem>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

namespace fs = std::filesystem;

class TypeHelper : public Ipv4RoutingHelper
{
  public:
    explicit TypeHelper(TypeId type)
    {
        m_factory.SetTypeId(type);
    }

    TypeHelper* Copy() const override
    {
        return new TypeHelper(*this);
    }

    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override
    {
        auto protocol = m_factory.Create<Ipv4RoutingProtocol>();
        node->AggregateObject(protocol);
        return protocol;
    }

  private:
    ObjectFactory m_factory;
};

bool
Mentions(const fs::path& file, const std::string& text)
{
    namespace ipc = boost::interprocess;
    try
    {
        ipc::mapped_region all(ipc::file_mapping(file.c_str(), ipc::read_only), ipc::read_only);
        return std::string_view(static_cast<char*>(all.get_address()), all.get_size()).find(text) !=
               std::string_view::npos;
    }
    catch (const ipc::interprocess_exception&)
    {
        return false;
    }
}

/**
 * The libraries beside ns-3's core that may have the type: those named like it, and then those that
 * hold its name. Loading them all would not do, since one of Debian's ns-3.37 aborts as it loads.
 */
std::vector<fs::path>
ListModules(const std::string& typeName)
{
    Dl_info found{};
    dladdr(reinterpret_cast<void*>(&Simulator::Destroy), &found);
    fs::path core(found.dli_fname ? found.dli_fname : "");
    std::string name = core.filename();
    size_t module = name.find("core");
    std::vector<fs::path> modules;
    std::error_code none;
    for (const auto& file : fs::directory_iterator(core.parent_path(), none))
    {
        std::string other = file.path().filename();
        if (module == std::string::npos || !boost::starts_with(other, name.substr(0, module)) ||
            !boost::ends_with(other, name.substr(module + 4)) || boost::contains(other, "-test"))
        {
            continue;
        }
        std::string word = other.substr(module, other.find_first_of("-.", module) - module);
        if (boost::icontains(typeName, word))
        {
            modules.insert(modules.begin(), file.path());
        }
        else if (Mentions(file.path(), typeName))
        {
            modules.push_back(file.path());
        }
    }
    return modules;
}

/** @return the library that had to be loaded for it, if any */
std::string
FindType(const std::string& name, TypeId& type)
{
    if (TypeId::LookupByNameFailSafe(name, &type))
    {
        return "";
    }
    for (const fs::path& module : ListModules(name))
    {
        if (dlopen(module.c_str(), RTLD_NOW | RTLD_GLOBAL) &&
            TypeId::LookupByNameFailSafe(name, &type))
        {
            return module;
        }
    }
    throw std::invalid_argument("no type " + name +
                                " is registered; load its library with --load, and see that it has "
                                "NS_OBJECT_ENSURE_REGISTERED");
}

/** The symbol of the virtual table of the class that has this name, as "ns3::mine::Routing". */
std::string
GetTableSymbol(const std::string& typeName)
{
    std::vector<std::string> words;
    boost::split(words, typeName, boost::is_any_of(":"), boost::token_compress_on);
    std::string mangled;
    for (const std::string& word : words)
    {
        mangled += std::to_string(word.size()) + word;
    }
    return words.size() > 1 ? "_ZTVN" + mangled + "E" : "_ZTV" + mangled;
}

/** The linker would run the earlier library's code in place of this one's, without a word. */
void
CheckIsFirstVersion(void* library, uint32_t earlierTypes)
{
    static const uint32_t linkedTypes = earlierTypes;
    for (uint32_t i = linkedTypes; i < earlierTypes; i++)
    {
        std::string name = TypeId::GetRegistered(i).GetName();
        std::string symbol = GetTableSymbol(name);
        void* own = dlsym(library, symbol.c_str());
        if (own && own != dlsym(RTLD_DEFAULT, symbol.c_str()))
        {
            throw std::invalid_argument("it defines " + name +
                                        ", as a library before it does, whose code would run in "
                                        "its place; load one of them, or rename a class");
        }
    }
}

} // namespace

// dlopen would not look for a bare name in the working folder.
void
LoadLibrary(const std::string& path)
{
    std::error_code none;
    std::string file = fs::exists(path, none) ? fs::absolute(path, none).string() : path;
    uint32_t earlierTypes = TypeId::GetRegisteredN();
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);
    if (!library)
    {
        throw std::invalid_argument(std::string("it does not load: ") + dlerror());
    }
    CheckIsFirstVersion(library, earlierTypes);
}

ProtocolInfo
DescribeProtocol(const std::string& name, const std::string& typeName)
{
    ProtocolInfo protocol{name, typeName, TypeId(), nullptr, false, ""};
    protocol.library = FindType(typeName, protocol.type);
    if (!protocol.type.IsChildOf(Ipv4RoutingProtocol::GetTypeId()))
    {
        throw std::invalid_argument(typeName + " is no routing protocol: its TypeId does not have "
                                               "Ipv4RoutingProtocol among its parents");
    }
    if (!protocol.type.HasConstructor())
    {
        throw std::invalid_argument(typeName + " cannot be made: its TypeId has no AddConstructor");
    }
    protocol.isForeign = true;
    // One that has never started may crash as it is disposed of, as ns-3's RIP does.
    protocol.prepareToDestroy = [](Ptr<Node> node) { node->Initialize(); };
    protocol.makeHelper = [type = protocol.type] { return MakeTypeHelper(type); };
    return protocol;
}

std::unique_ptr<Ipv4RoutingHelper>
MakeTypeHelper(TypeId type)
{
    return std::make_unique<TypeHelper>(type);
}

} // namespace ns3::hopcast
