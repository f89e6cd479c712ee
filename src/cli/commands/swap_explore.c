/* pzs swap --explore: has the library propose variants, and writes each to a file. */
#include "cli/cli.h"
#include "cli/commands/swap.h"
#include "cli/suggestions.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SECONDS_TO_EXPLORE = 30, PROPOSALS_WITH_GIF = 5, PROPOSALS_SPELT_OUT = 10 };

#define SECONDS_BETWEEN_LINES 0.1
/* The rest of the time limit is for drawing and writing. */
#define SHARE_FOR_SEARCHING 0.95

static bool show_progress(void *context, const pzs_explore_progress *progress)
{
    struct live_line *line = context;
    if (line->is_wanted && progress->seconds >= line->next_time + SECONDS_BETWEEN_LINES) {
        clear_live_line(line);
        if (progress->round)
            fprintf(stderr, "%.0f s: round %d of %d, change %d of %d", progress->seconds,
                    progress->round, progress->rounds,
                    MIN(progress->tried + 1, progress->candidates), progress->candidates);
        else
            fprintf(stderr, "%.0f s: solving the levels as they are", progress->seconds);
        fflush(stderr);
        line->is_shown = true;
        line->next_time = progress->seconds;
    }
    return !was_interrupted();
}

static bool make_folder(const char *folder)
{
    struct text path = {0};
    text_printf(&path, "%s/", folder);
    for (char *slash = strchr((char *)or_exit(path.bytes) + 1, '/'); slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path.bytes, 0777) != 0 && errno != EEXIST)
            break;
        *slash = '/';
    }
    bool is_ready = *folder && !strcmp(path.bytes + strlen(folder), "/") &&
                    access(path.bytes, W_OK | X_OK) == 0;
    if (!is_ready)
        complain("cannot write in the folder %s: %s", folder, strerror(errno));
    text_release(&path);
    return is_ready;
}

static bool holds_text(const char *path, const char *text)
{
    struct input_file file = {0};
    bool holds =
        is_file_with_text(path) && read_input(path, &file) && !strcmp(file.text.bytes, text);
    text_release(&file.text);
    return holds;
}

/* A file that says something else may be one that the designer has edited, so it is passed over. */
static void choose_paths(const char *folder, const pzs_proposal *proposal, struct text *variant,
                         struct text *gif)
{
    for (int number = 1;; number++) {
        variant->length = gif->length = 0;
        text_printf(variant, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
                    proposal->name);
        if (number > 1)
            text_printf(variant, ".%d", number);
        text_printf(gif, "%s.gif", (char *)or_exit(variant->bytes));
        text_put(variant, ".pzs");
        or_exit(variant->failed || gif->failed ? NULL : variant);
        if (access(variant->bytes, F_OK) == 0 ? holds_text(variant->bytes, proposal->changes)
                                              : access(gif->bytes, F_OK) != 0)
            return;
    }
}

static bool write_gif(const struct comparison *comparison, const pzs_proposal *proposal,
                      const char *path)
{
    struct input_file variant = {.name = proposal->name};
    pzs_diags *diags;
    text_put(&variant.text, proposal->changes);
    pzs_game *game = compile_files(
        (struct game_files){.game = &comparison->game,
                            .variant = &variant,
                            .levels = comparison->flags.levels ? &comparison->levels : NULL},
        &diags);
    bool is_written = write_comparison_gif(path, comparison->rulesets.at[0].game, or_exit(game),
                                           proposal, comparison->flags.seed);
    pzs_game_free(game);
    pzs_diags_free(diags);
    text_release(&variant.text);
    return is_written;
}

static void print_json(const pzs_exploration *found, int index, const char *path, const char *gif)
{
    const pzs_proposal *proposal = found->best[index];
    struct text line = {0};
    json_open(&line, NULL, '{');
    json_int(&line, "rank", index + 1);
    json_string(&line, "file", path);
    json_string(&line, "description", proposal->description);
    json_int(&line, "solved", found->solved);
    json_int(&line, "solvable", proposal->solvable);
    json_int(&line, "unsolvable", proposal->unsolvable);
    json_int(&line, "unknown", proposal->unknown);
    json_int(&line, "different", proposal->different);
    json_int(&line, "adjusted", proposal->adjusted);
    json_int(&line, "trivial", proposal->trivial);
    json_int(&line, "level", proposal->level);
    json_string(&line, "original_moves", proposal->old_moves);
    json_string(&line, "moves", proposal->new_moves);
    json_bool(&line, "original_wins", proposal->old_moves_win);
    if (gif)
        json_string(&line, "gif", gif);
    print_json_line(&line);
}

/* The first rule that the change puts in, or else takes out. */
static void print_change(const char *changes)
{
    static const char *const verbs[] = {"\nwith ", "\nadd ", "\nwithout "};
    FOR_EACH_IN (verb, verbs, 0, COUNT_OF(verbs)) {
        const char *line = strstr(changes, *verb);
        if (!line)
            continue;
        struct text rule = {0};
        line += strlen(*verb) + strspn(line + strlen(*verb), " ");
        text_add(&rule, line, strcspn(line, "\n"));
        printf("\n%25s%c ", "", verb == &verbs[2] ? '-' : '+');
        print_line_safely(stdout, or_exit(rule.bytes));
        text_release(&rule);
        return;
    }
}

static void print_row(const pzs_exploration *found, int index, const char *path, const char *gif)
{
    const pzs_proposal *proposal = found->best[index];
    printf("%s%4d %9d %8d  ", index ? "" : "\nRank Different Solvable  Change\n", index + 1,
           proposal->different, proposal->solvable);
    print_line_safely(stdout, proposal->description);
    if (index < PROPOSALS_SPELT_OUT)
        print_change(proposal->changes);
    printf("\n%25s", "");
    print_line_safely(stdout, path);
    printf(gif ? " (level %d, with a GIF)\n" : " (level %d)\n", proposal->level);
}

static void print_summary(FILE *file, const pzs_exploration *found)
{
    fprintf(file, "Tried %d changes on %d solved level%s (of %d) in %.1f s.\n", found->candidates,
            found->solved, found->solved == 1 ? "" : "s", found->levels, found->seconds);
    fprintf(file, "%d give new solutions; %d play alike, %d only break levels, %d are undecided.\n",
            found->count, found->alike, found->broken, found->undecided);
}

static int write_proposals(const struct comparison *comparison, const pzs_exploration *found,
                           const char *folder, int top)
{
    struct text path = {0}, gif = {0};
    bool is_written = true;
    for (int i = 0; i < (top ? MIN(top, found->count) : found->count) && is_written; i++) {
        const pzs_proposal *proposal = found->best[i];
        choose_paths(folder, proposal, &path, &gif);
        is_written = write_file(path.bytes, proposal->changes, strlen(proposal->changes)) &&
                     (i >= PROPOSALS_WITH_GIF || write_gif(comparison, proposal, gif.bytes));
        if (is_written)
            (comparison->flags.json ? print_json : print_row)(
                found, i, path.bytes, i < PROPOSALS_WITH_GIF ? gif.bytes : NULL);
    }
    text_release(&path);
    text_release(&gif);
    return !is_written ? EXIT_TROUBLE : found->count ? EXIT_YES : EXIT_UNKNOWN;
}

static pzs_status explore(const struct comparison *comparison, pzs_exploration **found)
{
    const struct search_flags *flags = &comparison->flags;
    const pzs_source sources[] = {
        {PZS_SOURCE_GAME, comparison->game.text.bytes, comparison->game.text.length},
        {PZS_SOURCE_LEVELS, comparison->levels.text.bytes, comparison->levels.text.length}};
    struct live_line line = {.is_wanted = isatty(STDERR_FILENO)};
    pzs_explore_options *options = or_exit(pzs_explore_options_new());
    options->seed = flags->seed;
    options->levels = comparison->level_numbers.at;
    options->level_count = comparison->level_numbers.count;
    options->time_limit = SHARE_FOR_SEARCHING * (flags->time_limit > 0 ? flags->time_limit
                                                 : flags->max_states   ? 0
                                                                       : SECONDS_TO_EXPLORE);
    options->max_states = flags->max_states;
    options->memory_limit = flags->memory_limit;
    options->threads = flags->threads;
    options->on_progress = show_progress;
    options->context = &line;
    catch_interrupt();
    pzs_status status = pzs_explore(sources, flags->levels ? 2 : 1, options, found);
    clear_live_line(&line);
    pzs_explore_options_free(options);
    return status;
}

int explore_rules(const struct comparison *comparison, const char *folder, int top)
{
    pzs_exploration *found;
    if (!make_folder(folder))
        return EXIT_TROUBLE;
    pzs_status status = explore(comparison, &found);
    if (status != PZS_OK) {
        complain("cannot explore %s: %s", comparison->game.name, pzs_status_text(status));
        return EXIT_TROUBLE;
    }
    if (!found->solved)
        complain("no level of %s was solved within the limits, so there is nothing to compare",
                 comparison->game.name);
    else if (!comparison->flags.json)
        print_summary(stdout, found);
    else if (!found->count)
        print_summary(stderr, found);
    int exit_status = write_proposals(comparison, found, folder, top);
    if (found->is_cut_short && found->solved && !was_interrupted())
        complain("the time limit cut some searches short, so another run may differ; "
                 "--max-states without --time-limit always repeats");
    pzs_exploration_free(found);
    return exit_status;
}
