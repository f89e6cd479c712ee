#include "cli/interrupt.h"

#include "base/clock.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

/* `timeout` and some shells send a signal twice at once, and that is one interruption. */
#define SECONDS_BETWEEN_INTERRUPTS 0.1

static atomic_bool interrupted;

static void on_signal(int signal_number)
{
    static _Atomic double first;
    if (!interrupted) {
        first = clock_seconds();
        interrupted = true;
    } else if (clock_seconds() > first + SECONDS_BETWEEN_INTERRUPTS) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

void catch_interrupt(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 &&
        hangup.sa_handler != SIG_IGN) /* As nohup has it. */
        sigaction(SIGHUP, &action, NULL);
}

void interrupt(void)
{
    interrupted = true;
}

bool was_interrupted(void)
{
    return interrupted || ferror(stdout);
}
