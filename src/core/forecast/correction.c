#include "core/forecast/correction.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/tuning.h"

/* Each round weighs an error down by its size in the last, which comes close to a median line. */
#define FITTING_ROUNDS 4
#define SMALL_ERROR 0.5

/* A forecast that has come due, in its own widths. */
typedef struct Lesson {
    double error;
    double spare; /* from its likely end to its due date */
    double left;  /* of the error, once corrected */
} Lesson;

static double within(double value, double limit)
{
    return fmin(fmax(value, -limit), limit);
}

static double spare_of(Time likely_end, Duration width, Time due)
{
    return due != NO_TIME && width > 0
               ? within(((double)due - (double)likely_end) / (double)width, FARTHEST_PULL)
               : 0;
}

double correction_move(const Correction *correction, Time likely_end, Duration width, Time due)
{
    return (correction->shift + correction->pull * spare_of(likely_end, width, due)) *
           (double)width;
}

/*
 * Of recent forecasts only the lucky have ended, so none counts until its likely end has come,
 * whether it has ended or not.
 */
static bool draw_lesson(const PastForecast *past, const Time *likely_ends, Lesson *lesson)
{
    Time end =
        past->ended_at == NO_TIME && past->job != NONE ? likely_ends[past->job] : past->ended_at;

    if (end == NO_TIME || end >= NEVER || past->width <= 0 || past->likely_end > 0 ||
        past->made_at < -CORRECTION_MEMORY)
        return false;
    *lesson =
        (Lesson){within((double)(end - past->likely_end) / (double)past->width, LARGEST_ERROR),
                 spare_of(past->likely_end, past->width, past->due), 0};
    return true;
}

/* One round of weighted least squares, which leans towards no shift and the usual pull. */
static void fit_line(Correction *line, Lesson *lessons, double shift_prior)
{
    double ones = shift_prior, spares = 0, squares = PULL_PRIOR, errors = 0, products = 0;

    for (const Lesson *lesson = lessons; lesson < lessons + line->forecasts; lesson++) {
        double weight = 1 / fmax(fabs(lesson->left), SMALL_ERROR);
        double error = lesson->error - USUAL_PULL * lesson->spare;

        ones += weight;
        spares += weight * lesson->spare;
        squares += weight * lesson->spare * lesson->spare;
        errors += weight * error;
        products += weight * error * lesson->spare;
    }
    double pull = (ones * products - spares * errors) / (ones * squares - spares * spares);

    line->pull = fmin(fmax(USUAL_PULL + pull, 0), STRONGEST_PULL);
    line->shift = (errors - (line->pull - USUAL_PULL) * spares) / ones;
    for (Lesson *lesson = lessons; lesson < lessons + line->forecasts; lesson++)
        lesson->left = lesson->error - line->shift - line->pull * lesson->spare;
}

static int compare_lessons(const void *a, const void *b)
{
    double first = ((const Lesson *)a)->left, second = ((const Lesson *)b)->left;

    return (first > second) - (first < second);
}

/* By the late side, which is the one that a promise rests on. */
static double find_stretch(Lesson *lessons, int count)
{
    double place = 0.9 * (count - 1);

    qsort(lessons, (size_t)count, sizeof *lessons, compare_lessons);
    double below = lessons[(int)place].left, above = lessons[(int)ceil(place)].left;

    return fmax(below + (place - floor(place)) * (above - below), 0) / NORMAL_AT_NINE_TENTHS;
}

Correction find_correction(Host *host, const Experience *experience, const Time *likely_ends)
{
    Lesson *lessons = NEW_UNSET(host, Lesson, experience->forecast_count + 1);
    Correction correction = {0, USUAL_PULL, USUAL_STRETCH, 0};
    Span made = {FOREVER, NO_TIME};
    double lead = 0;

    for (int i = 0; i < experience->forecast_count; i++) {
        const PastForecast *past = &experience->forecasts[i];

        if (!draw_lesson(past, likely_ends, &lessons[correction.forecasts]))
            continue;
        lessons[correction.forecasts++].left = 1;
        lead += (double)(past->likely_end - past->made_at);
        made = (Span){min64(made.from, past->made_at), max64(made.to, past->made_at)};
    }
    int count = correction.forecasts;
    if (count == 0)
        return correction;

    /* Jobs that were in the shop together had the same luck, and tell little more than one does. */
    double lead_times = 1 + (double)(made.to - made.from) / fmax(lead / count, 1);
    double for_shift = fmin(count, SHIFTS_A_LEAD_TIME * lead_times);
    double for_stretch = fmin(count, STRETCHES_A_LEAD_TIME * lead_times);

    for (int round = 0; round < FITTING_ROUNDS; round++)
        fit_line(&correction, lessons, SHIFT_PRIOR * count / for_shift);
    correction.stretch =
        (for_stretch * find_stretch(lessons, count) + STRETCH_PRIOR * USUAL_STRETCH) /
        (for_stretch + STRETCH_PRIOR);
    return correction;
}
