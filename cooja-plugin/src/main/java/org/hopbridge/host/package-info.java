// SPDX-License-Identifier: BSD-3-Clause

/**
 * The shim between a MAC and a core. It passes events and actions, keeps the packets' bytes, and
 * records how each packet ends. It holds no routing logic, and does not need Cooja.
 */
package org.hopbridge.host;
