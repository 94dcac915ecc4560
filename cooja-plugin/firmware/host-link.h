/* SPDX-License-Identifier: BSD-3-Clause */

/* Messages to and from the host, framed on the serial port as in SLIP (RFC 1055). */

#ifndef HOST_LINK_H_
#define HOST_LINK_H_

#include "contiki.h"

/* A message type, a frame number, an address, and the 114 bytes that fit an 802.15.4 frame. */
#define HOST_LINK_MAX_MESSAGE 118

struct host_message
{
    uint8_t length;
    uint8_t bytes[HOST_LINK_MAX_MESSAGE];
};

/* Takes over the serial port. The reader is polled whenever a message has arrived. */
void host_link_open(struct process* reader);

/* Returns the oldest message, which stays valid until host_link_release(), or NULL. */
const struct host_message* host_link_peek(void);

void host_link_release(void);

/* Sends one message, made of two parts. It returns when the last byte is in the port. */
void host_link_write(const uint8_t* head,
                     uint8_t head_length,
                     const void* body,
                     uint8_t body_length);

#endif /* HOST_LINK_H_ */
