#include "core/forecast/forecast.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/clock.h"
#include "core/base/tuning.h"

Forecast *forecast_new(Host *host, const Situation *situation, const Experience *experience,
                       Playing playing)
{
    Forecast *forecast = NEW(host, Forecast, 1);
    const Script *script = &forecast->script;

    forecast->host = host;
    forecast->playing = playing;
    forecast->script = script_new(host, situation, experience);

    int64_t tickets =
        1 + script->real.count + script->job_count + (int64_t)(script->most_copies / COPY_MARGIN);
    int count = forecast->play_count =
        (int)min64(playing.most_plays, max64(playing.most_tickets / tickets, FEWEST_PLAYS));

    forecast->ends = NEW_UNSET(host, Time, (size_t)count * script->job_count);
    forecast->sorted = NEW_UNSET(host, Time, (size_t)count * script->job_count);
    forecast->plays = NEW_UNSET(host, Play, playing.threads);
    for (int i = 0; i < playing.threads; i++)
        forecast->plays[i] = play_new(host, script);
    return forecast;
}

/* Plays are handed out in order, so those that are done are the first ones. */
static void play_some(void *shared, int member, Host *host)
{
    Forecast *forecast = shared;
    const Script *script = &forecast->script;

    while (atomic_load(&forecast->next_play) == 0 || clock_seconds() < forecast->playing.deadline) {
        int number = atomic_fetch_add(&forecast->next_play, 1);

        if (number >= forecast->play_count)
            return;
        host->poll(host);
        play_shop(&forecast->plays[member], host, luck_new(script, forecast->playing.seed, number),
                  &forecast->ends[(size_t)number * script->job_count]);
    }
}

static int compare_times(const void *a, const void *b)
{
    Time first = *(const Time *)a, second = *(const Time *)b;

    return (first > second) - (first < second);
}

static Time *ends_of(const Forecast *forecast, JobIx job)
{
    return &forecast->sorted[(size_t)job * forecast->played];
}

/* The k-th of n plays stands for the chance k / (n + 1), so that few plays promise no more. */
static Time quantile(const Forecast *forecast, JobIx job, double chance)
{
    const Time *ends = ends_of(forecast, job);
    double place = fmin(fmax(chance * (forecast->played + 1) - 1, 0), forecast->played - 1);
    Time below = ends[(int)place], above = ends[(int)ceil(place)];

    return above >= NEVER ? NEVER
                          : below + llround((place - floor(place)) * (double)(above - below));
}

void forecast_play(Forecast *forecast)
{
    Host *host = forecast->host;
    int job_count = forecast->script.job_count;
    Time *likely_ends = NEW_UNSET(host, Time, job_count);

    atomic_store(&forecast->next_play, 0);
    forecast->team = team_new(host, forecast->playing.threads, false);
    team_run(forecast->team, play_some, forecast);
    forecast->played = min_int(atomic_load(&forecast->next_play), forecast->play_count);

    for (JobIx j = 0; j < job_count; j++) {
        Time *ends = ends_of(forecast, j);

        host_poll_at(host, j);
        for (int i = 0; i < forecast->played; i++)
            ends[i] = forecast->ends[(size_t)i * job_count + j];
        qsort(ends, (size_t)forecast->played, sizeof *ends, compare_times);
        likely_ends[j] = quantile(forecast, j, 0.5);
    }
    forecast->correction = find_correction(host, forecast->script.experience, likely_ends);
}

/* The error that the plays cannot see grows with the time from the job's release to its end. */
static double unseen_width(const Forecast *forecast, JobIx job, Time likely_end)
{
    Time release = max64(forecast->script.outlook->shop.jobs[job].release, 0);

    return UNSEEN_WIDTH * (double)max64(likely_end - release, 0);
}

RawOutlook forecast_raw(const Forecast *forecast, JobIx job)
{
    Time likely = quantile(forecast, job, 0.5), late = quantile(forecast, job, 0.9);
    double seen = late < NEVER ? (double)(late - likely) / NORMAL_AT_NINE_TENTHS : 0;

    return (RawOutlook){likely, llround(SEEN_WIDTH * seen + unseen_width(forecast, job, likely))};
}

/* A correction moves no end before both the luckiest play and the plan, or before fixed work. */
static Time soonest_end(const Forecast *forecast, JobIx job)
{
    const Shop *shop = &forecast->script.outlook->shop;
    Time planned = NO_TIME, luckiest = ends_of(forecast, job)[0];

    FOR_OPERATIONS (o, &shop->jobs[job])
        planned = max64(planned, shop->operations[o].previous.end);
    return max64(planned > 0 ? min64(planned, luckiest) : luckiest,
                 forecast->script.fixed_ends[job]);
}

/*
 * The end that holds with that chance. Where no new work comes, or chance has no hold on the job,
 * nothing is replanned around it and the plays stand as they are.
 */
static Time end_at(const Forecast *forecast, JobIx job, double chance)
{
    const Correction *correction = &forecast->correction;
    const Time *ends = ends_of(forecast, job);
    RawOutlook raw = forecast_raw(forecast, job);
    Time end = quantile(forecast, job, chance);
    bool is_certain = forecast->played > 1 && ends[0] == ends[forecast->played - 1];

    if (end >= NEVER || raw.likely_end >= NEVER || is_certain ||
        forecast->script.experience->new_work == 0)
        return end;
    double p = fmin(fmax(chance, LEAST_CHANCE), 1 - LEAST_CHANCE);
    /* The unseen error is taken to be logistic, with a normal distribution's 0.9 quantile. */
    double unseen = unseen_width(forecast, job, raw.likely_end) * NORMAL_AT_NINE_TENTHS *
                    log(p / (1 - p)) / log(9);
    double moved = (double)raw.likely_end +
                   correction_move(correction, raw.likely_end, raw.width,
                                   forecast->script.outlook->shop.jobs[job].due) +
                   correction->stretch * (SEEN_WIDTH * (double)(end - raw.likely_end) + unseen);

    return min64(max64(llround(moved), soonest_end(forecast, job)), NEVER);
}

Outlook forecast_outlook(const Forecast *forecast, JobIx job, double confidence)
{
    Time due = forecast->script.outlook->shop.jobs[job].due;
    int kept = 0, most = forecast->played;

    while (kept < most) {
        int middle = (kept + most + 1) / 2;

        if (end_at(forecast, job, (double)middle / (forecast->played + 1)) <= due)
            kept = middle;
        else
            most = middle - 1;
    }
    return (Outlook){end_at(forecast, job, 1 - confidence), end_at(forecast, job, 0.5),
                     end_at(forecast, job, confidence), (double)kept / forecast->played};
}

/*
 * In the plays a later due date gives an end that is nearly as much later, so that no date would
 * ever hold. A real plan keeps a job's place, and defends its date. So the job is played with
 * little time to spare, and only the correction's pull follows the date, until that is its own safe
 * end.
 */
Outlook forecast_quotation(Forecast *forecast, JobIx job, double confidence, Time earliest)
{
    Time *due = &forecast->script.outlook->shop.jobs[job].due;
    double deadline = forecast->playing.deadline, chance = 0;

    if (*due != NO_TIME) {
        forecast->playing.deadline = (clock_seconds() + deadline) / 2;
        forecast_play(forecast);
        forecast->playing.deadline = deadline;
        chance = forecast_outlook(forecast, job, confidence).chance;
    }
    script_set_due(forecast->host, &forecast->script, job, earliest + QUOTED_SPARE);
    forecast_play(forecast);
    for (int i = 0; i < SETTLING_STEPS && *due < NEVER; i++)
        *due = max64(end_at(forecast, job, confidence), earliest);
    Outlook outlook = forecast_outlook(forecast, job, confidence);

    outlook.safe_end = max64(outlook.safe_end, earliest);
    outlook.chance = chance;
    return outlook;
}
