/*
 * DSR's flow state (3.5), which ns-2 has on. A few packets announce a flow with its route, and the
 * others carry no DSR header at all. Every flow here is a default flow: a relay knows only the
 * latest between two stations.
 */
#include "wt-dsr-private.h"

#define FLOW_TIMEOUT (60 * WT_SECOND)
#define ANNOUNCE_PERIOD (5 * WT_SECOND) /* ns-2's min_adv_interval */

enum
{
    FIRST_ANNOUNCEMENTS = 3, /* one more than ns-2's END_TO_END_COUNT */
    ANNOUNCEMENT_BYTES = 8   /* the flow's header, and its timeout */
};

/* 8.6.1. A flow stays on its route until that breaks, or the cache has a shorter one. */
void
wt_dsr_join_flow(struct wt_packet* packet)
{
    struct wt_dsr* dsr = packet->node->router;
    const wt_instant now = wt_node_now(packet->node);
    struct wt_dsr_flow* flow = wt_table_get(&dsr->flows, packet->destination);
    if (flow->route.length == 0 || flow->route.length > packet->dsr.route.length ||
        now - flow->used_at > FLOW_TIMEOUT)
    {
        *flow = (struct wt_dsr_flow){.route = packet->dsr.route, .id = flow->id + 1};
    }
    flow->used_at = now;
    packet->dsr.route = flow->route;
    if (flow->announcements < FIRST_ANNOUNCEMENTS || now - flow->announced_at > ANNOUNCE_PERIOD)
    {
        flow->announcements++;
        flow->announced_at = now;
        packet->dsr.flow = flow->id;
        packet->routing_bytes = wt_dsr_header_bytes(packet) + ANNOUNCEMENT_BYTES;
    }
    else
    {
        packet->dsr.implicit = true;
        packet->routing_bytes = 0;
    }
}

/* 3.5.5. Only the source ends a flow. */
void
wt_dsr_end_flows(struct wt_node* node, wt_station from, wt_station to)
{
    const struct wt_dsr* dsr = node->router;
    for (uint32_t i = 0; i < dsr->flows.count; i++)
    {
        struct wt_dsr_flow* flow = wt_table_at(&dsr->flows, i);
        if (wt_path_find_link(&flow->route, from, to) >= 0)
        {
            flow->route.length = 0;
        }
    }
}

static struct wt_dsr_relayed_flow*
find_relayed(const struct wt_packet* packet)
{
    const struct wt_dsr* dsr = packet->node->router;
    for (uint32_t i = 0; i < dsr->relayed_count; i++)
    {
        struct wt_dsr_relayed_flow* flow = &dsr->relayed[i];
        if (flow->source == packet->source && flow->destination == packet->destination)
        {
            return flow;
        }
    }
    return NULL;
}

/* 3.5.2. */
void
wt_dsr_learn_flow(const struct wt_packet* packet)
{
    struct wt_dsr* dsr = packet->node->router;
    const struct wt_dsr_header* header = &packet->dsr;
    struct wt_dsr_relayed_flow* flow = find_relayed(packet);
    if (header->flow <= (flow ? flow->id : 0))
    {
        return;
    }
    if (!flow)
    {
        dsr->relayed = wt_reserve(
            dsr->relayed, &dsr->relayed_capacity, dsr->relayed_count + 1, sizeof *dsr->relayed);
        flow = &dsr->relayed[dsr->relayed_count++];
    }
    *flow = (struct wt_dsr_relayed_flow){
        packet->source, packet->destination, header->flow, header->next, header->route};
}

/* 3.5.4. The packet's TTL must be the one that the flow has here. */
bool
wt_dsr_follow_flow(struct wt_packet* packet)
{
    const struct wt_dsr_relayed_flow* flow = find_relayed(packet);
    if (!flow || flow->place != packet->dsr.next)
    {
        return false;
    }
    packet->dsr.route = flow->route;
    return true;
}
