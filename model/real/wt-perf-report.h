/* What wt-perf's client writes once its flows are over. */
#ifndef WT_PERF_REPORT_H
#define WT_PERF_REPORT_H

#include "wt-perf-options.h"
#include "wt-real-client.h"

/**
 * Writes the trace and the references, and prints the JSON. There is a client for each flow of the
 * options. `header_bytes` are those of IP and UDP. Returns whether all was written.
 */
bool wt_perf_report(struct wt_perf_options* options,
                    const struct wt_real_client* clients,
                    int header_bytes,
                    bool interrupted);

#endif
