#include "core/search/improve/reorder.h"

#include <math.h>

#include "core/base/tuning.h"
#include "core/search/construct/seeds.h"
#include "core/search/improve/shifts.h"

Reorderer reorderer_new(Host *host, Worker *worker)
{
    return (Reorderer){worker, lineup_new(host, worker->routes, &worker->decoder, &worker->trial),
                       NEW_UNSET(host, TaskIx, worker->problem->task_count)};
}

/* Offers the draft, which has the score that it would have if it were stored. */
static void offer_draft(Worker *worker, const Goal *goal, bool first)
{
    archive_offer(&worker->archive, &worker->trial);
    if (first || compare_scores(goal, &worker->trial.score, &worker->plan.score) < 0)
        plan_copy(worker->problem, &worker->plan, &worker->trial);
}

/* Gives the decoded draft the times and the score that it would have if it were stored. */
static void submit_draft(Worker *worker, const Goal *goal, bool first)
{
    order_by_start(&worker->decoder, &worker->trial);
    evaluate(&worker->decoder, &worker->trial);
    offer_draft(worker, goal, first);
}

static bool is_acceptable(const Cooling *cooling, const Score *next, const Score *current,
                          double allowance)
{
    int demands = compare_demands(next, current);

    return demands < 0 || (demands == 0 && cooling_energy(cooling, next) <=
                                               cooling_energy(cooling, current) + allowance);
}

/* One draft on trial. */
typedef struct Judging {
    const Cooling *cooling;
    double allowance; /* what it may cost more than the plan. Infinite for the first */
    bool afresh;      /* its keys are priorities, and stay as they are */
} Judging;

static bool is_first(const Judging *judging)
{
    return isinf(judging->allowance);
}

static bool passes(const Lineup *lineup, const Judging *judging)
{
    return is_first(judging) || is_acceptable(judging->cooling, &lineup->draft->score,
                                              &lineup->plan.score, judging->allowance);
}

static void keep_draft(Lineup *lineup, const Judging *judging)
{
    if (judging->afresh)
        lineup_keep(lineup);
    else
        lineup_keep_times(lineup);
}

static bool try_prompt_draft(Reorderer *reorderer, const Judging *judging)
{
    Worker *worker = reorderer->worker;
    Lineup *lineup = &reorderer->lineup;
    const Goal *goal = &judging->cooling->goal;

    score_slots(&worker->decoder, lineup->draft);
    bool kept = passes(lineup, judging);

    if (kept)
        keep_draft(lineup, judging);
    if (is_first(judging) ||
        (kept && compare_scores(goal, &lineup->draft->score, &worker->plan.score) < 0) ||
        archive_wants(&worker->archive, &lineup->draft->score))
        submit_draft(worker, goal, is_first(judging));
    return kept;
}

/* Only the stored form has a score, and the lineup keeps the times from before the postponing. */
static bool try_postponed_draft(Reorderer *reorderer, const Judging *judging)
{
    Worker *worker = reorderer->worker;
    Lineup *lineup = &reorderer->lineup;

    COPY(reorderer->order, lineup->draft->order, worker->problem->task_count);
    submit_draft(worker, &judging->cooling->goal, is_first(judging));
    if (!passes(lineup, judging))
        return false;
    COPY(lineup->draft->order, reorderer->order, worker->problem->task_count);
    lineup_decode(lineup);
    keep_draft(lineup, judging);
    return true;
}

/*
 * Where there are needs, another order may give other times. So a draft that passes is put into an
 * order that can be stored, and has to pass again as that. The order of starts is tried first: it
 * keeps the keys meaningful, and closes the holes that people were left with.
 */
static bool try_staffed_draft(Reorderer *reorderer, const Judging *judging)
{
    Worker *worker = reorderer->worker;
    Lineup *lineup = &reorderer->lineup;
    Decoder *decoder = &worker->decoder;
    ShopPlan *draft = lineup->draft;
    bool postpones = draft->postponing.aim != POSTPONE_NOTHING;

    score_slots(decoder, draft);
    if (!postpones && !passes(lineup, judging) && !archive_wants(&worker->archive, &draft->score))
        return false;
    Score drafted = postpones ? lineup->plan.score : draft->score;

    order_as_booked(decoder, draft);
    COPY(reorderer->order, draft->order, worker->problem->task_count);
    submit_draft(worker, &judging->cooling->goal, false);
    if (!is_acceptable(judging->cooling, &draft->score, &drafted, 0)) {
        COPY(draft->order, reorderer->order, worker->problem->task_count);
        evaluate(decoder, draft);
        offer_draft(worker, &judging->cooling->goal, false);
    }
    if (!passes(lineup, judging))
        return false;
    if (postpones)
        decode_levels(decoder, draft, (Style){FILL_NONE, 0}, LEVEL_COUNT);
    lineup_keep_times(lineup);
    return true;
}

/* Decodes the draft, and returns whether it has been kept. */
static bool try_draft(Reorderer *reorderer, const Cooling *cooling, double allowance, bool afresh)
{
    Worker *worker = reorderer->worker;
    Judging judging = {cooling, allowance, afresh};
    bool kept;

    lineup_decode(&reorderer->lineup);
    if (has_needs(worker->problem) && !afresh)
        kept = try_staffed_draft(reorderer, &judging);
    else if (reorderer->lineup.draft->postponing.aim != POSTPONE_NOTHING)
        kept = try_postponed_draft(reorderer, &judging);
    else
        kept = try_prompt_draft(reorderer, &judging);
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
        Rule rule = {true, pow(random_fraction(random), 2) * MOST_RULE_SIZE,
                     pow(random_fraction(random), 2) * MOST_RULE_REACH, 0};

        rule_keys(worker->problem, worker->routes, rule, worker->decoder.keys);
        lineup_draft_by_keys(lineup, worker->decoder.keys);
        lineup->style =
            (Style){FILL_GAPS, 0.5 + pow(random_fraction(random), 2) * MOST_RULE_TIME_PRICE};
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

    try_rules(reorderer, cooling, budget_part(&budget, &worker->pace, RULES_SHARE));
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
        if (worker->postponing_count > 1 && random_chance(random, POSTPONING_MOVES))
            lineup->draft->postponing =
                worker->postponings[random_below(random, worker->postponing_count)];
        else
            shift_work(lineup, random);
        lineup_close_draft(lineup);
        try_draft(reorderer, cooling, draw_allowance(worker, cooling, &budget), false);
    }
}
