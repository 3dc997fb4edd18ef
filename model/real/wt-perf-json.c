#include "wt-perf-json.h"

#include "wt-version.h"

#include <math.h>
#include <stdio.h>

static const int FORMAT = 1;

static void
print_text(const char* before, const char* text)
{
    printf("%s\"", before);
    for (const unsigned char* byte = (const unsigned char*)text; *byte; byte++)
    {
        *byte < ' ' || *byte == '"' || *byte == '\\' ? printf("\\u%04x", *byte) : putchar(*byte);
    }
    putchar('"');
}

static void
print_number(const char* before, double value)
{
    isfinite(value) ? printf(value == floor(value) ? "%s%.16g" : "%s%.9g", before, value)
                    : printf("%snull", before);
}

static void
print_member(const char* before, const char* name, double value)
{
    print_text(before, name);
    print_number(": ", value);
}

static void
field(const char* name, double value)
{
    print_member(", ", name, value);
}

static double
percent(double part, double whole)
{
    return whole == 0 ? 0 : 100 * part / whole;
}

static void
print_series(const struct wt_real_client* client)
{
    const struct wt_variant* variant = client->flow.variant;
    const double per_interval = 8e-3 / wt_seconds(client->flow.request.interval);
    const struct column
    {
        const char* name;
        double factor;
        size_t column;
        double (*read)(const struct wt_real_client*, enum wt_perf_end, size_t, size_t);
    } usual[] = {{"time_s", 1, WT_REAL_TIME_S, wt_perf_at},
                 {"goodput_kbps", per_interval, WT_REAL_DELIVERED, wt_perf_growth},
                 {"sending_kbps", per_interval, WT_REAL_SENT_BYTES, wt_perf_growth},
                 {"new_kb", 1e-3, WT_REAL_FIRST_SENT_BYTES, wt_perf_at},
                 {"resent_kb", 1e-3, WT_REAL_RESENT_BYTES, wt_perf_at},
                 {"cwnd", 1, WT_REAL_CWND, wt_perf_at},
                 {"rtt_ms", 1e3, WT_REAL_RTT_S, wt_perf_at},
                 {"rto_ms", 1e3, WT_REAL_RTO_S, wt_perf_at}};
    const size_t own_rows = client->flow.record.rows;
    const size_t rows =
        client->has_theirs && client->theirs.rows < own_rows ? client->theirs.rows : own_rows;
    for (size_t i = 0; i < WT_COUNT(usual) + variant->observable_count; i++)
    {
        const size_t own = i - WT_COUNT(usual);
        const struct column column =
            i < WT_COUNT(usual)
                ? usual[i]
                : (struct column){
                      variant->observables[own].name, 1, WT_REAL_OBSERVABLES + own, wt_perf_at};
        const enum wt_perf_end end =
            column.column <= WT_REAL_DELIVERED ? wt_perf_witness(client) : SENDER;
        print_text(i == 0 ? ", \"series\": {" : "], ", column.name);
        printf(": [");
        for (size_t row = WT_REAL_FIRST_SAMPLE; row < rows; row++)
        {
            print_number(row > WT_REAL_FIRST_SAMPLE ? ", " : "",
                         column.factor * column.read(client, end, row, column.column));
        }
    }
    printf("]}");
}

static void
print_flow(const struct wt_perf_run* run, size_t index)
{
    const struct wt_real_client* client = &run->clients[index];
    const struct wt_variant* variant = client->flow.variant;
    const double seconds = wt_perf_active_s(client, wt_perf_witness(client));
    const double sending_s = wt_perf_active_s(client, SENDER);
    const double sent = wt_perf_counted(client, SENDER, WT_REAL_SENT_BYTES);
    const double resent = wt_perf_counted(client, SENDER, WT_REAL_RESENT_BYTES);
    const double segments = wt_perf_counted(client, SENDER, WT_REAL_SEGMENTS);
    print_member(index == 0 ? "{" : ", {", "index", (double)index);
    print_text(", \"protocol\": ", variant->name);
    printf(", \"reverse\": %s", client->flow.sends ? "false" : "true");
    field("round_trip_ms", 1e3 * wt_perf_last(client, SENDER, WT_REAL_MIN_RTT_S));
    field("goodput_kbps", wt_perf_kbps(wt_perf_delivered_bytes(client), seconds));
    field("sending_kbps", wt_perf_kbps(sent, seconds));
    field("retransmitted_pct", percent(resent, sent));
    field("lost_pct", percent(wt_perf_lost_segments(client), segments));
    field("delivered_bytes", wt_perf_delivered_bytes(client));
    field("sent_bytes", sent);
    field("retransmitted_bytes", resent);
    field("timeouts", wt_perf_counted(client, SENDER, WT_REAL_TIMEOUTS));
    field("window_cuts", wt_perf_counted(client, SENDER, WT_REAL_CUTS));
    field("mean_window", wt_perf_counted(client, SENDER, WT_REAL_WINDOW_AREA) / sending_s);
    field("slow_start_pct",
          100 * wt_perf_counted(client, SENDER, WT_REAL_SLOW_START_S) / sending_s);
    field("max_rto_s", wt_perf_last(client, SENDER, WT_REAL_MAX_RTO_S));
    field("sent_segments", segments);
    field("arrived_segments", wt_perf_counted(client, RECEIVER, WT_REAL_ARRIVED));
    field("reordered_segments", wt_perf_counted(client, RECEIVER, WT_REAL_REORDERED));
    field("needless_retransmissions", wt_perf_counted(client, RECEIVER, WT_REAL_NEEDLESS));
    field("corrupt_segments", wt_perf_last(client, RECEIVER, WT_REAL_CORRUPT));
    field("late_pct", 100 * wt_perf_late_share(client));
    printf(", \"aborted\": %s", wt_perf_is_aborted(client) ? "true" : "false");
    field("started_s", 0);
    field("completed_s", wt_perf_completed_s(client, wt_perf_witness(client)));
    field("active_s", seconds);
    printf(", \"parameters\": {");
    for (size_t i = 0; i < variant->parameter_count; i++)
    {
        print_member(
            i ? ", " : "", variant->parameters[i].name, client->flow.request.parameters[i]);
    }
    printf("}, \"final\": {");
    for (size_t i = 0; i < variant->observable_count; i++)
    {
        print_member(i ? ", " : "",
                     variant->observables[i].name,
                     wt_perf_last(client, SENDER, WT_REAL_OBSERVABLES + i));
    }
    printf("}");
    if (run->options->series)
    {
        print_series(client);
    }
    printf("}");
}

static void
print_settings(const struct wt_perf_run* run)
{
    const struct wt_perf_options* options = run->options;
    const struct wt_real_request* request = &run->clients->flow.request;
    print_text("\"settings\": {\"engine\": \"real\", \"client\": ", options->host);
    field("port", (double)options->port);
    print_text(", \"protocol\": ", run->clients->flow.variant->name);
    field("flows", (double)run->count);
    field("duration", wt_seconds(request->duration));
    field("warmup", wt_seconds(request->warmup));
    field("seed", (double)options->shared.seed);
    field("bytes", (double)request->bytes);
    field("payload", (double)request->payload);
    field("window", (double)request->window);
    field("initial-window", (double)request->initial_window);
    printf(", \"min-rto\": \"%.9gms\"", 1e3 * wt_seconds(request->min_rto));
    field("series", wt_seconds(options->series));
    printf("}");
}

static void
print_totals(const struct wt_perf_run* run)
{
    struct
    {
        double sent, resent, segments, lost, completion, shares, squares, sharing;
    } sum = {0};
    for (const struct wt_real_client* one = run->clients; one < run->clients + run->count; one++)
    {
        const double seconds = wt_perf_active_s(one, wt_perf_witness(one));
        const double share = wt_perf_kbps(wt_perf_delivered_bytes(one), seconds);
        sum.sent += wt_perf_counted(one, SENDER, WT_REAL_SENT_BYTES);
        sum.resent += wt_perf_counted(one, SENDER, WT_REAL_RESENT_BYTES);
        sum.segments += wt_perf_counted(one, SENDER, WT_REAL_SEGMENTS);
        sum.lost += wt_perf_lost_segments(one);
        sum.completion += wt_perf_completed_s(one, wt_perf_witness(one));
        sum.shares += share;
        sum.squares += share * share;
        sum.sharing += seconds > 0;
    }
    field("goodput_kbps", wt_perf_goodput_kbps(run, NULL));
    field("retransmitted_pct", percent(sum.resent, sum.sent));
    field("lost_pct", percent(sum.lost, sum.segments));
    field("jain", sum.squares > 0 ? sum.shares * sum.shares / (sum.sharing * sum.squares) : 0);
    printf(", \"protocol_goodput_kbps\": {");
    for (size_t i = 0; i < run->count; i++)
    {
        const struct wt_variant* variant = run->clients[i].flow.variant;
        if (wt_perf_is_first_of_its_variant(run, i))
        {
            print_member(i ? ", " : "", variant->name, wt_perf_goodput_kbps(run, variant));
        }
    }
    printf("}");
    field("completion_s", sum.completion / (double)run->count);
}

void
wt_perf_print_json(const struct wt_perf_run* run, bool interrupted)
{
    printf("{\"format\": %d, \"version\": \"" WT_VERSION "\", ", FORMAT);
    print_settings(run);
    print_totals(run);
    printf(", \"interrupted\": %s, \"flows\": [", interrupted ? "true" : "false");
    for (size_t i = 0; i < run->count; i++)
    {
        print_flow(run, i);
    }
    printf("], \"warnings\": [");
    for (size_t i = 0; i < run->options->warning_count; i++)
    {
        print_text(i ? ", " : "", run->options->warnings[i]);
    }
    puts("]}");
}
