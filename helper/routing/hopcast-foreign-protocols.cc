// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-foreign-protocols.h"

#include "hopcast-plugin-loader.h"

#include "ns3/ipv4-routing-protocol.h"
#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/split.hpp>
#include <csignal>
#include <cstdio>
#include <dlfcn.h>
#include <filesystem>
#include <stdexcept>
#include <sys/wait.h>
#include <unistd.h>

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
LoadsType(const fs::path& module, const std::string& name)
{
    TypeId type;
    return dlopen(module.c_str(), RTLD_NOW | RTLD_GLOBAL) &&
           TypeId::LookupByNameFailSafe(name, &type);
}

/** A child process tries it, since one of the libraries of Debian's ns-3.37 aborts as it loads. */
bool
WouldLoadType(const fs::path& module, const std::string& name)
{
    std::fflush(nullptr);
    pid_t child = fork();
    if (child == 0)
    {
        close(STDOUT_FILENO);
        close(STDERR_FILENO);
        std::signal(SIGABRT, _exit);
        std::signal(SIGSEGV, _exit);
        _exit(LoadsType(module, name) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = EXIT_FAILURE;
    return child > 0 && waitpid(child, &status, 0) == child && status == EXIT_SUCCESS;
}

/** The libraries beside ns-3's core, and first those that are named like the type. */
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
        modules.insert(boost::icontains(typeName, word) ? modules.begin() : modules.end(),
                       file.path());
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
        if (WouldLoadType(module, name) && LoadsType(module, name))
        {
            type = TypeId::LookupByName(name);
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

void
LoadLibrary(const std::string& path)
{
    uint32_t earlierTypes = TypeId::GetRegisteredN();
    if (void* library = OpenUnlessPlugin(path))
    {
        CheckIsFirstVersion(library, earlierTypes);
    }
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
