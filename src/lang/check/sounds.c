/* The SOUNDS section: `EVENT SEED`, or `NAME VERB [DIRECTION...] SEED`. */
#include "lang/compiler.h"

#include <string.h>

enum { ALL_DIRECTIONS = (1 << DIRECTION_COUNT) - 1 };

static bool is_event(const struct compiler *compiler, int name)
{
    const char *text = name_text(compiler, name);
    if (compiler->game->is_fork && !compiler->symbols[name].is_declared &&
        (strcmp(text, "pausescreen") == 0 || strncmp(text, "sfx", 3) == 0))
        return true;
    return name_between(name, KW_SFX0, KW_RESTART) || name_between(name, KW_UNDO, KW_CLOSEMESSAGE);
}

static unsigned directions_of(int name)
{
    if (name_between(name, KW_UP, KW_RIGHT))
        return 1U << (name - KW_UP);
    if (name == KW_HORIZONTAL)
        return 1 << MOVE_LEFT | 1 << MOVE_RIGHT;
    if (name == KW_VERTICAL)
        return 1 << MOVE_UP | 1 << MOVE_DOWN;
    return name == KW_ORTHOGONAL ? ALL_DIRECTIONS : 0;
}

/* The seed must be word `index`, and the last. */
static bool read_seed(struct compiler *compiler, const token_vec *words, int index, uint64_t *seed)
{
    const struct token *token = &words->at[MIN(index, words->count - 1)];
    const char *digits = index < words->count ? name_text(compiler, token->name) : "";
    size_t length = strspn(digits, "0123456789");
    if (!length || (digits[length] && !(digits[length] == ':' && compiler->game->is_fork))) {
        report_error(&compiler->report, token->at, "expected a sound's seed, such as 36772507");
        return false;
    }
    if (index + 1 < words->count) {
        report_error(&compiler->report, token[1].at, "nothing may follow a sound's seed");
        return false;
    }
    for (*seed = 0; length--; digits++)
        *seed = *seed * 10 + (uint64_t)(*digits - '0');
    return true;
}

static void check_object_sound(struct compiler *compiler, const token_vec *words)
{
    static const enum sound_trigger triggers[] = {SOUND_MOVE, SOUND_CANTMOVE, SOUND_CREATE,
                                                  SOUND_DESTROY};
    struct sound sound = {.trigger = SOUND_MOVE, .movements = 1 << MOVE_ACTION};
    int verb = words->at[1].name, next = 2;
    bool is_click =
        name_between(verb, KW_LCLICK, KW_RCLICK) && compiler->game->options.mouse_clicks;
    if (name_between(verb, KW_MOVE, KW_DESTROY)) {
        sound = (struct sound){.trigger = triggers[verb - KW_MOVE]};
    } else if (verb != KW_ACTION && !is_click) {
        report_error(&compiler->report, words->at[1].at,
                     "expected 'move', 'cantmove', 'action', 'create' or 'destroy'");
        return;
    }
    if (verb == KW_MOVE || verb == KW_CANTMOVE) {
        while (next < words->count && directions_of(words->at[next].name))
            sound.movements |= directions_of(words->at[next++].name);
        sound.movements = sound.movements ? sound.movements : ALL_DIRECTIONS;
    }
    if (!read_seed(compiler, words, next, &sound.seed))
        return;
    const struct symbol *symbol = &compiler->symbols[words->at[0].name];
    if (symbol->aggregate) {
        report_error(&compiler->report, words->at[0].at,
                     "a name defined with 'and' cannot have a sound");
        return;
    }
    if (is_click)
        sound.movements = 1U << (MOVEMENT_COUNT + verb - KW_LCLICK);
    sound.objects = keep_ints(compiler, symbol->objects);
    VEC_PUSH(&compiler->game->arena, compiler->game->sounds, sound);
}

static void keep_event_sound(struct compiler *compiler, int name, uint64_t seed)
{
    pzs_game *game = compiler->game;
    const char *event = name_text(compiler, name);
    VEC_PUSH(&game->arena, game->event_sounds,
             (struct event_sound){arena_string(&game->arena, event, strlen(event)), seed});
    if (name_between(name, KW_SFX0, KW_SFX10)) {
        game->has_sfx[name - KW_SFX0] = true;
        game->sfx[name - KW_SFX0] = seed;
    }
}

static void check_sound(struct compiler *compiler, const token_vec *words)
{
    struct token first = words->at[0];
    uint64_t seed;
    if (!first.name) {
        report_warning(&compiler->report, first.at, "ignored: expected an event or an object");
    } else if (!is_event(compiler, first.name) && !compiler->symbols[first.name].is_declared) {
        report_unknown_name(compiler, first, KW_SFX0, KW_CLOSEMESSAGE);
    } else if (words->count == 1) {
        report_warning(&compiler->report, first.at, "ignored: this sound has no seed");
    } else if (!is_event(compiler, first.name)) {
        check_object_sound(compiler, words);
    } else if (read_seed(compiler, words, 1, &seed)) {
        keep_event_sound(compiler, first.name, seed);
    }
}

/* A fork's line may end in several seeds, each perhaps with a volume, and in animations. */
static void check_fork_sound(struct compiler *compiler, const token_vec *words)
{
    token_vec line = {0};
    FOR_EACH (token, *words) {
        const char *text = name_text(compiler, token->name);
        bool is_first = token == words->at, is_seed = !is_first && *text >= '0' && *text <= '9';
        if (!is_first && strchr(text, ':'))
            note_simplified(compiler, token->at);
        if (is_seed || is_first || !strchr(text, ':'))
            VEC_PUSH(compiler->arena, line, *token);
        if (is_seed && !compiler->arena->failed) {
            check_sound(compiler, &line);
            line.count--;
        }
    }
}

void check_sounds(struct compiler *compiler)
{
    FOR_EACH (words, compiler->tree.sounds)
        (compiler->game->is_fork ? check_fork_sound : check_sound)(compiler, words);
}
