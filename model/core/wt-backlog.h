/* What the RTTs say of the queues on a path. The `-plus` forms of the learning TCPs use it. */
#ifndef WT_BACKLOG_H
#define WT_BACKLOG_H

#include "wt-time.h"

#ifdef __cplusplus
extern "C"
{
#endif

    /** Starts zeroed. */
    struct wt_backlog
    {
        wt_duration least_rtt; /**< 0 before a sample. */
        wt_duration latest_rtt;
        uint64_t delayed; /**< The latest samples that all lay above the least by the margin. */
    };

    /** `margin` is a share of the least RTT. A sample that is unknown or 0 is ignored. */
    void wt_backlog_sample(struct wt_backlog* backlog, wt_duration rtt, double margin);
    /** The latest RTT over the least; 1 before a sample. */
    double wt_backlog_stretch(const struct wt_backlog* backlog);

#ifdef __cplusplus
}
#endif
#endif
