/* One turn on the plane machine, and one move with its `again` turns. */
#include "engine/planes/machine.h"

#include "pzs/player.h"

enum turn_kind {
    TURN_REAL,
    TURN_OPENING, /* run_rules_on_level_start: it cannot win. */
    TURN_TRIAL,   /* Tells whether an `again` turn would do anything, and is then taken back. */
};

enum { INPUT_POINTER = INPUT_COUNT }; /* For a turn: the event that the machine names. */

static bool run_turn(struct machine *machine, int input, enum turn_kind kind);

static void push_players(struct machine *machine, int input)
{
    const pzs_game *game = machine->program->game;
    select_cells(machine->program, machine->planes, &game->player, machine->players);
    if (input == INPUT_POINTER) {
        int plane = signal_plane(game, machine->pointer_layer);
        machine->may_be_set[plane] = is_varying(machine->program, plane);
        if (machine->may_be_set[plane])
            bit_set(machine_plane(machine, plane), machine->pointer_cell);
        return;
    }
    FOR_EACH (object, game->player.objects) {
        if (!machine->may_be_set[*object])
            continue;
        int plane = movement_plane(game, game->objects.at[*object].layer, input);
        for (int i = 0; i < machine->words; i++)
            machine_plane(machine, plane)[i] |=
                machine->players[i] & machine_plane(machine, *object)[i];
        machine->may_be_set[plane] = true;
    }
}

static bool no_player_left(struct machine *machine)
{
    struct selector any_part = {machine->program->game->player.objects, false};
    select_cells(machine->program, machine->planes, &any_part, machine->scratch);
    bits_and(machine->scratch, machine->players, machine->words);
    return bits_any(machine->players, machine->words) &&
           bits_equal(machine->scratch, machine->players, machine->words);
}

static void forget_effects(struct machine *machine)
{
    machine->commands = (struct command_queue){0};
    machine->move_sounds.count = machine->effects.count = 0;
    bits_zero(machine->created, machine->program->set_words);
    bits_zero(machine->destroyed, machine->program->set_words);
}

/* Runs the early or the late rules. `local_radius` is measured from where the first player is as
 * they begin. */
static void run_phase(struct machine *machine, int first, int end)
{
    const struct program *program = machine->program;
    int plane = signal_plane(program->game, program->game->vicinity_layer);
    if (!program->game->vicinity_layer) {
        run_groups(machine, first, end);
        return;
    }
    select_cells(program, machine->planes, &program->game->player, machine->scratch);
    int player = bits_first(machine->scratch, machine->words);
    struct vicinity near = vicinity_of(program, MAX(player, 0));
    for (int x = near.left; player >= 0 && x <= near.right; x++)
        for (int y = near.top; y <= near.bottom; y++)
            bit_set(machine_plane(machine, plane), x * program->height + y);
    machine->may_be_set[plane] = true;
    run_groups(machine, first, end);
    bits_zero(machine_plane(machine, plane), machine->words);
    machine->may_be_set[plane] = false;
}

/* Each time a rigid group's movement fails, the rules start over without that group. */
static void run_rules(struct machine *machine, const word *before)
{
    const struct program *program = machine->program;
    int objects = program->game->objects.count,
        movement_words = (program->planes - objects) * machine->words;
    if (program->has_rigid)
        bits_copy(machine->first_movements, machine_plane(machine, objects), movement_words);
    uint64_t cost = machine->cost;
    machine->banned = 0;
    machine->cantmove_sounds.count = 0;
    for (int tries = 0; tries < MAX_RIGID_TRIES; tries++) {
        forget_effects(machine);
        machine_watch(machine, WATCH_INPUT);
        run_phase(machine, 0, program->code.first_late_group);
        if (!resolve_movements(machine))
            break;
        machine->cost = cost;
        machine_restore(machine, before);
        bits_copy(machine_plane(machine, objects), machine->first_movements, movement_words);
        for (int plane = objects; plane < program->planes; plane++)
            machine->may_be_set[plane] = bits_any(machine_plane(machine, plane), machine->words);
    }
    machine_watch(machine, WATCH_MOVEMENT);
    run_phase(machine, program->code.first_late_group, program->code.groups.count);
}

static void play_sound(struct journal *journal, uint64_t seed)
{
    VEC_PUSH(&journal->arena, journal->sounds, seed);
}

void machine_sound_event(struct machine *machine, const char *event)
{
    struct journal *journal = machine->journal;
    uint64_t seed;
    if (!journal || !journal->hears_events || !pzs_game_sound(machine->program->game, event, &seed))
        return;
    VEC_PUSH(&journal->arena, journal->event_sounds, seed);
    if (journal->is_live)
        play_sound(journal, seed);
}

static void play_object_sounds(struct machine *machine)
{
    FOR_EACH (seed, machine->cantmove_sounds)
        play_sound(machine->journal, *seed);
    FOR_EACH (seed, machine->move_sounds)
        play_sound(machine->journal, *seed);
    for (enum sound_trigger trigger = SOUND_CREATE; trigger <= SOUND_DESTROY; trigger++) {
        FOR_EACH (sound, machine->program->game->sounds) {
            bool plays = false;
            FOR_EACH (object, sound->objects)
                plays |= bit_test(trigger == SOUND_CREATE ? machine->created : machine->destroyed,
                                  *object);
            if (plays && sound->trigger == trigger)
                play_sound(machine->journal, sound->seed);
        }
    }
}

static void show_commands(struct machine *machine)
{
    const pzs_game *game = machine->program->game;
    machine->shows_message |= (machine->commands.bits & COMMAND_BIT(MESSAGE)) != 0;
    for (int i = 0; machine->journal && i < machine->commands.count; i++) {
        int command = machine->commands.order[i];
        if (command < SFX_COUNT && game->has_sfx[command])
            play_sound(machine->journal, game->sfx[command]);
        else if (command == COMMAND_MESSAGE)
            VEC_PUSH(&machine->journal->arena, machine->journal->messages,
                     machine->commands.message);
    }
    FOR_EACH_IN (effects, machine->effects.at, 0, machine->journal ? machine->effects.count : 0) {
        FOR_EACH (seed, (*effects)->sounds)
            play_sound(machine->journal, *seed);
        if (!(machine->commands.bits & (COMMAND_BIT(CANCEL) | COMMAND_BIT(RESTART))))
            VEC_PUSH(&machine->journal->arena, machine->journal->effects, *effects);
    }
    machine->effects.count = 0;
}

static void go_to_checkpoint(struct machine *machine)
{
    if (machine->is_restarting)
        return;
    machine->is_restarting = true;
    machine_restore(machine, machine->checkpoint);
    if (machine->journal)
        machine->journal->has_restarted = true;
    machine_sound_event(machine, "restart");
    if (machine->program->game->options.run_rules_on_level_start)
        run_turn(machine, INPUT_TICK, TURN_OPENING);
    machine->commands = (struct command_queue){0};
    machine->is_restarting = false;
}

static bool would_go_again(struct machine *machine)
{
    int firings = machine->journal ? machine->journal->firings.count : 0;
    uint64_t cost = machine->cost;
    watch_function *watch = machine->journal ? machine->journal->watch : NULL;
    if (watch)
        machine->journal->watch = NULL;
    bool would = run_turn(machine, INPUT_TICK, TURN_TRIAL);
    machine->cost = cost;
    if (machine->journal) {
        machine->journal->firings.count = firings;
        machine->journal->watch = watch;
    }
    return would;
}

static void win(struct machine *machine)
{
    machine->is_won = true;
    machine->wants_again = false;
    machine_sound_event(machine, "endlevel");
}

/* The reference skips the win check while a message shows, so the turn's `win` command is lost.
 * Closing the message tests the win conditions, even after an opening or a cancelled turn. */
static void close_message(struct machine *machine)
{
    if (machine->shows_message && machine->fuel.status == PZS_OK &&
        board_wins(machine->program, machine->planes, machine->scratch))
        win(machine);
    machine->shows_message = false;
}

static void play_turn(struct machine *machine, int input, enum turn_kind kind)
{
    run_turn(machine, input, kind);
    close_message(machine);
}

static bool finish_turn(struct machine *machine, int input, enum turn_kind kind, const word *before)
{
    bool changed = machine_differs(machine, before);
    uint32_t commands = machine->commands.bits;
    if (kind == TURN_TRIAL && changed)
        machine_restore(machine, before);
    if (kind == TURN_TRIAL && (changed || commands & (COMMAND_BIT(WIN) | COMMAND_BIT(RESTART))))
        return true;
    if (kind == TURN_TRIAL && machine->program->game->is_fork)
        return false; /* The reference goes on to save a checkpoint. */
    if (changed && input != INPUT_TICK && !(commands & COMMAND_BIT(NOSAVE)))
        machine_remember(machine, before);
    if (kind != TURN_TRIAL && machine->journal)
        play_object_sounds(machine);
    if (kind != TURN_TRIAL)
        show_commands(machine);
    if (kind == TURN_REAL && !machine->shows_message &&
        (commands & COMMAND_BIT(WIN) ||
         board_wins(machine->program, machine->planes, machine->scratch))) {
        win(machine);
        return changed;
    }
    /* A search never restarts unless a rule does, and needless checkpoints multiply its states. */
    if (commands & COMMAND_BIT(CHECKPOINT) &&
        (machine->journal || machine->program->command_bits & COMMAND_BIT(RESTART)))
        machine_save(machine, machine->checkpoint);
    if (commands & COMMAND_BIT(AGAIN) && changed)
        machine->wants_again = would_go_again(machine);
    return changed;
}

static bool leave(struct machine *machine, pzs_exit exit, int screen)
{
    machine->exit = exit;
    machine->exit_screen = screen;
    return false;
}

/* A link is an object under a player, in the level as it is drawn. The last that fits counts. */
static bool follow_link(struct machine *machine)
{
    const struct program *program = machine->program;
    const pzs_game *game = program->game;
    select_cells(program, machine->planes, &game->player, machine->scratch);
    FOR_EACH_BIT (cell, machine->scratch, machine->words)
        for (int i = game->links.count - 1; i >= 0; i--)
            if (game->links.at[i].first_screen <= program->screen &&
                bit_test(start_plane(program, game->links.at[i].object), cell.index))
                return leave(machine, PZS_EXIT_LINK, game->links.at[i].target);
    return true;
}

/* `undo`, `goto` and `link` end a turn before anything else, and do so even in a trial turn. With
 * nothing to undo, or no link, the board stays as the rules have left it. */
static bool divert_turn(struct machine *machine)
{
    struct journal *journal = machine->journal;
    uint32_t commands = machine->commands.bits;
    if (commands & COMMAND_BIT(GOTO) && !(commands & COMMAND_BIT(UNDO)))
        return leave(machine, PZS_EXIT_GOTO, machine->commands.goto_screen);
    if (!journal)
        return leave(machine, PZS_EXIT_QUIT, -1);
    if (!(commands & COMMAND_BIT(UNDO)))
        return follow_link(machine);
    if (journal->depth) {
        machine_restore(machine,
                        plane_at(journal->history.at, machine->saved_words, --journal->depth));
        machine_sound_event(machine, "undo");
    }
    return true;
}

static bool run_turn(struct machine *machine, int input, enum turn_kind kind)
{
    word *before = machine->before[machine->is_restarting];
    machine->wants_again = false;
    machine->turns += kind != TURN_TRIAL;
    machine_save(machine, before);
    for (int i = 0; i < machine->program->varying.count; i++)
        machine->may_be_set[machine->program->varying.at[i]] =
            bits_any(plane_at(before, machine->words, i), machine->words);
    if (input != INPUT_TICK)
        push_players(machine, input);
    run_rules(machine, before);
    if (!fuel_spend(&machine->fuel, 1 + machine->saved_words))
        return false;
    if (machine->commands.bits & LEAVING_COMMANDS & ~COMMAND_BIT(QUIT))
        return divert_turn(machine);
    if (input != INPUT_TICK && machine->program->game->options.require_player_movement &&
        no_player_left(machine)) {
        machine_restore(machine, before);
        return false;
    }
    if (machine->commands.bits & (COMMAND_BIT(CANCEL) | COMMAND_BIT(RESTART)) && kind != TURN_TRIAL)
        show_commands(machine);
    if (machine->commands.bits & COMMAND_BIT(CANCEL)) {
        bool has_more = machine->commands.count > 1;
        machine_restore(machine, before);
        if (kind != TURN_TRIAL)
            machine_sound_event(machine, "cancel");
        return has_more;
    }
    if (machine->commands.bits & COMMAND_BIT(RESTART)) {
        machine_remember(machine, before);
        if (kind != TURN_TRIAL)
            go_to_checkpoint(machine);
    }
    if (machine->commands.bits & COMMAND_BIT(QUIT))
        return leave(machine, PZS_EXIT_QUIT, -1);
    return finish_turn(machine, input, kind, before);
}

/* Brent's method: a state kept at each power of two shows up again if the turns go in a circle. */
static bool is_repeating(struct machine *machine, int turns)
{
    int words = machine_state_words(machine->program);
    word *kept = machine->repeat_check, *now = kept + words;
    if (turns < TURNS_BEFORE_REPEAT_CHECK)
        return false;
    machine_get_state(machine, now);
    if (turns > TURNS_BEFORE_REPEAT_CHECK && bits_equal(kept, now, words))
        return true;
    if (!(turns & (turns - 1)))
        bits_copy(kept, now, words);
    return false;
}

static pzs_status status_of(struct machine *machine)
{
    if (machine->arena.failed || (machine->journal && machine->journal->arena.failed))
        machine->fuel.status = PZS_NO_MEMORY;
    return machine->fuel.status;
}

pzs_status machine_finish(struct machine *machine)
{
    for (int turns = 1; machine->wants_again && machine->fuel.status == PZS_OK; turns++) {
        if (machine->journal && machine->journal->before_again)
            machine->journal->before_again(machine->journal);
        if (machine->journal)
            machine->journal->turn++;
        if (is_repeating(machine, turns))
            fuel_fail(&machine->fuel, PZS_ENDLESS_AGAIN);
        else if (turns > MAX_AGAIN_TURNS)
            fuel_fail(&machine->fuel, PZS_MOVE_TOO_LONG);
        else
            play_turn(machine, INPUT_TICK, TURN_REAL);
    }
    return status_of(machine);
}

static pzs_status finish_move(struct machine *machine)
{
    return machine->journal && machine->journal->is_live ? status_of(machine)
                                                         : machine_finish(machine);
}

pzs_status machine_step(struct machine *machine)
{
    fuel_begin_move(&machine->fuel);
    machine->journal->turn += machine->journal->turn < INT32_MAX - MAX_AGAIN_TURNS - 1;
    play_turn(machine, INPUT_TICK, TURN_REAL);
    return status_of(machine);
}

pzs_status machine_start(struct machine *machine)
{
    fuel_begin_move(&machine->fuel);
    machine_sound_event(machine, "startlevel");
    if (machine->program->game->options.run_rules_on_level_start)
        play_turn(machine, INPUT_TICK, TURN_OPENING);
    return finish_move(machine);
}

static void play_event(struct machine *machine, int event, int cell)
{
    machine->pointer_layer = machine->program->game->pointer.layers[event];
    machine->pointer_cell = cell;
    if (machine->pointer_layer && !machine->is_won && !machine->exit)
        play_turn(machine, INPUT_POINTER, TURN_REAL);
}

pzs_status machine_point(struct machine *machine, struct pointer_move move)
{
    int cell = move.x * machine->program->height + move.y;
    fuel_begin_move(&machine->fuel);
    if (move.presses || !move.releases)
        play_event(machine, (move.presses ? POINTER_PRESS : POINTER_DRAG) + move.button, cell);
    if (move.releases && machine->program->game->pointer.layers[POINTER_RELEASE + move.button] &&
        machine_finish(machine) == PZS_OK)
        play_event(machine, POINTER_RELEASE + move.button, cell);
    return finish_move(machine);
}

pzs_status machine_return(struct machine *machine)
{
    fuel_begin_move(&machine->fuel);
    machine->exit = PZS_EXIT_NONE;
    play_turn(machine, INPUT_TICK, TURN_OPENING);
    return finish_move(machine);
}

pzs_status machine_move(struct machine *machine, int input)
{
    if (input >= INPUT_COUNT) {
        struct click click = machine->program->clicks.at[input - INPUT_COUNT];
        int height = machine->program->height;
        return machine_point(machine,
                             (struct pointer_move){true, true, click.button, click.cell / height,
                                                   click.cell % height});
    }
    fuel_begin_move(&machine->fuel);
    if (!machine->exit)
        play_turn(machine, input, TURN_REAL);
    return finish_move(machine);
}

pzs_status machine_restart(struct machine *machine)
{
    fuel_begin_move(&machine->fuel);
    machine_save(machine, machine->before[0]);
    machine_remember(machine, machine->before[0]);
    go_to_checkpoint(machine);
    close_message(machine);
    return finish_move(machine);
}

pzs_status machine_force_restart(struct machine *machine)
{
    fuel_begin_move(&machine->fuel);
    go_to_checkpoint(machine);
    machine->shows_message = false;
    machine->is_won = board_wins(machine->program, machine->planes, machine->scratch);
    machine->wants_again &= !machine->is_won;
    return finish_move(machine);
}
