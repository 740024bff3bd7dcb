// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-warnings.h"

#include "ns3/simulation-singleton.h"
#include "ns3/simulator.h"

#include <iostream>
#include <set>
#include <utility>

namespace ns3::hopcast
{

namespace
{

struct Board
{
    ~Board()
    {
        RunChecks();
    }

    void RunChecks()
    {
        for (const auto& check : std::exchange(checks, {}))
        {
            for (const std::string& text : check())
            {
                Warn(text);
            }
        }
    }

    void Warn(const std::string& text)
    {
        if (Tell(text, text))
        {
            warnings.push_back(text);
        }
    }

    bool Tell(const std::string& topic, const std::string& text)
    {
        bool isNew = topics.insert(topic).second;
        if (isNew)
        {
            std::cerr << "hopcast: warning: " << text << "\n";
        }
        return isNew;
    }

    std::set<std::string> topics;
    std::vector<std::string> warnings;
    std::vector<std::function<std::vector<std::string>()>> checks;
};

Board&
GetBoard()
{
    return *SimulationSingleton<Board>::Get();
}

} // namespace

void
Warn(const std::string& text)
{
    GetBoard().Warn(text);
}

void
TellOnce(const std::string& topic, const std::string& text)
{
    GetBoard().Tell(topic, text);
}

void
CheckAfterRun(std::function<std::vector<std::string>()> check)
{
    GetBoard().checks.push_back(std::move(check));
}

std::vector<std::string>
GetWarnings()
{
    if (Simulator::IsFinished())
    {
        GetBoard().RunChecks();
    }
    return GetBoard().warnings;
}

} // namespace ns3::hopcast
