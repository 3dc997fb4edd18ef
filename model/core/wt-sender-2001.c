/*
 * Where ns-2.1b8, of 2001, differs from the RFCs that the sender follows. It serves only to rerun
 * papers of that time. doc/worlds.md says what is left out.
 */
#include "wt-sender-private.h"

static const uint32_t MOST_DOUBLINGS = 6;

void
wt_2001_detect_loss(struct wt_sender* sender, const struct wt_ack_event* event)
{
    const bool sack = sender->recovery == WT_RECOVERY_SACK;
    if (sender->phase == WT_PHASE_RECOVERY)
    {
        /* Its SACK counts ACKs, and two for a partial one. So lost ACKs stall it. */
        sender->of_2001.departed += event->acked > 0 ? 2 : 1;
    }
    else if (event->duplicate && sender->duplicates >= sender->duplicate_threshold)
    {
        /* Its Reno cuts a window once for each loss in it, unless a timeout came last. */
        if (sender->recovery == WT_RECOVERY_RENO &&
            sender->of_2001.timeouts_at_cut == sender->total_timeouts)
        {
            sender->recover = 0;
        }

        if (wt_sender_begin_recovery(sender, event->ack->now))
        {
            sender->of_2001.timeouts_at_cut = sender->total_timeouts;
            /* It leaves the fast retransmit out of its count. */
            sender->of_2001.departed =
                sender->transmissions - wt_scoreboard_size(&sender->board) + sender->duplicates + 1;
            sender->of_2001.recover = sender->recover;
        }
    }
    if (sack &&
        sender->phase != WT_PHASE_OPEN) /* any hole is a loss, unless a variant is patient */
    {
        const bool patient = sender->duplicate_threshold > sender->config.duplicate_threshold;
        wt_scoreboard_mark_overtaken(&sender->board, patient ? sender->duplicate_threshold : 1);
    }
}

uint64_t
wt_2001_in_flight(const struct wt_sender* sender, uint64_t today)
{
    /* A variant may have begun the recovery itself. */
    if (sender->recovery != WT_RECOVERY_SACK || sender->phase != WT_PHASE_RECOVERY ||
        sender->of_2001.recover != sender->recover)
    {
        return today;
    }
    return sender->transmissions > sender->of_2001.departed
               ? sender->transmissions - sender->of_2001.departed
               : 0;
}

/* The least timeout applies after the doubling, so a short path's first back-offs do nothing. */
void
wt_2001_back_off(struct wt_rto* rto, uint32_t doublings)
{
    wt_duration timeout = rto->srtt == WT_UNKNOWN
                              ? rto->base
                              : rto->srtt + wt_later(rto->limits.granularity, 4 * rto->rttvar);
    for (uint32_t i = 0; i < doublings && i < MOST_DOUBLINGS; i++)
    {
        timeout = wt_backed_off(timeout);
    }
    rto->timeout = wt_later(timeout, rto->limits.min);
}
