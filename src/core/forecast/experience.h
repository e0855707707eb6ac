/* What a forecast knows of the shop's past. The host learns it from the tables. */
#ifndef DFJSP_CORE_EXPERIENCE_H
#define DFJSP_CORE_EXPERIENCE_H

#include "core/base/types.h"

/* Of one machine. Real times are taken to be lognormal around their estimates. */
typedef struct Habit {
    double ratio;      /* the mean of real over estimated time */
    double spread;     /* the standard deviation of its logarithm */
    double doubt;      /* the standard error of the ratio's logarithm */
    double breakdowns; /* a second, by the wall clock */
} Habit;

/* A job's first forecast, before any correction, and what came of it. */
typedef struct PastForecast {
    JobIx job; /* NONE where it is no longer in the shop */
    Time made_at;
    Time likely_end;
    Duration width;
    Time due;      /* or NO_TIME */
    Time ended_at; /* or NO_TIME */
} PastForecast;

typedef struct Experience {
    Habit *habits; /* by machine */
    Duration *repairs;
    int repair_count;
    double new_work;     /* the seconds of machining that come in a second */
    double urgent_share; /* of that */
    int arrivals;        /* the jobs that these two rest on */
    PastForecast *forecasts;
    int forecast_count;
} Experience;

#endif
