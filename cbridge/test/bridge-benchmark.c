/* SPDX-License-Identifier: BSD-3-Clause */

/*
 * Prints what a call through the bridge costs, as a multiple of an empty cgo call
 * in the same run, and how often Go allocates in it. With --allocations it times
 * nothing, and fails if Go allocates.
 */

#define _POSIX_C_SOURCE 200809L

/* The example's five nodes in a line are the network under test. */
#define main example_main
#include "../../examples/c/line.c"
#undef main

#include <time.h>

void test_empty_call(void);
uint64_t test_allocations(void);

enum
{
    CALLS = 20000,
    ROUNDS = 200,
    RELAY = 3
};

static hb_action list[16];
static uint8_t bytes[1024];
static hb_actions answer = {list, bytes, 16, sizeof bytes, 0, 0};
static hb_event input;
static hb_event result;

static void
call_idle_core(void)
{
    check(hb_node_handle(nodes[RELAY], &input, &answer, &error));
}

/* Forwarding takes two events: the frame, and the result of sending it on. */
static void
forward_packet(void)
{
    check(hb_node_handle(nodes[RELAY], &input, &answer, &error));
    if (answer.count == 0 || list[0].kind != HB_SEND || list[0].to != RELAY + 1)
    {
        stop("the relay did not forward the packet");
    }
    result.header = bytes + list[0].offset;
    result.header_length = list[0].length;
    check(hb_node_handle(nodes[RELAY], &result, &answer, &error));
}

static double
nanoseconds_per_call(void (*call)(void))
{
    struct timespec start;
    struct timespec end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (int i = 0; i < CALLS; i++)
    {
        call();
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    return (1e9 * (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec)) /
           CALLS;
}

/* Returns how often Go allocated in CALLS calls. */
static uint64_t
measure(const char* name, void (*call)(void), int timed)
{
    nanoseconds_per_call(call);
    uint64_t before = test_allocations();
    nanoseconds_per_call(call);
    uint64_t allocations = test_allocations() - before;
    printf("%-26s %5llu allocations in %d", name, (unsigned long long)allocations, CALLS);
    if (timed)
    {
        /* Rounds alternate, and the best of each counts: other processes can only add time. */
        double empty = INFINITY;
        double cost = INFINITY;
        for (int round = 0; round < ROUNDS; round++)
        {
            empty = fmin(empty, nanoseconds_per_call(test_empty_call));
            cost = fmin(cost, nanoseconds_per_call(call));
        }
        printf("  %6.1f ns  %5.2f times an empty cgo call (%.1f ns)", cost, cost / empty, empty);
    }
    printf("\n");
    return allocations;
}

static void
capture_frame_for_relay(const char* protocol)
{
    now = 0;
    arrived = sent;
    start_nodes(protocol);
    run_until(40 * SECOND);
    unsigned next = sent;
    send_message();
    run_until(now + 2 * MILLISECOND);
    while (next < sent && !(air[next % MAX_FRAMES].payload && air[next % MAX_FRAMES].to == RELAY))
    {
        next++;
    }
    if (next == sent)
    {
        stop("the packet did not reach the relay");
    }
    const Frame* frame = &air[next % MAX_FRAMES];
    result = (hb_event){.kind = HB_TRANSMITTED,
                        .now = now,
                        .peer = RELAY + 1,
                        .position = position_of(RELAY)};
    input = result;
    input.kind = HB_HEARD;
    input.peer = frame->from;
    input.header = frame->header;
    input.header_length = frame->length;
    input.payload = frame->payload;
    input.payload_length = sizeof MESSAGE;
}

int
main(int argc, char** argv)
{
    int timed = argc < 2 || strcmp(argv[1], "--allocations") != 0;

    start_nodes("faulty"); /* it does nothing until it gets a packet */
    input = (hb_event){.kind = HB_WAKE};
    uint64_t allocations = measure("an event that does nothing", call_idle_core, timed);

    const char* protocols[] = {"vrr", "greedy", "gpsr", "mdt", "weave"};
    for (size_t i = 0; i < sizeof protocols / sizeof *protocols; i++)
    {
        char name[32];
        snprintf(name, sizeof name, "forwarding with %s", protocols[i]);
        capture_frame_for_relay(protocols[i]);
        allocations += measure(name, forward_packet, timed);
    }
    /* Go's runtime itself allocates occasionally. */
    return allocations < CALLS / 1000 ? EXIT_SUCCESS : EXIT_FAILURE;
}
