// SPDX-License-Identifier: GPL-2.0-only
/* Runs one scenario and prints its results as one JSON object. See --help. */
#include "sim/configure.h"
#include "sim/option-table.h"
#include "sim/parameters.h"
#include "sim/scenario.h"

#include <algorithm>
#include <iostream>

using namespace ns3::hopcast;

namespace
{

constexpr int WRONG_INPUT = 2;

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

} // namespace

int
main(int argc, char* argv[])
{
    int status = EXIT_SUCCESS;
    try
    {
        sim::Options options(argc, argv);
        if (!(std::cout << Run(options) << std::endl))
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
        status = WRONG_INPUT;
    }
    DestroySimulation();
    return status;
}
