// SPDX-License-Identifier: BSD-3-Clause

#ifndef CAPTURE_H
#define CAPTURE_H

#include "network.h"
#include "scenario.h"

#include <fstream>

namespace runner
{

/// Turns on tracing at the chosen nodes, and appends their frames to a pcapng file whose header the
/// hopbridge command has written.
class Capture
{
  public:
    Capture(const Scenario& scenario, const Network& network);

    /// Throws std::runtime_error unless all frames are in the file.
    void Finish();

  private:
    void Write(Radio::Frame frame, uint32_t bytes);

    std::string m_path;
    std::ofstream m_pcap;
};

} // namespace runner

#endif // CAPTURE_H
