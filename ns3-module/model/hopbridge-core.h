// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_CORE_H
#define HOPBRIDGE_CORE_H

#include <hopbridge.h>

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::hopbridge
{

/**
 * Ends the program with one message and status 1. NS_FATAL_ERROR would abort,
 * which makes a typing mistake look like a crash.
 */
[[noreturn]] void Fail(const std::string& message);

/// Returns a protocol's flags, such as HB_NEEDS_POSITION, or fails if the string is invalid.
int32_t GetTraits(const std::string& protocol);

/// Returns the number of a protocol's sink, counting from 1, or 0 for the first node.
uint32_t GetSinkNumber(const std::string& protocol);

/// One node's core in libhopbridge, with buffers for its actions. Any error is fatal.
class Core
{
  public:
    explicit Core(const hb_config& config);
    ~Core();
    Core(const Core&) = delete;
    Core& operator=(const Core&) = delete;

    /// Records all events in a trace file, which other cores may share. Call it before any event.
    void Record(const std::string& path);

    /// Gives the core an event, and returns its actions. They are valid until the next event.
    const hb_actions& Handle(const hb_event& event);

    /// Returns the length of the longest payload that fits a frame.
    uint32_t GetMaxPayload() const;

    /// Returns the core's tables, for people to read.
    std::string GetTables() const;

  private:
    void Reserve(uint32_t actions, uint32_t bytes);

    hb_node m_node{0};
    uint32_t m_maxPayload{0};
    std::vector<hb_action> m_list;
    std::vector<uint8_t> m_bytes;
    hb_actions m_actions{};
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_CORE_H
