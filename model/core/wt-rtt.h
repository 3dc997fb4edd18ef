/* The recent and the least round-trip time. */
#ifndef WT_RTT_H
#define WT_RTT_H

#include "wt-time.h"

/** Both are WT_UNKNOWN before the first sample. */
struct wt_rtt
{
    wt_duration recent; /**< Smoothed with a gain of 1/8 on every sample; the RTO's lags more. */
    wt_duration min;    /**< Of the last 150 to 300 s, so that it follows a path that grows. */

    /* Its own. */
    wt_duration min_of_period;
    wt_instant period_ends_at;
};

static inline void
wt_rtt_init(struct wt_rtt* rtt)
{
    rtt->recent = rtt->min = rtt->min_of_period = WT_UNKNOWN;
    rtt->period_ends_at = 0;
}

static inline void
wt_rtt_sample(struct wt_rtt* rtt, wt_duration sample, wt_instant now)
{
    if (rtt->recent == WT_UNKNOWN)
    {
        rtt->recent = rtt->min_of_period = sample;
    }
    if (now >= rtt->period_ends_at)
    {
        rtt->min = rtt->min_of_period;
        rtt->min_of_period = sample;
        rtt->period_ends_at = now + 150 * WT_SECOND;
    }
    rtt->recent += (sample - rtt->recent) / 8;
    rtt->min = wt_earlier(rtt->min, sample);
    rtt->min_of_period = wt_earlier(rtt->min_of_period, sample);
}

#endif
