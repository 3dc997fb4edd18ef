/* The files that wt-perf writes for wt-sim and for studies. */
#ifndef WT_PERF_FILES_H
#define WT_PERF_FILES_H

#include "wt-perf-measures.h"

/** Exits unless the files that the options name can be written. It changes none. */
void wt_perf_check_files(const struct wt_perf_options* options);

/* These warn and return false if they fail. */

/** All flows' arrivals with their headers, from the warm-up on. */
bool wt_perf_write_trace(const struct wt_perf_run* run, int header_bytes);
bool wt_perf_add_references(const struct wt_perf_run* run);

#endif
