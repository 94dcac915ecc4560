/* SPDX-License-Identifier: BSD-3-Clause */

/**
 * @file
 * Runs hopbridge's routing protocols from C.
 *
 * The caller is the host: it owns the clock, the radio and the packets' bytes.
 * The host makes one hb_node for each network node, gives the node one event at
 * a time, and carries out the actions that the node returns. The library never
 * calls the host, reads no clock, and keeps no pointer after a call returns.
 * examples/c/line.c is a complete host.
 *
 * Payloads. A node sees an application's packet as a length and a handle. The
 * host chooses the handle, which may be any number except 0. The node ends each
 * payload exactly once, during the same event or a later one, with HB_SEND,
 * HB_DELIVER, HB_DROP or HB_DISCARD. A packet may have several copies in the
 * network. So the host must filter duplicates before they reach the application,
 * and count a packet as lost only when its last copy has ended.
 *
 * Fragmentation. If hb_config.max_message is set, the library fragments and
 * reassembles messages that do not fit in one frame. The host then has three more
 * duties: to send only the part of a payload that an action specifies, to treat a
 * received part like any other payload, and to carry out HB_JOIN.
 *
 * Sinks. A protocol with HB_HAS_SINK carries packets to one node only, the sink.
 * The host gives the sink's address in each node's HB_START. The protocol also
 * disseminates the sink's interest: a few bytes that say what data the sink wants.
 *
 * Errors. A function that can fail returns a negative HB_ERROR_ code, and puts a
 * message in *error unless error is NULL.
 *
 * Threads. Different nodes may be used from different threads at once, and each
 * node from one thread at a time. A child of fork() cannot use the library.
 */

#ifndef HOPBRIDGE_H
#define HOPBRIDGE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C"
{
#endif

/** The version of this file's structs. A library also supports all earlier versions. */
#define HB_ABI_VERSION 1

/** The broadcast address. No node can have this address, or the address 0. */
#define HB_EVERYONE UINT32_C(0xffffffff)

/** A time later than any event. Times are nanoseconds since the run began. */
#define HB_NEVER INT64_MAX

/** The most coordinates that a position can have. */
#define HB_MAX_DIMENSIONS 8

/** The length of the longest interest, in bytes. */
#define HB_MAX_INTEREST 64

/** What a function returns. */
enum
{
    HB_OK = 0,
    HB_ERROR_ARGUMENT = -1,     /**< a bad pointer, field or order of events; nothing changed */
    HB_ERROR_PROTOCOL = -2,     /**< an unknown protocol or option, or a bad value */
    HB_ERROR_HANDLE = -3,       /**< the node was freed, or never made */
    HB_ERROR_SHORT_BUFFER = -4, /**< nothing is lost; the function says how to continue */
    HB_ERROR_CORE = -5,         /**< the protocol has a bug; the node can only be freed */
    HB_ERROR_VERSION = -6,      /**< the library does not support this ABI version */
    HB_ERROR_FILE = -7          /**< a trace cannot be written */
};

/** Why a call failed. */
typedef struct hb_error
{
    char message[1024]; /**< one line of UTF-8, ending in a zero byte */
} hb_error;

/** What a protocol needs from its host, and what it offers. */
enum
{
    HB_NEEDS_POSITION = 1 << 0,      /**< set hb_event.position in every event */
    HB_NEEDS_ORACLE = 1 << 1,        /**< set hb_destination.position for HB_TO_NODE too */
    HB_NEEDS_ENERGY = 1 << 2,        /**< set hb_event.energy in every event */
    HB_OVERHEARS = 1 << 3,           /**< report frames for other nodes, as HB_OVERHEARD */
    HB_ROUTES_TO_KEYS = 1 << 4,      /**< HB_TO_KEY is allowed */
    HB_ROUTES_TO_LOCATIONS = 1 << 5, /**< HB_TO_LOCATION is allowed */
    HB_HAS_SINK = 1 << 6             /**< see hb_protocol_sink(); HB_SET_INTEREST is allowed */
};

/** A handle for a node. It is never 0, and a freed node's handle is not reused. */
typedef uint64_t hb_node;

/** What a node knows before it starts. */
typedef struct hb_config
{
    uint32_t abi_version; /**< HB_ABI_VERSION */
    uint32_t address;     /**< unique, from 1 to 0xfffffffe */
    const char* protocol; /**< such as "vrr" or "gpsr:planar=rng" */
    uint64_t seed;        /**< may be the same for all nodes; use another after a restart */
    /** About how long a broadcast takes on an idle link. Default timers scale with it. */
    int64_t frame_time;
    uint32_t max_frame; /**< the most bytes of header and payload in one frame */
    /**
     * 1 if the link has acknowledgements. The host then answers each unicast with
     * one HB_TRANSMITTED. With 0, the library acknowledges and retransmits frames,
     * which adds three bytes to each header. The host then reports only HB_CONGESTED,
     * for a frame that it refuses to send. Neighbours must use the same value.
     */
    uint32_t acknowledged;
    /**
     * The most bytes of header and payload in a fragmented message, or 0 for no
     * fragmentation. Neighbours must use the same value.
     */
    uint32_t max_message;
    /** 1 if every node in range hears a unicast, so that a protocol may rely on it. */
    uint32_t promiscuous;
} hb_config;

/** A point, in metres. */
typedef struct hb_position
{
    uint32_t dimensions; /**< 2 to HB_MAX_DIMENSIONS */
    double coord[HB_MAX_DIMENSIONS];
} hb_position;

/** How a destination is named. */
enum
{
    HB_TO_NODE = 0,    /**< the node with an address */
    HB_TO_KEY = 1,     /**< the node responsible for a key */
    HB_TO_LOCATION = 2 /**< the node closest to a position */
};

/** Where an application's packet should go. */
typedef struct hb_destination
{
    uint32_t kind;        /**< an HB_TO_ value */
    uint32_t address;     /**< for HB_TO_NODE */
    uint32_t key;         /**< for HB_TO_KEY */
    hb_position position; /**< for HB_TO_LOCATION, and see HB_NEEDS_ORACLE */
} hb_destination;

/** The kinds of event, with the fields that each one reads. */
enum
{
    HB_START = 1,       /**< the first event; with HB_HAS_SINK, destination.address */
    HB_STOP = 2,        /**< the node leaves, and may send last frames; for a crash, free it */
    HB_ORIGINATE = 3,   /**< the application sends: destination, payload */
    HB_HEARD = 4,       /**< a frame arrived: peer, cast, header, and its payload if any */
    HB_TRANSMITTED = 5, /**< a unicast ended: peer, result, and the frame's header */
    HB_WAKE = 6,        /**< the time of the last HB_WAKE_AT has come */
    HB_SET_INTEREST = 7 /**< the sink's application has a new interest: header */
};

/** How a received frame was addressed. */
enum
{
    HB_UNICAST = 0,
    HB_BROADCAST = 1,
    HB_OVERHEARD = 2
};

/** How a unicast ended. */
enum
{
    HB_ACKNOWLEDGED = 0,
    HB_UNACKNOWLEDGED = 1, /**< the event gives the frame's payload back to the node */
    HB_CONGESTED = 2       /**< the host's own queue dropped the frame, and its payload */
};

/** One input to a node. Zero it, then set kind, now, and the fields for that kind. */
typedef struct hb_event
{
    uint32_t kind;
    uint32_t peer; /**< the neighbour that sent the frame, or that it was sent to */
    int64_t now;   /**< not before the node's last event */
    uint32_t cast;
    uint32_t result;
    const uint8_t* header; /**< the bytes that the sender wrote, with no padding */
    uint32_t header_length;
    uint32_t payload_length;
    uint64_t payload;     /**< a handle, or 0 for none */
    double energy;        /**< joules left, or INFINITY without a battery */
    hb_position position; /**< where this node is */
    hb_destination destination;
} hb_event;

/** The kinds of action. */
enum
{
    HB_SEND = 1,           /**< transmit the header, and the payload unless that is 0 */
    HB_SEND_COPY = 2,      /**< the same, but the node still holds the payload */
    HB_DELIVER = 3,        /**< give the payload to the application */
    HB_DROP = 4,           /**< lose the payload; "malformed" also counts a frame that has none */
    HB_DISCARD = 5,        /**< release a copy that is not needed */
    HB_WAKE_AT = 6,        /**< replace the node's one wake-up time; HB_NEVER cancels it */
    HB_JOIN = 7,           /**< append the payload to hb_action.onto, and end the payload */
    HB_REPORT_INTEREST = 8 /**< tell the application that the sink's interest has changed */
};

/** One output of a node. */
typedef struct hb_action
{
    uint32_t kind;
    uint32_t to;      /**< for sending: a neighbour, or HB_EVERYONE */
    uint64_t payload; /**< a handle from an event, or 0 */
    int64_t at;       /**< for HB_WAKE_AT; never before the event's time */
    /**
     * The place in hb_actions.bytes of the header to send, the reason for a drop,
     * or the interest. A zero byte follows, which length does not count.
     */
    uint32_t offset;
    uint32_t length;
    /** For sending: which bytes of the payload. Without max_message, all of them. */
    uint32_t payload_offset;
    uint32_t payload_length;
    uint64_t onto; /**< for HB_JOIN: the payload that grows, which the node still holds */
} hb_action;

/** The caller's buffers for a node's answer. Carry out the actions in order. */
typedef struct hb_actions
{
    hb_action* list;
    uint8_t* bytes;
    uint32_t list_capacity;  /**< in actions */
    uint32_t bytes_capacity; /**< in bytes */
    uint32_t count;          /**< set by the library: how many actions the answer has */
    uint32_t bytes_length;   /**< set by the library: how many bytes the answer needs */
} hb_actions;

/* cgo declares the functions itself, without const. */
#ifndef HB_TYPES_ONLY

/** Returns the newest HB_ABI_VERSION that the library supports. */
uint32_t hb_abi_version(void);

/**
 * Lists the protocols, for a host's user interface. Each protocol has one line,
 * followed by one line for each of its options. Tabs separate the fields:
 *
 *     protocol  NAME  SUMMARY
 *     option    NAME  TYPE  DEFAULT  VALUES  HELP
 *
 * A later library may add fields, and other kinds of line. The buffer works as in
 * hb_node_tables().
 */
int32_t hb_protocols(char* text, uint32_t capacity, uint32_t* needed, hb_error* error);

/**
 * Checks a protocol with its options.
 * @return its HB_NEEDS_ and other flags, or an error
 */
int32_t hb_protocol_traits(const char* protocol, hb_error* error);

/**
 * Says which node the options choose as the sink. The host converts that number
 * to an address, and gives it to every node as destination.address in HB_START.
 * If the host leaves destination.address 0, the library uses the number as the
 * address, and 1 for the first node.
 * @return the node's number, counting from 1; 0 for the first node, or without
 *         HB_HAS_SINK; or an error
 */
int32_t hb_protocol_sink(const char* protocol, hb_error* error);

/** Makes a node, which waits for HB_START. On failure *node is 0. */
int32_t hb_node_new(const hb_config* config, hb_node* node, hb_error* error);

/**
 * Records a node's events and answers, for `hopbridge replay`. Call it before
 * HB_START. All nodes that one process records to one path share a trace, which
 * replaces any older trace there. The trace survives a crash of the process, and is
 * closed when its last node is freed. If writing fails, the node can only be freed.
 *
 * To let a replay follow a packet, put the packet's number in the upper 32 bits of
 * the handle of each copy.
 */
int32_t hb_node_record(hb_node node, const char* path, hb_error* error);

/** Frees a node. The host ends the payloads that it still held. */
int32_t hb_node_free(hb_node node, hb_error* error);

/** Returns the length of the longest payload that the node accepts, or an error. */
int32_t hb_node_max_payload(hb_node node, hb_error* error);

/**
 * Gives a node one event, and fills in its answer.
 *
 * After HB_ERROR_SHORT_BUFFER the event has been handled, and the node keeps the
 * answer. Enlarge the buffers to actions->count and actions->bytes_length, and
 * call hb_node_actions(). The node accepts no other event until then.
 */
int32_t hb_node_handle(hb_node node, const hb_event* event, hb_actions* actions, hb_error* error);

/** Gets an answer that did not fit. If there is no such answer, it gives no actions. */
int32_t hb_node_actions(hb_node node, hb_actions* actions, hb_error* error);

/**
 * Prints a node's tables for people to read, ending in a zero byte. *needed is
 * set to the capacity that the text needs, also after HB_ERROR_SHORT_BUFFER. With a
 * capacity of 0, text may be NULL.
 */
int32_t hb_node_tables(hb_node node,
                       char* text,
                       uint32_t capacity,
                       uint32_t* needed,
                       hb_error* error);

#endif /* HB_TYPES_ONLY */

#ifdef __cplusplus
}
#endif

#endif /* HOPBRIDGE_H */
