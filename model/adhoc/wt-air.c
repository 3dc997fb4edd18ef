/*
 * Each sender keeps a list of the stations that may be in its sensing range, so that the work for a
 * frame does not grow with the network. Distances are exact: the list only narrows the search.
 */
#include "wt-air-private.h"
#include "wt-reception.h"
#include "wt-store-private.h"

#include <math.h>
#include <stdlib.h>

/* A list lasts until any one station may have moved so far. It trades searches for misses. */
static const double DRIFT_ALLOWED_M = 10;

struct wt_vicinity
{
    wt_station* nearby;
    struct wt_listener* listeners;
    uint32_t nearby_count;
    uint32_t nearby_capacity;
    uint32_t listener_count;
    uint32_t listener_capacity;
    double nearby_until_m; /* the drift up to which `nearby` holds */
    double listeners_at_m; /* the drift at which `listeners` was made */
};

void
wt_air_init(struct wt_air* air, wt_station stations, double sensing_range_m)
{
    *air = (struct wt_air){.stations = stations,
                           .sensing_range_m = sensing_range_m,
                           .courses = wt_allocate(stations, sizeof *air->courses),
                           .vicinities = wt_allocate(stations, sizeof *air->vicinities)};
    for (wt_station i = 0; i < stations; i++)
    {
        air->vicinities[i].nearby_until_m = air->vicinities[i].listeners_at_m = -1;
    }
}

void
wt_air_free(struct wt_air* air)
{
    for (wt_station i = 0; i < air->stations; i++)
    {
        free(air->vicinities[i].nearby);
        free(air->vicinities[i].listeners);
    }
    free(air->vicinities);
    free(air->courses);
}

static double
drift_at(const struct wt_air* air, wt_instant now)
{
    return air->drift_m + air->top_speed * wt_seconds(now - air->drifted_at);
}

static inline double
along(const struct wt_course* course, int axis, double seconds)
{
    return course->position[axis] + course->velocity[axis] * seconds;
}

static inline double
squared_distance(const struct wt_course* course, double seconds, const double point[3])
{
    const double x = along(course, 0, seconds) - point[0];
    const double y = along(course, 1, seconds) - point[1];
    const double z = along(course, 2, seconds) - point[2];
    return x * x + y * y + z * z;
}

void
wt_air_move(struct wt_air* air, wt_instant now, wt_station station, const struct wt_course* course)
{
    const double seconds = wt_seconds(now);
    struct wt_course* kept = &air->courses[station];
    const double jump_m = sqrt(squared_distance(kept, seconds, course->position));
    air->drift_m = drift_at(air, now) + jump_m;
    air->drifted_at = now;
    double speed_squared = 0;
    for (int axis = 0; axis < 3; axis++)
    {
        kept->velocity[axis] = course->velocity[axis];
        kept->position[axis] = along(course, axis, -seconds);
        speed_squared += course->velocity[axis] * course->velocity[axis];
    }
    air->top_speed = fmax(air->top_speed, sqrt(speed_squared));
}

static void
find_nearby(struct wt_air* air, wt_station sender, double seconds, const double centre[3])
{
    struct wt_vicinity* own = &air->vicinities[sender];
    const double reach_m = air->sensing_range_m + 2 * DRIFT_ALLOWED_M;
    own->nearby_count = 0;
    for (wt_station other = 0; other < air->stations; other++)
    {
        if (squared_distance(&air->courses[other], seconds, centre) <= reach_m * reach_m &&
            other != sender)
        {
            own->nearby = wt_reserve(
                own->nearby, &own->nearby_capacity, own->nearby_count + 1, sizeof *own->nearby);
            own->nearby[own->nearby_count++] = other;
        }
    }
    own->listeners = wt_reserve(
        own->listeners, &own->listener_capacity, own->nearby_count, sizeof *own->listeners);
}

const struct wt_listener*
wt_air_listeners(struct wt_air* air, wt_instant now, wt_station sender, uint32_t* count)
{
    struct wt_vicinity* own = &air->vicinities[sender];
    const double drift_m = drift_at(air, now);
    if (drift_m != own->listeners_at_m) /* something may have moved */
    {
        const double seconds = wt_seconds(now);
        const struct wt_course* course = &air->courses[sender];
        const double centre[3] = {
            along(course, 0, seconds), along(course, 1, seconds), along(course, 2, seconds)};
        if (drift_m > own->nearby_until_m)
        {
            find_nearby(air, sender, seconds, centre);
            own->nearby_until_m = drift_m + DRIFT_ALLOWED_M;
        }
        const double limit = air->sensing_range_m * air->sensing_range_m;
        uint32_t found = 0;
        for (uint32_t i = 0; i < own->nearby_count; i++)
        {
            const double squared = squared_distance(&air->courses[own->nearby[i]], seconds, centre);
            own->listeners[found] = (struct wt_listener){wt_path_gain(squared), own->nearby[i]};
            found += squared <= limit;
        }
        own->listener_count = found;
        own->listeners_at_m = drift_m;
    }
    *count = own->listener_count;
    return own->listeners;
}
