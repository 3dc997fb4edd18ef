/* Where the stations are, and which of them sense a frame. */
#ifndef WT_AIR_PRIVATE_H
#define WT_AIR_PRIVATE_H

#include "wt-adhoc.h"

struct wt_listener
{
    double gain;
    wt_station station;
};

struct wt_vicinity;

struct wt_air
{
    wt_station stations;
    double sensing_range_m;
    struct wt_course* courses; /* traced back to time 0 */
    struct wt_vicinity* vicinities;
    /* No station has covered more than drift_m + top_speed * (the time since drifted_at). */
    double drift_m;
    double top_speed;
    wt_instant drifted_at;
};

void wt_air_init(struct wt_air* air, wt_station stations, double sensing_range_m);
void wt_air_free(struct wt_air* air);
void wt_air_move(struct wt_air* air,
                 wt_instant now,
                 wt_station station,
                 const struct wt_course* course);
/** All others within the sensing range, in order. The list lasts until the sender's next call. */
const struct wt_listener* wt_air_listeners(struct wt_air* air,
                                           wt_instant now,
                                           wt_station sender,
                                           uint32_t* count);

#endif
