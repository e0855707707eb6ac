#include "tap.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_FAULTS_SHOWN 12

static int results, failures;

Fault fault(const char *format, ...)
{
    static char kept[400];
    char text[sizeof kept]; /* an argument may be the last fault */
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return strcpy(kept, text);
}

void check(const char *name, Fault found)
{
    printf("%s %d - %s\n", found ? "not ok" : "ok", ++results, name);
    if (found != NULL)
        printf("# %s\n", found);
    failures += found != NULL;
    fflush(stdout);
}

static long setting(const char *name, long otherwise)
{
    const char *text = getenv(name);

    return text != NULL && *text != '\0' ? strtol(text, NULL, 10) : otherwise;
}

static long current_seed;

/* The sanitizers call this before they end the program. */
void __sanitizer_set_death_callback(void (*callback)(void)) __attribute__((weak));

static void name_the_seed(void)
{
    fprintf(stderr, "# died on SEED=%ld\n", current_seed);
}

void check_property(const char *name, Property *property, int trials)
{
    long first = setting("SEED", 1), count = setting("TRIALS", trials);
    const char *wanted = getenv("PROPERTY");
    int faults = 0;

    if (wanted != NULL && strstr(name, wanted) == NULL)
        return;
    if (count < 1) {
        check(name, "TRIALS must be at least 1");
        return;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (__sanitizer_set_death_callback != NULL)
        __sanitizer_set_death_callback(name_the_seed);
    printf("# SEED=%ld TRIALS=%ld\n", first, count);
    for (current_seed = first; current_seed < first + count; current_seed++) {
        Arena arena = arena_new();
        Dice dice = dice_of_seed(current_seed);
        Fault found = property(&arena.host, &dice);

        if (found != NULL && ++faults <= MOST_FAULTS_SHOWN)
            printf("# SEED=%ld: %s\n", current_seed, found);
        arena_drop(&arena);
    }
    check(name, faults > 0 ? fault("%d of %ld trials failed", faults, count) : NULL);
}

int checks_done(void)
{
    printf("1..%d%s\n", results, results == 0 ? " # SKIP no property matches" : "");
    return failures > 0;
}
