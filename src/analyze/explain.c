/* Writes a level's model as text and as JSON. */
#include "pzs/explain.h"

#include "analyze/explanation.h"
#include "base/json.h"

static const struct {
    enum object_role role;
    const char *name;
} roles[] = {{OBJECT_PLAYER, "player"},   {OBJECT_PIECE, "pieces"},
             {OBJECT_GOAL, "goals"},      {OBJECT_OBSTACLE, "obstacles"},
             {OBJECT_TERRAIN, "terrain"}, {OBJECT_DECORATION, "decoration"}};

/* In the order of the bits of enum travel. */
static const struct {
    const char *name, *phrase;
} travels[] = {{"steered", "is steered"},
               {"pushed", "is pushed"},
               {"pulled", "is pulled"},
               {"slides", "crosses several cells in a move"},
               {"chained", "moves with its neighbours"},
               {"drifts", "moves another way than the input"},
               {"appears", "appears"},
               {"vanishes", "vanishes"}};

static const char *const side_names[] = {"up", "down", "left", "right", "same"};
static const char *const side_phrases[] = {"above it", "below it", "to its left", "to its right",
                                           "in its cell"};

/* A level may have hundreds of sprites, which would bury the rest of the text. */
enum { MAX_NAMES_SHOWN = 8, MAX_ATTACHMENTS_SHOWN = 8 };

struct writer {
    struct explanation explanation;
    const struct model *model;
    const pzs_game *game;
    struct text out;
    int_vec objects; /* The latest list that was asked for. */
};

static const int_vec *objects_in_role(struct writer *writer, enum object_role role)
{
    writer->objects.count = 0;
    for (int object = 0; object < writer->game->objects.count; object++)
        if (writer->model->proved.roles[object] == role)
            VEC_PUSH(&writer->explanation.model.arena, writer->objects, object);
    return &writer->objects;
}

/* The proved pieces that play shows to have another role. */
static const int_vec *pieces_acting_as(struct writer *writer, enum object_role role)
{
    const struct model *model = writer->model;
    int kept = 0;
    objects_in_role(writer, OBJECT_PIECE);
    FOR_EACH (object, writer->objects)
        if (likely_role(&model->proved, &model->observed, *object) == role)
            writer->objects.at[kept++] = *object;
    writer->objects.count = kept;
    return &writer->objects;
}

/* A family that the level lacks, and that play never showed, is of no interest. */
static bool was_met(const struct writer *writer, const struct family *family)
{
    return family->count ||
           writer->model->observed.habits[family - writer->model->proved.families.at].most;
}

static void put_names(struct writer *writer, const int_vec *objects)
{
    for (int i = 0; i < MIN(objects->count, MAX_NAMES_SHOWN); i++)
        text_printf(&writer->out, "%s%s", i ? ", " : "",
                    writer->game->objects.at[objects->at[i]].written_name);
    if (objects->count > MAX_NAMES_SHOWN)
        text_printf(&writer->out, " and %d more", objects->count - MAX_NAMES_SHOWN);
}

static void put_label(struct writer *writer, const char *label)
{
    text_printf(&writer->out, "  %-12s", label);
}

static void put_row(struct writer *writer, const char *label, const int_vec *objects,
                    const char *end)
{
    if (!objects->count)
        return;
    put_label(writer, label);
    put_names(writer, objects);
    text_printf(&writer->out, "%s\n", end);
}

static void put_pushing(struct writer *writer, const char *verb)
{
    const struct explanation *explanation = &writer->explanation;
    put_label(writer, "pushing");
    text_printf(&writer->out, "the level %s a push puzzle (floor %d, pieces %d, goals %d)\n", verb,
                explanation->floor_cells, explanation->pieces, explanation->goal_cells);
}

static void put_proved(struct writer *writer)
{
    text_put(&writer->out, "Proved from the rules\n");
    FOR_EACH_IN (role, roles, 0, COUNT_OF(roles))
        put_row(writer, role->name, objects_in_role(writer, role->role), "");
    FOR_EACH (family, writer->model->proved.families)
        if (family->objects.count > 1 && was_met(writer, family))
            put_row(writer, "one thing", &family->objects, "");
    FOR_EACH (family, writer->model->proved.families) {
        if (family->is_conserved && family->count) {
            put_label(writer, "conserved");
            text_printf(&writer->out, "%d of ", family->count);
            put_names(writer, &family->objects);
            text_put(&writer->out, "\n");
        }
    }
    FOR_EACH (goal, writer->explanation.goals) {
        put_label(writer, "dead cells");
        text_printf(&writer->out,
                    "%d of the %d that the pieces of the win condition on line %d can enter\n",
                    goal->dead, goal->cells, goal->line);
    }
    if (writer->explanation.pushing == PUSH_PUZZLE_PROVED)
        put_pushing(writer, "is exactly");
}

static void put_habits(struct writer *writer, const struct family *family,
                       const struct habits *habits)
{
    const char *separator = " ";
    put_label(writer, "travel");
    put_names(writer, &family->objects);
    for (int bit = 0; bit < COUNT_OF(travels); bit++) {
        if (habits->travel >> bit & 1) {
            text_printf(&writer->out, "%s%s", separator, travels[bit].phrase);
            separator = ", ";
        }
    }
    if (habits->least != habits->most)
        text_printf(&writer->out, "; there are %d to %d", habits->least, habits->most);
    text_put(&writer->out, "\n");
}

static void put_inputs(const struct observed_facts *observed, struct text *out)
{
    for (int input = 0; input <= INPUT_TICK; input++)
        if (observed->useful_inputs >> input & 1)
            text_add(out, &INPUT_LETTERS[input], 1);
}

static void put_observed(struct writer *writer)
{
    const struct observed_facts *observed = &writer->model->observed;
    const struct proved_facts *proved = &writer->model->proved;
    text_printf(&writer->out, "Observed in %d random moves\n", observed->moves);
    put_label(writer, "inputs");
    put_inputs(observed, &writer->out);
    text_put(&writer->out,
             observed->useful_inputs ? " can change something\n" : "none changed anything\n");
    put_label(writer, "walks");
    text_printf(&writer->out, "%d of the %d moves that changed something changed only the player\n",
                observed->walks, observed->changes);
    put_row(writer, "avatar", pieces_acting_as(writer, OBJECT_PLAYER),
            " (with the player wherever it goes)");
    put_row(writer, "derived", pieces_acting_as(writer, OBJECT_DERIVED),
            " (drawn afresh in each move)");
    put_row(writer, "walls", pieces_acting_as(writer, OBJECT_OBSTACLE), " (never changed)");
    FOR_EACH (family, proved->families) {
        const struct habits *habits = &observed->habits[family - proved->families.at];
        if (habits->travel && was_met(writer, family) &&
            (family->is_player ||
             likely_role(proved, observed, family->objects.at[0]) == OBJECT_PIECE))
            put_habits(writer, family, habits);
    }
    FOR_EACH_IN (pair, observed->attachments.at, 0,
                 MIN(observed->attachments.count, MAX_ATTACHMENTS_SHOWN)) {
        put_label(writer, "attached");
        text_printf(&writer->out, "%s has %s %s\n",
                    writer->game->objects.at[pair->object].written_name,
                    writer->game->objects.at[pair->other].written_name, side_phrases[pair->side]);
    }
    if (writer->explanation.pushing == PUSH_PUZZLE_OBSERVED)
        put_pushing(writer, "plays as");
    if (writer->explanation.pushing == PUSH_PUZZLE_IN_PART)
        put_pushing(writer, "has other moves, but holds");
}

static void put_text(struct writer *writer)
{
    put_proved(writer);
    put_observed(writer);
    if (writer->explanation.obstacles.count)
        text_put(&writer->out, "What makes the search harder\n");
    FOR_EACH (sentence, writer->explanation.obstacles)
        text_printf(&writer->out, "  %s\n", *sentence);
}

static void json_names(struct writer *writer, const char *key, const int_vec *objects)
{
    json_open(&writer->out, key, '[');
    FOR_EACH (object, *objects)
        json_string(&writer->out, NULL, writer->game->objects.at[*object].name);
    json_close(&writer->out, ']');
}

static void json_proved(struct writer *writer)
{
    struct text *out = &writer->out;
    json_open(out, "proved", '{');
    FOR_EACH_IN (role, roles, 0, COUNT_OF(roles))
        json_names(writer, role->name, objects_in_role(writer, role->role));
    json_open(out, "families", '[');
    FOR_EACH (family, writer->model->proved.families) {
        json_open(out, NULL, '{');
        json_names(writer, "objects", &family->objects);
        json_int(out, "count", family->count);
        json_bool(out, "conserved", family->is_conserved);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_open(out, "dead_cells", '[');
    FOR_EACH (goal, writer->explanation.goals) {
        json_open(out, NULL, '{');
        json_int(out, "line", goal->line);
        json_int(out, "dead", goal->dead);
        json_int(out, "cells", goal->cells);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_bool(out, "push_puzzle", writer->explanation.pushing == PUSH_PUZZLE_PROVED);
    json_close(out, '}');
}

static void json_habits(struct writer *writer)
{
    const struct model *model = writer->model;
    struct text *out = &writer->out;
    json_open(out, "families", '[');
    FOR_EACH (family, model->proved.families) {
        const struct habits *habits = &model->observed.habits[family - model->proved.families.at];
        json_open(out, NULL, '{');
        json_names(writer, "objects", &family->objects);
        json_open(out, "travel", '[');
        for (int bit = 0; bit < COUNT_OF(travels); bit++)
            if (habits->travel >> bit & 1)
                json_string(out, NULL, travels[bit].name);
        json_close(out, ']');
        json_int(out, "least", habits->least);
        json_int(out, "most", habits->most);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void json_observed(struct writer *writer)
{
    const struct observed_facts *observed = &writer->model->observed;
    struct text *out = &writer->out, inputs = {0};
    json_open(out, "observed", '{');
    json_int(out, "moves", observed->moves);
    json_int(out, "changes", observed->changes);
    json_int(out, "walks", observed->walks);
    put_inputs(observed, &inputs);
    json_string(out, "inputs", inputs.bytes ? inputs.bytes : "");
    out->failed |= inputs.failed;
    text_release(&inputs);
    json_names(writer, "avatar", pieces_acting_as(writer, OBJECT_PLAYER));
    json_names(writer, "derived", pieces_acting_as(writer, OBJECT_DERIVED));
    json_names(writer, "walls", pieces_acting_as(writer, OBJECT_OBSTACLE));
    json_habits(writer);
    json_open(out, "attached", '[');
    FOR_EACH (pair, observed->attachments) {
        json_open(out, NULL, '{');
        json_string(out, "object", writer->game->objects.at[pair->object].name);
        json_string(out, "other", writer->game->objects.at[pair->other].name);
        json_string(out, "side", side_names[pair->side]);
        json_close(out, '}');
    }
    json_close(out, ']');
    json_string(out, "push_puzzle",
                writer->explanation.pushing == NO_PUSH_PUZZLE        ? "none"
                : writer->explanation.pushing == PUSH_PUZZLE_IN_PART ? "part"
                                                                     : "whole");
    json_close(out, '}');
}

static void put_json(struct writer *writer)
{
    json_open(&writer->out, NULL, '{');
    json_proved(writer);
    json_observed(writer);
    json_open(&writer->out, "harder", '[');
    FOR_EACH (sentence, writer->explanation.obstacles)
        json_string(&writer->out, NULL, *sentence);
    json_close(&writer->out, ']');
    json_close(&writer->out, '}');
}

static pzs_status explain(const pzs_board *board, void (*put)(struct writer *), char **out)
{
    struct writer writer = {.game = board->game};
    writer.model = &writer.explanation.model;
    if (explanation_init(&writer.explanation, board))
        put(&writer);
    else
        writer.out.failed = true;
    writer.out.failed |= writer.model->arena.failed;
    model_release(&writer.explanation.model);
    *out = text_take(&writer.out);
    return *out ? PZS_OK : PZS_NO_MEMORY;
}

pzs_status pzs_board_explain(const pzs_board *board, char **out)
{
    return explain(board, put_text, out);
}

pzs_status pzs_board_explain_json(const pzs_board *board, char **out)
{
    return explain(board, put_json, out);
}
