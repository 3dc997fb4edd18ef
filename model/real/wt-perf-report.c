#include "wt-perf-report.h"

#include "wt-perf-files.h"
#include "wt-perf-json.h"

#include <math.h>
#include <stdio.h>

/* Of a run's time. Beyond it the host has shaped the result. */
static const double SUSPECT_SHARE = 0.02;

static void
warn_of_doubts(const struct wt_perf_run* run)
{
    struct wt_perf_options* options = run->options;
    double late = 0;
    for (const struct wt_real_client* one = run->clients; one < run->clients + run->count; one++)
    {
        late = fmax(late, wt_perf_late_share(one));
        if (wt_perf_last(one, SENDER, WT_REAL_OVERFLOWS) > 0 ||
            wt_perf_last(one, RECEIVER, WT_REAL_OVERFLOWS) > 0)
        {
            wt_perf_warn(options,
                         "a socket overflowed, so some losses were not the path's; raise "
                         "net.core.rmem_max, or lower --window");
        }
        if (wt_perf_last(one, RECEIVER, WT_REAL_CORRUPT) > 0)
        {
            wt_perf_warn(options, "segments arrived with wrong bytes, and were treated as lost");
        }
        if (wt_perf_last(one, SENDER, WT_REAL_INVALID_WINDOW) > 0)
        {
            wt_perf_warn(options,
                         "%s set its window or threshold to NaN, so its results are wrong",
                         one->flow.variant->name);
        }
        if (one->flow.request.bytes > 0 && isnan(wt_perf_completed_s(one, wt_perf_witness(one))))
        {
            wt_perf_warn(options, "a flow ended before it had delivered its --bytes");
        }
        if (one->flow.request.warmup > 0 && wt_perf_active_s(one, wt_perf_witness(one)) == 0)
        {
            wt_perf_warn(options, "a flow ended within --warmup, so nothing of it counts");
        }
        if (wt_perf_last(one, SENDER, WT_REAL_SEGMENTS) > 0 &&
            wt_perf_last(one, RECEIVER, WT_REAL_ARRIVED) == 0)
        {
            wt_perf_warn(options, "none of a flow's data arrived; try a smaller --payload");
        }
    }
    if (late > SUSPECT_SHARE)
    {
        wt_perf_warn(options,
                     "timers and packets waited for a busy host for %.0f%% of the time, so the "
                     "result is suspect; free a core at each end, or run under chrt",
                     100 * late);
    }
}

bool
wt_perf_report(struct wt_perf_options* options,
               const struct wt_real_client* clients,
               int header_bytes,
               bool interrupted)
{
    const struct wt_perf_run run = {options, clients, options->flow_count};
    bool whole = !interrupted;
    for (size_t i = 0; i < run.count; i++)
    {
        whole &= !wt_perf_is_aborted(&clients[i]);
    }
    warn_of_doubts(&run);
    bool written = !options->trace || wt_perf_write_trace(&run, header_bytes);
    if (options->references && !whole)
    {
        wt_perf_warn(options, "a run that was cut short is not added to the references");
    }
    written &= !options->references || !whole || wt_perf_add_references(&run);
    wt_perf_print_json(&run, interrupted);
    return fflush(stdout) == 0 && !ferror(stdout) && written;
}
