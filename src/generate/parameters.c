#include "generate/parameters.h"

#include "generate/session.h"

#include <string.h>
#include <strings.h>

struct setting {
    const char *name, *value;
    size_t length;
};

struct owned_options {
    pzs_generate_options shown;
    struct arena arena;
    VEC(struct setting) settings;
};

static const pzs_parameter common_parameters[] = {
    {"construction", "NAME", "the steps that build a level (default: the first that fits)",
     PZS_PARAMETER_TEXT},
    {"objective", "MEASURE", "a measure of analyze (default: the method's own, or difficulty)",
     PZS_PARAMETER_TEXT},
    {"model", "FILE", "aim for the difficulty that this model of analyze predicts",
     PZS_PARAMETER_FILE},
    {"target", "LOW-HIGH", "a range for the objective, in place of the most", PZS_PARAMETER_TEXT},
    {"roles", "ROLE=OBJECT,...", "which objects play which role, as wall=Rock,box=Barrel",
     PZS_PARAMETER_TEXT},
    {"max-states", "N", "for each search of a level (default 200000)", PZS_PARAMETER_TEXT},
    {0},
};

pzs_generate_options *pzs_generate_options_new(void)
{
    return memory_new(1, sizeof(struct owned_options));
}

void pzs_generate_options_free(pzs_generate_options *options)
{
    if (options)
        arena_release(&((struct owned_options *)options)->arena);
    memory_free(options);
}

static struct setting *find_setting(const pzs_generate_options *options, const char *name)
{
    FOR_EACH (setting, ((const struct owned_options *)options)->settings)
        if (strcmp(setting->name, name) == 0)
            return setting;
    return NULL;
}

pzs_status pzs_generate_set(pzs_generate_options *options, const char *name, const char *value,
                            size_t length)
{
    struct owned_options *owned = (struct owned_options *)options;
    struct setting *old = find_setting(options, name),
                   setting = {arena_string(&owned->arena, name, strlen(name)),
                              arena_string(&owned->arena, value, length), length};
    if (!setting.name || !setting.value ||
        !VEC_RESERVE(&owned->arena, owned->settings, owned->settings.count + 1))
        return PZS_NO_MEMORY;
    *(old ? old : &owned->settings.at[owned->settings.count++]) = setting;
    return PZS_OK;
}

const char *pzs_method_name(int index)
{
    return method_at(index) ? method_at(index)->name : NULL;
}

const char *pzs_method_summary(int index)
{
    return method_at(index) ? method_at(index)->summary : NULL;
}

const struct method *find_method(const char *name)
{
    for (int i = 0; name && method_at(i); i++)
        if (strcmp(method_at(i)->name, name) == 0)
            return method_at(i);
    return NULL;
}

bool has_parameter(const pzs_parameter *table, const char *name)
{
    for (; table && table->name; table++)
        if (strcmp(table->name, name) == 0)
            return true;
    return false;
}

enum { MAX_PARAMETERS = 128 };

struct parameter_list {
    const pzs_parameter *at[MAX_PARAMETERS];
    int count;
};

static void gather(struct parameter_list *list, const pzs_parameter *table)
{
    for (; table && table->name && list->count < MAX_PARAMETERS; table++) {
        int i = 0;
        while (i < list->count && strcmp(list->at[i]->name, table->name) != 0)
            i++;
        if (i == list->count)
            list->at[list->count++] = table;
    }
}

const pzs_parameter *pzs_method_parameter(const char *method, int index)
{
    struct parameter_list list = {0};
    if (method && !find_method(method))
        return NULL;
    gather(&list, common_parameters);
    const struct method *row;
    for (int i = 0; (row = method_at(i)); i++) {
        if (method && row != find_method(method))
            continue;
        gather(&list, row->chooser->parameters);
        for (int j = 0; row->constructions[j]; j++)
            gather(&list, row->constructions[j]->parameters);
    }
    return index >= 0 && index < list.count ? list.at[index] : NULL;
}

const char *find_stray_parameter(const struct generation *generation, const struct method *method,
                                 const struct construction *construction)
{
    FOR_EACH (setting, ((const struct owned_options *)generation->options)->settings)
        if (!has_parameter(common_parameters, setting->name) &&
            !has_parameter(method->chooser->parameters, setting->name) &&
            !has_parameter(construction->parameters, setting->name))
            return setting->name;
    return NULL;
}

const char *parameter_text(const struct generation *generation, const char *name, size_t *length)
{
    const struct setting *setting = find_setting(generation->options, name);
    if (length)
        *length = setting ? setting->length : 0;
    return setting ? setting->value : NULL;
}

bool read_number(const char **text, double *value)
{
    const char *start = *text;
    if (!strspn(start + (*start == '.'), "0123456789"))
        return false;
    *value = read_decimal(text);
    return isfinite(*value);
}

static bool read_whole(const char **text, int low, int high, int *value)
{
    double number;
    if (!read_number(text, &number) || number < low || number > high || number != floor(number))
        return false;
    *value = (int)number;
    return true;
}

int parameter_int(struct generation *generation, const char *name, int fallback, int low, int high)
{
    const char *text = parameter_text(generation, name, NULL), *rest = text;
    int value = fallback;
    if (!text || (read_whole(&rest, low, high, &value) && !*rest))
        return value;
    refuse(generation, "--%s needs a whole number from %d to %d, not '%s'", name, low, high, text);
    return fallback;
}

double parameter_number(struct generation *generation, const char *name, double fallback,
                        double low, double high)
{
    const char *text = parameter_text(generation, name, NULL), *rest = text;
    double value = fallback;
    if (!text || (read_number(&rest, &value) && !*rest && value >= low && value <= high))
        return value;
    refuse(generation, "--%s needs a number from %g to %g, not '%s'", name, low, high, text);
    return fallback;
}

int parameter_choice(struct generation *generation, const char *name, const char *choices,
                     int fallback)
{
    const char *text = parameter_text(generation, name, NULL), *choice = choices;
    for (int index = 0; text && *choice; index++) {
        size_t length = strcspn(choice, "|");
        if (length == strlen(text) && strncasecmp(choice, text, length) == 0)
            return index;
        choice += length + (choice[length] == '|');
    }
    if (text)
        refuse(generation, "--%s needs %s, not '%s'", name, choices, text);
    return fallback;
}

void parameter_size(struct generation *generation, const char *name, int low, int high, int *width,
                    int *height)
{
    static const char *const signs[] = {"x", "X", "\xc3\x97"};
    const char *text = parameter_text(generation, name, NULL), *rest = text;
    if (!text)
        return;
    int across = 0;
    bool is_good = read_whole(&rest, low, high, &across);
    int down = across;
    for (int i = 0; is_good && i < COUNT_OF(signs); i++) {
        if (strncmp(rest, signs[i], strlen(signs[i])) == 0) {
            rest += strlen(signs[i]);
            is_good = read_whole(&rest, low, high, &down);
            break;
        }
    }
    if (is_good && !*rest) {
        *width = across;
        *height = down;
    } else {
        refuse(generation, "--%s needs WxH from %dx%d to %dx%d, not '%s'", name, low, low, high,
               high, text);
    }
}

static bool is_word(const char *name, const char *text, size_t length)
{
    return strlen(name) == length && strncasecmp(name, text, length) == 0;
}

static int find_object(const pzs_game *game, const char *text, size_t length)
{
    for (int object = 0; object < game->objects.count; object++)
        if (is_word(game->objects.at[object].name, text, length) ||
            is_word(game->objects.at[object].written_name, text, length))
            return object;
    return -1;
}

void read_roles(struct generation *generation)
{
    const char *text = parameter_text(generation, "roles", NULL);
    while (text && *(text += strspn(text, ", "))) {
        size_t length = strcspn(text, "=, ");
        struct named_role role = {.name = text, .length = length};
        if (!length || text[length] != '=') {
            refuse(generation, "--roles needs ROLE=OBJECT, such as wall=Rock, not '%.*s'",
                   (int)strcspn(text, ", "), text);
            return;
        }
        do {
            text += length + 1;
            length = strcspn(text, "+, ");
            int object = find_object(generation->game, text, length);
            if (object < 0) {
                refuse(generation, "--roles names '%.*s', and the game has no such object",
                       (int)length, text);
                return;
            }
            VEC_PUSH(&generation->arena, role.objects, object);
        } while (text[length] == '+');
        text += length;
        VEC_PUSH(&generation->arena, session_of(generation)->roles, role);
    }
}

int_vec named_role(struct generation *generation, const char *role)
{
    int_vec objects = {0};
    FOR_EACH (named, session_of(generation)->roles) {
        if (is_word(role, named->name, named->length)) {
            named->was_asked_for = true;
            objects = named->objects;
        }
    }
    return objects;
}

void refuse_unasked_roles(struct generation *generation)
{
    FOR_EACH (named, session_of(generation)->roles)
        if (!named->was_asked_for)
            refuse(generation, "the construction %s has no role '%.*s'",
                   generation->construction->name, (int)named->length, named->name);
}
