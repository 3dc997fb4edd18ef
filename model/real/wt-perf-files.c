#include "wt-perf-files.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char REFERENCES_HEADING[] = "series,x,value";

static bool
can_write(const char* path)
{
    const int made = open(path, O_WRONLY | O_CREAT | O_EXCL, 0600);
    if (made >= 0)
    {
        return close(made) == 0 && unlink(path) == 0;
    }
    const int found = errno == EEXIST ? open(path, O_WRONLY | O_APPEND | O_NONBLOCK) : -1;
    return found >= 0 && close(found) == 0;
}

void
wt_perf_check_files(const struct wt_perf_options* options)
{
    const char* const paths[] = {options->qlog, options->trace, options->references};
    for (size_t i = 0; i < WT_COUNT(paths); i++)
    {
        if (paths[i] && !can_write(paths[i]))
        {
            wt_perf_fail(WT_PERF_BAD_INPUT, "%s cannot be written: %s.", paths[i], strerror(errno));
        }
    }
    FILE* file = options->references ? fopen(options->references, "r") : NULL;
    char line[64];
    if (file && fgets(line, sizeof line, file))
    {
        line[strcspn(line, "\r\n")] = '\0';
        if (strcasecmp(line + strspn(line, "\xef\xbb\xbf"), REFERENCES_HEADING) != 0)
        {
            wt_perf_fail(WT_PERF_BAD_INPUT,
                         "%s does not begin with the line %s; name another file.",
                         options->references,
                         REFERENCES_HEADING);
        }
    }
    if (file)
    {
        (void)fclose(file);
    }
}

static bool
close_file(const struct wt_perf_run* run, FILE* file, const char* path)
{
    const bool failed = !file || ferror(file);
    if ((file && fclose(file) != 0) || failed)
    {
        wt_perf_warn(run->options, "%s could not be written: %s", path, strerror(errno));
        return false;
    }
    return true;
}

bool
wt_perf_write_trace(const struct wt_perf_run* run, int header_bytes)
{
    const struct wt_real_request* request = &run->clients->flow.request;
    const size_t first = WT_REAL_FIRST_SAMPLE +
                         (size_t)((request->warmup + request->interval - 1) / request->interval);
    const double interval = wt_seconds(request->interval);
    size_t rows = 0;
    for (size_t i = 0; i < run->count; i++)
    {
        const size_t own = wt_perf_record_of(&run->clients[i], RECEIVER)->rows;
        rows = own > rows ? own : rows;
    }
    if (rows < first + 2)
    {
        wt_perf_warn(run->options, "there are too few samples for a trace, so none is written");
        return false;
    }
    FILE* file = fopen(run->options->trace, "w");
    for (size_t row = first; file && row < rows; row++)
    {
        double bytes = 0;
        for (const struct wt_real_client* one = run->clients; one < run->clients + run->count;
             one++)
        {
            bytes += fmax(wt_perf_growth(one, RECEIVER, row, WT_REAL_ARRIVED_BYTES) +
                              header_bytes * wt_perf_growth(one, RECEIVER, row, WT_REAL_ARRIVED),
                          0);
        }
        fprintf(file,
                "%s%.9g,%.9g\n",
                row == first ? "seconds,Mb/s\n" : "",
                (double)(row - first) * interval,
                wt_perf_kbps(bytes, interval) / 1e3);
    }
    return close_file(run, file, run->options->trace);
}

bool
wt_perf_add_references(const struct wt_perf_run* run)
{
    FILE* file = fopen(run->options->references, "a+");
    if (file && fseek(file, -1, SEEK_END) != 0)
    {
        fprintf(file, "%s\n", REFERENCES_HEADING);
    }
    else if (file && getc(file) != '\n' && fseek(file, 0, SEEK_END) == 0)
    {
        fputc('\n', file);
    }
    for (size_t i = 0; file && i < run->count; i++)
    {
        const struct wt_variant* variant = run->clients[i].flow.variant;
        if (wt_perf_is_first_of_its_variant(run, i) && fseek(file, 0, SEEK_END) == 0)
        {
            fprintf(file,
                    "%s (real),\"%s\",%.9g\n",
                    variant->name,
                    run->options->x,
                    wt_perf_goodput_kbps(run, variant));
        }
    }
    return close_file(run, file, run->options->references);
}
