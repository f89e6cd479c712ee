/* Reads a command's flags by its table, from which --help is printed too. */
#include "cli/cli.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool has_shard;

bool is_sharded_run(void)
{
    return has_shard;
}

int usage_error(const struct usage *usage, const char *format, ...)
{
    struct text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    complain("%s (see 'pzs %s --help')", message.bytes ? message.bytes : format, usage->command);
    text_release(&message);
    return EXIT_TROUBLE;
}

static const struct flag dialect_flag = {"dialect", "auto|original|next", FLAG_CHOICE,
                                         &chosen_dialect,
                                         "read games as the original does, or as the forks do"};

static void print_flag(const struct flag *flag)
{
    enum { HELP_COLUMN = 26 };
    int width = printf("  --%s %s", flag->name, flag->value_name ? flag->value_name : "");
    if (width >= HELP_COLUMN)
        putchar('\n');
    printf("%*s%s\n", HELP_COLUMN - (width < HELP_COLUMN ? width : 0), "", flag->help);
}

static void print_help(const struct usage *usage)
{
    printf("Usage: pzs %s %s [OPTION...]\n%s\n\n", usage->command, usage->operands, usage->summary);
    FOR_EACH_IN (flag, usage->flags, 0, usage->flag_count)
        print_flag(flag);
    print_flag(&dialect_flag);
    printf("\nExample: %s\n", usage->example);
}

static bool read_count(const char **text, uint64_t *count)
{
    char *end;
    if (**text < '0' || **text > '9')
        return false;
    errno = 0;
    *count = strtoull(*text, &end, 10);
    *text = end;
    return errno == 0 && *count > 0;
}

/* As "512M", "1.5 GiB", "64kB" or "2 B". */
static bool read_size(const char *text, uint64_t *size)
{
    static const char units[] = "KMGT";
    char *end;
    double value = strtod(text, &end);
    if (end == text)
        return false;
    end += strspn(end, " ");
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        value = ldexp(value, 10 * (int)(unit - units + 1));
        end += 1 + (tolower((unsigned char)end[1]) == 'i');
    }
    end += tolower((unsigned char)*end) == 'b';
    if (*end || !(value >= 1 && value < 0x1p62))
        return false;
    *size = (uint64_t)value;
    return true;
}

/* Reads "N" or "N-M", and any comma after it. */
static bool read_range(const char **list, uint64_t *first, uint64_t *last)
{
    if (!read_count(list, first))
        return false;
    *last = *first;
    if (**list == '-' && (++*list, !read_count(list, last)))
        return false;
    if (**list == ',' && (*list)[1])
        ++*list;
    return *first <= *last && *last <= INT_MAX;
}

bool level_is_listed(const char *list, int level)
{
    for (uint64_t first, last; list && *list && read_range(&list, &first, &last);)
        if ((uint64_t)level >= first && (uint64_t)level <= last)
            return true;
    return !list;
}

int highest_level_listed(const char *list)
{
    int highest = 0;
    for (uint64_t first, last; list && *list;) {
        if (!read_range(&list, &first, &last))
            return -1;
        highest = MAX(highest, (int)last);
    }
    return highest;
}

static bool read_shard(const char *text, struct shard *shard)
{
    uint64_t number, count;
    if (!read_count(&text, &number) || *text++ != '/' || !read_count(&text, &count) || *text ||
        number > count || count > INT_MAX)
        return false;
    *shard = (struct shard){(int)number, (int)count};
    return true;
}

static bool read_choice(const char *choices, const char *text, int *index)
{
    for (*index = 0; *choices; ++*index) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(text) && strncmp(choices, text, length) == 0)
            return true;
        choices += length + (choices[length] == '|');
    }
    return false;
}

/* NULL if the value is good, else what was expected. */
static const char *read_value(const struct flag *flag, const char *text)
{
    uint64_t count;
    char *end;
    switch (flag->kind) {
    case FLAG_NATURAL:
        count = strtoull(text, &end, 10);
        *(int *)flag->value = (int)count;
        return *text >= '0' && *text <= '9' && !*end && count <= INT_MAX ? NULL : "a whole number";
    case FLAG_NUMBER:
        *(double *)flag->value = strtod(text, &end);
        return *text && !*end && isfinite(*(double *)flag->value) && *(double *)flag->value >= 0
                   ? NULL
                   : "a number from 0";
    case FLAG_SHARD:
        has_shard = true;
        return read_shard(text, flag->value) ? NULL : "K/N with K from 1 to N, such as 2/8";
    case FLAG_INT:
        if (!read_count(&text, &count) || *text || count > INT_MAX)
            return "a whole number from 1";
        *(int *)flag->value = (int)count;
        return NULL;
    case FLAG_COUNT:
        return read_count(&text, flag->value) && !*text ? NULL : "a whole number from 1";
    case FLAG_SIZE:
        return read_size(text, flag->value) ? NULL : "a size such as 512M or 4G";
    case FLAG_SECONDS:
        *(double *)flag->value = strtod(text, &end);
        return !*end && *(double *)flag->value > 0 ? NULL : "a number of seconds above 0";
    case FLAG_CHOICE:
        return read_choice(flag->value_name, text, flag->value) ? NULL : flag->value_name;
    default:
        *(const char **)flag->value = text;
        if (flag->kind >= FLAG_INPUT && !*text)
            return "the name of a file";
        return flag->kind != FLAG_LEVELS || highest_level_listed(text) > 0
                   ? NULL
                   : "numbers such as 3 or 2-5,9";
    }
}

static const struct flag *find_flag(const struct usage *usage, const char *argument)
{
    char name[64];
    argument += strspn(argument, "-");
    snprintf(name, sizeof name, "%.*s", (int)MIN(strcspn(argument, "="), sizeof name - 1),
             argument);
    if (strcmp(name, dialect_flag.name) == 0)
        return &dialect_flag;
    const struct flag *nearest = NULL;
    FOR_EACH_IN (flag, usage->flags, 0, usage->flag_count) {
        if (strcmp(flag->name, name) == 0)
            return flag;
        if (!nearest || edit_distance(name, flag->name) < edit_distance(name, nearest->name))
            nearest = flag;
    }
    if (nearest && (edit_distance(name, nearest->name) <= 2 || strstr(nearest->name, name)))
        exit(
            usage_error(usage, "there is no option --%s; did you mean --%s?", name, nearest->name));
    exit(usage_error(usage, "there is no option --%s", name));
}

static void declare_files(const struct usage *usage, char **operands, int count)
{
    FOR_EACH_IN (operand, operands, 0, count)
        declare_input(*operand);
    FOR_EACH_IN (flag, usage->flags, 0, usage->flag_count)
        if (flag->kind == FLAG_INPUT && *(const char **)flag->value)
            declare_input(*(const char **)flag->value);
    FOR_EACH_IN (flag, usage->flags, 0, usage->flag_count) {
        const char *path = flag->kind >= FLAG_WRITES_GAME ? *(const char **)flag->value : NULL;
        if (path &&
            !declare_output(flag->name, path, (enum output_kind)(flag->kind - FLAG_WRITES_GAME)))
            exit(EXIT_TROUBLE);
    }
}

/* `next` is the argument after the value, or NULL. Gives 1 if it takes that too, and else 0. */
static int add_use(const struct usage *usage, const struct flag *flag, const char *value,
                   const char *next)
{
    struct flag_uses *uses = flag->value;
    bool takes_two = strchr(flag->value_name, ' ');
    if (takes_two && (!next || strncmp(next, "--", 2) == 0))
        exit(usage_error(usage, "--%s needs two values, %s", flag->name, flag->value_name));
    uses->at = or_exit(memory_resize(uses->at, (size_t)(uses->count + 1) * sizeof *uses->at));
    uses->at[uses->count++] = (struct flag_use){flag->name, {value, takes_two ? next : NULL}};
    return takes_two;
}

int parse_arguments(const struct usage *usage, int argc, char **argv)
{
    int operands = 0;
    bool takes_flags = true;
    for (int i = 0; i < argc; i++) {
        char *argument = argv[i];
        if (!takes_flags || argument[0] != '-' || !argument[1]) {
            argv[operands++] = argument;
        } else if (strcmp(argument, "--") == 0) {
            takes_flags = false;
        } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
            print_help(usage);
            exit(finish_output(EXIT_YES));
        } else {
            const struct flag *flag = find_flag(usage, argument);
            const char *equals = strchr(argument, '='), *expected;
            if (flag->kind == FLAG_SWITCH ? equals != NULL : !equals && i + 1 == argc)
                exit(usage_error(usage, "--%s %s", flag->name,
                                 equals ? "takes no value" : "needs a value"));
            const char *value = flag->kind == FLAG_SWITCH ? NULL : equals ? equals + 1 : argv[++i];
            if (!value)
                *(bool *)flag->value = true;
            else if (flag->kind == FLAG_REPEATED)
                i += add_use(usage, flag, value, i + 1 < argc ? argv[i + 1] : NULL);
            else if ((expected = read_value(flag, value)))
                exit(usage_error(usage, "--%s needs %s, not '%s'", flag->name, expected, value));
        }
    }
    declare_files(usage, argv, operands);
    return operands;
}
