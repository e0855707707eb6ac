#include "core/search/improve/reorder.h"

#include <math.h>

#include "core/search/construct/seeds.h"
#include "core/search/improve/shifts.h"

#define MOST_SIZE 2 /* the ranges of the rules that are tried */
#define MOST_REACH 2
#define MOST_TIME_PRICE 3
#define RULES_TRIED 40

Reorderer reorderer_new(Host *host, Worker *worker)
{
    return (Reorderer){worker, lineup_new(host, worker->routes, &worker->decoder, &worker->trial),
                       NEW_UNSET(host, TaskIx, worker->problem->task_count)};
}

/* Gives the draft the times and the score that it would have if it were stored. */
static void submit_draft(Worker *worker, const Goal *goal, bool first)
{
    ShopPlan *draft = &worker->trial;

    order_by_start(&worker->decoder, draft);
    evaluate(&worker->decoder, draft);
    archive_offer(&worker->archive, draft);
    if (first || compare_scores(goal, &draft->score, &worker->plan.score) < 0)
        plan_copy(worker->problem, &worker->plan, draft);
}

static bool is_acceptable(const Cooling *cooling, const Score *next, const Score *current,
                          double allowance)
{
    int demands = compare_demands(next, current);

    return demands < 0 || (demands == 0 && cooling_energy(cooling, next) <=
                                               cooling_energy(cooling, current) + allowance);
}

/* Decodes the draft, and keeps it if it costs no more than `allowance`: infinite for the first. */
static bool try_draft(Reorderer *reorderer, const Cooling *cooling, double allowance, bool afresh)
{
    Worker *worker = reorderer->worker;
    Lineup *lineup = &reorderer->lineup;
    ShopPlan *draft = lineup->draft;
    bool first = isinf(allowance), postpones = draft->postponing.aim != POSTPONE_NOTHING;

    lineup_decode(lineup);
    if (postpones) {
        COPY(reorderer->order, draft->order, worker->problem->task_count);
        submit_draft(worker, &cooling->goal, first);
    } else {
        score_slots(&worker->decoder, draft);
    }
    bool kept = first || is_acceptable(cooling, &draft->score, &lineup->plan.score, allowance);

    if (kept && postpones) {
        COPY(draft->order, reorderer->order, worker->problem->task_count);
        lineup_decode(lineup);
    }
    if (kept && afresh)
        lineup_keep(lineup);
    else if (kept)
        lineup_keep_times(lineup);
    if (!postpones &&
        (first ||
         (kept && compare_scores(&cooling->goal, &draft->score, &worker->plan.score) < 0) ||
         archive_wants(&worker->archive, &draft->score)))
        submit_draft(worker, &cooling->goal, first);
    worker->pace.moves++;
    worker_spend(worker, 50);
    return kept;
}

static double draw_allowance(Worker *worker, const Cooling *cooling, const Budget *budget)
{
    return cooling_allowance(cooling_temperature(cooling, budget_fraction(budget, &worker->pace)),
                             &worker->random);
}

/* Leaves the lineup with the best of some dispatch rules, and with that one's style. */
static void try_rules(Reorderer *reorderer, const Cooling *cooling, Budget budget)
{
    Worker *worker = reorderer->worker;
    Lineup *lineup = &reorderer->lineup;
    Random *random = &worker->random;
    Postponing postponing = worker->plan.postponing;

    for (int i = 0; i == 0 || (i < RULES_TRIED && budget_lasts(&budget, &worker->pace)); i++) {
        Style style = lineup->style;
        Rule rule = {true, pow(random_fraction(random), 2) * MOST_SIZE,
                     pow(random_fraction(random), 2) * MOST_REACH, 0};

        rule_keys(worker->problem, worker->routes, rule, worker->decoder.keys);
        lineup_draft_by_keys(lineup, worker->decoder.keys);
        lineup->style = (Style){FILL_GAPS, 0.5 + pow(random_fraction(random), 2) * MOST_TIME_PRICE};
        lineup->draft->postponing = postponing;
        if (!try_draft(reorderer, cooling, i == 0 ? INFINITY : 0, true))
            lineup->style = style;
    }
    lineup_drop_keys(lineup);
}

void reorder_afresh(Reorderer *reorderer, const Cooling *cooling, bool until_on_time, Budget budget)
{
    Worker *worker = reorderer->worker;
    Lineup *lineup = &reorderer->lineup;

    try_rules(reorderer, cooling, budget_part(&budget, &worker->pace, 0.2));
    budget = budget_part(&budget, &worker->pace, 1);
    while (budget_lasts(&budget, &worker->pace) &&
           !(until_on_time && worker->plan.score.late_jobs == 0)) {
        lineup_draft(lineup);
        shift_priorities(lineup, &worker->random);
        lineup_close_draft(lineup);
        for (int i = lineup->from; i < worker->problem->task_count; i++)
            lineup->draft->choice[lineup->draft->order[i]] = NONE;
        try_draft(reorderer, cooling, draw_allowance(worker, cooling, &budget), true);
    }
}

void reorder_plan(Reorderer *reorderer, const Cooling *cooling, Budget budget)
{
    Worker *worker = reorderer->worker;
    Lineup *lineup = &reorderer->lineup;
    Random *random = &worker->random;
    /* Filling gaps breaks up families and work lists, so where those count half of the moves do
     * not. */
    double gaps = worker->problem->plain && cooling->goal.reshuffling_weight == 0 ? 1 : 0.5;

    evaluate(&worker->decoder, &worker->plan);
    lineup_open(lineup, &worker->plan);
    while (budget_lasts(&budget, &worker->pace)) {
        lineup_draft(lineup);
        lineup->style =
            (Style){random_chance(random, gaps) ? FILL_GAPS : FILL_NEW, random_fraction(random)};
        if (worker->postponing_count > 1 && random_chance(random, 0.03))
            lineup->draft->postponing =
                worker->postponings[random_below(random, worker->postponing_count)];
        else
            shift_work(lineup, random);
        lineup_close_draft(lineup);
        try_draft(reorderer, cooling, draw_allowance(worker, cooling, &budget), false);
    }
}
