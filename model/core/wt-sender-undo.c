/*
 * A recovery was needless if the peer reports each of its resends as a duplicate (RFC 3708). A
 * timeout was needless already if the first copy of a segment that it gave up arrives; F-RTO
 * (RFC 5682) reasons the same way.
 */
#include "wt-reno.h"
#include "wt-sender-private.h"

void
wt_undo_prepare(struct wt_sender* sender, enum wt_loss_signal signal)
{
    if (sender->phase == WT_PHASE_OPEN) /* else it is the same episode */
    {
        sender->undo = (struct wt_undo){.cwnd = sender->cwnd,
                                        .ssthresh = sender->ssthresh,
                                        .possible = true,
                                        .by_timeout_alone = signal == WT_LOSS_TIMEOUT,
                                        .from = sender->acked};
    }
}

void
wt_undo_on_resend(struct wt_sender* sender, const struct wt_segment* segment)
{
    struct wt_undo* undo = &sender->undo;
    if (sender->phase != WT_PHASE_OPEN)
    {
        const uint64_t end = segment->offset + segment->length;
        undo->unreported++;
        undo->until = end > undo->until ? end : undo->until;
    }
}

void
wt_undo_on_delivered(struct wt_sender* sender, const struct wt_segment* segment, wt_instant now)
{
    if (segment->was_lost && sender->undo.by_timeout_alone)
    {
        sender->undo.proven |=
            segment->resends == 0 ||
            (segment->resends == 1 && now - segment->resent_at < sender->rtt.min);
    }
}

static void
count_dsack(struct wt_sender* sender, struct wt_range dsack)
{
    struct wt_undo* undo = &sender->undo;
    if (dsack.start < dsack.end && dsack.start >= undo->from && dsack.end <= undo->until &&
        undo->unreported > 0)
    {
        undo->unreported--;
        undo->proven |= undo->unreported == 0 && sender->board.lost == 0;
    }
}

bool
wt_undo_on_ack(struct wt_sender* sender, const struct wt_ack_event* event)
{
    struct wt_undo* undo = &sender->undo;
    if (!undo->possible)
    {
        return false;
    }
    count_dsack(sender, event->dsack);
    if (!undo->proven)
    {
        return false;
    }
    undo->possible = false;
    sender->phase = WT_PHASE_OPEN;
    sender->urgent = WT_NO_SEGMENT;
    wt_scoreboard_forget_losses(&sender->board);
    (sender->variant->on_undo ? sender->variant->on_undo : wt_reno_on_undo)(sender,
                                                                            event->ack->now);
    return true;
}
