#include "wt-packet-private.h"

void
wt_line_append(struct wt_line* line, struct wt_packet* packet)
{
    packet->behind = NULL;
    *(line->last ? &line->last->behind : &line->first) = packet;
    line->last = packet;
    line->count++;
}

static void
prepend(struct wt_line* line, struct wt_packet* packet)
{
    packet->behind = line->first;
    line->first = packet;
    line->last = line->last ? line->last : packet;
    line->count++;
}

struct wt_packet*
wt_line_take(struct wt_line* line, struct wt_packet* ahead)
{
    struct wt_packet** link = ahead ? &ahead->behind : &line->first;
    struct wt_packet* packet = *link;
    if (packet)
    {
        *link = packet->behind;
        line->last = line->last == packet ? ahead : line->last;
        line->count--;
    }
    return packet;
}

static struct wt_packet*
take_last(struct wt_line* line)
{
    struct wt_packet* ahead = NULL;
    for (struct wt_packet* packet = line->first; packet != line->last; packet = packet->behind)
    {
        ahead = packet;
    }
    return wt_line_take(line, ahead);
}

struct wt_packet*
wt_interface_queue_add(struct wt_interface_queue* queue, struct wt_packet* packet)
{
    struct wt_line* line = &queue->lines[queue->by_class ? packet->traffic : 0];
    if (!queue->by_class && packet->traffic == WT_CLASS_ROUTING)
    {
        prepend(line, packet);
        return line->count > queue->limit ? take_last(line) : NULL;
    }
    if (line->count >= queue->limit)
    {
        return packet;
    }
    wt_line_append(line, packet);
    return NULL;
}

struct wt_packet*
wt_interface_queue_take(struct wt_interface_queue* queue)
{
    for (int i = 0; i <= WT_CLASS_DATA; i++)
    {
        if (queue->lines[i].first)
        {
            return wt_line_take(&queue->lines[i], NULL);
        }
    }
    return NULL;
}

struct wt_line
wt_interface_queue_take_for(struct wt_interface_queue* queue, wt_station next)
{
    struct wt_line taken = {0};
    for (int i = 0; i <= WT_CLASS_DATA; i++)
    {
        struct wt_line old = queue->lines[i];
        queue->lines[i] = (struct wt_line){0};
        for (struct wt_packet* packet; (packet = wt_line_take(&old, NULL));)
        {
            const bool goes = packet->next == next && packet->kind != WT_PACKET_ARP;
            wt_line_append(goes ? &taken : &queue->lines[i], packet);
        }
    }
    return taken;
}
