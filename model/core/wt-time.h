#ifndef WT_TIME_H
#define WT_TIME_H

#include <stdint.h>

/** A point on the host's clock, in nanoseconds. */
typedef int64_t wt_instant;
/** A span of time, in nanoseconds. */
typedef int64_t wt_duration;

#define WT_MILLISECOND INT64_C(1000000)
#define WT_SECOND INT64_C(1000000000)
/** The deadline of a timer that is not running. */
#define WT_NEVER INT64_MAX
/** An instant or a duration that was not measured. */
#define WT_UNKNOWN INT64_C(-1)

/** The later of two instants, or the longer of two durations. */
static inline int64_t
wt_later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/** The earlier of two instants, or the shorter of two durations. */
static inline int64_t
wt_earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline double
wt_seconds(wt_duration duration)
{
    return (double)duration / (double)WT_SECOND;
}

#endif
