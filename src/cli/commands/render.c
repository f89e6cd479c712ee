/* pzs render: a level, a contact sheet, a heat map, or an animation of moves. */
#include "cli/answer.h"
#include "cli/cli.h"
#include "cli/jobs.h"
#include "cli/moves.h"
#include "cli/sheet.h"
#include "pzs/player.h"

#include <inttypes.h>
#include <string.h>

struct render_command {
    struct search_flags search;
    const char *output, *moves, *name;
    int scale;
    double delay;
    bool solves, heatmap, whole, as_written;
    pzs_game *game;
    struct arena arena;
    int_vec levels;
};

static bool goes_on(void *context, pzs_progress *progress)
{
    (void)context, (void)progress;
    return !was_interrupted();
}

static pzs_status solve_from(const struct render_command *command, const pzs_play *play,
                             uint64_t *heat, pzs_solution **out)
{
    const struct search_flags *flags = &command->search;
    pzs_solve_options *options = or_exit(pzs_solve_options_new());
    options->algorithm = (pzs_algorithm)flags->algorithm;
    options->shortest = flags->shortest;
    options->time_limit = flags->time_limit;
    options->max_states = flags->max_states;
    options->memory_limit = flags->memory_limit;
    options->threads = flags->threads;
    options->on_progress = goes_on;
    catch_interrupt();
    pzs_status status = pzs_play_solve(play, options, heat, out);
    pzs_solve_options_free(options);
    if (status != PZS_OK)
        complain("cannot search %s: %s", command->name, pzs_status_text(status));
    return status;
}

/* The level after --moves; NULL, with a complaint, if it does not get that far. */
static pzs_play *play_moves(const struct render_command *command, int level)
{
    pzs_play *play;
    pzs_status status = pzs_play_new(command->game, level, command->search.seed, 0, &play);
    int turn = 0;
    char move = '\0';
    for (const char *at = command->moves; at && *at && status == PZS_OK; at++) {
        turn++;
        status = pzs_play_move(play, move = *at);
    }
    if (status == PZS_OK)
        return play;
    complain_of_move(command->game, command->name, level, turn, move, status);
    pzs_play_free(play);
    return NULL;
}

/* As a player first sees it at rest; if it never rests, as the player first sees it at all. */
static pzs_board *opening_board(const struct render_command *command, int level)
{
    const char *seed = command->search.seed;
    pzs_play *play = NULL;
    pzs_board *board;
    if (!command->as_written && pzs_game_option(command->game, "run_rules_on_level_start") != 0 &&
        pzs_play_new(command->game, level, seed, 0, &play) != PZS_OK &&
        pzs_play_new(command->game, level, seed, PZS_PLAY_LIVE, &play) != PZS_OK)
        complain("%s: level %d cannot start, so it is drawn as written", command->name, level);
    if (play)
        pzs_play_board(play, &board);
    else
        pzs_board_new(command->game, level, &board);
    pzs_play_free(play);
    return or_exit(board);
}

static unsigned draw_flags(const struct render_command *command)
{
    return command->whole ? PZS_DRAW_WHOLE : 0U;
}

/* Frees `unit`: the picture at a scale of 1, or NULL if even that is too large. */
static int scale_for(const struct render_command *command, pzs_image *unit)
{
    int scale = unit ? fitting_scale((double)unit->width * unit->height /
                                         (PZS_SPRITE_DOTS * PZS_SPRITE_DOTS),
                                     MAX(unit->width, unit->height) / PZS_SPRITE_DOTS)
                     : 1;
    pzs_image_free(unit);
    return command->scale ? command->scale : scale;
}

static int draw_level(const struct render_command *command)
{
    pzs_board *board = opening_board(command, command->levels.at[0]);
    pzs_image *image;
    pzs_draw_board(board, 1, draw_flags(command), &image);
    int scale = scale_for(command, image);
    bool is_written =
        is_drawn(command->output, pzs_draw_board(board, scale, draw_flags(command), &image)) &&
        write_image(command->output, image);
    pzs_image_free(image);
    pzs_board_free(board);
    return is_written ? EXIT_YES : EXIT_TROUBLE;
}

static const char *keep_caption(struct render_command *command, struct text *caption)
{
    const char *kept = or_exit(arena_string(&command->arena, caption->bytes, caption->length));
    text_release(caption);
    return kept;
}

static pzs_image *draw_heat(struct render_command *command, int level, int scale,
                            struct text *caption)
{
    pzs_play *play = play_moves(command, level);
    if (!play)
        return NULL;
    uint64_t *heat = or_exit(
        memory_new((size_t)pzs_play_width(play) * (size_t)pzs_play_height(play), sizeof *heat));
    pzs_solution *solution;
    pzs_board *board;
    pzs_image *image = NULL;
    pzs_play_board(play, &board);
    if (solve_from(command, play, heat, &solution) == PZS_OK) {
        text_printf(caption, ": %s\n%" PRIu64 " states", verdict_name(solution->verdict),
                    solution->stored);
        is_drawn(command->output, pzs_draw_heat(or_exit(board), heat, scale, &image));
    }
    pzs_solution_free(solution);
    pzs_board_free(board);
    memory_free(heat);
    pzs_play_free(play);
    return image;
}

static bool write_heat_maps(struct render_command *command, struct text *titles,
                            const char **captions, int scale, bool is_sheet)
{
    int count = command->levels.count, drawn = 0;
    pzs_image **images = or_exit(ARENA_NEW(&command->arena, pzs_image *, count));
    while (drawn < count &&
           (images[drawn] = draw_heat(command, command->levels.at[drawn], scale, &titles[drawn])))
        drawn++;
    for (int i = 0; i < count; i++)
        captions[i] = keep_caption(command, &titles[i]);
    bool is_written =
        drawn == count && (is_sheet ? write_image_sheet(command->output, images, captions, count)
                                    : write_image(command->output, images[0]));
    for (int i = 0; i < drawn; i++)
        pzs_image_free(images[i]);
    return is_written;
}

static int draw_levels(struct render_command *command, bool is_sheet)
{
    int count = command->levels.count;
    pzs_board **boards = or_exit(ARENA_NEW(&command->arena, pzs_board *, count));
    struct text *titles = or_exit(ARENA_NEW(&command->arena, struct text, count));
    const char **captions = or_exit(ARENA_NEW(&command->arena, const char *, count));
    for (int i = 0; i < count; i++) {
        boards[i] = opening_board(command, command->levels.at[i]);
        text_printf(&titles[i], "Level %d", command->levels.at[i]);
        if (!command->heatmap)
            captions[i] = keep_caption(command, &titles[i]);
    }
    const pzs_board *const *shown = (const pzs_board *const *)boards;
    int scale = command->scale ? command->scale : sheet_scale(shown, count);
    bool is_written = command->heatmap
                          ? write_heat_maps(command, titles, captions, scale, is_sheet)
                          : write_sheet(command->output, shown, captions, count, scale);
    for (int i = 0; i < count; i++)
        pzs_board_free(boards[i]);
    return is_written ? EXIT_YES : EXIT_TROUBLE;
}

static bool write_moves(const struct render_command *command, const pzs_play *play)
{
    const char *path = command->output;
    pzs_image *image;
    pzs_draw_play(play, 1, draw_flags(command), &image);
    int scale = scale_for(command, image);
    if (has_extension(path, ".png")) {
        bool is_written = is_drawn(path, pzs_draw_play(play, scale, draw_flags(command), &image)) &&
                          write_image(path, image);
        pzs_image_free(image);
        return is_written;
    }
    pzs_gif *gif = or_exit(pzs_gif_new());
    pzs_status status =
        pzs_gif_add_moves(gif, command->game, command->levels.at[0], command->search.seed,
                          pzs_play_moves(play), scale, draw_flags(command), command->delay);
    bool is_written = is_drawn(path, status) && write_gif(path, gif);
    pzs_gif_free(gif);
    return is_written;
}

static int play_solution(const struct render_command *command, pzs_play *play)
{
    pzs_solution *solution;
    if (solve_from(command, play, NULL, &solution) != PZS_OK)
        return EXIT_TROUBLE;
    pzs_verdict verdict = solution->verdict;
    if (verdict != PZS_SOLVABLE)
        complain("%s: level %d is %s (%s), so %s is not written", command->name,
                 command->levels.at[0], verdict == PZS_UNKNOWN ? "not solved" : "unsolvable",
                 solution->reason, command->output);
    for (const char *move = solution->moves; *move; move++)
        or_exit(pzs_play_move(play, *move) == PZS_OK ? play : NULL);
    pzs_solution_free(solution);
    return verdict == PZS_SOLVABLE ? EXIT_YES : verdict == PZS_UNKNOWN ? EXIT_UNKNOWN : EXIT_NO;
}

static int draw_moves(const struct render_command *command)
{
    pzs_play *play = play_moves(command, command->levels.at[0]);
    int status = !play ? EXIT_TROUBLE : command->solves ? play_solution(command, play) : EXIT_YES;
    if (status == EXIT_YES && !write_moves(command, play))
        status = EXIT_TROUBLE;
    pzs_play_free(play);
    return status;
}

static int render(struct render_command *command, const struct usage *usage)
{
    bool plays = command->moves || command->solves;
    const char *list = !command->search.level_list && plays ? "1" : command->search.level_list;
    if (!has_level(command->game, command->name, MAX(1, highest_level_listed(list))))
        return EXIT_TROUBLE;
    for (int level = 1; level <= pzs_game_level_count(command->game); level++)
        if (level_is_listed(list, level))
            VEC_PUSH(&command->arena, command->levels, level);
    or_exit(command->arena.failed ? NULL : command);
    bool is_sheet = !list || command->levels.count > 1;
    if (plays && is_sheet)
        return usage_error(usage, "--moves and --solve go with one level");
    if (is_sheet || command->heatmap)
        return draw_levels(command, is_sheet);
    return plays ? draw_moves(command) : draw_level(command);
}

int command_render(int argc, char **argv)
{
    struct render_command command = {.search.time_limit = 30, .delay = 0.2};
    struct search_flags *search = &command.search;
    const struct flag flags[] = {
        {"output", "FILE", FLAG_WRITES_PICTURE, &command.output, "the PNG or GIF to write, or -"},
        {"level", "LIST", FLAG_LEVELS, &search->level_list,
         "one level, or a sheet of some, as 2-5,9 (default all)"},
        {"moves", "M", FLAG_TEXT, &command.moves, "animate these moves"},
        {"solve", NULL, FLAG_SWITCH, &command.solves, "animate a solution"},
        {"heatmap", NULL, FLAG_SWITCH, &command.heatmap, "show where a search spends its states"},
        {"scale", "N", FLAG_INT, &command.scale,
         "pixels for each dot of a sprite (default up to 8)"},
        {"whole", NULL, FLAG_SWITCH, &command.whole, "ignore flickscreen and zoomscreen"},
        {"as-written", NULL, FLAG_SWITCH, &command.as_written,
         "draw levels before run_rules_on_level_start"},
        {"delay", "SECONDS", FLAG_SECONDS, &command.delay, "between moves (default 0.2)"},
        {"levels", "FILE", FLAG_INPUT, &search->levels, "take the levels from this file"},
        {"seed", "S", FLAG_TEXT, &search->seed, "text that fixes the random numbers (default 0)"},
        {"algorithm", "auto|bfs|astar|greedy", FLAG_CHOICE, &search->algorithm,
         "how to search (default auto)"},
        {"shortest", NULL, FLAG_SWITCH, &search->shortest, "search for a shortest solution"},
        {"time-limit", "SECONDS", FLAG_SECONDS, &search->time_limit,
         "for each search (default 30)"},
        {"max-states", "N", FLAG_COUNT, &search->max_states, "states that each search may expand"},
        {"memory-limit", "SIZE", FLAG_SIZE, &search->memory_limit,
         "for a search (default half of the machine's)"},
        {"threads", "N", FLAG_INT, &search->threads, "cores to use (default all)"},
    };
    const struct usage usage = {
        "render",
        "GAME --output FILE",
        "Draw a level or a contact sheet as a PNG, or moves as an animated GIF.",
        "pzs render examples/rockfall.pzs --level 2 --solve --output solution.gif",
        flags,
        COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv);
    if (count > 1 || (!count && !search->levels))
        return usage_error(&usage, "name one game to draw");
    if (!command.output || !*command.output)
        return usage_error(&usage, "name the picture with --output");
    if (command.solves && command.heatmap)
        return usage_error(&usage, "choose --solve or --heatmap");
    if (command.as_written && (command.moves || command.solves || command.heatmap))
        return usage_error(&usage, "--as-written goes with no moves and no search");
    const char *path = count ? argv[0] : NULL;
    char *moves = command.moves ? read_moves(&usage, command.moves) : NULL;
    if (command.moves && !moves)
        return EXIT_TROUBLE;
    command.moves = moves;
    command.name = input_name(search->levels ? search->levels : path);
    command.game = load_game(path, search->levels);
    int status = command.game ? render(&command, &usage) : EXIT_TROUBLE;
    pzs_game_free(command.game);
    arena_release(&command.arena);
    memory_free(moves);
    return status;
}
