/*
 * TCP-DCR: SACK TCP that gives the link layer a round trip to repair a hole.
 *
 * The first duplicate ACK starts a wait of one smoothed RTT, in which each duplicate releases a
 * new segment. Fast retransmit follows only if the hole is still open then.
 */
#include "wt-reno.h"

#include <math.h>

static const uint32_t NO_THRESHOLD = UINT32_MAX;

static void
on_ack(struct wt_sender* sender, const struct wt_ack_event* event)
{
    wt_reno_on_ack(sender, event);
    if (wt_sender_fell_back(sender) || sender->phase != WT_PHASE_OPEN)
    {
        return;
    }
    if (event->acked > 0)
    {
        sender->duplicate_threshold = NO_THRESHOLD;
        sender->timer_at = WT_NEVER;
    }
    if (sender->board.sacked > 0 && sender->duplicate_threshold == NO_THRESHOLD &&
        sender->timer_at == WT_NEVER)
    {
        sender->timer_at = event->ack->now + wt_sender_smoothed_rtt(sender);
        /* The wait must not cost a timeout. */
        wt_sender_defer_timeout(sender, sender->timer_at + sender->rto.timeout);
    }
}

static void
on_timer(struct wt_sender* sender, wt_instant now)
{
    /* As in RFC 4653, the other holes must be overtaken by a round trip's segments too. */
    sender->duplicate_threshold = (uint32_t)fmin((double)sender->board.sacked, sender->cwnd) + 1;
    /* The next duplicate does the resending, since it shows that a full queue has room again. */
    if (wt_sender_in_flight(sender) <= sender->config.duplicate_threshold)
    {
        wt_sender_begin_recovery(sender, now); /* it may be long in coming */
    }
}

static bool
init(struct wt_sender* sender, wt_instant now)
{
    (void)now;
    if (!wt_sender_fell_back(sender))
    {
        sender->duplicate_threshold = NO_THRESHOLD;
        sender->limited_transmit = UINT32_MAX;
        sender->resends_as_last_resort = false; /* every hole gets its wait, at any window */
    }
    return true;
}

const struct wt_variant wt_tcp_dcr_variant = {
    .name = "tcp-dcr",
    .type_name = "TcpDcr",
    .citation = "Bhandarkar, Sadry, Reddy and Vaidya, IEEE Trans. Mobile Computing 4(5), 2005",
    .recovery = WT_RECOVERY_SACK,
    .overrides = "LimitedTransmit",
    .init = init,
    .on_ack = on_ack,
    .on_timer = on_timer,
};
