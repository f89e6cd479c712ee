/* Lists of changes, signatures, the roles of rules, and proposed variants. */
#include "pzs/explore.h"
#include "pzs/swap.h"
#include "random_game.h"

#define PULL_RULE "[ < Player | Crate ] -> [ < Player | < Crate ]\n"
#define EAT_RULE "[ > Player | Gem ] -> [ > Player | ]\n"

static const char *game_with(const char *rules, const char *levels)
{
    return sketch_source(
        (struct sketch){.rules = rules, .wins = "All Target on Crate", .level = levels});
}

/* The changed game, or the first error as "LINE:COLUMN: MESSAGE". */
static const char *changed(const char *source, const char *changes)
{
    pzs_game *game = compile_source(source);
    pzs_diags *diags = pzs_diags_new();
    char *text;
    size_t length;
    pzs_game_change(game, changes, strlen(changes), diags, &text, &length);
    const char *result = text ? formatted("%s", text) : NULL;
    for (int i = 0; !result && i < pzs_diags_count(diags); i++) {
        const pzs_diag *diag = pzs_diags_at(diags, i);
        if (diag->is_error && diag->source == 1)
            result = formatted("%d:%d: %s", diag->line, diag->column, diag->message);
    }
    pzs_string_free(text);
    pzs_diags_free(diags);
    pzs_game_free(game);
    return result ? result : "no text and no error";
}

Test(changes, edit_only_what_they_name)
{
    static const struct {
        const char *rules, *changes, *expected;
    } cases[] = {
        {PUSH_RULE, "replace [>  PLAYER|crate]->[> player|> Crate]\nwith " PULL_RULE, PULL_RULE},
        {PUSH_RULE, "replace " PUSH_RULE "with " PULL_RULE "with " EAT_RULE, PULL_RULE EAT_RULE},
        {PUSH_RULE EAT_RULE, "without " PUSH_RULE, "\n" EAT_RULE},
        {PUSH_RULE, "add " EAT_RULE "add " PULL_RULE, PUSH_RULE EAT_RULE PULL_RULE},
        {PUSH_RULE, "before " PUSH_RULE "add " EAT_RULE "\nadd " PULL_RULE,
         EAT_RULE PUSH_RULE PULL_RULE},
        {PUSH_RULE EAT_RULE, "after " PUSH_RULE "add " PULL_RULE, PUSH_RULE PULL_RULE EAT_RULE},
        {PUSH_RULE EAT_RULE PUSH_RULE, "without #2 " PUSH_RULE, PUSH_RULE EAT_RULE "\n"},
        {"[ Gem ] -> [ ] (why)\n", "replace [Gem] -> []\nwith [ Mark ] -> [ ]\nwith " PUSH_RULE,
         "[ Mark ] -> [ ] (why)\n" PUSH_RULE},
        {"[ Gem ] -> message a (b) c\n", "without [ Gem ] -> message a (b) c", "\n"},
        {EAT_RULE "random " PUSH_RULE "+ " PULL_RULE, "without random " PUSH_RULE,
         EAT_RULE "\nrandom " PULL_RULE},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases))
        cr_expect_str_eq(changed(game_with(row->rules, "P*o"),
                                 formatted("(a note)\n=====\nChanges\n=====\n%s", row->changes)),
                         game_with(row->expected, "P*o"), "%s", row->changes);
    EXPECT_HAS(changed(game_with(PUSH_RULE, "P*o"), "CHANGES\nadd No Gem"), "on Crate\nNo Gem\n");
    EXPECT_HAS(changed(replaced(game_with(PUSH_RULE, "P*o"), "Crate ]\n", "Crate ]\r\n"),
                       "\xef\xbb\xbf"
                       "CHANGES\r\nadd No Gem\r\n"),
               "> Crate ]\r\n");
}

Test(changes, faults_are_placed_in_their_own_file)
{
    static const char *const cases[][2] = {
        {"", "1:1: no change follows"},
        {"without " PULL_RULE, "2:9: the game has no such rule"},
        {"without " EAT_RULE, "put #1 or #2 before it"},
        {"without #3 " EAT_RULE, "does not say this 3 times"},
        {"replace " PUSH_RULE, "2:9: 'replace' needs a line 'with ...'"},
        {"with " PUSH_RULE, "2:1: 'with' needs a line 'replace ...'"},
        {"without " PUSH_RULE "without " PUSH_RULE, "is changed twice"},
        {"remove " PUSH_RULE, "2:1: a change starts with"},
        {"\nadd [ Crat ] -> [ ]", "3:7: "},
        {"add [ Gem ] [ Mark ] -> [ ]", "2:5: "},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases))
        EXPECT_HAS(changed(game_with(PUSH_RULE EAT_RULE EAT_RULE, "P*o"),
                           formatted("CHANGES\n%s", (*row)[0])),
                   (*row)[1]);
}

static uint64_t signature_of(const pzs_game *game, int level)
{
    uint64_t signature;
    cr_assert_eq(pzs_game_level_signature(game, level, &signature), PZS_OK);
    return signature;
}

Test(signature, follows_only_what_can_bear_on_the_level)
{
    static const struct {
        const char *old, *with;
        bool keeps[2];
    } cases[] = {
        {"LEGEND\n", "Ghost\nred\n\nLEGEND\n! = Crate and Mark\n", {true, true}},
        {EAT_RULE, "[ > Player | Gem ] -> [ Player | ]\n", {true, false}},
        {EAT_RULE, "(a note)\n" EAT_RULE "late [ Player ] -> [ Player Mark ]\n", {true, true}},
        {PUSH_RULE, PULL_RULE, {false, false}},
        {"All Target", "Some Target", {false, false}},
        {"OBJECTS\n", "noaction\nOBJECTS\n", {false, false}},
        {"OBJECTS\n", "title Another\nOBJECTS\n", {true, true}},
        {"P*.o", "P.*o", {false, true}},
    };
    const char *source = game_with(PUSH_RULE EAT_RULE, "P*.o//Pg*o");
    pzs_game *game = compile_source(source);
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_game *other = compile_leniently(replaced(source, row->old, row->with));
        for (int level = 1; level <= 2; level++)
            cr_expect_eq(signature_of(game, level) == signature_of(other, level),
                         row->keeps[level - 1], "%s, level %d", row->with, level);
        pzs_game_free(other);
    }
    pzs_game_free(game);
}

Test(signature, one_signature_means_the_same_verdict_and_length)
{
    const pzs_solve_options plain = {
        .algorithm = PZS_BFS, .plain = true, .max_states = 150, .threads = 1};
    int compared = 0;
    for (int seed = 0; seed < rounds(60); seed++) {
        pzs_game *game = quick_game((seed % 2 ? wild_source : puzzle_source)((uint64_t)seed));
        pzs_solution *before = game ? solve_with(game, 1, plain) : NULL;
        for (int rule = 0; before && before->verdict && rule < pzs_game_rule_count(game); rule++) {
            pzs_game *other;
            cr_assert_eq(pzs_game_without_rule(game, rule, &other), PZS_OK);
            pzs_solution *after = signature_of(game, 1) == signature_of(other, 1)
                                      ? solve_with(other, 1, plain)
                                      : NULL;
            if (after && after->verdict) {
                cr_expect(after->verdict == before->verdict && after->length == before->length,
                          "seed %d, rule %d", seed, rule);
                compared++;
            }
            pzs_solution_free(after);
            pzs_game_free(other);
        }
        pzs_solution_free(before);
        pzs_game_free(game);
    }
    cr_expect_geq(compared, 10);
}

Test(trial, a_rule_that_fires_was_marked_live)
{
    int firings = 0;
    for (int seed = 0; seed < rounds(60); seed++) {
        pzs_game *game = quick_game(wild_source((uint64_t)seed));
        bool can_fire[64] = {0};
        pzs_play *play = NULL;
        if (game && pzs_game_mark_live_rules(game, 1, can_fire) == PZS_OK)
            pzs_play_new(game, 1, NULL, PZS_PLAY_PLAIN | PZS_PLAY_EXPLAIN, &play);
        for (const char *move = "rdluxrrddllu"; play && *move && !pzs_play_move(play, *move);
             move++) {
            const pzs_events *events = pzs_play_events(play);
            FOR_EACH_IN (firing, events->firings, 0, events->firing_count)
                for (int rule = 0; rule < pzs_game_rule_count(game); rule++)
                    cr_assert(can_fire[rule] || pzs_game_rule_line(game, rule) != firing->line,
                              "seed %d, line %d", seed, firing->line);
            firings += events->firing_count;
        }
        pzs_play_free(play);
        pzs_game_free(game);
    }
    cr_expect_geq(firings, 100);
}

Test(trial, tells_the_roles_of_rules_apart)
{
    static const struct {
        const char *rule, *level, *role;
    } cases[] = {
        {EAT_RULE, "P*o", "never"},
        {EAT_RULE, "gP*o", "idle"},
        {"late [ Player ] -> [ Player Mark ]\n", "P*o", "fires"},
        {EAT_RULE, "...../Pg.*o", "bypassed"},
        {"[ > Player | Mark ] -> cancel\n", "...../Pm.*o", "restricts"},
        {EAT_RULE, "Pg*o", "needed"},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_game *game =
            compile_source(game_with(formatted(PUSH_RULE "%s", row->rule), row->level));
        for (unsigned flags = 0; flags <= PZS_TRIAL_QUICK; flags += PZS_TRIAL_QUICK) {
            pzs_trial *original, *without;
            cr_assert_eq(pzs_trial_original(game, 1, NULL, NULL, flags, &original), PZS_OK);
            cr_assert_eq(pzs_trial_without_rule(original, 1, NULL, flags, &without), PZS_OK);
            cr_expect_str_eq(pzs_rule_role_name(without->role), row->role);
            pzs_trial_free(without);
            pzs_trial_free(original);
        }
        pzs_game_free(game);
    }
}

/* Three small rooms in which pulling, chains and sliding each give a new way to win. */
#define ROOMS                                                                                  \
    "....../.P*.o./......//...........P/............/.**oo......./............/............//" \
    "...../...../..*.o/...../P...."

static pzs_exploration *explore_rooms(const char *rules, int threads)
{
    const char *source = game_with(rules, ROOMS);
    pzs_exploration *found;
    cr_assert_eq(pzs_explore(&(pzs_source){PZS_SOURCE_GAME, source, strlen(source)}, 1,
                             &(pzs_explore_options){.max_states = 2000, .threads = threads},
                             &found),
                 PZS_OK);
    return found;
}

static const pzs_proposal *proposal_called(const pzs_exploration *found, const char *name)
{
    FOR_EACH_IN (proposal, found->best, 0, found->count)
        if (strcmp((*proposal)->name, name) == 0)
            return *proposal;
    return NULL;
}

Test(explore, proposals_are_ranked_true_and_repeatable)
{
    pzs_exploration *found = explore_rooms(PUSH_RULE, 1), *again = explore_rooms(PUSH_RULE, 2);
    cr_expect(found->solved == 3 && !found->is_cut_short && found->alike && found->broken);
    cr_expect_eq(found->count + found->alike + found->broken + found->undecided, found->candidates);
    cr_assert_eq(found->count, again->count);
    for (int i = 0; i < found->count; i++) {
        const pzs_proposal *proposal = found->best[i];
        pzs_game *variant = compile_source(changed(game_with(PUSH_RULE, ROOMS), proposal->changes));
        cr_expect(moves_win(variant, proposal->level, proposal->new_moves), "%s", proposal->name);
        cr_expect_eq(moves_win(variant, proposal->level, proposal->old_moves),
                     proposal->old_moves_win, "%s", proposal->name);
        cr_expect(!i || found->best[i - 1]->different >= proposal->different);
        cr_expect_str_eq(proposal->changes, again->best[i]->changes);
        cr_expect_str_eq(proposal->new_moves, again->best[i]->new_moves);
        pzs_game_free(variant);
    }
    pzs_exploration_free(found);
    pzs_exploration_free(again);
}

Test(explore, finds_the_known_mechanics_however_pushing_is_worded)
{
    static const char *const wordings[] = {
        PUSH_RULE, "up [ up Player | Thing ] -> [ up Player | up Thing ]\n"
                   "down [ down Player | Thing ] -> [ down Player | down Thing ]\n"
                   "horizontal [ Thing | < Player ] -> [ < Thing | < Player ]\n"};
    FOR_EACH_IN (rules, wordings, 0, COUNT_OF(wordings)) {
        pzs_exploration *found = explore_rooms(*rules, 1);
        FOR_EACH_IN (kind, ((const char *[]){"pull", "chain", "slide"}), 0, 3)
            cr_expect(proposal_called(found, formatted("%s-crate", *kind)) ||
                          proposal_called(found, formatted("%s-thing", *kind)),
                      "%s under %s", *kind, *rules);
        pzs_exploration_free(found);
    }
}

Test(explore, rules_written_once_for_each_direction_change_together)
{
    pzs_exploration *found = explore_rooms("up [ > Player | Crate ] -> [ > Player | > Crate ]\n"
                                           "down [ > Player | Crate ] -> [ > Player | > Crate ]\n"
                                           "left [ > Player | Crate ] -> [ > Player | > Crate ]\n"
                                           "right [ > Player | Crate ] -> [ > Player | > Crate ]\n",
                                           1);
    int edits = 0;
    FOR_EACH_IN (proposal, found->best, 0, found->count) {
        if (strstr((*proposal)->description, "The rule")) {
            EXPECT_HAS((*proposal)->description, "with 3 more like it");
            EXPECT_HAS((*proposal)->changes, "left [ > Player");
            edits++;
        }
    }
    cr_expect_gt(edits, 0);
    pzs_exploration_free(found);
}

Test(swap_command, changes_one_rule_and_says_what_changed)
{
    const char *source = game_with(PUSH_RULE EAT_RULE "[ Mark ] -> [ ]\n", "P*o//Pg*o//gP*o");
    write_text("g.pzs", source);
    write_text("moved.pzs", replaced(source, PUSH_RULE, "(new)\n" PULL_RULE PUSH_RULE));
    pzs_game *game = compile_source(source);
    int line = pzs_game_rule_line(game, 1);
    pzs_game_free(game);
    const struct {
        const char *command;
        int status;
        const char *out, *err;
    } cases[] = {
        {formatted("pzs swap g.pzs --without %d --save v.pzs", line), 1,
         "changes 1 of 3 levels\n  now unsolvable: level 2\n", ""},
        {"pzs swap moved.pzs v.pzs", 1, "v.pzs  . X .\n", ""},
        {formatted("pzs swap g.pzs --replace %d '[ > Player | Gem ] -> [ Player | ]' --json "
                   "--output new.pzs && grep -c 'Player | ]' new.pzs",
                   line),
         0, "\"original_wins\":false,\"change\":\"different\"", ""},
        {"pzs swap g.pzs --add 'late [ Target no Crate ] -> [ Target Crate ]' --table", 0,
         "added rule  solvable", ""},
        {"pzs swap g.pzs --without-each-rule", 0,
         formatted("Level 2 is the first to need line %d\nLevel 3 can be won without line %d\n"
                   "None of these levels can fire line %d\n",
                   line, line, line + 1),
         ""},
        {"pzs swap g.pzs --without-each-rule | tr -s ' '", 0, "| ] . N -\n", ""},
        {"pzs swap $E/vault.pzs --without-each-rule --max-states 300 | awk 'length > 80' | wc -l",
         0, "0\n", ""},
        {"pzs check g.pzs", 0, "1 warning", "can fire in no level, since none ever has 'Mark'"},
        {"pzs swap g.pzs --without 2", 2, "", "g.pzs:2: this line holds no rule"},
        {"pzs swap g.pzs --without x", 2, "", "needs the number of a line"},
        {"pzs swap g.pzs --replace 5", 2, "", "needs two values"},
        {"pzs swap g.pzs --add '[ Crat ] -> [ ]'", 2, "", "<changes>:3:11: error"},
        {formatted("pzs swap g.pzs --without %d --save moved.pzs", line), 2, "", "left as it is"},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        struct outcome_of_run run = shell(row->command);
        cr_expect_eq(run.status, row->status, "%s: status %d\n%s", row->command, run.status,
                     run.err);
        EXPECT_HAS(run.out, row->out);
        EXPECT_HAS(run.err, row->err);
    }
}

Test(swap_command, exploring_writes_variants_and_spares_edited_ones)
{
    write_text("g.pzs", game_with(PUSH_RULE, ROOMS));
    EXPECT_HAS(shell("pzs swap g.pzs --explore a/b --max-states 500 --json").out,
               "\"file\":\"a/b/slide-crate.pzs\",\"description\":\"Crate slides until");
    EXPECT_HAS(shell("cat a/b/*.gif | head -c 6; ls a/b/*.gif | wc -l").out, "GIF89a5\n");
    EXPECT_HAS(shell("pzs swap g.pzs a/b/slide-crate.pzs --level 3").out, "changes 1 of 1 level\n");
    EXPECT_HAS(shell("echo '(mine)' >> a/b/slide-crate.pzs; pzs swap g.pzs --explore a/b "
                     "--max-states 500 | grep slide-crate; tail -1 a/b/slide-crate.pzs")
                   .out,
               "a/b/slide-crate.2.pzs");
    EXPECT_HAS(shell("cat a/b/slide-crate.pzs").out, "(mine)");
    cr_expect_eq(shell("pzs swap g.pzs --explore g.pzs").status, 2);
}

Test(swap_command, the_documented_commands_run)
{
    expect_commands_run(SOURCE_DIR "/docs/swap.md", "pzs swap examples/vault", "```", 1);
    expect_commands_run(SOURCE_DIR "/docs/swap.md", "pzs swap examples/sokoban.pzs --explore",
                        "```", 1);
    expect_commands_run(SOURCE_DIR "/man/pzs-swap.1", "\n.EX\npzs ", ".EE", 1);
}
