#include "cli/commands/runs.h"

#include "base/hash.h"
#include "cli/cli.h"
#include "cli/jobs.h"
#include "cli/shard.h"
#include "cli/suggestions.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SAMPLE_BITS = 40 }; /* No run draws more samples than these count. */

static uint64_t key_of(const pzs_board *board)
{
    char *json;
    pzs_board_json(board, &json);
    uint64_t key = hash_bytes(json, strlen(or_exit(json)));
    pzs_string_free(json);
    return key;
}

static void add_run(struct runs *runs, const pzs_suggestions *search, int run,
                    pzs_objective objective)
{
    FOR_EACH_IN (found, search->best, 0, search->count) {
        const pzs_suggestion *level = *found;
        uint64_t score = objective == PZS_DIFFICULTY ? level->difficulty
                         : objective == PZS_LENGTH   ? (uint64_t)level->length
                         : objective == PZS_COST     ? level->cost
                                                     : level->challenge;
        VEC_PUSH(&runs->arena, runs->best,
                 (struct ranked_level){level, search, run, score, key_of(level->board)});
    }
    runs->tally.samples += search->tally->samples;
    runs->tally.solvable += search->tally->solvable;
    runs->tally.unsolvable += search->tally->unsolvable;
    runs->tally.timed_out += search->tally->timed_out;
    runs->tally.duplicate += search->tally->duplicate;
    runs->tally.rejected += search->tally->rejected;
    runs->tally.seconds += search->tally->seconds;
    runs->is_exhausted = search->is_exhausted;
}

static int compare_ranks(const void *first, const void *second)
{
    const struct ranked_level *a = first, *b = second;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return a->key != b->key ? (a->key < b->key ? -1 : 1) : a->run - b->run;
}

static void keep_best(struct runs *runs)
{
    int kept = 0;
    if (runs->best.count)
        qsort(runs->best.at, (size_t)runs->best.count, sizeof *runs->best.at, compare_ranks);
    FOR_EACH (ranked, runs->best) {
        bool is_repeat = false;
        FOR_EACH_IN (better, runs->best.at, 0, kept)
            is_repeat |= better->key == ranked->key;
        if (!is_repeat && kept < runs->top)
            runs->best.at[kept++] = *ranked;
    }
    runs->best.count = kept;
}

pzs_status make_runs(struct runs *runs, const pzs_board *board, pzs_transform_options *options)
{
    for (int run = 0; run < runs->count && !was_interrupted(); run++) {
        if (!shard_has(runs->shard, (uint64_t)run))
            continue;
        struct live_line line = {.is_wanted = isatty(STDERR_FILENO)};
        pzs_suggestions *search;
        options->first_sample = (uint64_t)run << SAMPLE_BITS;
        options->on_progress = show_live_line;
        options->context = &line;
        pzs_status status = pzs_suggest(board, options, &search);
        options->context = NULL;
        clear_live_line(&line);
        if (status != PZS_OK)
            return status;
        VEC_PUSH(&runs->arena, runs->searches, search);
        add_run(runs, search, run + 1, options->objective);
        or_exit(runs->arena.failed ? NULL : runs);
        keep_best(runs);
    }
    return PZS_OK;
}

void runs_release(struct runs *runs)
{
    FOR_EACH (search, runs->searches)
        pzs_suggestions_free(*search);
    arena_release(&runs->arena);
}

static void print_json(const struct runs *runs, int index)
{
    const struct ranked_level *ranked = &runs->best.at[index];
    const pzs_suggestion *level = ranked->level;
    const pzs_suggestion *original = ranked->search->original;
    struct text line = {0};
    json_open_ranked(&line, index + 1, level->board, level->moves, level->length, level->shortest);
    json_uint(&line, "difficulty", level->difficulty);
    json_uint(&line, "cost", level->cost);
    json_int(&line, "changed_cells", level->changed_cells);
    if (original)
        json_uint(&line, "original_difficulty", original->difficulty);
    json_uint(&line, "samples", ranked->search->tally->samples);
    json_uint(&line, "score", ranked->score);
    json_hex(&line, "key", ranked->key);
    json_int(&line, "run", ranked->run);
    json_bool(&line, "difficulty_exact", !level->is_harder);
    if (level->challenge)
        json_uint(&line, "challenge", level->challenge);
    if (original && original->challenge)
        json_uint(&line, "original_challenge", original->challenge);
    if (original)
        json_int(&line, "original_length", original->length);
    json_shard_rank(&line, runs->shard, runs->top);
    print_json_line(&line);
}

static void print_measures(const pzs_suggestion *level, pzs_objective objective)
{
    if (objective == PZS_CHALLENGE)
        printf("challenge %" PRIu64 ", ", level->challenge);
    printf("difficulty %s%" PRIu64 ", %s%d move%s", level->is_harder ? "at least " : "",
           level->difficulty, level->shortest ? "" : "at most ", level->length,
           level->length == 1 ? "" : "s");
    if (objective == PZS_COST)
        printf(", cost %" PRIu64, level->cost);
}

void print_runs(const struct runs *runs, bool as_json, pzs_objective objective)
{
    if (!as_json && runs->searches.count) {
        const pzs_suggestion *original = runs->searches.at[0]->original;
        fputs("Original: ", stdout);
        if (original)
            print_measures(original, objective);
        puts(original ? "" : "not solved");
    }
    for (int i = 0; i < runs->best.count; i++) {
        const pzs_suggestion *level = runs->best.at[i].level;
        if (as_json) {
            print_json(runs, i);
            continue;
        }
        printf("\n%d. ", i + 1);
        print_measures(level, objective);
        printf(", %d cells changed\n", level->changed_cells);
        print_board(level->board);
        puts(level->moves);
    }
    fflush(stdout);
    if (runs->tally.samples && (!as_json || !runs->best.count)) {
        fprintf(stderr, "%s%" PRIu64 " outcomes, ", as_json ? "" : "\n", runs->tally.samples);
        print_tally(&runs->tally);
        fputs(runs->is_exhausted ? "; the program gives nothing new\n" : "\n", stderr);
    }
}
