/* wt-perf's command line, and its words to the user. */
#ifndef WT_PERF_OPTIONS_H
#define WT_PERF_OPTIONS_H

#include "wt-real-server.h"

enum
{
    WT_PERF_FAILED = 1,
    WT_PERF_BAD_INPUT = 2,
    WT_PERF_INTERRUPTED = 130,
    WT_PERF_MAX_VARIANTS = 256,
    WT_PERF_MAX_WARNINGS = 32,
    WT_PERF_WARNING_BYTES = 300
};

struct wt_perf_flow
{
    const struct wt_variant* variant;
    struct wt_real_request request;
};

struct wt_perf_options
{
    int64_t serves;
    int64_t port;
    const char* qlog;
    struct wt_real_variant variants[WT_PERF_MAX_VARIANTS + 1];

    /* Of a server. */
    const char* bind;
    int64_t max_flows;
    wt_duration max_duration;

    /* Of a client. */
    const char* host;
    const char* protocol;
    int64_t protocol_flows;
    struct wt_real_request shared; /**< What the flags set for every flow. */
    wt_duration series;
    const char* trace;
    const char* references;
    const char* x;
    struct wt_perf_flow flows[WT_REAL_MAX_FLOWS];
    size_t flow_count;

    char warnings[WT_PERF_MAX_WARNINGS][WT_PERF_WARNING_BYTES];
    size_t warning_count;
};

/** Into zeroed options. Exits on bad input, and after --help and its like. */
void wt_perf_read_options(struct wt_perf_options* options, int count, char** words);

/** Prints it once, and keeps it for the JSON. */
__attribute__((format(printf, 2, 3))) void wt_perf_warn(struct wt_perf_options* options,
                                                        const char* format,
                                                        ...);
__attribute__((format(printf, 2, 3))) _Noreturn void wt_perf_fail(int status,
                                                                  const char* format,
                                                                  ...);
#define REFUSE(...) wt_perf_fail(WT_PERF_BAD_INPUT, __VA_ARGS__)

#endif
