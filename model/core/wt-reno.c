#include "wt-reno.h"

#include "wt-sender-private.h"

#include <math.h>

static const double MIN_SSTHRESH = 2; /* RFC 5681, Eq. 4 */

void
wt_reno_grow(struct wt_sender* sender, double alpha)
{
    sender->window_was_invalid |= sender->cwnd >= sender->ssthresh && isnan(alpha);
    sender->cwnd += sender->cwnd < sender->ssthresh ? 1 : fmin(1, alpha / sender->cwnd);
}

void
wt_reno_increase(struct wt_sender* sender, const struct wt_ack_event* event, double alpha)
{
    if (event->opens_window)
    {
        wt_reno_grow(sender, alpha);
    }
}

void
wt_reno_decrease(struct wt_sender* sender, const struct wt_loss_event* event, double threshold)
{
    const bool timeout = event->signal == WT_LOSS_TIMEOUT;
    wt_sender_check_window(sender);
    if (!timeout || event->timeouts == 1) /* a repeated timeout holds the threshold */
    {
        sender->window_was_invalid |= isnan(threshold) != 0;
        sender->ssthresh = fmax(threshold, MIN_SSTHRESH);
    }
    double cwnd = timeout ? 1 : sender->ssthresh;
    if (event->signal == WT_LOSS_MARK) /* RFC 3168, 6.1.2: down to one segment */
    {
        cwnd = fmin(sender->cwnd, fmax(threshold, 1));
    }
    sender->window_cuts += cwnd < sender->cwnd;
    sender->cwnd = cwnd;
}

double
wt_reno_used_window(const struct wt_sender* sender)
{
    return fmin(sender->cwnd, (double)wt_scoreboard_size(&sender->board));
}

void
wt_reno_on_ack(struct wt_sender* sender, const struct wt_ack_event* event)
{
    wt_reno_increase(sender, event, 1);
}

void
wt_reno_on_loss(struct wt_sender* sender, const struct wt_loss_event* event)
{
    /* Whole segments, as in BSD, Linux and ns-2. */
    wt_reno_decrease(sender, event, floor(wt_reno_used_window(sender) / 2));
}

void
wt_reno_on_undo(struct wt_sender* sender, wt_instant now)
{
    (void)now;
    sender->cwnd = fmax(sender->cwnd, sender->undo.cwnd);
    sender->ssthresh = fmax(sender->ssthresh, sender->undo.ssthresh);
}
