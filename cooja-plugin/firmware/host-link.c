/* SPDX-License-Identifier: BSD-3-Clause */

#include "host-link.h"

#include "dev/uart1.h"

#include <stddef.h>

enum
{
    END = 0xc0,
    ESCAPE = 0xdb,
    ESCAPED_END = 0xdc,
    ESCAPED_ESCAPE = 0xdd
};

/*
 * ContikiMAC occupies the processor during a strobe, so messages must wait here. The host has at
 * most 16 frames pending. One more slot is for the seed message, and one is being filled.
 */
#define SLOTS 18

/* The smallest divisor that the USART allows, so that the link adds as little delay as possible. */
#define FASTEST_BAUD_DIVISOR 3

static struct host_message inbox[SLOTS];
static struct host_message* volatile oldest = inbox;
static struct host_message* volatile filling = inbox;
static struct process* polled;

static struct host_message*
after(struct host_message* slot)
{
    return slot == &inbox[SLOTS - 1] ? inbox : slot + 1;
}

/* Runs in the port's interrupt. Returns 1 to wake the processor. */
static int
take_byte(unsigned char byte)
{
    static uint8_t length;
    static uint8_t escaped;
    static uint8_t too_long;

    if (byte == END)
    {
        int complete = length > 0 && !too_long && after(filling) != oldest;
        if (complete)
        {
            filling->length = length;
            filling = after(filling);
            process_poll(polled);
        }
        length = escaped = too_long = 0;
        return complete;
    }
    if (byte == ESCAPE)
    {
        escaped = 1;
        return 0;
    }
    if (escaped)
    {
        byte = byte == ESCAPED_END ? END : ESCAPE;
        escaped = 0;
    }
    if (length == HOST_LINK_MAX_MESSAGE)
    {
        too_long = 1;
    }
    else
    {
        filling->bytes[length++] = byte;
    }
    return 0;
}

void
host_link_open(struct process* reader)
{
    polled = reader;
    while (uart1_active())
    {
    }
    uart1_init(FASTEST_BAUD_DIVISOR);
    uart1_set_input(take_byte);
}

const struct host_message*
host_link_peek(void)
{
    return oldest == filling ? NULL : oldest;
}

void
host_link_release(void)
{
    oldest = after(oldest);
}

static void
write_escaped(const uint8_t* bytes, uint8_t length)
{
    while (length-- > 0)
    {
        uint8_t byte = *bytes++;
        if (byte == END || byte == ESCAPE)
        {
            uart1_writeb(ESCAPE);
            byte = byte == END ? ESCAPED_END : ESCAPED_ESCAPE;
        }
        uart1_writeb(byte);
    }
}

void
host_link_write(const uint8_t* head, uint8_t head_length, const void* body, uint8_t body_length)
{
    /* The first END separates the message from any text that Contiki has printed. */
    uart1_writeb(END);
    write_escaped(head, head_length);
    write_escaped(body, body_length);
    uart1_writeb(END);
}
