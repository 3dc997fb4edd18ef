/* Memory for the ad hoc network. It grows to the greatest need, and is then used again. */
#ifndef WT_STORE_PRIVATE_H
#define WT_STORE_PRIVATE_H

#include "wt-adhoc.h"

/** Zeroed memory. */
void* wt_allocate(size_t count, size_t size);
/** Makes room for `needed` items in an array that has room for `*capacity`. */
void* wt_reserve(void* items, uint32_t* capacity, uint32_t needed, size_t size);

/** Items of one size. All zeros is an empty pool. */
struct wt_pool
{
    void* spare;
    void* blocks;
    size_t used;
    size_t peak;
};

/** The item's content is undefined. */
void* wt_pool_take(struct wt_pool* pool, size_t size);
void wt_pool_give(struct wt_pool* pool, void* item);
void wt_pool_free(struct wt_pool* pool);

/** What a station keeps about others. Only those that it has met take room. */
struct wt_table
{
    uint16_t* places; /* by station: 1 + its place among the entries, or 0 */
    char* entries;
    size_t entry_size;
    uint32_t count;
    uint32_t capacity;
};

void wt_table_init(struct wt_table* table, wt_station stations, size_t entry_size);
void wt_table_free(struct wt_table* table);
/** Adds a zeroed entry for a station that has none. The other entries may move. */
void* wt_table_add(struct wt_table* table, wt_station station);

static inline void*
wt_table_at(const struct wt_table* table, uint32_t place)
{
    return table->entries + place * table->entry_size;
}

/** NULL if the station has no entry. */
static inline void*
wt_table_find(const struct wt_table* table, wt_station station)
{
    return table->places[station] ? wt_table_at(table, table->places[station] - 1U) : NULL;
}

/** The station's entry, which is added if need be. */
static inline void*
wt_table_get(struct wt_table* table, wt_station station)
{
    return table->places[station] ? wt_table_at(table, table->places[station] - 1U)
                                  : wt_table_add(table, station);
}

#endif
