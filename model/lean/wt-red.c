#include "wt-red.h"

#include <math.h>

static double
base_probability(const struct wt_red* red)
{
    const struct wt_red_config* config = &red->config;
    if (red->average >= config->max_threshold) /* only when gentle */
    {
        const double slope = (1 - config->max_probability) / config->max_threshold;
        return fmin(slope * red->average + (2 * config->max_probability - 1), 1);
    }
    const double span = config->max_threshold - config->min_threshold;
    return fmin((1 / span * red->average + -config->min_threshold / span) * config->max_probability,
                1);
}

/* Raised with each packet since the last drop, which spaces the drops evenly. */
static double
spread_probability(const struct wt_red* red)
{
    const double base = base_probability(red);
    const double due = red->since_drop * base;
    const double latest = red->config.waits ? 2 : 1;
    if (due < latest - 1)
    {
        return 0;
    }
    return due < latest ? base / (latest - due) : 1;
}

bool
wt_red_drops(struct wt_red* red, uint32_t waiting, double idle_s)
{
    const struct wt_red_config* config = &red->config;
    const uint32_t missed = (uint32_t)(uint64_t)(config->packets_a_second * idle_s);
    const double kept = missed == 0 ? 1 - config->weight : pow(1 - config->weight, missed + 1);
    red->average = red->average * kept + config->weight * waiting;
    red->since_drop++;

    if (red->average < config->min_threshold || waiting <= 1)
    {
        red->congested = false;
        return false;
    }
    if (red->average >= (config->gentle ? 2 : 1) * config->max_threshold)
    {
        return true;
    }
    if (!red->congested)
    {
        red->congested = true;
        red->since_drop = 1;
        return false;
    }
    const bool drops = config->random.uniform(config->random.context) <= spread_probability(red);
    red->since_drop = drops ? 0 : red->since_drop;
    return drops;
}
