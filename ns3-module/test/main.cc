// SPDX-License-Identifier: BSD-3-Clause

// Runs the test suites with ns-3's own test runner. With --mistake=NAME it instead makes a mistake
// that ends a user's script, so that CTest can check the message.

#include "test-network.h"

#include "ns3/config.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/string.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;
using namespace ns3::hopbridge::test;

namespace
{

void
MakeMistake(const std::string& mistake)
{
    if (mistake == "no-mobility")
    {
        NodeContainer nodes(2);
        InternetStackHelper stack;
        stack.SetRoutingHelper(HopbridgeHelper("gpsr"));
        stack.Install(nodes);
        Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(SimpleNetDeviceHelper().Install(nodes));
        Run(1);
    }
    else if (mistake == "no-cut-off")
    {
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        IndexWifiChannel(WifiHelper().Install(phy, WifiMacHelper(), NodeContainer(1)));
        Run(1);
    }
    else if (mistake == "record")
    {
        Config::SetDefault("ns3::hopbridge::RoutingProtocol::Record",
                           StringValue("/nowhere/x.trace"));
        Line line(2, SIMPLE, "vrr");
        Run(1);
    }
    else if (mistake == "attribute")
    {
        HopbridgeHelper("vrr").Set("HelloInterval", StringValue("2s"));
    }
    else
    {
        Line line(2, SIMPLE, mistake);
        line.Connect(0, 1).Send(1);
        Run(1);
    }
}

} // namespace

int
main(int argc, char** argv)
{
    const std::string flag = "--mistake=";
    if (argc == 2 && std::string(argv[1]).rfind(flag, 0) == 0)
    {
        MakeMistake(argv[1] + flag.size());
        return EXIT_SUCCESS;
    }
    // This makes ns-3 check that each header is removed as it was added.
    Packet::EnableChecking();
    return TestRunner::Run(argc, argv);
}
