#include "cli/machine.h"

#include "cli/session.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

enum { TEXT_SIZE = 4096, LONGEST_TIMER = 100000000, MOST_UNHEEDED = 4 };

static bool read_text(const char *path, char *text) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t length = read(file, text, TEXT_SIZE - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    return length > 0;
}

static size_t smaller(size_t left, size_t right) {
    return left && (!right || left < right) ? left : right;
}

static size_t free_memory(void) {
    char text[TEXT_SIZE];
    const char *line = read_text("/proc/meminfo", text) ? strstr(text, "MemAvailable:") : NULL;
    if (line)
        return strtoull(line + strlen("MemAvailable:"), NULL, 10) * 1024;
    long pages = sysconf(_SC_PHYS_PAGES);
    return pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

/* The least limit of a group and its ancestors. `entry` is what precedes the group's path in `groups`. */
static size_t group_limit(const char *groups, const char *entry, const char *root, const char *file) {
    const char *group = strstr(groups, entry);
    if (!group)
        return 0;
    group += strlen(entry);
    size_t least = 0;
    for (int length = (int)strcspn(group, "\n"); length >= 0; length--) {
        char path[PATH_MAX], text[TEXT_SIZE];
        if (group[length] != '/' && group[length] != '\n')
            continue;
        snprintf(path, sizeof path, "%s%.*s/%s", root, length, group, file);
        if (read_text(path, text))
            least = smaller(least, strtoull(text, NULL, 10));
    }
    return least;
}

size_t usable_memory(void) {
    char groups[TEXT_SIZE];
    size_t bytes = free_memory();
    if (read_text("/proc/self/cgroup", groups)) {
        bytes = smaller(bytes, group_limit(groups, "0::", "/sys/fs/cgroup", "memory.max"));
        bytes = smaller(bytes, group_limit(groups, ":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"));
    }
    /* The rest is for what pools do not count: the allocator's waste, stacks, page tables. */
    return bytes - bytes / 8;
}

/* A signal handler can reach nothing but a static, so this is the one in the program. */
static Limits process_limits;

static void interrupt(int signal) {
    (void)signal;
    atomic_store(&process_limits.interrupted, true);
}

/* Unlike SIG_IGN, it ends a blocked call, and the processes that Lua starts do not inherit it. */
static void wake(int signal) {
    (void)signal;
}

static void handle(int signal, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler};
    sigaction(signal, &action, NULL);
}

Limits *limits_of_process(void) {
    handle(SIGINT, interrupt);
    handle(SIGTERM, interrupt);
    handle(SIGPIPE, wake);
    handle(SIGXFSZ, wake);
    return &process_limits;
}

void limit_time(Limits *limits, double seconds) {
    limits->deadline = clock_seconds() + seconds;
    if (seconds > LONGEST_TIMER)
        return;
    /* It repeats, for a wait that begins just after the deadline. */
    struct itimerval timer = {.it_interval = {.tv_usec = 100000}};
    timer.it_value.tv_sec = (time_t)(seconds + 0.001);
    timer.it_value.tv_usec = (suseconds_t)((seconds + 0.001 - (double)timer.it_value.tv_sec) * 1e6);
    handle(SIGALRM, wake);
    setitimer(ITIMER_REAL, &timer, NULL);
}

static void watch(int signal) {
    static const char message[] = "error: stopped by a limit or an interrupt inside a function of Lua's library\n";
    (void)signal;
    Limits *limits = &process_limits;
    bool is_due = atomic_load(&limits->interrupted) || (limits->deadline > 0 && clock_seconds() >= limits->deadline);
    if (is_due && atomic_load(&limits->unheeded) && atomic_fetch_add(&limits->unheeded, 1) >= MOST_UNHEEDED) {
        ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
        (void)written;
        _exit(EXIT_STOPPED);
    }
}

/* The timer counts processor time, so it never cuts into a wait. */
void start_watchdog(void) {
    struct timeval tick = {.tv_usec = 100000};
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = watch, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){tick, tick}, NULL);
}

bool is_terminal(int descriptor) {
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && !(terminal && !strcmp(terminal, "dumb"));
}

bool wants_colour(int descriptor) {
    const char *refusal = getenv("NO_COLOR");
    return is_terminal(descriptor) && !(refusal && *refusal);
}
