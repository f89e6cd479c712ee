/* The model of a level: its proved facts and its observed ones. */
#include "model/model.h"
#include "random_game.h"

TestSuite(model, .timeout = 120);

static int object_named(const struct model *model, const char *name)
{
    const pzs_game *game = model->exact->game;
    FOR_EACH (object, game->objects)
        if (strcmp(object->name, name) == 0)
            return (int)(object - game->objects.at);
    cr_assert_fail("no object %s", name);
    return -1;
}

static void model_game(struct model *model, const pzs_game *game)
{
    pzs_board *board = board_of_level(game, game->levels.at);
    cr_assert(board && model_init(model, board));
    pzs_board_free(board);
}

#define ROOM "########/#......#/#.P*.o.#/#..g...#/#......#/########"

static pzs_game *model_rules(struct model *model, const char *rules)
{
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.rules = rules, .wins = "All Target on Crate\nNo Gem\n", .level = ROOM}));
    model_game(model, game);
    return game;
}

Test(model, roles)
{
    static const struct {
        const char *rules, *object;
        enum object_role role;
    } cases[] = {
        {PUSH_RULE, "player", OBJECT_PLAYER},
        {PUSH_RULE, "crate", OBJECT_PIECE},
        {PUSH_RULE, "wall", OBJECT_OBSTACLE},
        {PUSH_RULE, "target", OBJECT_GOAL},
        {PUSH_RULE, "mark", OBJECT_ABSENT},
        {PUSH_RULE, "background", OBJECT_DECORATION},
        {PUSH_RULE "late [ Player ] -> [ Player Mark ]\n", "mark", OBJECT_DECORATION},
        {PUSH_RULE "late [ Mark ] -> [ ]\nlate [ Crate ] -> [ Crate Mark ]\n"
                   "late [ Mark Player ] -> cancel\n",
         "mark", OBJECT_DERIVED},
        {PUSH_RULE "[ > Player | Mark ] -> cancel\nlate [ Player ] -> [ Player Mark ]\n", "mark",
         OBJECT_PIECE},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct model model;
        pzs_game *game = model_rules(&model, cases[i].rules);
        enum object_role role =
            likely_role(&model.proved, &model.observed, object_named(&model, cases[i].object));
        cr_expect_eq(role, cases[i].role, "case %d: %s has role %d", i, cases[i].object, role);
        model_release(&model);
        pzs_game_free(game);
    }
}

Test(model, travel_and_counts)
{
    static const struct {
        const char *rules;
        unsigned travel;
        int looks;
        bool is_conserved;
    } cases[] = {
        {PUSH_RULE, TRAVEL_PUSHED, 1, true},
        {"[ < Player | Crate ] -> [ < Player | < Crate ]\n", TRAVEL_PULLED, 1, true},
        {"[ > Player | Crate | no Wall no Thing ] -> [ | Player | Crate ]\n", TRAVEL_PUSHED, 1,
         true},
        {"[ > Player | Crate ] -> [ > Player | ]\n", TRAVEL_VANISHES, 1, false},
        {PUSH_RULE "late [ Crate Target ] -> [ Gem Target ]\n", TRAVEL_PUSHED, 2, true},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct model model;
        pzs_game *game = model_rules(&model, cases[i].rules);
        int index = model.proved.family_of[object_named(&model, "crate")];
        const struct family *family = &model.proved.families.at[index];
        cr_expect_eq(model.observed.habits[index].travel, cases[i].travel, "case %d: %#x", i,
                     model.observed.habits[index].travel);
        cr_expect_eq(family->objects.count, cases[i].looks, "case %d", i);
        cr_expect_eq(family->is_conserved, cases[i].is_conserved, "case %d", i);
        cr_expect(model.observed.walks > 0 && model.observed.walks < model.observed.changes);
        model_release(&model);
        pzs_game_free(game);
    }
}

Test(model, explain_says_what_is_proved_and_what_is_observed)
{
    struct outcome_of_run run = shell("pzs analyze $E/sokoban.pzs --level 1 --explain");
    cr_expect_eq(run.status, 0);
    EXPECT_HAS(run.out, "Level 1 (line ");
    EXPECT_HAS(run.out, "obstacles   Wall\n");
    EXPECT_HAS(run.out, "the level is exactly a push puzzle");
    EXPECT_HAS(run.out, "Crate is pushed\n");
    run = shell("pzs analyze " SOURCE_DIR "/tests/wordings/command.pzs --explain --json");
    EXPECT_HAS(run.out, "\"model\":{\"proved\":{\"player\":[\"player\"]");
    EXPECT_HAS(run.out, "\"push_puzzle\":false}");
    EXPECT_HAS(run.out, "\"push_puzzle\":\"whole\"}");
    EXPECT_HAS(run.out, "A rule can command a win");
    cr_expect_eq(shell("pzs analyze $E/sokoban.pzs --explain --csv").status, 2);
}

Test(model, the_manuals_example_is_what_is_printed)
{
    EXPECT_HAS(read_text(SOURCE_DIR "/docs/model.md"),
               shell("pzs analyze $E/sokoban.pzs --level 3 --explain").out);
}

Test(model, proved_facts_hold_in_play)
{
    int conserved = 0, varied = 0;
    for (int seed = 0; seed < rounds(300); seed++) {
        const char *source = (seed % 2 ? wild_source : puzzle_source)((uint64_t)seed);
        pzs_game *game = quick_game(source);
        if (!game)
            continue;
        struct model model;
        model_game(&model, game);
        for (int i = 0; i < model.proved.families.count; i++) {
            const struct family *family = &model.proved.families.at[i];
            const struct habits *habits = &model.observed.habits[i];
            conserved += family->is_conserved;
            varied += habits->least != habits->most;
            cr_expect(!family->is_conserved ||
                          (habits->least == family->count && habits->most == family->count),
                      "family %d of\n%s", i, source);
        }
        model_release(&model);
        pzs_game_free(game);
    }
    cr_expect(conserved > 100 && varied > 20, "%d conserved, %d varied", conserved, varied);
}
