/*
 * ns-2's ARP. It matters because routes go stale: a next hop that has left before it was ever
 * resolved takes four packets to be found out. An address, once known, is kept for good.
 */
#include "wt-node-private.h"

/* Ours: ns-2 holds a packet for ever, so that it would be neither delivered nor counted. */
#define HOLD_TIME (30 * WT_SECOND)

enum
{
    ARP_BYTES = 28,
    MAX_REQUESTS = 3 /* ns-2's ARP_MAX_REQUEST_COUNT */
};

struct neighbour
{
    struct wt_packet* held; /* only the latest */
    int requests;           /* each packet causes one, and there is no timer */
    bool known;
};

void
wt_arp_init(struct wt_node* node)
{
    wt_table_init(&node->neighbours, node->network->config.stations, sizeof(struct neighbour));
}

/* A request goes to everyone, and a reply to the asker. Both queue like data. */
static void
send_message(struct wt_node* node, wt_station destination, wt_station next)
{
    struct wt_packet* message = wt_packet_create(node, WT_PACKET_ARP, destination);
    message->traffic = WT_CLASS_DATA;
    message->bytes = ARP_BYTES;
    message->next = next;
    wt_packet_enqueue(message);
}

/* NULL if there is none. */
static struct wt_packet*
take_held(struct neighbour* neighbour)
{
    struct wt_packet* held = neighbour->held;
    if (held)
    {
        wt_agenda_cancel(&held->node->network->agenda, &held->timer);
        neighbour->held = NULL;
    }
    return held;
}

static void
expire(void* owner)
{
    struct wt_packet* packet = owner;
    take_held(wt_table_get(&packet->node->neighbours, packet->next));
    wt_packet_drop(packet, WT_DROP_NO_ROUTE);
}

static void
give_up(void* owner)
{
    struct wt_packet* packet = owner;
    wt_node_tell_stranded(packet);
    packet->node->network->routing->fail(packet->node, packet, WT_DROP_NO_ROUTE);
}

void
wt_arp_resolve(struct wt_packet* packet)
{
    struct wt_node* node = packet->node;
    struct neighbour* neighbour = wt_table_get(&node->neighbours, packet->next);
    struct wt_packet* held = take_held(neighbour);
    if (neighbour->known)
    {
        wt_packet_enqueue(packet);
    }
    else if (neighbour->requests >= MAX_REQUESTS)
    {
        if (held)
        {
            wt_packet_hold(held, 0, give_up);
        }
        wt_packet_hold(packet, 0, give_up);
        neighbour->requests = 0;
    }
    else
    {
        if (held)
        {
            wt_packet_drop(held, WT_DROP_NO_ROUTE);
        }
        neighbour->held = packet;
        wt_packet_hold(packet, HOLD_TIME, expire);
        neighbour->requests++;
        send_message(node, packet->next, WT_EVERYONE);
    }
}

void
wt_arp_receive(struct wt_node* node, const struct wt_packet* packet)
{
    struct neighbour* neighbour = wt_table_get(&node->neighbours, packet->source);
    neighbour->known = true; /* from any request, whomever it asks for */
    if (neighbour->held)
    {
        wt_packet_enqueue(take_held(neighbour));
    }
    if (packet->next == WT_EVERYONE && packet->destination == node->id)
    {
        send_message(node, packet->source, packet->source);
    }
}
