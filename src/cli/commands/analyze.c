/* pzs analyze: measures levels, and from that fits a model or proposes an order. */
#include "cli/commands/analyze.h"

#include <string.h>

enum { DEFAULT_STATES = 2000000, DEFAULT_SECONDS = 30, DEFAULT_DRAWN_STATES = 2000 };

struct analyze_command {
    struct search_flags flags;
    struct survey survey;
    struct order_flags order_flags;
    const char *game, *measures, *graph, *times, *output, *model, *by;
    bool csv, order, lists_measures, explains;
    int drawn_states;
    int status;
};

uint64_t survey_measures(const struct survey *survey)
{
    uint64_t set = 0;
    FOR_EACH_IN (measure, survey->measures, 0, survey->measure_count)
        set |= PZS_MEASURE_BIT(*measure);
    return set;
}

int level_exit_status(const struct measured_level *level)
{
    const pzs_analysis *analysis = level->analysis;
    if (!analysis || analysis->verdict == PZS_UNSOLVABLE)
        return analysis ? EXIT_NO : EXIT_TROUBLE;
    bool is_open = analysis->verdict == PZS_UNKNOWN || analysis->graph == PZS_GRAPH_PARTIAL;
    FOR_EACH_IN (measure, level->survey->measures, 0, level->survey->measure_count)
        is_open |= analysis->values[*measure].certainty != PZS_EXACT;
    return is_open ? EXIT_UNKNOWN : EXIT_YES;
}

static bool add_measure(const struct usage *usage, struct survey *survey, const char *name)
{
    int measure = pzs_measure_find(name), nearest = 0;
    if (measure >= 0 && !(survey_measures(survey) & PZS_MEASURE_BIT(measure)))
        survey->measures[survey->measure_count++] = measure;
    if (measure >= 0)
        return true;
    for (int i = 1; i < pzs_measure_count(); i++)
        if (edit_distance(name, pzs_measure_name(i)) <
            edit_distance(name, pzs_measure_name(nearest)))
            nearest = i;
    if (edit_distance(name, pzs_measure_name(nearest)) <= 2)
        usage_error(usage, "there is no measure '%s'; did you mean %s?", name,
                    pzs_measure_name(nearest));
    else
        usage_error(usage, "there is no measure '%s'; --list-measures names them", name);
    return false;
}

static bool choose_measures(const struct usage *usage, struct analyze_command *command)
{
    struct survey *survey = &command->survey;
    if (command->order)
        return add_measure(usage, survey,
                           command->by      ? command->by
                           : command->model ? "predicted"
                                            : "difficulty");
    for (int measure = 0; !command->measures && measure < pzs_measure_count(); measure++)
        if (!command->times || measure != PZS_MEASURE_PREDICTED)
            survey->measures[survey->measure_count++] = measure;
    for (const char *rest = command->measures; rest;) {
        rest += strspn(rest, " ");
        size_t length = strcspn(rest, ",");
        if (!add_measure(usage, survey, or_exit(arena_string(&survey->arena, rest, length))))
            return false;
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    if (command->times && survey_measures(survey) & PZS_MEASURE_BIT(PZS_MEASURE_PREDICTED))
        return !usage_error(usage, "--fit cannot predict from a prediction");
    return true;
}

/* NULL if the flags go together. */
static const char *find_conflict(const struct analyze_command *command, int operands)
{
    const struct order_flags *order = &command->order_flags;
    const struct {
        bool holds;
        const char *complaint;
    } conflicts[] = {
        {!operands && !command->flags.levels, "name a game to analyze"},
        {operands > 1, "name only one game"},
        {command->csv && command->flags.json, "choose --json or --csv"},
        {command->explains &&
             (command->csv || command->measures || command->graph || command->times ||
              command->model || command->order || command->survey.shard.count),
         "--explain measures nothing, so it goes only with --level, --levels and --json"},
        {command->times && command->order, "choose --fit or --order"},
        {command->survey.shard.count && (command->times || command->order),
         "--fit and --order need all the levels at once, so they do not go with --shard"},
        {command->times && command->model, "--model reads a model; --fit saves one with --output"},
        {command->output && !command->times, "--output saves the model of --fit"},
        {command->order && command->measures, "--order goes by one measure, named with --by"},
        {!command->order &&
             (command->by || order->spike_ratio >= 0 || order->likeness_percent >= 0),
         "--by, --spike and --alike go with --order"},
        {order->spike_ratio >= 0 && order->spike_ratio <= 1, "--spike needs a ratio above 1"},
        {order->likeness_percent > 100, "--alike needs a percentage from 0 to 100"},
        {command->drawn_states && !command->graph, "--graph-states goes with --graph"},
        {is_standard_stream(command->graph) &&
             (command->csv || command->flags.json || command->times || command->order),
         "with --graph -, the graph is all that is printed"},
    };
    FOR_EACH_IN (conflict, conflicts, 0, COUNT_OF(conflicts))
        if (conflict->holds)
            return conflict->complaint;
    return NULL;
}

static bool read_model(const char *path, pzs_model **model)
{
    struct input_file file;
    if (!read_input(path, &file))
        return false;
    pzs_diags *diags = or_exit(pzs_diags_new());
    pzs_status status = pzs_model_read(file.text.bytes, file.text.length, diags, model);
    or_exit(status == PZS_NO_MEMORY ? NULL : diags);
    print_diags((struct game_files){.game = &file}, diags, true);
    pzs_diags_free(diags);
    text_release(&file.text);
    return status == PZS_OK;
}

static bool load_survey(struct analyze_command *command)
{
    const struct search_flags *flags = &command->flags;
    struct survey *survey = &command->survey;
    survey->name = input_name(command->game ? command->game : flags->levels);
    survey->format = flags->json ? FORMAT_JSON : command->csv ? FORMAT_CSV : FORMAT_TABLE;
    survey->seed = flags->seed;
    if (command->graph)
        survey->drawn_states = command->drawn_states ? command->drawn_states : DEFAULT_DRAWN_STATES;
    if ((command->model && !read_model(command->model, &survey->model)) ||
        !(survey->game = load_game(command->game, flags->levels)) ||
        !has_level(survey->game, input_name(flags->levels ? flags->levels : command->game),
                   MAX(1, highest_level_listed(flags->level_list))))
        return false;
    for (int level = 1; level <= pzs_game_level_count(survey->game); level++) {
        if (!level_is_listed(flags->level_list, level))
            continue;
        if (shard_has(survey->shard, survey->pieces))
            VEC_PUSH(&survey->arena, survey->levels,
                     (struct measured_level){survey, level, .piece = survey->pieces});
        survey->pieces++;
    }
    or_exit(survey->arena.failed ? NULL : survey);
    return !command->times || read_times(command->times, survey);
}

static void measure_level(struct job *job, const pzs_solve_options *limits)
{
    struct measured_level *level = job->context;
    const struct survey *survey = level->survey;
    struct text title = {0};
    text_printf(&title, "%s, level %d", survey->name, level->level);
    pzs_analyze_options *options = or_exit(pzs_analyze_options_new());
    options->measures = survey_measures(survey);
    options->model = survey->model;
    options->seed = survey->seed;
    options->plain = survey->plain;
    options->drawn_states = survey->drawn_states;
    options->title = or_exit(title.bytes);
    options->max_states = limits->max_states;
    options->time_limit = limits->time_limit;
    options->memory_limit = limits->memory_limit;
    options->threads = limits->threads;
    options->on_progress = limits->on_progress;
    options->context = limits->context;
    pzs_board *board;
    if ((job->status = pzs_board_new(survey->game, level->level, &board)) == PZS_OK)
        job->status = pzs_analyze(board, options, &level->analysis);
    pzs_board_free(board);
    pzs_analyze_options_free(options);
    text_release(&title);
}

static bool shows_measures(const struct analyze_command *command)
{
    return !command->times && !command->order && !is_standard_stream(command->graph);
}

static void deliver(struct job *job, void *context)
{
    struct analyze_command *command = context;
    const struct measured_level *level = job->context;
    if (!level->analysis)
        complain("%s: level %d: %s", job->name, job->level, pzs_status_text(job->status));
    else if (shows_measures(command))
        print_measures(level);
    command->status = worse_exit(command->status, level_exit_status(level));
}

static void measure_levels(struct analyze_command *command)
{
    struct survey *survey = &command->survey;
    struct job *jobs = or_exit(ARENA_NEW(&survey->arena, struct job, survey->levels.count));
    FOR_EACH (level, survey->levels)
        jobs[level - survey->levels.at] = (struct job){
            .name = survey->name, .level = level->level, .run = measure_level, .context = level};
    if (shows_measures(command))
        print_measures_heading(survey);
    run_jobs(jobs, survey->levels.count, &command->flags, deliver, command);
    if (shows_measures(command))
        print_measures_end(survey);
}

static bool write_graphs(const struct survey *survey, const char *path)
{
    struct text all = {0};
    FOR_EACH (level, survey->levels) {
        const pzs_analysis *analysis = level->analysis;
        if (!analysis)
            continue;
        text_put(&all, analysis->drawing);
        if (analysis->is_drawing_cut)
            complain("%s: level %d: the drawing is partial, with the first %d states; "
                     "--graph-states draws more",
                     survey->name, level->level, analysis->drawn_states);
        else if (!analysis->drawn_states)
            complain("%s: level %d: nothing to draw: %s", survey->name, level->level,
                     analysis->graph_reason);
    }
    or_exit(all.failed ? NULL : &all);
    bool is_written = !all.length || write_file(path, all.bytes, all.length);
    text_release(&all);
    return is_written;
}

static int analyze(struct analyze_command *command)
{
    struct survey *survey = &command->survey;
    struct order_flags order = command->order_flags;
    if (!load_survey(command))
        return EXIT_TROUBLE;
    if (command->explains)
        return explain_levels(survey);
    measure_levels(command);
    if (command->order)
        print_order(survey,
                    (struct order_flags){order.spike_ratio < 0 ? 4 : order.spike_ratio,
                                         order.likeness_percent < 0 ? 20 : order.likeness_percent});
    if (command->times && was_interrupted()) {
        complain("interrupted, so no model was fitted");
        return worse_exit(command->status, EXIT_UNKNOWN);
    }
    if ((command->times && !fit_model(survey, command->measures, command->output)) ||
        (command->graph && !write_graphs(survey, command->graph)))
        return EXIT_TROUBLE;
    return command->status;
}

static int list_measures(void)
{
    for (int measure = 0; measure < pzs_measure_count(); measure++)
        printf("%-23s %s\n", pzs_measure_name(measure), pzs_measure_description(measure));
    return EXIT_YES;
}

int command_analyze(int argc, char **argv)
{
    struct analyze_command command = {
        .flags = {.time_limit = DEFAULT_SECONDS, .max_states = DEFAULT_STATES},
        .order_flags = {-1, -1}};
    struct survey *survey = &command.survey;
    const struct flag flags[] = {
        {"measures", "LIST", FLAG_TEXT, &command.measures, "only these, as length,pushes"},
        {"list-measures", NULL, FLAG_SWITCH, &command.lists_measures, "say what each measure is"},
        {"explain", NULL, FLAG_SWITCH, &command.explains,
         "say what the solver knows of each level"},
        SEARCH_FLAGS_SAYING(command.flags, "for each level (default 30)",
                            "for each search, and for each graph (default 2000000)"),
        {"csv", NULL, FLAG_SWITCH, &command.csv, "print CSV"},
        {"shard", "K/N", FLAG_SHARD, &survey->shard, "take only the Kth of every N levels"},
        {"plain", NULL, FLAG_SWITCH, &survey->plain, "tell states apart even by their decoration"},
        {"graph", "FILE", FLAG_WRITES_GRAPH, &command.graph, "write the state graphs for Graphviz"},
        {"graph-states", "N", FLAG_INT, &command.drawn_states,
         "states to draw of each (default 2000)"},
        {"fit", "TIMES.csv", FLAG_INPUT, &command.times,
         "fit a model to columns level and seconds"},
        {"output", "FILE", FLAG_WRITES_MODEL, &command.output, "save that model"},
        {"model", "FILE", FLAG_INPUT, &command.model, "predict with a saved model"},
        {"order", NULL, FLAG_SWITCH, &command.order,
         "propose an order, and flag spikes and near-duplicates"},
        {"by", "MEASURE", FLAG_TEXT, &command.by,
         "to order by (default difficulty; with --model, predicted)"},
        {"spike", "RATIO", FLAG_NUMBER, &command.order_flags.spike_ratio,
         "of a spike to the levels around it (default 4)"},
        {"alike", "PERCENT", FLAG_NUMBER, &command.order_flags.likeness_percent,
         "by which near-duplicates may differ (default 20)"},
    };
    const struct usage usage = {
        "analyze",
        "GAME",
        "Measure levels and their state graphs. With --levels and no game, play Sokoban.",
        "pzs analyze examples/sokoban.pzs --level 1-2 --graph states.dot",
        flags,
        COUNT_OF(flags)};
    int operands = parse_arguments(&usage, argc, argv);
    if (command.lists_measures)
        return list_measures();
    command.game = operands ? argv[0] : NULL;
    const char *conflict = find_conflict(&command, operands);
    if (conflict)
        return usage_error(&usage, "%s", conflict);
    int status = choose_measures(&usage, &command) ? analyze(&command) : EXIT_TROUBLE;
    FOR_EACH (level, survey->levels)
        pzs_analysis_free(level->analysis);
    pzs_model_free(survey->model);
    pzs_game_free(survey->game);
    arena_release(&survey->arena);
    return status;
}
