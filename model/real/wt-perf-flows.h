/* Adds variants, and flows of them, to the options. Each function exits on bad input. */
#ifndef WT_PERF_FLOWS_H
#define WT_PERF_FLOWS_H

#include "wt-perf-options.h"

void wt_perf_add_own_variants(struct wt_perf_options* options);
/** Returns the name of the file's first table. */
const char* wt_perf_load_variants(struct wt_perf_options* options, const char* path);

void wt_perf_add_flows(struct wt_perf_options* options, const char* protocol, int64_t count);
/** Takes apart a value of --flow. */
void wt_perf_read_flow(struct wt_perf_options* options, char* rest);

#endif
