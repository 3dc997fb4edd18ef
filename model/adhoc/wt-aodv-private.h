/*
 * AODV (RFC 3561), as ns-2.35 runs it: with no hellos, since the MAC reports broken links, and with
 * ns-2's constants, whose names these are. Sections are the RFC's. wt-aodv-discovery.c finds
 * routes, and wt-aodv.c uses them and gives them up.
 */
#ifndef WT_AODV_PRIVATE_H
#define WT_AODV_PRIVATE_H

#include "wt-node-private.h"

#define WT_AODV_ACTIVE_ROUTE_TIMEOUT (10 * WT_SECOND)
/** The most that a broadcast waits before it is passed on. */
#define WT_AODV_JITTER (10 * WT_MILLISECOND)
/** ARP_DELAY: between packets that have waited for a route. */
#define WT_AODV_SPACING (10 * WT_MILLISECOND)

enum
{
    WT_AODV_NO_WAY = UINT8_MAX, /* as a count of hops */
    WT_AODV_HISTORY = 3,        /* MAX_HISTORY */
    WT_AODV_PRECURSORS = 4      /* only whether there are any decides anything */
};

enum wt_aodv_state
{
    WT_AODV_DOWN,
    WT_AODV_UP,
    WT_AODV_IN_REPAIR /* it keeps its hops and its next hop */
};

struct wt_aodv_route
{
    wt_station target;
    wt_station next;
    enum wt_aodv_state state;
    uint8_t hops;
    uint8_t last_hops; /* when it last went down */
    uint8_t precursor_count;
    wt_station precursors[WT_AODV_PRECURSORS];
    uint32_t sequence;
    wt_instant expires_at;
    uint32_t waiting; /* packets in the buffer */

    /* The target's requests: the latest, and a bit for it and for each of the 63 before it. */
    uint32_t latest_request;
    uint64_t seen_requests;

    /* The search for the target. */
    wt_instant searching_until; /* or 0 */
    uint8_t floods;
    uint8_t last_ttl;
    uint8_t oldest_time;
    wt_duration hop_times[WT_AODV_HISTORY]; /* of the latest searches, or 0 */
};

struct wt_aodv
{
    struct wt_table routes;
    struct wt_line buffer;
    struct wt_timer sweep;
    uint32_t sequence;
    uint32_t requests;
    uint32_t repair_timers;
};

/** The route to a station, which is down if it is new. The other routes may move. */
struct wt_aodv_route* wt_aodv_route_to(struct wt_node* node, wt_station target);
/** Brings a route up. */
void wt_aodv_update(struct wt_node* node,
                    struct wt_aodv_route* route,
                    wt_station next,
                    uint8_t hops,
                    uint32_t sequence);
/** Sends a packet along a route, and so keeps the route alive. */
void wt_aodv_forward(struct wt_aodv_route* route, struct wt_packet* packet, wt_duration delay);
/** Sends the packets that wait for a route that is up, and drops those for any other. */
void wt_aodv_empty_buffer(struct wt_node* node, struct wt_aodv_route* route, wt_duration spacing);

/** Asks for a route that is not up, unless the last request may yet be answered. */
void wt_aodv_search(struct wt_node* node, struct wt_aodv_route* route);
void wt_aodv_on_request(struct wt_node* node, const struct wt_packet* request);
void wt_aodv_on_reply(struct wt_node* node, struct wt_packet* reply);

#endif
