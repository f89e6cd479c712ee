#include "engine/inputs.h"

#include "pzs/forks.h"

#include <string.h>

/* The keys, then every other byte but zero. */
const char input_letters[MAX_INPUTS + 1] = KEY_LETTERS
    "\200\201\202\203\204\205\206\207\210\211\212\213\214\215\216\217\220\221\222\223\224\225"
    "\226\227\230\231\232\233\234\235\236\237\240\241\242\243\244\245\246\247\250\251\252\253"
    "\254\255\256\257\260\261\262\263\264\265\266\267\270\271\272\273\274\275\276\277\300\301"
    "\302\303\304\305\306\307\310\311\312\313\314\315\316\317\320\321\322\323\324\325\326\327"
    "\330\331\332\333\334\335\336\337\340\341\342\343\344\345\346\347\350\351\352\353\354\355"
    "\356\357\360\361\362\363\364\365\366\367\370\371\372\373\374\375\376\377\001\002\003\004"
    "\005\006\007\010\011\012\013\014\015\016\017\020\021\022\023\024\025\026\027\030\031\032"
    "\033\034\035\036\037\040\041\042\043\044\045\046\047\050\051\052\053\054\055\056\057\060"
    "\061\062\063\064\065\066\067\070\071\072\073\074\075\076\077\100\101\102\103\104\105\106"
    "\107\110\111\112\113\114\115\116\117\120\121\122\123\124\125\126\127\130\131\132\133\134"
    "\135\136\137\140\141\142\143\145\146\147\150\151\152\153\155\156\157\160\161\163\166\167"
    "\171\172\173\174\175\176\177";

enum { MOST_DIGITS = 7 }; /* No level is wider. */

int read_pointer_move(const char *text, struct pointer_move *move)
{
    const char *at = text;
    if (!*at || !strchr("[{<", *at++))
        return 0;
    int place[2] = {0, 0};
    for (int i = 0; i < 2; i++, at++) {
        int digits = 0;
        for (; *at >= '0' && *at <= '9' && digits < MOST_DIGITS; digits++)
            place[i] = place[i] * 10 + *at++ - '0';
        if (!*at)
            return -1;
        if (!digits || !strchr(!i ? "," : *text == '[' ? "]>" : *text == '{' ? "}>" : "]}>", *at))
            return 0;
    }
    *move = (struct pointer_move){*text != '<', at[-1] != '>', *text == '{' || at[-1] == '}',
                                  place[0], place[1]};
    return (int)(at - text);
}

size_t pzs_move_length(const char *moves)
{
    if (!*moves || !strchr("[{<", *moves))
        return *moves != '\0';
    int length = read_pointer_move(moves, &(struct pointer_move){0});
    return (size_t)MAX(length, 0);
}

int pzs_move_count(const char *moves)
{
    int count = 0;
    for (size_t length; (length = pzs_move_length(moves)); moves += length)
        count++;
    return count;
}

int level_inputs(const struct program *program, uint8_t inputs[MAX_INPUTS])
{
    const pzs_game *game = program->game;
    bool has_keys = !game->options.nokeyboard || !program->clicks.count;
    int count = 0;
    for (int key = 0; has_keys && key < (game->options.noaction ? DIRECTION_COUNT : INPUT_TICK);
         key++)
        inputs[count++] = (uint8_t)key;
    if (game->options.is_realtime && !game->changes_realtime)
        inputs[count++] = INPUT_TICK;
    for (int i = 0; i < program->clicks.count; i++)
        inputs[count++] = (uint8_t)(INPUT_COUNT + i);
    return count;
}

const char *untried_inputs(const struct program *program)
{
    if (game_has_drags(program->game))
        return "drags of the mouse were not tried";
    if (program->lacks_clicks)
        return "the level has too many places to click, and only some were tried";
    return program->game->changes_realtime
               ? "ticks were not tried, since rules start and stop the clock"
               : NULL;
}

void spell_input(const struct program *program, int input, struct text *out)
{
    if (input < INPUT_COUNT) {
        text_add(out, &input_letters[input], 1);
        return;
    }
    struct click click = program->clicks.at[input - INPUT_COUNT];
    text_printf(out, click.button ? "{%d,%d}" : "[%d,%d]", click.cell / program->height,
                click.cell % program->height);
}

void spell_moves(const struct program *program, struct text *moves)
{
    if (!program || !program->clicks.count)
        return;
    struct text spelt = {.failed = moves->failed};
    for (size_t i = 0; i < moves->length; i++)
        spell_input(program, (int)(strchr(input_letters, moves->bytes[i]) - input_letters), &spelt);
    text_release(moves);
    *moves = spelt;
}

int read_input_move(const struct program *program, const char **moves)
{
    struct pointer_move move;
    int length = read_pointer_move(*moves, &move);
    if (length <= 0) {
        const char *key = **moves ? strchr(KEY_LETTERS, *(*moves)++) : NULL;
        return key ? (int)(strchr(input_letters, *key) - input_letters) : -1;
    }
    *moves += length;
    FOR_EACH (click, program->clicks)
        if (move.presses && move.releases && click->button == move.button &&
            click->cell / program->height == move.x && click->cell % program->height == move.y)
            return INPUT_COUNT + (int)(click - program->clicks.at);
    return -1;
}
