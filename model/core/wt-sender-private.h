/* What the sender's source files share. */
#ifndef WT_SENDER_PRIVATE_H
#define WT_SENDER_PRIVATE_H

#include "wt-sender.h"

#include <math.h>

static inline bool
wt_sender_uses_sack(const struct wt_sender* sender)
{
    return sender->recovery == WT_RECOVERY_SACK || sender->recovery == WT_RECOVERY_VARIANT;
}

static inline void
wt_sender_restart_timer(struct wt_sender* sender, wt_instant now)
{
    const bool needed = wt_scoreboard_size(&sender->board) > 0 && !sender->frozen;
    sender->retransmit_at = needed ? now + sender->rto.timeout : WT_NEVER;
}

/** Comes before each step that could hide a NaN, as fmin() and fmax() do. */
static inline void
wt_sender_check_window(struct wt_sender* sender)
{
    sender->window_was_invalid |= isnan(sender->cwnd) || isnan(sender->ssthresh);
}

/** Lets the variant, or Reno, answer an ACK. */
void wt_sender_signal_ack(struct wt_sender* sender,
                          const struct wt_ack_event* event,
                          bool window_limited);
/* In place of today's rules, with `like_ns2_of_2001`. */
void wt_2001_detect_loss(struct wt_sender* sender, const struct wt_ack_event* event);
uint64_t wt_2001_in_flight(const struct wt_sender* sender, uint64_t today);
void wt_2001_back_off(struct wt_rto* rto, uint32_t doublings);

/** Lets the variant, or Reno, answer a loss. */
void wt_sender_signal_loss(struct wt_sender* sender, enum wt_loss_signal signal, wt_instant now);

#endif
