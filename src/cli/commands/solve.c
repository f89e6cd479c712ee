/* pzs solve: decides levels, and saves or verifies their solutions. */
#include "cli/answer.h"
#include "cli/cli.h"
#include "cli/commands/solve_save.h"
#include "cli/jobs.h"
#include "cli/junit.h"
#include "cli/moves.h"
#include "cli/shard.h"
#include "pzs/forks.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { UNTIL_WIN, UNTIL_CHECKPOINT };

struct solve_command {
    struct search_flags flags;
    const char *verify, *junit, *moves;
    int until;
    pzs_play *start; /* After --moves. */
    struct save_file save;
    struct shard shard;
    uint64_t pieces; /* The levels of all shards. */
    VEC(uint64_t) job_pieces;
    struct arena arena;
    VEC(pzs_game *) games;
    VEC(struct job) jobs;
    struct answer *answers; /* One for each job. */
    struct solution_file saved;
    const struct saved_solution **saved_by_level;
    VEC(struct file_error) errors;
    int status;
};

/* Call it just after the complaint. */
static void note_error(struct solve_command *command, const char *file)
{
    const char *message = last_complaint();
    VEC_PUSH(&command->arena, command->errors,
             (struct file_error){file,
                                 or_exit(arena_string(&command->arena, message, strlen(message)))});
    command->status = EXIT_TROUBLE;
}

static void add_game(struct solve_command *command, const char *path)
{
    const struct search_flags *flags = &command->flags;
    const char *name = input_name(path || !flags->levels ? path : flags->levels);
    pzs_game *game = load_game(path, flags->levels);
    if (!game || !has_level(game, input_name(flags->levels ? flags->levels : path),
                            MAX(1, highest_level_listed(flags->level_list)))) {
        pzs_game_free(game);
        note_error(command, name);
        return;
    }
    VEC_PUSH(&command->arena, command->games, game);
    for (int level = 1; level <= pzs_game_level_count(game); level++) {
        if (!level_is_listed(flags->level_list, level) ||
            !shard_has(command->shard, command->pieces++))
            continue;
        VEC_PUSH(&command->arena, command->job_pieces, command->pieces - 1);
        VEC_PUSH(&command->arena, command->jobs,
                 (struct job){.game = game,
                              .name = name,
                              .level = level,
                              .algorithm = (pzs_algorithm)flags->algorithm,
                              .shortest = flags->shortest});
    }
}

/* A solution that still wins needs no search, unless its length is to be proved again. */
static void replay_saved(struct solve_command *command, struct job *job, struct answer *answer)
{
    answer->saved = command->saved_by_level[job->level];
    int length =
        answer->saved ? moves_to_win(job->game, job->level, job->seed, answer->saved->moves) : -1;
    answer->check = !answer->saved ? CHECK_NEW : length < 0 ? CHECK_BROKEN : CHECK_HOLDS;
    if (length < 0)
        return;
    job->is_skipped = !job->shortest;
    answer->result.lower_bound = length > 0;
    adopt_moves(&answer->result,
                or_exit(arena_string(&command->arena, answer->saved->moves, (size_t)length)));
}

static void prepare_answers(struct solve_command *command)
{
    command->answers = or_exit(ARENA_NEW(&command->arena, struct answer, command->jobs.count));
    if (command->verify) {
        const pzs_game *game = command->games.at[0];
        command->saved_by_level = or_exit(ARENA_NEW(&command->arena, const struct saved_solution *,
                                                    pzs_game_level_count(game) + 1));
        match_solutions(&command->saved, game, command->saved_by_level);
        FOR_EACH (saved, command->saved.solutions)
            if (!saved->is_claimed)
                complain("%s:%d: the game no longer has this level %d", input_name(command->verify),
                         saved->line, saved->level);
    }
    FOR_EACH (job, command->jobs) {
        job->seed = command->flags.seed;
        struct answer *answer = job->context = &command->answers[job - command->jobs.at];
        *answer = (struct answer){
            .file = job->name,
            .game = job->game,
            .level = job->level,
            .wants_shortest = job->shortest,
            .from = command->moves,
            .until_checkpoint = command->flags.until_checkpoint,
            .solutions = command->flags.solutions,
            .result = {.moves = "", .reason = "", .algorithm = "none", .endless_path = ""}};
        if (command->verify)
            replay_saved(command, job, answer);
    }
}

static void deliver(struct job *job, void *context)
{
    struct solve_command *command = context;
    struct answer *answer = job->context;
    if (job->status != PZS_OK) {
        complain("%s: level %d: %s", job->name, job->level, pzs_status_text(job->status));
        answer->result.reason = pzs_status_text(job->status);
        answer->has_failed = true;
    } else if (job->solution) {
        const char *replayed = answer->result.verdict == PZS_SOLVABLE ? answer->result.moves : NULL;
        answer->result = *job->solution;
        if (replayed)
            adopt_moves(&answer->result, replayed);
    }
    /* A search may beat a solution that was merely found, though the level is no easier. */
    if (answer->saved && answer->result.verdict == PZS_SOLVABLE &&
        answer->result.length < pzs_move_count(answer->saved->moves) &&
        (answer->saved->shortest || (answer->check == CHECK_HOLDS && job->is_skipped)))
        answer->check = CHECK_SHORTER;
    if (!command->flags.json && (job == command->jobs.at || job[-1].game != job->game)) {
        if (command->games.count > 1) {
            fputs(job == command->jobs.at ? "" : "\n", stdout);
            print_line_safely(stdout, job->name);
            putchar('\n');
        }
        print_answer_heading(command->verify);
    }
    if (command->flags.json) {
        struct text line = {0};
        json_open(&line, NULL, '{');
        json_answer(&line, answer);
        json_shard_piece(&line, command->shard, command->job_pieces.at[job - command->jobs.at],
                         command->pieces, answer_exit_status(answer));
        print_json_line(&line);
    } else {
        print_answer_row(answer);
    }
    if (answer->result.endless_moves)
        complain("%s: level %d: passed over %" PRIu64
                 " moves whose 'again' turns did not end, such as the last of '%s'",
                 job->name, job->level, answer->result.endless_moves, answer->result.endless_path);
    command->status = worse_exit(command->status, answer_exit_status(answer));
}

static void print_totals(const struct solve_command *command)
{
    int by_verdict[3] = {0};
    FOR_EACH_IN (answer, command->answers, 0, command->jobs.count)
        by_verdict[answer->result.verdict]++;
    printf("\n%d solvable, %d unsolvable, %d unknown\n", by_verdict[PZS_SOLVABLE],
           by_verdict[PZS_UNSOLVABLE], by_verdict[PZS_UNKNOWN]);
}

static bool choose_seed(struct solve_command *command)
{
    const char **seed = &command->flags.seed;
    if (!*seed || !**seed)
        *seed = command->verify ? command->saved.seed : NULL;
    command->save.game = command->games.at[0];
    if (command->save.path && !open_save_file(&command->save, command->flags.level_list, seed))
        return false;
    *seed = *seed ? *seed : "0";
    return true;
}

static bool play_given_moves(struct solve_command *command, struct job *job)
{
    const char *moves = command->moves;
    pzs_status status =
        pzs_play_new(job->game, job->level, command->flags.seed, 0, &command->start);
    int made = 0;
    char move = '\0';
    for (; status == PZS_OK && *moves; made++) {
        move = *moves;
        for (size_t left = pzs_move_length(moves); left && status == PZS_OK; left--)
            status = pzs_play_move(command->start, *moves++);
    }
    if (status != PZS_OK)
        complain_of_move(job->game, job->name, job->level, made, move, status);
    else
        command->moves = pzs_play_moves(command->start);
    job->start = command->start;
    return status == PZS_OK;
}

static void solve_all(struct solve_command *command)
{
    if (!choose_seed(command)) {
        note_error(command, command->save.path);
        return;
    }
    if (command->moves && !play_given_moves(command, command->jobs.at)) {
        note_error(command, command->jobs.at->name);
        return;
    }
    prepare_answers(command);
    run_jobs(command->jobs.at, command->jobs.count, &command->flags, deliver, command);
    if (!command->flags.json && command->jobs.count > 1)
        print_totals(command);
    if (command->save.path &&
        !save_answers(&command->save, command->answers, command->jobs.count, command->flags.seed))
        note_error(command, command->save.path);
}

static bool names_one_level(const char *list)
{
    int level = highest_level_listed(list);
    return !list || (level == strtol(list, NULL, 10) && !strchr(list, ','));
}

/* NULL if the flags go together. */
static const char *find_conflict(const struct solve_command *command, int games)
{
    const struct search_flags *search = &command->flags;
    bool stores = command->save.path || command->verify;
    const struct {
        bool holds;
        const char *complaint;
    } conflicts[] = {
        {!games && !search->levels, "name a game to solve"},
        {games > 1 && stores, "--save and --verify go with one game"},
        {command->save.path && command->shard.count,
         "shards would overwrite each other's solutions, so --save does not go with --shard"},
        {!pzs_kernel_is_usable((pzs_kernel)search->kernel),
         "this processor cannot run that kernel"},
        {command->moves && (games > 1 || !names_one_level(search->level_list)),
         "--moves goes with one level of one game"},
        {stores && (command->moves || search->until_checkpoint),
         "--save and --verify are for whole solutions, so they do not go with --moves or --until"},
        {search->solutions > 1 && (search->until_checkpoint || command->verify),
         "--solutions does not go with --until checkpoint or --verify"},
        {search->solutions > PZS_MAX_SOLUTIONS, "--solutions gives at most 100"},
    };
    FOR_EACH_IN (conflict, conflicts, 0, COUNT_OF(conflicts))
        if (conflict->holds)
            return conflict->complaint;
    return NULL;
}

static int refuse_parts(const char *parts)
{
    const char *summary;
    complain("--parts needs names from this list, each with or without 'no-', not '%s'", parts);
    for (int i = 0; pzs_solve_part(i, &summary); i++)
        fprintf(stderr, "  %-14s%s\n", pzs_solve_part(i, NULL), summary);
    return EXIT_TROUBLE;
}

int command_solve(int argc, char **argv)
{
    struct solve_command command = {0};
    struct search_flags *search = &command.flags;
    const struct flag flags[] = {
        {"algorithm", "auto|bfs|astar|greedy", FLAG_CHOICE, &search->algorithm,
         "how to search (default auto)"},
        {"shortest", NULL, FLAG_SWITCH, &search->shortest,
         "prove the length, or give bounds on it"},
        {"solutions", "K", FLAG_INT, &search->solutions,
         "give up to K that differ in what they do"},
        {"moves", "M", FLAG_TEXT, &command.moves, "play these first, and solve from there"},
        {"until", "win|checkpoint", FLAG_CHOICE, &command.until, "where to stop (default win)"},
        SEARCH_FLAGS(*search, "none"),
        {"shard", "K/N", FLAG_SHARD, &command.shard, "take only the Kth of every N levels"},
        {"save", "FILE", FLAG_WRITES_SOLUTIONS, &command.save.path, "store the solutions"},
        {"verify", "FILE", FLAG_INPUT, &command.verify,
         "replay stored solutions, and solve those that broke"},
        {"junit", "FILE", FLAG_WRITES_REPORT, &command.junit, "write a JUnit report"},
        {"plain", NULL, FLAG_SWITCH, &search->plain, "use no specialisation, slicing or pruning"},
        {"parts", "LIST", FLAG_TEXT, &search->parts,
         "of the search, as bfs,best-first or no-deadlocks"},
        {"kernel", "auto|portable|avx2|avx512|single", FLAG_CHOICE, &search->kernel,
         "the code that makes the moves"},
    };
    const struct usage usage = {
        "solve",
        "GAME...",
        "Decide whether each level can be won. With --levels and no game, play Sokoban.",
        "pzs solve examples/sokoban.pzs --shortest",
        flags,
        COUNT_OF(flags)};
    int count = parse_arguments(&usage, argc, argv);
    search->until_checkpoint = command.until == UNTIL_CHECKPOINT;
    const char *conflict = find_conflict(&command, count);
    if (conflict)
        return usage_error(&usage, "%s", conflict);
    if (!pzs_solve_parts_are_known(search->parts))
        return refuse_parts(search->parts);
    char *moves = command.moves ? read_moves(&usage, command.moves) : NULL;
    if (command.moves && !moves)
        return EXIT_TROUBLE;
    command.moves = moves;
    if (moves && !search->level_list)
        search->level_list = "1";
    if (command.verify && !read_solutions(command.verify, &command.saved))
        note_error(&command, input_name(command.verify));
    for (int i = 0, is_ready = command.status == EXIT_YES; is_ready && i < MAX(count, 1); i++)
        add_game(&command, count ? argv[i] : NULL);
    or_exit(command.arena.failed ? NULL : &command);
    if (command.jobs.count)
        solve_all(&command);
    if (command.junit &&
        !write_junit(command.junit, command.answers, command.answers ? command.jobs.count : 0,
                     command.errors.at, command.errors.count))
        command.status = EXIT_TROUBLE;
    FOR_EACH (job, command.jobs)
        pzs_solution_free(job->solution);
    pzs_play_free(command.start);
    memory_free(moves);
    FOR_EACH (game, command.games)
        pzs_game_free(*game);
    arena_release(&command.save.old.arena);
    arena_release(&command.saved.arena);
    arena_release(&command.arena);
    return command.status;
}
