#include "lang/formats/level_places.h"

#include "lang/syntax/scan.h"

#include <string.h>

bool is_blank_span(const struct source *source, struct span span)
{
    struct span text = source_trim(source, span);
    return text.start == text.end;
}

static int depth_after(const struct source *source, struct span span, int depth)
{
    for (int at = span.start; at < span.end; at++)
        depth = MAX(0, depth + (source->shape.at[at] == '(') - (source->shape.at[at] == ')'));
    return depth;
}

/* Whether a line, with no comment open, sets what is above it apart from what is below. */
static bool is_divider(const struct source *source, struct span line)
{
    struct span text = source_trim(source, line);
    return text.start == text.end ||
           (source->shape.at[text.start] == '=' && scan_only_equals(source->shape.at + text.start));
}

/* Goes from the end of a row, message or heading over the comments that touch it. */
static int block_end(const struct source *source, int at, int limit)
{
    struct span line = source_whole_line(source, at);
    int depth = depth_after(source, (struct span){at, line.end}, 0), end = line.end + 1;
    for (int next = end; next < limit; next = line.end + 1) {
        line = source_whole_line(source, next);
        if (line.end >= limit || (!depth && is_divider(source, line)))
            break;
        depth = depth_after(source, line, depth);
        end = depth ? end : line.end + 1;
    }
    return end;
}

/* Finds the first of the comment lines that touch the row at `row`. */
static int block_start(const struct source *source, int after, int row)
{
    int start = source_whole_line(source, after).end + 1, depth = 0;
    for (int at = after; at < row;) {
        struct span line = {at, source_whole_line(source, at).end};
        at = line.end + 1;
        if (line.end < row && !depth && is_divider(source, line))
            start = at;
        depth = depth_after(source, line, depth);
    }
    return start;
}

static int node_start(const struct level_node *node)
{
    return node->is_message ? node->message.start : node->rows.at[0].at.start;
}

/* The tree has only a message's text. Nothing but blanks lies between that and the keyword. */
static struct span whole_message(const struct source *source, struct span text)
{
    struct span line = source_whole_line(source, text.start);
    int keyword_end = source_trim(source, (struct span){line.start, text.start}).end;
    return (struct span){MAX(line.start, keyword_end - (int)strlen("message")), line.end};
}

static void place_levels(struct level_places *places, const struct tree *tree, int section_end)
{
    const struct source *source = &places->source;
    struct level_place place = {0};
    int after = 0;
    FOR_EACH (heading, tree->headings)
        after = heading->name == SECTION_LEVELS ? heading->at.end : after;
    FOR_EACH (node, tree->levels) {
        int start = block_start(source, after, node_start(node));
        if (places->levels.count)
            start = MAX(start, VEC_LAST(places->levels).block.end);
        if (!place.messages.count)
            place.messages_start = start;
        if (node->is_message) {
            struct span message = whole_message(source, node->message);
            VEC_PUSH(&places->arena, place.messages, message);
            after = message.end;
            continue;
        }
        int limit = node == &VEC_LAST(tree->levels) ? section_end : node_start(node + 1);
        after = VEC_LAST(node->rows).at.end;
        place.rows = node->rows;
        place.block = (struct span){start, block_end(source, after, limit)};
        VEC_PUSH(&places->arena, places->levels, place);
        place = (struct level_place){0};
    }
}

static bool are_the_games(const struct level_places *places, const pzs_game *game)
{
    bool is_same = places->levels.count == game->levels.count;
    for (int i = 0; is_same && i < game->levels.count; i++) {
        const token_vec *rows = &places->levels.at[i].rows;
        const struct level *level = &game->levels.at[i];
        is_same = rows->count == level->height &&
                  rows->at[0].at.end - rows->at[0].at.start == level->width &&
                  source_line_at(&places->source, rows->at[0].at.start) == level->line;
    }
    return is_same;
}

pzs_status find_level_places(const pzs_game *game, struct level_places *places)
{
    struct names names = {0};
    struct tree tree = {0};
    struct report report = {.source = &places->source, .arena = &places->arena};
    *places = (struct level_places){0};
    names_init(&names, &places->arena);
    names.is_fork = game->is_fork;
    source_add(&places->source, &places->arena, game->layout.bytes, game->layout.length);
    if (!places->arena.failed)
        parse_file(&report, &names, 0, SECTION_PRELUDE, &tree);
    if (!places->arena.failed)
        place_levels(places, &tree, game->layout.levels.end);
    names_release(&names);
    return places->arena.failed          ? PZS_NO_MEMORY
           : are_the_games(places, game) ? PZS_OK
                                         : PZS_BAD_ARGUMENT;
}

void level_places_release(struct level_places *places)
{
    source_release(&places->source);
    arena_release(&places->arena);
}
