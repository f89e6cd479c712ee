#include "cli/commands/generate_output.h"

#include "cli/cli.h"
#include "cli/level_sheet.h"
#include "cli/shard.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define SECONDS_BETWEEN_LINES 0.1

static void print_work(const pzs_generate_progress *progress)
{
    fprintf(stderr, "%" PRIu64, progress->runs);
    if (progress->all_runs)
        fprintf(stderr, " of %" PRIu64, progress->all_runs);
    fprintf(stderr, " runs, %" PRIu64 " %s in %.2f s (%.0f/s)", progress->work, progress->work_name,
            progress->seconds, (double)progress->work / MAX(progress->seconds, 1e-6));
    if (progress->solvable + progress->unsolvable + progress->unknown)
        fprintf(stderr,
                ": %" PRIu64 " solvable, %" PRIu64 " unsolvable, %" PRIu64 " unknown; %" PRIu64
                " duplicate",
                progress->solvable, progress->unsolvable, progress->unknown, progress->duplicate);
}

void show_generate_progress(struct live_line *line, const pzs_generate_progress *progress)
{
    if (!line->is_wanted || progress->seconds < line->next_time + SECONDS_BETWEEN_LINES)
        return;
    clear_live_line(line);
    fputs("\033[?7l", stderr); /* A line that wrapped could not be drawn over. */
    if (progress->has_best)
        fprintf(stderr, "best %g; ", progress->best);
    if (*progress->stage)
        fprintf(stderr, "%s; ", progress->stage);
    print_work(progress);
    fputs("\033[?7h", stderr);
    fflush(stderr);
    line->is_shown = true;
    line->next_time = progress->seconds;
}

static void print_json(const struct generate_output *output, const pzs_generated *results,
                       int index)
{
    const pzs_generated_level *level = results->best[index];
    struct text line = {0};
    json_open_ranked(&line, index + 1, level->board, level->moves, level->length, level->shortest);
    json_uint(&line, "difficulty", level->difficulty);
    json_bool(&line, "difficulty_exact", !level->is_harder);
    json_string(&line, "objective", results->objective);
    json_number(&line, "score", level->score);
    json_hex(&line, "key", level->key);
    json_uint(&line, "run", level->run);
    FOR_EACH_IN (fact, level->facts, 0, level->fact_count)
        json_number(&line, fact->name, fact->value);
    json_shard_rank(&line, output->shard, output->top);
    print_json_line(&line);
}

static void print_text(const pzs_generated *results, int index)
{
    const pzs_generated_level *level = results->best[index];
    printf("%s%d. score %g, difficulty %s%" PRIu64 ", %s%d move%s", index ? "\n" : "", index + 1,
           level->score, level->is_harder ? "at least " : "", level->difficulty,
           level->shortest ? "" : "at most ", level->length, level->length == 1 ? "" : "s");
    FOR_EACH_IN (fact, level->facts, 0, level->fact_count) {
        fputs(", ", stdout);
        for (const char *letter = fact->name; *letter; letter++)
            putchar(*letter == '_' ? ' ' : *letter);
        printf(" %g", fact->value);
    }
    putchar('\n');
    print_board(level->board);
    puts(level->moves);
}

void print_generated(const struct generate_output *output, const pzs_generated *results)
{
    for (int i = 0; i < results->count && !ferror(stdout); i++) {
        if (output->json)
            print_json(output, results, i);
        else
            print_text(results, i);
    }
    fflush(stdout);
    if (!output->json && results->count)
        fputc('\n', stderr);
    print_lines_safely(stderr, results->notes);
    if (results->wanted_levels && (!output->json || !results->count)) {
        fprintf(stderr, "%s, toward %s: ", results->construction, results->objective);
        print_work(results->progress);
        fputc('\n', stderr);
    }
}

bool save_generated(const struct generate_output *output, const pzs_game *game,
                    const pzs_generated *results, const char *seed)
{
    struct arena arena = {0};
    const pzs_board **boards = or_exit(ARENA_NEW(&arena, const pzs_board *, results->count));
    const char **moves = or_exit(ARENA_NEW(&arena, const char *, results->count)),
               **captions = or_exit(ARENA_NEW(&arena, const char *, results->count));
    for (int i = 0; i < results->count; i++) {
        const pzs_generated_level *level = results->best[i];
        char caption[96];
        snprintf(caption, sizeof caption, "%d. score %.4g\n%s%d moves", i + 1, level->score,
                 level->shortest ? "" : "at most ", level->length);
        boards[i] = level->board;
        moves[i] = level->moves;
        captions[i] = or_exit(arena_string(&arena, caption, strlen(caption)));
    }
    bool is_saved = !output->game_path ||
                    write_levels(output->game_path, game, boards, moves, results->count, seed);
    if (output->sheet_path)
        is_saved &= write_level_sheet(output->sheet_path, boards, captions, results->count, seed);
    arena_release(&arena);
    return is_saved;
}
