#include "core/search/runtime/shared.h"

#include "core/base/clock.h"

void search_publish(Search *search, const Score *best)
{
    atomic_store(&search->best_makespan, best->objectives[MAKESPAN]);
    atomic_store(&search->best_tardiness, best->objectives[TARDINESS]);
}

Pace search_pace(const Effort *effort, Host *host, const atomic_bool *halt, int64_t step_limit)
{
    Pace pace = {.host = host,
                 .halt = halt,
                 .began = clock_seconds(),
                 .deadline = effort->deadline,
                 .step_limit = effort->generations > 0 ? step_limit : 0};

    pace_look(&pace);
    return pace;
}

void trade_plans(Search *search, Worker *worker)
{
    team_lock(search->team, worker->number);
    archive_merge(&search->archive, &worker->archive);
    archive_merge(&worker->archive, &search->archive);
    search_publish(search, &search->archive.champion.score);
    if (search->archive.gains > worker->known_gains) {
        worker->known_gains = search->archive.gains;
        worker->gained_at = worker->pace.steps;
    }
    team_unlock(search->team, worker->number);
    worker_spend(worker, 100 + 4 * (int64_t)worker->archive.count * worker->archive.count);
}
