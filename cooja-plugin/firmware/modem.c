/* SPDX-License-Identifier: BSD-3-Clause */

/*
 * A Contiki 3.0 application that lets the host use a Sky mote's CSMA and ContikiMAC through the
 * serial port. The host's side is org.hopbridge.mac.ModemMac. Numbers are little-endian.
 *
 *   to the host    'G' signature           the mote has booted
 *                  'U' from[2] frame       a unicast arrived
 *                  'B' from[2] frame       a broadcast arrived
 *                  'T' number result       a frame's last attempt has ended
 *   from the host  'R' seed[2]             seed the back-off
 *                  'S' number to[2] frame  send; 0xffff is a broadcast
 */

#include "contiki.h"
#include "host-link.h"
#include "lib/random.h"
#include "net/netstack.h"
#include "net/packetbuf.h"

#include <stddef.h>
#include <stdint.h>

#if !defined(MODEM_CONFIGURED) || LINKADDR_SIZE != 2
#error "The modem needs its project-conf.h, and Rime's two-byte addresses"
#endif

enum
{
    RESULT_DONE = 0,
    RESULT_UNACKNOWLEDGED = 1,
    RESULT_CONGESTED = 2
};

#define SEND_HEAD 4

/* The host also looks for this string in the image. Raise the number when a message changes. */
static const char signature[] = "hopbridge-modem/1";

static void
report_result(void* number, int status, int transmissions)
{
    uint8_t head[] = {'T', (uint8_t)(uintptr_t)number, RESULT_CONGESTED};

    (void)transmissions;
    if (status == MAC_TX_OK)
    {
        head[2] = RESULT_DONE;
    }
    else if (status == MAC_TX_NOACK)
    {
        head[2] = RESULT_UNACKNOWLEDGED;
    }
    host_link_write(head, sizeof head, NULL, 0);
}

static void
report_frame(void)
{
    const linkaddr_t* from = packetbuf_addr(PACKETBUF_ADDR_SENDER);
    uint8_t head[] = {packetbuf_holds_broadcast() ? 'B' : 'U', from->u8[0], from->u8[1]};

    host_link_write(head, sizeof head, packetbuf_dataptr(), packetbuf_datalen());
}

static void
send_frame(const struct host_message* message)
{
    linkaddr_t to = {{message->bytes[2], message->bytes[3]}};
    int broadcast = to.u8[0] == 0xff && to.u8[1] == 0xff;

    packetbuf_copyfrom(message->bytes + SEND_HEAD, message->length - SEND_HEAD);
    packetbuf_set_addr(PACKETBUF_ADDR_RECEIVER, broadcast ? &linkaddr_null : &to);
    NETSTACK_LLSEC.send(report_result, (void*)(uintptr_t)message->bytes[1]);
}

static void
obey(const struct host_message* message)
{
    if (message->bytes[0] == 'S' && message->length > SEND_HEAD)
    {
        send_frame(message);
    }
    else if (message->bytes[0] == 'R' && message->length == 3)
    {
        random_init(message->bytes[1] | (unsigned)message->bytes[2] << 8);
    }
}

static void
init_nothing(void)
{
}

const struct network_driver modem_driver = {"hopbridge", init_nothing, report_frame};

PROCESS(modem_process, "hopbridge modem");
AUTOSTART_PROCESSES(&modem_process);

PROCESS_THREAD(modem_process, event, data)
{
    static const uint8_t greeting = 'G';
    const struct host_message* message;

    (void)data;
    PROCESS_BEGIN();
    host_link_open(&modem_process);
    host_link_write(&greeting, 1, signature, sizeof signature - 1);
    for (;;)
    {
        PROCESS_YIELD_UNTIL(event == PROCESS_EVENT_POLL);
        while ((message = host_link_peek()) != NULL)
        {
            obey(message);
            host_link_release();
        }
    }
    PROCESS_END();
}
