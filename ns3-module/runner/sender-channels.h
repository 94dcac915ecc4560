// SPDX-License-Identifier: BSD-3-Clause

#ifndef SENDER_CHANNELS_H
#define SENDER_CHANNELS_H

#include "network.h"
#include "scenario.h"

namespace runner
{

/**
 * Connects the radios for the whole run.
 *
 * A single channel would cost an event at every node for every frame. So each radio sends on a
 * channel of its own, which lists only the radios that its signal can reach. The propagation model
 * still decides what each radio receives, so the results do not change.
 */
void ConnectRadios(const Scenario& scenario, const Network& network);

} // namespace runner

#endif // SENDER_CHANNELS_H
