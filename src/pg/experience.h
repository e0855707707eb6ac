/* What the forecast has learned, from the functions of src/sql/code/forecast. */
#ifndef DFJSP_PG_EXPERIENCE_H
#define DFJSP_PG_EXPERIENCE_H

#include "core/forecast/forecast.h"
#include "pg/load.h"

typedef struct Learned {
    Experience experience;
    int operations; /* finished, that the habits rest on */
} Learned;

Learned *load_experience(Loaded *loaded);

/* A forecast whose threads end with the backend. The seed and the threads are the session's. */
Forecast *begin_forecast(Loaded *loaded, const Situation *situation, const Learned *learned,
                         Playing playing);

#endif
