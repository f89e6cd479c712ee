/* The file of playing times for --fit. docs/analyze.md describes it. */
#include "cli/commands/analyze.h"
#include "cli/csv.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS_BEFORE_HEADER = 30, LONGEST_CELL = 64 };

#define MOST_SECONDS 1e9
#define DIGITS "0123456789"

/* How sure it is that a column holds the playing times. */
enum time_rating { NOT_TIME, TIME_OF_DAY, MAYBE_TIME, PLAINLY_TIME };

struct times {
    const char *name;
    struct csv csv;
    int level_column, time_column, solved_column, columns;
    enum time_rating rating;
    char heading[LONGEST_CELL]; /* Of the time. */
    int rival_column;           /* Another that may as well be the time; or -1. */
    double unit;                /* In seconds. */
    char decimal_mark;          /* As some cell shows it to be; or 0. */
    struct measured_level *by_level;
    int level_count;
};

PRINTF_LIKE(2, 3)
static bool refuse(const struct times *times, const char *format, ...)
{
    struct text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    complain("%s:%d: %s", times->name, times->csv.line, (char *)or_exit(message.bytes));
    text_release(&message);
    return false;
}

struct words {
    char text[LONGEST_CELL + 3]; /* In lower case, with one space on each side of each. */
};

static struct words words_of(const char *cell)
{
    struct words words = {" "};
    int length = 1;
    for (; *cell && length < LONGEST_CELL; cell++) {
        unsigned char c = (unsigned char)*cell;
        bool is_in_word = c >= 0x80 || isalnum(c);
        if (is_in_word || words.text[length - 1] != ' ')
            words.text[length++] = (char)(is_in_word ? tolower(c) : ' ');
    }
    if (words.text[length - 1] != ' ')
        words.text[length] = ' ';
    return words;
}

/* `choices` is as " one | or two ". */
static bool is_one_of(const char *cell, const char *choices)
{
    struct words words = words_of(cell);
    size_t length = strlen(words.text);
    for (const char *at = choices; (at = strstr(at, words.text)); at++)
        if ((at == choices || at[-1] == '|') && (!at[length] || at[length] == '|'))
            return true;
    return false;
}

/* Of a whole text that is a unit's name; else 0. */
static double unit_named(const char *text)
{
    return is_one_of(text, " s | sec | secs | second | seconds ")   ? 1
           : is_one_of(text, " min | mins | minute | minutes ")     ? 60
           : is_one_of(text, " ms | msec | millis | milliseconds ") ? 0.001
           : is_one_of(text, " h | hr | hrs | hour | hours ")       ? 3600
                                                                    : 0;
}

static bool has_word(const char *cell, const char *choices)
{
    struct words words = words_of(cell);
    for (char *word = words.text + 1, *end; (end = strchr(word, ' ')); word = end + 1) {
        *end = 0;
        if (is_one_of(word, choices))
            return true;
    }
    return false;
}

static bool names_time(const char *heading)
{
    return strstr(words_of(heading).text, "time ") ||
           has_word(heading, " times | duration | elapsed | spent | taken ");
}

/* Of a unit in brackets, as in "Time (min) to solve"; else 0. */
static double bracketed_unit(const char *heading)
{
    char inside[LONGEST_CELL];
    for (const char *at = heading; (at = strpbrk(at, "([")); at++) {
        snprintf(inside, sizeof inside, "%.*s", (int)strcspn(at + 1, ")]"), at + 1);
        if (is_one_of(inside, " m ") || unit_named(inside) > 0)
            return unit_named(inside) > 0 ? unit_named(inside) : 60;
    }
    return 0;
}

/* The unit that a heading names, or 0. A short word is a unit only alone or after the word for
 * time, which leaves out "min time" and "player's time". Beside a "max", "min" is the minimum. */
static double unit_of_heading(const char *heading, bool has_maximum)
{
    if (strchr(heading, ':') && has_word(heading, " mm | ss ")) /* As "time (h:mm:ss)". */
        return names_time(heading) ? 1 : 0;
    if (bracketed_unit(heading) > 0)
        return bracketed_unit(heading);
    struct words words = words_of(heading);
    double unit = 0;
    bool follows_time = false;
    for (char *word = words.text + 1, *end; (end = strchr(word, ' ')); word = end + 1) {
        bool is_alone = word == words.text + 1 && !end[1];
        *end = 0;
        bool may_be_unit = (end - word > 3 || is_alone || follows_time) &&
                           !(has_maximum && is_one_of(word, " min "));
        unit = may_be_unit && unit_named(word) > 0 ? unit_named(word) : unit;
        follows_time |= names_time(word);
    }
    return unit;
}

static enum time_rating rate_time_heading(const char *heading, double unit)
{
    if (is_one_of(heading, " time | times | duration ") ||
        (unit > 0 && unit_named(heading) > 0 && !is_one_of(heading, " min ")))
        return PLAINLY_TIME;
    if (!names_time(heading) && unit == 0)
        return NOT_TIME;
    bool is_moment =
        has_word(heading, " start | started | starttime | begin | end | ended | endtime "
                          "| stop | date | datetime | day | stamp | login | utc ");
    return is_moment ? TIME_OF_DAY : MAYBE_TIME;
}

static bool read_header(struct times *times)
{
    bool has_maximum = false;
    times->rating = NOT_TIME;
    times->level_column = times->time_column = times->solved_column = times->rival_column = -1;
    times->columns = times->csv.starts.count;
    for (int column = 0; column < times->columns; column++)
        has_maximum |= has_word(csv_cell(&times->csv, column), " max | maximum ");
    for (int column = 0; column < times->columns; column++) {
        const char *cell = csv_cell(&times->csv, column);
        double unit = unit_of_heading(cell, has_maximum);
        enum time_rating rating = rate_time_heading(cell, unit);
        if (times->level_column < 0 &&
            is_one_of(cell,
                      " level | levels | lvl | level number | level no | level nr | level id "))
            times->level_column = column;
        if (is_one_of(cell, " solved | completed | finished | won "))
            times->solved_column = column;
        if (rating != NOT_TIME && rating >= times->rating)
            times->rival_column = rating == times->rating ? column : -1;
        if (rating > times->rating) {
            times->rating = rating;
            times->time_column = column;
            times->unit = unit > 0 ? unit : 1;
        }
    }
    return times->level_column >= 0 && times->time_column >= 0;
}

static bool accept_header(struct times *times)
{
    const char *heading = csv_cell(&times->csv, times->time_column);
    snprintf(times->heading, sizeof times->heading, "%s", heading);
    if (times->rival_column >= 0)
        return refuse(times, "both '%s' and '%s' may be the time; call only one 'seconds'", heading,
                      csv_cell(&times->csv, times->rival_column));
    if (times->rating == TIME_OF_DAY)
        return refuse(times, "'%s' seems to be a time of day; call the playing time 'seconds'",
                      heading);
    return !has_word(heading, " days | frames | ticks | turns | moves | steps | us | ns ") ||
           refuse(times, "the unit of '%s' is not known; use seconds, minutes, hours or ms",
                  heading);
}

/* The separator is whichever gives a header. Anything above that is a title. */
static bool find_header(struct times *times, const char *text)
{
    for (const char *separator = ",;\t|"; *separator; separator++) {
        csv_start(&times->csv, text, *separator);
        for (int row = 0; row < ROWS_BEFORE_HEADER && csv_next_row(&times->csv); row++)
            if (read_header(times))
                return accept_header(times);
    }
    times->csv.line = 1;
    return refuse(times, "there is no header with the columns 'level' and 'seconds'");
}

/* The mark that a number shows to be its decimal one: 0 if it has none, and '?' if it has one that
 * may as well part thousands, as in 1,234. */
static char decimal_mark_of(const char *cell)
{
    const char *first = strpbrk(cell, ".,"), *last = first;
    if (!first)
        return 0;
    for (const char *next; (next = strpbrk(last + 1, ".,"));)
        last = next;
    size_t before = (size_t)(first - cell);
    if (first != last && *first == *last)
        return *last == '.' ? ',' : '.';
    if (first == last && before >= 1 && before <= 3 && strspn(cell, DIGITS) == before &&
        *cell != '0' && strspn(last + 1, DIGITS) == 3 && tolower(last[4]) != 'e')
        return '?';
    return *last;
}

/* Moves past it. Below 0 if there is none. */
static double read_number(const char **text, char mark)
{
    char plain[LONGEST_CELL], *end;
    const char *at = *text;
    int length = 0;
    for (bool in_fraction = false; *at && length < LONGEST_CELL - 1; at++) {
        bool parts_thousands = strchr(".,' ", *at) && *at != mark && length && !in_fraction &&
                               strspn(at + 1, DIGITS) == 3;
        bool is_exponent =
            length && ((tolower(*at) == 'e' && at[1] && strchr("+-" DIGITS, at[1])) ||
                       (strchr("+-", *at) && tolower(at[-1]) == 'e'));
        if (!parts_thousands && !is_exponent && *at != mark && !isdigit((unsigned char)*at))
            break;
        in_fraction |= *at == mark;
        if (!parts_thousands)
            plain[length++] = (char)(*at == mark ? '.' : *at);
    }
    plain[length] = 0;
    *text = at;
    double number = strtod(plain, &end);
    return length && !*end ? number : -1;
}

/* As 83.5, 1:23.5, 0:01:23.5 or 2 min. Below 0 if it is none of them. */
static double read_duration(const char *cell, char mark, double unit)
{
    cell += *cell == '+';
    double seconds = read_number(&cell, mark);
    for (int colons = 0; seconds >= 0 && *cell == ':' && colons < 2; colons++) {
        cell++;
        double part = read_number(&cell, mark);
        seconds = part >= 0 && part < 60 ? seconds * 60 + part : -1;
        unit = 1;
    }
    if (*cell && (!isalpha((unsigned char)cell[*cell == ' ']) || (unit = unit_named(cell)) == 0))
        return -1;
    return seconds * unit;
}

static bool read_seconds(const struct times *times, const char *cell, double *seconds)
{
    char mark = decimal_mark_of(cell);
    if (mark == '?' && !times->decimal_mark) {
        mark = times->csv.separator == ';' ? ',' : '.';
        if (!strchr(cell, mark))
            return refuse(times,
                          "'%s' may be thousands or a fraction; write it with no separator "
                          "of thousands, or with two decimals",
                          cell);
    } else if (mark == '?') {
        mark = times->decimal_mark;
    }
    *seconds = read_duration(cell, mark, times->unit);
    return (*seconds >= 0 && *seconds <= MOST_SECONDS) ||
           refuse(times, "'%.40s' is not a time such as 83.5 or 1:23", cell);
}

static bool read_level(const struct times *times, const char *cell, int *level)
{
    const char *rest = cell + (strncasecmp(cell, "level", 5) == 0 ? 5 : 0);
    rest += strspn(rest, " #");
    char mark = decimal_mark_of(rest);
    if (mark != ',' && mark != '.')
        mark = 0;
    double number = read_number(&rest, mark);
    if (!*cell)
        return refuse(times, "this row has a time, but no level");
    if (number < 0 || *rest || number != floor(number))
        return refuse(times, "'%.40s' is not the number of a level", cell);
    if (number < 1 || number > times->level_count)
        return refuse(times, "there is no level %.0f: the levels count from 1 to %d", number,
                      times->level_count);
    *level = (int)number;
    return true;
}

static bool read_row(struct times *times)
{
    const struct csv *csv = &times->csv;
    const char *level_cell = csv_cell(csv, times->level_column),
               *time_cell = csv_cell(csv, times->time_column),
               *solved = csv_cell(csv, times->solved_column);
    if (csv->has_open_quote)
        return refuse(times, "a quotation mark is never closed");
    for (int column = times->columns; column < csv->starts.count; column++)
        if (*csv_cell(csv, column))
            return refuse(times, "this row has more cells than the header's %d", times->columns);
    static const char *const sums = " total | totals | sum | average | mean | median | level ";
    if (is_one_of(time_cell, " | n a | na | nan | dnf ") ||
        is_one_of(solved, " no | n | false | 0 ") || is_one_of(level_cell, sums) ||
        is_one_of(csv_cell(csv, 0), sums))
        return true;
    if (!is_one_of(solved, " | yes | y | true | 1 | x "))
        return refuse(times, "'%.40s' does not say whether the level was solved; use yes or no",
                      solved);
    int level = 0;
    double seconds = 0;
    if (!read_level(times, level_cell, &level) || !read_seconds(times, time_cell, &seconds))
        return false;
    times->by_level[level].plays++;
    times->by_level[level].seconds += seconds;
    return true;
}

static bool read_rows(struct times *times, const char *text)
{
    if (!find_header(times, text))
        return false;
    while (!times->decimal_mark && csv_next_row(&times->csv)) {
        char mark = decimal_mark_of(csv_cell(&times->csv, times->time_column));
        times->decimal_mark = (char)(mark == '?' ? 0 : mark);
    }
    find_header(times, text);
    while (csv_next_row(&times->csv))
        if (!read_row(times))
            return false;
    complain("%s: the times are those of the column '%s', in %s", times->name, times->heading,
             times->unit < 1      ? "milliseconds"
             : times->unit < 60   ? "seconds"
             : times->unit < 3600 ? "minutes"
                                  : "hours");
    return true;
}

static bool keep_played_levels(const struct times *times, struct survey *survey)
{
    int count = 0;
    FOR_EACH (level, survey->levels) {
        if (!(level->plays = times->by_level[level->level].plays))
            continue;
        level->seconds = times->by_level[level->level].seconds / level->plays;
        survey->levels.at[count++] = *level;
    }
    survey->levels.count = count;
    if (count < PZS_LEAST_LEVELS_TO_FIT)
        complain("%s: a fit takes times for at least %d levels, and there are times for %d",
                 times->name, PZS_LEAST_LEVELS_TO_FIT, count);
    return count >= PZS_LEAST_LEVELS_TO_FIT;
}

bool read_times(const char *path, struct survey *survey)
{
    struct input_file file;
    if (!read_input(path, &file))
        return false;
    struct times times = {file.name, .level_count = pzs_game_level_count(survey->game)};
    times.by_level =
        or_exit(ARENA_NEW(&survey->arena, struct measured_level, times.level_count + 1));
    struct text text = {0};
    bool is_read = false;
    if (file.text.length > PZS_MAX_SOURCE_BYTES)
        complain("%s: a file of times may have at most %d MiB", file.name,
                 PZS_MAX_SOURCE_BYTES >> 20);
    else if (!text_decode(&text, file.text.bytes, file.text.length))
        complain("%s is not text; save the spreadsheet as CSV", file.name);
    else if (or_exit(text.failed ? NULL : &text))
        is_read =
            read_rows(&times, text.bytes ? text.bytes : "") && keep_played_levels(&times, survey);
    csv_release(&times.csv);
    text_release(&text);
    text_release(&file.text);
    return is_read;
}
