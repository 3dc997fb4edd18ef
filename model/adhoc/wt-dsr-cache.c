/* DSR's paths, and its cache of them. */
#include "wt-dsr-private.h"

enum
{
    ALL_PATHS = WT_DSR_PRIMARY_PATHS + WT_DSR_SECONDARY_PATHS
};

int
wt_path_find(const struct wt_path* path, wt_station station)
{
    for (int i = 0; i < path->length; i++)
    {
        if (path->stations[i] == station)
        {
            return i;
        }
    }
    return -1;
}

int
wt_path_find_link(const struct wt_path* path, wt_station from, wt_station to)
{
    for (int i = 0; i + 1 < path->length; i++)
    {
        if (path->stations[i] == from && path->stations[i + 1] == to)
        {
            return i;
        }
    }
    return -1;
}

/* Whether one path is the beginning of the other. */
static bool
agree(const struct wt_path* a, const struct wt_path* b)
{
    for (int i = (a->length < b->length ? a->length : b->length) - 1; i >= 0; i--)
    {
        if (a->stations[i] != b->stations[i])
        {
            return false;
        }
    }
    return true;
}

bool
wt_path_equals(const struct wt_path* a, const struct wt_path* b)
{
    return a->length == b->length && agree(a, b);
}

void
wt_path_extend(struct wt_path* path, const struct wt_path* other, int first)
{
    for (int i = first; i < other->length && path->length <= WT_DSR_MAX_HOPS; i++)
    {
        path->stations[path->length++] = other->stations[i];
    }
}

struct wt_path
wt_path_back(wt_station start, const struct wt_path* path, int count)
{
    struct wt_path back = {1, {start}};
    while (count > 0)
    {
        back.stations[back.length++] = path->stations[--count];
    }
    return back;
}

static uint64_t
bit_of(wt_station station)
{
    return UINT64_C(1) << (station % 64);
}

static uint64_t
members_of(const struct wt_path* path)
{
    uint64_t members = 0;
    for (int i = 0; i < path->length; i++)
    {
        members |= bit_of(path->stations[i]);
    }
    return members;
}

static void
shorten(struct wt_dsr_cache* cache, int place, int length)
{
    cache->paths[place].length = (uint8_t)length;
    cache->members[place] = members_of(&cache->paths[place]);
}

/* It takes the first place that is empty or that it agrees with, or else each place in turn. */
void
wt_dsr_cache_add(struct wt_dsr_cache* cache, const struct wt_path* path, bool primary)
{
    const int first = primary ? 0 : WT_DSR_PRIMARY_PATHS;
    const int count = primary ? WT_DSR_PRIMARY_PATHS : WT_DSR_SECONDARY_PATHS;
    const uint64_t members = members_of(path);
    int place = first;
    for (; place < first + count; place++)
    {
        const uint64_t shared = members & cache->members[place];
        if ((shared == members || shared == cache->members[place]) &&
            agree(&cache->paths[place], path))
        {
            if (cache->paths[place].length >= path->length)
            {
                return;
            }
            break;
        }
    }
    if (place == first + count)
    {
        place = first + cache->victims[primary];
        cache->victims[primary] = (cache->victims[primary] + 1) % count;
    }
    cache->paths[place] = *path;
    cache->members[place] = members;
}

bool
wt_dsr_cache_find(struct wt_dsr_cache* cache, wt_station target, bool to_use, struct wt_path* route)
{
    int best = -1;
    int fewest = WT_DSR_MAX_HOPS + 1;
    for (int place = 0; place < ALL_PATHS; place++)
    {
        if (cache->members[place] & bit_of(target))
        {
            const int hops = wt_path_find(&cache->paths[place], target);
            if (hops > 0 && hops < fewest)
            {
                best = place;
                fewest = hops;
            }
        }
    }
    if (best < 0)
    {
        return false;
    }
    *route = cache->paths[best];
    if (to_use && best >= WT_DSR_PRIMARY_PATHS)
    {
        wt_dsr_cache_add(cache, route, true);
        shorten(cache, best, 0);
    }
    route->length = (uint8_t)(fewest + 1);
    return true;
}

/* 8.3.5. The link back is kept. */
void
wt_dsr_cache_cut(struct wt_dsr_cache* cache, wt_station from, wt_station to)
{
    const uint64_t ends = bit_of(from) | bit_of(to);
    for (int place = 0; place < ALL_PATHS; place++)
    {
        if ((cache->members[place] & ends) == ends)
        {
            const int at = wt_path_find_link(&cache->paths[place], from, to);
            if (at >= 0)
            {
                shorten(cache, place, at == 0 ? 0 : at + 1);
            }
        }
    }
}
