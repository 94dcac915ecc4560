// SPDX-License-Identifier: BSD-3-Clause

#include "capture.h"

#include "ns3/hopbridge-routing-protocol.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <numeric>

using namespace ns3;

namespace runner
{

Capture::Capture(const Scenario& scenario, const Network& network)
    : m_path(scenario.pcap)
{
    std::vector<uint32_t> nodes = scenario.captured;
    if (nodes.empty())
    {
        nodes.resize(network.nodes.GetN());
        std::iota(nodes.begin(), nodes.end(), 0);
    }
    if (!m_path.empty())
    {
        m_pcap.open(m_path, std::ios::binary | std::ios::app);
    }
    for (uint32_t node : nodes)
    {
        if (auto routing = network.nodes.Get(node)->GetObject<hopbridge::RoutingProtocol>())
        {
            routing->SetAttribute("Record", StringValue(scenario.trace));
        }
        if (!m_path.empty())
        {
            network.radios[node]->TraceTransmissions(
                [this](auto frame, auto bytes) { Write(frame, bytes); });
        }
    }
}

void
Capture::Write(Radio::Frame frame, uint32_t bytes)
{
    constexpr uint32_t PACKET_BLOCK = 6;
    uint32_t padded = (bytes + 3) / 4 * 4;
    uint32_t size = 32 + padded;
    uint64_t now = Now().GetNanoSeconds();
    auto put = [this](std::initializer_list<uint32_t> words) {
        for (uint32_t word : words)
        {
            for (int shift = 0; shift < 32; shift += 8)
            {
                m_pcap.put(static_cast<char>(word >> shift));
            }
        }
    };
    put({PACKET_BLOCK, size, 0, uint32_t(now >> 32), uint32_t(now), bytes, bytes});
    frame->CopyData(&m_pcap, bytes);
    m_pcap.write("\0\0\0", padded - bytes);
    put({size});
}

void
Capture::Finish()
{
    if (!m_path.empty() && !m_pcap.flush())
    {
        throw std::runtime_error("cannot write " + m_path + ": make room on its disk");
    }
}

} // namespace runner
