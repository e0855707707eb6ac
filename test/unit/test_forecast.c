/* What holds for every forecast, on random shops. */
#include <math.h>

#include "core/forecast/forecast.h"
#include "core/result/rows.h"
#include "runs.h"
#include "worktime.h"

static Experience *plain_experience(Host *host, const Shop *shop, Habit habit)
{
    Experience *experience = NEW(host, Experience, 1);

    experience->habits = NEW(host, Habit, shop->machine_count);
    for (MachineIx m = 0; m < shop->machine_count; m++)
        experience->habits[m] = habit;
    return experience;
}

static Experience *draw_experience(Host *host, Dice *dice, const Case *given)
{
    /* Every breakdown is played, and a shop at the limits of time may go on for centuries. */
    Duration between_breakdowns = given->features & WITH_EXTREMES ? ONE_YEAR / 4 : 40 * given->unit;
    Habit habit = {roll(dice, 5, 20) / 10.0, roll(dice, 0, 5) / 10.0, 0.1,
                   roll(dice, 0, 2) / (double)between_breakdowns};
    Experience *experience = plain_experience(host, &given->shop, habit);

    experience->repairs = NEW(host, Duration, experience->repair_count = 20);
    for (int i = 0; i < experience->repair_count; i++)
        experience->repairs[i] = given->unit * roll(dice, 0, 8);
    experience->new_work = roll(dice, 0, 4) / 2.0;
    experience->urgent_share = 0.2;
    experience->forecasts = NEW(host, PastForecast, experience->forecast_count = roll(dice, 0, 9));
    for (int i = 0; i < experience->forecast_count; i++)
        experience->forecasts[i] =
            (PastForecast){roll(dice, NONE, given->shop.job_count - 1),
                           -given->unit * roll(dice, 20, 40),
                           -given->unit * roll(dice, 0, 20),
                           given->unit * roll(dice, 0, 3),
                           one_in(dice, 3) ? NO_TIME : given->unit * roll(dice, -30, 30),
                           one_in(dice, 3) ? NO_TIME : -given->unit * roll(dice, 0, 20)};
    return experience;
}

static Forecast *played(Host *host, const Situation *situation, const Experience *experience,
                        int plays, int threads)
{
    Forecast *forecast =
        forecast_new(host, situation, experience, (Playing){plays, FOREVER, threads, 7, INFINITY});

    forecast_play(forecast);
    return forecast;
}

static Fault ends_are_in_order(Host *host, Dice *dice)
{
    Case *given =
        draw_live_case(host, dice, WITH_EVERYTHING | (one_in(dice, 4) ? WITH_EXTREMES : 0), 6, 4);
    const Situation *situation = run_case(host, given, NULL).situation;
    const Experience *experience = draw_experience(host, dice, given);
    const Forecast *one = played(host, situation, experience, 9, 1);
    const Forecast *three = played(host, situation, experience, 9, 3);

    for (JobIx j = 0; j < given->shop.job_count; j++) {
        Outlook outlook = forecast_outlook(one, j, 0.9), same = forecast_outlook(three, j, 0.9);
        Time due = given->shop.jobs[j].due;

        REQUIRE(outlook.early_end <= outlook.likely_end && outlook.likely_end <= outlook.safe_end &&
                    forecast_outlook(one, j, 0.7).safe_end <= outlook.safe_end,
                "the ends of job %d are out of order", j);
        REQUIRE(outlook.safe_end == same.safe_end && outlook.chance == same.chance,
                "job %d depends on the threads", j);
        REQUIRE(due == NO_TIME || due >= NEVER ||
                    (outlook.chance > 0.5) == (outlook.likely_end <= due),
                "the chance of job %d does not go with its likely end", j);
    }
    return NULL;
}

/* Machines that never close, and jobs that can all be done. */
#define SOUND_SHOPS                                                                                \
    (WITH_EVERYTHING & ~(WITH_CLOSURES | WITH_BAD_JOBS | WITH_HOLDS | WITH_CALENDARS))

static Fault planned_jobs_end(Host *host, Dice *dice)
{
    Case *given = draw_live_case(host, dice, SOUND_SHOPS & ~WITH_NEEDS, 6, 4);
    Outcome outcome = run_case(host, given, NULL);
    const Row *rows = lay_out(host, &outcome, outcome.plans[0]);
    const Forecast *forecast =
        played(host, outcome.situation, draw_experience(host, dice, given), 9, 1);

    for (JobIx j = 0; j < given->shop.job_count; j++)
        REQUIRE(job_end(&given->shop, rows, j) == NO_TIME ||
                    forecast_outlook(forecast, j, 1).safe_end < NEVER,
                "job %d never ends", j);
    return NULL;
}

/* One job alone, with one machine a step and nothing left to chance, can only go as planned. */
static Fault exact_estimates_give_the_plan(Host *host, Dice *dice)
{
    unsigned features = WITH_CALENDARS | WITH_BREAKDOWNS | WITH_SETUPS | WITH_OWN_SETUPS |
                        WITH_LAGS | WITH_SUBCONTRACTORS | WITH_QUANTITIES | WITH_OVERLAP |
                        WITH_UNBROKEN | WITH_PARTS;
    Case *given = draw_case(host, dice, features, 1, 5);

    for (OperationIx o = 0; o < given->shop.operation_count; o++)
        given->shop.operations[o].choice_count = 1;
    Outcome outcome = run_case(host, given, NULL);
    Time planned = job_end(&given->shop, lay_out(host, &outcome, outcome.plans[0]), 0);
    const Forecast *forecast = played(
        host, outcome.situation, plain_experience(host, &given->shop, (Habit){.ratio = 1}), 3, 1);
    Time end = forecast_outlook(forecast, 0, 0.9).safe_end;

    REQUIRE(end == (planned != NO_TIME ? planned : NEVER), "it ends at %lld, not %lld",
            (long long)end, (long long)planned);
    return NULL;
}

/* A lognormal of mean 1.4 and spread 0.3 has its median at 1.338, and its 0.9 quantile at 1.966. */
static Fault real_times_follow_the_habit(Host *host, Dice *dice)
{
    Case *given = draw_case(host, dice, 0, 1, 1);

    given->shop.operations[0].choice_count = 1;
    given->shop.operations[0].choices[0].duration = 10000;
    const Situation *situation = run_case(host, given, NULL).situation;
    Outlook outlook = forecast_outlook(
        played(host, situation, plain_experience(host, &given->shop, (Habit){1.4, 0.3, 0, 0}),
               20000, 2),
        0, 0.9);

    REQUIRE(distance64(outlook.likely_end, 13380) < 150, "the median is %lld",
            (long long)outlook.likely_end);
    REQUIRE(distance64(outlook.safe_end, 19660) < 300, "the safe end is %lld",
            (long long)outlook.safe_end);
    return NULL;
}

/* The deadline has passed already. */
static Fault one_play_leaves_a_margin(Host *host, Dice *dice)
{
    Case *given = draw_case(host, dice, 0, 1, 1);
    Experience *experience = plain_experience(host, &given->shop, (Habit){1, 0.3, 0, 0});

    given->shop.operations[0].choice_count = 1;
    given->shop.operations[0].choices[0].duration = 10000;
    experience->new_work = 0.1;
    Forecast *forecast = forecast_new(host, run_case(host, given, NULL).situation, experience,
                                      (Playing){400, FOREVER, 1, 7, 0});
    forecast_play(forecast);
    Outlook outlook = forecast_outlook(forecast, 0, 0.9);

    REQUIRE(forecast->played == 1, "it is played %d times", forecast->played);
    REQUIRE(outlook.safe_end > outlook.likely_end, "the safe end is the likely one");
    return NULL;
}

/* Jobs that ended two widths late and half way to their due dates. One is still open. */
static Fault errors_are_corrected(Host *host, Dice *dice)
{
    PastForecast forecasts[80];
    Experience experience = {.forecasts = forecasts, .forecast_count = 80};
    const Time open_end = 2 * ONE_HOUR;

    for (int i = 0; i < 80; i++) {
        Time likely = -(i + 1) * ONE_DAY;
        Duration spare = (i % 5 - 2) * 2 * ONE_HOUR;

        forecasts[i] =
            (PastForecast){NONE,     likely - ONE_DAY, likely,
                           ONE_HOUR, likely + spare,   likely + 2 * ONE_HOUR + spare / 2};
    }
    forecasts[0] = (PastForecast){0, -ONE_DAY, 0, ONE_HOUR, NO_TIME, NO_TIME};
    forecasts[1] = (PastForecast){NONE, -ONE_DAY, ONE_DAY, ONE_HOUR, NO_TIME, -ONE_HOUR};
    forecasts[2].ended_at = -ONE_HOUR; /* a forgotten finish */
    Correction correction = find_correction(host, &experience, &open_end);

    REQUIRE(correction.forecasts == 79, "%d forecasts count", correction.forecasts);
    REQUIRE(fabs(correction.shift - 2) < 0.1, "the shift is %g", correction.shift);
    REQUIRE(fabs(correction.pull - 0.5) < 0.02, "the pull is %g", correction.pull);
    REQUIRE(correction.stretch < 0.5, "the stretch is %g", correction.stretch);
    return NULL;
}

int main(void)
{
    check_property("a forecast's ends are in order, on any number of threads", ends_are_in_order,
                   600);
    check_property("every planned job of a sound shop ends", planned_jobs_end, 500);
    check_property("exact estimates give the plan", exact_estimates_give_the_plan, 1000);
    check_property("real times follow what was learned", real_times_follow_the_habit, 1);
    check_property("a forecast that has no time still has a margin", one_play_leaves_a_margin, 1);
    check_property("the errors of forecasts that have come due are corrected", errors_are_corrected,
                   1);
    return checks_done();
}
