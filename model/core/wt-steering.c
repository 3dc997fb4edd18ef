/* The scoreboard holds no segments here. Only its two ends move, so that its size is right. */
#include "wt-steering.h"

#include "wt-sender-private.h"

/* The host turns both into bytes. A threshold that is no use means no slow start. */
static void
make_window_usable(struct wt_sender* sender)
{
    wt_sender_check_window(sender);
    sender->cwnd = fmax(sender->cwnd, 1);
    sender->ssthresh = sender->ssthresh >= 0 ? sender->ssthresh : sender->cwnd;
}

void
wt_steering_on_ack(struct wt_sender* sender, const struct wt_steering_ack* ack)
{
    struct wt_scoreboard* board = &sender->board;
    board->next = board->first + (ack->outstanding > ack->acked ? ack->outstanding : ack->acked);
    if ((double)ack->in_flight + 1 > sender->cwnd)
    {
        sender->limited_until = board->next;
    }
    const bool window_limited = board->first < sender->limited_until;
    board->first += ack->acked;
    sender->acked = board->first * sender->config.mss;
    sender->sent = board->next * sender->config.mss;
    sender->timeouts = ack->acked > 0 ? 0 : sender->timeouts;
    sender->duplicates = ack->acked > 0 ? 0 : sender->duplicates + ack->duplicate;
    if (ack->rtt != WT_UNKNOWN)
    {
        sender->last_rtt = ack->rtt;
        wt_rtt_sample(&sender->rtt, ack->rtt, ack->now);
        if (board->first > sender->timed_from)
        {
            wt_rto_sample(&sender->rto, ack->rtt);
            sender->timed_from = board->next;
        }
    }

    const struct wt_ack raw = {.now = ack->now,
                               .offset = sender->acked,
                               .window = sender->peer_window,
                               .peer_clock = ack->peer_clock};
    const struct wt_ack_event event = {
        .ack = &raw,
        .acked = ack->acked,
        .delivered = ack->delivered,
        .duplicate = ack->duplicate,
        .opens_window = ack->acked > 0 && sender->phase != WT_PHASE_RECOVERY,
        .rtt = ack->rtt,
        .window_limited = window_limited,
    };
    sender->delivered += ack->delivered;
    sender->phase = ack->phase;
    wt_sender_signal_ack(sender, &event, window_limited);
    make_window_usable(sender);
}

void
wt_steering_on_loss(struct wt_sender* sender,
                    enum wt_loss_signal signal,
                    uint64_t outstanding,
                    wt_instant now)
{
    const bool timeout = signal == WT_LOSS_TIMEOUT;
    sender->board.next = sender->board.first + outstanding;
    sender->timeouts += timeout;
    sender->total_timeouts += timeout;
    wt_sender_signal_loss(sender, signal, now);
    make_window_usable(sender);
    sender->phase = timeout ? WT_PHASE_TIMED_OUT : WT_PHASE_RECOVERY;
}
