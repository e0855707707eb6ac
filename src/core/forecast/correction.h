/*
 * How earlier forecasts turned out. Their errors, each in its own widths, show by how much the
 * plays of this shop are too early or too late, and too sure or too unsure. They also show how far
 * replanning pulls an end towards its due date, which the plays' turns only partly do.
 */
#ifndef DFJSP_CORE_CORRECTION_H
#define DFJSP_CORE_CORRECTION_H

#include "core/base/host.h"
#include "core/forecast/experience.h"

/* The distance from a normal distribution's median to its 0.9 quantile, in standard deviations. */
#define NORMAL_AT_NINE_TENTHS 1.2816

typedef struct Correction {
    double shift;   /* of the likely end, in widths */
    double pull;    /* the share of the way to the due date by which it moves as well */
    double stretch; /* the standard deviation of what is left, in widths */
    int forecasts;  /* that it rests on */
} Correction;

/* `likely_ends`, by job, stand in for the ends of jobs that are still open. */
Correction find_correction(Host *host, const Experience *experience, const Time *likely_ends);

/* By how many seconds the likely end moves. `due` may be NO_TIME. */
double correction_move(const Correction *correction, Time likely_end, Duration width, Time due);

#endif
