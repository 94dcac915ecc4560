// SPDX-License-Identifier: BSD-3-Clause

/**
 * The Java binding of libhopbridge.so, which contains the protocol cores. Together with
 * {@code org.hopbridge.host}, it is the shim between a core and Cooja. It does not depend on Cooja.
 */
package org.hopbridge.core;
