#include "wt-store-private.h"

#include <stdlib.h>

enum
{
    BLOCK_ITEMS = 64,
    FIRST_CAPACITY = 8
};

static void*
checked(void* memory)
{
    if (!memory)
    {
        abort();
    }
    return memory;
}

void*
wt_allocate(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size));
}

void*
wt_reserve(void* items, uint32_t* capacity, uint32_t needed, size_t size)
{
    if (needed <= *capacity)
    {
        return items;
    }
    *capacity = needed + needed / 2 + FIRST_CAPACITY;
    return checked(realloc(items, *capacity * size));
}

static void
push(void** list, void* item)
{
    *(void**)item = *list;
    *list = item;
}

void*
wt_pool_take(struct wt_pool* pool, size_t size)
{
    if (!pool->spare)
    {
        char* block = wt_allocate(BLOCK_ITEMS, size);
        push(&pool->blocks, block); /* its first item links the blocks */
        for (size_t i = 1; i < BLOCK_ITEMS; i++)
        {
            push(&pool->spare, block + i * size);
        }
    }
    void* item = pool->spare;
    pool->spare = *(void**)item;
    pool->used++;
    pool->peak = pool->used > pool->peak ? pool->used : pool->peak;
    return item;
}

void
wt_pool_give(struct wt_pool* pool, void* item)
{
    push(&pool->spare, item);
    pool->used--;
}

void
wt_pool_free(struct wt_pool* pool)
{
    while (pool->blocks)
    {
        void* block = pool->blocks;
        pool->blocks = *(void**)block;
        free(block);
    }
}

void
wt_table_init(struct wt_table* table, wt_station stations, size_t entry_size)
{
    *table = (struct wt_table){.places = wt_allocate(stations, sizeof *table->places),
                               .entry_size = entry_size};
}

void
wt_table_free(struct wt_table* table)
{
    free(table->places);
    free(table->entries);
}

void*
wt_table_add(struct wt_table* table, wt_station station)
{
    table->entries =
        wt_reserve(table->entries, &table->capacity, table->count + 1, table->entry_size);
    char* entry = wt_table_at(table, table->count);
    for (size_t i = 0; i < table->entry_size; i++)
    {
        entry[i] = 0;
    }
    table->places[station] = (uint16_t)++table->count;
    return entry;
}
