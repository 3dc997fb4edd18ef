/* An open connection: it carries packets to the C sender and receiver, as VariantSocket does. */
#include "wt-lean-tcp-private.h"

enum
{
    TCP_BYTES = 20,
    KIND_AND_LENGTH = 2,
    BLOCK_BYTES = 8
};

static bool
is_open(const struct wt_lean_end* end)
{
    return end->state >= WT_LEAN_OPEN;
}

struct wt_lean_packet*
wt_lean_end_packet(struct wt_lean* engine, struct wt_lean_end* end, uint8_t flags)
{
    struct wt_lean_flow* flow = end->flow;
    struct wt_lean_packet* packet = wt_lean_take_packet(engine);
    if (packet)
    {
        packet->route = end->connects ? flow->config.path->there : flow->config.path->back;
        packet->deliver = wt_lean_end_deliver;
        packet->receiver = end->connects ? &flow->server : &flow->client;
        packet->mark.length = 0;
        packet->mark.sent_at = engine->now;
        packet->tcp.offset = packet->tcp.ack = 0;
        packet->tcp.flags = flags;
        packet->tcp.block_count = 0;
        packet->tcp.option = (struct wt_option){0};
    }
    return packet;
}

void
wt_lean_end_send(struct wt_lean* engine, struct wt_lean_packet* packet, uint32_t option_bytes)
{
    packet->size = WT_LEAN_IP_BYTES + TCP_BYTES + (option_bytes + 3) / 4 * 4 + packet->mark.length;
    wt_lean_send(engine, packet);
}

uint32_t
wt_lean_scaled_window(const struct wt_lean_flow* flow, uint32_t bytes)
{
    const uint32_t field = bytes >> flow->window_shift;
    return (field < UINT16_MAX ? field : UINT16_MAX) << flow->window_shift;
}

/* `segment` is NULL for a packet without data or a FIN. */
static void
transmit(struct wt_lean* engine,
         struct wt_lean_end* end,
         uint8_t flags,
         const struct wt_segment* segment)
{
    struct wt_lean_packet* packet = wt_lean_end_packet(engine, end, flags);
    if (!packet)
    {
        return;
    }
    struct wt_lean_tcp_header* header = &packet->tcp;
    header->offset = segment ? segment->offset : end->sender->sent;
    header->ack = end->receiver.next;
    header->window = wt_lean_scaled_window(end->flow, wt_tcp_receiver_acknowledge(&end->receiver));
    uint32_t option_bytes = wt_lean_timestamp_bytes(end->flow);
    if (end->sender->variant->option)
    {
        const struct wt_option option = wt_sender_option(end->sender, segment);
        if (option.kind != 0)
        {
            header->option = option;
            option_bytes += KIND_AND_LENGTH + option.length;
        }
    }
    end->ack_timer = 0;

    if (segment && !segment->fin)
    {
        const struct wt_lean_observer* observer = &end->flow->config.observer;
        packet->mark = (struct wt_lean_mark){
            observer->context,
            observer->on_sent(observer->context, segment->offset, segment->length),
            segment->offset,
            segment->length,
            engine->now};
    }
    else
    {
        header->block_count =
            wt_tcp_receiver_take_blocks(&end->receiver, option_bytes, header->blocks);
        option_bytes +=
            header->block_count > 0 ? KIND_AND_LENGTH + BLOCK_BYTES * header->block_count : 0;
    }
    wt_lean_end_send(engine, packet, option_bytes);
}

void
wt_lean_end_drop(struct wt_lean_end* end, enum wt_lean_news news)
{
    end->state = WT_LEAN_UNUSED;
    end->timer = end->ack_timer = end->flush_timer = 0;
    wt_lean_end_tell(end, news);
}

static void on_timer(struct wt_lean* engine, void* subject);

static void
flush(struct wt_lean* engine, struct wt_lean_end* end)
{
    struct wt_send_event event;
    bool sent_new = false;
    while (is_open(end) && wt_sender_next(end->sender, engine->now, &event))
    {
        const struct wt_segment* segment =
            event.segment; /* no probe: the window never closes here */
        sent_new = sent_new || (event.kind == WT_SEND_NEW && !segment->fin);
        transmit(engine,
                 end,
                 segment && segment->fin ? WT_LEAN_FIN | WT_LEAN_ACK : WT_LEAN_ACK,
                 segment);
    }
    wt_lean_end_tell(end, WT_LEAN_UPDATED);

    /* A later deadline leaves the event alone, which then re-arms itself. */
    const wt_instant deadline = wt_sender_deadline(end->sender);
    if (is_open(end) && deadline < end->timer_at)
    {
        end->timer_at = deadline;
        wt_lean_set_timer(engine, &end->timer, wt_later(deadline - engine->now, 1), on_timer, end);
    }
    if (sent_new)
    {
        wt_lean_writer_on_sent(engine, end->flow);
    }
}

static void
on_timer(struct wt_lean* engine, void* subject)
{
    struct wt_lean_end* end = subject;
    if (!wt_lean_timer_fires(engine, &end->timer))
    {
        return;
    }
    end->timer_at = WT_NEVER;
    wt_sender_on_deadline(end->sender, engine->now);
    if (end->sender->gave_up)
    {
        transmit(engine, end, WT_LEAN_RST, NULL);
        wt_lean_end_drop(end, WT_LEAN_ABORTED);
    }
    else
    {
        flush(engine, end);
    }
}

static void
on_flush_timer(struct wt_lean* engine, void* subject)
{
    struct wt_lean_end* end = subject;
    if (wt_lean_timer_fires(engine, &end->flush_timer))
    {
        flush(engine, end);
    }
}

static void
on_ack_timer(struct wt_lean* engine, void* subject)
{
    struct wt_lean_end* end = subject;
    if (wt_lean_timer_fires(engine, &end->ack_timer))
    {
        transmit(engine, end, WT_LEAN_ACK, NULL);
    }
}

static void
on_linger_timer(struct wt_lean* engine, void* subject)
{
    (void)engine;
    struct wt_lean_end* end = subject;
    if (end->state == WT_LEAN_LINGERING)
    {
        wt_lean_end_drop(end, WT_LEAN_CLOSED);
    }
}

void
wt_lean_end_flush_soon(struct wt_lean* engine, struct wt_lean_end* end)
{
    if (!end->flush_coming && !end->flush_timer)
    {
        wt_lean_set_timer(engine, &end->flush_timer, 0, on_flush_timer, end);
    }
}

static uint64_t
buffered(const struct wt_lean_end* end)
{
    const uint64_t acked = end->sender ? end->sender->acked : 0;
    return end->written > acked ? end->written - acked : 0;
}

uint64_t
wt_lean_end_room(const struct wt_lean_end* end)
{
    const uint64_t capacity = end->flow->config.tcp.send_capacity;
    return capacity > buffered(end) ? capacity - buffered(end) : 0;
}

bool
wt_lean_end_write(struct wt_lean* engine, struct wt_lean_end* end, uint64_t bytes)
{
    if (end->close_requested || end->state == WT_LEAN_UNUSED ||
        (bytes > wt_lean_end_room(end) && buffered(end) > 0))
    {
        return false;
    }
    end->written += bytes;
    if (end->sender)
    {
        wt_sender_write(end->sender, bytes);
        wt_lean_end_flush_soon(engine, end);
    }
    return true;
}

void
wt_lean_end_close(struct wt_lean* engine, struct wt_lean_end* end)
{
    end->close_requested = true;
    if (is_open(end))
    {
        wt_sender_close(end->sender);
        wt_lean_end_flush_soon(engine, end);
    }
}

/* One of the two FINs is through. The end that connects closes first, so it is the one to linger.
 */
static void
close_if_finished(struct wt_lean* engine, struct wt_lean_end* end)
{
    if (!wt_sender_finished(end->sender) || !wt_tcp_receiver_finished(&end->receiver))
    {
        return;
    }
    if (!end->connects)
    {
        wt_lean_end_drop(end, WT_LEAN_CLOSED);
        return;
    }
    end->state = WT_LEAN_LINGERING;
    end->timer = end->ack_timer = end->flush_timer = 0;
    wt_lean_schedule(engine, end->flow->config.tcp.time_wait, on_linger_timer, end);
}

static void
receive_ack(struct wt_lean* engine, struct wt_lean_end* end, const struct wt_lean_packet* packet)
{
    const struct wt_lean_tcp_header* header = &packet->tcp;
    struct wt_ack ack = {
        .now = engine->now,
        .offset = header->ack,
        .window = header->window,
        .carries_data = packet->mark.length > 0 || (header->flags & WT_LEAN_FIN),
        .peer_clock = WT_UNKNOWN,
        .block_count = header->block_count,
        .option = header->option,
    };
    if (end->flow->config.tcp.timestamps)
    {
        const uint32_t timestamp = (uint32_t)(packet->mark.sent_at / WT_MILLISECOND);
        ack.peer_clock = wt_tcp_receiver_on_timestamp(&end->receiver, timestamp, header->offset);
    }
    for (uint32_t i = 0; i < header->block_count; i++)
    {
        ack.blocks[i] = header->blocks[i];
    }

    const uint64_t acked_before = end->sender->acked;
    wt_sender_on_ack(end->sender, &ack);
    if (end->sender->acked == acked_before)
    {
        return;
    }
    if (wt_sender_finished(end->sender))
    {
        close_if_finished(engine, end);
    }
    else if (!end->close_requested && wt_lean_end_room(end) > 0)
    {
        wt_lean_writer_on_room(engine, end->flow);
    }
}

static void
receive_payload(struct wt_lean* engine,
                struct wt_lean_end* end,
                const struct wt_lean_packet* packet)
{
    struct wt_tcp_receiver* receiver = &end->receiver;
    const struct wt_range bytes = {packet->tcp.offset, packet->tcp.offset + packet->mark.length};
    const struct wt_receipt receipt =
        wt_tcp_receiver_on_segment(receiver, bytes, packet->tcp.flags & WT_LEAN_FIN);
    if (receipt.in_window.end > 0 && end->sender->variant->on_data)
    {
        const struct wt_data_event event = {
            engine->now, bytes, receipt.duplicate, packet->tcp.option};
        wt_sender_on_data(end->sender, &event);
    }
    const uint64_t readable = receiver->next - wt_tcp_receiver_finished(receiver) - receiver->read;
    if (readable > 0)
    {
        const struct wt_lean_observer* observer = &end->flow->config.observer;
        wt_tcp_receiver_on_read(receiver, readable);
        observer->on_delivered(observer->context, readable);
    }

    if (receipt.ack_now)
    {
        transmit(engine, end, WT_LEAN_ACK, NULL);
    }
    else if (!end->ack_timer)
    {
        wt_lean_set_timer(
            engine, &end->ack_timer, end->flow->config.tcp.ack_delay, on_ack_timer, end);
    }
    if (receipt.finished)
    {
        end->connects ? close_if_finished(engine, end) : wt_lean_end_close(engine, end);
    }
}

void
wt_lean_end_receive(struct wt_lean* engine,
                    struct wt_lean_end* end,
                    const struct wt_lean_packet* packet)
{
    const uint8_t flags = packet->tcp.flags;
    if (flags & WT_LEAN_RST)
    {
        const bool done =
            end->close_requested && buffered(end) == 0 && wt_tcp_receiver_finished(&end->receiver);
        wt_lean_end_drop(end, done ? WT_LEAN_CLOSED : WT_LEAN_ABORTED);
        return;
    }
    if (flags & WT_LEAN_SYN) /* our ACK of it was lost */
    {
        transmit(engine, end, WT_LEAN_ACK, NULL);
        return;
    }
    end->flush_coming = true;
    receive_ack(engine, end, packet);
    if (is_open(end) && (packet->mark.length > 0 || (flags & WT_LEAN_FIN)))
    {
        receive_payload(engine, end, packet);
    }
    end->flush_coming = false;
    flush(engine, end);
}
