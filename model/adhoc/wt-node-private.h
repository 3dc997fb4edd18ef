/* A node of the ad hoc network: what a routing protocol gives it, and what it gives in return. */
#ifndef WT_NODE_PRIVATE_H
#define WT_NODE_PRIVATE_H

#include "wt-dcf-private.h"
#include "wt-store-private.h"

struct wt_node;

/** A routing protocol. A hook that gets a packet that is not const must send, keep or end it. */
struct wt_routing
{
    /** Sets `node->router`. */
    void (*create)(struct wt_node* node);
    void (*destroy)(struct wt_node* node);
    /** The host has a packet for another station. */
    void (*originate)(struct wt_node* node, struct wt_packet* packet);
    /** A neighbour has sent this station a packet. The host's own, at their end, do not come. */
    void (*receive)(struct wt_node* node, struct wt_packet* packet);
    /** A neighbour has broadcast one of the protocol's packets. May be NULL, as the next. */
    void (*hear)(struct wt_node* node, const struct wt_packet* packet);
    /** A neighbour has sent a packet to another station. */
    void (*overhear)(struct wt_node* node, const struct wt_packet* packet);
    /** The packet could not be got to `packet->next`. */
    void (*fail)(struct wt_node* node, struct wt_packet* packet, enum wt_drop_cause cause);
};

extern const struct wt_routing wt_static_routing;
extern const struct wt_routing wt_aodv_routing;
extern const struct wt_routing wt_dsr_routing;

struct wt_node
{
    struct wt_adhoc* network;
    wt_station id;
    void* router;
    struct wt_interface_queue queue;
    struct wt_table neighbours; /* ARP's */
    bool sending;               /* the MAC has a packet */
    wt_instant departed_at;
};

struct wt_adhoc
{
    struct wt_adhoc_config config;
    struct wt_adhoc_host host;
    const struct wt_routing* routing;
    struct wt_agenda agenda;
    struct wt_dcf dcf;
    struct wt_node* nodes;
    struct wt_pool packets;
    struct wt_pool cargoes;
    uint32_t uids;
};

static inline wt_instant
wt_node_now(const struct wt_node* node)
{
    return node->network->agenda.now;
}

/** Uniform up to `most`. */
wt_duration wt_node_jitter(struct wt_node* node, wt_duration most);

/** A routing packet from this node. The rest of it is zero. */
struct wt_packet* wt_packet_create(struct wt_node* node,
                                   enum wt_packet_kind kind,
                                   wt_station destination);
struct wt_packet* wt_packet_copy(struct wt_node* node, const struct wt_packet* packet);
/** Ends a packet that has done its job. */
void wt_packet_free(struct wt_packet* packet);
void wt_packet_drop(struct wt_packet* packet, enum wt_drop_cause cause);
/** Calls `fire` with the packet after `delay`. */
void wt_packet_hold(struct wt_packet* packet, wt_duration delay, void (*fire)(void* packet));
/** Sends it to a neighbour or to WT_EVERYONE, after `delay`. No hook is called meanwhile. */
void wt_packet_send(struct wt_packet* packet, wt_station next, wt_duration delay);
/** Puts it into the interface queue, past ARP. */
void wt_packet_enqueue(struct wt_packet* packet);
/** Takes all that waits for a next hop that has failed out of the queue, and tells the host. */
struct wt_line wt_node_take_stranded(struct wt_node* node, wt_station next);
void wt_node_tell_stranded(const struct wt_packet* packet);

void wt_arp_init(struct wt_node* node);
/** Queues the packet once its next hop is known. */
void wt_arp_resolve(struct wt_packet* packet);
void wt_arp_receive(struct wt_node* node, const struct wt_packet* packet);

void wt_static_set_route(struct wt_node* node, wt_station destination, wt_station next);

#endif
