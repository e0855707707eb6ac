#include "core/search/runtime/pace.h"

#include "core/base/clock.h"

#define STEPS_BETWEEN_LOOKS 20000

void pace_look(Pace *pace)
{
    double now = clock_seconds();

    pace->host->poll(pace->host);
    pace->next_look = pace->steps + STEPS_BETWEEN_LOOKS;
    if (pace->progress >= 1)
        return;
    if (now >= pace->deadline) {
        pace->progress = 1;
        pace->cut_short = pace->step_limit > 0;
    } else if (pace->step_limit > 0) {
        pace->progress = (double)pace->steps / (double)pace->step_limit;
    } else if (atomic_load_explicit(pace->halt, memory_order_relaxed)) {
        pace->progress = 1;
    } else {
        pace->progress = (now - pace->began) / (pace->deadline - pace->began);
    }
}
