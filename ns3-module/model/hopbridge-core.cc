// SPDX-License-Identifier: BSD-3-Clause

#include "hopbridge-core.h"

#include "ns3/fatal-impl.h"

#include <algorithm>
#include <cstdlib>
#include <iostream>

namespace ns3::hopbridge
{

namespace
{

thread_local hb_error g_error;

int32_t
Check(int32_t result)
{
    if (result < 0)
    {
        Fail(g_error.message);
    }
    return result;
}

} // namespace

void
Fail(const std::string& message)
{
    std::cout.flush();
    std::cerr << "hopbridge: " << message << std::endl;
    FatalImpl::FlushStreams();
    // Static destructors are not safe in the middle of an event.
    std::_Exit(EXIT_FAILURE);
}

int32_t
GetTraits(const std::string& protocol)
{
    return Check(hb_protocol_traits(protocol.c_str(), &g_error));
}

uint32_t
GetSinkNumber(const std::string& protocol)
{
    return Check(hb_protocol_sink(protocol.c_str(), &g_error));
}

Core::Core(const hb_config& config)
{
    Check(hb_node_new(&config, &m_node, &g_error));
    m_maxPayload = Check(hb_node_max_payload(m_node, &g_error));
}

Core::~Core()
{
    hb_node_free(m_node, nullptr);
}

void
Core::Record(const std::string& path)
{
    Check(hb_node_record(m_node, path.c_str(), &g_error));
}

const hb_actions&
Core::Handle(const hb_event& event)
{
    int32_t result = hb_node_handle(m_node, &event, &m_actions, &g_error);
    if (result == HB_ERROR_SHORT_BUFFER)
    {
        Reserve(2 * m_actions.count, 2 * m_actions.bytes_length);
        result = hb_node_actions(m_node, &m_actions, &g_error);
    }
    Check(result);
    return m_actions;
}

void
Core::Reserve(uint32_t actions, uint32_t bytes)
{
    m_actions.list_capacity = std::max(m_actions.list_capacity, actions);
    m_actions.bytes_capacity = std::max(m_actions.bytes_capacity, bytes);
    m_list.resize(m_actions.list_capacity);
    m_bytes.resize(m_actions.bytes_capacity);
    m_actions.list = m_list.data();
    m_actions.bytes = m_bytes.data();
}

uint32_t
Core::GetMaxPayload() const
{
    return m_maxPayload;
}

std::string
Core::GetTables() const
{
    uint32_t needed = 0;
    if (int32_t result = hb_node_tables(m_node, nullptr, 0, &needed, &g_error);
        result != HB_ERROR_SHORT_BUFFER)
    {
        Check(result);
    }
    std::string text(needed, '\0');
    Check(hb_node_tables(m_node, text.data(), needed, &needed, &g_error));
    text.pop_back();
    return text;
}

} // namespace ns3::hopbridge
