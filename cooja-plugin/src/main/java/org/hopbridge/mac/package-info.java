// SPDX-License-Identifier: BSD-3-Clause

/**
 * The link layers: a model of ContikiMAC, an always-on CSMA, and a driver for the real ContikiMAC
 * in an emulated mote. This package does not depend on Cooja.
 */
package org.hopbridge.mac;
