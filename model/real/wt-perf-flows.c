#include "wt-perf-flows.h"

#include "wt-perf-values.h"
#include "wt-real-hash.h"
#include "wt-variant-file.h"
#include "wt-version.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static struct wt_real_variant*
find_variant(struct wt_perf_options* options, const char* name)
{
    struct wt_real_variant* variant = options->variants;
    while (variant->table && strcasecmp(variant->table->name, name) != 0)
    {
        variant++;
    }
    return variant;
}

static void
add_variant(struct wt_perf_options* options, const struct wt_variant* table, uint64_t source)
{
    struct wt_real_variant* place = find_variant(options, table->name);
    if (place->table && place->source != source)
    {
        REFUSE("two protocols are named %s; give each table of the file a new name.", table->name);
    }
    if (place == options->variants + WT_PERF_MAX_VARIANTS)
    {
        REFUSE("there are more than %d variants.", WT_PERF_MAX_VARIANTS);
    }
    *place = (struct wt_real_variant){table, source};
}

void
wt_perf_add_own_variants(struct wt_perf_options* options)
{
    for (const struct wt_variant* const* table = wt_variants; *table; table++)
    {
        add_variant(options, *table, wt_real_digest(WT_VERSION, strlen(WT_VERSION)));
    }
}

const char*
wt_perf_load_variants(struct wt_perf_options* options, const char* path)
{
    const struct wt_variant_file file = wt_variant_file_load(path);
    if (file.count == 0)
    {
        REFUSE("%s %s.", path, file.problem);
    }
    uint64_t source = 0;
    FILE* text = fopen(path, "rb");
    for (int byte; text && (byte = getc(text)) != EOF;)
    {
        source = byte == '\r' ? source : wt_real_draw(&(uint64_t){source ^ (uint64_t)byte});
    }
    if (text)
    {
        (void)fclose(text);
    }
    for (size_t i = 0; i < file.count; i++)
    {
        add_variant(options, file.variants[i], source);
    }
    return file.variants[0]->name;
}

static struct wt_perf_flow
make_flow(struct wt_perf_options* options, const char* name)
{
    const struct wt_real_variant* found = find_variant(options, name);
    const struct wt_variant* table = found->table;
    if (!table)
    {
        REFUSE("'%s' is none of the TCP variants, which --list names.", name);
    }
    if (table->parameter_count > WT_REAL_MAX_PARAMETERS ||
        table->observable_count > WT_REAL_MAX_OBSERVABLES)
    {
        REFUSE("%s has over %d parameters or observables.", name, WT_REAL_MAX_PARAMETERS);
    }
    if (table->uses_wireless_hop || table->on_link_failure)
    {
        wt_perf_warn(options, "%s relies on news from the link layer, and gets none", table->name);
    }
    struct wt_perf_flow flow = {table, options->shared};
    flow.request.name = wt_real_digest(table->name, strlen(table->name));
    flow.request.source = found->source;
    for (size_t i = 0; i < table->parameter_count; i++)
    {
        flow.request.parameters[i] = table->parameters[i].initial;
    }
    return flow;
}

static void
add_flows(struct wt_perf_options* options, struct wt_perf_flow flow, int64_t count)
{
    for (; count > 0; count--)
    {
        if (options->flow_count == WT_REAL_MAX_FLOWS)
        {
            REFUSE("there are more than %d flows.", WT_REAL_MAX_FLOWS);
        }
        flow.request.seed = options->shared.seed << 32 | options->flow_count;
        options->flows[options->flow_count++] = flow;
    }
}

void
wt_perf_add_flows(struct wt_perf_options* options, const char* protocol, int64_t count)
{
    add_flows(options, make_flow(options, protocol), count);
}

static void
set_parameter(struct wt_perf_flow* flow, const char* key, const char* text)
{
    for (size_t i = 0; i < flow->variant->parameter_count; i++)
    {
        const struct wt_parameter* parameter = &flow->variant->parameters[i];
        if (strcasecmp(parameter->name, key) == 0)
        {
            flow->request.parameters[i] = parameter->type == WT_SWITCH
                                              ? wt_perf_read_switch(key, text)
                                          : text ? wt_perf_read_number(text, WHOLE)
                                                 : NAN;
            if (!wt_parameter_accepts(parameter, flow->request.parameters[i]))
            {
                REFUSE("%s takes a %snumber from %g to %g.",
                       key,
                       parameter->type == WT_WHOLE ? "whole " : "",
                       parameter->min,
                       parameter->max);
            }
            return;
        }
    }
    REFUSE("'%s' is neither count, reverse nor a parameter of %s.", key, flow->variant->name);
}

void
wt_perf_read_flow(struct wt_perf_options* options, char* rest)
{
    struct wt_perf_flow flow = make_flow(options, strsep(&rest, ","));
    int64_t count = 1;
    for (char* value; (value = strsep(&rest, ","));)
    {
        const char* key = strsep(&value, "=");
        if (strcmp(key, "count") == 0)
        {
            count = wt_perf_read_value(key, value ? value : "", WHOLE, 1, WT_REAL_MAX_FLOWS);
        }
        else if (strcmp(key, "reverse") == 0)
        {
            flow.request.reverse = wt_perf_read_switch(key, value);
        }
        else
        {
            set_parameter(&flow, key, value);
        }
    }
    add_flows(options, flow, count);
}
