/* When the jobs will really end, from many plays of the shop and a correction. */
#ifndef DFJSP_CORE_FORECAST_H
#define DFJSP_CORE_FORECAST_H

#include "core/forecast/correction.h"
#include "core/forecast/play.h"
#include "core/search/runtime/team.h"

typedef struct Playing {
    int most_plays;
    int64_t most_tickets; /* in all of them, if that leaves a few */
    int threads;
    int seed;
    double deadline; /* by clock_seconds(). The first play, and any that has begun, is finished */
} Playing;

typedef struct Forecast {
    Host *host;
    Script script;
    Playing playing;
    Play *plays; /* by thread */
    Team *team;  /* whoever leaves by a long jump must disband it */
    atomic_int next_play;
    int play_count; /* that are wanted */
    int played;
    Time *ends;   /* by play and job */
    Time *sorted; /* by job, and from the earliest */
    Correction correction;
} Forecast;

/* An end of NEVER is none. */
typedef struct Outlook {
    Time early_end; /* that is beaten as seldom as the safe end is missed */
    Time likely_end;
    Time safe_end;
    double chance; /* of ending by the due date */
} Outlook;

/* Before any correction: the plays' median, and the unit in which its error is told. */
typedef struct RawOutlook {
    Time likely_end;
    Duration width;
} RawOutlook;

Forecast *forecast_new(Host *host, const Situation *situation, const Experience *experience,
                       Playing playing);
void forecast_play(Forecast *forecast);

RawOutlook forecast_raw(const Forecast *forecast, JobIx job);
Outlook forecast_outlook(const Forecast *forecast, JobIx job, double confidence);

/*
 * In place of forecast_play(), for a job that has just been taken off hold: its safe end is the
 * earliest date from `earliest` on that holds if it becomes the due date. The chance is that of the
 * due date that it has.
 */
Outlook forecast_quotation(Forecast *forecast, JobIx job, double confidence, Time earliest);

#endif
