// SPDX-License-Identifier: BSD-3-Clause

/**
 * Connects the MACs of {@code org.hopbridge.mac} to Cooja's radio medium and emulated motes. It
 * also has a medium with explicit links, blockages and loss.
 */
package org.hopbridge.cooja.radio;
