/* SPDX-License-Identifier: BSD-3-Clause */

/* Tests hopbridge.h as a C host sees it, with the probe protocols. */

#include <hopbridge.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

static atomic_int failures;
static _Thread_local hb_error error;
static _Thread_local hb_action list[16];
static _Thread_local uint8_t bytes[1024];
static _Thread_local hb_actions answer;

static void
expect(int holds, const char* what, int line)
{
    if (!holds)
    {
        fprintf(stderr, "line %d: %s\n  last error: %s\n", line, what, error.message);
        failures++;
    }
}

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define EXPECT_ERROR(call, code, words) EXPECT((call) == (code) && strstr(error.message, words))

static hb_config
config_for(const char* protocol)
{
    return (hb_config){HB_ABI_VERSION, 7, protocol, 1, 1000000, 1500, 1, 0, 0};
}

static hb_event
event_of(uint32_t kind)
{
    return (hb_event){.kind = kind, .now = 5, .energy = 12, .position = {3, {1, 2, 3}}};
}

static hb_event
packet_for(uint32_t address)
{
    hb_event event = event_of(HB_ORIGINATE);
    event.payload = UINT64_MAX;
    event.payload_length = 100;
    event.destination = (hb_destination){HB_TO_NODE, address, 0, {2, {8, 9}}};
    return event;
}

static hb_event
frame_from(uint32_t kind, uint32_t peer)
{
    hb_event event = event_of(kind);
    event.peer = peer;
    event.header = (const uint8_t*)"abc";
    event.header_length = 3;
    return event;
}

static int32_t
handle(hb_node node, hb_event event)
{
    answer = (hb_actions){list, bytes, 16, sizeof bytes, 99, 99};
    return hb_node_handle(node, &event, &answer, &error);
}

static hb_node
started_with(hb_config config)
{
    hb_node node;
    EXPECT(hb_node_new(&config, &node, &error) == HB_OK);
    EXPECT(handle(node, event_of(HB_START)) == HB_OK);
    return node;
}

static hb_node
started(const char* protocol)
{
    return started_with(config_for(protocol));
}

static int
tables_show(hb_node node, const char* words)
{
    char text[4096];
    uint32_t needed;
    return hb_node_tables(node, text, sizeof text, &needed, &error) == HB_OK &&
           needed == strlen(text) + 1 && strstr(text, words);
}

static void
test_protocols(void)
{
    EXPECT(hb_abi_version() == HB_ABI_VERSION);
    EXPECT(hb_protocol_traits("vrr", &error) == HB_ROUTES_TO_KEYS);
    EXPECT(hb_protocol_traits("flood", &error) == 0);
    EXPECT(hb_protocol_traits("echo", &error) == 63);
    EXPECT_ERROR(hb_protocol_traits("vr", &error), HB_ERROR_PROTOCOL, "\"vr\": use one of");
    EXPECT_ERROR(hb_protocol_traits("vrr:x=1", &error), HB_ERROR_PROTOCOL, "its options are");
    EXPECT_ERROR(hb_protocol_traits("vrr:hello=-1", &error), HB_ERROR_PROTOCOL, "out of range");
    EXPECT_ERROR(hb_protocol_traits(NULL, &error), HB_ERROR_ARGUMENT, "name one");
    EXPECT(hb_protocol_traits("vr", NULL) == HB_ERROR_PROTOCOL);

    char long_name[3000] = {0};
    memset(long_name, 'a', sizeof long_name - 1);
    EXPECT(hb_protocol_traits(long_name, &error) == HB_ERROR_PROTOCOL);
    EXPECT(strlen(error.message) == sizeof error.message - 1);
}

static void
test_bad_configs(void)
{
    hb_node node = 1;
    hb_config config = config_for("vrr");
    config.abi_version = HB_ABI_VERSION + 1;
    EXPECT_ERROR(hb_node_new(&config, &node, &error), HB_ERROR_VERSION, "as new as hopbridge.h");
    EXPECT(node == 0);
    config = config_for("vrr");
    config.address = HB_EVERYONE;
    EXPECT_ERROR(hb_node_new(&config, &node, &error), HB_ERROR_ARGUMENT, "no node can have");
    config = config_for("vrr");
    config.max_frame = 20;
    EXPECT_ERROR(hb_node_new(&config, &node, &error), HB_ERROR_ARGUMENT, "raise the MTU");
    EXPECT_ERROR(hb_node_new(NULL, &node, &error), HB_ERROR_ARGUMENT, "NULL");
}

static void
test_every_field_is_passed(void)
{
    hb_node node = started("echo");
    EXPECT(answer.count == 1 && list[0].kind == HB_WAKE_AT && list[0].at == 70000005);
    EXPECT(hb_node_max_payload(node, &error) == 1496);

    EXPECT(handle(node, packet_for(9)) == HB_OK);
    EXPECT(answer.count == 1 && list[0].kind == HB_SEND && list[0].to == 9);
    EXPECT(list[0].payload == UINT64_MAX && list[0].length == 4);
    EXPECT(strcmp((char*)bytes + list[0].offset, "data") == 0);
    EXPECT(
        tables_show(node, "(1, 2, 3) with 12 J: 100 bytes for kind 0, node 9, key 0, at (8, 9)"));

    hb_event to_key = packet_for(0);
    to_key.destination.kind = HB_TO_KEY;
    to_key.destination.key = 44;
    EXPECT(handle(node, to_key) == HB_OK && list[0].kind == HB_DELIVER);
    EXPECT(tables_show(node, "kind 1, node 0, key 44, at unknown"));

    hb_event frame = frame_from(HB_HEARD, 3);
    frame.cast = HB_OVERHEARD;
    frame.payload = 2;
    frame.payload_length = 60;
    EXPECT(handle(node, frame) == HB_OK && list[0].kind == HB_DISCARD && list[0].payload == 2);
    EXPECT(tables_show(node, "overheard \"abc\" and 60 bytes from 3"));

    frame.kind = HB_TRANSMITTED;
    frame.result = HB_UNACKNOWLEDGED;
    EXPECT(handle(node, frame) == HB_OK && list[0].kind == HB_DROP);
    EXPECT(strcmp((char*)bytes + list[0].offset, "link-failed") == 0);
    EXPECT(tables_show(node, "unacknowledged \"abc\" and 60 bytes to 3"));

    EXPECT(handle(node, event_of(HB_STOP)) == HB_OK && answer.count == 0);
    EXPECT(tables_show(node, "stop at"));
    EXPECT_ERROR(handle(node, event_of(HB_WAKE)), HB_ERROR_ARGUMENT, "has stopped");
}

static void
test_software_acknowledgements(void)
{
    hb_config config = config_for("echo");
    config.acknowledged = 0;
    hb_node node = started_with(config);
    EXPECT(hb_node_max_payload(node, &error) == 1493);
    EXPECT(handle(node, packet_for(9)) == HB_OK);
    EXPECT(list[0].kind == HB_SEND_COPY && list[0].length == 7);

    uint8_t header[7];
    memcpy(header, bytes + list[0].offset, sizeof header);
    hb_event result = frame_from(HB_TRANSMITTED, 9);
    result.header = header;
    result.header_length = sizeof header;
    EXPECT_ERROR(handle(node, result), HB_ERROR_ARGUMENT, "without acknowledgements");
    result.result = HB_CONGESTED;
    EXPECT(handle(node, result) == HB_OK && list[0].kind == HB_DROP);
    EXPECT(tables_show(node, "congested \"data\""));
}

static void
test_bad_events(void)
{
    hb_node node;
    hb_config config = config_for("echo");
    EXPECT(hb_node_new(&config, &node, &error) == HB_OK);
    EXPECT_ERROR(handle(node, event_of(HB_WAKE)), HB_ERROR_ARGUMENT, "first event");
    EXPECT(handle(node, event_of(HB_START)) == HB_OK);
    EXPECT_ERROR(handle(node, event_of(HB_START)), HB_ERROR_ARGUMENT, "only then");
    EXPECT_ERROR(handle(node, event_of(256 + HB_WAKE)), HB_ERROR_ARGUMENT, "no kind of event");
    EXPECT_ERROR(handle(node, packet_for(0)), HB_ERROR_ARGUMENT, "no node has the address");
    EXPECT_ERROR(handle(node, frame_from(HB_HEARD, 0)), HB_ERROR_ARGUMENT, "set peer");
    EXPECT_ERROR(hb_node_handle(node, NULL, &answer, &error), HB_ERROR_ARGUMENT, "NULL");

#define EXPECT_INVALID(valid, change, words)                                                       \
    do                                                                                             \
    {                                                                                              \
        hb_event event = valid;                                                                    \
        event.change;                                                                              \
        EXPECT_ERROR(handle(node, event), HB_ERROR_ARGUMENT, words);                               \
    } while (0)

    EXPECT_INVALID(event_of(HB_WAKE), now = 4, "in order");
    EXPECT_INVALID(event_of(HB_WAKE), position.dimensions = 0, "routes by position");
    EXPECT_INVALID(event_of(HB_WAKE), position.dimensions = 9, "2 to 8 coordinates");
    EXPECT_INVALID(event_of(HB_WAKE), position.coord[1] = NAN, "not a finite number");
    EXPECT_INVALID(event_of(HB_WAKE), energy = NAN, "INFINITY");
    EXPECT_INVALID(packet_for(9), payload = 0, "no payload");
    EXPECT_INVALID(packet_for(9), payload_length = 1497, "room for 1496");
    EXPECT_INVALID(packet_for(9), destination.kind = 256, "no kind of destination");
    EXPECT_INVALID(packet_for(9), destination.position.dimensions = 0, "destination's position");
    EXPECT_INVALID(frame_from(HB_HEARD, 3), header = NULL, "header is NULL");
    EXPECT_INVALID(frame_from(HB_HEARD, 3), cast = 3, "cast 3");
    EXPECT_INVALID(frame_from(HB_TRANSMITTED, 3), result = 3, "no transmit result");
    EXPECT_INVALID(frame_from(HB_TRANSMITTED, 3), payload = 1, "gives a payload back");
    EXPECT(tables_show(node, "events (1)"));

    node = started("flood");
    EXPECT_INVALID(packet_for(9), destination.kind = HB_TO_KEY, "cannot route to a key");
    EXPECT_INVALID(frame_from(HB_HEARD, 3), cast = HB_OVERHEARD, "only with HB_OVERHEARS");
    EXPECT(handle(node, frame_from(HB_HEARD, 3)) == HB_OK && list[0].kind == HB_DROP);
    EXPECT(list[0].payload == 0 && strcmp((char*)bytes + list[0].offset, "malformed") == 0);
}

static void
test_stale_handles(void)
{
    hb_node freed = started("echo");
    EXPECT(hb_node_free(freed, &error) == HB_OK);
    hb_node successor = started("echo");
    EXPECT(successor != freed);

    const hb_node stale[] = {freed, 0, UINT64_MAX};
    for (int i = 0; i < 3; i++)
    {
        uint32_t needed;
        EXPECT_ERROR(handle(stale[i], event_of(HB_WAKE)), HB_ERROR_HANDLE, "was freed");
        EXPECT(hb_node_free(stale[i], &error) == HB_ERROR_HANDLE);
        EXPECT(hb_node_max_payload(stale[i], &error) == HB_ERROR_HANDLE);
        EXPECT(hb_node_actions(stale[i], &answer, &error) == HB_ERROR_HANDLE);
        EXPECT(hb_node_tables(stale[i], NULL, 0, &needed, &error) == HB_ERROR_HANDLE);
    }
    EXPECT(tables_show(successor, "events (1)"));
}

static void
test_short_buffers_lose_nothing(void)
{
    hb_node node = started("echo");
    hb_event packet = packet_for(9);
    hb_actions room = {0};
    EXPECT_ERROR(hb_node_handle(node, &packet, &room, &error),
                 HB_ERROR_SHORT_BUFFER,
                 "hb_node_actions");
    EXPECT(room.count == 1 && room.bytes_length == 5);
    EXPECT_ERROR(handle(node, event_of(HB_WAKE)), HB_ERROR_ARGUMENT, "did not fit");

    memset(bytes, '#', sizeof bytes);
    room = (hb_actions){list, bytes, 1, 4, 0, 0};
    EXPECT(hb_node_actions(node, &room, &error) == HB_ERROR_SHORT_BUFFER && bytes[0] == '#');
    room.bytes_capacity = 5;
    EXPECT(hb_node_actions(node, &room, &error) == HB_OK);
    EXPECT(room.count == 1 && list[0].to == 9 && memcmp(bytes, "data\0#", 6) == 0);
    EXPECT(hb_node_actions(node, &room, &error) == HB_OK && room.count == 0);

    uint32_t needed = 0;
    EXPECT_ERROR(hb_node_tables(node, NULL, 0, &needed, &error), HB_ERROR_SHORT_BUFFER, "larger");
    EXPECT(hb_node_tables(node, (char*)bytes, needed - 1, &needed, NULL) == HB_ERROR_SHORT_BUFFER);
    EXPECT(hb_node_tables(node, (char*)bytes, needed, &needed, &error) == HB_OK);
}

static void
test_faults_become_errors(void)
{
    const char* faults[][2] = {{"faulty", "panicked at probe/faulty.go"},
                               {"faulty:fault=nil", "nil pointer"},
                               {"faulty:fault=long-header", "MaxDataHeader"},
                               {"faulty:fault=no-reason", "without a reason"}};
    hb_node bystander = started("echo");
    for (int i = 0; i < 4; i++)
    {
        hb_node node = started(faults[i][0]);
        EXPECT_ERROR(handle(node, packet_for(9)), HB_ERROR_CORE, faults[i][1]);
        EXPECT(answer.count == 0);
        EXPECT_ERROR(handle(node, event_of(HB_WAKE)), HB_ERROR_CORE, "on node 7 at 5ns");
        EXPECT(hb_node_free(node, &error) == HB_OK);
    }
    hb_node node;
    hb_config config = config_for("faulty:fault=new");
    EXPECT_ERROR(hb_node_new(&config, &node, &error), HB_ERROR_CORE, "a fault on purpose");
    EXPECT(!tables_show(started("faulty:fault=tables"), "") && strstr(error.message, "panicked"));
    EXPECT(handle(bystander, packet_for(9)) == HB_OK);
}

static void*
use_many_nodes(void* unused)
{
    for (uint32_t i = 0; i < 2000; i++)
    {
        hb_node node = started("echo");
        EXPECT(handle(node, packet_for(100 + i)) == HB_OK && list[0].to == 100 + i);
        EXPECT(tables_show(node, "events (2)"));
        EXPECT(i % 2 == 0 || hb_node_free(node, &error) == HB_OK);
    }
    return unused;
}

/* The host gives the destination's position, but the library must not pass it to the core. */
static void
test_no_oracle_with_the_location_service(void)
{
    EXPECT(!(hb_protocol_traits("gpsr:location=service", &error) & HB_NEEDS_ORACLE));
    hb_node node = started("gpsr:location=service");
    EXPECT(handle(node, packet_for(9)) == HB_OK);
    EXPECT(tables_show(node, "awaiting a position (1)") && !tables_show(node, "(8, 9)"));
    EXPECT(hb_node_free(node, &error) == HB_OK);
}

static void
test_threads(void)
{
    pthread_t threads[4];
    for (int i = 0; i < 4; i++)
    {
        EXPECT(pthread_create(&threads[i], NULL, use_many_nodes, NULL) == 0);
    }
    for (int i = 0; i < 4; i++)
    {
        pthread_join(threads[i], NULL);
    }
}

static void
test_recording(void)
{
    const char* path = "bridge-test.trace";
    hb_config config = config_for("echo");
    hb_event start = event_of(HB_START);
    hb_actions room = {list, bytes, 16, sizeof bytes, 0, 0};
    hb_node node = 0;
    remove(path);
    EXPECT(hb_node_new(&config, &node, &error) == HB_OK);
    EXPECT_ERROR(hb_node_record(node, NULL, &error), HB_ERROR_ARGUMENT, "name a file");
    EXPECT_ERROR(hb_node_record(node, "/nowhere/x", &error), HB_ERROR_FILE, "no such file");
    EXPECT(hb_node_record(node, path, &error) == HB_OK);
    EXPECT(hb_node_handle(node, &start, &room, &error) == HB_OK && room.count == 1);
    EXPECT_ERROR(hb_node_record(node, path, &error), HB_ERROR_ARGUMENT, "before HB_START");
    EXPECT(hb_node_free(node, &error) == HB_OK);

    FILE* file = fopen(path, "rb");
    size_t size = file ? fread(bytes, 1, sizeof bytes, file) : 0;
    EXPECT(size > 100 && size < 200 && memcmp(bytes + 2, "hopbridge trace", 15) == 0);
    EXPECT(file && fclose(file) == 0);
}

int
main(void)
{
    test_protocols();
    test_bad_configs();
    test_every_field_is_passed();
    test_software_acknowledgements();
    test_bad_events();
    test_stale_handles();
    test_short_buffers_lose_nothing();
    test_faults_become_errors();
    test_no_oracle_with_the_location_service();
    test_recording();
    test_threads();
    return failures != 0;
}
