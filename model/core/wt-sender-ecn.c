/* The sender's side of explicit congestion notification (RFC 3168, 6.1.2). */
#include "wt-reno.h"
#include "wt-sender-private.h"

/* The peer repeats its echo until the next new segment tells it of the cut. */
static void
note_cut(struct wt_sender* sender)
{
    sender->ecn.must_announce = true;
    sender->ecn.deaf_until = sender->board.next + 1;
}

/* 6.1.5 and 6.1.6: neither a resend nor a window probe may be marked. */
void
wt_ecn_on_send(struct wt_sender* sender, struct wt_send_event* event)
{
    if (event->kind == WT_SEND_NEW && !event->segment->fin)
    {
        event->ecn_capable = true;
        event->window_reduced = sender->ecn.must_announce;
        sender->ecn.must_announce = false;
    }
}

static void
answer_mark(struct wt_sender* sender, wt_instant now)
{
    if (sender->cwnd < 2) /* one segment cannot be halved, so the next waits for a timeout */
    {
        sender->pacer = (struct wt_pacer){.opens_at = now + sender->rto.timeout};
    }
    const struct wt_loss_event event = {.now = now, .signal = WT_LOSS_MARK};
    wt_sender_check_window(sender);
    (sender->variant->on_mark ? sender->variant->on_mark : wt_reno_on_loss)(sender, &event);
    note_cut(sender);
    sender->ecn.cut_for = sender->board.next;
    sender->undo.possible = false;
}

bool
wt_ecn_on_ack(struct wt_sender* sender, const struct wt_ack* ack)
{
    if (ack->echoes_mark && sender->phase == WT_PHASE_OPEN &&
        sender->board.first >= sender->ecn.deaf_until)
    {
        answer_mark(sender, ack->now);
    }
    /* After a timeout, slow start must go on: no new segment can silence the echo yet. */
    return ack->echoes_mark && sender->phase != WT_PHASE_TIMED_OUT;
}

bool
wt_ecn_on_loss(struct wt_sender* sender, enum wt_loss_signal signal)
{
    if (signal != WT_LOSS_TIMEOUT && sender->board.first < sender->ecn.cut_for)
    {
        return false;
    }
    note_cut(sender);
    return true;
}
