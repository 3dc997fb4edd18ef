/* AODV's requests and replies. */
#include "wt-aodv-private.h"

#define MY_ROUTE_TIMEOUT (10 * WT_SECOND)
#define REV_ROUTE_LIFE (6 * WT_SECOND)
#define MAX_RREQ_TIMEOUT (10 * WT_SECOND)
#define NODE_TRAVERSAL_TIME (30 * WT_MILLISECOND)

enum
{
    RREQ_RETRIES = 3,
    TTL_THRESHOLD = 7,
    TTL_INCREMENT = 2,
    REQUEST_BYTES = WT_IP_BYTES + 28, /* ns-2's, which has no UDP header */
    REPLY_BYTES = WT_IP_BYTES + 24,
    REQUESTS_REMEMBERED = 64
};

/* ns-2's: what the latest searches took for a hop, there and back. */
static wt_duration
hop_time(const struct wt_aodv_route* route)
{
    wt_duration sum = 0;
    int count = 0;
    for (int i = 0; i < WT_AODV_HISTORY; i++)
    {
        sum += route->hop_times[i];
        count += route->hop_times[i] > 0;
    }
    return count > 0 ? sum / count : NODE_TRAVERSAL_TIME;
}

/* 6.4. In ns-2 a route that has never gone down counts as endless, so its search is a flood. */
static uint8_t
widen_ring(const struct wt_node* node, struct wt_aodv_route* route)
{
    const uint8_t last = route->last_ttl > route->last_hops ? route->last_ttl : route->last_hops;
    const uint8_t diameter = node->network->config.max_hops;
    const bool floods = last >= TTL_THRESHOLD || last + TTL_INCREMENT > diameter;
    route->floods = (uint8_t)(route->floods + floods);
    route->last_ttl = floods ? diameter : (uint8_t)(last + TTL_INCREMENT);
    return route->last_ttl;
}

/* 6.3. ns-2's waits grow in even steps, where the RFC's double. */
void
wt_aodv_search(struct wt_node* node, struct wt_aodv_route* route)
{
    struct wt_aodv* aodv = node->router;
    const wt_instant now = wt_node_now(node);
    if (route->searching_until > now)
    {
        return;
    }
    if (route->floods > RREQ_RETRIES)
    {
        route->searching_until = now + MAX_RREQ_TIMEOUT;
        route->floods = 0;
        wt_aodv_empty_buffer(node, route, 0);
        return;
    }
    struct wt_packet* request = wt_packet_create(node, WT_PACKET_REQUEST, WT_EVERYONE);
    request->bytes = REQUEST_BYTES;
    request->ttl = widen_ring(node, route);
    const wt_duration wait = 2 * hop_time(route) * request->ttl * wt_later(route->floods, 1);
    route->searching_until = now + (wait < MAX_RREQ_TIMEOUT ? wait : MAX_RREQ_TIMEOUT);
    route->expires_at = 0;
    aodv->sequence += 2; /* ns-2's are even, and a broken route's is odd */
    request->search = (struct wt_aodv_search){.target = route->target,
                                              .hops = 1,
                                              .id = ++aodv->requests,
                                              .target_sequence = route->sequence,
                                              .source_sequence = aodv->sequence,
                                              .asked_at = now};
    wt_packet_send(request, WT_EVERYONE, 0);
}

/* 6.5. Notes the request too. */
static bool
is_repeat(struct wt_aodv_route* back, uint32_t id)
{
    if (id > back->latest_request)
    {
        const uint32_t ahead = id - back->latest_request;
        back->seen_requests = ahead < REQUESTS_REMEMBERED ? back->seen_requests << ahead : 0;
        back->latest_request = id;
    }
    const uint32_t age = back->latest_request - id;
    if (age >= REQUESTS_REMEMBERED || (back->seen_requests >> age & 1))
    {
        return true;
    }
    back->seen_requests |= UINT64_C(1) << age;
    return false;
}

/* 6.2. */
static bool
is_better(const struct wt_aodv_route* route, uint32_t sequence, uint8_t hops)
{
    return sequence > route->sequence || (sequence == route->sequence && hops < route->hops);
}

static void
end_search(struct wt_aodv_route* route)
{
    route->floods = 0;
    route->searching_until = 0;
    route->last_ttl = route->hops;
}

static void
add_precursor(struct wt_aodv_route* route, wt_station neighbour)
{
    for (int i = 0; i < route->precursor_count; i++)
    {
        if (route->precursors[i] == neighbour)
        {
            return;
        }
    }
    if (route->precursor_count < WT_AODV_PRECURSORS)
    {
        route->precursors[route->precursor_count++] = neighbour;
    }
}

/* 6.5. */
static void
learn_way_back(struct wt_node* node, struct wt_aodv_route* back, const struct wt_packet* request)
{
    const struct wt_aodv_search* search = &request->search;
    back->expires_at = wt_later(back->expires_at, wt_node_now(node) + REV_ROUTE_LIFE);
    if (is_better(back, search->source_sequence, search->hops))
    {
        wt_aodv_update(node, back, request->node->id, search->hops, search->source_sequence);
        if (back->searching_until > 0)
        {
            end_search(back);
            back->expires_at = wt_node_now(node) + WT_AODV_ACTIVE_ROUTE_TIMEOUT;
        }
        wt_aodv_empty_buffer(node, back, 0);
    }
}

/* 6.6. */
static void
send_reply(struct wt_node* node, const struct wt_aodv_route* back, struct wt_aodv_search content)
{
    if (back->hops != WT_AODV_NO_WAY)
    {
        struct wt_packet* reply = wt_packet_create(node, WT_PACKET_REPLY, back->target);
        reply->bytes = REPLY_BYTES;
        reply->ttl = node->network->config.max_hops;
        reply->search = content;
        reply->search.sender = node->id;
        wt_packet_send(reply, back->next, 0);
    }
}

void
wt_aodv_on_request(struct wt_node* node, const struct wt_packet* request)
{
    struct wt_aodv* aodv = node->router;
    if (request->source == node->id)
    {
        return;
    }
    struct wt_aodv_route* back = wt_aodv_route_to(node, request->source);
    if (is_repeat(back, request->search.id))
    {
        return;
    }
    learn_way_back(node, back, request);

    struct wt_aodv_search search = request->search;
    struct wt_aodv_route* route = wt_table_find(&aodv->routes, search.target);
    if (search.target == node->id) /* 6.6.1. ns-2 raises its number for every reply */
    {
        aodv->sequence = ((uint32_t)wt_later(aodv->sequence, search.target_sequence) + 2) & ~1U;
        search.hops = 1;
        search.target_sequence = aodv->sequence;
        search.lifetime = MY_ROUTE_TIMEOUT;
        send_reply(node, back, search);
    }
    else if (route && route->hops < WT_AODV_NO_WAY - 1 &&
             route->sequence >= search.target_sequence) /* 6.6.2 */
    {
        const wt_duration left = route->expires_at - wt_node_now(node);
        search.hops = (uint8_t)(route->hops + 1);
        search.target_sequence = route->sequence;
        /* ns-2 sends whole seconds, and offers a route under repair too, whose time is past. */
        search.lifetime = left > -WT_SECOND ? left / WT_SECOND * WT_SECOND : MY_ROUTE_TIMEOUT;
        send_reply(node, back, search);
        add_precursor(route, back->next);
        add_precursor(back, route->next);
    }
    else if (request->ttl > 1 && search.hops < WT_AODV_NO_WAY - 1) /* 6.5 */
    {
        struct wt_packet* copy = wt_packet_copy(node, request);
        copy->ttl--;
        copy->search.hops++;
        copy->search.target_sequence =
            (uint32_t)wt_later(search.target_sequence, route ? route->sequence : 0);
        wt_packet_send(copy, WT_EVERYONE, wt_node_jitter(node, WT_AODV_JITTER));
    }
}

/* 6.7. */
void
wt_aodv_on_reply(struct wt_node* node, struct wt_packet* reply)
{
    struct wt_aodv* aodv = node->router;
    struct wt_aodv_search* search = &reply->search;
    const wt_instant now = wt_node_now(node);
    struct wt_aodv_route* route = wt_aodv_route_to(node, search->target);
    if (search->target == node->id || !is_better(route, search->target_sequence, search->hops))
    {
        wt_packet_free(reply);
        return;
    }
    wt_aodv_update(node, route, search->sender, search->hops, search->target_sequence);
    route->expires_at = now + search->lifetime;
    end_search(route);
    wt_aodv_empty_buffer(node, route, WT_AODV_SPACING);
    if (reply->destination == node->id)
    {
        route->hop_times[route->oldest_time] = (now - search->asked_at) / search->hops;
        route->oldest_time = (uint8_t)((route->oldest_time + 1) % WT_AODV_HISTORY);
        wt_packet_free(reply);
        return;
    }
    struct wt_aodv_route* back = wt_table_find(&aodv->routes, reply->destination);
    if (!back || back->hops == WT_AODV_NO_WAY || --reply->ttl == 0 ||
        ++search->hops == WT_AODV_NO_WAY)
    {
        wt_packet_free(reply);
        return;
    }
    search->sender = node->id;
    add_precursor(route, back->next);
    wt_aodv_forward(back, reply, 0);
}
