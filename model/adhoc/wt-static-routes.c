/* Routes that the host sets, and that never change. */
#include "wt-node-private.h"

#include <stdlib.h>

static void
create(struct wt_node* node)
{
    node->router = wt_allocate(1, sizeof(struct wt_table));
    wt_table_init(node->router, node->network->config.stations, sizeof(wt_station));
}

static void
destroy(struct wt_node* node)
{
    wt_table_free(node->router);
    free(node->router);
}

void
wt_static_set_route(struct wt_node* node, wt_station destination, wt_station next)
{
    *(wt_station*)wt_table_get(node->router, destination) = next;
}

static void
forward(struct wt_node* node, struct wt_packet* packet)
{
    if (packet->hops >= node->network->config.stations) /* the routes make a loop */
    {
        wt_packet_drop(packet, WT_DROP_NO_ROUTE);
        return;
    }
    const wt_station* next = wt_table_find(node->router, packet->destination);
    wt_packet_send(packet, next ? *next : packet->destination, 0);
}

static void
fail(struct wt_node* node, struct wt_packet* packet, enum wt_drop_cause cause)
{
    (void)node;
    wt_packet_drop(packet, cause);
}

const struct wt_routing wt_static_routing = {
    .create = create,
    .destroy = destroy,
    .originate = forward,
    .receive = forward,
    .fail = fail,
};
