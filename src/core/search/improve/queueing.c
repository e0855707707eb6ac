#include "core/search/improve/queueing.h"

/* A longer wait comes of one absence or shortage, and says nothing of the next. */
#define LONGEST_USUAL_WAIT (3 * ONE_DAY)

Waits measure_waits(Worker *worker)
{
    const Problem *problem = worker->problem;
    const Decoder *decoder = &worker->decoder;
    double lost[2] = {0, 0};
    int counts[2] = {0, 0};

    evaluate(&worker->decoder, &worker->plan);
    if (worker->plan.postponing.aim != POSTPONE_NOTHING)
        decode_levels(&worker->decoder, &worker->plan, (Style){FILL_NONE, 0}, LEVEL_COUNT);
    for (TaskIx t = 0; t < problem->task_count; t++) {
        const Option *option = &problem->options[worker->plan.choice[t]];
        const Station *station = &problem->stations[option->station];
        const Slot *slot = &decoder->slots[t];

        if (option->needs == NO_NEEDS || slot->start >= NEVER)
            continue;
        Work ready =
            calendar_work(station->calendar, ready_time(problem, t, worker->plan.choice[t],
                                                        worker->plan.choice, decoder->slots));
        Work free =
            slot->previous != NONE ? decoder->staff.phases[slot->previous].end : station->free;
        Work alone = option_earliest(station, option, ready, free, slot->setup);
        Duration wait = decoder->staff.phases[t].end - option->duration - alone;

        lost[slot->setup > 0] += (double)min64(max64(wait, 0), LONGEST_USUAL_WAIT);
        counts[slot->setup > 0]++;
    }
    return (Waits){.with_setup = (Duration)(lost[1] / max_int(counts[1], 1)),
                   .without = (Duration)(lost[0] / max_int(counts[0], 1))};
}

/* By the graph's starts, each put off by that share of its slack. Other levels keep their order. */
static void order_by_slack(Worker *worker, ShopPlan *plan, double share)
{
    const Graph *graph = &worker->graph;
    int64_t *keys = worker->decoder.staff.keys;

    plan_copy(worker->problem, plan, &graph->plan);
    for (int i = 0; i < worker->problem->task_count; i++)
        keys[plan->order[i]] = 2 * NEVER + i;
    for (int i = graph->first; i < graph->last; i++) {
        TaskIx t = plan->order[i];
        const Head *head = &graph->heads[t];
        Time start =
            calendar_start(graph_station(graph, t)->calendar, head->work_end - head->duration);

        keys[t] = (int64_t)((1 - share) * (double)min64(start, NEVER) +
                            share * (double)min64(graph->tails[t].late, NEVER));
    }
    order_by_keys(&worker->decoder, plan, keys);
}

void submit_with_needs(Worker *worker, ShopPlan *draft, const Goal *goal)
{
    static const double shares[] = {0, 0.1, 0.25, 0.5, 1};

    for (size_t i = 0; i < sizeof shares / sizeof *shares && (i == 0 || worker->pace.progress < 1);
         i++) {
        order_by_slack(worker, draft, shares[i]);
        worker_submit(worker, draft, goal);
        worker_spend(worker, 0);
        if (compare_scores(goal, &draft->score, &worker->plan.score) < 0)
            plan_copy(worker->problem, &worker->plan, draft);
    }
    graph_book_above(&worker->graph);
}
