/* SPDX-License-Identifier: BSD-3-Clause */

/* The settings that differ from a Sky mote's defaults. The Java model has the same values. */

#ifndef PROJECT_CONF_H_
#define PROJECT_CONF_H_

#define MODEM_CONFIGURED 1

#undef NETSTACK_CONF_NETWORK
#define NETSTACK_CONF_NETWORK modem_driver

/* Phase lock, with room for a dense neighbourhood. */
#define CONTIKIMAC_CONF_WITH_PHASE_OPTIMIZATION 1
#define NBR_TABLE_CONF_MAX_NEIGHBORS 32

/* The default of two queues suits a tree. A router has frames for many neighbours at once. */
#define CSMA_CONF_MAX_NEIGHBOR_QUEUES 8

/*
 * ContikiMAC copies a neighbour's whole queue before each attempt. With ten full frames this takes
 * more than a clock tick, so a phase-locked mote can miss the neighbour's wake-up in every cycle.
 */
#define CSMA_CONF_MAX_PACKET_PER_NEIGHBOR 8

/*
 * -95 dBm, the weakest signal in Cooja's UDGM. At the default of -90 dBm a mote in the outer 6%
 * of the range senses no energy, and so sleeps through every frame.
 */
#undef CC2420_CONF_CCA_THRESH
#define CC2420_CONF_CCA_THRESH (-50)

/* With DMA the port is polled at 64 Hz, which delays frames and loses bytes during a strobe. */
#define UART1_CONF_RX_WITH_DMA 0

#endif /* PROJECT_CONF_H_ */
