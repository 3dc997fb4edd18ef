/*
 * Runs a variant that only steers the window inside another TCP, which finds and repairs losses
 * itself. The host makes the sender with wt_sender_create(), calls nothing on it but these and
 * wt_sender_observe(), and copies out `cwnd` and `ssthresh`.
 */
#ifndef WT_STEERING_H
#define WT_STEERING_H

#include "wt-sender.h"

#ifdef __cplusplus
extern "C"
{
#endif

    /** Counts are of segments. */
    struct wt_steering_ack
    {
        wt_instant now;
        uint64_t acked;       /**< Passed by the cumulative ACK. */
        uint64_t delivered;   /**< First known to have arrived, by ACK or SACK. */
        uint64_t outstanding; /**< Sent and not passed, before this ACK. */
        uint64_t in_flight;   /**< Those of them that were thought to be in the network. */
        bool duplicate;
        enum wt_phase phase;   /**< After this ACK. */
        wt_duration rtt;       /**< Or WT_UNKNOWN, as the next. */
        wt_instant peer_clock; /**< The peer's timestamp. */
    };

    void wt_steering_on_ack(struct wt_sender* sender, const struct wt_steering_ack* ack);
    /** Fast recovery begins, or the timer has expired, with so many segments outstanding. */
    void wt_steering_on_loss(struct wt_sender* sender,
                             enum wt_loss_signal signal,
                             uint64_t outstanding,
                             wt_instant now);

#ifdef __cplusplus
}
#endif
#endif
