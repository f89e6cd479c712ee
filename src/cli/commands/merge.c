/* pzs merge: joins the lines of shards into those that one run would print. */
#include "cli/commands/merge.h"

#include <stdlib.h>
#include <string.h>

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int by_piece(const void *first, const void *second)
{
    const struct shard_line *a = first, *b = second;
    return COMPARE(a->piece, b->piece);
}

static int by_origin(const void *first, const void *second)
{
    const struct shard_line *a = first, *b = second;
    return a->shard.number != b->shard.number ? COMPARE(a->shard.number, b->shard.number)
                                              : COMPARE(a->rank, b->rank);
}

static int by_merit(const void *first, const void *second)
{
    const struct shard_line *a = first, *b = second;
    int order = strcmp(a->key, b->key);
    return a->score != b->score ? COMPARE(b->score, a->score)
           : order              ? order
                                : COMPARE(a->run, b->run);
}

static int by_key(const void *first, const void *second)
{
    int order =
        strcmp(((const struct shard_line *)first)->key, ((const struct shard_line *)second)->key);
    return order ? order : by_merit(first, second);
}

static void sort(struct shard_lines *lines, int (*compare)(const void *, const void *))
{
    qsort(lines->all.at, (size_t)lines->all.count, sizeof *lines->all.at, compare);
}

static bool refuse_pair(const struct shard_line *a, const struct shard_line *b, const char *cause)
{
    complain("%s:%d: %s %s:%d", b->file, b->line, cause, a->file, a->line);
    return false;
}

static bool refuse_gap(int number, int count)
{
    complain("shard %d/%d is missing or incomplete; run it again", number, count);
    return false;
}

static bool are_of_one_run(const struct shard_lines *lines)
{
    const struct shard_line *first = lines->all.at;
    FOR_EACH (line, lines->all)
        if (line->shard.count != first->shard.count || line->pieces != first->pieces ||
            line->top != first->top)
            return refuse_pair(first, line, "this line is not of the same run as");
    return true;
}

static bool order_pieces(struct shard_lines *lines)
{
    const struct shard_line *all = lines->all.at;
    sort(lines, by_piece);
    for (int i = 0; i < MAX(lines->all.count, all->pieces); i++) {
        if (i == lines->all.count || all[i].piece > i + 1)
            return refuse_gap(i % all->shard.count + 1, all->shard.count);
        if (all[i].piece <= i)
            return refuse_pair(&all[i - 1], &all[i], "this line repeats");
    }
    return true;
}

/* A shard that found no level leaves an empty file. */
static bool has_every_shard(struct shard_lines *lines)
{
    const struct shard_line *all = lines->all.at;
    int present = 0, first_absent = 1;
    sort(lines, by_origin);
    for (int i = 0; i < lines->all.count; i++) {
        bool is_first = !i || all[i].shard.number != all[i - 1].shard.number;
        if (!is_first && all[i].rank == all[i - 1].rank)
            return refuse_pair(&all[i - 1], &all[i], "this line repeats");
        if (all[i].rank != (is_first ? 1 : all[i - 1].rank + 1))
            return refuse_gap(all[i].shard.number, all->shard.count);
        present += is_first;
        first_absent += all[i].shard.number == first_absent;
    }
    return present + lines->empty_files >= all->shard.count ||
           refuse_gap(first_absent, all->shard.count);
}

static void keep_best(struct shard_lines *lines)
{
    int kept = 0;
    sort(lines, by_key);
    FOR_EACH (line, lines->all)
        if (!kept || strcmp(line->key, lines->all.at[kept - 1].key) != 0)
            lines->all.at[kept++] = *line;
    lines->all.count = kept;
    sort(lines, by_merit);
    lines->all.count = MIN(kept, lines->all.at->top);
}

static int print_lines(const struct shard_lines *lines)
{
    int status = EXIT_YES, rank = 0;
    FOR_EACH (line, lines->all) {
        if (line->top > 0)
            printf("{\"rank\":%d", ++rank);
        else
            status = worse_exit(status, line->status);
        print_line_safely(stdout, line->top > 0 ? strchr(line->text, ',') : line->text);
        puts("}");
    }
    return status;
}

static int merge(struct shard_lines *lines)
{
    if (!lines->all.count) {
        complain("the shards have no results");
        return EXIT_UNKNOWN;
    }
    bool is_ranked = lines->all.at->top > 0;
    if (!are_of_one_run(lines) || !(is_ranked ? has_every_shard : order_pieces)(lines))
        return EXIT_TROUBLE;
    if (is_ranked)
        keep_best(lines);
    return print_lines(lines);
}

int command_merge(int argc, char **argv)
{
    const char *game = NULL, *output = NULL, *seed = NULL;
    bool json = false;
    const struct flag flags[] = {
        {"output", "FILE", FLAG_WRITES_GAME, &output, "write the game with the merged levels"},
        {"game", "GAME", FLAG_INPUT, &game, "the game, for --output (default Sokoban)"},
        {"seed", "S", FLAG_TEXT, &seed, "the shards' seed, for --output (default 0)"},
        {"json", NULL, FLAG_SWITCH, &json, "print JSON lines, as it always does"},
    };
    const struct usage usage = {
        "merge",
        "FILE...",
        "Join the JSON lines of runs with --shard into what one run would print.",
        "pzs solve examples/sokoban.pzs --json --shard 1/1 | pzs merge -",
        flags,
        COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv);
    if (!count)
        return usage_error(&usage, "name the files that the shards wrote");
    struct shard_lines lines = {0};
    bool is_read = true;
    for (int i = 0; is_read && i < count; i++)
        is_read = read_shard_lines(argv[i], &lines);
    int status = is_read ? merge(&lines) : EXIT_TROUBLE;
    if (output && lines.all.count && status != EXIT_TROUBLE &&
        !write_merged_levels(output, game, seed, lines.all.at, lines.all.count))
        status = EXIT_TROUBLE;
    arena_release(&lines.arena);
    return status;
}
