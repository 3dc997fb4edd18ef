#include "wt-lean-private.h"

#include <stdlib.h>

enum
{
    FIRST_CAPACITY = 64,
    PACKETS_A_BLOCK = 64
};

static void
run_out_of_memory(struct wt_lean* engine)
{
    engine->out_of_memory = engine->stopping = true;
}

struct wt_lean*
wt_lean_create(const struct wt_lean_host* host)
{
    struct wt_lean* engine = calloc(1, sizeof *engine);
    if (engine)
    {
        engine->host = *host;
    }
    return engine;
}

void
wt_lean_destroy(struct wt_lean* engine)
{
    if (!engine)
    {
        return;
    }
    while (engine->blocks)
    {
        struct wt_lean_block* block = engine->blocks;
        engine->blocks = block->next;
        if (block->release)
        {
            block->release(block->memory);
        }
        free(block);
    }
    free(engine->traffic.events);
    free(engine->timers.events);
    free(engine);
}

void*
wt_lean_allocate(struct wt_lean* engine, size_t size, void (*release)(void* memory))
{
    struct wt_lean_block* block = calloc(1, sizeof *block + size);
    if (!block)
    {
        run_out_of_memory(engine);
        return NULL;
    }
    block->next = engine->blocks;
    block->release = release;
    engine->blocks = block;
    return block->memory;
}

struct wt_lean_packet*
wt_lean_take_packet(struct wt_lean* engine)
{
    struct wt_lean_packet* packet = engine->free_packets;
    if (!packet)
    {
        packet = wt_lean_allocate(engine, PACKETS_A_BLOCK * sizeof *packet, NULL);
        if (!packet)
        {
            return NULL;
        }
        for (size_t i = 0; i + 1 < PACKETS_A_BLOCK; i++)
        {
            packet[i].next = &packet[i + 1];
        }
    }
    engine->free_packets = packet->next;
    packet->mark.flow = NULL;
    return packet;
}

void
wt_lean_watch_drops(struct wt_lean* engine, wt_lean_drop_handler handler, void* context)
{
    engine->on_drop = handler;
    engine->drop_context = context;
}

const wt_instant*
wt_lean_clock(const struct wt_lean* engine)
{
    return &engine->now;
}

static bool
is_before(const struct wt_lean_event* a, const struct wt_lean_event* b)
{
    return a->at != b->at ? a->at < b->at : a->order < b->order;
}

static void
push(struct wt_lean* engine, struct wt_lean_heap* heap, struct wt_lean_event event)
{
    if (heap->count == heap->capacity)
    {
        const size_t capacity = heap->capacity ? 2 * heap->capacity : FIRST_CAPACITY;
        struct wt_lean_event* events = realloc(heap->events, capacity * sizeof *events);
        if (!events)
        {
            run_out_of_memory(engine);
            return;
        }
        heap->events = events;
        heap->capacity = capacity;
    }
    struct wt_lean_event* events = heap->events;
    size_t place = heap->count++;
    for (; place > 0 && is_before(&event, &events[(place - 1) / 2]); place = (place - 1) / 2)
    {
        events[place] = events[(place - 1) / 2];
    }
    events[place] = event;
}

static struct wt_lean_event
pop(struct wt_lean_heap* heap)
{
    struct wt_lean_event* events = heap->events;
    const struct wt_lean_event first = events[0];
    const size_t count = --heap->count;
    const struct wt_lean_event* last = &events[count];
    size_t place = 0;
    for (size_t child = 1; child < count; child = 2 * place + 1)
    {
        child += is_before(&events[child + 1], &events[child]); /* at worst, that is `last` */
        if (!is_before(&events[child], last))
        {
            break;
        }
        events[place] = events[child];
        place = child;
    }
    events[place] = *last;
    return first;
}

void
wt_lean_insert(
    struct wt_lean* engine, wt_instant at, uint64_t order, wt_lean_handler handler, void* subject)
{
    push(engine, &engine->traffic, (struct wt_lean_event){at, order, handler, subject});
}

void
wt_lean_schedule(struct wt_lean* engine, wt_duration delay, wt_lean_handler handler, void* subject)
{
    const wt_instant at = delay < WT_NEVER - engine->now ? engine->now + delay : WT_NEVER;
    push(engine,
         delay == 0 ? &engine->traffic : &engine->timers,
         (struct wt_lean_event){at, ++engine->scheduled, handler, subject});
}

bool
wt_lean_add_source(struct wt_lean* engine,
                   const struct wt_lean_path* path,
                   wt_lean_handler begin,
                   void* subject)
{
    struct wt_lean_source* source = wt_lean_allocate(engine, sizeof *source, NULL);
    if (!source)
    {
        return false;
    }
    struct wt_lean_source** place = &engine->sources;
    while (*place && (*place)->sender > path->sender)
    {
        place = &(*place)->next;
    }
    *source = (struct wt_lean_source){*place, path->sender, begin, subject};
    *place = source;
    return true;
}

static void
begin_sources(struct wt_lean* engine)
{
    struct wt_lean_source* in_order = NULL;
    while (engine->sources)
    {
        struct wt_lean_source* source = engine->sources;
        engine->sources = source->next;
        source->next = in_order;
        in_order = source;
    }
    for (; in_order; in_order = in_order->next)
    {
        in_order->begin(engine, in_order->subject);
    }
}

bool
wt_lean_run(struct wt_lean* engine)
{
    struct wt_lean_heap* traffic = &engine->traffic;
    struct wt_lean_heap* timers = &engine->timers;
    engine->stopping = engine->out_of_memory;
    begin_sources(engine);
    while (!engine->stopping && (traffic->count > 0 || timers->count > 0))
    {
        const bool timer_first = timers->count > 0 && (traffic->count == 0 ||
                                                       is_before(timers->events, traffic->events));
        const struct wt_lean_event event = pop(timer_first ? timers : traffic);
        engine->now = event.at;
        engine->order = event.order;
        event.handler(engine, event.subject);
    }
    return !engine->out_of_memory;
}

void
wt_lean_stop(struct wt_lean* engine)
{
    engine->stopping = true;
}
