// SPDX-License-Identifier: BSD-3-Clause

#ifndef PROCESS_H
#define PROCESS_H

namespace runner
{

/// Prints the simulated time if nothing was printed for a second of real time. Slow loops call
/// this, so that the hopbridge command can tell that the runner is not hung.
void SendHeartbeat();

/// Prints the time once in each simulated second, and sends heartbeats between events.
void ReportProgress();

/// Ends the process as soon as its standard input is closed, even if the simulation is hung.
void ExitWhenInputCloses();

/// Prints the path of each shared library that is loaded.
void PrintLibraries();

} // namespace runner

#endif // PROCESS_H
