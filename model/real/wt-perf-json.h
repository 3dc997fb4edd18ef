/* wt-perf's JSON. Its fields are wt-sim's, and mean the same. */
#ifndef WT_PERF_JSON_H
#define WT_PERF_JSON_H

#include "wt-perf-measures.h"

void wt_perf_print_json(const struct wt_perf_run* run, bool interrupted);

#endif
