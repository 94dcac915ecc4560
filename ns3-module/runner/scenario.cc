// SPDX-License-Identifier: BSD-3-Clause

#include "scenario.h"

#include "process.h"
#include "scenario-reader.h"

#include <stdexcept>

namespace runner
{

namespace
{

uint32_t
GetNode(ScenarioReader& line, std::string_view name, const Scenario& scenario)
{
    auto node = line.GetInteger<uint32_t>(name);
    if (node >= scenario.paths.size())
    {
        line.RefuseValue(name, "a node of this scenario");
    }
    return node;
}

ns3::Time
GetTime(ScenarioReader& line, std::string_view name)
{
    return ns3::NanoSeconds(line.GetInteger<int64_t>(name));
}

void
ReadScenarioLine(ScenarioReader& line, Scenario& scenario)
{
    // The version comes first, because another version may have other fields.
    std::string version = line.GetText("version");
    if (version != HOPBRIDGE_VERSION)
    {
        throw std::runtime_error("this runner is version " HOPBRIDGE_VERSION
                                 ", and the command is " +
                                 version + ": build and install them together");
    }
    scenario.protocol = line.GetText("protocol");
    scenario.seed = line.GetInteger<uint64_t>("seed");
    scenario.paths.resize(line.GetInteger<uint32_t>("nodes"));
    if (line.GetBool("graph"))
    {
        scenario.graph.resize(scenario.paths.size());
    }
    scenario.end = GetTime(line, "end_ns");
}

void
ReadRadioLine(ScenarioReader& line, Scenario& scenario)
{
    scenario.radio.standard = line.GetText("standard");
    scenario.radio.mode = line.GetText("mode");
    scenario.radio.megahertz = line.GetDouble("megahertz");
    scenario.radio.sensitivity = line.GetDouble("sensitivity");
    scenario.radio.propagation = line.GetText("propagation");
    scenario.radio.exponent = line.GetDouble("path_loss_exponent");
    scenario.radio.nakagamiM = line.GetDouble("nakagami_m");
    scenario.radio.battery = line.GetDouble("battery");
    scenario.range = line.GetDouble("range");
    scenario.loss = line.GetDouble("loss");
}

void
ReadTrafficLine(ScenarioReader& line, Scenario& scenario)
{
    scenario.packetBytes = line.GetInteger<uint32_t>("packet_bytes");
    scenario.trafficStart = GetTime(line, "start_ns");
    scenario.trafficEnd = GetTime(line, "end_ns");
}

/// Reads a line that adds an item to one of the scenario's lists.
void
ReadListLine(ScenarioReader& line, Scenario& scenario)
{
    std::string_view kind = line.GetKind();
    if (kind == "packet")
    {
        Scenario::Packet& packet = scenario.packets.emplace_back();
        packet.at = GetTime(line, "at_ns");
        packet.from = GetNode(line, "from", scenario);
        packet.to = GetNode(line, "to", scenario);
        packet.recordRoute = line.GetBool("record_route");
    }
    else if (kind == "path")
    {
        Scenario::Leg& leg = scenario.paths[GetNode(line, "node", scenario)].emplace_back();
        leg.start = GetTime(line, "start_ns");
        leg.from = {line.GetDouble("x"), line.GetDouble("y"), line.GetDouble("z")};
        leg.velocity = {line.GetDouble("vx"), line.GetDouble("vy"), line.GetDouble("vz")};
    }
    else if (kind == "location_error")
    {
        scenario.errors.resize(scenario.paths.size());
        ns3::Vector& error = scenario.errors[GetNode(line, "node", scenario)];
        error = {line.GetDouble("x"), line.GetDouble("y"), line.GetDouble("z")};
    }
    else if (kind == "link")
    {
        if (scenario.graph.empty())
        {
            line.Refuse("a link needs graph=true in the first line");
        }
        uint32_t from = GetNode(line, "from", scenario);
        scenario.graph[from].push_back(GetNode(line, "to", scenario));
    }
    else if (kind == "blockage")
    {
        Scenario::Blockage& blockage = scenario.blockages.emplace_back();
        blockage.at = GetTime(line, "at_ns");
        blockage.a = GetNode(line, "a", scenario);
        blockage.b = GetNode(line, "b", scenario);
        blockage.blocked = line.GetBool("blocked");
    }
    else if (kind == "event")
    {
        Scenario::Event& event = scenario.events.emplace_back();
        event.at = GetTime(line, "at_ns");
        event.node = GetNode(line, "node", scenario);
        event.kind = line.GetText("kind");
        if (event.kind != "start" && event.kind != "leave" && event.kind != "fail")
        {
            line.RefuseValue("kind", "start, leave or fail");
        }
    }
    else if (kind == "capture")
    {
        scenario.captured.push_back(GetNode(line, "node", scenario));
    }
    else
    {
        line.Refuse("this kind of line is unknown here");
    }
}

} // namespace

Scenario
ReadScenario(std::istream& in)
{
    Scenario scenario;
    ScenarioReader line(in);
    line.Next("scenario");
    ReadScenarioLine(line, scenario);
    line.Next("radio");
    ReadRadioLine(line, scenario);
    line.Next("traffic");
    ReadTrafficLine(line, scenario);
    // The input stays open during the run, so a line marks the end of the scenario.
    for (line.Next(); line.GetKind() != "end"; line.Next())
    {
        ReadListLine(line, scenario);
        SendHeartbeat();
    }
    line.CheckAllFieldsRead();
    return scenario;
}

} // namespace runner
