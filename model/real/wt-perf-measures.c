#include "wt-perf-measures.h"

#include <math.h>

const struct wt_real_record*
wt_perf_record_of(const struct wt_real_client* client, enum wt_perf_end end)
{
    static const struct wt_real_record NONE;
    if (client->flow.sends == (end == SENDER))
    {
        return &client->flow.record;
    }
    return client->has_theirs ? &client->theirs : &NONE;
}

double
wt_perf_at(const struct wt_real_client* client, enum wt_perf_end end, size_t row, size_t column)
{
    const struct wt_real_record* record = wt_perf_record_of(client, end);
    return record->values && row < record->rows ? wt_real_row(record, row)[column] : NAN;
}

double
wt_perf_last(const struct wt_real_client* client, enum wt_perf_end end, size_t column)
{
    return wt_perf_at(client, end, WT_REAL_AT_END, column);
}

double
wt_perf_counted(const struct wt_real_client* client, enum wt_perf_end end, size_t column)
{
    return wt_perf_last(client, end, column) - wt_perf_at(client, end, WT_REAL_AT_WARMUP, column);
}

enum wt_perf_end
wt_perf_witness(const struct wt_real_client* client)
{
    return wt_perf_record_of(client, RECEIVER)->values ? RECEIVER : SENDER;
}

double
wt_perf_completed_s(const struct wt_real_client* client, enum wt_perf_end end)
{
    const double time = wt_perf_last(client, end, WT_REAL_COMPLETED_S);
    return time > 0 ? time : NAN;
}

double
wt_perf_active_s(const struct wt_real_client* client, enum wt_perf_end end)
{
    const double until =
        fmin(wt_perf_completed_s(client, end), wt_perf_last(client, end, WT_REAL_TIME_S));
    return fmax(until - wt_perf_at(client, end, WT_REAL_AT_WARMUP, WT_REAL_TIME_S), 0);
}

/* A hole that is repaired after the warm-up releases older data, which must not count. */
double
wt_perf_delivered_bytes(const struct wt_real_client* client)
{
    return fmax(fmin(wt_perf_counted(client, wt_perf_witness(client), WT_REAL_DELIVERED),
                     wt_perf_counted(client, RECEIVER, WT_REAL_NEW_BYTES)),
                0);
}

double
wt_perf_kbps(double bytes, double seconds)
{
    return seconds > 0 || isnan(bytes) ? bytes * 8e-3 / seconds : 0;
}

double
wt_perf_lost_segments(const struct wt_real_client* client)
{
    const double lost = wt_perf_counted(client, SENDER, WT_REAL_SEGMENTS) -
                        wt_perf_last(client, RECEIVER, WT_REAL_KEPT);
    return lost < 0 ? 0 : lost;
}

double
wt_perf_goodput_kbps(const struct wt_perf_run* run, const struct wt_variant* variant)
{
    double bytes = 0;
    double seconds = 0;
    for (const struct wt_real_client* one = run->clients; one < run->clients + run->count; one++)
    {
        bytes += !variant || one->flow.variant == variant ? wt_perf_delivered_bytes(one) : 0;
        seconds = fmax(seconds, wt_perf_active_s(one, wt_perf_witness(one)));
    }
    return wt_perf_kbps(bytes, seconds);
}

bool
wt_perf_is_first_of_its_variant(const struct wt_perf_run* run, size_t index)
{
    size_t first = 0;
    while (run->clients[first].flow.variant != run->clients[index].flow.variant)
    {
        first++;
    }
    return first == index;
}

bool
wt_perf_is_aborted(const struct wt_real_client* client)
{
    return client->flow.ending > WT_REAL_DONE;
}

double
wt_perf_growth(const struct wt_real_client* client, enum wt_perf_end end, size_t row, size_t column)
{
    return wt_perf_at(client, end, row, column) -
           (row > WT_REAL_FIRST_SAMPLE ? wt_perf_at(client, end, row - 1, column) : 0);
}

double
wt_perf_late_share(const struct wt_real_client* client)
{
    return fmax(wt_perf_counted(client, SENDER, WT_REAL_LATE_S) /
                    wt_perf_counted(client, SENDER, WT_REAL_TIME_S),
                wt_perf_counted(client, RECEIVER, WT_REAL_LATE_S) /
                    wt_perf_counted(client, RECEIVER, WT_REAL_TIME_S));
}
