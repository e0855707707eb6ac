/* Bytes become a live shop with values up to the tables' limits. Its plans must hold. */
#include <stdio.h>
#include <stdlib.h>

#include "../unit/runs.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    Arena arena = arena_new();
    Dice dice = {.bytes = bytes, .byte_count = count};

    /* The slower the search, the fewer inputs get it. */
    int kind = roll(&dice, 0, 255);
    Algorithm algorithm = kind == 200 ? ALGORITHM_MEMETIC
                          : kind % 2  ? ALGORITHM_MOGA
                                      : ALGORITHM_NSGA2;
    Effort effort = small_effort(algorithm, 0);
    Case *given = draw_live_case(&arena.host, &dice, WITH_EVERYTHING | WITH_EXTREMES, 4, 3);
    Outcome outcome = run_case(&arena.host, given, kind < 128 ? NULL : &effort);
    Fault found = validate_outcome(&arena.host, given, &outcome);

    if (found != NULL) {
        printf("%s\n", found);
        fflush(stdout);
        abort();
    }
    arena_drop(&arena);
    return 0;
}
