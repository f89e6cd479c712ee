#include "studio/watch.h"

#include "base/hash.h"

#define SECONDS_BETWEEN_LINES 0.1

struct text *watch_open_levels(struct watch *watch)
{
    text_release(&watch->levels);
    json_open(&watch->levels, NULL, '[');
    return &watch->levels;
}

void watch_open_level(struct watch *watch, const pzs_board *board, const char *moves,
                      bool is_shortest)
{
    json_open(&watch->levels, NULL, '{');
    json_board(&watch->levels, "board", board);
    json_string(&watch->levels, "moves", moves);
    json_bool(&watch->levels, "shortest", is_shortest);
}

bool watch_is_due(struct watch *watch, double seconds)
{
    bool has_first_level = !watch->sent_hash && watch->levels.length > sizeof "[]";
    if (seconds < watch->next_line && !has_first_level)
        return false;
    watch->next_line = seconds + SECONDS_BETWEEN_LINES;
    return true;
}

void watch_put_levels(struct watch *watch)
{
    uint64_t hash = hash_bytes(watch->levels.bytes, watch->levels.length);
    if (watch->levels.failed || watch->levels.length <= sizeof "[]" || hash == watch->sent_hash)
        return;
    watch->sent_hash = hash;
    json_raw(&watch->request->reply, "levels", watch->levels.bytes);
}
