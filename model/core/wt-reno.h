/* Reno's window rules (RFC 5681): the sender's defaults, and steps for variants to reuse. */
#ifndef WT_RENO_H
#define WT_RENO_H

#include "wt-sender.h"

#ifdef __cplusplus
extern "C"
{
#endif

    /** One ACK's step: slow start, then `alpha` segments a round trip, but no faster than that. */
    void wt_reno_grow(struct wt_sender* sender, double alpha);
    /** That step, if the ACK opens the window. */
    void wt_reno_increase(struct wt_sender* sender, const struct wt_ack_event* event, double alpha);
    /** Goes down to `threshold`, or on a timeout to one segment with slow start up to it. */
    void wt_reno_decrease(struct wt_sender* sender,
                          const struct wt_loss_event* event,
                          double threshold);
    /** What a decrease starts from: the window, or what is outstanding if that is less. */
    double wt_reno_used_window(const struct wt_sender* sender);

    void wt_reno_on_ack(struct wt_sender* sender, const struct wt_ack_event* event);
    void wt_reno_on_loss(struct wt_sender* sender, const struct wt_loss_event* event);
    /** Goes back up to the window and the threshold from before the recovery. */
    void wt_reno_on_undo(struct wt_sender* sender, wt_instant now);

#ifdef __cplusplus
}
#endif
#endif
