/* Reads the values of flags, with their units. */
#ifndef WT_PERF_VALUES_H
#define WT_PERF_VALUES_H

#include "wt-perf-options.h"

enum wt_perf_type
{
    SWITCH,
    TEXT,
    REPEATED, /* a text that is read later */
    WHOLE,
    BYTES,
    SECONDS,
    TIME /* with its unit */
};

/** NaN if the text is no number with a unit of that type. */
double wt_perf_read_number(const char* text, enum wt_perf_type type);

/* These exit on a bad text, with a message that has the name. */

/** No text means true. */
bool wt_perf_read_switch(const char* name, const char* text);
/** A time has its limits in seconds, and is returned as a wt_duration. */
int64_t wt_perf_read_value(
    const char* name, const char* text, enum wt_perf_type type, double least, double most);

#endif
