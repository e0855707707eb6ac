/* Bytes become a live shop with values up to the tables' limits. Its plans must hold. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/forecast/forecast.h"
#include "../unit/runs.h"

static Fault validate_forecast(Host *host, const Situation *situation)
{
    const Shop *shop = situation->shop;
    Experience experience = {
        .habits = NEW(host, Habit, shop->machine_count), .new_work = 0.5, .urgent_share = 0.2};

    for (MachineIx m = 0; m < shop->machine_count; m++)
        experience.habits[m] = (Habit){.ratio = 1.1, .spread = 0.3, .doubt = 0.1};
    Forecast *forecast =
        forecast_new(host, situation, &experience, (Playing){3, FOREVER, 1, 0, INFINITY});

    forecast_play(forecast);
    for (JobIx j = 0; j < shop->job_count; j++) {
        Outlook outlook = forecast_outlook(forecast, j, 0.9);

        REQUIRE(outlook.early_end <= outlook.likely_end && outlook.likely_end <= outlook.safe_end,
                "the ends of job %d are out of order", j);
    }
    return NULL;
}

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

    if (found == NULL && kind % 4 == 3)
        found = validate_forecast(&arena.host, outcome.situation);
    if (found != NULL) {
        printf("%s\n", found);
        fflush(stdout);
        abort();
    }
    arena_drop(&arena);
    return 0;
}
