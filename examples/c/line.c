/* SPDX-License-Identifier: BSD-3-Clause */

/*
 * A complete host in C: five nodes in a line, with lossless links between adjacent
 * nodes. After a warm-up the first node sends a packet to the last.
 *
 * Usage: line [PROTOCOL]
 */

#include <hopbridge.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MILLISECOND INT64_C(1000000)
#define SECOND (1000 * MILLISECOND)

enum
{
    NODES = 5,
    MAX_FRAME = 1500,
    MAX_FRAMES = 1024
};

/* The host keeps the bytes. There is one packet here, so one handle is enough. */
static const char MESSAGE[] = "hello over four hops";
static const uint64_t MESSAGE_HANDLE = 1;

typedef struct
{
    int64_t arrival;
    uint32_t from;
    uint32_t to;
    uint64_t payload;
    uint32_t length;
    uint8_t header[MAX_FRAME];
} Frame;

/* These arrays are indexed by address, from 1 up. */
static hb_node nodes[NODES + 1];
static int64_t wake_at[NODES + 1];
static Frame air[MAX_FRAMES];
static unsigned sent;
static unsigned arrived;
static int64_t now;
static uint32_t receiver;
static hb_error error;

static void
stop(const char* why)
{
    fprintf(stderr, "line: %s\n", why);
    exit(EXIT_FAILURE);
}

static void
check(int32_t code)
{
    if (code < 0)
    {
        stop(error.message);
    }
}

static hb_position
position_of(uint32_t address)
{
    return (hb_position){.dimensions = 2, .coord = {100.0 * address, 0}};
}

static void
transmit(uint32_t from, const hb_action* action, const uint8_t* header)
{
    if (sent - arrived == MAX_FRAMES)
    {
        stop("too many frames are on the air");
    }
    Frame* frame = &air[sent % MAX_FRAMES];
    sent++;
    *frame = (Frame){now + MILLISECOND, from, action->to, action->payload, action->length, {0}};
    memcpy(frame->header, header, action->length);
}

static void
handle(uint32_t address, hb_event event)
{
    static hb_action list[256];
    static uint8_t bytes[65536];
    hb_actions actions = {list, bytes, sizeof list / sizeof *list, sizeof bytes, 0, 0};

    event.now = now;
    event.position = position_of(address);
    event.energy = INFINITY;
    event.payload_length = sizeof MESSAGE;
    check(hb_node_handle(nodes[address], &event, &actions, &error));

    for (const hb_action* action = list; action < list + actions.count; action++)
    {
        switch (action->kind)
        {
        case HB_SEND:
        case HB_SEND_COPY:
            transmit(address, action, bytes + action->offset);
            break;
        case HB_DELIVER:
            printf("node %u got \"%s\" at %.3f s\n", address, MESSAGE, (double)now / SECOND);
            receiver = address;
            break;
        case HB_DROP:
            printf("node %u dropped it: %s\n", address, (const char*)bytes + action->offset);
            break;
        case HB_WAKE_AT:
            wake_at[address] = action->at;
            break;
        }
    }
}

static void
arrive(const Frame* frame)
{
    hb_event event = {.kind = HB_HEARD,
                      .peer = frame->from,
                      .cast = frame->to == HB_EVERYONE ? HB_BROADCAST : HB_UNICAST,
                      .header = frame->header,
                      .header_length = frame->length,
                      .payload = frame->payload};
    int heard = 0;
    for (uint32_t next = frame->from - 1; next <= frame->from + 1; next += 2)
    {
        if (next >= 1 && next <= NODES && (frame->to == next || frame->to == HB_EVERYONE))
        {
            handle(next, event);
            heard = 1;
        }
    }
    if (frame->to != HB_EVERYONE)
    {
        event.kind = HB_TRANSMITTED;
        event.peer = frame->to;
        event.result = heard ? HB_ACKNOWLEDGED : HB_UNACKNOWLEDGED;
        event.payload = heard ? 0 : frame->payload;
        handle(frame->from, event);
    }
}

/* Fixed time steps keep the example short. A real host has an event queue. */
static void
run_until(int64_t end)
{
    for (; now < end; now += MILLISECOND)
    {
        for (; arrived < sent && air[arrived % MAX_FRAMES].arrival <= now; arrived++)
        {
            arrive(&air[arrived % MAX_FRAMES]);
        }
        for (uint32_t address = 1; address <= NODES; address++)
        {
            if (wake_at[address] <= now)
            {
                wake_at[address] = HB_NEVER;
                handle(address, (hb_event){.kind = HB_WAKE});
            }
        }
    }
}

static void
start_nodes(const char* protocol)
{
    for (uint32_t address = 1; address <= NODES; address++)
    {
        hb_config config = {.abi_version = HB_ABI_VERSION,
                            .address = address,
                            .protocol = protocol,
                            .seed = 1,
                            .frame_time = MILLISECOND,
                            .max_frame = MAX_FRAME,
                            .acknowledged = 1};
        check(hb_node_new(&config, &nodes[address], &error));
        wake_at[address] = HB_NEVER;
        handle(address, (hb_event){.kind = HB_START});
    }
}

static void
send_message(void)
{
    hb_destination last = {.kind = HB_TO_NODE, .address = NODES, .position = position_of(NODES)};
    handle(1, (hb_event){.kind = HB_ORIGINATE, .payload = MESSAGE_HANDLE, .destination = last});
}

int
main(int argc, char** argv)
{
    start_nodes(argc > 1 ? argv[1] : "vrr");
    run_until(40 * SECOND);
    send_message();
    run_until(45 * SECOND);

    for (uint32_t address = 1; address <= NODES; address++)
    {
        check(hb_node_free(nodes[address], &error));
    }
    return receiver == NODES ? EXIT_SUCCESS : EXIT_FAILURE;
}
