// SPDX-License-Identifier: BSD-3-Clause

/** The Swing components of the mote types and plugins. A run without the GUI uses none of them. */
package org.hopbridge.cooja.gui;
