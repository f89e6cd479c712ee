/* A hash of all that can bear on winning a level.
 *
 * It is taken from the level's specialised program, which is all that the solver sees: rules that
 * cannot fire are gone, and so are tests for objects that cannot appear. Objects are hashed by name
 * and layers by their order among those in use, so that a new object or glyph, a new sprite or a
 * comment leaves it as it is. It may differ for levels that play alike, which only costs a search.
 * It must never agree for levels that do not, so options count unless they are listed as harmless.
 */
#include "analyze/mechanics/live_rules.h"
#include "base/hash.h"
#include "engine/program.h"
#include "pzs/forks.h"
#include "pzs/swap.h"

#include <string.h>

struct signer {
    const struct program *program;
    const pzs_game *game;
    int *layer_ranks; /* From 1; 0 for a layer on which nothing changes. */
    uint64_t hash;
};

static void add(struct signer *signer, uint64_t value)
{
    signer->hash = hash_mix(hash_step(signer->hash, value));
}

static uint64_t hash_cells(const struct signer *signer, const word *cells)
{
    return hash_bytes(cells, (size_t)signer->program->words * sizeof(word));
}

static uint64_t hash_plane(const struct signer *signer, int plane)
{
    const pzs_game *game = signer->game;
    uint64_t rank = (uint64_t)signer->layer_ranks[plane_layer(game, plane)];
    if (is_movement_plane(game, plane))
        return hash_mix(rank << 8 | plane_movement(game, plane));
    const char *name = game->objects.at[plane].name;
    return hash_mix(hash_bytes(name, strlen(name)) + rank);
}

static bool is_present(const struct program *program, int object)
{
    return program->kinds[object] == PLANE_CONSTANT || program->kinds[object] == PLANE_VARYING;
}

static void rank_layers(struct signer *signer)
{
    FOR_EACH (object, signer->program->varying)
        signer->layer_ranks[plane_layer(signer->game, *object)] = 1;
    FOR_EACH (mover, signer->program->movers)
        signer->layer_ranks[mover->layer] = 1;
    for (int layer = 0, rank = 0; layer < signer->game->layers.count; layer++)
        signer->layer_ranks[layer] =
            signer->layer_ranks[layer] || game_has_fork_play(signer->game) ? ++rank : 0;
}

static void add_board(struct signer *signer)
{
    const struct program *program = signer->program;
    uint64_t sum = 0; /* So that the order of the objects does not matter. */
    for (int object = 0; object < signer->game->objects.count; object++)
        if (is_present(program, object))
            sum += hash_mix(hash_plane(signer, object) ^
                            hash_cells(signer, start_plane(program, object)));
    add(signer, (uint64_t)program->width);
    add(signer, (uint64_t)program->height);
    add(signer, sum);
    add(signer, (uint64_t)program->is_well_formed << 1 | program->lingers);
}

static void add_selector(struct signer *signer, const struct selector *selector)
{
    uint64_t sum = selector->needs_all;
    FOR_EACH (object, selector->objects)
        if (selector->needs_all || is_present(signer->program, *object))
            sum += hash_plane(signer, *object);
    add(signer, sum);
}

static void add_options(struct signer *signer)
{
    struct options options;
    memcpy(&options, &signer->game->options, sizeof options);
    options.title = options.author = options.homepage = NULL;
    options.palette = options.background_colour = options.text_colour = 0;
    options.again_interval = options.key_repeat_interval = options.realtime_interval = 0;
    options.flickscreen = options.zoomscreen = (struct screen){0};
    options.norepeat_action = options.throttle_movement = options.scanline = false;
    add(signer, hash_bytes(&options, sizeof options));
}

static void add_segment(struct signer *signer, const struct segment *segment)
{
#define AS_OPERAND(name, operand) OPERAND_##operand,
    static const enum operand operands[] = {OPCODES(AS_OPERAND)};
#undef AS_OPERAND
    add(signer, (uint64_t)segment->length << 32 | (uint64_t)(segment->end - segment->tests));
    add(signer, hash_cells(signer, segment->anchors));
    FOR_EACH_IN (op, signer->program->code.ops.at, segment->tests, segment->end - segment->tests) {
        add(signer, (uint64_t)op->code << 16 | op->cell);
        add(signer, operands[op->code] == OPERAND_LAYER ? (uint64_t)signer->layer_ranks[op->operand]
                                                        : hash_plane(signer, op->operand));
    }
}

static void add_rules(struct signer *signer)
{
    const struct code *code = &signer->program->code;
    add(signer, (uint64_t)code->groups.count << 32 | (uint64_t)code->first_late_group);
    FOR_EACH (group, code->groups) {
        add(signer, (uint64_t)group->rule_count << 32 | (uint64_t)(group->loop_start + 1));
        add(signer, (uint64_t)group->rigid_number << 1 | group->is_random);
        FOR_EACH_RULE (rule, code, group) {
            add(signer, (uint64_t)rule->part_count << 8 | rule->direction << 1 | rule->is_rigid);
            add(signer, (uint64_t)rule->cost << 32 | rule->command_bits >> SFX_COUNT);
            FOR_EACH_PART (part, code, rule) {
                add(signer, (uint64_t)part->segment_count);
                FOR_EACH_SEGMENT (segment, code, part)
                    add_segment(signer, segment);
            }
        }
    }
}

/* The forks add to how a turn goes. Their signals have layers without objects, so such a game's
 * layers are all told apart by number. */
static void add_fork_play(struct signer *signer, int level)
{
    const pzs_game *game = signer->game;
    const struct code *code = &signer->program->code;
    add(signer, (uint64_t)game->vicinity_layer << 1 | game->changes_realtime);
    add(signer, (uint64_t)game->pointer.first_click_layer << 2 | game->pointer.is_tested[0] << 1 |
                    game->pointer.is_tested[1]);
    for (int event = 0; event < POINTER_EVENTS; event++) {
        int layer = game->pointer.layers[event], object = game->pointer.objects[event];
        add(signer, (uint64_t)layer);
        add(signer, layer && object >= 0 ? hash_plane(signer, object) : 0);
    }
    FOR_EACH (group, code->groups)
        add(signer, (uint64_t)group->routine_end);
    FOR_EACH (rule, code->rules) {
        const char *text = pzs_game_rule_text(game, rule_on_line(game, rule->line));
        add(signer, (uint64_t)rule->gosub << 1 | rule->is_once);
        add(signer, rule->effects && text ? hash_bytes(text, strlen(text)) : 0);
    }
    FOR_EACH (link, game->links)
        add(signer, hash_plane(signer, link->object) +
                        (link->first_screen <= pzs_game_level_screen(game, level)));
}

/* What slicing leaves out can still count: its changes keep `again` turns and loops going, its
 * checkpoints move the restart, and a message in the opening turn has the level tested for a win.
 */
static bool slice_may_mislead(const struct program *sliced)
{
    const pzs_game *game = sliced->game;
    uint32_t commands = 0;
    bool has_loop = false;
    FOR_EACH (rule, game->code.rules)
        commands |= rule->command_bits;
    FOR_EACH (group, sliced->code.groups)
        has_loop |= group->loop_start >= 0;
    return game_has_fork_play(game) || game->options.runtime_metadata_twiddling ||
           (sliced->hides_changes && sliced->command_bits & COMMAND_BIT(AGAIN)) ||
           (sliced->hides_planes && has_loop) || commands & COMMAND_BIT(CHECKPOINT) ||
           (commands & COMMAND_BIT(MESSAGE) && game->options.run_rules_on_level_start);
}

pzs_status pzs_game_level_signature(const pzs_game *game, int level, uint64_t *signature)
{
    if (level < 1 || level > game->levels.count)
        return PZS_BAD_ARGUMENT;
    struct program *program = program_for_level(game, &game->levels.at[level - 1], PROGRAM_SLICED);
    if (program && program->mode == PROGRAM_SLICED && slice_may_mislead(program)) {
        program_free(program);
        program = program_for_level(game, &game->levels.at[level - 1], PROGRAM_EXACT);
    }
    struct signer signer = {program, game, memory_new((size_t)game->layers.count, sizeof(int)), 0};
    bool is_ready = program && signer.layer_ranks;
    if (is_ready) {
        rank_layers(&signer);
        add_board(&signer);
        add_options(&signer);
        add_selector(&signer, &game->player);
        add(&signer, (uint64_t)game->wins.count);
        FOR_EACH (condition, game->wins) {
            add(&signer, condition->quantifier << 1 | condition->has_place);
            add_selector(&signer, &condition->subject);
            add_selector(&signer, &condition->place);
        }
        add_rules(&signer);
        if (game->is_fork)
            add_fork_play(&signer, level);
        *signature = signer.hash;
    }
    memory_free(signer.layer_ranks);
    program_free(program);
    return is_ready ? PZS_OK : PZS_NO_MEMORY;
}
