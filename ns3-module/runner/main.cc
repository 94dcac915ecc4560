// SPDX-License-Identifier: BSD-3-Clause

// Runs one scenario in ns-3 for `hopbridge compare`. The scenario comes from standard input, and
// progress and results go to standard output.

#include "capture.h"
#include "measured-traffic.h"
#include "network.h"
#include "node-life-cycle.h"
#include "process.h"
#include "scenario.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <cstdlib>
#include <iostream>
#include <set>

using namespace ns3;

namespace
{

std::string
GetValue(const std::set<std::string>& flags, const std::string& prefix)
{
    auto found = flags.lower_bound(prefix);
    return found != flags.end() && found->rfind(prefix, 0) == 0 ? found->substr(prefix.size()) : "";
}

[[noreturn]] void
Run(const std::set<std::string>& flags)
{
    runner::Scenario scenario = runner::ReadScenario(std::cin);
    scenario.singleChannel = flags.count("--single-channel");
    scenario.trace = GetValue(flags, "--record=");
    scenario.pcap = GetValue(flags, "--pcap=");
    if (flags.count("--piped"))
    {
        runner::ExitWhenInputCloses();
    }
    runner::ReportProgress();
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(scenario.seed);
    runner::Network network = runner::BuildNetwork(scenario);
    runner::Capture capture(scenario, network);
    runner::NodeLifeCycle lifeCycle(scenario, network);
    runner::MeasuredTraffic traffic(scenario, network, lifeCycle);
    Simulator::Stop(scenario.end);
    Simulator::Run();
    capture.Finish();
    lifeCycle.Report(std::cout);
    traffic.Report(std::cout);
    // Simulator::Destroy is not called, because DSR can abort in it.
    std::_Exit(EXIT_SUCCESS);
}

} // namespace

int
main(int argc, char** argv)
{
    // Otherwise std::cin reads a large scenario one character at a time.
    std::ios::sync_with_stdio(false);
    std::set<std::string> flags(argv + 1, argv + argc);
    if (flags.count("--version"))
    {
        std::cout << HOPBRIDGE_VERSION << ' ' << NS3_RELEASE << std::endl;
        return EXIT_SUCCESS;
    }
    if (flags.count("--libraries"))
    {
        runner::PrintLibraries();
        return EXIT_SUCCESS;
    }
    try
    {
        Run(flags);
    }
    catch (const std::exception& error)
    {
        std::cerr << "hopbridge: " << error.what() << std::endl;
        std::_Exit(EXIT_FAILURE);
    }
}
