// SPDX-License-Identifier: GPL-2.0-only
/* Runs one scenario and prints its results as one JSON object. See --help. */
#include "sim/configure.h"
#include "sim/guest.h"
#include "sim/option-table.h"
#include "sim/parameters.h"
#include "sim/scenario.h"

#include "ns3/global-value.h"
#include "ns3/hopcast-scheduler.h"

#include <algorithm>
#include <functional>
#include <iostream>

using namespace ns3::hopcast;

namespace
{

bool
HasProtocolThat(bool ProtocolInfo::*isSo)
{
    return std::any_of(GetProtocols().begin(), GetProtocols().end(), std::mem_fn(isSo));
}

Json
Run(sim::Options& options)
{
    if (options.Flag("list"))
    {
        if (!options.Text("unicast").empty()) // a TypeId gets its entry as it is asked for
        {
            sim::Concerning("unicast", [&] { GetProtocol(options.Text("unicast")); });
        }
        return Json::Object()
            .Add("protocols", sim::ListProtocols())
            .Add("radios", sim::ListRadios())
            .Add("gateways", sim::DescribeGateways())
            .Add("options", sim::ListOptions())
            .Add("metrics", Results::MakeBlank().GetMetrics());
    }
    sim::Scenario scenario(options);
    std::vector<std::string> warnings = sim::GetWarnings(options);
    for (const std::string& warning : warnings)
    {
        std::cerr << "hopcast-sim: warning: " << warning << "\n";
    }
    Json report = Json::Object().Add("config", scenario.GetConfig());
    return report.Merge(options.Flag("check") ? scenario.Check(warnings) : scenario.Run(warnings));
}

Json
RunAsHost(sim::Options& options)
{
    std::optional<sim::Guest> guest;
    if (HasProtocolThat(&ProtocolInfo::isForeign) ||
        options.Text("unicast").find("::") != std::string::npos)
    {
        guest.emplace(
            "the run crashed. A protocol that is named by its TypeId is only constructed and "
            "aggregated to its node; if its helper does more, give it an entry with AddProtocol.");
    }
    else if (HasProtocolThat(&ProtocolInfo::isPlugin))
    {
        guest.emplace("the run crashed, with a plug-in loaded. To see where, compile the plug-in "
                      "with -g and run this command in gdb.");
    }
    Json report = Run(options);
    DestroySimulation();
    return report;
}

} // namespace

int
main(int argc, char* argv[])
{
    // Until its resolution is fixed, ns-3 keeps a list of every Time.
    ns3::Time::SetResolution(ns3::Time::NS);
    ns3::GlobalValue::Bind("SchedulerType", ns3::TypeIdValue(QuickScheduler::GetTypeId()));
    int status = EXIT_SUCCESS;
    try
    {
        sim::Options options(argc, argv);
        if (!(std::cout << RunAsHost(options) << std::endl))
        {
            std::cerr << "hopcast-sim: the results could not be written\n";
            status = EXIT_FAILURE;
        }
    }
    catch (const std::invalid_argument& error)
    {
        std::string line = error.what();
        std::replace(line.begin(), line.end(), '\n', ' ');
        std::cerr << "hopcast-sim: " << line << "\n";
        status = sim::WRONG_INPUT;
        DestroySimulation();
    }
    return status;
}
