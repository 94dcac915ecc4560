// SPDX-License-Identifier: BSD-3-Clause

/**
 * Runs an experiment: reads its plan from a .csc file, applies the traffic, mobility and faults,
 * and reports the results.
 */
package org.hopbridge.cooja.experiment;
