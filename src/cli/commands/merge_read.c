/* Reads the JSON lines that shards have printed. */
#include "cli/commands/merge.h"
#include "cli/shard.h"
#include "cli/suggestions.h"
#include "pzs/edit.h"

#include <cjson/cJSON.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FIELD cJSON_GetObjectItemCaseSensitive

/* -1 unless it is a whole number from 0. */
static int whole(const cJSON *item)
{
    return cJSON_IsNumber(item) && item->valuedouble >= 0 && item->valuedouble <= INT_MAX &&
                   item->valuedouble == item->valueint
               ? item->valueint
               : -1;
}

static const char *read_fields(struct arena *arena, const cJSON *json, struct shard_line *line)
{
    const cJSON *shard = FIELD(json, "shard");
    const char *key = cJSON_GetStringValue(FIELD(json, "key"));
    line->shard = (struct shard){whole(FIELD(shard, "number")), whole(FIELD(shard, "count"))};
    line->piece = whole(FIELD(shard, "piece"));
    line->pieces = whole(FIELD(shard, "pieces"));
    line->status = whole(FIELD(shard, "status"));
    line->top = whole(FIELD(shard, "top"));
    line->rank = whole(FIELD(json, "rank"));
    line->score = cJSON_GetNumberValue(FIELD(json, "score"));
    line->run = cJSON_GetNumberValue(FIELD(json, "run"));
    line->key = key ? or_exit(arena_string(arena, key, strlen(key))) : NULL;
    bool is_piece = line->piece >= 1 && line->piece <= line->pieces && line->status >= 0 &&
                    line->status <= EXIT_UNKNOWN && line->top < 0;
    bool is_ranked = line->top >= 1 && line->rank >= 1 && key && !isnan(line->score) &&
                     line->run >= 0 && line->pieces < 0 &&
                     strncmp(line->text, "{\"rank\":", 8) == 0 && strchr(line->text, ',');
    bool has_shard = line->shard.number >= 1 && line->shard.number <= line->shard.count;
    return has_shard && (is_piece || is_ranked) ? NULL : "its \"shard\" field is not one of ours";
}

/* NULL, or what is wrong. */
static const char *read_line(struct shard_lines *lines, const char *text, struct shard_line line)
{
    const char *field = NULL, *fault = "this is not a line from a run with --json and --shard";
    for (const char *at = text; (at = strstr(at, SHARD_FIELD)); at++)
        field = at;
    cJSON *json = cJSON_ParseWithOpts(text, NULL, true);
    if (!json) {
        fault = "this is not a whole line of JSON; run that shard again, with --json";
    } else if (field) {
        line.text = or_exit(arena_string(&lines->arena, text, (size_t)(field - text)));
        fault = read_fields(&lines->arena, json, &line);
        VEC_PUSH(&lines->arena, lines->all, line);
        or_exit(lines->arena.failed ? NULL : lines);
    }
    cJSON_Delete(json);
    return fault;
}

bool read_shard_lines(const char *path, struct shard_lines *lines)
{
    enum { MOST_BYTES = 1 << 30 };
    struct input_file input;
    struct text text = {0};
    if (!read_input_up_to(path, MOST_BYTES, &input))
        return false;
    struct shard_line line = {.file = input.name};
    const char *fault = NULL;
    if (input.text.length > MOST_BYTES)
        fault = "the file is larger than the limit of 1 GiB";
    else if (!text_decode(&text, input.text.bytes, input.text.length))
        fault = "this is not a text file";
    text_release(&input.text);
    or_exit(text.failed ? NULL : &text);
    int before = lines->all.count;
    for (char *rest = text.bytes; !fault && rest;) {
        const char *next = strsep(&rest, "\n");
        line.line++;
        fault = next[strspn(next, " \t")] ? read_line(lines, next, line) : NULL;
    }
    lines->empty_files += lines->all.count == before;
    if (fault)
        complain("%s:%d: %s", line.file, MAX(line.line, 1), fault);
    text_release(&text);
    return !fault;
}

static bool fill_cell(const pzs_game *game, pzs_board *board, int x, int y, const cJSON *tile)
{
    const cJSON *name;
    bool is_good = cJSON_IsArray(tile);
    cJSON_ArrayForEach (name, tile) {
        int object = cJSON_IsString(name) ? pzs_game_find_object(game, name->valuestring) : -1;
        is_good &= object >= 0 && pzs_board_set(board, x, y, object, true) == PZS_OK;
    }
    return is_good;
}

/* NULL unless it is a board of this game. */
static pzs_board *read_board(const pzs_game *game, const cJSON *json)
{
    const cJSON *tiles = FIELD(json, "tiles"), *rows = FIELD(json, "rows"), *row, *cell;
    int width = cJSON_GetArraySize(cJSON_GetArrayItem(rows, 0)), y = 0;
    pzs_board *board;
    bool is_good = pzs_board_blank(game, width, cJSON_GetArraySize(rows), &board) == PZS_OK;
    cJSON_ArrayForEach (row, rows) {
        int x = 0;
        is_good &= cJSON_GetArraySize(row) == width;
        cJSON_ArrayForEach (cell, row)
            is_good =
                is_good && fill_cell(game, board, x++, y, cJSON_GetArrayItem(tiles, whole(cell)));
        y++;
    }
    if (is_good)
        return board;
    pzs_board_free(board);
    return NULL;
}

bool write_merged_levels(const char *path, const char *game_path, const char *seed,
                         const struct shard_line *lines, int count)
{
    struct arena arena = {0};
    pzs_board **boards = or_exit(ARENA_NEW(&arena, pzs_board *, count));
    const char **moves = or_exit(ARENA_NEW(&arena, const char *, count));
    pzs_game *game = load_game(game_path, NULL);
    bool is_good = game, has_moves = true;
    for (int i = 0; is_good && i < count; i++) {
        struct text text = {0};
        text_printf(&text, "%s}", lines[i].text);
        cJSON *json = cJSON_Parse(or_exit(text.bytes));
        const char *found = cJSON_GetStringValue(FIELD(json, "moves"));
        moves[i] = found ? or_exit(arena_string(&arena, found, strlen(found))) : NULL;
        has_moves &= found != NULL;
        boards[i] = read_board(game, FIELD(json, "board"));
        if (!(is_good = boards[i]))
            complain("%s:%d: this line has no board of %s", lines[i].file, lines[i].line,
                     input_name(game_path));
        cJSON_Delete(json);
        text_release(&text);
    }
    is_good = is_good && write_levels(path, game, (const pzs_board *const *)boards,
                                      has_moves ? moves : NULL, count, seed);
    for (int i = 0; i < count; i++)
        pzs_board_free(boards[i]);
    pzs_game_free(game);
    arena_release(&arena);
    return is_good;
}
