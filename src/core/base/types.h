/* Time and indices, as the whole core counts them. */
#ifndef DFJSP_CORE_TYPES_H
#define DFJSP_CORE_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t Time;     /* whole seconds from the run's now, which is 0 */
typedef int64_t Duration; /* whole seconds */
typedef int64_t Work;     /* an instant on one calendar's own clock, which stands still in breaks */

typedef int32_t MachineIx;
typedef int32_t OperationIx;
typedef int32_t JobIx;
typedef int32_t TaskIx;
typedef int32_t FamilyIx;
typedef int32_t ResourceIx;
typedef int32_t SkillIx;

#define NONE (-1)

/* For a hot function with a constant argument: each caller gets a copy without the other case. */
#define SPECIALISED inline __attribute__((always_inline))

#define ONE_HOUR ((Duration)3600)
#define ONE_DAY (24 * ONE_HOUR)
#define ONE_YEAR (365 * ONE_DAY)

/* No value. It sorts before every time, so that taking a maximum ignores it. */
#define NO_TIME (-((Time)1 << 60))

/* Work that would end here or later cannot be planned. */
#define NEVER (1000 * ONE_YEAR)

/* After every time, with room to add to it. */
#define FOREVER ((Time)1 << 60)

typedef struct Span {
    Time from;
    Time to;
} Span;

static inline int64_t min64(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t max64(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

/* Orders work by its start. Work of no length comes before other work at the same instant. */
static inline int64_t span_key(Span time)
{
    return time.from == NO_TIME ? NO_TIME : 2 * time.from + (time.to != time.from);
}

static inline int64_t distance64(int64_t a, int64_t b)
{
    return a > b ? a - b : b - a;
}

#endif
