/* What the two ends' records say of a run. NaN stands for what is not known. */
#ifndef WT_PERF_MEASURES_H
#define WT_PERF_MEASURES_H

#include "wt-perf-options.h"
#include "wt-real-client.h"

struct wt_perf_run
{
    struct wt_perf_options* options;
    const struct wt_real_client* clients;
    size_t count;
};

enum wt_perf_end
{
    RECEIVER,
    SENDER
};

const struct wt_real_record* wt_perf_record_of(const struct wt_real_client* client,
                                               enum wt_perf_end end);
double wt_perf_at(const struct wt_real_client* client,
                  enum wt_perf_end end,
                  size_t row,
                  size_t column);
double wt_perf_last(const struct wt_real_client* client, enum wt_perf_end end, size_t column);
/** Since the warm-up. */
double wt_perf_counted(const struct wt_real_client* client, enum wt_perf_end end, size_t column);
/** Without the receiver's record, the sender still knows what was acknowledged. */
enum wt_perf_end wt_perf_witness(const struct wt_real_client* client);
double wt_perf_completed_s(const struct wt_real_client* client, enum wt_perf_end end);
double wt_perf_active_s(const struct wt_real_client* client, enum wt_perf_end end);
double wt_perf_delivered_bytes(const struct wt_real_client* client);
double wt_perf_kbps(double bytes, double seconds);
double wt_perf_lost_segments(const struct wt_real_client* client);
/** Of one variant's flows, or with NULL of all. Over the run's time, so that the parts add up. */
double wt_perf_goodput_kbps(const struct wt_perf_run* run, const struct wt_variant* variant);
bool wt_perf_is_first_of_its_variant(const struct wt_perf_run* run, size_t index);
bool wt_perf_is_aborted(const struct wt_real_client* client);
/** A count's growth in the interval before a sample. */
double wt_perf_growth(const struct wt_real_client* client,
                      enum wt_perf_end end,
                      size_t row,
                      size_t column);
/** The greater share of its time for which either end's host was late. */
double wt_perf_late_share(const struct wt_real_client* client);

#endif
