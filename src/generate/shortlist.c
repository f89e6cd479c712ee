/* Entries are ordered by score, key, run and place in the run, and no two are equal in all four. So
 * the best `top` are the same whatever the order in which threads add them. The list grows a
 * quarter past `top` between sorts, which spreads the cost of a sort over many additions. */
#include "generate/shortlist.h"

#include <stdlib.h>

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

void entry_free(struct entry *entry)
{
    if (!entry)
        return;
    pzs_board_free((pzs_board *)entry->shown.board);
    memory_free((char *)entry->shown.moves);
    memory_free(entry);
}

static int compare_ranks(const struct entry *a, const struct entry *b)
{
    if (a->shown.score != b->shown.score)
        return ORDER(b->shown.score, a->shown.score);
    if (a->shown.key != b->shown.key)
        return ORDER(a->shown.key, b->shown.key);
    return a->shown.run != b->shown.run ? ORDER(a->shown.run, b->shown.run)
                                        : ORDER(a->place_in_run, b->place_in_run);
}

static int by_rank(const void *a, const void *b)
{
    return compare_ranks(*(struct entry *const *)a, *(struct entry *const *)b);
}

static int by_key(const void *a, const void *b)
{
    uint64_t first = (*(struct entry *const *)a)->shown.key,
             second = (*(struct entry *const *)b)->shown.key;
    return first != second ? ORDER(first, second) : by_rank(a, b);
}

void shortlist_trim(struct shortlist *list)
{
    struct entry **entries = list->entries.at;
    if (!list->entries.count)
        return;
    qsort(entries, (size_t)list->entries.count, sizeof *entries, by_key);
    int kept = 1;
    for (int i = 1; i < list->entries.count; i++) {
        if (entries[i]->shown.key == entries[kept - 1]->shown.key)
            entry_free(entries[i]);
        else
            entries[kept++] = entries[i];
    }
    qsort(entries, (size_t)kept, sizeof *entries, by_rank);
    while (kept > list->top)
        entry_free(entries[--kept]);
    list->entries.count = kept;
    list->last = kept == list->top ? entries[kept - 1] : NULL;
}

bool shortlist_admits(const struct shortlist *list, const struct entry *entry)
{
    return !list->last || compare_ranks(entry, list->last) < 0;
}

bool shortlist_add(struct shortlist *list, struct entry *entry)
{
    if (!VEC_RESERVE(&list->arena, list->entries, list->entries.count + 1)) {
        entry_free(entry);
        return false;
    }
    list->entries.at[list->entries.count++] = entry;
    if (list->entries.count > list->top + list->top / 4)
        shortlist_trim(list);
    return true;
}

void shortlist_release(struct shortlist *list)
{
    FOR_EACH (entry, list->entries)
        entry_free(*entry);
    arena_release(&list->arena);
}
