#include "wt-perf-values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double
wt_perf_read_number(const char* text, enum wt_perf_type type)
{
    /* clang-format off */
    static const struct { enum wt_perf_type type; const char* name; double factor; } UNITS[] = {
        {WHOLE, "", 1}, {SECONDS, "", 1}, {BYTES, "", 1}, {BYTES, "B", 1},
        {BYTES, "k", 1e3}, {BYTES, "kB", 1e3}, {BYTES, "KB", 1e3}, {BYTES, "KiB", 0x1p10},
        {BYTES, "M", 1e6}, {BYTES, "MB", 1e6}, {BYTES, "MiB", 0x1p20},
        {BYTES, "G", 1e9}, {BYTES, "GB", 1e9}, {BYTES, "GiB", 0x1p30},
        {TIME, "ms", 1e-3}, {TIME, "s", 1}, {TIME, "min", 60}};
    /* clang-format on */
    char* unit = NULL;
    const double number = strtod(text, &unit);
    for (size_t i = 0; i < WT_COUNT(UNITS) && unit != text; i++)
    {
        if ((UNITS[i].type == type || (UNITS[i].type == TIME && type == SECONDS)) &&
            strcmp(unit + (*unit == ' '), UNITS[i].name) == 0)
        {
            return number * UNITS[i].factor;
        }
    }
    return NAN;
}

bool
wt_perf_read_switch(const char* name, const char* text)
{
    const bool on = !text || strcasecmp(text, "true") == 0 || strcmp(text, "1") == 0;
    if (!on && strcasecmp(text, "false") != 0 && strcmp(text, "0") != 0)
    {
        REFUSE("%s is true or false, and not '%s'.", name, text);
    }
    return on;
}

int64_t
wt_perf_read_value(
    const char* name, const char* text, enum wt_perf_type type, double least, double most)
{
    static const char* const FORMS[] = {[WHOLE] = "a whole number",
                                        [BYTES] = "a whole number of bytes, such as 1500 or 2kB,",
                                        [SECONDS] = "seconds",
                                        [TIME] = "a time with its unit, such as 250ms, in seconds"};
    if (type == SWITCH)
    {
        return wt_perf_read_switch(name, text);
    }
    const double value = wt_perf_read_number(text, type);
    if (!(value >= least && value <= most) || (type < SECONDS && fabs(value - round(value)) > 1e-6))
    {
        REFUSE(
            "%s takes %s from %.15g to %.15g, and not '%s'.", name, FORMS[type], least, most, text);
    }
    return llround(type < SECONDS ? value : value * (double)WT_SECOND);
}
