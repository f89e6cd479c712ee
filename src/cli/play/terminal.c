/* The terminal must be given back however the program ends. A signal that asks for an end only sets
 * a flag; the main loop then saves, closes the terminal and raises the signal again. A fault cannot
 * wait for that, so its handler restores the modes itself, from bytes prepared in advance, with
 * calls that are safe in a handler. The state is global because handlers can reach nothing else. */
#include "cli/play/terminal.h"

#include "cli/cli.h"

#define NCURSES_NOMACROS
#include <curses.h>
#include <dlfcn.h>
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* It is opened on demand, so that the other commands start without it. */
#define LIBRARY "libncursesw.so.6"
// clang-format off
#define FUNCTIONS(X) \
    X(newterm) X(endwin) X(delscreen) X(cbreak) X(noecho) X(keypad) X(nodelay) X(wgetch) \
    X(wrefresh) X(curs_set) X(set_escdelay) X(define_key) X(tigetstr) X(tigetnum) X(tigetflag) \
    X(tiparm) X(putp)
// clang-format on

/* xterm's reports of presses, drags and releases, in their decimal form. */
#define MOUSE_ON "\033[?1002h\033[?1006h"
#define MOUSE_OFF "\033[?1006l\033[?1002l"
#define MOUSE_REPORT "\033[<"

enum { ESCAPE_MILLISECONDS = 40, CONTROL_L = 12, USUAL_COLUMNS = 80, USUAL_ROWS = 24 };

#define AS_POINTER(name) __typeof__(name) *name; /* NOLINT(bugprone-macro-parentheses) */
static struct {
    FUNCTIONS(AS_POINTER)
} curses;

static struct {
    SCREEN *screen;
    WINDOW *window;
    FILE *input;
    int descriptor;
    struct termios modes;
    char farewell[256]; /* What gives the screen back, for a handler that cannot call ncurses. */
    int held_key;
    struct mouse_event mouse;
    bool is_gone, has_mouse;
} terminal;

static volatile sig_atomic_t ending_signal, is_disturbed, must_suspend;

static bool load_curses(void)
{
    void *library = dlopen(LIBRARY, RTLD_NOW);
    WINDOW **window = library ? dlsym(library, "stdscr") : NULL;
    bool is_whole = window;
#define LOAD(name) is_whole = is_whole && (*(void **)&curses.name = dlsym(library, #name));
    FUNCTIONS(LOAD)
    if (!is_whole) {
        complain("play needs " LIBRARY " (Debian: libncursesw6)");
        return false;
    }
    /* A terminal that this machine has not heard of is most likely a new one. */
    const char *name = getenv("TERM"), *kinds[] = {name && *name ? name : "dumb", "xterm"};
    for (int i = 0; i < COUNT_OF(kinds) && !terminal.screen; i++)
        terminal.screen = curses.newterm(kinds[i], stdout, terminal.input);
    if (!terminal.screen)
        complain("the terminal '%s' is not in the terminfo database (Debian: ncurses-base)",
                 kinds[0]);
    terminal.window = *window;
    return terminal.screen;
}

static const char *capability(const char *name)
{
    const char *text = curses.tigetstr(name);
    return text && (intptr_t)text != -1 ? text : "";
}

static void note_signal(int number)
{
    if (number == SIGTSTP)
        must_suspend = true;
    else if (number == SIGWINCH || number == SIGCONT)
        is_disturbed = true;
    else
        ending_signal = number;
}

static void leave_after_fault(int number)
{
    if (terminal.screen) {
        tcsetattr(terminal.descriptor, TCSANOW, &terminal.modes);
        (void)!write(STDOUT_FILENO, MOUSE_OFF, terminal.has_mouse ? sizeof MOUSE_OFF - 1 : 0);
        (void)!write(STDOUT_FILENO, terminal.farewell, strlen(terminal.farewell));
    }
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that is ignored, as under nohup, stays so. */
static void handle(int number, void (*handler)(int))
{
    struct sigaction old;
    if (sigaction(number, NULL, &old) == 0 && old.sa_handler != SIG_IGN)
        sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
}

static void handle_signals(void)
{
    static const int noted[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGPIPE, SIGALRM,
                                SIGUSR1, SIGUSR2, SIGXCPU, SIGTSTP, SIGCONT, SIGWINCH};
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGSYS};
    for (int i = 0; i < COUNT_OF(noted); i++)
        handle(noted[i], note_signal);
    for (int i = 0; i < COUNT_OF(faults); i++)
        handle(faults[i], leave_after_fault);
}

static void take_over(void)
{
    curses.cbreak();
    curses.noecho();
    curses.keypad(terminal.window, true);
    curses.nodelay(terminal.window, true);
    curses.set_escdelay(ESCAPE_MILLISECONDS);
    curses.curs_set(0);
    /* Terminals send arrows in either form, whatever their descriptions say. */
    static const int arrows[] = {KEY_UP, KEY_DOWN, KEY_RIGHT, KEY_LEFT};
    for (int i = 0; i < 2 * COUNT_OF(arrows); i++)
        curses.define_key((char[]){ESCAPE_KEY, "[O"[i % 2], (char)('A' + i / 2), 0}, arrows[i / 2]);
    curses.define_key(MOUSE_REPORT, 0); /* So that ncurses passes it on. */
    curses.wrefresh(terminal.window);
    snprintf(terminal.farewell, sizeof terminal.farewell, "%s%s%s%s",
             terminal_facts().colours == COLOURS_NONE ? "" : "\033[m", capability("cnorm"),
             capability("rmkx"), capability("rmcup"));
}

bool terminal_open(void)
{
    static char output_buffer[1 << 16];
    terminal.held_key = NO_KEY;
    /* The game itself may have come through standard input. */
    terminal.input = isatty(STDIN_FILENO) ? stdin : feof(stdin) ? fopen("/dev/tty", "r") : NULL;
    terminal.descriptor = terminal.input ? fileno(terminal.input) : -1;
    if (!isatty(STDOUT_FILENO) || tcgetattr(terminal.descriptor, &terminal.modes) != 0) {
        complain("play needs a terminal; 'pzs run' plays moves without one");
        return false;
    }
    setvbuf(stdout, output_buffer, _IOFBF, sizeof output_buffer);
    handle_signals(); /* First, so that ncurses sets no handlers of its own. */
    if (!load_curses())
        return false;
    atexit(terminal_close);
    take_over();
    return true;
}

void terminal_take_mouse(bool takes)
{
    if (takes != terminal.has_mouse && *capability("cup"))
        fputs(takes ? MOUSE_ON : MOUSE_OFF, stdout);
    terminal.has_mouse = takes;
}

static void give_back(void)
{
    terminal_take_mouse(false);
    fflush(stdout);
    curses.endwin();
    clearerr(stdout);
}

void terminal_close(void)
{
    SCREEN *screen = terminal.screen;
    if (!screen)
        return;
    give_back();
    terminal.screen = NULL;
    curses.delscreen(screen);
}

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value;
}

static enum colours find_colours(void)
{
    const char *claim = getenv("COLORTERM");
    claim = claim ? claim : "";
    int count = curses.tigetnum("colors");
    if (is_set("NO_COLOR") || count < 8)
        return COLOURS_NONE;
    if (strcmp(claim, "truecolor") == 0 || strcmp(claim, "24bit") == 0 || count >= 1 << 24 ||
        curses.tigetflag("RGB") > 0 || curses.tigetflag("Tc") > 0)
        return COLOURS_TRUE;
    return count >= 256 ? COLOURS_256 : COLOURS_NONE;
}

/* With no locale named at all, as in a container, the terminal is almost surely UTF-8. */
static bool find_unicode(void)
{
    const char *name = getenv(is_set("LC_ALL")     ? "LC_ALL"
                              : is_set("LC_CTYPE") ? "LC_CTYPE"
                                                   : "LANG");
    if (!name || !*name || strcasestr(name, "utf"))
        return true;
    locale_t locale = newlocale(LC_CTYPE_MASK, name, NULL);
    bool is_unicode = locale && strcmp(nl_langinfo_l(CODESET, locale), "UTF-8") == 0;
    if (locale)
        freelocale(locale);
    return is_unicode;
}

struct terminal_facts terminal_facts(void)
{
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    return (struct terminal_facts){size.ws_col ? size.ws_col : USUAL_COLUMNS,
                                   size.ws_row ? size.ws_row : USUAL_ROWS, find_colours(),
                                   find_unicode(), *capability("cup") != '\0'};
}

static void suspend(void)
{
    must_suspend = false;
    give_back();
    signal(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    handle(SIGTSTP, note_signal);
    curses.wrefresh(terminal.window);
    is_disturbed = true;
}

/* A button, a column and a row, and then M, or m for a release. */
static int read_mouse_report(void)
{
    enum { RIGHT_BUTTON = 2, MODIFIERS = 4 | 8 | 16, MOVED = 32, LARGEST = 9999 };
    int numbers[3] = {0}, count = 0, next;
    while ((next = curses.wgetch(terminal.window)) >= ' ' && next < '@')
        if (next == ';')
            count++;
        else if (count < COUNT_OF(numbers))
            numbers[count] = MIN(numbers[count] * 10 + next - '0', (int)LARGEST);
    terminal.mouse =
        (struct mouse_event){next == 'm'          ? MOUSE_RELEASE
                             : numbers[0] & MOVED ? MOUSE_DRAG
                                                  : MOUSE_PRESS,
                             numbers[0] & RIGHT_BUTTON, numbers[1] - 1, numbers[2] - 1};
    bool is_known = (next == 'M' || next == 'm') && count == 2 &&
                    !(numbers[0] & ~(RIGHT_BUTTON | MODIFIERS | MOVED));
    return is_known ? MOUSE_KEY : 0;
}

struct mouse_event terminal_mouse(void)
{
    return terminal.mouse;
}

/* A sequence that terminfo lacks must not be taken for Escape and some letters. */
static int read_after_escape(void)
{
    int next = curses.wgetch(terminal.window);
    if (next != '[' && next != 'O') {
        terminal.held_key = next == ERR ? NO_KEY : next;
        return ESCAPE_KEY;
    }
    if ((next = curses.wgetch(terminal.window)) == '<')
        return read_mouse_report();
    while (next >= ' ' && next < '@')
        next = curses.wgetch(terminal.window);
    return 0;
}

static int read_key(void)
{
    int key = terminal.held_key == NO_KEY ? curses.wgetch(terminal.window) : terminal.held_key;
    terminal.held_key = NO_KEY;
    is_disturbed |= key == CONTROL_L;
    switch (key) {
    case ERR:
        return NO_KEY;
    case ESCAPE_KEY:
        return read_after_escape();
    case KEY_UP:
        return UP_KEY;
    case KEY_DOWN:
        return DOWN_KEY;
    case KEY_LEFT:
        return LEFT_KEY;
    case KEY_RIGHT:
        return RIGHT_KEY;
    case KEY_ENTER:
        return '\n';
    default:
        return key < UP_KEY ? key : 0;
    }
}

int terminal_key(double seconds)
{
    if (must_suspend)
        suspend();
    int key = read_key();
    if (key != NO_KEY || is_disturbed || ending_signal)
        return key;
    struct pollfd input = {.fd = terminal.descriptor, .events = POLLIN};
    if (poll(&input, 1, seconds > 0 ? (int)(seconds * 1000) + 1 : 0) <= 0)
        return NO_KEY;
    terminal.is_gone |= (input.revents & (POLLHUP | POLLERR | POLLNVAL)) != 0;
    return read_key();
}

bool terminal_was_disturbed(void)
{
    bool was = is_disturbed;
    is_disturbed = false;
    return was;
}

bool terminal_must_close(void)
{
    return ending_signal || terminal.is_gone;
}

void terminal_pass_on_signal(void)
{
    if (!ending_signal)
        return;
    fflush(stderr);
    signal(ending_signal, SIG_DFL);
    raise(ending_signal);
}

void terminal_go_to(int column, int row)
{
    curses.putp(curses.tiparm(capability("cup"), row, column));
}

void terminal_clear(void)
{
    curses.putp(capability("clear"));
}
