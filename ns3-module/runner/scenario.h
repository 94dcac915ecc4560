// SPDX-License-Identifier: BSD-3-Clause

#ifndef SCENARIO_H
#define SCENARIO_H

#include "ns3/nstime.h"
#include "ns3/vector.h"

#include <istream>
#include <string>
#include <vector>

namespace runner
{

/// One run, as the hopbridge command describes it in gocore/command/internal/simulator/ns3/pipe.go.
struct Scenario
{
    /// A node moves in a straight line from the start of one leg until the start of the next.
    struct Leg
    {
        ns3::Time start;
        ns3::Vector from;
        ns3::Vector velocity;
    };

    struct Packet
    {
        ns3::Time at;
        uint32_t from;
        uint32_t to;
        bool recordRoute;
    };

    struct Blockage
    {
        ns3::Time at;
        uint32_t a;
        uint32_t b;
        bool blocked;
    };

    struct Event
    {
        ns3::Time at;
        uint32_t node;
        std::string kind; ///< start, leave or fail
    };

    struct Radio
    {
        std::string standard;
        std::string mode;   ///< ns-3's name for the rate
        double megahertz;   ///< of the carrier
        double sensitivity; ///< in dBm: the power received from a node at exactly the range
        std::string propagation;
        double exponent;
        double nakagamiM;
        double battery; ///< in joules, or 0 for none
    };

    std::string protocol;
    uint64_t seed{0};
    Radio radio;
    double range{0};
    double loss{0};
    uint32_t packetBytes{0};
    ns3::Time trafficStart;
    ns3::Time trafficEnd;
    ns3::Time end;
    std::vector<std::vector<Leg>> paths;
    std::vector<ns3::Vector> errors; ///< each node's location error, or empty
    /// Each node's neighbours in ascending order, or empty if positions decide the links.
    std::vector<std::vector<uint32_t>> graph;
    std::vector<Blockage> blockages;
    std::vector<Event> events;
    std::vector<Packet> packets;
    /// The nodes to trace and capture. Empty means all nodes.
    std::vector<uint32_t> captured;
    std::string trace; ///< the path of the trace file, or empty
    std::string pcap;  ///< the path of the pcapng file, or empty
    /// Offers each frame to every node, as a single channel would. Only a test sets this.
    bool singleChannel{false};
};

/// Reads a scenario, or throws std::runtime_error.
Scenario ReadScenario(std::istream& in);

} // namespace runner

#endif // SCENARIO_H
