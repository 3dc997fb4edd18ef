/* A TCP flow, and the application that writes to it. */
#include "wt-lean-tcp-private.h"

enum
{
    MAX_WINDOW_SHIFT = 14 /* RFC 7323, 2.3 */
};

static void
write_in_bulk(struct wt_lean* engine, struct wt_lean_flow* flow)
{
    const struct wt_lean_writer* writer = &flow->config.writer;
    for (;;)
    {
        const uint64_t left = writer->total > 0 ? writer->total - flow->client.written : UINT64_MAX;
        if (left == 0)
        {
            flow->writing = false;
            wt_lean_end_close(engine, &flow->client);
        }
        if (left == 0 ||
            !wt_lean_end_write(engine, &flow->client, left < writer->size ? left : writer->size))
        {
            return;
        }
    }
}

static void
write_steadily(struct wt_lean* engine, void* subject)
{
    struct wt_lean_flow* flow = subject;
    wt_lean_end_write(engine, &flow->client, flow->config.writer.size);
    wt_lean_schedule(engine, flow->config.writer.interval, write_steadily, flow);
}

static void
switch_on(struct wt_lean* engine, void* subject)
{
    const struct wt_lean_flow* flow = subject;
    wt_lean_schedule(engine, flow->config.writer.interval, write_steadily, subject);
}

static void
write_ahead(struct wt_lean* engine, void* subject)
{
    struct wt_lean_flow* flow = subject;
    const struct wt_lean_writer* writer = &flow->config.writer;
    struct wt_lean_end* client = &flow->client;
    const uint64_t limit = (client->sender ? client->sender->sent : 0) + writer->ahead;
    while (engine->now < writer->stop && client->written < limit &&
           wt_lean_end_write(engine, client, writer->size))
    {
    }
}

void
wt_lean_writer_on_sent(struct wt_lean* engine, struct wt_lean_flow* flow)
{
    if (flow->config.writer.kind == WT_LEAN_TIMED)
    {
        wt_lean_schedule(engine, 0, write_ahead, flow);
    }
}

void
wt_lean_writer_on_room(struct wt_lean* engine, struct wt_lean_flow* flow)
{
    flow->writing ? write_in_bulk(engine, flow) : wt_lean_writer_on_sent(engine, flow);
}

void
wt_lean_writer_on_connected(struct wt_lean* engine, void* subject)
{
    struct wt_lean_flow* flow = subject;
    flow->writing = flow->config.writer.kind == WT_LEAN_BULK;
    if (flow->config.writer.kind == WT_LEAN_STEADY)
    {
        wt_lean_schedule(engine, 0, switch_on, flow);
    }
    else if (wt_lean_end_room(&flow->client) > 0)
    {
        wt_lean_writer_on_room(engine, flow);
    }
}

void
wt_lean_flow_attach(struct wt_lean* engine, struct wt_lean_flow* flow)
{
    wt_lean_writer_on_sent(engine, flow);
}

static void
start(struct wt_lean* engine, void* subject)
{
    struct wt_lean_flow* flow = subject;
    wt_lean_end_connect(engine, &flow->client);
}

static void
stop(struct wt_lean* engine, void* subject)
{
    struct wt_lean_flow* flow = subject;
    wt_lean_end_close(engine, &flow->client);
}

static void
begin(struct wt_lean* engine, void* subject)
{
    const struct wt_lean_flow* flow = subject;
    wt_lean_schedule(engine, flow->config.start - engine->now, start, subject);
    if (flow->config.writer.kind == WT_LEAN_TIMED)
    {
        wt_lean_schedule(engine, flow->config.writer.stop - engine->now, stop, subject);
    }
}

static void
release(void* memory)
{
    struct wt_lean_flow* flow = memory;
    wt_lean_end_release(&flow->client);
    wt_lean_end_release(&flow->server);
}

struct wt_lean_flow*
wt_lean_add_flow(struct wt_lean* engine, const struct wt_lean_flow_config* config)
{
    struct wt_lean_flow* flow = wt_lean_allocate(engine, sizeof *flow, release);
    if (!flow || !wt_lean_add_source(engine, config->path, begin, flow))
    {
        return NULL;
    }
    flow->config = *config;
    flow->client = (struct wt_lean_end){.flow = flow, .connects = true};
    flow->server = (struct wt_lean_end){.flow = flow};
    while (config->tcp.scales_window && flow->window_shift < MAX_WINDOW_SHIFT &&
           config->tcp.receiver.capacity >> flow->window_shift > UINT16_MAX)
    {
        flow->window_shift++;
    }
    return flow;
}
