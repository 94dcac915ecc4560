// SPDX-License-Identifier: BSD-3-Clause

/**
 * The mote types and plugins that Cooja loads, and the parts of a mote. Simulation files (.csc)
 * name mote types, mote interfaces and plugins by class, so those classes must keep their names.
 */
package org.hopbridge.cooja;
