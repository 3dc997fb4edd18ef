/*
 * Each sender keeps a list of the stations that may be in its sensing range, so that the work for a
 * frame does not grow with the network. Distances are exact: the list only narrows the search.
 */
#include "wt-air-private.h"
#include "wt-reception.h"
#include "wt-store-private.h"

#include <math.h>
#include <stdlib.h>

/*
 * A list lasts until any one station may have moved so far. The wide one is drawn from all
 * stations, and the narrow one from that.
 */
static const double WIDE_DRIFT_M = 150;
static const double NARROW_DRIFT_M = 10;

struct list
{
    wt_station* stations;
    uint32_t count;
    uint32_t capacity;
    double until_m; /* the drift up to which it holds */
};

struct wt_vicinity
{
    struct list wide;
    struct list narrow;
    struct wt_listener* listeners;
    uint32_t listener_count;
    uint32_t listener_capacity;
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
        air->vicinities[i].narrow.until_m = air->vicinities[i].listeners_at_m = -1;
    }
}

void
wt_air_free(struct wt_air* air)
{
    for (wt_station i = 0; i < air->stations; i++)
    {
        free(air->vicinities[i].wide.stations);
        free(air->vicinities[i].narrow.stations);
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

/* Keeps those of `from`, or of all stations if that is NULL, that may come within range. */
static void
sift(const struct wt_air* air,
     wt_station sender,
     wt_instant now,
     const struct list* from,
     struct list* to)
{
    const double seconds = wt_seconds(now);
    const struct wt_course* course = &air->courses[sender];
    const double centre[3] = {
        along(course, 0, seconds), along(course, 1, seconds), along(course, 2, seconds)};
    const double reach_m = air->sensing_range_m + 2 * (to->until_m - drift_at(air, now));
    const uint32_t candidates = from ? from->count : air->stations;
    uint32_t count = 0;
    for (uint32_t i = 0; i < candidates; i++)
    {
        const wt_station other = from ? from->stations[i] : (wt_station)i;
        if (count == to->capacity)
        {
            to->stations = wt_reserve(to->stations, &to->capacity, count + 1, sizeof *to->stations);
        }
        to->stations[count] = other;
        count += (squared_distance(&air->courses[other], seconds, centre) <= reach_m * reach_m) &
                 (other != sender);
    }
    to->count = count;
}

static void
find_nearby(struct wt_air* air, wt_station sender, wt_instant now)
{
    struct wt_vicinity* own = &air->vicinities[sender];
    const double drift_m = drift_at(air, now);
    own->narrow.until_m = drift_m + NARROW_DRIFT_M;
    if (own->narrow.until_m > own->wide.until_m)
    {
        own->wide.until_m = drift_m + WIDE_DRIFT_M;
        sift(air, sender, now, NULL, &own->wide);
    }
    sift(air, sender, now, &own->wide, &own->narrow);
    own->listeners = wt_reserve(
        own->listeners, &own->listener_capacity, own->narrow.count, sizeof *own->listeners);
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
        if (drift_m > own->narrow.until_m)
        {
            find_nearby(air, sender, now);
        }
        const double limit = air->sensing_range_m * air->sensing_range_m;
        uint32_t found = 0;
        for (uint32_t i = 0; i < own->narrow.count; i++)
        {
            const double squared =
                squared_distance(&air->courses[own->narrow.stations[i]], seconds, centre);
            own->listeners[found] =
                (struct wt_listener){wt_path_gain(squared), own->narrow.stations[i]};
            found += squared <= limit;
        }
        own->listener_count = found;
        own->listeners_at_m = drift_m;
    }
    *count = own->listener_count;
    return own->listeners;
}
