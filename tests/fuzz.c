/* libFuzzer's entry to each of our parsers. scripts/fuzz builds it, and names the parser in
 * PZS_FUZZ. What compiles is also searched, transformed and written, a little. */
#include "cli/commands/analyze.h"
#include "cli/commands/merge.h"
#include "cli/solutions.h"
#include "pzs/edit.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_CELLS = 400, MOST_RULES = 60 };

extern const unsigned char sokoban_text[];

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check(bool holds)
{
    if (!holds)
        abort();
}

/* A search with every shortcut must not contradict the plain one. */
static void search(const pzs_game *game)
{
    pzs_solve_options options = {
        .max_states = 60, .time_limit = 0.02, .threads = 1, .memory_limit = 64 << 20};
    pzs_solution *quick, *plain;
    check(pzs_solve(game, 1, NULL, &options, &quick) != PZS_INTERNAL_ERROR);
    options.plain = true;
    options.algorithm = PZS_BFS;
    check(pzs_solve(game, 1, NULL, &options, &plain) != PZS_INTERNAL_ERROR);
    if (quick && plain && quick->verdict != PZS_UNKNOWN && plain->verdict != PZS_UNKNOWN)
        check(quick->verdict == plain->verdict &&
              (!quick->shortest || !plain->shortest || quick->length == plain->length));
    pzs_solution_free(quick);
    pzs_solution_free(plain);
}

/* Keys, a click and a drag, and a picture of where they lead. */
static void play(const pzs_game *game)
{
    pzs_play *play;
    pzs_image *image = NULL;
    if (pzs_play_new(game, 1, NULL, 0, &play) != PZS_OK)
        return;
    for (const char *move = "r{2,0}x[0,0><1,0><1,0]zlsd"; *move; move++)
        pzs_play_move(play, *move);
    pzs_play_return(play);
    int width, height;
    pzs_game_sprite_size(game, &width, &height);
    if (width * height <= MOST_CELLS)
        pzs_draw_play(play, 1, PZS_DRAW_WHOLE, &image);
    pzs_image_free(image);
    pzs_play_free(play);
}

static void use(const pzs_game *game)
{
    pzs_board *board;
    char *text;
    size_t length;
    if (pzs_board_new(game, 1, &board) != PZS_OK)
        return;
    if (pzs_board_width(board) * pzs_board_height(board) <= MOST_CELLS) {
        search(game);
        if (pzs_game_dialect(game) == PZS_DIALECT_NEXT)
            play(game);
        pzs_board_text(board, &text);
        pzs_string_free(text);
        pzs_game_write(game, (const pzs_board *const[]){board}, 1, &text, &length);
        pzs_string_free(text);
        pzs_game_splice_levels(game, 1, 1, (const pzs_board *const[]){board}, 1, &text, &length);
        pzs_string_free(text);
        pzs_preset_program(game, 1, PZS_PRESET_MIX, &text);
        pzs_string_free(text);
    }
    pzs_board_free(board);
}

static void compile(pzs_source_kind kind, pzs_dialect dialect, const char *text, size_t length)
{
    const pzs_source sources[] = {
        {PZS_SOURCE_GAME, (const char *)sokoban_text, strlen((const char *)sokoban_text)},
        {kind, text, length}};
    bool is_alone = kind == PZS_SOURCE_GAME;
    pzs_diags *diags = pzs_diags_new();
    pzs_game *game;
    pzs_status status =
        pzs_compile_dialect(sources + is_alone, 2 - is_alone, dialect, diags, &game);
    check(status == PZS_OK || (status == PZS_UNPLAYABLE && pzs_diags_count(diags) > 0));
    if (game && kind != PZS_SOURCE_PROGRAM && pzs_game_rule_count(game) <= MOST_RULES)
        use(game);
    pzs_game_free(game);
    pzs_diags_free(diags);
}

static void read_as_files(const char *text, size_t length)
{
    static pzs_game *game;
    char path[32];
    int file = memfd_create("input", 0);
    check(write(file, text, length) == (ssize_t)length);
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    game = game ? game : load_game(NULL, NULL);

    struct solution_file solutions;
    read_solutions(path, &solutions);
    arena_release(&solutions.arena);

    struct survey survey = {.game = game};
    read_times(path, &survey);
    arena_release(&survey.arena);

    struct shard_lines lines = {0};
    if (read_shard_lines(path, &lines) && lines.all.count)
        write_merged_levels("/dev/null", NULL, NULL, lines.all.at, lines.all.count);
    arena_release(&lines.arena);

    pzs_model *model;
    pzs_model_read(text, length, NULL, &model);
    pzs_model_free(model);
    close(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const kinds[] = {"game", "variant", "levels", "program"};
    const char *parser = getenv("PZS_FUZZ");
    int kind = 0;
    while (parser && kind < COUNT_OF(kinds) && strcmp(parser, kinds[kind]) != 0)
        kind++;
    if (parser && strcmp(parser, "fork") == 0)
        compile(PZS_SOURCE_GAME, PZS_DIALECT_NEXT, (const char *)data, size);
    else if (kind < COUNT_OF(kinds))
        compile((pzs_source_kind)kind, PZS_DIALECT_AUTO, (const char *)data, size);
    else
        read_as_files((const char *)data, size);
    return 0;
}
